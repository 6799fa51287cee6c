import numpy as np
import pytest
from plain_models import period_lengths, recapture_score, simulate_returns
from pytest import approx
from scipy.optimize import minimize
from scipy.stats import f

import stockwidgets as sw
from stockwidgets.core.fitting.tags.results import compare

RATES = ["m_ref", "f_max", "l_50", "slope", "reporting"]
RECOMPUTED = {
    "l_inf": ("131.74", "96.3", "261.9"),
    "k": ("0.1466", "0.060", "0.241"),
    "m_ref": ("12.752", "11.83", "13.66"),
    "f_max": ("1.767", "0.949", "3.590"),
    "l_50": ("49.49", "45.10", "55.59"),
    "slope": ("0.1538", "0.139", "0.170"),
    "reporting": ("0.679", "0.546", "0.882"),
}
SPECIES = {
    "shrimp by week": ([19, 2.5, 9, 8, 12, 1.2, 0.8], [4, 6, 8], 40, 1 / 52),
    "trout by month": ([55, 0.6, 6, 1.5, 27, 0.4, 0.5], [10, 16, 22], 30, 1 / 12),
    "sturgeon by year": ([240, 0.06, 3, 0.3, 120, 0.06, 0.4], [25, 55, 90], 25, 1),
}


def cod(**options):
    return sw.fit_recaptures(sw.datasets.cod(), 0.25, **options)


def test_cod_matches_every_recomputed_digit(cod_fit):
    assert list(cod_fit.estimates.index) == list(RECOMPUTED)
    for name, printed in RECOMPUTED.items():
        ours = cod_fit.estimates.loc[name, ["estimate", "low", "high"]]
        assert (
            tuple(f"{v:.{len(p.split('.')[1])}f}" for v, p in zip(ours, printed, strict=True))
            == printed
        )
    assert cod_fit.neg_log_likelihood == approx(22928.27, abs=0.005)
    assert cod_fit.degrees_of_freedom == 88
    assert cod_fit.dispersion * 88 == approx(583.3, abs=0.05)
    assert cod_fit.groups[["released", "recaptured"]].sum().tolist() == [62_777, 3952]


def test_the_papers_growth_lies_on_the_same_ridge(cod_fit):
    paper = compare(cod_fit._data, {**cod_fit.parameters, "l_inf": 122, "k": 0.16}, 5)
    assert paper.growth_neg_log_likelihood - cod_fit.growth_neg_log_likelihood == approx(
        1.24, abs=0.005
    )


def test_widened_limit_is_where_an_independent_profile_crosses(cod_fit):
    p = cod_fit.parameters
    score, limit = (
        recapture_score(sw.datasets.cod(), 0.25, p["l_inf"], p["k"]),
        cod_fit.estimates.loc["m_ref", "low_wide"],
    )
    rest = minimize(
        lambda x: score([limit, *np.exp(x)]),
        np.log([p[n] for n in RATES[1:]]),
        method="Nelder-Mead",
    )
    assert 2 * (rest.fun - 22928.272) == approx(6.6288 * f.ppf(0.95, 1, 88), abs=0.03)


@pytest.mark.parametrize("species", SPECIES)
def test_known_parameters_are_recovered_for_any_species(species):
    values, sizes, periods, step = SPECIES[species]
    truth = dict(zip(RECOMPUTED, values, strict=True))
    table = simulate_returns(np.random.default_rng(0), truth, sizes, 5_000_000, periods, step, 0.01)
    fit = sw.fit_recaptures(table, step, method="paper")
    assert fit.estimates["estimate"].to_dict() == approx(truth, rel=0.04)


@pytest.mark.parametrize("seed", range(9))
def test_own_starts_do_as_well_as_starting_at_the_truth(seed):
    rng = np.random.default_rng(seed)
    values, sizes, periods, step = list(SPECIES.values())[seed % 3]
    truth = dict(
        zip(RECOMPUTED, values * np.append([1, 1], rng.uniform(0.5, 1.25, 5)), strict=True)
    )
    table = simulate_returns(rng, truth, sizes, 3000, periods, step, 0.3)
    fit = sw.fit_recaptures(table, step, method="paper")
    score = recapture_score(table, step, fit.growth.l_inf, fit.growth.k)
    rival = minimize(
        lambda x: score(np.exp(x)),
        np.log([truth[n] for n in RATES]),
        bounds=[(-9, 9)] * 4 + [(-9, 0)],
    )
    assert fit.neg_log_likelihood == approx(score([fit.parameters[n] for n in RATES]))
    assert fit.neg_log_likelihood <= rival.fun + 0.01


def test_seasons_match_the_recomputed_gain(cod_fit):
    fit = cod(seasonal=True)
    assert cod_fit.neg_log_likelihood - fit.neg_log_likelihood == approx(122.2, abs=0.05)
    assert fit.estimates.loc["winter":"autumn", "estimate"].prod() == approx(1)
    # The recomputed 3.6 is over 88 degrees of freedom. Three more parameters leave 85.
    assert (fit.degrees_of_freedom, round(fit.dispersion * 85 / 88, 1)) == (85, 3.6)


def test_tag_loss_is_recovered():
    values, sizes, periods, step = SPECIES["trout by month"]
    truth = dict(zip(RECOMPUTED, values, strict=True)) | {"tag_loss": 0.7}
    table = simulate_returns(
        np.random.default_rng(0), truth, sizes, 50_000_000, periods, step, 0.001
    )
    assert sw.fit_recaptures(table, step, None).estimates.loc["tag_loss", "estimate"] == approx(
        0.7, rel=0.05
    )


def test_knife_edge_finds_the_best_edge():
    fit = cod(selection="knife-edge")
    assert "slope" not in fit.estimates.index
    for edge in np.arange(20, 27, 0.7):
        assert (
            fit.neg_log_likelihood
            <= cod(selection="knife-edge", fixed={"l_50": edge}).neg_log_likelihood + 1e-3
        )


def test_fixing_and_bounding(cod_fit):
    fit = cod(fixed={"m_ref": cod_fit.estimates.loc["m_ref", "high"]})
    assert fit.neg_log_likelihood - cod_fit.neg_log_likelihood == approx(1.92, abs=0.005)
    assert fit.estimates.loc["m_ref", "status"] == "fixed"
    bounded = cod(bounds={"reporting": (0.8, 1), "l_inf": (0, 110)})
    assert bounded.estimates.loc[["reporting", "l_inf"], "estimate"].tolist() == approx([0.8, 110])
    assert "`reporting` sits on a bound (0.8)" in " ".join(bounded.notes)
    assert cod(fixed=cod_fit.parameters).neg_log_likelihood == approx(cod_fit.neg_log_likelihood)


def test_variants_are_ranked_by_one_dispersion():
    table = sw.compare_recapture_models(sw.datasets.cod(), 0.25)
    assert table.loc["Standard", "delta_qaic"] == approx(2 * 122.17 / 3.681 - 2 * 3, abs=0.05)
    assert table.index[-1] == "Knife-edge selection"


def test_reference_length_only_rescales_mortality(cod_fit):
    fit = cod(ref_length=15)
    assert fit.parameters["m_ref"] == approx(cod_fit.parameters["m_ref"] / 3, rel=1e-4)


def test_an_unmonitored_period_is_not_a_zero():
    table = sw.datasets.cod().query("not (group == 'B' and period == 5)")
    zero, unmonitored = (
        sw.fit_recaptures(table, 0.25, missing_periods=m) for m in ("zero", "unmonitored")
    )
    assert (len(zero.fitted), len(unmonitored.fitted)) == (93, 92)
    assert zero.dispersion > unmonitored.dispersion + 0.5


def test_thin_data_are_explained():
    table = sw.datasets.cod()
    with pytest.raises(sw.InputError, match=r"None of the 62,777.*below 0\.00477%"):
        sw.fit_recaptures(table.assign(recaptured=0), 0.25)
    with pytest.raises(sw.InputError, match=r"4 counts.*104 of 6,982"):
        sw.fit_recaptures(table.head(4), 0.25)
    fit = sw.fit_recaptures(table.query("group == 'G'").head(6), 0.25)
    assert "one size" in " ".join(fit.notes)
    assert not fit.determines_mortality
    assert "cannot determine" in " ".join(fit.notes)


def test_joint_draws_agree_with_the_widened_profile(cod_fit):
    limits = cod_fit.estimates.loc["m_ref", ["low_wide", "high_wide"]].tolist()
    assert cod_fit.draws["m_ref"].quantile([0.025, 0.975]).tolist() == approx(limits, rel=0.05)
    assert np.log(cod_fit.draws[["l_inf", "k"]]).corr().iloc[0, 1] < -0.95


PAPER = sw.datasets.cod_published()["estimate"]


@pytest.mark.parametrize(
    ("m_ref", "ratios"),
    [
        (12, [0.25, 0.34, 0.46, 0.61]),
        (7.5, [2.37, 1.33, 1.05, 0.96]),
        (3, [26.4, 6.05, 2.70, 1.65]),
    ],
)
def test_yield_matches_the_recomputed_table(m_ref, ratios):
    table = sw.YieldModel(PAPER, changes={"m_ref": m_ref}).by_length([10, 20, 30, 40])
    assert table["yield_ratio"].tolist() == approx(ratios, rel=0.002, abs=0.005)


def test_money_matches_a_plain_loop():
    alive, worth = 1, 0
    for quarter, length in enumerate(period_lengths(20, 200, 0.25, 122, 0.16)):
        fishing = 1.8 / (1 + np.exp(-0.16 * (length - 49.5)))
        total = 12.8 * 5 / length + fishing
        worth += (
            alive
            * fishing
            / total
            * (1 - np.exp(-total / 4))
            * 1e-5
            * length**3
            * 30
            / 1.1 ** (quarter / 4 + 0.125)
        )
        alive *= np.exp(-total / 4)
    money = {"prices": sw.PriceCurve(0.1, 0.2), "value_per_kg": 30, "discount_rate": 0.1}
    model = sw.YieldModel(PAPER, **money)
    assert model.by_length([20])["benefit_cost"].iloc[0] == approx(worth / 1.7, rel=1e-5)
    for in_money, column in ((False, "yield_ratio"), (True, "benefit_cost")):
        even = sw.YieldModel(
            PAPER, changes={"m_ref": model.break_even([20], in_money).iloc[0]}, **money
        )
        assert even.by_length([20])[column].iloc[0] == approx(1, rel=1e-3)
    hardy = sw.YieldModel(PAPER, changes={"m_ref": 5}, **money)
    assert hardy.best_length(3, 40) == approx(
        hardy.by_length(np.linspace(3, 40, 2000))["benefit_cost"].idxmax(), abs=0.03
    )


def test_benchmark_passes_near_the_printed_quantiles():
    for kind, m_ref, share in [
        ("wild", 3.3, 0.5),
        ("wild", 6, 0.75),
        ("wild", 11, 0.9),
        ("hatchery", 35, 0.75),
    ]:
        assert sw.benchmark_mortality(m_ref / 3, 15).loc[kind, "share_lower"] == approx(
            share, abs=0.01
        )
