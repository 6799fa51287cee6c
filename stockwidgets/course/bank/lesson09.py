"""Planning a release."""

from random import Random

import stockwidgets as sw

from ...analyses.plan_words import VERDICTS
from ...core.text import percent
from ..tasks import (
    ChoiceTask,
    Mistake,
    Task,
    guess,
)


def nothing() -> Task:
    _, low, high = sw.ReleasePlanExplorer().result.estimates.loc["survival"]
    return ChoiceTask(
        "You have no data on your own fish, only the published range for "
        "hatchery fish. How well do you know their survival to 45 cm?",
        "Hardly at all",
        mistakes=[guess("To within about a tenth"), guess("To within a factor of two")],
        solution=(
            f"The likely range is from {percent(low)} to {percent(high)}. "
            "That is why a first release should be a pilot."
        ),
    )


def verdict(rng: Random) -> Task:
    alive, value = rng.choice([0.02, 0.04, 0.06, 0.1, 0.15]), rng.choice([3, 5, 10, 20])
    low, high = round(0.6 * alive, 3), round(1.5 * alive, 3)
    plan = sw.ReleasePlanExplorer(
        have="survival",
        survival=alive,
        survival_low=low,
        survival_high=high,
        value_per_survivor=value,
    ).result
    words = VERDICTS
    return ChoiceTask(
        f"Start from the example. You measured a survival of {alive:g}, with "
        f"limits {low:g} and {high:g}, for 10 cm fish after one year. A "
        f"survivor is worth {value}. What does the plan advise?",
        words[plan.verdict],
        hints=[
            "Enter the survival in step 2, and the value in step 3.",
            "Look at the chance that the release pays.",
        ],
        solution=plan.recommendation,
        mistakes=[
            Mistake(
                "The chance of paying misread",
                text,
                f"Compare the chance of paying with 20% and 80%. It does not lead to “{text}”.",
            )
            for key, text in words.items()
            if key != plan.verdict
        ],
    )


EXERCISES, PREDICTIONS = [verdict], [nothing]
