"""The smallest pilot release whose tag returns would probably change the verdict."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..checks import Array
from ..fitting.sampler import even_scores
from .belief import LEAST_FISH

#: Below the first chance of paying, do not stock; below the second, run a pilot first.
UNLIKELY, LIKELY = 0.2, 0.8
#: With a good reward, this share of the tags on caught fish is assumed to come back.
REWARDED = 0.8
#: A pilot is worth running if it has at least this chance of settling the verdict.
WORTH_RUNNING = 0.5
_COUNT_ERROR = 0.1  # the relative error that remains in a very large count
_TRIALS = 200


@dataclass(frozen=True)
class Pilot:
    fish: int
    returns: float  #: the median number of tags that come back
    settles: float  #: the chance that they lead to "stock" or "do not stock"

    @property
    def is_worth_running(self) -> bool:
        return self.settles >= WORTH_RUNNING


def design_pilot(caught: Array, pays: NDArray[np.bool_], seed: int) -> Pilot:
    """Simulate the pilot's returns, and see what would be decided after each.

    For each draw, ``caught`` is the pilot's share caught, and ``pays`` is about a later release.
    If no pilot is worth running, this is the largest that was tried.
    """
    rate = REWARDED * caught
    typical = max(float(np.median(rate)), 1e-9)
    truths = np.argsort(rate)[((np.arange(_TRIALS) + 0.5) / _TRIALS * len(rate)).astype(int)]
    errors = even_scores(np.random.default_rng(seed), _TRIALS, 1)
    for wanted in LEAST_FISH * np.array([1, 1.5, 2, 3, 5, 10]):
        fish = _rounded_up(wanted / typical)
        expected = _steadied(fish * rate)
        seen = expected[truths, None] + errors
        weights = np.exp(-0.5 * np.minimum((seen - expected) ** 2, 200))
        chance = weights @ pays / weights.sum(axis=1)
        enough = seen[:, 0] >= _steadied(np.array(LEAST_FISH))
        settled = (chance < UNLIKELY) | ((chance >= LIKELY) & enough)
        pilot = Pilot(fish, fish * typical, float(settled.mean()))
        if pilot.is_worth_running:
            break
    return pilot


def _steadied(count: Array) -> Array:
    """A count, on the scale where its error is 1."""
    return 2 * np.arcsinh(_COUNT_ERROR * np.sqrt(count)) / _COUNT_ERROR


def _rounded_up(count: float) -> int:
    """To two digits."""
    unit = 10 ** max(int(np.log10(count)) - 1, 0)
    return int(np.ceil(count / unit)) * unit
