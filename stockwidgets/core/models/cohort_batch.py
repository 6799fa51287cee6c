"""GPIM for thousands of parameter sets at once.

The curves are smooth between a few known lengths, so some sixty well-placed times do the work
of two thousand daily steps.
"""

from collections.abc import Mapping
from types import SimpleNamespace

import numpy as np

from ..checks import Array
from . import cohort
from .capacity import densities
from .growth import von_bertalanffy
from .scenario import DAYS_PER_YEAR, Inputs
from .yields import fishing_mortality

_EVEN_TIMES = np.linspace(0, 1, 48) ** 1.5
BATCH = 1000


def with_draws(scenario: Inputs, draws: Mapping[str, Array]) -> SimpleNamespace:
    """The scenario's values, with these replaced by columns. ``diet_scale`` stretches the diet."""
    columns = {name: values.reshape(len(values), -1) for name, values in draws.items()}
    return SimpleNamespace(**{"diet_scale": 1.0} | vars(scenario) | columns)


def outcomes(scenario: Inputs, draws: Mapping[str, Array]) -> dict[str, Array]:
    """The two densities, and the kg caught and eaten per fish, for each row of draws."""
    s = with_draws(scenario, draws)
    days = cohort.days_at_large(s) * np.ones((len(draws["l_inf"]), 1))
    time = _times(scenario, s, (days - 1) / DAYS_PER_YEAR)
    length = von_bertalanffy(s.release_length, time, s.l_inf, s.k)
    grams, fishing = cohort.weight(s, length), fishing_mortality(length, s.f_max, s.l_50, s.slope)

    level, steps = cohort.mature_mortality(s) * s.l_mature, np.diff(time)
    loss = level / (s.l_inf * s.k) * (s.k * time + np.log(length / s.release_length))
    loss[:, 1:] += np.cumsum(steps * (fishing[:, 1:] + fishing[:, :-1]) / 2, axis=1)
    # Daily steps use each day's opening rate, which differs from the integral by half a day.
    rate = level / length + fishing
    alive = np.exp((rate - rate[:, :1]) / (2 * DAYS_PER_YEAR) - loss)
    weights = np.full((len(time), time.shape[1] + 1), 1 / DAYS_PER_YEAR)
    weights[:, 1:-1] = steps
    weights = (weights[:, 1:] + weights[:, :-1]) / 2

    food = grams * cohort.appetite(s, length)
    ration = cohort.diet_at(s, length / s.diet_scale) * (food / DAYS_PER_YEAR)
    allowed = np.atleast_2d(np.asarray(s.share) * cohort.prey_production(s)).T
    by_group, ceilings = densities(allowed, alive, ration)
    eaten, present = ration.max(axis=-1) > 0, alive * weights / 1000
    return {
        "paper_mean": np.where(eaten, by_group, 0).sum(axis=0) / eaten.sum(axis=0),
        "ceiling": ceilings.min(axis=0),
        "yield_per_fish": np.sum(
            present * fishing * grams * (1 - rate / (2 * DAYS_PER_YEAR)), axis=1
        ),
        "eaten_per_fish": np.sum(present * food, axis=1),
    }


def _times(scenario: Inputs, s: SimpleNamespace, end: Array) -> Array:
    """Spread times, and those at which the diet bends, a ration peaks, or fishing sets in."""
    lengths = np.linspace(scenario.diet_lengths[0], scenario.diet_lengths[-1], 2000)
    ration = (
        cohort.diet_at(scenario, lengths)
        * cohort.weight(scenario, lengths)
        * cohort.appetite(scenario, lengths)
    )
    peaks = lengths[1:-1][
        ((ration[:, 1:-1] > ration[:, :-2]) & (ration[:, 1:-1] >= ration[:, 2:])).any(axis=0)
    ]
    diet = np.append(scenario.diet_lengths, peaks) * s.diet_scale * np.ones_like(end)
    gear = s.l_50 + np.array([-4, -1.5, 0, 1.5, 4]) / s.slope * np.ones_like(end)
    left = (s.l_inf - np.hstack([diet, gear])) / (s.l_inf - s.release_length)
    special = np.clip(-np.log(np.maximum(left, 1e-300)) / s.k, 0, end)
    return np.sort(np.hstack([end * _EVEN_TIMES, special]), axis=1)
