"""Fitting a release experiment: by hand, then by the optimiser, then checking the fit."""

from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar

from .. import datasets
from ..core import checks
from ..core.tag_fit import fit_tag_returns
from ..core.tag_model import TagReturns
from ..core.tag_results import RecaptureFit, compare
from ..core.text import number, percent
from ..tables.reader import read_table
from ..tables.schemas import TAG_RETURNS
from ..tables.sources import Table
from ..tables.tag_table import as_arrays
from . import recapture_plots as plots
from .frame.controls import Action, Choice, Number, Settings, evenly, in_views, views, widely
from .frame.data import Data, Last
from .frame.explorer import Answer, Explorer
from .recapture_plots import NAMES

GROWTH, RECAPTURES = ("l_inf", "k"), ("m_ref", "f_max", "l_50", "slope", "reporting")
_recaptures = in_views("recaptures")
_paper = cache(datasets.cod_published)


def source(s: Settings) -> str:
    data = "Your data." if s.table is not None else "Observed cod data: Kristiansen et al. (2000)."
    return f"{data} Model of Lorenzen (2006). Tag loss is assumed."


def tag_returns(table: Any) -> TagReturns:
    """The arrays of a clean table, or of the cod."""
    return as_arrays(datasets.cod().assign(period_length_years=0.25) if table is None else table)


class RecaptureFitExplorer(Explorer):
    """Did the release work? Fit growth and mortality to tag returns (Lorenzen 2006).

    ``table`` and ``period_years`` are as for `fit_recaptures`; the default is the cod. In the first two views
    ``result`` holds the predictions of your own values; in the others it is the best fit.
    """

    _title = "Fit a release experiment"
    _controls = (
        views(
            growth="1 Growth by hand",
            recaptures="2 Recaptures by hand",
            groups="Every group",
            rates="Mortality",
            residuals="Residuals",
            profiles="Profiles",
            estimates="Estimates",
        ),
        Number(
            "l_inf",
            NAMES["l_inf"],
            80.0,
            widely(35, 400),
            when=in_views("growth"),
            help="L∞: the mean length of very old fish.",
        ),
        Number(
            "k",
            NAMES["k"],
            0.2,
            widely(0.02, 2),
            when=in_views("growth"),
            help="k: how fast a fish closes the gap to its largest length.",
        ),
        Number(
            "m_ref",
            NAMES["m_ref"],
            6.0,
            widely(0.5, 60),
            when=_recaptures,
            help="Higher values make recaptures fade sooner.",
        ),
        Number(
            "f_max",
            NAMES["f_max"],
            1.0,
            widely(0.05, 10),
            when=_recaptures,
            help="Fishing mortality of fish that are big enough for the gear.",
        ),
        Number(
            "l_50",
            NAMES["l_50"],
            45.0,
            evenly(5, 90, 0.5),
            when=_recaptures,
            help="Higher values make recaptures start later.",
        ),
        Number(
            "slope",
            NAMES["slope"],
            0.2,
            widely(0.02, 2),
            when=_recaptures,
            help="High values mean that the gear starts to catch at one sharp size.",
        ),
        Number(
            "reporting",
            NAMES["reporting"],
            0.5,
            evenly(0.02, 1, 0.01),
            when=_recaptures,
            help="The part of caught tags that fishers send in.",
        ),
        Choice(
            "parameter",
            "Profile of",
            "m_ref",
            {name: NAMES[name].split(" (")[0] for name in GROWTH + RECAPTURES},
            when=in_views("profiles"),
            help="This value is held at each point in turn, and the others are fitted again.",
        ),
        Number(
            "first_group",
            "Start at group number",
            1.0,
            when=lambda s: s.view == "groups" and s.table is not None,
            help=f"Up to {plots.MOST_GROUP_CHARTS} groups are drawn at a time.",
        ),
        Number(
            "tag_loss",
            NAMES["tag_loss"],
            0.1,
            evenly(0, 1, 0.01),
            when=lambda s: s.view != "growth",
            folded=True,
            help="How fast live fish lose their tags. Measure it with fish that carry two tags.",
        ),
        Number(
            "ref_length",
            "Reference length (cm)",
            5.0,
            when=lambda s: s.view != "growth",
            folded=True,
            help="The length at which natural mortality is stated. It does not change the fit.",
        ),
        Data(
            "table",
            "Tag returns",
            None,
            TAG_RETURNS,
            help="One row for each release group and period.",
        ),
    )
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Cod: a poor first guess": {},
        "Cod: the paper’s values": _paper()["estimate"].to_dict(),
    }

    def __init__(
        self,
        table: Table | None = None,
        period_years: float | None = None,
        *,
        preset: str | None = None,
        **settings: Any,
    ) -> None:
        self._data, self._fit = Last(tag_returns), Last(fit_tag_returns)
        self._actions = (
            Action(
                "Let the optimiser fit growth",
                lambda s: self._best_values(s, GROWTH),
                in_views("growth"),
            ),
            Action(
                "Let the optimiser fit these",
                lambda s: self._best_values(s, RECAPTURES),
                _recaptures,
            ),
        )
        if table is not None:
            table = read_table(table, "tag_returns", period_years=period_years)
        super().__init__(preset=preset, table=table, **settings)

    def _best(self, s: Settings) -> RecaptureFit:
        return self._fit(self._data(s.table), s.tag_loss, s.ref_length)

    def _best_values(self, s: Settings, names: tuple[str, ...]) -> dict[str, float]:
        return {name: self._best(s).parameters[name] for name in names}

    def _follow(self, changes: dict[str, Any], before: Settings) -> Mapping[str, Any]:
        if changes.get("table") is not None and changes["table"] is not before.table:
            return {"l_inf": 2 * changes["table"]["release_length_cm"].max()}
        return {}

    def _compute(self, s: Settings) -> Answer:
        fit = self._best(s)
        if s.view in ("growth", "recaptures"):
            return self._by_hand(s, fit)
        m = fit.estimates.loc["m_ref"]
        rest: dict[str, Any] = {"source": source(s), "result": fit}
        mortality = (
            f"Natural mortality is {number(m['estimate'])} per year at {number(s.ref_length)} cm "
            f"(widened 95% limits: {plots.span(m['low_wide'], m['high_wide'])})."
        )
        if m["status"] == "not determined":
            mortality = "These data cannot determine natural mortality."
        if s.view == "groups":
            first = int(checks.between("first_group", s.first_group, 1, len(fit.groups))) - 1
            headline = (
                f"One set of values predicts all {len(fit.groups)} groups. "
                "Points are observed; lines are predicted."
            )
            return Answer(headline=headline, plots=plots.every_group(fit, first), **rest)
        if s.view == "rates":
            return Answer(
                headline=mortality,
                plots=[plots.rates(fit), plots.ratios(fit)],
                notes=fit.notes,
                **rest,
            )
        if s.view == "residuals":
            outside = percent((fit.fitted["residual"].abs() > 2).mean())
            headline = (
                f"{outside} of the counts lie outside the dashed lines; chance alone gives "
                f"about 5%. The dispersion is {number(fit.dispersion)}."
            )
            return Answer(headline=headline, plots=plots.residuals(fit), **rest)
        if s.view == "profiles":
            row = fit.estimates.loc[s.parameter]
            headline = (
                f"`{s.parameter}` fits best at {number(row['estimate'])}. Plain 95% limits: "
                f"{plots.span(row['low'], row['high'])}. Widened: "
                f"{plots.span(row['low_wide'], row['high_wide'])}."
            )
            notes = [note for note in fit.notes if f"`{s.parameter}`" in note]
            return Answer(
                headline=headline, plots=[plots.profile(fit, s.parameter)], warnings=notes, **rest
            )
        paper = _paper() if s.table is None and s.ref_length == 5 else None
        return Answer(
            headline=mortality,
            tables={"Estimates": plots.estimates(fit, paper)},
            notes=fit.notes,
            **rest,
        )

    def _by_hand(self, s: Settings, fit: RecaptureFit) -> Answer:
        # As in the paper, the second stage rests on the fitted growth curve.
        mine = GROWTH if s.view == "growth" else RECAPTURES
        values = {**fit.parameters, **{name: getattr(s, name) for name in mine}}
        trial = compare(self._data(s.table), values, s.ref_length)
        if s.view == "growth":
            score, best = trial.growth_neg_log_likelihood, fit.growth_neg_log_likelihood
            charts, notes = plots.growth(trial), []
        else:
            score, best = trial.neg_log_likelihood, fit.neg_log_likelihood
            charts, notes = (
                [plots.recaptures(trial), plots.ratios(trial)],
                ["Growth is held at its best fit."],
            )
        gap = max(score - best, 0)
        verdict = (
            "That is the best fit." if gap < 0.005 else f"That is {gap:,.2f} above the best fit."
        )
        headline = f"Your score is {score:,.2f}; lower is better. {verdict}"
        return Answer(
            trial,
            headline,
            charts,
            notes=["The score is the negative log likelihood.", *notes],
            source=source(s),
        )
