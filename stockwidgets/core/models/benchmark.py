"""How a mortality compares with wild and hatchery fish elsewhere (Lorenzen 2006, eq. 9, Fig. 1).

The paper prints only a few quantiles. The log-normal curves through them are an approximation.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from .. import checks
from ..checks import Array
from .allometry import LENGTH_AT_ONE_GRAM
from .survival import mortality_at_length

#: Mortality per year at 5 cm, by the share of published estimates below it.
QUANTILES = {"wild": {0.5: 3.3, 0.75: 6.0, 0.9: 11.0}, "hatchery": {0.5: 13.3, 0.75: 35.0}}


def log_spread(kind: str) -> float:
    z, values = ndtri(list(QUANTILES[kind])), np.array(list(QUANTILES[kind].values()))
    return float(z @ np.log(values / QUANTILES[kind][0.5]) / (z @ z))


def published_mortality(kind: str, shares: ArrayLike, ref_length: float) -> Array:
    """The mortality at ``ref_length`` that these shares of wild or hatchery estimates lie below."""
    at_five = QUANTILES[kind][0.5] * np.exp(log_spread(kind) * ndtri(shares))
    return np.asarray(mortality_at_length(ref_length, at_five, LENGTH_AT_ONE_GRAM))


def benchmark_mortality(m_ref: float, ref_length: float) -> pd.DataFrame:
    """The published ``median`` at your reference length, and the ``share_lower`` than your value.

    >>> benchmark_mortality(12.8, ref_length=5).round(2)
              median  share_lower
    wild         3.3         0.93
    hatchery    13.3         0.49
    """
    rate = max(float(checks.non_negative("m_ref", m_ref)), 1e-300)
    medians = {kind: float(published_mortality(kind, 0.5, ref_length)) for kind in QUANTILES}
    rows = {kind: (m, ndtr(np.log(rate / m) / log_spread(kind))) for kind, m in medians.items()}
    return pd.DataFrame.from_dict(rows, "index", columns=["median", "share_lower"])
