"""A release plan's charts and summary, for its explorer and its brief."""

import numpy as np
import pandas as pd

from ..core.models.benchmark import published_mortality
from ..core.planning.evidence import REF_LENGTH
from ..core.planning.plan import RANGE, ReleasePlan
from ..core.text import chance, number, percent, span
from .spec import GREEN, GREY, ORANGE, Axis, Plot, band, bars, level, line, points, upright


def mortality(plan: ReleasePlan) -> Plot:
    middle, low, high = plan.estimates.loc["m_ref"]
    rows = np.array(
        [
            [low, middle, high],
            *(published_mortality(kind, RANGE, REF_LENGTH) for kind in ("hatchery", "wild")),
        ]
    )
    rows = np.maximum(rows, 0.01)
    series = [
        bars("Likely range", rows[:, 0], rows[:, 2], width=6, legend=True),
        points("Median", rows[:, 1], range(3), size=11),
    ]
    return Plot(
        "mortality",
        "Mortality beside published fish",
        Axis("Natural mortality at 15 cm (per year)", log=True),
        Axis("", names=("This plan", "Hatchery fish", "Wild fish")),
        series,
    )


def cost(plan: ReleasePlan) -> Plot:
    table, value = plan.by_length, plan._terms.value_per_survivor
    best = table.loc[plan.release_length, "cost_per_survivor"]
    # The band can run to infinity, which would flatten the part that matters.
    top = 10.0 ** np.ceil(np.log10(20 * max(value, best if np.isfinite(best) else 0)))
    series = [
        band(
            "Likely range",
            table.index,
            np.minimum(table["cost_low"], top),
            np.minimum(table["cost_high"], top),
        ),
        line("Median", table.index, table["cost_per_survivor"].where(lambda c: c <= top), pin=True),
        level("Value of a survivor", value, GREEN),
        points("Best size", plan.release_length, best, size=11),
    ]
    return Plot(
        "cost",
        "Cost of one survivor",
        Axis("Release length (cm)", 0),
        Axis("Cost (your currency)", high=top, log=True),
        series,
    )


def survival(plan: ReleasePlan) -> Plot:
    table = plan.by_length
    series = [
        band("Likely range", table.index, table["survival_low"], table["survival_high"]),
        line("Median", table.index, table["survival"], pin=True),
        upright("Best size", plan.release_length),
    ]
    return Plot(
        "survival",
        f"Survival to {number(plan._terms.target_length)} cm",
        Axis("Release length (cm)", 0),
        Axis("Survival", 0, percent=True),
        series,
    )


def food(plan: ReleasePlan) -> Plot:
    risks = np.linspace(0.005, 0.995, 67)
    series = [
        line("Risk", np.quantile(plan._capacity, risks), risks, legend=False, pin=True),
        level("Risk that you accept", plan._terms.risk, GREY),
        upright("What the budget buys", plan.budget_limit, ORANGE, 3),
        points("What the water can feed", plan.food_limit, plan._terms.risk, GREEN, size=11),
    ]
    return Plot(
        "food",
        "More fish, more risk to the prey",
        Axis("Fish released", log=True),
        Axis("Chance of breaking a share", 0, 1, percent=True),
        series,
    )


def summary(plan: ReleasePlan) -> pd.DataFrame:
    e = plan.estimates
    alive, survivors = e.loc["survival"], e.loc["survivors"].round()

    def ranged(row: pd.Series) -> list[str]:
        return [number(row["estimate"]), span(row["low"], row["high"])]

    rows = {
        "Best release length (cm)": [number(plan.release_length), ""],
        "Fish to release": [number(plan.number_to_release), ""],
        "Cost of those fish": [number(plan.total_cost), ""],
        f"Survival to {number(plan._terms.target_length)} cm": [
            percent(alive["estimate"]),
            f"{percent(alive['low'])} to {percent(alive['high'])}",
        ],
        "Survivors": ranged(survivors),
        "Cost of one survivor": ranged(e.loc["cost_per_survivor"]),
        "Return for each 1 spent": ranged(e.loc["benefit_cost"].round(2)),
        "Chance that the release pays": [chance(plan.chance_of_paying), ""],
        "Most fish that the water can feed, at your risk": [number(plan.food_limit), ""],
        "Most fish that the budget buys": [number(plan.budget_limit), ""],
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["Estimate", "Likely range"])
