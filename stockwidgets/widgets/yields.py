"""From a fit to a decision: catch, weight and money for each release size."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .. import datasets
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
from ..core.benchmark import QUANTILES, benchmark_mortality, published_mortality
from ..core.costs import PriceCurve, length_grid
from ..core.survival import mortality_at_length
from ..core.tag_results import RecaptureFit
from ..core.text import number, percent
from ..core.yields import YieldModel
from . import fit_form
from .frame.controls import Choice, Number, Settings, evenly, in_views, views, widely
from .frame.explorer import Answer, Explorer
from .price_controls import price_controls
from .recapture_plots import NAMES

TRIED = ("m_ref", "f_max", "l_50")
_LIMITS = (
    "No density dependence, so large changes are overstated. The length–weight relation is assumed."
)
_paper = cache(lambda: datasets.cod_published()["estimate"])
_money = in_views("money")


def _sized(s: Settings) -> bool:
    return bool(s.view != "benchmark")


def _own(s: Settings) -> bool:
    return bool(s.values == "fit")


class YieldExplorer(Explorer):
    """What does a released fish give back? (Lorenzen 2006, Fig. 6.)

    ``fit`` is a result of `fit_recaptures`; the default is the cod's. ``result`` is what
    `YieldModel.by_length` gives, or in the last view what `benchmark_mortality` gives.
    """

    _title = "Yield and cost"
    _controls = (
        views(catch="Catch", production="Gain or loss", money="Money", benchmark="Benchmark"),
        Number(
            "m_ref",
            NAMES["m_ref"],
            None,
            widely(1, 40),
            optional=True,
            help="It starts at the fitted value. Empty the box to return to that.",
        ),
        Number(
            "f_max",
            NAMES["f_max"],
            None,
            widely(0.1, 10),
            optional=True,
            when=_sized,
            help="Fishing pressure.",
        ),
        Number(
            "l_50",
            NAMES["l_50"],
            None,
            evenly(10, 90, 0.5),
            optional=True,
            when=_sized,
            help="The gear: a larger mesh or size limit raises it.",
        ),
        Number(
            "release_length",
            "Release length (cm)",
            25.0,
            evenly(5, 40, 0.5),
            when=in_views("catch", "production"),
            help="The size that the sentence describes.",
        ),
        Number(
            "value_per_kg",
            "Value of 1 kg of catch",
            20.0,
            widely(1, 200),
            when=_money,
            help="In the same currency as the costs.",
        ),
        *(
            replace(control, when=_money)
            for control in price_controls(_money)
            if isinstance(control, Number)
        ),
        Number(
            "discount_rate",
            "Discount rate (0 to 1, per year)",
            0.05,
            evenly(0, 0.3, 0.01),
            when=_money,
            help="How much less a catch is worth for each year that you wait.",
        ),
        Choice(
            "values",
            "Values",
            "fit",
            {"fit": "The fit, with its limits", "paper": "The paper’s, as in Fig. 6"},
            folded=True,
            help="The paper’s values have no limits.",
        ),
        Number(
            "shortest", "Shortest release (cm)", 5.0, evenly(1, 20, 1), when=_sized, folded=True
        ),
        Number(
            "longest", "Longest release (cm)", 40.0, evenly(25, 60, 1), when=_sized, folded=True
        ),
        Number(
            "weight_a",
            "Length–weight factor a (cm, g)",
            0.01,
            when=_sized,
            folded=True,
            help="In: weight = a × length to the power b.",
        ),
        Number("weight_b", "Length–weight power b", 3.0, when=_sized, folded=True),
        *fit_form.fit_controls(_own),
    )
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Cod, as fitted": {},
        "The paper’s Fig. 6": {"values": "paper", "m_ref": 12, "view": "catch", "shortest": 10},
        "Cod as hardy as wild fish": {"m_ref": 3},
    }

    def __init__(
        self, fit: RecaptureFit | None = None, *, preset: str | None = None, **settings: Any
    ) -> None:
        self._fit = fit_form.Fitter()
        if fit is not None:
            settings = (
                fit_form.settings_from(fit)
                | _range_for(fit.groups, fit.parameters["l_inf"])
                | settings
            )
        super().__init__(preset=preset, **settings)

    def _follow(self, changes: dict[str, Any], before: Settings) -> Mapping[str, Any]:
        """Other data, or another reference length, make the values that were tried meaningless."""
        followed: dict[str, Any] = (
            dict.fromkeys(TRIED) if {"table", "ref_length", "values"} & set(changes) else {}
        )
        if changes.get("table") is not None:
            followed |= _range_for(changes["table"], 0)
        return followed | ({"ref_length": 5.0} if changes.get("values") == "paper" else {})

    def _compute(self, s: Settings) -> Answer:
        fit: Any = self._fit(s) if _own(s) else _paper()
        fitted = fit.parameters if _own(s) else fit
        changes = {name: getattr(s, name) for name in TRIED if getattr(s, name) is not None}
        m_ref = changes.get("m_ref", fitted["m_ref"])
        model = YieldModel(fit, changes=changes, weight_a=s.weight_a, weight_b=s.weight_b)
        if s.view == "benchmark":
            answer = _benchmark(m_ref, s.ref_length)
        elif s.view == "money":
            prices = PriceCurve(s.fixed, s.rearing, s.power)
            answer = _benefit(
                replace(
                    model, prices=prices, value_per_kg=s.value_per_kg, discount_rate=s.discount_rate
                ),
                s,
            )
        else:
            table = model.by_length(
                np.union1d(length_grid((s.shortest, s.longest), 15), s.release_length)
            )
            answer = (
                _catch(model, table, s)
                if s.view == "catch"
                else _production(model, table, s, m_ref)
            )
        unsure = [
            "The data do not give a usable mortality, so these "
            "curves and their bands cannot be trusted."
        ] * (_own(s) and not fit.determines_mortality)
        origin = fit_form.source(s) if _own(s) else "Published values: Lorenzen (2006), Table 2."
        return replace(
            answer,
            warnings=[*unsure, *answer.warnings],
            source=f"{origin} {answer.source or _LIMITS}",
            filled={n: float(f"{fitted[n]:.3g}") for n in TRIED},
        )


def _range_for(releases: pd.DataFrame, l_inf: float) -> dict[str, float]:
    longest = float(releases["release_length_cm"].max())
    return {
        "shortest": longest / 5,
        "longest": max(longest, min(1.2 * longest, l_inf)),
        "release_length": float(releases["release_length_cm"].median()),
    }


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


def _catch(model: YieldModel, table: pd.DataFrame, s: Settings) -> Answer:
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


def _production(model: YieldModel, table: pd.DataFrame, s: Settings, m_ref: float) -> Answer:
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


def _benefit(model: YieldModel, s: Settings) -> Answer:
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
    if row.get("benefit_cost_low", 1) < 1 < row.get("benefit_cost_high", 1):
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
        source=f"Prices are illustrative until you enter your own. {_LIMITS}",
    )


def _benchmark(m_ref: float, ref_length: float) -> Answer:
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
