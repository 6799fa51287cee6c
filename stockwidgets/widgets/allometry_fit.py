"""Fitting a line to mortality and weight, and what one wild point does to it."""

from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .. import datasets
from ..analyses.allometry import power_law
from ..analyses.words import span
from ..charts.spec import BLUE, GREY, ORANGE, Axis, Plot, line, points
from ..core import checks
from ..core.models.allometry import mortality_at_weight
from ..core.text import number, percent
from ..tables.schemas import MORTALITY
from .frame.controls import Number, Settings, evenly, widely
from .frame.data import Data
from .frame.explorer import TableExplorer
from .frame.state import Answer

_example = cache(datasets.simulated_mortality)


def _simulated(s: Settings) -> bool:
    return s.table is None


CONTROLS = (
    Data(
        "table",
        "Mortality and weight",
        None,
        MORTALITY,
        help="One row for each estimate: a weight and a natural mortality.",
    ),
    Number(
        "factor",
        "Multiply one point’s mortality by",
        1.0,
        widely(0.01, 100),
        when=_simulated,
        help="Make one point wrong. You can also drag any point up or down.",
    ),
    Number(
        "point",
        "Which point (from the left)",
        20.0,
        evenly(1, 20, 1),
        when=_simulated,
        help="A point at either end pulls hardest.",
    ),
    Number(
        "confidence",
        "Confidence (0 to 1)",
        0.9,
        evenly(0.8, 0.99, 0.01),
        folded=True,
        help="The paper uses 0.9.",
    ),
)


class AllometryFitExplorer(TableExplorer):
    """Theil's line beside least squares. ``result`` is what `fit_allometry` gives."""

    _title = "Fit mortality to weight"
    _controls = CONTROLS
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "No outlier": {},
        "Per cent typed as a rate": {"factor": 100},
    }

    def _drag(self, index: int, height: float) -> Mapping[str, Any]:
        factor = np.clip(height / _example()["m_per_year"].iloc[index], 0.01, 100)
        return {"point": index + 1, "factor": float(f"{factor:.3g}")}

    def _compute(self, s: Settings) -> Answer:
        rows = _example() if _simulated(s) else s.table
        weight, rate = rows["weight_g"].to_numpy(), rows["m_per_year"].to_numpy(copy=True)
        marks = []
        if _simulated(s):
            moved = checks.whole("point", s.point, 1, len(rate)) - 1
            marks.append(
                line(
                    "How far it moved",
                    weight[[moved, moved]],
                    rate[moved] * np.array([1, s.factor]),
                    GREY,
                    2,
                    width=1.5,
                    legend=False,
                )
            )
            rate[moved] *= checks.positive("factor", s.factor)
        fit = power_law(weight, rate, s.confidence)
        ends, shown = np.array([weight.min(), weight.max()]), {}
        for name, table, colour, style in (
            ("Theil", fit.estimates, BLUE, 0),
            ("Least squares", fit.least_squares, ORANGE, 1),
        ):
            best = table["estimate"]
            marks.append(
                line(
                    name,
                    ends,
                    mortality_at_weight(ends, best["m_unit"], best["exponent"]),
                    colour,
                    style,
                    pin=name == "Theil",
                )
            )
            shown[name] = [f"{number(e)} ({span(low, high)})" for e, low, high in table.to_numpy()]
        marks.append(
            points(
                "Simulated points" if _simulated(s) else "Your data",
                weight,
                rate,
                GREY,
                size=10 if _simulated(s) else 6,
                drag=_simulated(s),
            )
        )
        y = Axis("Natural mortality (per year)", log=True)
        if _simulated(s):  # room to drag
            y = Axis(y.label, min(0.01, rate.min()), max(100, rate.max()), log=True)
        return Answer(
            fit,
            f"Theil’s exponent is {number(fit.estimates.iloc[0, 0])}. Least "
            f"squares gives {number(fit.least_squares.iloc[0, 0])}.",
            [
                Plot(
                    "fit",
                    "Two lines through simulated points"
                    if _simulated(s)
                    else "Two lines through your data",
                    Axis("Weight (g)", log=True),
                    y,
                    marks,
                )
            ],
            {
                f"Estimates, with {percent(s.confidence)} limits": pd.DataFrame(
                    shown, ["Exponent", "Mortality at 1 g"]
                ).T
            },
            warnings=fit.notes,
            source=(
                "Simulated around the published line for natural waters (exponent "
                "−0.288). The paper does not print its observations."
            )
            if _simulated(s)
            else "Your data. Method of Lorenzen (1996).",
        )
