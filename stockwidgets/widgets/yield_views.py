"""The charts and words for each view of the yield explorer."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..analyses.yields import YieldModel
from ..charts.spec import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    Axis,
    Plot,
    Series,
    band,
    level,
    line,
    look,
    points,
    upright,
)
from ..core.models.benchmark import QUANTILES, benchmark_mortality, published_mortality
from ..core.models.costs import length_grid
from ..core.models.survival import mortality_at_length
from ..core.text import number, percent
from .frame.controls import Settings
from .frame.explorer import Answer

LIMITS = (
    "No density dependence, so large changes are overstated. The length–weight relation is assumed."
)


def _curves(model: YieldModel, table: pd.DataFrame, column: str) -> list[Series]:
    """A result with its band; or, with the paper's values, beside the other curves of Fig. 6."""
    main = line("Predicted", table.index, table[column], pin=True)
    if f"{column}_low" in table:
        return [
            band("95% limits", table.index, table[f"{column}_low"], table[f"{column}_high"]),
            main,
        ]
    others = {
        m: replace(model, changes={**model.changes, "m_ref": m}).by_length(table.index)
        for m in (7.5, 3.0)
    }
    return [
        main,
        *(
            line(f"Mortality {m:g}", table.index, rows[column], *look(i), width=2)
            for i, (m, rows) in enumerate(others.items(), 1)
        ),
    ]


def _with_limits(row: pd.Series, column: str, write: Any = number) -> str:
    limits = (
        f" ({write(row[f'{column}_low'])} to {write(row[f'{column}_high'])})"
        if f"{column}_low" in row
        else ""
    )
    return f"{write(row[column])}{limits}"


def _length_axis(table: pd.DataFrame) -> Axis:
    return Axis("Release length (cm)", 0, table.index[-1])


def catch(model: YieldModel, table: pd.DataFrame, s: Settings) -> Answer:
    row, x, marker = (
        table.loc[s.release_length],
        _length_axis(table),
        upright("Your size", s.release_length, legend=False),
    )
    weight = line("Weight at release", table.index, table["release_weight_g"], GREY, 3)
    return Answer(
        table,
        f"Of fish released at {number(s.release_length)} cm, "
        f"{_with_limits(row, 'recapture', percent)} are caught. "
        f"Each weighs {number(row['release_weight_g'])} g at release "
        f"and returns {_with_limits(row, 'yield_g')} g.",
        [
            Plot(
                "recapture",
                "Share that is caught",
                x,
                Axis("Recapture ratio", 0, percent=True),
                [*_curves(model, table, "recapture"), marker],
            ),
            Plot(
                "yield",
                "Yield per fish released",
                x,
                Axis("Weight (g)", 0),
                [*_curves(model, table, "yield_g"), weight, marker],
            ),
        ],
    )


def production(model: YieldModel, table: pd.DataFrame, s: Settings, m_ref: float) -> Answer:
    row, x, even = table.loc[s.release_length], _length_axis(table), model.break_even(table.index)
    change = (
        f"{'gain' if row['net_production'] > 0 else 'loss'} of "
        f"{percent(abs(row['net_production']))}"
    )
    ratio = [*_curves(model, table, "yield_ratio"), level("Break-even", 1, GREEN)]
    mortality = [
        line("Break-even mortality", table.index, even, GREEN, pin=True),
        level("Your mortality", m_ref, ORANGE),
    ]
    needed = (
        f"It breaks even at a mortality of {number(even[s.release_length])}."
        if even[s.release_length]
        else "No mortality is low enough to break even."
    )
    return Answer(
        table,
        f"Each kg released at {number(s.release_length)} cm returns "
        f"{_with_limits(row, 'yield_ratio')} kg: a net {change}. {needed}",
        [
            Plot(
                "ratio",
                "Catch for each kg released",
                x,
                Axis("kg caught per kg released", 0),
                ratio,
            ),
            Plot(
                "even",
                "Mortality must be below this line",
                x,
                Axis(f"Mortality at {number(s.ref_length)} cm (per year)", 0),
                mortality,
            ),
        ],
    )


def benefit(model: YieldModel, s: Settings, least_alive: float) -> Answer:
    best = model.best_length(s.shortest, s.longest)
    table = model.by_length(np.union1d(length_grid((s.shortest, s.longest), 15), best))
    row, x, even = (
        table.loc[best],
        _length_axis(table),
        model.break_even([best], money=True).iloc[0],
    )
    ratio = [
        *_curves(model, table, "benefit_cost"),
        level("Break-even", 1, GREEN),
        points("Best", best, row["benefit_cost"], size=11),
    ]
    sums = [
        line("Benefit", table.index, table["benefit"], pin=True),
        line("Cost", table.index, table["cost"], ORANGE, 1),
    ]
    verdict = "Stocking pays." if row["benefit_cost"] >= 1 else "No size pays."
    low, high = (row.get(f"benefit_cost_{end}", row["benefit_cost"]) for end in ("low", "high"))
    if low * least_alive < 1 < high:
        verdict = "The data cannot say whether stocking pays."
    return Answer(
        table,
        f"{verdict} At the best size, {number(best)} cm, each 1 spent "
        f"returns {_with_limits(row, 'benefit_cost')}.",
        [
            Plot("benefit", "Return on money", x, Axis("Benefit ÷ cost", 0), ratio),
            Plot("sums", "For one fish released", x, Axis("Your currency", 0), sums),
        ],
        notes=[
            "At this size, the release pays if mortality at "
            f"{number(s.ref_length)} cm is below {number(even)} per year."
        ],
        warnings=["This is only the edge of the sizes compared. A size beyond it may be better."]
        * (best in (s.shortest, s.longest)),
        source=f"Prices are illustrative until you enter your own. {LIMITS}",
    )


def benchmark(m_ref: float, ref_length: float) -> Answer:
    result, shares = benchmark_mortality(m_ref, ref_length), np.linspace(0.01, 0.99, 50)
    series = [upright("Your fish", m_ref, GREEN, 0)]
    for kind, colour, style in (("wild", BLUE, 0), ("hatchery", ORANGE, 1)):
        printed = mortality_at_length(ref_length, list(QUANTILES[kind].values()), 5)
        series.append(
            line(
                f"{kind.capitalize()} fish (approximate)",
                published_mortality(kind, shares, ref_length),
                shares,
                colour,
                style,
            )
        )
        series.append(
            points(f"{kind.capitalize()}: printed", printed, list(QUANTILES[kind]), colour, style)
        )
    wild, hatchery = result["share_lower"]
    return Answer(
        result,
        f"A mortality of {number(m_ref)} at {number(ref_length)} cm is higher than in about "
        f"{wild:.0%} of wild stocks, and about {hatchery:.0%} of hatchery releases.",
        [
            Plot(
                "benchmark",
                "Your fish beside others",
                Axis(
                    f"Natural mortality at {number(ref_length)} cm (per year)",
                    min(m_ref or 1, 5 / ref_length),
                    max(m_ref, 250 / ref_length),
                    log=True,
                ),
                Axis("Share of estimates that are lower", 0, 1, percent=True),
                series,
            )
        ],
        source=(
            "Only the points are published (Fig. 1; 22 hatchery estimates). "
            "The curves through them are an approximation."
        ),
    )
