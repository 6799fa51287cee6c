"""The inputs of the carrying-capacity model (GPIM), and where each came from."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import checks
from ..checks import InputError
from ..text import Readable
from .growth import VonBertalanffyGrowth

DAYS_PER_YEAR = 365
#: Wet weight per unit of carbon: the conversion of Pauly and Christensen (1995).
WET_PER_CARBON = 9
#: What one of each unit is in g wet weight per m² per day.
PRODUCTION_UNITS = {
    "g wet/m2/day": 1.0,
    "g wet/m2/year": 1 / DAYS_PER_YEAR,
    "g C/m2/day": float(WET_PER_CARBON),
    "g C/m2/year": WET_PER_CARBON / DAYS_PER_YEAR,
}
LENGTH_UNITS_PER_CM = {"cm": 1.0, "mm": 10.0}
FEEDING = ("carnivore", "herbivore", "detritivore", "invertebrate")
#: Inputs whose uncertainty is given as a standard deviation divided by the value.
RELATIVE = ("l_inf", "k", "m_mature", "f_max", "primary_production", "transfer_efficiency")
MOST_PREY_GROUPS = 50


class Origin(NamedTuple):
    """Where a value came from. It stops applying when the scenario holds another value."""

    kind: str
    value: Any
    note: str = ""


def _about(meaning: str, **options: Any) -> Any:
    return field(metadata={"meaning": meaning}, **options)


def _spread(meaning: str) -> Any:
    return field(metadata={"meaning": meaning, "spread": True}, default=0.0)


@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario(Readable):
    """One species in one water. Start from a bundled one and `replace` what differs.

    >>> from stockwidgets import datasets
    >>> warmer = datasets.mulloway().replace(temperature=21)
    >>> warmer.inputs.loc[["k", "temperature"], "source"].tolist()
    ['published', 'assumed']
    """

    name: str
    l_inf: float = _about("Largest mean length (cm)")
    k: float = _about("Growth coefficient (per year)")
    t0: float = _about("Age at length 0 (years)", default=0.0)
    weight_a: float = _about("Length–weight factor (gives g)")
    weight_b: float = _about("Length–weight power")
    weight_length_unit: str = _about("Length–weight unit")
    release_length: float = _about("Release length (cm)")
    l_mature: float = _about("Length at maturity (cm)")
    max_age_days: float = _about("Age at which the model ends (days)")
    m_mature: float | None = _about("Natural mortality at maturity (per year)", default=None)
    feeding: str = _about("Way of feeding", default="carnivore")
    aspect_ratio: float | tuple[float, ...] = _about("Tail fin: height² ÷ area")
    aspect_lengths: tuple[float, ...] | None = _about("Lengths for those ratios (cm)", default=None)
    growth_efficiency: float | None = _about("Weight gained ÷ food eaten", default=None)
    f_max: float = _about("Fishing mortality of large fish (per year)")
    l_50: float = _about("Length at half of full fishing (cm)")
    slope: float = _about("Steepness of gear selection (per cm)")
    temperature: float = _about("Mean water temperature (°C)")
    area_ha: float = _about("Feeding habitat (ha)", default=1.0)
    primary_production: float = _about("Primary production")
    production_unit: str = _about("Unit of primary production")
    transfer_efficiency: float = _about("Transfer efficiency")
    share: float | tuple[float, ...] = _about("Allowed share of prey production")
    prey: tuple[str, ...] = _about("Prey groups")
    trophic_levels: tuple[float, ...] = _about("Trophic level of each group")
    diet_lengths: tuple[float, ...] = _about("Lengths at which diet is given (cm)")
    diet: tuple[tuple[float, ...], ...] = _about("Diet: each group's part at those lengths")
    l_inf_cv: float = _spread("Largest mean length: relative spread")
    k_cv: float = _spread("Growth coefficient: relative spread")
    growth_correlation: float = _spread("Correlation of the two growth values")
    m_mature_cv: float = _spread("Natural mortality: further relative spread")
    f_max_cv: float = _spread("Fishing mortality: relative spread")
    primary_production_cv: float = _spread("Primary production: relative spread")
    transfer_efficiency_cv: float = _spread("Transfer efficiency: relative spread")
    temperature_sd: float = _spread("Temperature: standard deviation (°C)")
    trophic_level_sd: float | tuple[float, ...] = _spread("Trophic levels: standard deviation")
    origins: Mapping[str, Origin] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for item in dataclasses.fields(self):
            object.__setattr__(self, item.name, frozen(getattr(self, item.name)))
        self._check_fish()
        self._check_water()
        self._check_feeding()
        self._check_diet()
        self._check_spread()

    def replace(self, **changes: Any) -> "Scenario":
        """A copy with some values changed. A changed value counts as assumed."""
        for name in changes:
            checks.one_of("input", name, [item.name for item in dataclasses.fields(self)])
        return dataclasses.replace(self, **changes)

    def measured(self, *names: str) -> "Scenario":
        """A copy in which these inputs are marked as measured."""
        for name in names:
            checks.one_of("input", name, self.inputs.index)
        marks = {name: Origin("measured", getattr(self, name)) for name in names}
        return self.replace(origins={**self.origins, **marks})

    @property
    def inputs(self) -> pd.DataFrame:
        """Every input's meaning, value and source: measured, published or assumed."""
        return self._described(spread=False)

    @property
    def spreads(self) -> pd.DataFrame:
        """The same, for the uncertainties that `simulate_stocking` draws from."""
        return self._described(spread=True)

    def _names(self, spread: bool) -> dict[str, str]:
        """The inputs that have a value, with their meanings."""
        described = [
            f for f in dataclasses.fields(self) if f.metadata and ("spread" in f.metadata) == spread
        ]
        return {
            f.name: f.metadata["meaning"] for f in described if getattr(self, f.name) is not None
        }

    def _described(self, spread: bool) -> pd.DataFrame:
        rows = {
            name: (meaning, getattr(self, name), *self.source_of(name))
            for name, meaning in self._names(spread).items()
        }
        columns = ["meaning", "value", "source", "note"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def source_of(self, name: str) -> tuple[str, str]:
        """Whether an input is measured, published or assumed, and a note on it."""
        origin = self.origins.get(name)
        if origin is None or frozen(origin.value) != getattr(self, name):
            return "assumed", "Set for this scenario"
        if self._is_borrowed(name):
            return "assumed", f"Borrowed from {self.origins['name'].value.split(' in ')[0].lower()}"
        return origin.kind, origin.note

    def _is_borrowed(self, name: str) -> bool:
        """Whether an input is still that of the scenario that this one was renamed from."""
        origin, first = self.origins.get(name), self.origins.get("name")
        if origin is None or first is None or origin.kind == "measured":
            return False
        return bool(first.value != self.name and frozen(origin.value) == getattr(self, name))

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        inputs = self.inputs
        return self.name, inputs.assign(value=inputs["value"].map(written)).drop(columns="note"), ()

    def _check_fish(self) -> None:
        for name in ("weight_a", "l_mature", "l_50", "slope"):
            checks.positive(name, getattr(self, name))
        checks.non_negative("f_max", self.f_max)
        checks.between("weight_b", self.weight_b, 1, 5, "Most fish have about 3.")
        if self.m_mature is not None:
            checks.non_negative("m_mature", self.m_mature)
        checks.one_of("weight_length_unit", self.weight_length_unit, LENGTH_UNITS_PER_CM)
        checks.between("max_age_days", self.max_age_days, 1, 100 * DAYS_PER_YEAR)
        VonBertalanffyGrowth(self.l_inf, self.k).length(self.release_length, 0)
        with np.errstate(divide="ignore"):
            years = (
                checks.finite("t0", self.t0) - np.log1p(-self.release_length / self.l_inf) / self.k
            )
        if years * DAYS_PER_YEAR + 1 > self.max_age_days:
            raise InputError(
                f"Fish do not reach the `release_length` of {self.release_length:g} cm before "
                f"the model ends: `max_age_days` is {self.max_age_days:g}. Release smaller fish, "
                "or end the model at a greater age (in days, not years)."
            )
        for name in ("l_mature", "l_50"):
            if getattr(self, name) > self.l_inf:
                checks.warn(
                    f"`{name}` is {getattr(self, name):g} cm, but these fish only grow to "
                    f"{self.l_inf:.3g} cm. Is it left from another species?"
                )
        unit = LENGTH_UNITS_PER_CM[self.weight_length_unit]
        mend = f"Check whether the relation takes cm or mm: you chose {self.weight_length_unit}."
        checks.check_weight_relation(self.weight_a * (30 * unit) ** self.weight_b, mend)

    def _check_water(self) -> None:
        checks.between("temperature", self.temperature, 0.1, 45, "The unit is °C.")
        checks.positive("area_ha", self.area_ha)
        checks.positive("primary_production", self.primary_production)
        checks.one_of("production_unit", self.production_unit, PRODUCTION_UNITS)
        checks.proportion("transfer_efficiency", self.transfer_efficiency)
        checks.proportion("share", self.share)
        if self.primary_production * PRODUCTION_UNITS[self.production_unit] > 100:
            checks.warn(
                f"`primary_production` is {self.primary_production:g} {self.production_unit}, "
                "which is very high. If it is a yearly figure, change `production_unit`."
            )

    def _check_feeding(self) -> None:
        checks.one_of("feeding", self.feeding, FEEDING)
        ratios = checks.between("aspect_ratio", self.aspect_ratio, 0, 15, "Most fish have 1 to 4.")
        if ratios.ndim and _rising("aspect_lengths", self.aspect_lengths).shape != ratios.shape:
            raise InputError(
                f"`aspect_ratio` has {ratios.size} values. Give as many `aspect_lengths`."
            )
        if self.feeding == "invertebrate":
            checks.proportion("growth_efficiency", self.growth_efficiency)  # type: ignore[arg-type]

    def _check_spread(self) -> None:
        for name in RELATIVE:
            checks.between(
                f"{name}_cv", getattr(self, f"{name}_cv"), 0, 2, "A spread of 20% is 0.2."
            )
        checks.between("growth_correlation", self.growth_correlation, -1, 1)
        checks.between("temperature_sd", self.temperature_sd, 0, 15)
        checks.between("trophic_level_sd", self.trophic_level_sd, 0, 2)

    def _check_diet(self) -> None:
        groups = len(self.prey)
        if groups > MOST_PREY_GROUPS:
            raise InputError(
                f"`prey` has {groups} groups, and the limit is {MOST_PREY_GROUPS}. Join some."
            )
        for name in ("share", "trophic_level_sd"):
            if np.shape(value := getattr(self, name)) not in [(), (groups,)]:
                raise InputError(
                    f"`{name}` has {len(value)} values. Give one, or {groups}: one a group."
                )
        if isinstance(self.prey, str) or not 0 < groups == len(set(self.prey)):
            raise InputError(f"`prey` is {self.prey!r}. List the groups, each with its own name.")
        levels = checks.between("trophic_levels", self.trophic_levels, 1, 6, "Plants are level 1.")
        if levels.shape != (groups,):
            raise InputError(
                f"`trophic_levels` has {levels.size} values. Give {groups}: one a group."
            )
        lengths = _rising("diet_lengths", self.diet_lengths)
        if [np.shape(row) for row in self.diet] != [lengths.shape] * groups:
            raise InputError(
                f"`diet` needs {groups} rows, one for each prey group, and {lengths.size} values "
                "in each row, one for each length. Add or remove values."
            )
        total = checks.proportion("diet", self.diet, allow_zero=True).sum(axis=0)
        checks.refuse(
            np.abs(total - 1) > 0.0101,  # lets 0.33 three times through
            "The `diet` at {} cm sums to {}. Change its parts so that they sum to 1.",
            lengths,
            total,
        )


def _rising(name: str, values: Any) -> checks.Array:
    lengths = checks.positive(name, values)
    if lengths.ndim != 1 or not lengths.size or np.any(np.diff(lengths) <= 0):
        raise InputError(f"`{name}` is {written(values)}. List the lengths from short to long.")
    return lengths


def frozen(value: Any) -> Any:
    """Lists and arrays as tuples, so that a scenario cannot change after its checks."""
    if isinstance(value, np.ndarray | pd.Series | pd.DataFrame):
        value = np.asarray(value).tolist()
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value


def written(value: Any) -> str:
    """An input as text, without rounding."""
    if isinstance(value, tuple):
        return ("; " if value and isinstance(value[0], tuple) else ", ").join(map(written, value))
    return (
        value
        if isinstance(value, str)
        else np.format_float_positional(value, 10, fractional=False, trim="-")
    )
