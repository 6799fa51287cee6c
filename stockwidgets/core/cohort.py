"""One released cohort through time: growth, deaths and food (GPIM, Taylor et al. 2013)."""

from dataclasses import dataclass

import numpy as np

from .checks import Array, Numbers
from .growth import von_bertalanffy
from .scenario import DAYS_PER_YEAR, LENGTH_UNITS_PER_CM, PRODUCTION_UNITS, Scenario
from .tag_model import catch_shares, fishing_mortality

SQUARE_METRES_PER_HA = 10_000


def pauly_mortality(l_inf: Numbers, k: Numbers, temperature: Numbers) -> Numbers:
    """Natural mortality per year of adult fish, from cm, per year and °C (Pauly 1980).

    >>> round(pauly_mortality(19.76, 0.571, 19), 2)
    1.16
    """
    return 10**-0.0066 * l_inf**-0.279 * k**0.6543 * temperature**0.4634


def consumption_ratio(w_inf: Numbers, temperature: Numbers, aspect_ratio: Numbers) -> Numbers:
    """Food eaten in a year per unit of body weight, Q/B (Palomares and Pauly 1998)."""
    warmth = 1.965 * 1000 / (temperature + 273.15)
    return 10 ** (7.964 - 0.204 * np.log10(w_inf) - warmth + 0.083 * aspect_ratio)


def weight(scenario: Scenario, length: Numbers) -> Numbers:
    unit = LENGTH_UNITS_PER_CM[scenario.weight_length_unit]
    return scenario.weight_a * (length * unit) ** scenario.weight_b


def diet_at(scenario: Scenario, length: Array) -> Array:
    """Each group's part of the diet: straight between the given lengths, flat beyond them."""
    parts = np.array(scenario.diet) / np.sum(scenario.diet, axis=0)
    return np.array([np.interp(length, scenario.diet_lengths, row) for row in parts])


def prey_production(scenario: Scenario) -> Array:
    """All that each prey group produces, in g per ha per day."""
    s = scenario
    primary = s.primary_production * PRODUCTION_UNITS[s.production_unit] * SQUARE_METRES_PER_HA
    return primary * s.transfer_efficiency ** (np.array(s.trophic_levels) - 1.0)


@dataclass(frozen=True)
class Cohort:
    """One value per day since release. `diet` and `ration` have one row per prey group."""

    length: Array
    weight: Array
    survival: Array  #: to the start of the day
    caught: Array  #: the share of the fish released that is caught on the day
    diet: Array
    ration: Array  #: g eaten by one fish
    m_mature: float
    consumption_ratio: float  #: at release


def follow(scenario: Scenario) -> Cohort:
    """Step through the days from release to the scenario's last age."""
    s = scenario
    release_age = s.t0 - np.log1p(-s.release_length / s.l_inf) / s.k
    days = np.arange(int(s.max_age_days - release_age * DAYS_PER_YEAR) + 1)
    length = von_bertalanffy(s.release_length, days / DAYS_PER_YEAR, s.l_inf, s.k)
    grams = weight(s, length)

    m_mature = pauly_mortality(s.l_inf, s.k, s.temperature)
    natural = m_mature * s.l_mature / length
    fishing = fishing_mortality(length, s.f_max, s.l_50, s.slope)
    loss = (natural + fishing) / DAYS_PER_YEAR

    ratio = consumption_ratio(weight(s, s.l_inf), s.temperature, s.aspect_ratio)
    diet = diet_at(s, length)
    return Cohort(
        length=length,
        weight=grams,
        survival=np.exp(loss - np.cumsum(loss)),
        caught=catch_shares(natural, fishing, 1 / DAYS_PER_YEAR),
        diet=diet,
        ration=grams * ratio / DAYS_PER_YEAR * diet,
        m_mature=float(m_mature),
        consumption_ratio=float(ratio),
    )
