"""Survival experiments."""

from functools import partial
from random import Random

import numpy as np

import stockwidgets as sw

from ...core.text import number, percent
from ..mistakes import known
from ..tasks import ChoiceTask, NumberTask, TargetTask, Task, guess


def count() -> Task:
    found = sw.petersen(150, 120, 20)
    return NumberTask(
        "You mark 150 fish and put them back. Later you catch 120, and 20 of "
        "them have a mark. How many fish are in the lake?",
        found.estimate,
        unit="fish",
        tolerance=0.2,
        solution=(
            f"One fish in six has a mark, so there are about 6 × 150 = {number(found.estimate)}. "
            f"The 95% limits are {number(found.low)} to {number(found.high)}."
        ),
    )


def shared() -> Task:
    levels = sw.datasets.survival_published().loc[3, "m_ref"]
    return ChoiceTask(
        "Seven lakes and rivers are stocked with three species. What "
        "could be nearly the same in all of them?",
        "The exponent of mortality",
        mistakes=[
            guess("The level of mortality at 15 cm"),
            guess("Both the level and the exponent"),
        ],
        solution=(
            "One exponent served all seven. The level ran from "
            f"{levels.min():g} to {levels.max():g} per year."
        ),
    )


def petersen(rng: Random) -> Task:
    marked = rng.randrange(100, 301, 10)
    caught = rng.randrange(100, 201, 10)
    again = rng.randrange(12, 31)
    released = rng.randrange(8000, 20001, 1000)
    present = sw.petersen(marked, caught, again).estimate
    return NumberTask(
        f"You stocked {released:,} fish. A year later you mark {marked}. In a second sample of "
        f"{caught}, you find {again} marks. What proportion of the stocked fish has survived?",
        present / released,
        proportion=True,
        hints=[
            "First estimate how many fish are in the lake.",
            f"That is {marked} × {caught} ÷ {again}. Then divide by the number stocked.",
        ],
        solution=(
            f"{marked} × {caught} ÷ {again} = {number(present)} fish are left. "
            f"{number(present)} ÷ {released:,} = {number(present / released)}."
        ),
        mistakes=[
            known(
                "recapture-taken-as-survival",
                again / marked,
                "That is the part of the marked fish that you caught "
                "again. It measures your sampling.",
            ),
            known(
                "fish-seen-taken-as-fish-present",
                (marked + caught - again) / released,
                "Many living fish were never caught.",
            ),
        ],
    )


def mortality(rng: Random) -> Task:
    alive, length = rng.randrange(5, 36) / 100, rng.choice([5, 6, 7, 8, 9])
    growth = sw.LinearGrowth(10)
    m_ref = sw.mortality_from_survival(alive, length, 1, growth, 15)
    return NumberTask(
        f"Of fish released at {length} cm, {percent(alive)} are alive after one year. They "
        "grew 10 cm. What is the mortality at the reference length of 15 cm?",
        m_ref,
        unit="per year",
        hints=[
            "Use the equation for M_ref above. ln is the natural logarithm.",
            f"Work out 10 × ln({alive:g}), and divide it by 15 × ln({length} ÷ {length + 10}).",
        ],
        solution=(
            f"M_ref = 10 × ln({alive:g}) ÷ (15 × ln({length} ÷ "
            f"{length + 10})) = {number(m_ref)} per year."
        ),
        mistakes=[
            known(
                "a-rate-taken-as-the-fraction-that-dies",
                1 - alive,
                "That is the part that died, which is not a rate.",
            ),
            known(
                "the-wrong-reference-length",
                sw.mortality_at_length(length, m_ref, 15),
                "That is the mortality at the release length. State it at 15 cm.",
            ),
            known(
                "growth-left-out",
                -np.log(alive),
                "That is the mean rate over the year, while the fish grew.",
            ),
        ],
    )


def target(rng: Random) -> Task:
    again = rng.randrange(25, 81)
    found = sw.petersen(150, 120, again)
    ratio = np.ceil(100 * found.high / found.low) / 100
    return TargetTask(
        "You marked 150 fish, and then caught 120. You want an upper limit "
        f"that is at most {ratio:g} times the lower limit. "
        "Raise the marked fish in that sample until it is, but not far beyond.",
        {"recaptured": again},
        explorer=partial(sw.AbundanceExplorer),
        measure=lambda e: e.result.loc["abundance", "high"] / e.result.loc["abundance", "low"],
        goal=(1 + 0.8 * (ratio - 1), ratio),
        hints=[
            "Divide the upper limit in the sentence by the lower one.",
            f"You need between {again - 9} and {again + 12} marked fish.",
        ],
        solution=(
            f"With {again} recaptures the limits are {number(found.low)} to {number(found.high)}."
        ),
    )


def borrow(rng: Random) -> Task:
    rows = sw.datasets.survival_experiments().join(sw.datasets.survival_published().loc[3, "m_ref"])
    row = rows.loc[rng.choice(list(rows.index))]
    return ChoiceTask(
        f"You will stock {row['species']} in a new water. A study in {row['water']} found a "
        f"mortality of {row['m_ref']:g} per year at 15 cm. What do you take from it?",
        "The exponent, but not the level.",
        hints=[
            "Which of the five models was best?",
            "Compare the two walleye lakes in the paper’s table.",
        ],
        solution=(
            "The exponent carried over between waters, but the level did not. For walleye it "
            f"was {rows.loc['G', 'm_ref']:g} in one lake and {rows.loc['F', 'm_ref']:g} in "
            "another."
        ),
        mistakes=[
            known(
                "a-level-borrowed-from-another-water",
                "Both the exponent and the level, as it is the same species.",
                "The level can differ tenfold, even for one species.",
            ),
            known(
                "nothing-carried-over",
                "Nothing. I must test every size myself.",
                "With the exponent, one good count gives a first answer for other sizes.",
            ),
        ],
    )


EXERCISES, PREDICTIONS = [petersen, mortality, target, borrow], [count, shared]
