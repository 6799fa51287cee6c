import itertools

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import stockwidgets as sw
from stockwidgets.analyses.allometry import power_law


@pytest.mark.parametrize(
    ("system", "at_1_g", "at_1000_g"),
    [("natural", 0.05, 0.66), ("ponds/cages", 0.106, 0.886), ("tanks", 0.40, 0.95)],
)
def test_annual_survival_matches_lorenzen_1996(system, at_1_g, at_1000_g):
    row = sw.datasets.mortality_by_system().loc[system]
    rates = sw.mortality_at_weight([1, 1000], row["m_unit"], row["exponent"])
    assert sw.annual_survival(rates) == approx([at_1_g, at_1000_g], abs=0.004)


def test_published_tables_add_up():
    systems, zones = sw.datasets.mortality_by_system(), sw.datasets.mortality_by_latitude()
    assert systems["n"].iloc[:6].sum() == 634
    for name in ("natural", "ponds/cages"):
        assert zones.loc[name, "n"].sum() == systems.loc[name, "n"]
    for table, name in itertools.product((systems, zones), ("exponent", "m_unit")):
        assert table[name].between(table[f"{name}_low"], table[f"{name}_high"]).all()


@pytest.mark.parametrize("weight", [0.5, 10, 3000])
def test_predation_exponent_is_the_numerical_slope(weight):
    low, high = sw.predation_mortality(weight * np.exp([-1e-5, 1e-5]), 2)
    assert sw.predation_exponent(weight, 2) == approx(np.log(high / low) / 2e-5)


def test_predation_is_refused_where_it_would_be_negative():
    with pytest.raises(sw.InputError, match=r"At 0\.01 g.*Lower"):
        sw.predation_mortality([1, 0.01], 2)


def test_theil_matches_the_recomputed_field_data(field_data):
    table = field_data("mortality-dry-mass.csv")
    estimates = sw.fit_allometry(table, columns={"weight_g": "dry_mass_g"}).estimates
    assert estimates.loc["exponent"].tolist() == approx([-0.3095, -0.3465, -0.2734], abs=5e-5)
    assert estimates.loc["m_unit", "estimate"] == approx(2.061, abs=5e-4)


def test_both_theil_estimates_are_medians_over_pairs():
    table = sw.datasets.simulated_mortality()
    logs = np.log(table.to_numpy())
    lines = [np.polyfit(*np.array(pair).T, 1) for pair in itertools.combinations(logs, 2)]
    slope, intercept = np.median(lines, axis=0)
    fit = sw.fit_allometry(table)
    assert fit.estimates["estimate"].tolist() == approx([slope, np.exp(intercept)])
    assert fit.least_squares.loc["exponent", "estimate"] == approx(np.polyfit(*logs.T, 1)[0])


@pytest.mark.parametrize(("n", "lightest"), [(15, 0.1), (60, 0.1), (60, 30)])
def test_theil_limits_cover_the_truth_nine_times_in_ten(n, lightest):
    rng, covered = np.random.default_rng(n), []
    for _ in range(500):
        weight = lightest * np.exp(rng.uniform(0, 9, n))
        rate = 3 * weight**-0.3 * np.exp(0.5 * rng.standard_t(4, n))
        limits = power_law(weight, rate, 0.9).estimates
        covered.append((limits["low"] <= [-0.3, 3]) & (limits["high"] >= [-0.3, 3]))
    assert np.mean(covered, axis=0) == approx([0.9, 0.9], abs=0.045)


def test_thin_data_give_no_confident_line():
    table = pd.DataFrame({"weight_g": [1, 10, 100], "m_per_year": [3, 1.4, 0.8]})
    fit = sw.fit_allometry(table)
    assert fit.estimates.loc["exponent", "high"] == np.inf
    assert "too few" in fit.notes[0]
    with pytest.raises(sw.InputError, match="different weights"):
        sw.fit_allometry(table.assign(weight_g=10))
