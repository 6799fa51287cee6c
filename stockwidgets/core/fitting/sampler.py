"""Draws from what is believed after the evidence, by sequential Monte Carlo.

Each unknown is a score that is standard normal before the evidence. The evidence is let in a
little at a time. After each step the draws are resampled, and then spread out again by
Metropolis moves.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri, softmax

from ..checks import Array
from ..progress import tick

_MOVES, _LAST_MOVES, _MOST_STEPS = 3, 14, 60


def even_scores(rng: np.random.Generator, draws: int, size: int) -> Array:
    """Standard normal draws that cover each column evenly (a Latin hypercube)."""
    return rng.permuted(np.tile(ndtri((np.arange(draws) + 0.5) / draws), (size, 1)), axis=1).T


def posterior(
    misfit: Callable[[Array], Array],
    centre: Array,
    covariance: Array,
    draws: int,
    rng: np.random.Generator,
) -> Array:
    """One row for each draw. ``misfit`` gives twice the negative log likelihood of each row.

    The draws start from a normal guess. A better guess changes the work, but not the answer.
    """
    root = np.linalg.cholesky(covariance)

    def densities(points: Array) -> Array:
        """The log densities of the guess and of the belief."""
        guess = _squares(np.linalg.solve(root, (points - centre).T).T)
        return -0.5 * np.array([guess, _squares(points) + misfit(points)])

    points = centre + even_scores(rng, draws, len(centre)) @ root.T
    logs, let_in, stride = densities(points), 0.0, 0.7
    if np.ptp(logs[1] - logs[0]) < 1e-9:  # the guess is exact
        return points
    for steps_left in range(_MOST_STEPS, 0, -1):
        gain = logs[1] - logs[0]
        step = _largest_step(gain, 1 - let_in) if steps_left > 1 else 1 - let_in
        last, let_in = step == 1 - let_in, let_in + step
        slots = (np.arange(draws) + rng.random()) / draws
        kept = np.searchsorted(np.cumsum(softmax(step * gain))[:-1], slots)
        points, logs = points[kept], logs[:, kept]
        middle = points.mean(axis=0)
        shape = np.linalg.cholesky(np.cov(points.T) + 1e-6 * covariance)
        for _ in range(_LAST_MOVES if last else _MOVES):
            tick()
            # These proposals leave the draws' own normal curve unchanged (Crank-Nicolson).
            here = np.linalg.solve(shape, (points - middle).T).T
            reach = np.minimum(stride * rng.lognormal(0, 0.6, (draws, 1)), 1)
            there = np.sqrt(1 - reach**2) * here + reach * rng.standard_normal(here.shape)
            tried = middle + there @ shape.T
            found = densities(tried)
            odds = [1 - let_in, let_in] @ (found - logs) + (_squares(there) - _squares(here)) / 2
            taken = odds > -rng.exponential(size=draws)
            points[taken], logs[:, taken] = tried[taken], found[:, taken]
            stride = min(stride * np.exp(2 * (taken.mean() - 0.35)), 1.5)
        if last:
            break
    return rng.permutation(points)


def _squares(points: Array) -> Array:
    return np.sum(points**2, axis=-1)


def _largest_step(gain: Array, step: float) -> float:
    """The most that can be let in while half of the draws still count."""
    while np.sum(softmax(step * gain) ** 2) > 2 / len(gain):
        step *= 0.7
    return step
