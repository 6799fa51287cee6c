"""Is the plan right, or does it say that it does not know? Trials in simulated lakes."""

import itertools
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from simulated_lakes import DESIGNS, random_lake

import stockwidgets as sw

KINDS = list(itertools.product(DESIGNS, [0.25, 1]))
LAKES = 60 * len(KINDS)
SIZE = 12.0
#: So large a water that food sets no limit. Its growth and fishing are not the lakes'.
WATER = sw.datasets.mulloway().replace(
    area_ha=1e6, weight_a=0.01, weight_b=3, weight_length_unit="cm"
)
PRICES = pd.DataFrame({"length_cm": [SIZE], "price": [1.0]})


def judged(lake, rng, water, evidence):
    """The true benefit ÷ cost is that of the lake's median batch."""
    typical, following = (lake.kg_per_fish(rng, SIZE, factor) for factor in (1, lake.batch(rng)))
    poor, rich = (
        sw.plan_release(water, evidence, prices=PRICES, budget=1e5, price_per_kg=ratio / typical)
        for ratio in (0.6, 4)
    )
    _, low, high = poor.estimates.loc["kg_per_fish"]
    return {
        "range holds the catch": low <= following <= high,
        "stock at 0.6": poor.verdict == "stock",
        "do not stock at 0.6": poor.verdict == "do not stock",
        "stock at 4": rich.verdict == "stock",
        "do not stock at 4": rich.verdict == "do not stock",
    }


def tag_returns(seed):
    rng, (kind, period) = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    lake = random_lake(rng, kind, period)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sw.InputWarning)
        try:
            fit = sw.fit_recaptures(lake.tag_table(rng), period)
        except sw.InputError:
            return {"kind": kind, "period": period, "refused": True}
        limits = fit.estimates.loc["m_ref"]
        # Where the exponent is not -1, the truth is taken at 20 cm: amid the sizes at large.
        truth = lake.m_ref * (20 / 15) ** (lake.exponent + 1)
        return {
            "kind": kind,
            "period": period,
            "refused": False,
            **judged(lake, rng, WATER, fit),
            "limits hold m_ref": limits["low_wide"] <= truth <= limits["high_wide"],
        }


def one_number(seed):
    """One release of 2,000 fish. The planner guesses growth and fishing, and is somewhat off."""
    rng = np.random.default_rng([1, seed])
    lake = random_lake(rng, "good", 1)
    errors = {"l_inf": 0.1, "k": 0.15, "f_max": 0.4, "l_50": 0.1}
    guess = {name: getattr(lake, name) * rng.lognormal(0, sd) for name, sd in errors.items()}
    if seed % 2:
        kind, count = "one total", len(lake.returns(rng, 2000, SIZE, 3)[0])
        evidence = sw.RecaptureEvidence(count, 2000, SIZE, 3, (0.1, 0.6))
    else:
        alive = np.mean(lake.lives(rng, 2000, SIZE, lake.batch(rng), 1)[0] > 1)
        kind, seen = "one survival", alive * rng.lognormal(0, 0.15)
        evidence = sw.SurvivalEvidence(seen, (seen * 0.745, seen / 0.745), SIZE, 1)
    water = WATER.replace(**guess, l_mature=guess["l_inf"] / 2)
    return {"kind": kind, **judged(lake, rng, water, evidence)}


def main(lakes=LAKES):
    with ProcessPoolExecutor() as pool:
        tags = pd.DataFrame(pool.map(tag_returns, range(lakes)))
        single = pd.DataFrame(pool.map(one_number, range(lakes // 3)))
    tags["period"] = tags["period"].map({0.25: "by quarter", 1: "by year"})
    scores = tags.columns[2:]
    parts = [*tags.assign(all="all tag returns").groupby("all")]
    parts += [*tags.groupby("kind"), *tags.groupby("period"), *single.groupby("kind")]
    rows = {
        name: {"lakes": len(part)}
        | part.filter(scores).astype(float).mean().map("{:.1%}".format).to_dict()
        for name, part in parts
    }
    print(pd.DataFrame.from_dict(rows, "index").fillna("").to_string())
