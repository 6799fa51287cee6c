"""Each kind of evidence, put in one form: how well any values of the unknowns explain it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import ndtri

from .. import checks
from ..checks import Array, InputError
from ..fitting.tags.model import deviance_residuals
from ..fitting.tags.results import TagFit
from ..models.growth import VonBertalanffyGrowth
from ..models.yields import SEASONS, Values, catch_shares, rates_after
from .unknowns import ANY_SHARE, REF_LENGTH, Spread, Unknowns

#: Without limits, a survival counts as if this many survivors had been seen.
ASSUMED_SURVIVORS = 10
#: However large a count, it is trusted no more than this many fish: to about 5%.
MOST_COUNTED = 400
#: A short trial may miss the lasting mortality, as in a cage. Over this time it may show only a
#: third of it. That allowance fades with the cube of the time: within weeks, deaths are put down
#: to the release, and after a quarter they nearly all count as lasting.
SETTLING_YEARS = 0.1
_TIMES = np.linspace(0, 1, 31) ** 2


@dataclass(frozen=True)
class SurvivalEvidence:
    """One measured ``survival`` of fish released at a length (cm), with its 95% ``limits``.

    Without limits, it counts as much as a count of ten survivors, and cannot support "stock".
    """

    survival: float
    limits: Sequence[float] | None
    release_length: float
    years: float


@dataclass(frozen=True)
class RecaptureEvidence:
    """One total of recaptures, added up over the ``years`` since release.

    ``harvest`` is the range of the share of catchable fish that is caught and reported in a year,
    or in the whole time if that is shorter. Without it, the scenario's fishing is used.
    """

    recaptured: int
    released: int
    release_length: float
    years: float
    harvest: Sequence[float] | None = None


Evidence = SurvivalEvidence | RecaptureEvidence | TagFit | None


@dataclass(frozen=True, eq=False)
class Study:
    """The squared ``residuals`` sum to twice the negative log likelihood, less a constant."""

    unknowns: Unknowns
    residuals: Callable[[Values], Array]
    fish: float = 0.0  #: whose fate was seen
    years: float = 0.0
    sizes: Sequence[float] = ()  #: at release
    #: Where the evidence is too sharp to be found from the first spread, its own best values.
    best: Mapping[str, float] = field(default_factory=dict)
    least_misfit: float = 0.0
    expected: Sequence[str] = ("m_ref",)  #: unknowns that it should leave within their first spread


def study_of(evidence: Evidence, unknowns: Unknowns) -> Study:
    if evidence is None:
        return Study(unknowns, lambda values: 0 * values["m_ref"])
    if isinstance(evidence, SurvivalEvidence):
        return _survival(evidence, unknowns)
    if isinstance(evidence, RecaptureEvidence):
        return _recaptures(evidence, unknowns)
    if isinstance(evidence, TagFit):
        return _tag_returns(evidence, unknowns)
    raise InputError(
        f"`evidence` is a {type(evidence).__name__}. Give None, a SurvivalEvidence, a "
        "RecaptureEvidence or a result of fit_recaptures."
    )


def _survival(e: SurvivalEvidence, unknowns: Unknowns) -> Study:
    alive = float(checks.proportion("survival", e.survival, allow_zero=e.limits is not None))
    if e.limits is None:
        followed, fish = ASSUMED_SURVIVORS / alive, 0.0
    else:
        limits = checks.proportion("limits", e.limits, allow_zero=True)
        if limits.shape != (2,) or not limits[0] <= alive <= limits[1] or limits[0] == limits[1]:
            raise InputError(
                f"`survival` is {alive:g} and its limits are "
                f"{limits.tolist()}. Give one limit below it and one above."
            )
        # The number of fish that, each followed to the end, would give limits of this width.
        followed = fish = float(ndtri(0.975) / np.ptp(np.arcsin(np.sqrt(limits)))) ** 2

    def share(values: Values, natural: Array, fishing: Array, steps: Array) -> Array:
        return np.exp(-(natural + fishing) @ steps)[..., None]

    return replace(_one_count(e, unknowns, alive * followed, followed, share), fish=fish)


def _recaptures(e: RecaptureEvidence, unknowns: Unknowns) -> Study:
    released = checks.whole("released", e.released, 1, 10**10)
    caught = checks.whole("recaptured", e.recaptured, 0, released)

    def share(values: Values, natural: Array, fishing: Array, steps: Array) -> Array:
        return values["reporting"] * catch_shares(natural, fishing, steps).sum(-1, keepdims=True)

    study, spreads = _one_count(e, unknowns, caught, released, share), dict(unknowns.spreads)
    expected = ("m_ref", "l_50", "f_max") if e.harvest is None else ("m_ref", "l_50")
    if e.harvest is not None:
        shares = np.clip(checks.share_range("harvest", e.harvest), [0.01, 1e-6], 0.999)
        low, high = np.sort(-np.log1p(-shares) / min(e.years, 1))
        # So wide a curve, cut off at both ends, is log-uniform.
        spreads["reported_f"] = Spread(np.sqrt(low * high), 100, low, high)
    if caught and (gear := spreads["l_50"]).log_sd:
        # One total does not show at what size the fish were caught, only that they were.
        growth = VonBertalanffyGrowth(spreads["l_inf"].median, spreads["k"].median)
        spreads["l_50"] = Spread(
            min(gear.median, growth.length(e.release_length, e.years / 2)), 0.4
        )
    return replace(study, unknowns=replace(unknowns, spreads=spreads), expected=expected)


def _one_count(
    e: SurvivalEvidence | RecaptureEvidence,
    unknowns: Unknowns,
    count: float,
    total: float,
    share: Callable[[Values, Array, Array, Array], Array],
) -> Study:
    """A binomial count. ``share`` is its chance for a fish that survives its release."""
    VonBertalanffyGrowth(unknowns.spreads["l_inf"].median, 1).length(e.release_length, 0)
    years = float(checks.between("years", checks.positive("years", e.years), 0, 100))
    times, trusted = years * _TIMES, 1 / (1 + count / MOST_COUNTED)
    observed = trusted * np.array([count, total - count])

    def residuals(values: Values) -> Array:
        _, natural, fishing = rates_after(e.release_length, times, values)
        missed = np.abs(values["shelter"]) * (SETTLING_YEARS / years) ** 3
        factor = np.exp(values["trial"] * values["batch_sd"] - missed)
        chance = values["initial_survival"] * share(
            values, natural * factor, fishing, np.diff(times)
        )
        cells = trusted * total * np.concatenate([chance, 1 - chance], axis=-1)
        return deviance_residuals(observed, np.maximum(cells, 1e-100))

    return Study(unknowns, residuals, count, years, (e.release_length,))


def _tag_returns(fit: TagFit, unknowns: Unknowns) -> Study:
    """The joint likelihood, whichever method made the fit. Nothing comes from the scenario."""
    data, options, joint = fit._data, fit._options, fit._joint
    likelihood = replace(joint.likelihood, ref_length=REF_LENGTH)
    caught_at = float(
        np.average(fit.fitted["predicted_length_cm"], weights=fit.fitted["recaptured"])
    )
    # These are vague, and only keep the draws near the scale of the data.
    spreads = {
        "m_ref": unknowns.spreads["m_ref"],
        "l_inf": Spread(2 * caught_at, 0.7, low=data.release_length.max()),
        "k": Spread(1 / data.years, 1.5),
        "f_max": Spread(2 / data.years, 1.2),
        "l_50": Spread(caught_at, 0.7),
        "slope": Spread(10 / caught_at, 1),
        "tag_loss": Spread(0.1, 1.2),
    } | dict.fromkeys(SEASONS[:3], Spread(1, 1))
    spreads = {name: spreads[name] for name in joint.values if name in spreads}
    limits = {name: (value, value) for name, value in options.held.items()} | dict(options.bounds)
    scale = {"m_ref": options.ref_length / REF_LENGTH}
    for name in spreads.keys() & limits.keys():
        low, high = np.multiply(limits[name], scale.get(name, 1))
        spreads[name] = (
            replace(spreads[name], low=low, high=high) if low < high else Spread(float(low))
        )
    # A reporting rate that the user held is the true one. Deaths at release come on top of it.
    if unknowns.reporting == ANY_SHARE and "reporting" in limits:
        unknowns = replace(unknowns, reporting=checks.share_range("reporting", limits["reporting"]))
    spreads |= {name: Spread(value) for name, value in data.keeping.items()}
    spreads["batch_sd"] = unknowns.spreads["batch_sd"]

    def residuals(values: Values) -> Array:
        product = values["reporting"] * values["initial_survival"]
        return likelihood.residuals({**values, "reporting": product})

    best = joint.values | {"m_ref": joint.values["m_ref"] * scale["m_ref"]}
    return Study(
        replace(unknowns, spreads=spreads, growth_correlation=0.0),
        residuals,
        fish=float(np.nansum(data.recaptured)),
        years=data.years,
        sizes=tuple(data.release_length),
        best=best,
        least_misfit=float(
            np.sum(likelihood.residuals({n: np.array([v]) for n, v in best.items()}) ** 2)
        ),
    )
