import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import quad

import stockwidgets as sw

LINEAR = sw.LinearGrowth(10)


def curves(rng):
    u, g, l_inf, k = rng.uniform([0, 0, 45, 0.05], [30, 1.5, 300, 3])
    return [
        (sw.LinearGrowth(u), lambda l0, t: l0 + u * t),
        (sw.ExponentialGrowth(g), lambda l0, t: l0 * np.exp(g * t)),
        (sw.VonBertalanffyGrowth(l_inf, k), lambda l0, t: l_inf - (l_inf - l0) * np.exp(-k * t)),
    ]


@pytest.mark.parametrize("seed", range(40))
def test_closed_forms_match_numerical_integration(seed):
    rng = np.random.default_rng(seed)
    start, years = np.exp(rng.uniform(np.log([0.3, 0.01]), np.log([40, 30])))
    for growth, length in curves(rng):
        for c in (-1, -1 + 1e-9, 0, rng.uniform(-5, 1)):
            integral = quad(
                lambda t, f=length, c=c: (f(start, t) / 15) ** c,
                0,
                years,
                points=[years / 1000, years / 30],
                epsabs=0,
                epsrel=1e-11,
                limit=200,
            )[0]
            assert sw.survival(start, years, growth, 1 / integral, 15, c) == approx(
                np.exp(-1), rel=1e-7
            )
            assert sw.mortality_from_survival(0.2, start, years, growth, 15, c) == approx(
                -np.log(0.2) / integral, rel=1e-7
            )
        assert growth.length(start, years) == approx(length(start, years))
        assert length(start, growth.years_to(start, 44)) == approx(44)


def test_misprints_are_corrected():
    assert sw.survival(10, 1, sw.ExponentialGrowth(0.7), 1, 15) == approx(0.3400, abs=5e-5)
    assert sw.survival(10, 1, LINEAR, 1, 15, -1.12) == approx(0.3509, abs=5e-5)


@pytest.mark.parametrize(
    "growth",
    [
        sw.LinearGrowth(0),
        sw.LinearGrowth(1e-13),
        sw.ExponentialGrowth(0),
        sw.VonBertalanffyGrowth(10, 1),
    ],
)
@pytest.mark.parametrize("exponent", [-1, -2.5])
def test_without_growth_mortality_is_constant(growth, exponent):
    assert sw.survival(10, 2, growth, 1, 15, exponent) == approx(np.exp(-2 * (10 / 15) ** exponent))


@pytest.mark.parametrize("exponent", [-1, -1.3])
def test_every_argument_broadcasts(exponent):
    lengths, years, l_inf = (
        np.array([5.0, 9]),
        np.array([[1.0], [2], [3]]),
        np.array([[[60.0]], [[90]]]),
    )
    result = sw.survival(lengths, years, sw.VonBertalanffyGrowth(l_inf, 0.2), 1, 15, exponent)
    assert result.shape == (2, 3, 2)
    assert result[1, 2, 0] == approx(
        sw.survival(5, 3, sw.VonBertalanffyGrowth(90, 0.2), 1, 15, exponent)
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sw.survival(-5, 1, LINEAR, 1, 15), "release_length` is -5. Give a number above 0"),
        (lambda: sw.survival([5, np.nan], 1, LINEAR, 1, 15), "release_length` is empty"),
        (lambda: sw.survival("ten", 1, LINEAR, 1, 15), "'ten', which is not a number"),
        (lambda: sw.survival(5, 1, 10, 1, 15), r"LinearGrowth\(10\)"),
        (lambda: sw.mortality_from_survival(35, 10, 1, LINEAR, 15), "meant 35%, give 0.35"),
        (lambda: sw.mortality_from_survival(0, 10, 1, LINEAR, 15), "`survival` is 0"),
        (lambda: sw.survival(70, 1, sw.VonBertalanffyGrowth(60, 0.2), 1, 15), "70 cm.*60 cm"),
        (lambda: LINEAR.years_to(20, 12), r"is 12 cm, which is shorter.*\(20 cm\)"),
        (lambda: sw.VonBertalanffyGrowth(60, 0.2).years_to(10, 60), "never reach"),
        (lambda: sw.LinearGrowth(0).years_to(10, 20), "never reach"),
    ],
)
def test_impossible_input_names_the_value_and_the_mend(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_350_cm_fingerling_is_queried():
    with pytest.warns(sw.InputWarning, match="350 mm, give 35"):
        sw.survival(350, 1, LINEAR, 1, 15)


@pytest.mark.parametrize(
    ("m_ref", "fixed", "power"), [(1, 0.1, 3), (0.6, 0.5, 2), (1.5, 0.05, 3.2)]
)
def test_cheapest_size_matches_the_closed_form(m_ref, fixed, power):
    theta, c = m_ref * 15 / 10, 0.2 / 10**power
    choice = sw.best_release_size(
        sw.PriceCurve(fixed, 0.2, power),
        LINEAR,
        m_ref,
        15,
        target_length=40,
        length_range=(1, 35),
        survivors=500,
    )
    best = (theta * fixed / (c * (power - theta))) ** (1 / power)
    assert choice.length == approx(best, rel=1e-4)
    assert choice.number_to_release == approx(500 / (best / 40) ** theta, abs=2)
    assert not choice.at_edge


def test_a_best_size_at_the_edge_says_so():
    choice = sw.best_release_size(
        sw.PriceCurve(0.1, 0.2), LINEAR, 3, 15, target_length=30, length_range=(2, 25)
    )
    assert (choice.length, choice.at_edge) == (25, True)
    assert "only the longest" in choice.notes[0]


def test_a_price_list_compares_only_its_own_sizes():
    prices = pd.DataFrame({"length_cm": [20, 5, 10], "price": [2, 0.2, 0.3]})
    choice = sw.best_release_size(prices, LINEAR, 1, 15, years=1)
    expected = [0.2 / (5 / 15) ** 1.5, 0.3 / 0.5**1.5, 2 / (20 / 30) ** 1.5]
    assert choice.table["cost_per_survivor"].tolist() == approx(expected)
    assert choice.length == 10
    assert "fixed time" in choice.notes[-1]


def test_no_survivors_is_said_in_words():
    with pytest.raises(sw.InputError, match="no fish survive"):
        sw.best_release_size(sw.PriceCurve(0.1, 0.2), LINEAR, 900, 15, years=2, length_range=(2, 9))
