"""Profile limits: how far one parameter can move, with the others refitted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..checks import Array
from .solver import Problem, minimise

_LONGEST_STEP = 0.7
_MOST_STEPS = 80
_MOST_RIVALS = 3


@dataclass(frozen=True)
class Profile:
    """One parameter's profile, in order of its value."""

    points: Array  #: every parameter's value at each point of the profile
    ssq: Array
    limits: Array  #: low and high for each level; infinite where the profile never rises so far


def profiles(
    problem: Problem,
    optima: Array,
    levels: Sequence[float],
    indices: list[int],
    points_per_side: int,
) -> list[Profile]:
    """Trace these parameters outwards from the best fit, to sums of squares above all ``levels``.

    ``optima`` are the ends of searches from several starts. A separate optimum that is nearly
    as good as the best is traced too, and the limits take it in.
    """
    origins = _distinct(problem, optima, max(levels))
    least = float(problem.ssq(origins[0]))
    problem = replace(problem, negligible=1e-4 * (min(levels) - least))
    trace = partial(_trace, problem, origins, indices, least, max(levels), points_per_side)
    traced = trace(careful=len(origins) > 1)
    if len(origins) == 1 and _strayed(problem, origins[0], indices, traced):
        traced = trace(careful=True)

    limits = np.tile([-np.inf, np.inf], (len(indices), len(levels), 1))
    slots, brackets = [], []
    for row, (points, ssq) in enumerate(traced):
        for column, level in enumerate(levels):
            inside = np.flatnonzero(ssq <= level)
            for side, (last, beyond) in enumerate([(inside[0], -1), (inside[-1], 1)]):
                if 0 <= last + beyond < len(ssq):
                    slots.append((row, column, side))
                    brackets.append(points[[last, last + beyond]])
    if slots:
        rows, columns, sides = np.array(slots).T
        limits[rows, columns, sides] = _cross(
            problem, np.array(brackets), np.array(indices)[rows], np.array(levels)[columns], least
        )
    return [Profile(*trace, limit) for trace, limit in zip(traced, limits, strict=True)]


def _distinct(problem: Problem, optima: Array, top: float) -> Array:
    """The best optimum, and rivals below ``top`` that a rise in the sum of squares cuts off."""
    ssq = problem.ssq(optima)
    best, *others = np.argsort(ssq)
    kept = [optima[best]]
    for index in others:
        ridge = problem.ssq((np.array(kept) + optima[index]) / 2).min()
        if ssq[index] < top and len(kept) <= _MOST_RIVALS and ridge > (ssq[index] + top) / 2:
            kept.append(optima[index])
    return np.array(kept)


def _height(ssq: Array, least: float) -> Array:
    """The root of the rise, which is nearly straight against the parameter."""
    return np.sqrt(np.maximum(ssq - least, 0))


def _strayed(
    problem: Problem, origin: Array, indices: list[int], traced: list[tuple[Array, Array]]
) -> bool:
    """Whether a trace followed a side valley: a start from the optimum beats an outer point."""
    outer = np.array([0, 1, -2, -1])  # the limits lie among these
    traced = [(points[outer % len(ssq)], ssq[outer % len(ssq)]) for points, ssq in traced]
    points, ssq = (np.concatenate(part) for part in zip(*traced, strict=True))
    held = np.eye(len(origin), dtype=bool)[np.repeat(indices, len(outer))]
    fresh = minimise(problem, np.where(held, points, origin), held, 40).ssq
    return bool(np.any(fresh < ssq - 10 * problem.negligible))


def _trace(
    problem: Problem,
    origins: Array,
    indices: list[int],
    least: float,
    top: float,
    points_per_side: int,
    careful: bool,
) -> list[tuple[Array, Array]]:
    """Step outwards along all profiles at once. If ``careful``, also start from the optimum."""
    rays = [(o, i, side) for o in range(len(origins)) for i in indices for side in (-1, 1)]
    origin, index, side = np.array(rays).T
    held = np.eye(origins.shape[1], dtype=bool)[index]
    bound = np.where(side < 0, problem.low[index], problem.high[index])
    goal = 1.1 * np.sqrt(top - least)
    stride = goal / points_per_side

    curvature = problem.linearise(origins)[1]
    error = np.sqrt(np.abs(np.diagonal(np.linalg.pinv(curvature), axis1=1, axis2=2)))
    step = np.clip(stride * error[origin, index], 1e-9, 0.1)
    here, drift = origins[origin], held * side[:, None].astype(float)
    height = _height(problem.ssq(here), least)
    found = {i: [(point, float(problem.ssq(point))) for point in origins] for i in indices}
    for _ in range(_MOST_STEPS):
        live = np.flatnonzero((height < goal) & (here[held] != bound))
        if not live.size:
            break
        ahead = np.clip(here[live] + drift[live] * step[live, None], problem.low, problem.high)
        fresh = np.where(held[live], ahead, origins[origin[live]])
        starts = [ahead, fresh] if careful else [ahead]
        ends, scores, _ = minimise(
            problem, np.vstack(starts), np.vstack([held[live]] * len(starts)), 40
        )
        pick = scores.reshape(len(starts), -1).argmin(axis=0) * len(live) + np.arange(len(live))
        reached, ssq = ends[pick], scores[pick]
        for ray, point, score in zip(live, reached, ssq, strict=True):
            found[index[ray]].append((point, score))
        moved = reached - here[live]
        drift[live] = moved / np.maximum(np.abs(moved[held[live]]), 1e-15)[:, None]
        climb = np.abs(_height(ssq, least) - height[live])
        step[live] = np.minimum(
            step[live] * np.clip(stride / (climb + 1e-100), 0.3, 2.5), _LONGEST_STEP
        )
        here[live], height[live] = reached, _height(ssq, least)

    traced = []
    for i in indices:
        points, sums = (np.array(part) for part in zip(*found[i], strict=True))
        order = np.argsort(points[:, i])
        traced.append((points[order], sums[order]))
    return traced


def _cross(problem: Problem, brackets: Array, index: Array, level: Array, least: float) -> Array:
    """Find where each profile crosses its level, between an inner and an outer point."""
    held = np.eye(brackets.shape[-1], dtype=bool)[index.astype(int)]
    rows, target = np.arange(len(brackets)), _height(level, least)
    miss = _height(problem.ssq(brackets), least) - target[:, None]
    for attempt in range(24):
        share = miss[:, 0] / np.minimum(miss[:, 0] - miss[:, 1], -1e-300)
        if attempt > 2 and attempt % 2:  # false position stalls at a kink; bisection does not
            share = np.where(np.abs(miss).min(axis=1) > 1e-4 * target, 0.5, share)
        guess = brackets[:, 0] + share[:, None] * (brackets[:, 1] - brackets[:, 0])
        points, ssq, _ = minimise(problem, guess, held, 40)
        error = _height(ssq, least) - target
        if np.all(np.abs(error) <= 1e-4 * target):
            break
        outer = (error > 0).astype(int)
        brackets[rows, outer], miss[rows, outer] = points, error
    return points[held]
