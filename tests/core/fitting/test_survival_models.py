import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import differential_evolution
from scipy.stats import f

import stockwidgets as sw
from stockwidgets.core.fitting.survival_models import criterion


def predicted(table, m_ref, c):
    start, u = table["release_length_cm"].to_numpy(), table["growth_cm_per_year"].to_numpy()
    end = start + u * table["years_at_large"].to_numpy()
    return np.exp(-m_ref * (end * (end / 15) ** c - start * (start / 15) ** c) / ((1 + c) * u))


def test_criterion_matches_table_2():
    fits = sw.datasets.survival_published().groupby("model").first()
    assert [round(criterion(r.ssq, 53, r.parameters), 3) for r in fits.itertuples()] == fits[
        "criterion"
    ].tolist()
    assert round(criterion(1.966, 53, 8), 3) == 0.053
    assert (
        sw.datasets.survival_experiments()["events"].sum()
        == len(sw.datasets.simulated_survival())
        == 53
    )


def test_exact_data_give_back_their_parameters():
    table = sw.datasets.simulated_survival()
    levels = dict(zip("ABCDEFG", [9, 15, 5, 0.8, 0.5, 2, 3], strict=True))
    fit = sw.compare_survival_models(
        table.assign(survival=predicted(table, table["experiment"].map(levels).to_numpy(), -1.4))
    )
    assert fit.parameters.loc[2, "m_ref"].to_dict() == approx(levels, rel=1e-3)
    assert fit.estimates.loc["exponent", "estimate"] == approx(-1.4, abs=1e-3)
    assert fit.best == 2
    assert fit.summary["parameters"].tolist() == [14, 8, 7, 8, 2]


@pytest.mark.parametrize("seed", range(4))
def test_no_global_search_finds_a_better_fit(seed):
    rng, table = np.random.default_rng(seed), sw.datasets.simulated_survival()
    table = table[table["experiment"].isin(rng.choice(list("ABCDEFG"), 2, replace=False))].copy()
    table.loc[rng.choice(table.index, 2, replace=False), "survival"] = [0, 1]
    group, angle = (
        pd.factorize(table["experiment"])[0],
        np.arcsin(np.sqrt(table["survival"].to_numpy())),
    )
    summary = sw.compare_survival_models(table).summary
    for model, (levels, exponents) in {
        1: (2, 2),
        2: (2, 1),
        3: (2, 0),
        4: (1, 2),
        5: (1, 1),
    }.items():

        def ssq(x, levels=levels, exponents=exponents):
            c = x[levels:].T[:, group % exponents] if exponents else -1 + 1e-7
            alive = predicted(table, np.exp(x[:levels].T[:, group % levels]), c)
            return np.sum((angle - np.arcsin(np.sqrt(alive))) ** 2, axis=1)

        ranges = [(-12, 12)] * levels + [(-25, 25)] * exponents
        rival = differential_evolution(
            ssq,
            ranges,
            seed=seed,
            popsize=40,
            tol=1e-7,
            vectorized=True,
            updating="deferred",
            polish=False,
        )
        assert summary.loc[model, "ssq"] <= rival.fun + 1e-5


def test_exponent_limits_satisfy_equation_9():
    table = sw.datasets.simulated_survival()
    fit, grid = sw.compare_survival_models(table), np.geomspace(0.05, 200, 6000)[:, None]
    for c in fit.estimates.loc["exponent", ["low", "high"]]:
        ssq = sum(
            (
                (
                    np.arcsin(np.sqrt(rows["survival"].to_numpy()))
                    - np.arcsin(np.sqrt(predicted(rows, grid, c)))
                )
                ** 2
            )
            .sum(axis=1)
            .min()
            for _, rows in table.groupby("experiment")
        )
        assert ssq == approx(fit.summary.loc[2, "ssq"] * (1 + f.ppf(0.95, 1, 52) / 52), rel=1e-4)


def test_razorback_misfit_is_shown():
    fit = sw.compare_survival_models(sw.datasets.razorback())
    assert fit.estimates.loc["exponent", "estimate"] == approx(-8.6, abs=0.05)
    assert "does not fit" in fit.notes[0]
    assert fit.best is None
    assert "nan" not in repr(fit).lower()


def test_razorback_counts_are_those_of_the_field_data(field_data):
    fish = field_data("razorback-stocked.csv")
    fish = fish[~fish["date"].str.startswith("2025")]
    alive = (fish["days_to_last_scan"] > 90).groupby(
        pd.cut(fish["tl_mm"], [300, 350, 400, 450, 1000]), observed=True
    )
    shipped = sw.datasets.razorback()
    assert alive.size().tolist() == shipped["stocked"].tolist()
    assert alive.sum().tolist() == shipped["known_alive"].tolist()


@pytest.mark.parametrize(
    ("change", "note"),
    [
        ({"release_length_cm": 10}, "one release size"),
        ({"survival": 0}, "every survival is 0"),
        ({"survival": 1}, "every survival is 1"),
    ],
)
def test_thin_data_are_explained(change, note):
    fit = sw.compare_survival_models(sw.datasets.razorback().assign(**change))
    assert fit.estimates.loc["exponent", "status"] == "not determined"
    assert note in " ".join(fit.notes)
