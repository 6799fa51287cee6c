"""How many fish can the water feed?"""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .. import datasets
from ..analyses.words import say
from ..charts.spec import BLUE, GREEN, GREY, ORANGE, Axis, Plot, level, line, look, points, upright
from ..core.models.capacity import StockingDensity, stocking_density
from ..core.models.scenario import DAYS_PER_YEAR
from ..core.text import number, percent
from . import scenario_form
from .frame.controls import Choice, Settings, in_views, views
from .frame.explorer import Answer
from .scenario_controls import SPECIES, scenario_controls

YEARS = Axis("Years since release", 0)
LIMITS = "One release, with no competition, disease or crowding: a starting point for a pilot."
_EVERY_YEAR = (
    "If you stock every year, the releases share the food. The ceiling is then {density} fish per "
    "ha each year."
)
SOURCE = (
    f"GPIM (Taylor et al. 2013). The example diets and several other inputs are assumed. {LIMITS}"
)


class CarryingCapacityExplorer(scenario_form.ScenarioExplorer):
    """How many fish can a water feed? (GPIM, Taylor et al. 2013.)

    ``scenario`` sets every control at once. ``result`` is what `stocking_density` gives.
    Pinned scenarios stand side by side in the Harvest view.
    """

    _title = "How many fish can the water feed?"
    _controls = (
        views(
            density="Density",
            fish="Growth and survival",
            food="Diet and ration",
            harvest="Harvest and impact",
            inputs="Inputs: your scenario",
        ),
        Choice(
            "stock_at",
            "Draw the demand at",
            "paper_mean",
            {"paper_mean": "The paper’s mean", "ceiling": "The ceiling"},
            when=in_views("density", "harvest"),
            help=(
                "The ceiling is the most fish that never break a "
                "share. The paper’s mean can break one."
            ),
        ),
        *scenario_controls(lambda s: s.view != "inputs", in_views("inputs"), lambda _: False),
    )
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Mulloway, Georges River": {"species": "mulloway"},
        "Snook, North Creek": {"species": "snook"},
    }

    def _compute(self, s: Settings) -> Answer:
        result = stocking_density(scenario_form.scenario_from(s))
        headline = (
            f"The water can feed {number(result.ceiling)} fish per ha within the allowed share. "
            f"{on_area(result.ceiling, s.area_ha)}The limiting prey is “{result.limiting_group}”. "
            f"The paper’s mean gives {number(result.paper_mean)} per ha."
        )
        plots, tables, notes = [], {}, list(result.notes)
        if s.view == "density":
            plots = [_densities(result), _demand(result, s.stock_at)]
            tables = {"By prey group": _groups(result)}
            notes.insert(0, say(_EVERY_YEAR, density=result.yearly_ceiling))
        elif s.view == "fish":
            plots = _growth(result)
            notes = [
                f"Natural mortality at maturity is {number(result.m_mature)} "
                "per year. Survival here includes fishing."
            ]
        elif s.view == "food":
            plots = _food(result)
            notes = [
                "A newly released fish eats at a rate of "
                f"{number(result.consumption_ratio)} times its weight a year."
            ]
        elif s.view == "harvest":
            plots, tables = (
                [_demand(result, s.stock_at)],
                {"Harvest and impact": _outcomes(result, s)},
            )
            if self._pins:
                pinned = {
                    f"Pin {n}": answer.result for n, (_, answer) in enumerate(self._pins, start=1)
                }
                tables["Side by side"] = _side_by_side({"Now": result, **pinned})
        else:
            tables = scenario_form.input_tables(result.scenario)
        return Answer(result, headline, plots, tables, notes, SOURCE)


def on_area(density: float, area: float) -> str:
    return "" if area == 1 else f"That is {number(density * area)} fish on {number(area)} ha. "


def _thinned(table: pd.DataFrame) -> tuple[np.ndarray, pd.DataFrame]:
    """Fewer days than the model has, but with every curve's peak, and their time in years."""
    evenly = np.linspace(0, len(table) - 1, 110).astype(int)
    days = np.union1d(evenly, table.to_numpy().argmax(axis=0))
    return days / DAYS_PER_YEAR, table.iloc[days]


def _by_prey(table: pd.DataFrame) -> list[Any]:
    years, rows = _thinned(table)
    return [line(name, years, rows[name], *look(i), pin=True) for i, name in enumerate(rows)]


def _densities(result: StockingDensity) -> Plot:
    rows = np.arange(len(result.groups))
    series = [
        upright("Paper’s mean", result.paper_mean, ORANGE, 1),
        upright("Ceiling", result.ceiling, BLUE, 0),
        points("Paper’s rule", result.by_group, rows, ORANGE, size=11),
        points("Never breaks the share", result.groups["ceiling"], rows, BLUE, 1),
    ]
    return Plot(
        "densities",
        "Density that each prey allows",
        Axis("Fish per ha", log=True),
        Axis("", names=result.scenario.prey),
        series,
    )


def _demand(result: StockingDensity, stock_at: str) -> Plot:
    density = getattr(result, stock_at)
    shares = np.unique(result.scenario.share)
    allowed = [level(f"Allowed: {percent(share)}", share, GREY, 0) for share in shares]
    y = Axis("Share of production eaten", 0, percent=True)
    return Plot(
        "demand",
        f"Demand at {number(density)} fish per ha",
        YEARS,
        y,
        [*_by_prey(result.share_eaten(density)), *allowed],
    )


def _growth(result: StockingDensity) -> list[Plot]:
    years, rows = _thinned(result.daily)
    return [
        Plot(
            "length",
            "Growth",
            YEARS,
            Axis("Length (cm)", 0),
            [line("Length", years, rows["length_cm"], GREEN, legend=False, pin=True)],
        ),
        Plot(
            "alive",
            "Survival",
            YEARS,
            Axis("Still alive", 0, 1.02, percent=True),
            [line("Alive", years, rows["survival"], legend=False, pin=True)],
        ),
    ]


def _food(result: StockingDensity) -> list[Plot]:
    return [
        Plot(
            "diet",
            "The diet shifts",
            YEARS,
            Axis("Part of the diet", 0, 1.02, percent=True),
            _by_prey(result.diet),
        ),
        Plot(
            "ration",
            "What one fish eats",
            YEARS,
            Axis("Ration (g per day)", 0),
            _by_prey(result.ration),
        ),
    ]


def _groups(result: StockingDensity) -> pd.DataFrame:
    columns = {
        "allowed_g_per_ha_day": "Allowed (g per ha per day)",
        "peak_ration_g_per_day": "Peak ration (g per day)",
        "density": "Paper’s rule (fish per ha)",
        "ceiling": "Ceiling (fish per ha)",
    }
    return result.groups[list(columns)].rename(columns=columns)


def _outcomes(result: StockingDensity, s: Settings) -> pd.DataFrame:
    index = [
        "Fish per ha",
        "Harvest (kg per ha)",
        "Prey eaten (kg per ha)",
        "Harvest per fish released (kg)",
    ]
    table = pd.DataFrame(
        {
            name: [
                density,
                density * result.yield_per_fish,
                density * result.eaten_per_fish,
                result.yield_per_fish,
            ]
            for name, density in (
                ("At the ceiling", result.ceiling),
                ("At the paper’s mean", result.paper_mean),
            )
        },
        index,
    )
    if result.scenario == SPECIES[s.species]():
        table["Printed in the paper (about)"] = (
            datasets.gpim_published().loc[s.species].to_numpy(float)
        )
    return table


def _side_by_side(results: Mapping[str, StockingDensity]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            name: {
                "Scenario": r.scenario.name,
                "Release length (cm)": r.scenario.release_length,
                "Ceiling (fish per ha)": r.ceiling,
                "Paper’s mean (fish per ha)": r.paper_mean,
                "Limiting prey": r.limiting_group,
                "Harvest per fish (kg)": r.yield_per_fish,
                "Prey eaten per fish (kg)": r.eaten_per_fish,
            }
            for name, r in results.items()
        }
    )
