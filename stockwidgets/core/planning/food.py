"""How many fish of each size the water can feed: GPIM's ceiling, as a plan needs it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..models import cohort
from ..models.capacity import overlapped
from ..models.cohort_batch import BATCH, with_draws
from ..models.growth import von_bertalanffy
from ..models.scenario import DAYS_PER_YEAR, Inputs
from ..models.yields import rates_after
from ..progress import tick
from .belief import Belief
from .monte_carlo import draw_inputs

#: A fish gains at most this part of what it eats. This is assumed.
GROWTH_EFFICIENCY = 0.3
_STEPS_PER_YEAR, _BATCHES = 24, 3
#: More deaths than this in one step leave no fish that matter, and would only underflow.
_MOST_LOSS = 30


class Food(NamedTuple):
    """The most fish per ha, with one row for each draw and one column for each size."""

    once: Array
    yearly: Array


def food_limits(scenario: Inputs, belief: Belief, lengths: Sequence[float], seed: int) -> Food:
    """The water's production is drawn from the scenario, and the fish's lives from the belief."""
    # The plan chooses the size, so the scenario's own must not sway the draws.
    scenario, parts = scenario.replace(release_length=scenario.l_inf / 20), []
    for batch in range(_BATCHES):
        tick()
        inputs = draw_inputs(scenario, np.random.default_rng([seed, batch]))
        own = {name: np.resize(column, (BATCH, 1)) for name, column in belief.values.items()}
        parts.append(_ceilings(scenario, inputs, own, np.array(lengths)))
    return Food(*np.concatenate(parts, axis=1))


def _ceilings(
    scenario: Inputs, inputs: dict[str, Array], own: dict[str, Array], lengths: Array
) -> Array:
    """A cohort released at a larger size is the tail of the smallest, so one pass serves all."""
    own["l_inf"] = np.maximum(own["l_inf"], 1.01 * lengths.max())
    s = with_draws(scenario, inputs | {"l_inf": own["l_inf"], "k": own["k"]})
    s.release_length = lengths.min()
    joins = np.log((s.l_inf - s.release_length) / (s.l_inf - lengths)) / s.k
    ends = np.maximum(cohort.days_at_large(s) / DAYS_PER_YEAR, joins[:, -1:] + 1)
    steps = int(
        np.ceil(min(ends.max(), scenario.max_age_days / DAYS_PER_YEAR + 1)) * _STEPS_PER_YEAR
    )
    times = np.arange(steps + 1) / _STEPS_PER_YEAR
    _, natural, fishing = rates_after(s.release_length, times, own)
    loss = np.minimum((natural + fishing) / _STEPS_PER_YEAR, _MOST_LOSS)
    log_alive = loss - np.cumsum(loss, axis=-1)

    length = von_bertalanffy(s.release_length, times[:-1], s.l_inf, s.k)
    eats = cohort.appetite(s, length)
    if scenario.feeding != "invertebrate":  # whose ration follows its growth already
        eats = np.maximum(eats, cohort.weight_gain(s, length) / GROWTH_EFFICIENCY)
    ration = cohort.diet_at(s, length) * (eats * cohort.weight(s, length) / DAYS_PER_YEAR)
    allowed = (np.asarray(s.share) * cohort.prey_production(s)).T[..., None]
    alive = np.exp(np.maximum(log_alive, -600))
    demand = ration / allowed * (alive * (times[:-1] <= ends))

    place = np.minimum(joins * _STEPS_PER_YEAR, steps - 1.001)
    before, part = place.astype(int), place % 1
    found = []
    for wanted in (demand, overlapped(demand, _STEPS_PER_YEAR)):
        peak = np.maximum.accumulate(wanted.max(axis=0)[:, ::-1], axis=-1)[:, ::-1]
        log_peak = np.log(np.maximum(peak / alive, 1e-300))
        first, second = (np.take_along_axis(log_peak, before + n, axis=-1) for n in (0, 1))
        found.append(np.exp(-first - part * (second - first)) / own["initial_survival"])
    return np.minimum(found, 1e15)
