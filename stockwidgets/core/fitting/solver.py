"""Bounded least squares for many starting points at once.

A fit with profile limits needs some hundreds of small minimisations. SciPy's optimisers take
one at a time and spend most of it on overhead; here they share each NumPy call.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..checks import Array
from ..progress import tick

_STEP = 1e-6
_DAMPINGS = np.array([1e-13]), np.array([1e-9, 1e-7, 1e-5, 1e-3, 1e-2, 1e-1, 1, 1e2])
_LONGEST_MOVE = 2.0
_TOLERANCE = 1e-8
_CELLS_AT_ONCE = 10_000


@dataclass(frozen=True)
class Problem:
    """Residuals as a function of parameters that have a scale of about 1, such as logarithms.

    ``residuals`` maps an array ``(..., parameters)`` to ``(..., observations)``.
    """

    residuals: Callable[[Array], Array]
    low: Array
    high: Array
    negligible: float = 0.0  #: a step that gains less than this ends the search

    def ssq(self, points: Array) -> Array:
        return np.sum(self.residuals(points) ** 2, axis=-1)

    def linearise(self, points: Array) -> tuple[Array, Array]:
        """Half the gradient of the sum of squares, and its Gauss-Newton curvature."""
        size = points.shape[-1]
        values = self.residuals(points[:, None] + _STEP * np.eye(size + 1, size, k=-1))
        slopes = (values[:, 1:] - values[:, :1]) / _STEP
        return (slopes @ values[:, 0, :, None])[..., 0], slopes @ slopes.swapaxes(1, 2)


class Solution(NamedTuple):
    """One row for each start. A search has `converged` when no step from it gains any more."""

    points: Array
    ssq: Array
    converged: NDArray[np.bool_]


def minimise(
    problem: Problem, starts: Array, held: NDArray[np.bool_] | None = None, rounds: int = 200
) -> Solution:
    """Run Levenberg-Marquardt from each row of ``starts``, without moving what is ``held``."""
    fixed = np.zeros(starts.shape, dtype=bool) if held is None else held
    # Working memory is about 20 arrays of starts x observations. Large problems go in parts.
    size = problem.residuals(starts[0]).size * len(starts)
    parts = np.array_split(np.arange(len(starts)), min(len(starts), 1 + size // _CELLS_AT_ONCE))
    ends = [_descend(problem, starts[part], fixed[part], rounds) for part in parts]
    return Solution(*map(np.concatenate, zip(*ends, strict=True)))


def _descend(problem: Problem, starts: Array, fixed: NDArray[np.bool_], rounds: int) -> Solution:
    points = np.clip(starts, problem.low, problem.high)
    ssq = problem.ssq(points)
    identity = np.eye(points.shape[1])
    moving = np.flatnonzero(~fixed.all(axis=1) & np.isfinite(ssq))
    for _ in range(rounds):
        if not moving.size:
            break
        tick()
        here = points[moving]
        gradient, curvature = problem.linearise(here)
        blocked = np.where(gradient > 0, here <= problem.low, here >= problem.high)
        free = ~(fixed[moving] | blocked)
        curvature = curvature * free[:, :, None] * free[:, None, :]
        scale = np.trace(curvature, axis1=1, axis2=2) + 1e-30
        slope, before, unsure = gradient * free, ssq[moving], np.arange(len(moving))
        for dampings in _DAMPINGS:
            rows = moving[unsure]
            damped = (
                curvature[unsure, None]
                + (scale[unsure, None] * dampings)[..., None, None] * identity
            )
            moves = -np.linalg.solve(damped, slope[unsure, None, :, None])[..., 0]
            promised = -np.sum(moves[:, 0] * slope[unsure], axis=-1)
            moves /= np.maximum(1, np.abs(moves).max(axis=-1, keepdims=True) / _LONGEST_MOVE)
            trials = np.clip(here[unsure, None] + moves, problem.low, problem.high)
            scores = problem.ssq(trials)
            better = np.flatnonzero(scores.min(axis=1) < ssq[rows])
            winner = scores[better].argmin(axis=1)
            points[rows[better]], ssq[rows[better]] = trials[better, winner], scores[better, winner]
            # Only a step that fell well short of its promise is tried again, more cautiously.
            unsure = unsure[before[unsure] - ssq[rows] < 0.5 * promised - _TOLERANCE * ssq[rows]]
            if not unsure.size:
                break
        moving = moving[
            before - ssq[moving] > np.maximum(_TOLERANCE * (ssq[moving] + 1e-6), problem.negligible)
        ]
    return Solution(points, ssq, np.isfinite(ssq) & ~np.isin(np.arange(len(ssq)), moving))
