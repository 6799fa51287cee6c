"""How sure is the stocking density, and what drives it?"""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from .. import datasets
from ..charts.spec import BLUE, GREEN, ORANGE, Axis, Plot, band, bars, line, points, upright
from ..core import checks
from ..core.models.scenario import Scenario
from ..core.planning.monte_carlo import StockingSimulation, simulate_stocking
from ..core.planning.sensitivity import stocking_sensitivity
from ..core.text import chance, number, percent
from . import scenario_form
from .capacity import SOURCE, on_area
from .frame.controls import Choice, Flag, Number, Settings, evenly, in_views, views, widely
from .frame.data import Last
from .frame.explorer import Answer
from .scenario_controls import scenario_controls

QUANTITIES = {
    "ceiling": "Ceiling (fish per ha)",
    "paper_mean": "Paper’s mean (fish per ha)",
    "harvest": "Harvest at that mean (kg per ha)",
    "trophic_impact": "Prey eaten at that mean (kg per ha)",
    "yield_per_fish": "Yield per fish (kg)",
}
INPUTS = {
    "k": "Growth",
    "temperature": "Temperature",
    "f_max": "Fishing",
    "primary_production": "Primary production",
    "transfer_efficiency": "Transfer efficiency",
    "m_mature": "Natural mortality",
    "diet_scale": "Diet: when it shifts",
    "share": "Allowed share",
    "l_50": "Length when fished",
    "slope": "Gear steepness",
    "aspect_ratio": "Tail fin",
    "growth_efficiency": "Growth efficiency",
}
_drawn, _drivers = in_views("risk", "spread", "convergence"), in_views("sensitivity")


class UncertaintyExplorer(scenario_form.ScenarioExplorer):
    """GPIM's Monte Carlo and sensitivity analyses (Taylor et al. 2013).

    ``result`` is what `simulate_stocking` gives, or in its own view `stocking_sensitivity`.
    """

    _title = "How sure is the density?"
    _controls = (
        views(
            risk="Risk",
            spread="Spread of results",
            convergence="Enough draws?",
            sensitivity="What matters most",
            inputs="Inputs: your scenario",
        ),
        Number(
            "risk",
            "Risk that you accept (0 to 1)",
            0.1,
            evenly(0.01, 0.9, 0.01),
            when=in_views("risk"),
            help="The chance that the fish eat more than the allowed share of some prey.",
        ),
        Choice(
            "quantity", "Result", "paper_mean", QUANTITIES, when=in_views("spread", "convergence")
        ),
        Choice(
            "response",
            "Effect on",
            "paper_mean",
            {name: QUANTITIES[name] for name in ("paper_mean", "ceiling")},
            when=_drivers,
        ),
        Number(
            "assumed_change",
            "Move assumed inputs by (0 to 1)",
            0.1,
            evenly(0.05, 0.5, 0.05),
            when=_drivers,
            help="Published inputs move by 10%. A guess may be wrong by far more.",
        ),
        Flag(
            "paper_levels",
            "Use the paper’s low and high values",
            False,
            when=lambda s: _drivers(s) and s.species == "mulloway" and s.diet is None,
            help="They replace the mulloway’s own values.",
        ),
        Number(
            "draws",
            "Draws",
            10_000.0,
            widely(100, 1e6),
            optional=True,
            when=_drawn,
            help=(
                "How many times the model runs. Leave it empty to go on until the variance settles."
            ),
        ),
        Number(
            "seed",
            "Seed",
            0.0,
            when=lambda s: s.view != "inputs",
            folded=True,
            help="The same seed gives the same draws.",
        ),
        *scenario_controls(
            in_views("risk"), in_views("inputs"), in_views("risk", "spread", "inputs")
        ),
    )
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Mulloway (Fig. 3)": {"view": "spread"},
        "Snook (Fig. 4)": {"view": "spread", "species": "snook"},
        "Sensitivity (Fig. 2)": {"view": "sensitivity", "paper_levels": True},
    }

    def __init__(
        self, scenario: Scenario | None = None, *, preset: str | None = None, **settings: Any
    ) -> None:
        self._simulate = Last(simulate_stocking)
        super().__init__(scenario, preset=preset, **settings)

    def _compute(self, s: Settings) -> Answer:
        scenario = scenario_form.scenario_from(s)
        if s.view == "sensitivity":
            return _sensitivity(scenario, s)
        runs = self._simulate(scenario, s.draws, s.seed)
        density = runs.density_for_risk(s.risk)
        headline = (
            f"Stock at most {number(density)} fish per ha to keep the risk "
            f"of breaking a share to {percent(s.risk)}. "
            f"{on_area(density, s.area_ha)}"
        )
        answer = Answer(
            runs,
            headline,
            source=f"{len(runs.draws):,} simulated draws, seed {runs.seed}. {SOURCE}",
        )
        if s.view == "risk":
            return _risk(answer, runs, s.risk, density)
        if s.view == "inputs":
            tables = {"Uncertainties": scenario_form.inputs_table(scenario.spreads)}
            return replace(answer, tables=tables | scenario_form.input_tables(scenario))
        return (_spread if s.view == "spread" else _convergence)(answer, runs, s.quantity)


def _risk(answer: Answer, runs: StockingSimulation, risk: float, density: float) -> Answer:
    risks, mean = np.linspace(0.005, 0.995, 67), runs.summary.loc["paper_mean", "median"]
    series = [
        line("Risk", runs.density_for_risk(risks), risks, legend=False, pin=True),
        upright("Paper’s mean (median)", mean, ORANGE, 1),
        points("Your choice", density, risk, GREEN, size=11),
    ]
    plot = Plot(
        "risk",
        "More fish, more risk",
        Axis("Fish per ha", log=True),
        Axis("Chance of breaking a share", 0, 1, percent=True),
        series,
    )
    return replace(
        answer,
        plots=[plot],
        notes=[
            f"The paper’s mean has a median of {number(mean)} fish per ha in these "
            f"draws. There, the risk is {chance(runs.risk(mean))}."
        ],
    )


def _spread(answer: Answer, runs: StockingSimulation, name: str) -> Answer:
    row, values = runs.summary.loc[name], runs.draws[name].to_numpy()
    counts, edges = np.histogram(values, 40, (0, max(np.quantile(values, 0.99) * 1.05, 1e-9)))
    x, y = np.repeat(edges, 2)[1:-1], np.repeat(counts / len(values), 2)
    series = [
        band("Draws", x, 0 * y, y, legend=False),
        line("Outline", x, y, width=1.5, legend=False, pin=True),
        upright("Median", row["median"], GREEN, 0),
        upright("Mean", row["mean"], ORANGE, 1),
    ]
    table = runs.summary.loc[list(QUANTITIES), ["median", "5%", "95%", "mean"]].rename(
        index=QUANTITIES, columns=str.capitalize
    )
    return replace(
        answer,
        headline=(
            f"{QUANTITIES[name]}: the median is {number(row['median'])} and the "
            f"mean is {number(row['mean'])}. Nine of ten draws lie between "
            f"{number(row['5%'])} and {number(row['95%'])}."
        ),
        plots=[
            Plot(
                "spread",
                "Simulated results, without the very largest",
                Axis(QUANTITIES[name], 0),
                Axis("Share of draws", 0, percent=True),
                series,
            )
        ],
        tables={"All results": table},
    )


def _convergence(answer: Answer, runs: StockingSimulation, name: str) -> Answer:
    row, path = runs.summary.loc[name], runs.convergence(name)
    series = [
        line(label, path.index, path[column], colour, style, pin=column == "median")
        for label, column, colour, style in (
            ("Median", "median", GREEN, 0),
            ("Mean", "mean", ORANGE, 1),
            ("Standard deviation", "sd", BLUE, 2),
        )
    ]
    return replace(
        answer,
        headline=(
            f"After {len(runs.draws):,} draws the median is "
            f"{number(row['median'])} ± {number(row['median_error'], 2)} and the "
            f"mean is {number(row['mean'])} ± {number(row['mean_error'], 2)}."
        ),
        plots=[
            Plot(
                "convergence",
                "The answer settles as draws add up",
                Axis("Draws", log=True),
                Axis(QUANTITIES[name], 0),
                series,
            )
        ],
        notes=[
            "± is the Monte Carlo error. More draws shrink it, but "
            "they do not shrink the spread itself.",
            *runs.notes,
        ],
    )


def _sensitivity(scenario: Scenario, s: Settings) -> Answer:
    levels = (
        datasets.gpim_levels()
        if s.paper_levels and s.species == "mulloway" and s.diet is None
        else None
    )
    result = stocking_sensitivity(
        scenario,
        s.response,
        assumed_change=s.assumed_change,
        levels=levels,
        seed=checks.whole("seed", s.seed, 0, 2**32),
    )
    labels = INPUTS | {
        f"trophic_level_{n}": f"{name.capitalize()}: trophic level"
        for n, name in enumerate(scenario.prey, start=1)
    }
    effects = result.effects[result.effects["kept"]].head(14)
    assumed = effects["source"] == "assumed"
    series = [
        bars(
            "Published or measured (thick)",
            0,
            effects["effect"].where(~assumed),
            BLUE,
            width=13,
            legend=True,
        ),
        bars("Assumed (thin)", 0, effects["effect"].where(assumed), ORANGE, width=7, legend=True),
    ]
    top = effects.iloc[0]
    dropped = [labels[name] for name in result.effects.index[~result.effects["kept"]]]
    return Answer(
        result,
        f"“{labels[top.name]}” matters most: when it is raised, the density "
        f"{'rises' if top['effect'] > 0 else 'falls'} by {percent(abs(top['effect']))}.",
        [
            Plot(
                "effects",
                "Effect of raising each input",
                Axis("Change in density", percent=True),
                Axis("", names=tuple(labels[name] for name in effects.index)),
                series,
            )
        ],
        notes=[
            f"These straight-line effects explain {percent(result.r_squared)} of the variation.",
            *([f"No clear effect: {', '.join(dropped)}."] * bool(dropped)),
        ],
        source=f"Simulated, seed {s.seed:.0f}. {SOURCE}",
    )
