"""Carrying capacity."""

from functools import partial
from random import Random

import numpy as np

import stockwidgets as sw

from ...charts.spec import Axis
from ...core.text import number
from ..mistakes import known
from ..tasks import ChoiceTask, CurveTask, NumberTask, TargetTask, Task, guess


def peak() -> Task:
    result = sw.stocking_density(sw.datasets.mulloway())
    demand = result.ration.sum(axis=1) * result.daily["survival"]
    years = np.arange(5.0)
    share = (demand / demand.max()).to_numpy()
    return CurveTask(
        "Each stocked mulloway eats more as it grows, but fewer are left. Sketch "
        "what the whole release eats each day, as a part of its peak.",
        share[(365 * years).astype(int)],
        at=years,
        x=Axis("Years since release", -0.2, 4.2),
        y=Axis("Food eaten, against the peak", 0, 1, percent=True),
        solution=(
            f"The demand peaks {demand.idxmax() / 365:.1f} years after release. "
            f"On the first day it is only {share[0]:.0%} of that."
        ),
    )


def mean() -> Task:
    result = sw.stocking_density(sw.datasets.mulloway())
    return ChoiceTask(
        "Three prey groups each allow their own density: "
        f"{', '.join(f'{d:.0f}' for d in result.by_group)} fish per ha. You "
        "stock the mean of these. Does each group stay within its 5% share?",
        "No, and one is far over",
        mistakes=[guess("Yes, all three do"), guess("No, but none is far over")],
        solution=(
            "At their peak the fish need "
            f"{result.outcomes.loc['paper_mean', 'peak_share']:.0%} of the production "
            f"of “{result.limiting_group}”."
        ),
    )


def production(rng: Random) -> Task:
    primary, share = rng.randrange(8, 41) / 10, rng.choice([2, 4, 5, 8])
    scenario = sw.datasets.mulloway().replace(primary_production=primary, share=share / 100)
    answer = sw.stocking_density(scenario).groups.loc["fish", "allowed_g_per_ha_day"]
    return NumberTask(
        f"Primary production is {primary:g} g per m² a day. Transfer efficiency is "
        f"0.1. The prey are at trophic level 3, and you allow {share}% of their "
        "production. How many g a day is that on 1 ha (10,000 m²)?",
        answer,
        unit="g",
        hints=[
            "Level 3 is two steps above the plants.",
            f"Work out {primary:g} × 10000 × 0.1 × 0.1 × {share / 100:g}.",
        ],
        solution=f"{primary:g} × 10,000 × 0.1² × {share / 100:g} = {number(answer)} g a day.",
        mistakes=[
            known("per-cent-for-a-proportion", 100 * answer, f"Write {share}% as {share / 100:g}."),
            known(
                "one-step-too-many",
                answer / 10,
                "Plants are level 1, so level 3 is two steps up, not three.",
            ),
            known("the-share-left-out", answer * 100 / share, "That is all that the prey produce."),
        ],
    )


def lake(rng: Random) -> Task:
    area, length = rng.randrange(120, 901, 20), rng.randrange(6, 21)
    result = sw.stocking_density(sw.datasets.snook().replace(release_length=length))
    return NumberTask(
        f"You will release snook of {length * 10} mm in {area} ha like North Creek. Keep the "
        "other starting values. How many can you release without breaking any share?",
        area * result.ceiling,
        unit="fish",
        hints=[
            "Start from the snook case. Type the length in cm.",
            f"Multiply the ceiling by {area} ha.",
        ],
        solution=(
            f"The ceiling is {number(result.ceiling)} fish per ha. On {area} "
            f"ha that is {number(area * result.ceiling)} fish."
        ),
        mistakes=[
            known(
                "the-mean-taken-as-safe",
                area * result.paper_mean,
                "The paper’s mean breaks the share of the scarcest prey. Use the ceiling.",
            ),
            known("the-area-left-out", result.ceiling, "That is for one ha."),
        ],
    )


def target(rng: Random) -> Task:
    wanted, base = rng.randrange(6, 25), sw.datasets.mulloway()
    share = 0.05 * wanted / sw.stocking_density(base).ceiling
    return TargetTask(
        f"A club wants {wanted} mulloway per ha. What share of prey production "
        "would you have to allow? Get the ceiling within 4% of {wanted} fish per ha.",
        {"share": share},
        explorer=partial(sw.CarryingCapacityExplorer, stock_at="ceiling"),
        measure=lambda e: e.result.ceiling,
        goal=(0.96 * wanted, 1.04 * wanted),
        hints=[
            "The ceiling is the first number in the sentence.",
            "Twice the share gives twice the ceiling.",
        ],
        solution=(
            f"A share of {number(share)} gives {wanted} fish per ha. Wild predators lose that food."
        ),
    )


def report(rng: Random) -> Task:
    area = rng.randrange(100, 801, 50)
    fish = sw.stocking_density(sw.datasets.mulloway().replace(area_ha=area)).outcomes["fish"]
    return ChoiceTask(
        f"A permit for {area} ha says that stocked mulloway may never eat over 5% of any prey’s "
        f"production. The model gives a ceiling of {number(fish['ceiling'])} fish, and a paper’s "
        f"mean of {number(fish['paper_mean'])}. What do you propose?",
        "One release at the ceiling",
        hints=["Which density keeps every share?", "How many releases does the model follow?"],
        solution=(
            "Only the ceiling keeps every share. It holds for one "
            "release, and it rests on an assumed diet."
        ),
        mistakes=[
            known(
                "the-mean-taken-as-safe",
                "One release at the paper’s mean",
                "That breaks the permit for the scarcest prey.",
            ),
            known(
                "one-release-taken-as-yearly",
                "A release at the ceiling every year",
                "Fish from earlier years are still eating, so their demands add up.",
            ),
        ],
    )


EXERCISES, PREDICTIONS = [production, lake, target, report], [peak, mean]
