"""Fitting mortality to weight: the complete Theil estimator, and least squares (Lorenzen 1996)."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from .. import checks
from ..checks import Array, InputError
from ..text import number

MOST_POINTS = 5000


def fit_power_law(
    weight: Array, mortality: Array, confidence: float
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Theil's estimates with their limits, and those of least squares."""
    checks.between("confidence", confidence, 0.5, 0.999, "The paper uses 0.9.")
    x, y, n = np.log(weight), np.log(mortality), len(weight)
    if n > MOST_POINTS:
        raise InputError(
            f"The table has {n:,} rows, and the limit is {MOST_POINTS:,}. Use a sample."
        )
    if n < 3 or np.ptp(x) < 0.01:
        raise InputError(
            f"The table has {n} rows, from {number(weight.min())} to {number(weight.max())} g. "
            "A slope needs 3 or more rows, at clearly different weights. With the published "
            "exponent of -0.288, they give an m_unit of "
            f"{number(np.exp(np.median(y + 0.288 * x)))}."
        )
    theil, ordinary = _theil(x, y, confidence), _least_squares(x, y, confidence)
    if max(abs(theil[0][0]), abs(ordinary[0][0])) > 10:
        raise InputError(
            f"From {number(weight.min())} to {number(weight.max())} g, mortality changes too "
            "sharply for any real weight rule. Check the values, or add fish of other weights."
        )
    return _table(*theil), _table(*ordinary)


def _table(slope: Array, intercept: Array) -> pd.DataFrame:
    with np.errstate(over="ignore"):
        rows = [slope, np.exp(intercept)]
    return pd.DataFrame(
        rows, pd.Index(["exponent", "m_unit"], name="parameter"), ["estimate", "low", "high"]
    )


def _theil(x: Array, y: Array, confidence: float) -> tuple[Array, Array]:
    from scipy.stats import theilslopes  # scipy.stats is slow to load

    n = len(x)
    first, second = np.nonzero(x[:, None] < x)
    intercepts = (y[first] * x[second] - y[second] * x[first]) / (x[second] - x[first])
    middle = np.median(intercepts)
    with np.errstate(invalid="ignore"):
        found = theilslopes(y, x, confidence)
    limits = [found.low_slope, found.high_slope]
    # With very few points, even a perfect ordering is too likely by chance to exclude anything.
    if 2 / np.prod(np.arange(1.0, min(n, 9) + 1)) > (1 - confidence) / 2 or np.isnan(limits).any():
        return np.array([found.slope, -np.inf, np.inf]), np.array([middle, -np.inf, np.inf])

    # Kendall's variance holds for slopes only. For intercepts, the variance of the share of
    # pairs below the median comes from leaving out each point in turn (the jackknife).
    signs = np.sign(intercepts - middle) / 2
    own = np.bincount(first, signs, n) + np.bincount(second, signs, n)
    pairs = np.bincount(first, minlength=n) + np.bincount(second, minlength=n)
    without = (signs.sum() - own) / np.maximum(len(signs) - pairs, 1)
    reach = stdtrit(n - 2, (1 + confidence) / 2) * np.sqrt((n - 1) * without.var())
    ends = np.quantile(intercepts, np.clip([0.5 - reach, 0.5 + reach], 0, 1))
    return np.array([found.slope, *limits]), np.array([middle, *ends])


def _least_squares(x: Array, y: Array, confidence: float) -> tuple[Array, Array]:
    from scipy.stats import linregress

    found = linregress(x, y)
    reach = stdtrit(len(x) - 2, (1 + confidence) / 2) * np.array([0, -1, 1])
    errors = np.nan_to_num([found.stderr, found.intercept_stderr])
    return found.slope + reach * errors[0], found.intercept + reach * errors[1]
