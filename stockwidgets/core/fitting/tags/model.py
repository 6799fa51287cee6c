"""Growth and recaptures of tagged release groups (Lorenzen 2006, eqs. 1-8).

Arrays of data have one row per group and one column per period. Parameter values may carry
further leading axes, so that many sets are computed at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlogy

from ...checks import Array, InputError, Numbers
from ...models.growth import von_bertalanffy
from ...models.yields import SEASONS, Values, catch_shares, period_mean, rates

_LEAST_COUNT = 1e-100


@dataclass(frozen=True, eq=False)
class TagReturns:
    """Recaptures by group and period. NaN marks an unmonitored period or an unmeasured length."""

    groups: tuple[str, ...]
    released: Array
    release_length: Array
    recaptured: Array
    mean_length: Array
    period_years: float
    seasons: tuple[str, ...] | None = None

    @cached_property
    def monitored(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.recaptured)

    @cached_property
    def measured(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.mean_length)

    @cached_property
    def counts(self) -> Array:
        """The multinomial's cells: each monitored period, then each group's unseen fish."""
        unseen = self.released - np.nansum(self.recaptured, axis=1)
        return np.concatenate([self.recaptured[self.monitored], unseen])

    @cached_property
    def season(self) -> NDArray[np.int_]:
        """Which of `SEASONS` each period's middle falls in. A release opens its season."""
        names = [name.strip().lower().replace("fall", "autumn") for name in self.seasons or [""]]
        if unknown := set(names) - set(SEASONS):
            raise InputError(
                f"Seasonal fishing needs each group's release season, and one is “{min(unknown)}”. "
                "Add a `season` column that holds winter, spring, summer or autumn."
            )
        if self.period_years > 0.26:
            raise InputError(
                "Seasonal fishing needs periods of a quarter or less, not "
                f"{self.period_years:g} years. Use shorter ones."
            )
        quarters = (np.arange(self.recaptured.shape[1]) + 0.5) * self.period_years * 4
        return (
            np.array([SEASONS.index(name) for name in names])[:, None] + quarters.astype(int)
        ) % 4

    @cached_property
    def watched(self) -> Array:
        """The number released, in each period that was monitored; otherwise 0."""
        return self.released[:, None] * self.monitored

    def cells(self, seen: Array) -> Array:
        """Expected returns by group and period, laid out as `counts`."""
        cells = np.concatenate([seen[..., self.monitored], self.released - seen.sum(-1)], axis=-1)
        return np.maximum(cells, _LEAST_COUNT)

    def effort(self, cell: Values, steps: int = 1) -> Numbers:
        """The multiplier of fishing in each step. The season not given makes the product 1."""
        if not (given := [name for name in SEASONS if name in cell]):
            return 1.0
        rest = 1 / np.prod(np.broadcast_arrays(*(cell[name] for name in given)), axis=0)
        season = self.season.repeat(steps, axis=1)
        return sum(cell.get(name, rest) * (season == i) for i, name in enumerate(SEASONS))

    @property
    def years(self) -> float:
        return self.recaptured.shape[1] * self.period_years

    def lengths(self, values: Values) -> Array:
        """Length at the start of each period, and at the end of the last (eq. 1)."""
        times = np.arange(self.recaptured.shape[1] + 1) * self.period_years
        l_inf, k = per_cell(values["l_inf"]), per_cell(values["k"])
        return von_bertalanffy(self.release_length[:, None], times, l_inf, k)


def per_cell(value: Numbers) -> Array:
    """Give a parameter one more axis, to stand against groups and periods."""
    return np.asarray(value)[..., None]


def growth_residuals(data: TagReturns, values: Values) -> Array:
    return data.mean_length[data.measured] - period_mean(data.lengths(values))[..., data.measured]


def growth_likelihood(ssq: Numbers, n: int) -> Numbers:
    """Negative log likelihood of ``n`` lengths with this sum of squares (eq. 3)."""
    return n / 2 * np.log(np.maximum(ssq, 1e-300) / n)


def deviance_residuals(observed: Array, expected: Array) -> Array:
    """Their squares sum to twice the negative log likelihood, less a constant."""
    ratio = expected / np.maximum(observed, _LEAST_COUNT)
    half = np.where(observed > 0, observed * (ratio - 1 - np.log(ratio)), expected)
    return np.sign(observed - expected) * np.sqrt(2 * np.maximum(half, 0))


@dataclass(frozen=True, eq=False)
class RecaptureModel:
    """The chance that a tag is returned in each period, for given lengths."""

    data: TagReturns
    lengths: Array
    ref_length: float

    def expected(self, values: Values) -> Array:
        """The expected number in each of `TagReturns.counts`."""
        data, cell = self.data, {name: per_cell(value) for name, value in values.items()}
        _, natural, fishing = rates(self.lengths, cell | {"ref_length": self.ref_length})
        caught = catch_shares(
            natural + cell["tag_loss"], fishing * data.effort(cell), data.period_years
        )
        return data.cells(cell["reporting"] * caught * data.watched)

    def residuals(self, values: Values) -> Array:
        return deviance_residuals(self.data.counts, self.expected(values))

    def likelihood(self, values: Values) -> float:
        """The negative log likelihood, summed over groups (eq. 8)."""
        data = self.data
        released = np.concatenate([data.released[np.nonzero(data.monitored)[0]], data.released])
        return float(-xlogy(data.counts, self.expected(values) / released).sum())

    def pearson(self, values: Values) -> float:
        expected = self.expected(values)
        return float(np.sum((self.data.counts - expected) ** 2 / expected))
