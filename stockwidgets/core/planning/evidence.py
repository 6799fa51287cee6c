"""From whatever is known about a release to a spread of possible mortalities."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from .. import checks
from ..checks import Array, InputError
from ..fitting.tags.results import RecaptureFit
from ..models.benchmark import published_mortality
from ..models.bounds import harvest_range
from ..models.growth import VonBertalanffyGrowth
from ..models.scenario import Scenario
from ..models.survival import mortality_at_length, mortality_from_survival
from ..text import number, percent

REF_LENGTH = 15.0
DRAWS = 1000
_SHARES = (np.arange(DRAWS) + 0.5) / DRAWS


@dataclass(frozen=True)
class SurvivalEvidence:
    """One measured ``survival`` of fish released at a length (cm).

    Without its 95% ``limits``, mortality is assumed to be known within a factor of 1.5.
    """

    survival: float
    limits: Sequence[float] | None

    release_length: float
    years: float


@dataclass(frozen=True)
class RecaptureEvidence:
    """One total of recaptures. ``harvest`` is the range of the rate, as for `recapture_bounds`."""

    recaptured: int
    released: int
    release_length: float
    years: float
    harvest: Sequence[float] | None = None


Evidence = SurvivalEvidence | RecaptureEvidence | RecaptureFit | None


@dataclass(frozen=True, eq=False)
class Belief:
    """Equally likely values of mortality at 15 cm, each with its growth curve."""

    m_ref: Array
    l_inf: Array
    k: Array
    growth: VonBertalanffyGrowth  #: the best single curve
    source: str  #: measured, published or assumed
    basis: str
    warnings: tuple[str, ...] = ()


def believe(evidence: Evidence, scenario: Scenario, seed: int) -> Belief:
    """A recapture ratio or a survival needs a growth curve: the scenario's is used."""
    growth = VonBertalanffyGrowth(scenario.l_inf, scenario.k)
    curve = np.full(DRAWS, scenario.l_inf), np.full(DRAWS, scenario.k), growth
    if isinstance(evidence, SurvivalEvidence):
        basis = f"one measured survival of {percent(evidence.survival)}"
        return Belief(
            _from_survival(evidence, growth),
            *curve,
            "measured",
            basis,
            (_ONE_RELEASE, *[_NO_LIMITS] * (evidence.limits is None)),
        )
    if isinstance(evidence, RecaptureEvidence):
        basis = (
            f"{number(evidence.recaptured)} recaptures of "
            f"{number(evidence.released)} fish and an assumed range of harvest "
            "rates"
        )
        return Belief(
            _from_recapture(evidence, growth, seed),
            *curve,
            "assumed",
            basis,
            (_ONE_RELEASE, _HARVEST),
        )
    warnings: tuple[str, ...] = ()
    if isinstance(evidence, RecaptureFit):
        if evidence.determines_mortality:
            draws = evidence.draws
            m_ref = mortality_at_length(REF_LENGTH, draws["m_ref"], evidence.ref_length)
            basis = f"{number(evidence.groups['recaptured'].sum())} tag returns"
            return Belief(
                m_ref,
                draws["l_inf"].to_numpy(),
                draws["k"].to_numpy(),
                evidence.growth,
                "measured",
                basis,
                evidence.notes,
            )
        warnings = (
            "The tag returns cannot determine mortality, so published values stand in.",
            *evidence.notes,
        )
    elif evidence is not None:
        raise InputError(
            f"`evidence` is {evidence!r}. Give None, a SurvivalEvidence, a "
            "RecaptureEvidence or a result of fit_recaptures."
        )
    basis = "published releases of other hatchery fish (an approximate curve through 22 estimates)"
    return Belief(
        published_mortality("hatchery", _SHARES, REF_LENGTH), *curve, "published", basis, warnings
    )


_ONE_RELEASE = "This rests on one release. Another year can differ by more than the range shown."
_NO_LIMITS = (
    "The survival has no limits, so mortality is assumed to be known within a factor of 1.5."
)
_HARVEST = (
    "A recapture ratio cannot separate survival from harvest. Each doubling "
    "within your harvest range is taken as equally likely."
)


def _from_survival(e: SurvivalEvidence, growth: VonBertalanffyGrowth) -> Array:
    middle = mortality_from_survival(e.survival, e.release_length, e.years, growth, REF_LENGTH)
    if e.limits is None:
        return middle * 1.5 ** (ndtri(_SHARES) / ndtri(0.975))
    limits = checks.proportion("limits", e.limits)
    if limits.shape != (2,) or not limits[0] <= e.survival <= limits[1] or limits[0] == limits[1]:
        raise InputError(
            f"`survival` is {e.survival:g} and its limits are "
            f"{limits.tolist()}. Give one limit below it and one above."
        )
    high, low = mortality_from_survival(limits, e.release_length, e.years, growth, REF_LENGTH)
    z = ndtri(_SHARES) / ndtri(0.975)
    return np.maximum(middle + z * np.where(z < 0, middle - low, high - middle), 0)


def _from_recapture(e: RecaptureEvidence, growth: VonBertalanffyGrowth, seed: int) -> Array:
    released = checks.whole("released", e.released, 1, 10**10)
    caught = checks.whole("recaptured", e.recaptured, 0, released)
    low, high = harvest_range(caught / released, e.harvest)
    ratio = np.random.default_rng(seed).beta(caught + 0.5, released - caught + 0.5, DRAWS)
    alive = np.minimum(ratio / (low * (high / low) ** _SHARES), 1)
    return np.asarray(mortality_from_survival(alive, e.release_length, e.years, growth, REF_LENGTH))
