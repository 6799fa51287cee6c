"""Five models of survival and release size, side by side."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .. import datasets
from ..analyses.survival_models import MODELS, SurvivalModels, compare_survival_models
from ..analyses.words import say, span
from ..charts.spec import BLUE, GREEN, GREY, ORANGE, Axis, Plot, bars, level, line, points, upright
from ..core import checks
from ..core.text import number
from ..tables.schemas import SURVIVAL
from . import common_controls as common
from .frame.controls import Choice, Number, Settings, in_views
from .frame.data import Data
from .frame.explorer import TableExplorer, View
from .frame.state import Answer

_EXAMPLES = {"simulated": datasets.simulated_survival, "razorback": datasets.razorback}
_SOURCES = {
    "simulated": (
        "Simulated from Tables 1 and 2 of Lorenzen (2000), which does not print its 53 survivals."
    ),
    "razorback": (
        "Observed counts of razorback suckers (Brian Kesner, "
        "preliminary). Class midpoints and growth are assumed."
    ),
}
_AT_A_TIME = 9


CONTROLS = (
    Data(
        "table",
        "Release experiments",
        None,
        SURVIVAL,
        when=lambda s: s.view != "paper",
        help="One row for each release, with its true survival.",
    ),
    Choice(
        "example",
        "Example",
        "simulated",
        {
            "simulated": "Seven waters (simulated)",
            "razorback": "Razorback suckers (observed)",
        },
        when=lambda s: s.table is None and s.view != "paper",
    ),
    Choice(
        "model",
        "Model",
        3,
        {n: f"{n}: {text}" for n, text in MODELS.items()},
        when=in_views("fit", "residuals"),
        help=("“Own” is fitted for each experiment; “shared” is one value for all."),
    ),
    Number(
        "first_experiment",
        "Start at experiment number",
        1.0,
        when=lambda s: s.view == "fit" and s.table is not None,
        help=f"Up to {_AT_A_TIME} are drawn at a time.",
    ),
    common.REF_LENGTH.but(when=lambda s: s.view != "paper"),
)


def _fit(table: pd.DataFrame | None, example: str, ref_length: float) -> SurvivalModels:
    return compare_survival_models(_EXAMPLES[example]() if table is None else table, ref_length)


def _title(s: Settings, title: str) -> str:
    simulated = s.table is None and s.example == "simulated"
    return say("{title} (simulated)", title=title) if simulated else title


def _experiments(s: Settings, answer: Answer) -> Answer:
    groups, plots = list(answer.result.fitted.loc[s.model].groupby("experiment")), []
    first = 0
    if s.table is not None:
        first = checks.whole("first_experiment", s.first_experiment, 1, len(groups)) - 1
    for position, (name, rows) in enumerate(groups[first : first + _AT_A_TIME]):
        length, alone = rows["release_length_cm"], len(groups) == 1
        top = min(1.04, max(0.02, 1.3 * rows["survival"].max(), 1.1 * rows["predicted"].max()))
        series = [
            points("Predicted", length, rows["predicted"], BLUE, 1, size=7, legend=alone),
            points("Observed", length, rows["survival"], size=7, legend=alone),
        ]
        axes = Axis("Release (cm)"), Axis("Survival", 0, top, percent=True)
        plots.append(Plot(f"experiment{position}", _title(s, name), *axes, series, len(groups) > 2))
    columns = [f"Mortality at {number(s.ref_length)} cm", "Exponent"]
    table = answer.result.parameters.loc[s.model].set_axis(columns, axis=1)
    note = (
        "Circles are the data, and squares are predictions. The times since release differ, so "
        "predictions need not form a smooth curve."
    )
    return replace(answer, plots=plots, tables={"Fitted values": table}, notes=[note])


def _residuals(s: Settings, answer: Answer) -> Answer:
    rows, plots = answer.result.fitted.loc[s.model], []
    for column, title, x in (
        ("predicted", "By predicted survival", Axis("Predicted survival", percent=True)),
        ("release_length_cm", "By release length", Axis("Release length (cm)")),
        ("years_at_large", "By time since release", Axis("Time since release (years)")),
        ("growth_cm_per_year", "By growth", Axis("Growth (cm per year)")),
    ):
        misses = points("Residual", rows[column], rows["residual"], size=6, legend=False)
        series = [level("No miss", 0, legend=False), misses]
        plots.append(Plot(column, _title(s, title), x, Axis("Residual"), series))
    return replace(answer, plots=plots)


def _profile(s: Settings, answer: Answer) -> Answer:
    curve, c = answer.result.profile, answer.result.estimates.iloc[0]
    series = [
        line("Profile", curve["exponent"], curve["ssq"], pin=True),
        upright("Inverse-length rule", -1, GREY),
    ]
    for name, column, colour, style in (
        ("The paper’s limit", "plain_level", GREEN, 1),
        ("Wider limit", "wide_level", ORANGE, 3),
    ):
        if np.isfinite(height := curve[column].iloc[0]):
            series.append(level(name, height, colour, style))
    headline = (
        f"The shared exponent is {number(c['estimate'])}. 95% limits by the paper’s rule: "
        f"{span(c['low'], c['high'])}. Wider limits: {span(c['low_wide'], c['high_wide'])}."
    )
    if c["status"] == "not determined":
        headline = "The profile is flat: these data cannot determine the exponent."
    title = _title(s, "How well each exponent fits")
    plot = Plot("profile", title, Axis("Length exponent"), Axis("Sum of squares"), series)
    return replace(answer, headline=headline, plots=[plot])


def _ranking(s: Settings, answer: Answer) -> Answer:
    fit, summary = answer.result, answer.result.summary
    headline = (
        "The data are too few to choose between the models."
        if fit.best is None
        else f"Model {fit.best} is best: {MODELS[fit.best].lower()}."
    )
    names = tuple(f"Model {n}" for n in summary.index)
    scored = summary["criterion"].notna().any()
    column, title = ("criterion", "Criterion") if scored else ("ssq", "Sum of squares")
    plot = Plot(
        "ranking",
        _title(s, "Lower is better"),
        Axis(title, 0),
        Axis("", names=names),
        [bars(title, 0, summary[column])],
    )
    table = summary.set_axis(["Model", "Values fitted", "Sum of squares", "Criterion"], axis=1)
    return replace(answer, headline=headline, plots=[plot], tables={"The five models": table})


def _paper(s: Settings, answer: Answer) -> Answer:
    design, fits = datasets.survival_experiments(), datasets.survival_published()
    experiments = pd.DataFrame(
        {
            "Species": design["species"],
            "Water": design["water"],
            "Releases": design["events"],
            "Sizes (cm)": [
                span(*ends) for ends in design[["shortest_cm", "longest_cm"]].to_numpy()
            ],
            "Counted by": design["method"],
            "Mortality at 15 cm (model 3)": fits.loc[3, "m_ref"],
        }
    )
    models = (
        fits.groupby("model")[["parameters", "ssq", "criterion"]]
        .first()
        .rename(index=lambda n: f"{n}: {MODELS[n]}")
    )
    return Answer(
        answer.result,
        "In the paper, model 3 is best. Its mortalities run from "
        f"{number(fits.loc[3, 'm_ref'].min())} to {number(fits.loc[3, 'm_ref'].max())} per "
        "year at 15 cm.",
        tables={
            "The experiments": experiments,
            "The five fits": models.set_axis(
                ["Values fitted", "Sum of squares", "Criterion"], axis=1
            ),
        },
        notes=["Model 4 has 8 values, not the 7 printed, so its criterion should be 0.053."],
        source="Published: Lorenzen (2000), Tables 1 and 2.",
    )


class SurvivalModelsExplorer(TableExplorer):
    """Does one size rule fit them all? ``result`` is what `compare_survival_models` gives."""

    _title = "Five models of survival"
    _controls = CONTROLS
    _views: ClassVar[dict[str, View]] = {
        "fit": ("Observed and predicted", _experiments),
        "ranking": ("Which is best?", _ranking),
        "profile": ("The exponent", _profile),
        "residuals": ("Residuals", _residuals),
        "paper": ("The paper’s tables", _paper),
    }
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Like Fig. 2 (simulated)": {"view": "fit"},
        "Like Fig. 3 (simulated)": {"view": "residuals"},
        "Where the rule fails": {"view": "fit", "example": "razorback"},
    }

    def _compute(self, s: Settings) -> Answer:
        fit = self._remembered(_fit, s.table, s.example, s.ref_length)
        source = _SOURCES[s.example] if s.table is None else "Your data. Models of Lorenzen (2000)."
        row = fit.summary.loc[s.model]
        headline = "Model {model} ({name}) leaves a sum of squares of {ssq}."
        headline = say(headline, model=s.model, name=row["description"].lower(), ssq=row["ssq"])
        return Answer(fit, headline, warnings=fit.notes[:6], source=source)
