"""Uncertainty."""

from functools import cache, partial
from random import Random

import stockwidgets as sw

from ...analyses.capacity import StockingSimulation
from ...core.text import number, percent
from ..mistakes import known
from ..tasks import ChoiceTask, NumberTask, TargetTask, Task, guess


@cache
def _runs() -> StockingSimulation:
    return sw.simulate_stocking(sw.datasets.mulloway())


def spread() -> Task:
    low, high = _runs().summary.loc["paper_mean", ["5%", "95%"]]
    return NumberTask(
        "We run the mulloway model 10,000 times, with inputs drawn from their "
        "published spreads. Leave out the top and bottom 5% of the paper’s means. "
        "The highest that is left is how many times the lowest?",
        high / low,
        unit="times",
        tolerance=0.5,
        solution=(
            f"Nine of ten draws give from {number(low)} to {number(high)} fish per "
            f"ha. The high end is {high / low:.0f} times the low end."
        ),
    )


def driver() -> Task:
    effects = sw.stocking_sensitivity(sw.datasets.mulloway()).effects["effect"]
    return ChoiceTask(
        "Each input is 10% too high in turn. Which error changes the paper’s mean most?",
        "The prawns’ trophic level",
        mistakes=[guess("The primary production of the water"), guess("Water temperature")],
        solution=(
            "That trophic level changes it by "
            f"{abs(effects['trophic_level_2']):.0%}, production by "
            f"{abs(effects['primary_production']):.0%}, and temperature by "
            f"{abs(effects['temperature']):.0%}."
        ),
    )


def safe(rng: Random) -> Task:
    risk, area = rng.randrange(10, 36, 5) / 100, rng.randrange(200, 2001, 100)
    density = _runs().density_for_risk(risk)
    return NumberTask(
        f"You accept a {percent(risk)} risk of breaking a prey share. With the starting "
        f"mulloway values, how many fish can you release on {area:,} ha?",
        density * area,
        unit="fish",
        hints=[
            "Press Reset, open Risk, and type the risk as a proportion.",
            f"The density is {number(density)} fish per ha.",
        ],
        solution=f"{number(density)} fish per ha × {area:,} ha = {number(density * area)} fish.",
        mistakes=[
            known(
                "risk-turned-round",
                _runs().density_for_risk(1 - risk) * area,
                f"That density is safe in only {percent(risk)} of the draws.",
            ),
            known(
                "the-median-taken-as-safe",
                _runs().density_for_risk(0.5) * area,
                "The median breaks a share in half of the draws.",
            ),
        ],
    )


def draws(rng: Random) -> Task:
    have = rng.choice([500, 1000, 2000, 4000])
    factor = rng.choice([2, 3, 4, 5])
    error = rng.choice([0.5, 1, 2])
    return NumberTask(
        f"With {have:,} draws the Monte Carlo error is {error * factor:g}. "
        f"About how many draws bring it down to {error:g}?",
        have * factor**2,
        unit="draws",
        hints=[
            "The error falls with the square root of the number of draws.",
            f"The error must be {factor} times smaller. Square that.",
        ],
        solution=f"{have:,} × {factor}² = {have * factor**2:,} draws.",
        mistakes=[
            known(
                "the-square-root-left-out",
                have * factor,
                "Twice the draws do not halve the error. Four times do.",
            )
        ],
    )


def target(rng: Random) -> Task:
    risk = rng.randrange(20, 71, 5) / 100
    wanted = float(f"{_runs().density_for_risk(risk):.2g}")
    exact = _runs().risk(wanted)
    return TargetTask(
        f"A club has bought {wanted:g} mulloway per ha. Find the risk that it "
        "runs: move the risk until the density is within 5% of that.",
        {"risk": exact},
        explorer=partial(sw.UncertaintyExplorer),
        measure=lambda e: e.result.density_for_risk(e.settings["risk"]),
        goal=(0.95 * wanted, 1.05 * wanted),
        hints=[
            "A higher risk allows more fish.",
            "Find the density on the bottom axis, and go up to the curve.",
        ],
        solution=f"The risk is about {exact:.0%}.",
    )


def study(rng: Random) -> Task:
    species = rng.choice(["mulloway", "snook"])
    scenario = getattr(sw.datasets, species)()
    effects = sw.stocking_sensitivity(scenario, "ceiling").effects["effect"].abs()
    return ChoiceTask(
        f"You have money for one step towards a surer ceiling for {species}. Which do you choose?",
        "Find their fish prey’s trophic level",
        hints=[
            "Open “What matters most”, with the effect on the ceiling.",
            "Do more draws change the spread itself?",
        ],
        solution=(
            "A 10% error in that trophic level moves the ceiling by "
            f"{effects['trophic_level_3']:.0%}. The same error in temperature moves it by "
            f"{effects['temperature']:.0%}."
        ),
        mistakes=[
            known(
                "more-draws-taken-as-more-knowledge",
                "Run a million draws",
                "That measures the spread more exactly. It does not shrink it.",
            ),
            known(
                "easy-to-measure-taken-as-important",
                "Measure the water temperature every day for a year",
                "Temperature has little effect on the ceiling.",
            ),
        ],
    )


EXERCISES, PREDICTIONS = [safe, draws, target, study], [spread, driver]
