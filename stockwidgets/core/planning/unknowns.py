"""What a plan does not know, and how widely each unknown is spread before any evidence."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from ..checks import Array, Numbers
from ..fitting.tags.joint import BATCH_SD, BATCH_SD_SPREAD
from ..models.benchmark import log_spread, published_mortality
from ..models.scenario import Inputs

REF_LENGTH = 15.0
#: The spread of the size exponent, whose 95% limits are -1.66 and -0.62 (Lorenzen 2000).
EXPONENT_SD = 0.27
#: The least spread of the log of an input that was not measured in this water. These are assumed.
UNMEASURED = {"l_inf": 0.1, "k": 0.2, "f_max": 0.5, "l_50": 0.15, "slope": 0.3}
Share = tuple[float, float]
ANY_SHARE = (0.0, 1.0)


@dataclass(frozen=True)
class Spread:
    """A log-normal curve, cut off at ``low`` and ``high``."""

    median: float
    log_sd: float = 0.0
    low: float = 0.0
    high: float = np.inf

    def at(self, score: Array) -> Array:
        """The value that has this standard normal score."""
        if self.log_sd and (self.low > 0 or self.high < np.inf):
            first, last = ndtr(self.score(np.array([self.low, self.high])))
            score = ndtri(first + (last - first) * ndtr(score))
        return np.clip(self.median * np.exp(self.log_sd * score.clip(-8, 8)), self.low, self.high)

    def score(self, value: Numbers) -> Numbers:
        """How many standard deviations a value lies from the median."""
        return np.log(np.maximum(value, 1e-300) / self.median) / self.log_sd


@dataclass(frozen=True)
class Unknowns:
    """Turns rows of independent standard normal scores into named values.

    A share of fish that survive release, or of tags that are reported, has a density that rises
    in step with it. Given their product, reporting is then log-uniform between that product and 1.
    """

    spreads: Mapping[str, Spread]
    growth_correlation: float = 0.0
    reporting: Share = ANY_SHARE
    initial_survival: Share = ANY_SHARE

    @property
    def names(self) -> list[str]:
        """Of the scores. ``trial`` and ``shelter`` are the luck of the observed release."""
        return [*self.spreads, "exponent", "product", "split", "trial", "shelter"]

    def values(self, scores: Array) -> dict[str, Array]:
        """Each has a last axis of length 1, to stand against time."""
        z = {name: scores[..., i, None] for i, name in enumerate(self.names)}
        z["k"] = (r := self.growth_correlation) * z["l_inf"] + np.sqrt(1 - r**2) * z["k"]
        values = {name: spread.at(z[name]) for name, spread in self.spreads.items()}
        total = np.interp(ndtr(z["product"]), *self._totals)
        least, most = self._unreported(total)
        unreported = least + (most - least) * ndtr(z["split"])
        values |= {
            "reporting": np.exp(-unreported),
            "initial_survival": np.minimum(np.exp(unreported - total), 1),
            "exponent": -1 + EXPONENT_SD * z["exponent"].clip(-8, 8),
            "trial": z["trial"],
            "shelter": z["shelter"],
            "ref_length": np.full_like(total, REF_LENGTH),
        }
        if "reported_f" in values:
            values["f_max"] = values.pop("reported_f") / values["reporting"]
        return values

    # The two shares are handled as losses, their negative logs, which add up to a total.

    @cached_property
    def _losses(self) -> Array:
        shares = np.array([self.reporting, self.initial_survival])[:, ::-1]
        return -np.log(np.maximum(shares, 1e-3 * shares[:, :1])) + np.array([0, 1e-9])

    def _unreported(self, total: Array) -> tuple[Array, Array]:
        (least, most), (fewest_dead, most_dead) = self._losses
        return np.maximum(least, total - most_dead), np.minimum(most, total - fewest_dead)

    @cached_property
    def _totals(self) -> tuple[Array, Array]:
        """The share of totals below each total."""
        totals = np.linspace(self._losses[:, 0].sum(), self._losses[:, 1].sum(), 2001)
        middles = (totals[1:] + totals[:-1]) / 2
        least, most = self._unreported(middles)
        below = np.append(0, np.cumsum(np.exp(-2 * (middles - totals[0])) * (most - least)))
        return below / below[-1], totals


def published_spreads(scenario: Inputs) -> dict[str, Spread]:
    """Mortality as in other hatchery releases; growth and fishing around the scenario's."""
    spreads = {
        "m_ref": Spread(
            float(published_mortality("hatchery", 0.5, REF_LENGTH)), log_spread("hatchery")
        ),
        "batch_sd": Spread(BATCH_SD, BATCH_SD_SPREAD),
    }
    for name, least in UNMEASURED.items():
        own = getattr(scenario, f"{name}_cv", 0)
        measured = scenario._kind_of(name) == "measured"
        spreads[name] = Spread(getattr(scenario, name), own if measured else max(own, least))
    return spreads
