import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.special import logsumexp
from scipy.stats import multinomial, norm
from simulated_lakes import Lake

import stockwidgets as sw

TRUTH = {
    "l_inf": 60,
    "k": 0.45,
    "m_ref": 6,
    "f_max": 0.6,
    "l_50": 30,
    "slope": 0.4,
    "reporting": 0.6,
}


def in_continuous_time(size, edges, l_inf, k, m_ref, f_max, l_50, slope, reporting):
    """The share returned in each period, and the mean length of those fish."""

    def change(t, state):
        length = l_inf - (l_inf - size) * np.exp(-k * t)
        fishing = f_max / (1 + np.exp(-slope * (length - l_50)))
        returns = reporting * fishing * state[0]
        return [-(m_ref * 5 / length + fishing + 0.1) * state[0], returns, returns * length]

    path = solve_ivp(change, edges[[0, -1]], [1, 0, 0], t_eval=edges, rtol=1e-8, atol=1e-12).y
    return np.diff(path[1]), np.diff(path[2]) / np.diff(path[1])


def expected_table(period, released=10**6):
    rows = []
    for size in (8, 10, 12, 15, 18):
        shares, lengths = in_continuous_time(size, np.arange(0, 5.01, period), **TRUTH)
        for n, (share, length) in enumerate(zip(shares, lengths, strict=True), 1):
            rows.append((f"G{size}", released, size, n, round(released * share), length))
    return pd.DataFrame(rows, columns=sw.datasets.cod().columns.drop("season"))


def test_yearly_periods_bias_the_papers_method_and_not_the_joint_fit():
    table = expected_table(1)
    joint, paper = (sw.fit_recaptures(table, 1, method=method) for method in (None, "paper"))
    assert joint.method == "joint"
    assert joint.estimates["estimate"].to_dict() == approx(TRUTH, rel=0.05)
    assert paper.parameters["m_ref"] > 1.15 * 6
    assert "too high" in " ".join(paper.notes)


@pytest.mark.parametrize(("period", "method"), [(0.25, "paper"), (0.5, "paper"), (0.75, "joint")])
def test_the_default_follows_the_period(period, method):
    assert sw.fit_recaptures(expected_table(period, 5000), period).method == method


def test_an_unknown_method_is_named():
    with pytest.raises(sw.InputError, match=r"`method` is 'both'.*'joint'"):
        sw.fit_recaptures(sw.datasets.cod(), 0.25, method="both")


@pytest.mark.slow
def test_batch_factors_are_integrated_out_as_quadrature_does(records):
    """Differences in log likelihood between sets of values, with lengths left out."""
    fit = sw.fit_recaptures(records / "releases-differ.csv", 0.25, method="joint")
    data, model, logs = fit._data, fit._joint.likelihood, np.linspace(-1.2, 1.2, 61)
    assert model.dispersion == 1

    def exact(values, sd):
        total = 0
        for size, released, caught in zip(
            data.release_length, data.released, data.recaptured, strict=True
        ):
            each = []
            for log in logs:
                changed = values | {"m_ref": values["m_ref"] * np.exp(log)}
                shares = in_continuous_time(size, np.arange(17) / 4, **changed)[0]
                counts = [*caught, released - caught.sum()]
                each.append(multinomial.logpmf(counts, released, [*shares, 1 - shares.sum()]))
            total += logsumexp(each + norm.logpdf(logs, 0, sd))
        return total

    def ours(values, sd):
        given = {n: np.array([v]) for n, v in (values | {"batch_sd": sd, "tag_loss": 0.1}).items()}
        lengths = model.length_misses(model.predict(given)) / model.length_sd
        return -(np.sum(model.residuals(given) ** 2) - lengths @ lengths) / 2

    cases = [(TRUTH, 0.3), (TRUTH, 0.12), (TRUTH | {"m_ref": 4, "reporting": 0.35}, 0.25)]
    assert np.diff([ours(*c) for c in cases]) == approx(
        np.diff([exact(*c) for c in cases]), abs=0.3
    )


@pytest.mark.parametrize("sd", [0.05, 0.4])
def test_many_batches_show_how_much_they_differ(sd):
    lake = Lake("good", 0.5, **TRUTH, initial_survival=1, batch_sd=sd)
    rng = np.random.default_rng(0)
    logs = rng.standard_normal(40)
    factors = iter(np.exp(sd * logs / logs.std()))  # so that these 40 have just that spread
    lake.batch = lambda _: next(factors)
    tables = [lake.tag_table(rng).assign(group=lambda t, n=n: t["group"] + n) for n in "abcdefgh"]
    fit = sw.fit_recaptures(pd.concat(tables), 0.5, method="joint")
    assert fit.batch_sd == approx(sd, abs=0.02 + 0.2 * sd)


@pytest.mark.parametrize("method", ["paper", "joint"])
@pytest.mark.parametrize(("name", "period"), [("releases-differ", 0.25), ("yearly-periods", 1)])
def test_widened_limits_and_draws_hold_the_truth(records, name, period, method):
    fit = sw.fit_recaptures(records / f"{name}.csv", period, method=method)
    _, low, high, low_wide, high_wide, _ = fit.estimates.loc["m_ref"]
    assert low_wide <= min(low, 6) and max(high, 6) <= high_wide
    assert fit.draws["m_ref"].quantile(0.025) < 6 < fit.draws["m_ref"].quantile(0.975)


def test_the_joint_fit_takes_every_option(cod_fit):
    def cod(**options):
        return sw.fit_recaptures(sw.datasets.cod(), 0.25, method="joint", **options)

    low, high = cod_fit.estimates.loc["m_ref", ["low_wide", "high_wide"]]
    seasonal = cod(seasonal=True, fixed={"l_inf": 122}, bounds={"reporting": (0.8, 1)})
    assert low < seasonal.parameters["m_ref"] < high
    assert seasonal.estimates.loc["winter":"autumn", "estimate"].prod() == approx(1)
    assert seasonal.estimates.loc["l_inf", "status"] == "fixed"
    assert seasonal.parameters["reporting"] == approx(0.8)
    assert "slope" not in cod(selection="knife-edge", tag_loss=None).parameters
