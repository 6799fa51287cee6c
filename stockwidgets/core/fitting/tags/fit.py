"""The release-experiment fit with its limits, and the comparison of its variants."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import chdtri, fdtri

from ...checks import Array, InputError
from ...text import number
from ..estimation import Estimation, caveats, estimate
from .model import SEASONS, TagReturns, growth_likelihood
from .options import GROWTH, FitOptions
from .results import RecaptureFit, compare
from .stages import RecaptureStage, growth_stage

#: Twice the rise in negative log likelihood at a plain 95% limit.
CHI_SQUARE_95 = float(chdtri(1, 0.05))


def fit_tag_returns(data: TagReturns, options: FitOptions) -> RecaptureFit:
    """Fit both stages and profile every parameter."""
    n = max(int(data.measured.sum()), 1)
    model, optima = growth_stage(data, options)
    growth = estimate(
        model,
        optima,
        lambda best: [max(float(model.problem.ssq(best)), 1e-10) * np.exp(CHI_SQUARE_95 / n)] * 2,
    )
    stage = RecaptureStage.given(data, growth.values, options)
    fit = estimate(stage.model, stage.search(), partial(_levels, stage))
    table, values = pd.concat([growth.table, fit.table]), growth.values | fit.values
    if options.seasonal:
        table, values = _with_autumn(data, options, table, values)
    names = [*GROWTH, *options.recapture_names(SEASONS)]
    if options.tag_loss is not None and "tag_loss" not in {*options.fixed, *options.bounds}:
        names.remove("tag_loss")
    estimates, dispersion = table.loc[names].rename_axis("parameter"), stage.dispersion(fit.best)
    return RecaptureFit(
        **vars(compare(data, values, options.ref_length)),
        estimates=estimates,
        dispersion=dispersion,
        degrees_of_freedom=stage.freedom,
        profiles=_profiles(n, growth, fit, _widened(stage, fit.best)),
        notes=(*_notes(data, dispersion), *caveats(estimates)),
        _data=data,
        _options=options,
    )


def _widened(stage: RecaptureStage, best: Array) -> float:
    """The quasi-likelihood threshold. Less scatter than chance never narrows a limit."""
    return max(stage.dispersion(best), 1) * float(fdtri(1, stage.freedom, 0.95))


def _levels(stage: RecaptureStage, best: Array) -> list[float]:
    least = float(stage.model.problem.ssq(best))
    return [least + CHI_SQUARE_95, least + _widened(stage, best)]


def _with_autumn(
    data: TagReturns, options: FitOptions, table: pd.DataFrame, values: dict[str, float]
) -> tuple[pd.DataFrame, dict[str, float]]:
    """Autumn follows from the other seasons. To profile it, let one of those follow instead."""
    values = values | {"autumn": 1 / np.prod([values[name] for name in SEASONS[:3]])}
    loose = [name for name in SEASONS[:3] if name not in {*options.fixed, *options.bounds}]
    if not loose:
        raise InputError(
            "Winter, spring and summer are all fixed or bounded. Leave one of them free."
        )
    stage = RecaptureStage.given(data, values, options, [s for s in SEASONS if s != loose[0]])
    again = estimate(stage.model, stage.model.search(values), partial(_levels, stage))
    return pd.concat([table, again.table.loc[["autumn"]]]), values


def _profiles(n: int, growth: Estimation, fit: Estimation, wide: float) -> pd.DataFrame:
    curves = {
        name: (x, growth_likelihood(ssq, n), CHI_SQUARE_95)
        for name, (x, ssq) in growth.profiles.items()
    }
    curves |= {name: (x, ssq / 2, wide) for name, (x, ssq) in fit.profiles.items()}
    rows = [
        (name, x, y - score.min(), CHI_SQUARE_95 / 2, level / 2)
        for name, (values, score, level) in curves.items()
        for x, y in zip(values, score, strict=True)
    ]
    return pd.DataFrame(rows, columns=["parameter", "value", "rise", "plain_level", "wide_level"])


def _notes(data: TagReturns, dispersion: float) -> list[str]:
    notes = []
    if dispersion > 1.5:
        notes.append(
            f"The counts scatter more than chance allows (dispersion {number(dispersion)}). "
            "Use the widened limits for decisions."
        )
    if dispersion > 100:
        notes.append("With so much scatter, this model does not describe the data. Do not use it.")
    if np.ptp(data.release_length) < 0.05 * data.release_length.mean():
        notes.append(
            "All fish were released at about one size. These data do not test how mortality "
            "changes with size: what follows for other sizes rests on the inverse-length rule."
        )
    if (caught := np.nansum(data.recaptured)) < 50:
        notes.append(f"Only {number(caught)} fish were recaptured, so even the limits are rough.")
    return notes


def compare_variants(data: TagReturns, base: FitOptions) -> pd.DataFrame:
    """Rank by QAIC: 2 x negative log likelihood / dispersion + 2 x parameters."""
    base = replace(base, selection="logistic", seasonal=False)
    no_slope = {
        key: {n: v for n, v in getattr(base, key).items() if n != "slope"}
        for key in ("fixed", "bounds")
    }
    variants = {
        "Standard": base,
        "Tag loss estimated": replace(base, tag_loss=None),
        "Knife-edge selection": replace(
            base, selection="knife-edge", fixed=no_slope["fixed"], bounds=no_slope["bounds"]
        ),
        "Seasonal fishing": replace(base, seasonal=True),
    }
    model, optima = growth_stage(data, base)
    rows, skipped = {}, []
    for name, options in variants.items():
        try:
            stage = RecaptureStage.given(data, model.named(optima[0]), options)
            best = stage.search()[0]
        except InputError as error:
            if options is base:
                raise
            skipped.append(f"{name} is left out. {error}")
            continue
        values = stage.model.named(best)
        rows[name] = (
            len(stage.model.free),
            values["m_ref"],
            stage.recaptures.likelihood(values),
            stage.dispersion(best),
        )
    table = pd.DataFrame.from_dict(
        rows, "index", columns=["parameters", "m_ref", "neg_log_likelihood", "dispersion"]
    )
    # All are judged by one dispersion: that of the variant with the most parameters.
    shared = max(table["dispersion"].iloc[table["parameters"].argmax()], 1)
    score = 2 * table["neg_log_likelihood"] / shared + 2 * table["parameters"]
    table["delta_qaic"] = score - score.min()
    table.attrs["notes"] = skipped
    return table.sort_values("delta_qaic").rename_axis("variant")
