"""Five models of survival and release size, side by side."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .. import datasets
from ..charts.spec import BLUE, GREEN, GREY, ORANGE, Axis, Plot, bars, level, line, points, upright
from ..core import checks
from ..core.fitting.survival_models import MODELS, SurvivalModels, compare_models
from ..core.text import number, span
from ..tables.schemas import SURVIVAL
from ..tables.sources import Table
from .frame.controls import Choice, Number, Settings, in_views, views
from .frame.data import Data, Last
from .frame.explorer import Answer, Explorer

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


class SurvivalModelsExplorer(Explorer):
    """Does one size rule fit them all? ``result`` is what `compare_survival_models` gives."""

    _title = "Five models of survival"
    _controls = (
        views(
            fit="Observed and predicted",
            ranking="Which is best?",
            profile="The exponent",
            residuals="Residuals",
            paper="The paper’s tables",
        ),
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
        Number(
            "ref_length",
            "Reference length (cm)",
            15.0,
            folded=True,
            when=lambda s: s.view != "paper",
            help="The length at which mortality is stated.",
        ),
    )
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Like Fig. 2 (simulated)": {"view": "fit"},
        "Like Fig. 3 (simulated)": {"view": "residuals"},
        "Where the rule fails": {"view": "fit", "example": "razorback"},
    }

    def __init__(
        self, table: Table | None = None, *, preset: str | None = None, **settings: Any
    ) -> None:
        self._fit = Last(_fit)
        super().__init__(preset=preset, table=table, **settings)

    def _compute(self, s: Settings) -> Answer:
        fit = self._fit(s.table, s.example, s.ref_length)
        source = _SOURCES[s.example] if s.table is None else "Your data. Models of Lorenzen (2000)."
        label = " (simulated)" * (s.table is None and s.example == "simulated")
        row = fit.summary.loc[s.model]
        answer = Answer(
            fit,
            f"Model {s.model} ({row['description'].lower()}) leaves a "
            f"sum of squares of {number(row['ssq'])}.",
            warnings=fit.notes[:6],
            source=source,
        )
        if s.view == "fit":
            table = fit.parameters.loc[s.model].set_axis(
                [f"Mortality at {number(s.ref_length)} cm", "Exponent"], axis=1
            )
            notes = [
                "Circles are the data, and squares are predictions. The times since "
                "release differ, so predictions need not form a smooth curve."
            ]
            return replace(
                answer,
                plots=_experiments(fit, s, label),
                tables={"Fitted values": table},
                notes=notes,
            )
        if s.view == "residuals":
            return replace(answer, plots=_residuals(fit.fitted.loc[s.model], label))
        if s.view == "profile":
            c = fit.estimates.iloc[0]
            headline = (
                f"The shared exponent is {number(c['estimate'])}. 95% limits by the paper’s rule: "
                f"{span(c['low'], c['high'])}. Wider limits: "
                f"{span(c['low_wide'], c['high_wide'])}."
            )
            if c["status"] == "not determined":
                headline = "The profile is flat: these data cannot determine the exponent."
            return replace(answer, headline=headline, plots=[_profile(fit, label)])
        return _ranking(answer, fit, label) if s.view == "ranking" else _paper(fit)


def _fit(table: pd.DataFrame | None, example: str, ref_length: float) -> SurvivalModels:
    return compare_models(_EXAMPLES[example]() if table is None else table, ref_length)


def _experiments(fit: SurvivalModels, s: Settings, label: str) -> list[Plot]:
    groups = list(fit.fitted.loc[s.model].groupby("experiment"))
    first = (
        0
        if s.table is None
        else checks.whole("first_experiment", s.first_experiment, 1, len(groups)) - 1
    )
    return [
        Plot(
            f"experiment{position}",
            f"{name}{label}",
            Axis("Release (cm)"),
            Axis(
                "Survival",
                0,
                min(1.04, max(0.02, 1.3 * rows["survival"].max(), 1.1 * rows["predicted"].max())),
                percent=True,
            ),
            [
                points(
                    "Predicted",
                    rows["release_length_cm"],
                    rows["predicted"],
                    BLUE,
                    1,
                    size=7,
                    legend=len(groups) == 1,
                ),
                points(
                    "Observed",
                    rows["release_length_cm"],
                    rows["survival"],
                    size=7,
                    legend=len(groups) == 1,
                ),
            ],
            small=len(groups) > 2,
        )
        for position, (name, rows) in enumerate(groups[first : first + _AT_A_TIME])
    ]


def _residuals(rows: pd.DataFrame, label: str) -> list[Plot]:
    against = {
        "predicted": "Predicted survival",
        "release_length_cm": "Release length (cm)",
        "years_at_large": "Time since release (years)",
        "growth_cm_per_year": "Growth (cm per year)",
    }
    return [
        Plot(
            column,
            f"By {title.split(' (')[0].lower()}{label}",
            Axis(title, percent=column == "predicted"),
            Axis("Residual"),
            [
                level("No miss", 0, legend=False),
                points("Residual", rows[column], rows["residual"], size=6, legend=False),
            ],
        )
        for column, title in against.items()
    ]


def _profile(fit: SurvivalModels, label: str) -> Plot:
    curve = fit.profile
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
    return Plot(
        "profile",
        f"How well each exponent fits{label}",
        Axis("Length exponent"),
        Axis("Sum of squares"),
        series,
    )


def _ranking(answer: Answer, fit: SurvivalModels, label: str) -> Answer:
    summary = fit.summary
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
        f"Lower is better{label}",
        Axis(title, 0),
        Axis("", names=names),
        [bars(title, 0, summary[column])],
    )
    table = summary.set_axis(["Model", "Values fitted", "Sum of squares", "Criterion"], axis=1)
    return replace(answer, headline=headline, plots=[plot], tables={"The five models": table})


def _paper(fit: SurvivalModels) -> Answer:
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
        fit,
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
