"""Growth and recaptures of tagged release groups (Lorenzen 2006, eqs. 1-8).

Arrays of data have one row per group and one column per period. Parameter values may carry
further leading axes, so that many sets are computed at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, xlogy

from .checks import Array, Numbers
from .estimation import Values
from .growth import von_bertalanffy

SEASONS = ("winter", "spring", "summer", "autumn")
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


def period_mean(lengths: Array) -> Array:
    """A period's length: the mean of the lengths at its start and end (eq. 2)."""
    return (lengths[..., :-1] + lengths[..., 1:]) / 2


def growth_residuals(data: TagReturns, values: Values) -> Array:
    return data.mean_length[data.measured] - period_mean(data.lengths(values))[..., data.measured]


def growth_likelihood(ssq: Numbers, n: int) -> Numbers:
    """Negative log likelihood of ``n`` lengths with this sum of squares (eq. 3)."""
    return n / 2 * np.log(np.maximum(ssq, 1e-300) / n)


def fishing_mortality(length: Numbers, f_max: Numbers, l_50: Numbers, slope: Numbers) -> Numbers:
    """Fishing mortality per year under logistic gear selection (eq. 5)."""
    return f_max * expit(slope * (length - l_50))


def catch_shares(natural: Array, fishing: Array, period_years: Numbers) -> Array:
    """The share of a cohort caught in each period, along the last axis (eqs. 6-7, 10-11)."""
    total = np.maximum(natural + fishing, 1e-300)
    loss = total * period_years
    return np.exp(loss - np.cumsum(loss, axis=-1)) * fishing / total * -np.expm1(-loss)


@dataclass(frozen=True, eq=False)
class RecaptureModel:
    """The chance that a tag is returned in each period, for given lengths."""

    data: TagReturns
    lengths: Array
    ref_length: float

    def chances(self, values: Values) -> Array:
        cell = {name: per_cell(value) for name, value in values.items()}
        length = period_mean(self.lengths)
        lost = cell["m_ref"] * self.ref_length / length + cell["tag_loss"]
        fishing = fishing_mortality(length, cell["f_max"], cell["l_50"], cell["slope"])
        return cell["reporting"] * catch_shares(lost, fishing, self.data.period_years)

    def expected(self, values: Values) -> Array:
        """The expected number in each of `TagReturns.counts`."""
        data = self.data
        seen = self.chances(values) * (data.released[:, None] * data.monitored)
        cells = np.concatenate([seen[..., data.monitored], data.released - seen.sum(-1)], axis=-1)
        return np.maximum(cells, _LEAST_COUNT)

    def residuals(self, values: Values) -> Array:
        """Deviance residuals: their squares sum to twice `likelihood`, less a constant."""
        observed, expected = self.data.counts, self.expected(values)
        ratio = expected / np.maximum(observed, _LEAST_COUNT)
        half = np.where(observed > 0, observed * (ratio - 1 - np.log(ratio)), expected)
        return np.sign(observed - expected) * np.sqrt(2 * np.maximum(half, 0))

    def likelihood(self, values: Values) -> float:
        """The negative log likelihood, summed over groups (eq. 8)."""
        data = self.data
        released = np.concatenate([data.released[np.nonzero(data.monitored)[0]], data.released])
        return float(-xlogy(data.counts, self.expected(values) / released).sum())

    def pearson(self, values: Values) -> float:
        expected = self.expected(values)
        return float(np.sum((self.data.counts - expected) ** 2 / expected))
