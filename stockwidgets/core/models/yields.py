"""What is caught of a released fish, and what it is worth (Lorenzen 2006, eqs. 2, 4-7, 10-13).

Time runs along the last axis. Values may carry leading axes, to compute many sets at once.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..checks import Array, Numbers
from .growth import von_bertalanffy

Values = Mapping[str, Numbers]
SEASONS = ("winter", "spring", "summer", "autumn")
KEPT_AT = 30.0
_STEPS_AT_ONCE = 8


def period_mean(lengths: Array) -> Array:
    """A period's length: the mean of the lengths at its start and end (eq. 2)."""
    return (lengths[..., :-1] + lengths[..., 1:]) / 2


def fishing_mortality(length: Numbers, f_max: Numbers, l_50: Numbers, slope: Numbers) -> Numbers:
    """Fishing mortality per year under logistic gear selection (eq. 5)."""
    # This takes half the time of scipy.special.expit, and fits spend much of theirs here.
    return f_max / (1 + np.exp(np.minimum(slope * (l_50 - length), 80)))


def kept_share(length: Array, values: Values) -> Numbers:
    """The share of the fish caught that is kept. The rest are put back alive, and are not yield.

    Its odds are ``kept_odds`` at `KEPT_AT` cm. A tenth more length multiplies by ``kept_gain``.
    """
    if "kept_odds" not in values:
        return 1.0
    log_odds = (
        np.log(values["kept_odds"]) + np.log(values["kept_gain"]) * np.log(length / KEPT_AT) / 0.1
    )
    return 1 / (1 + np.exp(-log_odds.clip(-12, 12)))


class Rates(NamedTuple):
    """The mean length, and the two mortalities per year, in each step of time."""

    length: Array
    natural: Array
    fishing: Array


def rates(edges: Array, values: Values) -> Rates:
    """From the lengths at the ``edges`` of the steps.

    Without a ``slope``, selection is knife-edge. Without an ``exponent``, it is -1 (eq. 4).
    """
    length = period_mean(edges)
    smallness = values["ref_length"] / length
    if "exponent" in values:
        smallness = smallness ** -values["exponent"]
    if "slope" in values:
        fishing = fishing_mortality(length, values["f_max"], values["l_50"], values["slope"])
    else:
        # The part of the step spent above the edge, so that a likelihood has no jumps.
        above = (edges[..., 1:] - values["l_50"]) / np.maximum(np.diff(edges), 1e-9)
        fishing = values["f_max"] * np.clip(above, 0, 1)
    if "kept_odds" in values:
        fishing = fishing * kept_share(length, values)
    return Rates(length, values["m_ref"] * smallness, fishing)


def rates_after(release_length: Numbers, times: Array, values: Values) -> Rates:
    """The rates between these ``times``, in years since release."""
    return rates(von_bertalanffy(release_length, times, values["l_inf"], values["k"]), values)


def mean_effort(values: Values) -> Numbers:
    """Over a life of several years, seasons act through their mean. The four multiply to 1."""
    seasons = [values[name] for name in SEASONS[:3] if name in values]
    return (sum(seasons) + 1 / np.prod(seasons, axis=0)) / 4 if seasons else 1


def catch_shares(natural: Array, fishing: Array, period_years: Numbers) -> Array:
    """The share of a cohort caught in each period, along the last axis (eqs. 6-7, 10-11)."""
    total = np.maximum(natural + fishing, 1e-30)
    loss = total * period_years
    return np.exp(loss - np.cumsum(loss, axis=-1)) * fishing / total * -np.expm1(-loss)


class Catch(NamedTuple):
    """For one fish released: the chance that it is caught, and the kg expected."""

    fish: Array
    kg: Array

    def worth(self, price_per_kg: float | None, value_per_fish: float | None) -> Array:
        return self.kg * (price_per_kg or 0) + self.fish * (value_per_fish or 0)


def lifetime_catch(
    release_length: Numbers,
    times: Numbers,
    values: Values,
    discount_rate: float = 0.0,
    gone: float = 1e-6,
) -> tuple[Catch, Catch]:
    """The catch, and the same with each year discounted (eqs. 10-13).

    The fish are followed through ``times``, until those left are a ``gone`` part of those caught.
    ``values`` also holds ``initial_survival``, and ``weight_a`` and ``weight_b`` for cm and g.
    """
    alive, totals = values["initial_survival"], np.zeros(1)
    for first in range(0, len(times) - 1, _STEPS_AT_ONCE):
        edges = times[first : first + _STEPS_AT_ONCE + 1]
        (length, natural, fishing) = rates_after(release_length, edges, values)
        steps = np.diff(edges)
        fish = alive * catch_shares(natural, fishing, steps)
        kg = fish * (values["weight_a"] / 1000) * length ** values["weight_b"]
        weights = np.ones_like(steps), (1 + discount_rate) ** -period_mean(edges)
        totals = totals + np.array([part @ weight for weight in weights for part in (fish, kg)])
        alive = alive * np.exp(-(natural + fishing) @ steps)[..., None]
        if np.all(alive[..., 0] <= gone * totals[0] + 1e-30):
            break
    return Catch(*totals[:2]), Catch(*totals[2:])
