"""A release plan: mortality, then size and cost, then food and budget, then what to monitor."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...analyses.plan_words import inputs_table, monitoring, recommendation
from .. import checks
from ..checks import Array
from ..models import cohort
from ..models.cohort_batch import BATCH, outcomes
from ..models.costs import PriceCurve, length_grid, listed_prices
from ..models.growth import VonBertalanffyGrowth
from ..models.scenario import Scenario
from ..models.survival import exposure, survival
from ..text import Readable, number
from .evidence import REF_LENGTH, Belief, Evidence, believe
from .monte_carlo import draw_inputs

#: The range shown: 8 of 10 possible outcomes lie within it.
RANGE = (0.1, 0.5, 0.9)
#: Below the first chance of paying, do not stock; below the second, run a pilot first.
UNLIKELY, LIKELY = 0.2, 0.8
RETURNS_WANTED, ASSUMED_REPORTING = 100, 0.5
FOOD_DRAWS = 4 * BATCH
_NONE_LEFT = 1e-6


@dataclass(frozen=True, repr=False, eq=False)
class ReleasePlan(Readable):
    """The `verdict` is ``stock``, ``pilot`` or ``do not stock``."""

    verdict: str
    recommendation: str
    release_length: float
    number_to_release: int
    total_cost: float
    chance_of_paying: float
    food_limit: int
    budget_limit: int
    estimates: pd.DataFrame  #: medians, with the range that holds 8 of 10 outcomes
    by_length: pd.DataFrame
    monitoring: tuple[str, ...]

    warnings: tuple[str, ...]
    scenario: Scenario
    seed: int
    _given: Scenario
    _evidence: Evidence
    _terms: "Terms"
    _belief: Belief
    _capacity: Array  #: the fish that the whole habitat can feed, in each draw

    @cached_property
    def inputs(self) -> pd.DataFrame:
        """All that went into the plan, each marked measured, published or assumed."""
        return inputs_table(self._given, self.scenario, self._evidence, self._belief, self._terms)

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self.recommendation, self.estimates, self.warnings


@dataclass(frozen=True, eq=False)
class Terms:
    """The manager's side of a plan. See `plan_release`."""

    prices: PriceCurve | tuple[Array, Array]
    target_length: float
    value_per_survivor: float
    budget: float
    length_range: Sequence[float] | None
    risk: float

    def __post_init__(self) -> None:
        for name in ("target_length", "value_per_survivor", "budget"):
            checks.positive(name, getattr(self, name))
        checks.between("risk", self.risk, 0.01, 0.5, "One chance in ten is 0.1.")

    def sizes(self) -> tuple[Array, Array]:
        if isinstance(self.prices, PriceCurve):
            lengths = np.unique(length_grid(self.length_range).round(1).clip(0.1))
            return lengths, self.prices.price(lengths)
        return listed_prices(*self.prices, self.length_range)


def make_plan(
    scenario: Scenario,
    evidence: Evidence,
    terms: Terms,
    seed: int,
    run: Callable[..., Any] = operator.call,
) -> ReleasePlan:
    """``run(step, *arguments)`` does each slow step. An explorer passes one that remembers."""

    seed = checks.whole("seed", seed, 0, 2**32)
    belief = run(believe, evidence, scenario, seed)
    growth = belief.growth
    lengths, price = terms.sizes()
    growth.years_to(lengths[::-1], terms.target_length)  # refuses a target that is too short
    alive, shares = run(_survival_to_target, belief, tuple(lengths), terms.target_length)
    by_length = _by_length(lengths, price, shares)
    # The size is chosen on the median. A mean would follow the few luckiest draws.
    best = int(np.argmax(np.log(np.maximum(shares[1], 1e-300)) - np.log(price) + 1e-9 * lengths))
    length, chance = (
        float(lengths[best]),
        float(np.mean(alive[:, best] * terms.value_per_survivor >= price[best])),
    )

    stocked = scenario.replace(
        release_length=length,
        l_inf=growth.l_inf,
        k=growth.k,
        m_mature=float(np.median(belief.m_ref)) * REF_LENGTH / scenario.l_mature,
    )
    capacity = run(_capacity, stocked, belief, seed)
    food_limit, budget_limit = (
        int(min(np.quantile(capacity, terms.risk), 1e15)),
        int(min(terms.budget / price[best] + 1e-9, 1e15)),
    )
    most = min(food_limit, budget_limit)
    expected_returns = ASSUMED_REPORTING * cohort.follow(stocked).caught.sum()
    to_tag = int(np.ceil(RETURNS_WANTED / max(expected_returns, 1e-9)))
    if chance < UNLIKELY or most < 1:
        verdict, count = "do not stock", 0
    elif chance < LIKELY or belief.source == "published":
        verdict, count = "pilot", min(most, to_tag)
    else:
        verdict, count = "stock", most

    spreads = {
        "m_ref": belief.m_ref,
        "survival": alive[:, best],
        "survivors": count * alive[:, best],
        "benefit_cost": alive[:, best] * terms.value_per_survivor / price[best],
        "fish_fed": capacity,
        "survival_6_months": survival(length, 0.5, growth, belief.m_ref, REF_LENGTH),
    }
    rows = {name: np.quantile(values, RANGE)[[1, 0, 2]] for name, values in spreads.items()}
    rows["cost_per_survivor"] = by_length.to_numpy()[best, -3:]
    estimates = pd.DataFrame(list(rows.values()), list(rows), ["estimate", "low", "high"])
    facts: dict[str, Any] = {
        "verdict": verdict,
        "release_length": length,
        "number_to_release": count,
        "total_cost": float(count * price[best]),
        "chance_of_paying": chance,
        "food_limit": food_limit,
        "budget_limit": budget_limit,
        "estimates": estimates,
    }
    years = float(growth.years_to(length, terms.target_length))
    return ReleasePlan(
        **facts,
        recommendation=recommendation(facts, terms, belief),
        by_length=by_length,
        monitoring=monitoring(facts, to_tag, expected_returns, years),
        _given=scenario,
        _evidence=evidence,
        warnings=(*belief.warnings, *_warnings(scenario, evidence, lengths, best, years, terms)),
        scenario=stocked,
        seed=seed,
        _terms=terms,
        _belief=belief,
        _capacity=capacity,
    )


def _survival_to_target(
    belief: Belief, lengths: Sequence[float], target: float
) -> tuple[Array, Array]:
    """One row per draw, and their `RANGE`. Where growth stops short, no fish get there."""
    reaches = belief.l_inf > target
    growth = VonBertalanffyGrowth(belief.l_inf[reaches, None], belief.k[reaches, None])
    alive = np.zeros((len(reaches), len(lengths)))
    years = np.minimum(growth.years_to(lengths, target), 1e5)
    alive[reaches] = np.exp(
        -belief.m_ref[reaches, None] * exposure(lengths, years, growth, REF_LENGTH)
    )
    return alive, np.quantile(alive, RANGE, axis=0)


def _by_length(lengths: Array, price: Array, shares: Array) -> pd.DataFrame:
    high, middle, low = np.where(
        shares < _NONE_LEFT, np.inf, price / np.maximum(shares, _NONE_LEFT)
    )
    columns = {
        "price": price,
        "survival": shares[1],
        "survival_low": shares[0],
        "survival_high": shares[2],
    }
    columns |= {"cost_per_survivor": middle, "cost_low": low, "cost_high": high}
    return pd.DataFrame(columns, pd.Index(lengths, name="release_length_cm"))


def _capacity(scenario: Scenario, belief: Belief, seed: int) -> Array:
    """GPIM's ceiling over the whole habitat, with the plan's own mortality in each draw."""
    parts = []
    for batch in range(FOOD_DRAWS // BATCH):
        rng = np.random.default_rng([seed, batch])
        inputs = draw_inputs(scenario, rng)
        inputs["m_mature"] = rng.choice(belief.m_ref, BATCH) * REF_LENGTH / scenario.l_mature
        parts.append(outcomes(scenario, inputs)["ceiling"])
    return np.sort(np.concatenate(parts)) * scenario.area_ha


def _warnings(
    scenario: Scenario, evidence: Evidence, lengths: Array, best: int, years: float, terms: Terms
) -> list[str]:
    warnings = []
    if best in (0, len(lengths) - 1):
        end = "shortest" if best == 0 else "longest"
        warnings.append(
            f"{number(lengths[best])} cm is only the {end} size "
            "compared. A size beyond it may be better."
        )
    if years < 0.25:
        warnings.append(
            "These fish are released almost at the target length. The model has no "
            "deaths from handling or release, so it flatters them."
        )
    if (groups := getattr(evidence, "groups", None)) is not None:
        shortest, longest = groups["release_length_cm"].agg(["min", "max"])
        if not 0.8 * shortest <= lengths[best] <= 1.2 * longest:
            warnings.append(
                f"The tagged fish were {number(shortest)} to {number(longest)} cm. A release "
                f"at {number(lengths[best])} cm is outside that experience."
            )
    source, note = scenario.source_of("diet")
    if note.startswith("Borrowed"):
        warnings.append(
            f"The diet is {note.lower()}. If your fish eat other food, "
            "the food limit can be wrong many times over."
        )
    elif source == "assumed":
        warnings.append(
            "The diet is not marked as measured, so the food limit is only a rough guide."
        )
    return warnings
