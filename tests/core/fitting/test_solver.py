"""Against SciPy's least_squares, on problems that are known to be hard."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import least_squares

import stockwidgets as sw
from stockwidgets.core.fitting import estimation
from stockwidgets.core.fitting.solver import Problem, minimise

T = np.linspace(0.1, 3, 12)
NOISE = np.random.default_rng(0).normal(0, 0.3, 12)


def parts(points):
    return np.moveaxis(points[..., None], -2, 0)


def valley(points):
    x, y = parts(points)
    return np.concatenate([10 * (y - x**2), 1 - x], axis=-1)


def singular(points):
    a, b, c, d = parts(points)
    return np.concatenate(
        [a + 10 * b, 5**0.5 * (c - d), (b - 2 * c) ** 2, 10**0.5 * (a - d) ** 2], axis=-1
    )


def ridge(points):
    """Young fish, whose growth hardly tells a large length from a slow rate."""
    l_inf, k = np.exp(parts(points))
    return l_inf * -np.expm1(-k * T) - 300 * -np.expm1(-0.05 * T) - NOISE


def only_the_product(points):
    a, b = parts(points)
    return np.exp(a + b) * T - 3 * T - NOISE


def two_decays(points):
    a, fast, b, slow = np.exp(parts(points))
    return a * np.exp(-fast * T) + b * np.exp(-slow * T) - 5 * np.exp(-4 * T) - np.exp(-0.5 * T)


CASES = {
    "a curved valley": (valley, [-1.2, 1], -9, 9),
    "a curved valley, from far away": (valley, [-8, 8], -9, 9),
    "a bound across the valley": (valley, [-1.2, 0.1], -9, [0.5, 9]),
    "a corner": (valley, [-3, -3], -9, [-0.5, -0.5]),
    "a start on a bound": (valley, [9, -9], -9, 9),
    "a singular optimum": (singular, [3, -1, 0, 1], -9, 9),
    "a flat ridge": (ridge, [3, 0], -9, 9),
    "a flat ridge, from far away": (ridge, [8.5, -8.5], -9, 9),
    "a flat ridge with a bound": (ridge, [3, 0], -9, [4.5, 9]),
    "a ridge that is quite flat": (only_the_product, [4, 2], -9, 9),
    "two decays": (two_decays, [0, 0.5, 0, 0], -9, 9),
}


def problem_of(residuals, start, low, high):
    return Problem(residuals, *(np.broadcast_to(end, len(start)) * 1.0 for end in (low, high)))


@pytest.mark.parametrize("case", CASES)
def test_it_does_as_well_as_scipy(case):
    residuals, start, low, high = CASES[case]
    found = minimise(problem_of(*CASES[case]), np.array([start], float))
    rival = least_squares(
        residuals, start, bounds=(low, high), xtol=1e-14, ftol=1e-14, max_nfev=9999
    )
    assert found.converged[0]
    assert found.ssq[0] == approx(2 * rival.cost, rel=1e-4, abs=1e-8)
    assert np.all((low <= found.points) & (found.points <= high))


def test_it_says_which_starts_ran_out_of_rounds_or_had_no_value():
    starts = np.array([[1, 1], [-8, 8], [np.nan, 0]])
    found = minimise(problem_of(valley, [0, 0], -9, 9), starts, rounds=3)
    assert found.converged.tolist() == [True, False, False]


def test_held_values_stay():
    found = minimise(
        problem_of(valley, [0, 0], -9, 9), np.array([[2.0, 0]]), np.array([[True, False]])
    )
    assert found.points[0] == approx([2, 4])


def test_a_search_that_does_not_settle_reaches_the_fits_status(monkeypatch):
    def hurried(problem, starts, rounds=None):
        return minimise(problem, starts, rounds=0)

    monkeypatch.setattr(estimation, "minimise", hurried)
    fit = sw.fit_recaptures(sw.datasets.cod(), 0.25)
    assert set(fit.estimates["status"]) == {"not converged"}
    assert not fit.determines_mortality and "did not settle" in " ".join(fit.notes)
