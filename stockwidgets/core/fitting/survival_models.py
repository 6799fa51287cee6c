"""Does one size rule fit all release experiments? Five models (Lorenzen 2000, eqs. 6-9)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtri

from .. import checks
from ..checks import Array, InputError
from ..text import Readable, number, span
from .survival_search import EXPONENTS, STEEPEST, Events

MODELS = {
    1: "Own level, own exponent",
    2: "Own level, shared exponent",
    3: "Own level, exponent −1",
    4: "Shared level, own exponent",
    5: "Shared level, shared exponent",
}
MOST_EVENTS = 5000


@dataclass(frozen=True, repr=False, eq=False)
class SurvivalModels(Readable):
    """Five fits. `best` has the lowest criterion, or is None when the data are too few."""

    summary: pd.DataFrame
    best: int | None
    estimates: pd.DataFrame  #: model 2's shared exponent, with 95% limits
    parameters: pd.DataFrame  #: m_ref and exponent, by model and experiment
    fitted: pd.DataFrame  #: the data, with ``predicted`` and ``residual``, by model
    profile: pd.DataFrame
    ref_length: float
    notes: tuple[str, ...]

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        verdict = (
            "The data are too few to choose a model."
            if self.best is None
            else f"Model {self.best} is best."
        )
        return verdict, self.summary, self.notes


def criterion(ssq: float, events: int, parameters: int) -> float:
    """``SSQ / (n - 2m)`` (eq. 8), which does not exist unless ``n > 2m``."""
    return ssq / (events - 2 * parameters) if events > 2 * parameters else np.nan


def compare_models(table: pd.DataFrame, ref_length: float = 15) -> SurvivalModels:
    checks.positive("ref_length", ref_length)
    if len(table) > MOST_EVENTS:
        raise InputError(
            f"The table has {len(table):,} rows, and the limit is {MOST_EVENTS:,}. Split it."
        )
    data = table.sort_values("experiment", kind="stable")
    codes, names = pd.factorize(data["experiment"])
    length, years, growth, alive = (
        data[name].to_numpy(float)
        for name in ("release_length_cm", "years_at_large", "growth_cm_per_year", "survival")
    )
    checks.refuse(
        growth * years > 1e4 * length,
        "Growth of {} cm a year for {} years is impossible. Check both units.",
        growth,
        years,
    )
    events = Events(codes, length, years, growth, alive, ref_length)
    pooled = Events(0 * codes, length, years, growth, alive, ref_length).free_mortality(True)
    minus_one = np.array([-1.0])
    fits = {
        1: events.free_mortality(False),
        2: events.free_mortality(True),
        3: (events.best_mortality(minus_one[None])[0][0], minus_one),
        4: events.shared_mortality(pooled[0]),
        5: pooled,
    }
    groups, n = len(names), len(data)
    counts = {1: 2 * groups, 2: groups + 1, 3: groups, 4: groups + 1, 5: 2}
    rows, fitted, parameters = {}, {}, {}
    for model, (log_m, exponent) in fits.items():
        angles = events.angles(log_m, events.log_exposure(exponent))
        ssq = float(np.sum((events.angle - angles) ** 2))
        rows[model] = MODELS[model], counts[model], ssq, criterion(ssq, n, counts[model])
        fitted[model] = data.assign(predicted=np.sin(angles) ** 2, residual=events.angle - angles)
        every = np.ones(groups)
        parameters[model] = pd.DataFrame(
            {"m_ref": np.exp(np.minimum(log_m, 700)) * every, "exponent": exponent * every}, names
        )
    summary = pd.DataFrame.from_dict(
        rows, "index", columns=["description", "parameters", "ssq", "criterion"]
    )
    ranked = summary["criterion"].loc[[3, 5, 2, 4, 1]].dropna().round(9)  # ties go to the simpler
    estimates, profile = _exponent_limits(events, float(fits[2][1][0]), rows[2][2], n - counts[2])
    return SurvivalModels(
        summary=summary.rename_axis("model"),
        best=int(ranked.idxmin()) if len(ranked) > 1 else None,
        estimates=estimates,
        parameters=pd.concat(parameters, names=["model", "experiment"]),
        fitted=pd.concat(fitted, names=["model", "row"]),
        profile=profile,
        ref_length=ref_length,
        notes=_notes(data, summary, estimates.iloc[0]),
    )


def _exponent_limits(
    events: Events, best: float, least: float, freedom: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Eq. 9's limits; and wider ones that count the mortalities too, which eq. 9 leaves out."""
    grid = np.union1d(EXPONENTS, best)
    ssq = events.profile(grid)
    limits, levels = [], []
    for df in (len(events.codes) - 1, freedom):
        level = (least + 1e-9) * (1 + fdtri(1, df, 0.95) / df) if freedom > 0 else np.inf
        inside = np.flatnonzero((ssq <= level) | (grid == best))
        levels.append(level)
        for last, step in ((inside[0], -1), (inside[-1], 1)):
            limits.append(
                _crossing(events, grid[[last, last + step]], level)
                if 0 <= last + step < len(grid)
                else step * np.inf
            )
    open_ends = int(np.isinf(limits[2:]).sum())
    status = [
        "ok",
        "no lower limit" if np.isinf(limits[2]) else "no upper limit",
        "not determined",
    ][open_ends]
    columns = ["estimate", "low", "high", "low_wide", "high_wide", "status"]
    estimates = pd.DataFrame(
        [[best, *limits, status]], pd.Index(["exponent"], name="parameter"), columns
    )
    low, high = np.clip([min(limits[2], -1), max(limits[3], -1)], -STEEPEST, STEEPEST)
    shown = np.union1d(
        np.clip(
            np.linspace(1.3 * low - 0.3 * high, 1.3 * high - 0.3 * low, 41), -STEEPEST, STEEPEST
        ),
        best,
    )
    profile = pd.DataFrame(
        {
            "exponent": shown,
            "ssq": events.profile(shown),
            "plain_level": levels[0],
            "wide_level": levels[1],
        }
    )
    return estimates, profile


def _crossing(events: Events, ends: Array, level: float) -> float:
    from scipy.optimize import brentq  # slow to load

    return float(brentq(lambda c: events.profile(np.array([c]))[0] - level, *ends, xtol=1e-5))


def _notes(data: pd.DataFrame, summary: pd.DataFrame, exponent: pd.Series) -> tuple[str, ...]:
    notes = []
    if not exponent["low"] <= -1 <= exponent["high"]:
        notes.append(
            "The inverse-length rule does not fit these data: the exponent is "
            f"{number(exponent['estimate'])} (95% limits: "
            f"{span(exponent['low'], exponent['high'])}), not −1."
        )
        if exponent["low_wide"] <= -1 <= exponent["high_wide"]:
            notes.append(
                "With so few releases this is a strong warning, not "
                "proof: the wider limits still reach −1."
            )
    elif exponent["status"] == "not determined":
        notes.append(
            "These data cannot determine the exponent. Model 3 still gives "
            "each experiment's mortality, if you assume −1."
        )
    if lacking := summary.index[summary["criterion"].isna()].tolist():
        notes.append(
            f"{len(data)} releases are too few to score model "
            f"{', '.join(map(str, lacking))}: the criterion needs more than two for each "
            "value fitted."
        )
    for name, rows in data.groupby("experiment"):
        if rows["release_length_cm"].nunique() == 1:
            notes.append(
                f"Experiment {name} has one release size, so it says little about the exponent."
            )
        if rows["survival"].max() == 0 or rows["survival"].min() == 1:
            extreme = "very high" if rows["survival"].max() == 0 else "near 0"
            notes.append(
                f"In experiment {name} every survival is {rows['survival'].max():g}. "
                f"Its mortality is {extreme}; ignore the exact number."
            )
    return tuple(notes)
