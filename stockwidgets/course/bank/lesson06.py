"""Yield and cost."""

from functools import partial
from random import Random

import stockwidgets as sw

from ...core.text import number
from ..mistakes import known
from ..tasks import ChoiceTask, NumberTask, TargetTask, Task, guess
from .lesson05 import cod_fit


def kilogram() -> Task:
    row = sw.YieldModel(cod_fit()).by_length([25], limits=False).iloc[0]
    return NumberTask(
        "You release 100 kg of these cod at 25 cm. They feed and grow at sea "
        "for free. How many kg do fishers catch in the end?",
        100 * row["yield_ratio"],
        unit="kg",
        tolerance=0.3,
        solution=(
            f"About {100 * row['yield_ratio']:.0f} kg. Deaths "
            "remove weight faster than growth adds it."
        ),
    )


def hardy() -> Task:
    best = [
        sw.YieldModel(
            cod_fit(),
            changes=changes,
            prices=sw.PriceCurve(0.1, 0.2),
            value_per_kg=20,
            discount_rate=0.05,
        ).best_length(5, 40)
        for changes in ({}, {"m_ref": 3.0})
    ]
    return ChoiceTask(
        "Suppose the hatchery learns to rear cod that survive like wild "
        "fish. What happens to the best release size?",
        "It gets smaller",
        mistakes=[guess("It gets larger"), guess("It stays the same")],
        solution=(
            f"With the example prices it falls from {number(best[0])} cm to "
            f"{number(best[1])} cm. Hardy fish can do their growing at sea."
        ),
    )


def net(rng: Random) -> Task:
    length, kilos = rng.randrange(15, 41), rng.choice([200, 400, 500, 800])
    row = sw.YieldModel(cod_fit()).by_length([length], limits=False).iloc[0]
    answer = kilos * row["yield_ratio"]
    return NumberTask(
        f"You release {kilos} kg of cod at {length} cm. With the "
        "fitted values, how many kg are caught?",
        answer,
        unit="kg",
        hints=[
            "Press Reset, open “Gain or loss”, and type the release length.",
            f"Each kg released returns {number(row['yield_ratio'])} kg.",
        ],
        solution=f"{kilos} × {number(row['yield_ratio'])} = {number(answer)} kg.",
        mistakes=[
            known(
                "growth-left-out",
                kilos * row["recapture"],
                "That uses the share of fish that is caught. Each is heavier by then.",
            ),
            known("the-loss-for-the-catch", kilos - answer, "That is the weight lost."),
        ],
    )


def compare(rng: Random) -> Task:
    m = rng.randrange(15, 61) / 10
    answer = sw.mortality_at_length(5, m, 15)
    return NumberTask(
        f"Your fish have a mortality of {m:g} per year at 15 cm. The published "
        "benchmark is at 5 cm. What value do you compare with it?",
        answer,
        unit="per year",
        hints=["Move your value to the other reference length.", f"Work out {m:g} × 15 ÷ 5."],
        solution=(
            f"{m:g} × 15 ÷ 5 = {number(answer)} per year. That is higher than in about "
            f"{sw.benchmark_mortality(m, 15).loc['wild', 'share_lower']:.0%} of wild stocks."
        ),
        mistakes=[
            known(
                "the-wrong-reference-length",
                m,
                "That is at 15 cm. It would make your fish look three times as hardy.",
            ),
            known(
                "the-ratio-upside-down",
                sw.mortality_at_length(15, m, 5),
                "Smaller fish die faster, so the value at 5 cm is higher.",
            ),
        ],
    )


def target(rng: Random) -> Task:
    length = rng.randrange(10, 36)
    even = sw.YieldModel(sw.datasets.cod_published()["estimate"]).break_even([length]).iloc[0]
    return TargetTask(
        "With the paper’s values, find the mortality at which 1 kg of "
        f"{length} cm cod returns just 1 kg. Get within 0.05 kg.",
        {"m_ref": even},
        explorer=partial(
            sw.YieldExplorer, view="catch", values="paper", m_ref=12, release_length=length
        ),
        measure=lambda e: e.result.loc[length, "yield_ratio"],
        goal=(0.95, 1.05),
        hints=[
            "The weight returned must equal the weight at release.",
            "Lower the mortality to between 7 and 10. Type in the box for small steps.",
        ],
        solution=f"At {number(even)} per year, the catch weighs as much as the fish released.",
    )


def advise(rng: Random) -> Task:
    small, large = rng.randrange(12, 23), rng.randrange(32, 41)
    rows = sw.YieldModel(cod_fit()).by_length([small, large], limits=False)
    return ChoiceTask(
        f"The aim is more cod to eat. Recapture rises from {rows['recapture'].iloc[0]:.1%} "
        f"at {small} cm to {rows['recapture'].iloc[1]:.1%} at {large} cm. What do you advise?",
        "First rear hardier fish",
        hints=[
            "The aim is weight, not numbers.",
            "Does either size return more weight than was released?",
        ],
        solution=(
            f"A kg released returns {number(rows['yield_ratio'].iloc[0])} kg at "
            f"{small} cm, and {number(rows['yield_ratio'].iloc[1])} kg at {large} "
            "cm. Both lose. Only lower mortality changes that."
        ),
        mistakes=[
            known(
                "recapture-taken-as-success",
                f"Release them all at {large} cm",
                "More fish come back, but still less weight than you put in.",
            ),
            known(
                "a-loss-made-up-by-volume",
                f"Release many more at {small} cm",
                "Each kg loses weight, so more kg lose more.",
            ),
        ],
    )


EXERCISES, PREDICTIONS = [net, compare, target, advise], [kilogram, hardy]
