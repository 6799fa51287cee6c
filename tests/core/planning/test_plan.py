import html

import numpy as np
import pytest
from pytest import approx

import stockwidgets as sw

WATER = sw.datasets.mulloway().replace(area_ha=500)
GROWTH = sw.VonBertalanffyGrowth(122.9, 0.27)
GOOD = sw.SurvivalEvidence(0.15, (0.11, 0.2), 10, 1)
TERMS = {
    "prices": sw.PriceCurve(0.1, 0.2),
    "length_range": (3, 25),
    "target_length": 45,
    "value_per_survivor": 15,
    "budget": 5000,
}


def plan(evidence=GOOD, water=WATER, **changes):
    return sw.plan_release(water, evidence, **TERMS | changes)


def test_each_step_passes_its_result_on():
    made = plan()
    m_ref = sw.mortality_from_survival(0.15, 10, 1, GROWTH, 15)
    choice = sw.best_release_size(
        TERMS["prices"], GROWTH, m_ref, 15, target_length=45, length_range=(3, 25)
    )
    assert made.estimates.loc["m_ref", "estimate"] == approx(m_ref, rel=1e-3)
    assert made.release_length == approx(choice.length, abs=0.2)
    assert made.estimates.loc["cost_per_survivor", "estimate"] == approx(
        choice.cost_per_survivor, rel=0.005
    )
    stocked = WATER.replace(release_length=made.release_length, m_mature=m_ref * 15 / 51)
    assert made.food_limit == approx(
        500 * sw.simulate_stocking(stocked).density_for_risk(0.1), rel=0.15
    )
    assert (made.verdict, made.number_to_release) == ("stock", made.food_limit)


def test_the_budget_is_never_exceeded():
    made = plan(budget=50)
    assert made.total_cost <= 50 < made.total_cost + TERMS["prices"].price(made.release_length)


def test_at_the_break_even_value_the_chance_is_a_half():
    made = plan(value_per_survivor=plan().estimates.loc["cost_per_survivor", "estimate"])
    assert (made.verdict, made.chance_of_paying) == ("pilot", approx(0.5, abs=0.01))


@pytest.mark.parametrize(
    ("made", "reason"),
    [
        (lambda: plan(value_per_survivor=0.5), "Even at the best size"),
        (lambda: plan(water=WATER.replace(area_ha=0.01)), "cannot feed"),
        (lambda: plan(budget=0.01), "does not buy"),
    ],
)
def test_it_can_say_do_not_stock(made, reason):
    result = made()
    assert (result.verdict, result.number_to_release, result.total_cost) == ("do not stock", 0, 0)
    assert reason in result.recommendation


def test_without_data_the_range_is_published_and_the_most_is_a_pilot():
    made = plan(None, value_per_survivor=1e7)
    assert made.estimates.loc["m_ref", "estimate"] == approx(13.3 / 3, rel=1e-3)
    assert made.chance_of_paying > 0.8
    assert made.verdict == "pilot"


def test_a_recapture_ratio_stays_within_its_bounds():
    made = plan(sw.RecaptureEvidence(50_000, 1_000_000, 10, 1, (0.2, 0.5)))
    ends = sw.mortality_from_survival([0.05 / 0.2, 0.05 / 0.5], 10, 1, GROWTH, 15)
    assert made.estimates.loc["m_ref"].tolist() == approx(
        np.interp([0.5, 0.1, 0.9], [0, 1], ends), rel=0.01
    )


def test_tag_returns_bring_their_growth_and_warnings(cod_fit):
    made = plan(cod_fit)
    assert made.estimates.loc["m_ref", "estimate"] == approx(12.752 / 3, rel=0.02)
    assert made.scenario.l_inf == approx(131.74, abs=0.01)
    assert "dispersion 6.63" in made.warnings[0]


def test_a_fit_that_determines_nothing_falls_back_and_says_so():
    made = plan(sw.fit_recaptures(sw.datasets.cod().query("group == 'G'").head(6), 0.25))
    assert "published values stand in" in made.warnings[0]
    assert made.verdict != "stock"


def test_the_brief_is_whole_and_keeps_text_as_text(tmp_path):
    made = plan(
        water=WATER.replace(name="<b>A</b> & $x^$", prey=("<i>", "=1+1", "c")).measured("k"), seed=5
    )
    sw.write_brief(made, tmp_path / "brief.html")
    page = (tmp_path / "brief.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;A&lt;/b&gt;" in page
    assert "<b>" not in page and "<i>" not in page and "http" not in page
    first_page = page.split('class="page"')[0]
    verdict, reasons = made.recommendation.split(". ", 1)
    assert f"<strong>{verdict}</strong>" in first_page and html.escape(reasons) in first_page
    for words in (
        "seed 5",
        sw.__version__,
        "measured",
        "assumed",
        "density dependence",
        "genetic",
        "Lorenzen",
    ):
        assert words in page
    with pytest.raises(sw.InputError, match="Cannot write"):
        sw.write_brief(made, tmp_path / "missing" / "brief.html")
