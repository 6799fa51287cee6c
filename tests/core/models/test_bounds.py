import numpy as np
import pytest
from pytest import approx

import stockwidgets as sw

KNOWN = 0.125, 10, 1, sw.LinearGrowth(10)


def test_band_matches_figure_5():
    band = sw.recapture_bounds([5, 10, 20], *KNOWN).to_numpy()
    assert band == approx(np.array([[0.0370, 0.125], [0.125, 0.125], [0.125, 0.2963]]), abs=5e-5)
    assert sw.mortality_from_survival([1, 0.125], *KNOWN[1:], 15) == approx([0, 2])


def test_band_is_the_envelope_of_every_harvest_rate():
    lengths, harvests = np.array([3.0, 8, 25]), np.linspace(0.3, 0.7, 50)[:, None]
    curves = harvests * (lengths / (lengths + 10)) ** (np.log(0.125 / harvests) / np.log(0.5))
    band = sw.recapture_bounds(lengths, *KNOWN, harvest=(0.3, 0.7))
    assert band["low"].tolist() == approx(curves.min(axis=0))
    assert band["high"].tolist() == approx(curves.max(axis=0))
    exact = sw.recapture_bounds(lengths, *KNOWN, harvest=0.7)
    assert exact["low"].tolist() == exact["high"].tolist() == approx(curves[-1])


@pytest.mark.parametrize(
    ("harvest", "message"),
    [((0.01, 0.1), "survival over 1"), ((0.6, 0.3), "lowest rate first"), ((20, 60), "give 0.2")],
)
def test_impossible_harvest_rates_are_refused(harvest, message):
    with pytest.raises(sw.InputError, match=message):
        sw.recapture_bounds([5], *KNOWN, harvest)


def test_designed_band_covers_the_truth_in_simulated_experiments():
    plan, rng = (
        sw.TaggingExperiment(*KNOWN, second_length=20, true_harvest=0.5),
        np.random.default_rng(0),
    )
    truth = 0.5 * (np.array([10, 20, 25]) / np.array([20, 30, 35])) ** 2
    bands = np.array(
        [plan.bounds([25], 3000, rng.binomial(3000, truth[:2]) / 3000).iloc[0] for _ in range(600)]
    )
    assert np.mean((bands[:, 0] <= truth[2]) & (truth[2] <= bands[:, 1])) == approx(0.95, abs=0.025)
    assert np.median(bands[:, 1] - bands[:, 0]) == approx(plan.widths(25, [3000])[0], rel=0.03)


def test_fish_to_tag_is_the_fewest_that_are_enough():
    plan = sw.TaggingExperiment(*KNOWN, second_length=20, true_harvest=0.5)
    needed = plan.fish_to_tag(25, 0.05)
    fewer, enough = plan.widths(25, [needed - 100, needed])
    assert enough <= 0.05 < fewer
    assert (
        sw.TaggingExperiment(*KNOWN, second_length=10, true_harvest=0.5).fish_to_tag(25, 0.05)
        is None
    )
