"""The two-stage fit of a release experiment: growth, then recaptures (Lorenzen 2006)."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.special import chdtri, fdtri

from . import checks, tag_search
from .checks import Array, InputError
from .estimation import Estimation, Model, caveats, estimate
from .tag_model import RecaptureModel, TagReturns, growth_likelihood, growth_residuals
from .tag_results import RecaptureFit, compare
from .text import number, percent

#: Twice the rise in negative log likelihood at a plain 95% limit.
CHI_SQUARE_95 = float(chdtri(1, 0.05))


def fit_tag_returns(data: TagReturns, tag_loss: float, ref_length: float) -> RecaptureFit:
    """Fit both stages and profile every parameter."""
    fixed = {"tag_loss": float(checks.non_negative("tag_loss", tag_loss))}
    checks.positive("ref_length", ref_length)
    _require_recaptures(data)
    growth = _fit_growth(data)
    growth_values = growth.model.named(growth.best)
    recaptures = RecaptureModel(data, data.lengths(growth_values), ref_length)

    ranges = tag_search.recapture_ranges(recaptures)
    model = Model(recaptures.residuals, {n: r for n, r in ranges.items() if n not in fixed}, fixed)
    freedom = int(data.monitored.sum()) - len(model.free)
    if freedom < 1:
        raise InputError(
            f"The table has {data.monitored.sum()} counts, too few for {len(model.free)} unknown "
            f"values. {_ratio_sentence(data)} Add periods or groups, or use recapture_bounds."
        )

    def dispersion(point: Array) -> float:
        return recaptures.pearson(model.named(point)) / freedom

    def widened(point: Array) -> float:
        return max(dispersion(point), 1) * float(fdtri(1, freedom, 0.95))

    def levels(point: Array) -> list[float]:
        least = float(model.problem.ssq(point))
        return [least + CHI_SQUARE_95, least + widened(point)]

    fit = estimate(model, model.search(tag_search.recapture_starts(recaptures, fixed)), levels)
    estimates = pd.concat([growth.table, fit.table.drop(index="tag_loss")])
    trial = compare(data, growth_values | model.named(fit.best), ref_length)
    return RecaptureFit(
        **vars(trial),
        estimates=estimates.rename_axis("parameter"),
        dispersion=dispersion(fit.best),
        degrees_of_freedom=freedom,
        profiles=_profiles(data, growth, fit, widened(fit.best)),
        notes=(*_notes(data, dispersion(fit.best)), *caveats(estimates)),
    )


def _fit_growth(data: TagReturns) -> Estimation:
    n = int(data.measured.sum())
    if n < 3 or data.measured.any(axis=0).sum() < 2:
        raise InputError(
            f"The table has {n} mean lengths, in {data.measured.any(axis=0).sum()} period(s). "
            f"Growth needs 3 or more, in 2 or more periods. {_ratio_sentence(data)} "
            "Add lengths at recapture, or use recapture_bounds."
        )
    model = Model(partial(growth_residuals, data), tag_search.growth_ranges(data))

    def levels(point: Array) -> list[float]:
        least = max(float(model.problem.ssq(point)), 1e-10)
        return [least * np.exp(CHI_SQUARE_95 / n)] * 2

    return estimate(model, model.search(tag_search.growth_starts(data)), levels)


def _profiles(data: TagReturns, growth: Estimation, fit: Estimation, wide: float) -> pd.DataFrame:
    n = int(data.measured.sum())
    curves = {name: (x, growth_likelihood(ssq, n)) for name, (x, ssq) in growth.profiles.items()}
    curves |= {name: (x, ssq / 2) for name, (x, ssq) in fit.profiles.items()}
    rows = [
        (
            name,
            x,
            y - score.min(),
            CHI_SQUARE_95 / 2,
            (wide if name in fit.profiles else CHI_SQUARE_95) / 2,
        )
        for name, (values, score) in curves.items()
        for x, y in zip(values, score, strict=True)
    ]
    return pd.DataFrame(rows, columns=["parameter", "value", "rise", "plain_level", "wide_level"])


def _ratio_sentence(data: TagReturns) -> str:
    caught, released = np.nansum(data.recaptured), data.released.sum()
    return f"{number(caught)} of {number(released)} fish came back ({percent(caught / released)})."


def _require_recaptures(data: TagReturns) -> None:
    if np.nansum(data.recaptured) == 0:
        released = data.released.sum()
        raise InputError(
            f"None of the {number(released)} fish was recaptured, so there is nothing to fit. "
            f"The recapture ratio is below {percent(1 - 0.05 ** (1 / released))} (95% limit). "
            "The fish died, left, were not fished or were not reported: a survey can tell which."
        )


def _notes(data: TagReturns, dispersion: float) -> list[str]:
    notes = []
    if dispersion > 1.5:
        notes.append(
            f"The counts scatter more than chance allows (dispersion {number(dispersion)}). "
            "Use the widened limits for decisions."
        )
    if np.ptp(data.release_length) < 0.05 * data.release_length.mean():
        notes.append(
            "All fish were released at about one size. These data do not test how mortality "
            "changes with size: what follows for other sizes rests on the inverse-length rule."
        )
    if (caught := np.nansum(data.recaptured)) < 50:
        notes.append(f"Only {number(caught)} fish were recaptured, so even the limits are rough.")
    return notes
