"""One mechanism for all evidence: start from the published spread, and update it by Bayes' rule."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..checks import Array, InputError
from ..fitting.sampler import even_scores, posterior
from ..fitting.solver import Problem, minimise
from ..models.yields import mean_effort
from .evidence import Evidence, Study, study_of
from .unknowns import Unknowns

DRAWS = 1000
#: "Stock" needs the user's own evidence: over this many years, on this many fish.
LEAST_YEARS, LEAST_FISH = 2 / 12, 30
#: Evidence contradicts the terms if its best fit is worse by this much in twice the log likelihood.
CONTRADICTED = 20
#: Evidence that moves an unknown by this many standard deviations more likely holds a mistake.
SURPRISING = 2.7
#: Evidence supports "stock" down to this part of the smallest size tried.
SMALLEST_COVERED = 0.5
_CELLS_AT_ONCE = 12_000


@dataclass(frozen=True, eq=False)
class Belief:
    """Equally likely sets of values. Each is a column with one row for each draw."""

    values: Mapping[str, Array]
    luck: Array  #: two columns of standard normal scores, for two releases that are still to come
    study: Study
    surprises: tuple[str, ...] = ()  #: unknowns that the evidence moved beyond all expectation

    def median(self, name: str) -> float:
        return float(np.median(self.values[name]))

    def release(self, which: int = 0) -> dict[str, Array]:
        """The values for one more release, which has its own factor on mortality."""
        factor = np.exp(self.values["batch_sd"] * self.luck[:, which, None])
        return {**self.values, "m_ref": self.values["m_ref"] * factor}

    @property
    def is_enough(self) -> bool:
        enough = self.study.years >= LEAST_YEARS and round(self.study.fish) >= LEAST_FISH
        return enough and not self.surprises

    def covers(self, lengths: Array) -> NDArray[np.bool_]:
        """Whether these release sizes are near enough to those that were tried."""
        return lengths >= SMALLEST_COVERED * min(self.study.sizes, default=0)


def believe(evidence: Evidence, unknowns: Unknowns, seed: int) -> Belief:
    study, rng = study_of(evidence, unknowns), np.random.default_rng(seed)
    size = len(study.unknowns.names)
    cells = study.residuals(study.unknowns.values(np.zeros(size))).size

    def misfit(scores: Array) -> Array:
        parts = np.array_split(scores, min(1 + len(scores) * cells // _CELLS_AT_ONCE, len(scores)))
        return np.concatenate(
            [np.sum(study.residuals(study.unknowns.values(part)) ** 2, axis=-1) for part in parts]
        )

    guess = _near_the_peak(study) if study.best else (np.zeros(size), np.eye(size))
    scores = posterior(misfit, *guess, DRAWS, rng)
    if misfit(scores).min() > study.least_misfit + CONTRADICTED:
        raise InputError(
            "The evidence cannot be true together with the other terms. Check its numbers, and "
            "widen or leave out `initial_survival`, `reporting` and `harvest`."
        )
    values = study.unknowns.values(scores)
    values["f_max"] = values["f_max"] * mean_effort(values)
    expected = {name: unknowns.spreads[name] for name in study.expected}
    surprises = [
        name
        for name, spread in expected.items()
        if spread.log_sd and abs(spread.score(np.median(values[name]))) > SURPRISING
    ]
    return Belief(values, even_scores(rng, DRAWS, 2), study, tuple(surprises))


def _near_the_peak(study: Study) -> tuple[Array, Array]:
    """A normal curve, somewhat too wide, around the likeliest scores."""
    unknowns, size = study.unknowns, len(study.unknowns.names)

    def peak(
        residuals: Callable[[dict[str, Array]], Array], starts: Array
    ) -> tuple[Problem, Array]:
        problem = Problem(
            lambda z: np.concatenate([z, residuals(unknowns.values(z))], axis=-1),
            np.full(size, -8.0),
            np.full(size, 8.0),
            1e-3,
        )
        points, ssq, _ = minimise(problem, starts)
        return problem, points[[ssq.argmin()]]

    def from_best(values: dict[str, Array]) -> Array:
        values["reporting"] = values["reporting"] * values["initial_survival"]
        ratios = [(values[name] + 1e-9) / (value + 1e-9) for name, value in study.best.items()]
        return 10 * np.log(np.concatenate(ratios, axis=-1))

    middle = np.zeros((1, size))
    problem, point = peak(study.residuals, np.vstack([middle, peak(from_best, middle)[1]]))
    return point[0], 1.2 * np.linalg.inv(problem.linearise(point)[1][0])
