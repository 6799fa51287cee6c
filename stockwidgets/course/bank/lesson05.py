"""Fitting the cod experiment."""

from functools import cache, partial
from random import Random
from typing import Any

import numpy as np

import stockwidgets as sw

from ...analyses.recaptures import RecaptureFit
from ...core.text import number
from ..mistakes import known
from ..tasks import ChoiceTask, NumberTask, TargetTask, Task, guess


@cache
def cod_fit() -> RecaptureFit:
    return sw.fit_recaptures(sw.datasets.cod(), 0.25)


def largest() -> Task:
    row, longest = cod_fit().estimates.loc["l_inf"], sw.datasets.cod()["mean_length_cm"].max()
    return ChoiceTask(
        f"The recaptured cod average at most {longest:.0f} cm. How well "
        "can they tell us the length of very old cod?",
        "Only to within a metre",
        mistakes=[guess("To within about 5 cm"), guess("To within about 20 cm")],
        solution=(
            f"The 95% limits are {number(row['low'])} to "
            f"{number(row['high'])} cm. The fish had hardly begun to slow "
            "down."
        ),
    )


def deaths() -> Task:
    rates = cod_fit().rates([30]).iloc[0]
    return ChoiceTask(
        "A released cod is 30 cm long. Which is its greater danger?",
        "Natural death",
        mistakes=[guess("Being caught"), guess("They are about equal")],
        solution=(
            f"At 30 cm the fitted natural mortality is {number(rates['natural'])} per "
            f"year. Fishing mortality is only {number(rates['fishing'], 2)}."
        ),
    )


def scatter() -> Task:
    outside = (cod_fit().fitted["residual"].abs() > 2).mean()
    return NumberTask(
        "If only chance moved the counts, about 5 in 100 would lie far from "
        "their prediction. For these real cod, how many in 100 do?",
        100 * outside,
        tolerance=0.3,
        solution=(
            f"About {100 * outside:.0f} in 100. Real counts also vary "
            "with weather, season and who is fishing."
        ),
    )


def reference(rng: Random) -> Task:
    m_ref, length = round(cod_fit().parameters["m_ref"], 1), rng.randrange(20, 61)
    answer = sw.mortality_at_length(length, m_ref, 5)
    return NumberTask(
        f"The fitted natural mortality is {m_ref:g} per year at 5 cm. "
        f"What is it for a cod of {length * 10} mm?",
        answer,
        unit="per year",
        hints=[
            "Use the inverse-length rule, with both lengths in cm.",
            f"Work out {m_ref:g} × 5 ÷ {length}.",
        ],
        solution=f"{m_ref:g} × 5 ÷ {length} = {number(answer)} per year.",
        mistakes=[
            known(
                "the-wrong-reference-length",
                sw.mortality_at_length(length, m_ref, 15),
                "This lesson states mortality at 5 cm, not 15 cm.",
            ),
            known(
                "mm-for-cm",
                sw.mortality_at_length(10 * length, m_ref, 5),
                f"{10 * length} mm is {length} cm.",
            ),
        ],
    )


def widen(rng: Random) -> Task:
    dispersion, reach = rng.randrange(25, 91, 5) / 10, rng.randrange(5, 16) / 10
    answer = reach * np.sqrt(dispersion)
    return NumberTask(
        f"Another study’s plain limits are the estimate plus or minus {reach:g}. Its dispersion "
        f"is {dispersion:g}. The widened limits are the estimate plus or minus about what?",
        answer,
        hints=[
            "The width does not grow as fast as the dispersion.",
            f"Multiply {reach:g} by the square root of {dispersion:g}.",
        ],
        solution=f"{reach:g} × √{dispersion:g} = {number(answer)}.",
        mistakes=[
            known(
                "the-square-root-left-out",
                reach * dispersion,
                "The width grows with the square root of the dispersion.",
            ),
            known("plain-limits-trusted", reach, "Those assume that only chance moves the counts."),
        ],
    )


def target(rng: Random) -> Task:
    fit, name = cod_fit(), rng.choice(["m_ref", "l_50", "f_max"])
    best = {n: fit.parameters[n] for n in ("m_ref", "f_max", "l_50", "slope", "reporting")}
    within = rng.choice([10, 15, 20])
    start: dict[str, Any] = best | {name: round(best[name] * rng.choice([0.7, 1.3]), 1)}
    return TargetTask(
        "All values but one are at their best. Move that one until "
        f"your score is within {within} of the best fit.",
        {name: best[name]},
        explorer=partial(sw.RecaptureFitExplorer, view="recaptures", **start),
        measure=lambda e: e.result.neg_log_likelihood - fit.neg_log_likelihood,
        goal=(-1, within),
        hints=[
            "If the line is above the points, the model predicts too many recaptures.",
            "Move in the direction that lowers the score. Type in the box for small steps.",
        ],
        solution=f"The score is lowest at {number(best[name])}.",
    )


def decide(rng: Random) -> Task:
    row = cod_fit().estimates.loc["m_ref"]
    unclear = rng.random() < 0.5
    limit = round(
        rng.uniform(row["high"] + 0.2, row["high_wide"] - 0.2)
        if unclear
        else rng.uniform(6, row["low_wide"] - 0.5),
        1,
    )
    open_ = "The data cannot settle it"
    met = "The goal is clearly met"
    missed = "The goal is clearly missed"
    first = (
        known("plain-limits-trusted", met, "The widened limits reach beyond the goal.")
        if unclear
        else known("low-mortality-taken-as-bad", met, "The goal is a mortality below that number.")
    )
    second = (
        known("low-mortality-taken-as-bad", missed, "The estimate is on the good side of the goal.")
        if unclear
        else known(
            "uncertain-taken-as-unknown",
            open_,
            "Even the widened limits lie wholly above the goal.",
        )
    )
    return ChoiceTask(
        "The cod programme is funded again only if natural mortality is "
        f"below {limit:g} per year at 5 cm. Use the standard model, and "
        "take tag loss as known. What do you report?",
        open_ if unclear else missed,
        hints=["Open the Estimates view.", "Use the widened limits. Is the goal inside them?"],
        solution=(
            f"The widened limits are {number(row['low_wide'])} to {number(row['high_wide'])}. "
            f"The goal of {limit:g} is {'inside' if unclear else 'below'} them."
        ),
        mistakes=[first, second],
    )


EXERCISES, PREDICTIONS = [reference, widen, target, decide], [largest, deaths, scatter]
