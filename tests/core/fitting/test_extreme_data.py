"""Seeded random thin, noisy and extreme data: a finite answer or our own message, never a crash."""

import contextlib

import numpy as np
import pandas as pd
import pytest

import stockwidgets as sw

pytestmark = pytest.mark.filterwarnings("ignore::stockwidgets.InputWarning")


def wide(rng, low, high, size=None):
    return np.exp(rng.uniform(np.log(low), np.log(high), size))


def allometry(rng):
    n = rng.integers(1, 12)
    weight = rng.choice(wide(rng, 1e-4, 1e6, rng.integers(1, 12)), n)
    return sw.fit_allometry(
        pd.DataFrame({"weight_g": weight, "m_per_year": wide(rng, 1e-3, 1e3, n)})
    )


def survival_models(rng):
    n = rng.integers(1, 9)
    columns = {
        "experiment": rng.choice(["a", "b"], n),
        "release_length_cm": wide(rng, 0.2, 200, n),
        "years_at_large": wide(rng, 0.003, 20, n),
        "growth_cm_per_year": rng.choice([0, 1, 80], n),
        "survival": rng.choice([0, 1, 1e-6, rng.random()], n),
    }
    return sw.compare_survival_models(pd.DataFrame(columns))


def counts(rng):
    caught = rng.integers(0, 30, rng.integers(1, 6))
    again = np.append(0, rng.binomial(caught[1:], rng.random() / 2))
    method = rng.choice([sw.schnabel, sw.schumacher_eschmeyer])
    return method(pd.DataFrame({"caught": caught, "recaptured": again}))


def recaptures(rng):
    periods, rows = rng.integers(2, 9), []
    for group in range(rng.integers(1, 4)):
        size, released = wide(rng, 1, 100), int(wide(rng, 20, 1e7))
        caught = rng.multinomial(
            rng.binomial(released, wide(rng, 1e-4, 1)), rng.dirichlet([0.5] * periods)
        )
        lengths = (
            size
            * (1 + rng.uniform(-0.05, 0.4) * np.arange(periods))
            * rng.uniform(0.9, 1.1, periods)
        )
        rows += [
            (group, "spring", released, size, p + 1, caught[p], lengths[p]) for p in range(periods)
        ]
    options = [{}, {}, {"tag_loss": None}, {"selection": "knife-edge"}, {"seasonal": True}][
        rng.integers(5)
    ]
    fit = sw.fit_recaptures(
        pd.DataFrame(rows, columns=sw.datasets.cod().columns), wide(rng, 0.01, 1), **options
    )
    assert np.isfinite(sw.YieldModel(fit).by_length([0.5]).to_numpy()).all()
    return fit


@pytest.mark.parametrize("fit", [allometry, survival_models, counts, recaptures])
@pytest.mark.slow
def test_any_data_give_an_answer_or_our_own_message(fit):
    answers = 0
    for seed in range(25):
        with contextlib.suppress(sw.InputError):
            result = fit(np.random.default_rng(seed))
            estimates = result.estimates
            assert np.isfinite(estimates["estimate"]).all(), seed
            assert (
                estimates["low"] <= estimates["estimate"] + 1e-9 * abs(estimates["estimate"])
            ).all(), seed
            assert (
                estimates["estimate"] - 1e-9 * abs(estimates["estimate"]) <= estimates["high"]
            ).all(), seed
            assert "nan" not in repr(result).lower(), seed
            answers += 1
    assert answers >= 8
