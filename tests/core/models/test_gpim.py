import numpy as np
import pytest
from plain_models import gpim
from pytest import approx
from scipy.stats import truncnorm

import stockwidgets as sw
from stockwidgets.core.models.cohort import pauly_mortality
from stockwidgets.core.planning.sensitivity import stepwise

MULLOWAY, SNOOK = sw.datasets.mulloway(), sw.datasets.snook()
RESULTS = ["paper_mean", "ceiling", "yield_per_fish", "eaten_per_fish"]
DRAWN = ["l_inf", "k", "temperature", "f_max", "primary_production", "transfer_efficiency"]


def ceiling(**changes):
    return sw.stocking_density(MULLOWAY.replace(**changes)).ceiling


def test_worked_case_within_half_a_per_cent():
    r = sw.stocking_density(MULLOWAY)
    ours = [
        r.consumption_ratio,
        r.m_mature,
        *r.groups["allowed_g_per_ha_day"],
        *r.groups["peak_ration_g_per_day"],
        *r.by_group,
        *(getattr(r, name) for name in RESULTS),
    ]
    recomputed = [
        3.064,
        0.4158,
        27.47,
        17.33,
        6.90,
        0.535,
        3.818,
        34.36,
        100.4,
        157.3,
        6.96,
        88.2,
        3.95,
        0.282,
        2.136,
    ]
    assert ours == approx(recomputed, rel=0.005)
    assert r.share_eaten(r.paper_mean).max().tolist() == approx(
        [0.046, 0.177, 1.12], abs=6e-4, rel=0.005
    )
    assert pauly_mortality(19.76, 0.571, 19) == approx(1.16, abs=0.005)


@pytest.mark.parametrize("s", [MULLOWAY, SNOOK, SNOOK.replace(release_length=35, m_mature=2.0)])
def test_daily_model_matches_a_plain_one(s):
    result = sw.stocking_density(s)
    plain = gpim(s, *(getattr(s, name) for name in DRAWN), s.trophic_levels, s.m_mature)
    assert [getattr(result, name) for name in RESULTS] == approx(plain, rel=1e-9)
    assert result.share_eaten(result.ceiling).to_numpy().max() == approx(0.05)


def test_units_and_feeding_change_the_answer_as_they_should():
    base = ceiling()
    assert ceiling(primary_production=1.38 * 365 / 9, production_unit="g C/m2/year") == approx(base)
    assert ceiling(weight_a=MULLOWAY.weight_a * 10**2.869, weight_length_unit="cm") == approx(base)
    assert ceiling(feeding="herbivore") == approx(base / 10**0.532)
    assert ceiling(feeding="detritivore") == approx(base / 10**0.398)
    assert ceiling(share=(0.05, 0.05, 0.1)) == approx(2 * base)
    assert ceiling(aspect_ratio=(1, 2.3), aspect_lengths=(10, 20)) == approx(base / 10**0.083)


def test_an_invertebrate_eats_its_growth_over_its_efficiency():
    result = sw.stocking_density(MULLOWAY.replace(feeding="invertebrate", growth_efficiency=0.25))
    gained = result.daily["weight_g"].iloc[-1] - result.daily["weight_g"].iloc[0]
    assert result.ration.to_numpy().sum() == approx(gained / 0.25, rel=0.002)


def test_a_prey_never_eaten_is_left_out_of_the_mean():
    result = sw.stocking_density(MULLOWAY.replace(release_length=50))
    assert result.paper_mean == approx(result.by_group.iloc[1:].mean())
    assert "never eat “mysid shrimp”" in " ".join(result.notes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"diet": [[1, 0.8, 0.2, 0, 0], [0, 0.1, 0.7, 0.4, 0.1], [0, 0, 0.1, 0.6, 0.9]]},
            "at 20 cm sums to 0.9",
        ),
        ({"release_length": 130}, "130 cm.*122.9 cm"),
        ({"share": 5}, "give 0.05"),
        ({"max_age_days": 4.5}, "days, not years"),
        ({"temperature": 64}, "°C"),
        ({"production_unit": "g"}, "g C/m2/day"),
        ({"share": (0.1, 0.2)}, "Give one, or 3"),
        ({"linf": 100}, "'l_inf'"),
    ],
)
def test_bad_scenarios_are_refused(changes, message):
    with pytest.raises(sw.InputError, match=message):
        MULLOWAY.replace(**changes)


def test_a_relation_in_the_wrong_unit_is_queried():
    with pytest.warns(sw.InputWarning, match="cm or mm"):
        MULLOWAY.replace(weight_a=0.0124)


def test_sources_follow_the_values():
    assert MULLOWAY.inputs.loc[["k", "diet"], "source"].tolist() == ["published", "assumed"]
    ours = MULLOWAY.replace(name="Perch in our lake", k=0.4).measured("k")
    assert ours.inputs.loc[["k", "l_inf"], "source"].tolist() == ["measured", "assumed"]
    assert ours.replace(k=0.5).inputs.loc["k", "source"] == "assumed"


@pytest.mark.parametrize("s", [MULLOWAY, SNOOK, SNOOK.replace(max_age_days=7000, m_mature=1.5)])
def test_fast_draws_match_daily_steps(s):
    draws = sw.simulate_stocking(s, 300).draws
    levels = draws.filter(like="trophic_level").to_numpy()
    plain = [
        gpim(s, *row, level, s.m_mature)
        for row, level in zip(draws[DRAWN].to_numpy(), levels, strict=True)
    ]
    assert draws[RESULTS].to_numpy() == approx(np.array(plain), rel=0.01)


def test_draws_follow_table_2():
    draws = sw.simulate_stocking(SNOOK, 40_000).draws
    assert draws[["k", "l_inf"]].var().tolist() == approx([8.43e-4, 12.9], rel=0.03)
    assert draws["k"].corr(draws["l_inf"]) == approx(-0.9, abs=0.01)
    assert draws[["temperature", "f_max", "trophic_level_3"]].std().tolist() == approx(
        [2.3, 0.1, 0.3], rel=0.02
    )
    assert draws["transfer_efficiency"].mean() == approx(
        truncnorm.mean(-0.1 / 0.06, np.inf, 0.1, 0.06), rel=0.01
    )
    assert (draws > 0).all().all()


def test_seeds_repeat_and_more_draws_extend_fewer():
    seen = []
    long = sw.simulate_stocking(MULLOWAY, 2500, 7, progress=seen.append).draws
    assert long.head(1200).equals(sw.simulate_stocking(MULLOWAY, 1200, 7).draws)
    assert not long.equals(sw.simulate_stocking(MULLOWAY, 2500, 8).draws)
    assert seen == [0.4, 0.8, 1]


def test_risk_and_error_hold_on_fresh_draws():
    runs = sw.simulate_stocking(MULLOWAY)
    fresh = [sw.simulate_stocking(MULLOWAY, 1000, seed) for seed in range(1, 41)]
    assert np.mean([other.risk(runs.density_for_risk(0.2)) for other in fresh]) == approx(
        0.2, abs=0.015
    )
    for name in ("median", "mean"):
        scatter = np.std([other.summary.loc["paper_mean", name] for other in fresh])
        assert runs.summary.loc["paper_mean", f"{name}_error"] * np.sqrt(10) == approx(
            scatter, rel=0.3
        )


def test_automatic_draws_stop_when_the_variance_settles():
    settled = sw.simulate_stocking(SNOOK, None)
    assert 5000 <= len(settled.draws) < 200_000
    assert settled.draws["paper_mean"].var() == approx(
        sw.simulate_stocking(SNOOK, 60_000, 1).draws["paper_mean"].var(), rel=0.15
    )


def test_stepwise_finds_known_effects():
    rng = np.random.default_rng(0)
    x = rng.integers(-1, 2, (4000, 3)).astype(float)
    slopes, _ = stepwise(x, x @ [2, 0, -0.5] + rng.normal(0, 1, 4000))
    assert slopes.tolist() == approx([2, 0, -0.5], abs=0.05)
    assert slopes[1] == 0


def test_sensitivity_has_the_papers_signs():
    effects = sw.stocking_sensitivity(
        MULLOWAY, levels=sw.datasets.gpim_levels(), assumed_change=None
    ).effects["effect"]
    assert (effects[["k", "f_max", "primary_production", "transfer_efficiency"]] > 0).all()
    assert (
        effects[["temperature", "trophic_level_1", "trophic_level_2", "trophic_level_3"]] < 0
    ).all()
    assert effects["primary_production"] == approx(
        0.14 / 1.38, abs=0.015
    )  # density is proportional to it
