"""Turning the scenario controls into a `Scenario`, and back."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..analyses.scenario import Scenario, written
from ..core.checks import InputError
from ..tables.diet import diet_inputs, diet_table
from .frame.controls import Settings
from .frame.explorer import Explorer
from .frame.state import Answer
from .scenario_controls import FOODS, MEASURABLE, SPECIES, WATER, scenario_controls

SHARED = tuple(control.name for control in scenario_controls(bool, bool, bool))
_INPUTS = [
    name for name in SHARED if name not in ("species", "water", "name", "measured", "diet", "food")
]


def follow(changes: Mapping[str, Any], before: Settings) -> dict[str, Any]:
    """Choosing a species or a water loads its values."""
    loaded: dict[str, Any] = {}
    if "species" in changes:
        base = SPECIES[changes["species"]]()
        loaded = {name: getattr(base, name) for name in _INPUTS}
        loaded |= {
            "water": changes["species"],
            "name": "",
            "measured": (),
            "diet": None,
            "food": "species",
        }
    if "water" in changes:
        loaded |= {name: getattr(SPECIES[changes["water"]](), name) for name in WATER}
    if changes.get("feeding") == "invertebrate" and before.growth_efficiency is None:
        loaded["growth_efficiency"] = 0.3
    if changes.get("feeding") in ("herbivore", "detritivore") and before.food == "species":
        loaded["food"] = "algae"
    if "l_inf" in changes and "species" not in changes:
        # A much smaller or larger fish cannot keep the starting species' other lengths.
        base = SPECIES[before.species]()
        if (scale := changes["l_inf"] / base.l_inf) > 0 and not 0.75 < scale < 1.33:
            untouched = [n for n in ("l_mature", "l_50") if getattr(before, n) == getattr(base, n)]
            loaded |= {name: float(f"{scale * getattr(base, name):.2g}") for name in untouched}
    return loaded


def scenario_from(s: Settings) -> Scenario:
    base, water = SPECIES[s.species](), SPECIES[s.water]()
    values = {name: getattr(s, name) for name in _INPUTS}
    if s.diet is not None:
        diet = diet_inputs(s.diet, base)
        values = diet | values | ({"share": diet["share"]} if "share" in s.diet else {})
    elif s.food != "species":
        label, level = FOODS[s.food]
        values |= {
            "prey": (label.lower(),),
            "trophic_levels": (level,),
            "diet_lengths": (10.0,),
            "diet": ((1.0,),),
        }
    spread = s.trophic_level_sd
    if "prey" in values and spread == base.trophic_level_sd and len(values["prey"]) != len(spread):
        values["trophic_level_sd"] = max(spread)
    origins = {**base.origins, **{name: water.origins[name] for name in WATER}}
    home = f"{base.name.split(' in ')[0]} in {water.name.split(' in ')[1]}"
    origins["name"] = origins["name"]._replace(value=home)
    scenario = base.replace(name=s.name.strip() or home, origins=origins, **values)
    names = [
        n for key in s.measured for n in MEASURABLE[key][1] if getattr(scenario, n) is not None
    ]
    return scenario.measured(*names) if names else scenario


def settings_from(scenario: Scenario | None) -> dict[str, Any]:
    if scenario is None:
        return {}
    if not isinstance(scenario, Scenario):
        raise InputError(f"`scenario` is {scenario!r}. Give a Scenario, such as datasets.snook().")
    species = (
        "snook"
        if scenario.origins.get("l_inf") == SPECIES["snook"]().origins["l_inf"]
        else "mulloway"
    )
    base, diet = SPECIES[species](), diet_table(scenario)
    return {name: getattr(scenario, name) for name in _INPUTS} | {
        "species": species,
        "food": "species",
        "name": "" if scenario.name == base.name else scenario.name,
        "share": float(np.min(scenario.share)),
        "diet": None if diet.equals(diet_table(base)) else diet,
        "measured": [
            key
            for key, (_, names) in MEASURABLE.items()
            if any(scenario.source_of(n)[0] == "measured" for n in names)
        ],
    }


class ScenarioExplorer(Explorer):
    """An explorer whose controls hold a scenario. Each can load one from the others' files."""

    _shared = SHARED

    def __init__(
        self, scenario: Scenario | None = None, *, preset: str | None = None, **settings: Any
    ) -> None:
        super().__init__(preset=preset, **settings_from(scenario) | settings)

    def _follow(self, changes: dict[str, Any], before: Settings) -> Mapping[str, Any]:
        return follow(changes, before)


def inputs_view(s: Settings, answer: Answer) -> Answer:
    return replace(answer, tables=input_tables(answer.result.scenario))


def input_tables(scenario: Scenario, without: Sequence[str] = ()) -> dict[str, pd.DataFrame]:
    diet = (
        diet_table(scenario)
        .set_index("prey")
        .rename(columns={"trophic_level": "Trophic level", "share": "Allowed share"})
    )
    return {
        "Diet, by length of the stocked fish": diet,
        "Inputs": inputs_table(scenario.inputs.drop(index=list(without), errors="ignore")),
    }


def inputs_table(inputs: pd.DataFrame) -> pd.DataFrame:
    """A scenario's inputs for display, the assumed ones first."""
    inputs = inputs.drop(index=["prey", "diet_lengths"], errors="ignore")
    if "diet" in inputs.index:
        inputs.loc["diet", ["meaning", "value"]] = "Diet", "see the diet table"
    shown = inputs.assign(value=inputs["value"].map(written)).sort_values("source", kind="stable")
    return shown.set_index("meaning").rename(columns=str.capitalize)
