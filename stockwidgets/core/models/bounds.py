"""What one recapture ratio says about other release sizes (Lorenzen 2000, eq. 10, Fig. 5)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import checks
from ..checks import InputError
from .growth import Growth
from .survival import mortality_from_survival, survival

Harvest = float | Sequence[float] | None


def recapture_bounds(
    release_lengths: ArrayLike,
    recapture: float,
    known_length: float,
    years: float,
    growth: Growth,
    harvest: Harvest = None,
    *,
    exponent: float = -1,
) -> pd.DataFrame:
    """The lowest and highest recapture ratio that other release sizes could give.

    Recapture is survival times the harvest rate, so one ratio cannot fix either. The bounds
    cover every harvest rate that is possible. They leave out the ratio's sampling error.

    Parameters
    ----------
    release_lengths
        The sizes to predict for, cm.
    recapture, known_length
        The proportion recaptured, and the length at which those fish were released.
    years
        Time from release to one short spell of fishing.
    growth
        The growth curve.
    harvest
        The proportion of survivors that the fishing takes: a ``(low, high)`` range, one
        known value, or None for anything from ``recapture`` to 1.

    Returns
    -------
    pandas.DataFrame
        Columns ``low`` and ``high``, indexed by release length.

    Examples
    --------
    >>> from stockwidgets import LinearGrowth
    >>> recapture_bounds([5, 20], 0.125, 10, 1, LinearGrowth(10)).round(4)
                         low    high
    release_length_cm
    5.0                0.037  0.1250
    20.0               0.125  0.2963
    """
    lengths = checks.positive("release_lengths", release_lengths).ravel()
    # The log of recapture is linear in the log of the harvest rate, so the ends are the extremes.
    ends = np.array(harvest_range(recapture, harvest))
    curves = recapture_curves(lengths, recapture, known_length, years, growth, ends, exponent)
    return pd.DataFrame(
        {"low": curves.min(axis=0), "high": curves.max(axis=0)},
        index=pd.Index(lengths, name="release_length_cm"),
    )


def harvest_range(recapture: float, harvest: Harvest) -> tuple[float, float]:
    """The harvest rates that both the user's range and the recapture ratio allow."""
    ratio = float(checks.proportion("recapture", recapture, allow_zero=True))
    if ratio == 0:
        raise InputError(
            "`recapture` is 0. With no fish recaptured, either none survived or none were "
            "fished, and nothing follows for other sizes. Give a ratio above 0."
        )
    if harvest is None:
        return ratio, 1.0
    rates = checks.proportion("harvest", harvest, allow_zero=True).ravel()
    if rates.size not in (1, 2) or rates[0] > rates[-1]:
        raise InputError(
            f"`harvest` is {rates.tolist()}. Give the lowest rate first and then the highest."
        )
    if rates[-1] < ratio:
        raise InputError(
            f"`harvest` is at most {rates[-1]:g}, but {ratio:g} of the fish were recaptured. "
            f"That needs a survival over 1. Allow a harvest rate of {ratio:g} or more."
        )
    return max(float(rates[0]), ratio), float(rates[-1])


def explanations(
    recapture: float,
    known_length: float,
    years: float,
    growth: Growth,
    harvests: ArrayLike,
    ref_length: float,
    exponent: float = -1,
) -> pd.DataFrame:
    """The survival and ``m_ref`` that explain the recapture ratio at each harvest rate."""
    known = checks.positive("known_length", known_length)
    alive = recapture / np.asarray(harvests, dtype=float)
    m_ref = mortality_from_survival(alive, known, years, growth, ref_length, exponent)
    return pd.DataFrame({"harvest": harvests, "survival": alive, "m_ref": m_ref})


def recapture_curves(
    lengths: ArrayLike,
    recapture: float,
    known_length: float,
    years: float,
    growth: Growth,
    harvests: ArrayLike,
    exponent: float = -1,
) -> checks.Array:
    """Recapture ratio by release length: one row for each harvest rate."""
    rates = np.asarray(harvests, dtype=float)[:, None]
    known = checks.positive("known_length", known_length)
    m_ref = mortality_from_survival(recapture / rates, known, years, growth, known, exponent)
    return rates * survival(lengths, years, growth, m_ref, known, exponent)
