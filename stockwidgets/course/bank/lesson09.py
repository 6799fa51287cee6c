"""Planning a release."""

from functools import cache
from random import Random

import stockwidgets as sw

from ...analyses.plan import ReleasePlan
from ...analyses.plan_advice import NO_PILOT, VERDICTS, title
from ...analyses.words import say
from ..mistakes import known
from ..tasks import ChoiceTask, Task, guess


@cache
def _plan(evidence: sw.SurvivalEvidence | None, price: float) -> ReleasePlan:
    """What the planner gives when it starts from its example."""
    return sw.plan_release(
        sw.datasets.mulloway().replace(area_ha=500),
        evidence,
        prices=sw.PriceCurve(0.1, 0.2),
        length_range=(3, 25),
        price_per_kg=price,
        budget=5000,
    )


def nothing() -> Task:
    _, low, high = _plan(None, 15).estimates.loc["survival"]
    solution = (
        "The likely range is from {low:%} to {high:%}. That is why the plan never says “stock” on "
        "published values alone."
    )
    return ChoiceTask(
        "You have no data on your own fish, only the published range for "
        "hatchery fish. How well do you know their survival to 45 cm?",
        "Hardly at all",
        mistakes=[guess("To within about a tenth"), guess("To within a factor of two")],
        solution=say(solution, low=low, high=high),
    )


def verdict(rng: Random) -> Task:
    alive, price = rng.choice([0.03, 0.06, 0.2, 0.3]), rng.choice([2, 15, 25])
    low, high = round(0.7 * alive, 3), round(1.3 * alive, 3)
    plan = _plan(sw.SurvivalEvidence(alive, (low, high), 10, 1), price)
    question = (
        "Start from the example. You measured a survival of {alive:g}, with limits {low:g} and "
        "{high:g}, for 10 cm fish after one year. A kg of catch sells for {price}. What does the "
        "plan advise?"
    )
    return ChoiceTask(
        say(question, alive=alive, low=low, high=high, price=price),
        title(plan),
        hints=[
            "Enter the survival and its limits in step 2, and the price in step 3.",
            "Look at the chance that the release pays, and then read step 6.",
        ],
        solution=plan.recommendation,
        mistakes=[
            known(
                "the-chance-of-paying-misread",
                text,
                say(
                    "These numbers do not lead to “{text}”. Read the first words of step 6.",
                    text=text,
                ),
            )
            for text in [*VERDICTS.values(), NO_PILOT]
            if text != title(plan)
        ],
    )


EXERCISES, PREDICTIONS = [verdict], [nothing]
