"""The one mechanism for evidence, against answers found in other ways."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.stats import binom, kstest

import stockwidgets as sw
from stockwidgets.core.fitting.sampler import posterior
from stockwidgets.core.planning.belief import believe
from stockwidgets.core.planning.unknowns import Unknowns, published_spreads

NAMES = ["l_inf", "k", "f_max", "l_50", "slope"]
KNOWN = sw.datasets.mulloway().replace(l_inf_cv=0, k_cv=0, f_max_cv=0).measured(*NAMES)
SHARES = [0.1, 0.5, 0.9]


def belief(evidence, seed=0, **shares):
    return believe(evidence, Unknowns(published_spreads(KNOWN), **shares), seed).values


@pytest.mark.parametrize("guess", [(0, 1), (1, 0.2)])
def test_the_sampler_follows_a_thin_curved_ridge(guess):
    def misfit(points):
        return ((points[:, 1] - points[:, 0] ** 2 - 0.5) / 0.1) ** 2

    rng, (centre, variance) = np.random.default_rng(0), guess
    draws = posterior(misfit, np.array([0, centre, 0]), np.diag([1, variance, 1]), 4000, rng)
    many = rng.standard_normal((2_000_000, 3))
    kept = many[rng.random(len(many)) < np.exp(-misfit(many) / 2)]
    assert np.quantile(draws, SHARES, axis=0) == approx(np.quantile(kept, SHARES, axis=0), abs=0.1)


def test_given_the_product_reporting_is_log_uniform():
    values = belief(None)
    both = values["reporting"] * values["initial_survival"]
    for part in (both < np.median(both), both >= np.median(both)):
        assert kstest(np.log(values["reporting"][part]) / np.log(both[part]), "uniform")[0] < 0.07


def test_given_ranges_are_kept_and_filled():
    values = belief(None, reporting=(0.5, 0.7), initial_survival=(0.9, 0.9))
    assert [values["reporting"].min(), values["reporting"].max()] == approx([0.5, 0.7], abs=0.002)
    assert values["initial_survival"] == approx(0.9)


def test_a_count_of_survivors_moves_the_published_spread_by_bayes_rule():
    """Plain rejection sampling, with survival from the paper's own equation."""
    rng, n = np.random.default_rng(0), 400_000
    m_ref = 13.3 / 3 * (35 / 13.3) ** (rng.standard_normal(n) / 0.6745)
    released, exponent = np.sqrt(rng.random(n)), rng.normal(-1, 0.27, n)
    luck = rng.lognormal(0, rng.lognormal(np.log(0.2), 0.4, n))
    growth = sw.VonBertalanffyGrowth(122.9, 0.27)
    chance = binom.pmf(12, 60, released * sw.survival(10, 0.5, growth, m_ref * luck, 15, exponent))
    kept = rng.random(n) < chance / chance.max()
    limits = np.sin(np.arcsin(np.sqrt(0.2)) + np.array([-0.98, 0.98]) / np.sqrt(60)) ** 2
    beliefs = [belief(sw.SurvivalEvidence(0.2, limits, 10, 0.5), seed) for seed in range(30)]
    for name, plain in (("m_ref", m_ref), ("initial_survival", released)):
        found = np.quantile([values[name] for values in beliefs], SHARES)
        assert found == approx(np.quantile(plain[kept], SHARES), rel=0.06)


@pytest.mark.parametrize(("days", "alive"), [(7, 0.03), *product([2, 7, 14, 21], [0.3, 0.7, 0.99])])
def test_a_short_trial_measures_the_release_and_not_later_mortality(days, alive):
    found = belief(sw.SurvivalEvidence(alive, (alive - 0.02, alive + 0.01), 10, days / 365))
    _, before, _ = published = np.quantile(belief(None)["m_ref"], SHARES)
    low, middle, high = np.quantile(found["m_ref"], SHARES)
    assert before / 2 < middle < before * 2
    assert np.log(high / low) > 0.85 * np.log(published[2] / published[0])
    assert np.quantile(found["initial_survival"], [0.1, 0.7]) == approx(
        alive, abs=0.02 + 0.12 * alive
    )


def test_one_total_is_a_sum_over_time():
    """With all else known, the total that a mortality gives leads back to that mortality."""
    values = {"l_inf": 122.9, "k": 0.27, "m_ref": 4.5, "f_max": 0.5, "l_50": 45, "slope": 0.5}
    caught = round(5000 * sw.YieldModel(values).by_length([15])["recapture"].iloc[0])
    found = belief(
        sw.RecaptureEvidence(caught, 5000, 15, 12), reporting=(1, 1), initial_survival=(1, 1)
    )
    assert np.median(found["m_ref"]) == approx(1.5, rel=0.15)
