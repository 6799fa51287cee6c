"""How often 95% limits hold the truth, in experiments simulated with the cod's design and fit."""

import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from plain_models import simulate_returns

import stockwidgets as sw

EXPERIMENTS = 400


def covered(truth, sizes, released, length_sd, dispersion, seed):
    table = simulate_returns(
        np.random.default_rng(seed), truth, sizes, released, 10, 0.25, length_sd, dispersion
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sw.InputWarning)
        limits = sw.fit_recaptures(table, 0.25).estimates
    true = pd.Series(truth)[limits.index]
    return [true.between(limits[f"low{kind}"], limits[f"high{kind}"]) for kind in ("", "_wide")]


def main():
    fit = sw.fit_recaptures(sw.datasets.cod(), 0.25)
    length_sd = (fit.fitted["mean_length_cm"] - fit.fitted["predicted_length_cm"]).std()
    design = (
        dict(fit.parameters),
        fit.groups["release_length_cm"].to_numpy(),
        fit.groups["released"].to_numpy(int),
    )
    columns = {}
    with ProcessPoolExecutor() as pool:
        for dispersion in (1, 7):
            hits = np.mean(
                list(
                    pool.map(partial(covered, *design, length_sd, dispersion), range(EXPERIMENTS))
                ),
                axis=0,
            )
            columns |= {
                f"dispersion {dispersion}, {kind}": row
                for kind, row in zip(("plain", "widened"), hits, strict=True)
            }
    print(pd.DataFrame(columns, fit.estimates.index).map("{:.0%}".format).to_string())
