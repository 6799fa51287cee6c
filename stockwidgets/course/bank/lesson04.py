"""Recapture bounds."""

from functools import partial
from random import Random

import stockwidgets as sw

from ...core.text import number, percent
from ..mistakes import known
from ..tasks import ChoiceTask, NumberTask, TargetTask, Task, guess

GROWTH = sw.LinearGrowth(10)


def larger() -> Task:
    low, high = sw.recapture_bounds([20], 0.125, 10, 1, GROWTH).iloc[0]
    return ChoiceTask(
        "Of fish released at 10 cm, 12.5% are recaptured. What would fish of 20 cm give?",
        "It could be the same, or much more",
        mistakes=[guess("Twice as much, as they are twice as long"), guess("Nearly all of them")],
        solution=(
            f"Anything from {percent(low)} to {percent(high)}. It depends "
            "on why the other fish did not come back."
        ),
    )


def tags() -> Task:
    needed = sw.TaggingExperiment(
        0.125, 10, 1, GROWTH, second_length=20, true_harvest=0.5
    ).fish_to_tag(25, 0.05)
    return NumberTask(
        "You release tagged fish of 10 cm and 20 cm. You want the recapture ratio at 25 cm "
        "within a band 5 percentage points wide. How many of each size must you tag?",
        needed,
        unit="fish",
        tolerance=0.4,
        solution=(
            f"About {number(needed or 0)} of each, if the harvest rate "
            "is 0.5 and the counts vary only by chance."
        ),
    )


def survival(rng: Random) -> Task:
    released, caught, harvest = 2000, rng.randrange(60, 241, 10), rng.randrange(25, 66, 5) / 100
    ratio = caught / released
    return NumberTask(
        f"Of {released:,} tagged fish, {caught} are recaptured. The fishing took "
        f"{percent(harvest)} of the fish that were alive. What proportion had survived?",
        ratio / harvest,
        proportion=True,
        hints=[
            "First find the recapture ratio R.",
            f"R = S × H, so divide {ratio:g} by {harvest:g}.",
        ],
        solution=(
            f"R = {caught} ÷ {released} = {ratio:g}. S = {ratio:g} ÷ "
            f"{harvest:g} = {number(ratio / harvest)}."
        ),
        mistakes=[
            known(
                "recapture-taken-as-survival",
                ratio,
                "That is the recapture ratio. Some survivors were not caught.",
            ),
            known(
                "multiplied-by-the-harvest-rate",
                ratio * harvest,
                "Survival cannot be below the recapture ratio. Divide instead.",
            ),
        ],
    )


def best_case(rng: Random) -> Task:
    ratio, mm = rng.randrange(4, 21) / 100, rng.randrange(150, 251, 10)
    high = sw.recapture_bounds([mm / 10], ratio, 10, 1, GROWTH)["high"].iloc[0]
    return NumberTask(
        f"Fish of 10 cm gave a recapture ratio of {ratio:g}. Keep the explorer’s other starting "
        f"values. What is the highest ratio that fish of {mm} mm could give?",
        high,
        proportion=True,
        hints=[
            "Press Reset in the explorer above, then type both numbers.",
            f"The size that you are thinking of is {mm / 10:g} cm. "
            "Read the upper end in the sentence.",
        ],
        solution=(
            "The best case is a harvest rate of 1, where all the missing fish "
            f"died. It gives {number(high)} at {mm / 10:g} cm."
        ),
        mistakes=[
            known(
                "the-lower-bound-for-the-upper",
                ratio,
                "That is the case in which no fish die, so that size does not matter.",
            ),
            known(
                "mm-for-cm",
                sw.recapture_bounds([mm], ratio, 10, 1, GROWTH)["high"].iloc[0],
                f"{mm} mm is {mm / 10:g} cm.",
            ),
        ],
    )


def target(rng: Random) -> Task:
    second, width = rng.choice([18, 20, 22, 24]), rng.randrange(4, 10) / 100
    needed = sw.TaggingExperiment(
        0.125, 10, 1, GROWTH, second_length=second, true_harvest=0.5
    ).fish_to_tag(25, width)
    return TargetTask(
        f"Your second size is {second} cm. Tag enough fish for a band at 25 cm that is at "
        f"most {100 * width:.0f} percentage points wide. Do not waste tags.",
        {"tagged": needed},
        explorer=partial(sw.ExperimentDesignExplorer, second_length=second, width=width),
        measure=lambda e: e.result.loc[25.0, "high"] - e.result.loc[25.0, "low"],
        goal=(0.88 * width, width),
        hints=[
            "Move the round point in the second chart to the dashed line.",
            "Four times the tags halve the width.",
        ],
        solution=f"About {number(needed or 0)} fish of each size are enough.",
    )


def switch(rng: Random) -> Task:
    ratio, length = rng.randrange(6, 19) / 100, rng.choice([16, 18, 20, 22])
    most = sw.recapture_bounds([length], ratio, 10, 1, GROWTH)["high"].iloc[0] / ratio
    price = round(most * rng.choice([1.4, 1.7]) if rng.random() < 0.5 else (1 + most) / 2, 1)
    keep, test = "Keep the 10 cm fish", "Test both sizes before I decide"
    other = (
        known(
            "an-experiment-that-cannot-change-the-decision",
            test,
            "Even the best case does not cover the price.",
        )
        if price > most
        else known(
            "the-worst-case-taken-as-certain",
            keep,
            "The larger fish could be the better buy. The ratio cannot say.",
        )
    )
    return ChoiceTask(
        f"Fish of 10 cm give a recapture ratio of {ratio:g}, and the harvest rate "
        f"is unknown. Fish of {length} cm cost {price:g} times as much. You want "
        "the most recaptures for your money. What do you do?",
        keep if price > most else test,
        hints=[
            f"Use the first explorer to find the band at {length} cm.",
            f"Divide both ends by {ratio:g}, and compare them with {price:g}.",
        ],
        solution=(
            f"The larger fish give from 1 to {number(most)} times the "
            f"recaptures, for {price:g} times the price. "
        )
        + ("They cannot be the better buy." if price > most else "Either size could win."),
        mistakes=[
            other,
            known(
                "larger-taken-as-better",
                f"Change to the {length} cm fish",
                "They may give no more recaptures at all, and they cost more.",
            ),
        ],
    )


EXERCISES, PREDICTIONS = [survival, best_case, target, switch], [larger, tags]
