"""A release plan in plain words, and the list of what went into it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..core.fitting.tags.results import RecaptureFit
from ..core.models.costs import PriceCurve
from ..core.models.scenario import Scenario, written
from ..core.planning.evidence import Belief, Evidence, RecaptureEvidence, SurvivalEvidence
from ..core.text import chance, number, percent, span

if TYPE_CHECKING:
    from ..core.planning.plan import Terms


VERDICTS = {
    "stock": "Stock, and monitor",
    "pilot": "Run a pilot first",
    "do not stock": "Do not stock",
}


def recommendation(facts: Mapping[str, Any], terms: "Terms", belief: Belief) -> str:
    length, count = number(facts["release_length"]), facts["number_to_release"]
    cost, low, high = facts["estimates"].loc["cost_per_survivor"]
    price = (
        "almost no fish reach"
        if np.isinf(cost)
        else (
            f"it costs about {number(cost)} (likely range "
            f"{span(low, high)}) for each fish that reaches"
        )
    )
    money = (
        f"{price} {number(terms.target_length)} cm. You value one "
        f"at {number(terms.value_per_survivor)}. "
        f"The chance that the release pays is {chance(facts['chance_of_paying'])}."
    )
    if facts["verdict"] == "do not stock":
        for limit, reason in (
            ("food_limit", "The water cannot feed one fish within the share that you allow."),
            ("budget_limit", f"The budget does not buy one fish of {length} cm."),
        ):
            if facts[limit] < 1:
                return f"Do not stock. {reason}"
        unknown = (
            " This rests on other hatcheries: only a pilot can show that your fish do better."
            * (belief.source == "published")
        )
        return f"Do not stock. Even at the best size, {length} cm, {money}{unknown}"
    start = f"{VERDICTS[facts['verdict']]}. Release{' and tag' * (facts['verdict'] == 'pilot')}"
    alive, fewest, most = facts["estimates"].loc["survivors"].round()
    return (
        f"{start} {number(count)} fish of {length} cm, at a cost of {number(facts['total_cost'])}. "
        f"Expect about {number(alive)} survivors (likely range "
        f"{span(fewest, most)}). {money[0].upper()}{money[1:]}"
    )


def monitoring(
    facts: Mapping[str, Any], to_tag: int, returns_per_fish: float, years: float
) -> tuple[str, ...]:
    count = facts["number_to_release"]
    if not count:
        return (
            "Do not release fish on these terms.",
            "Look at what would change the answer: hardier fish, a lower price, or another water.",
            "Check whether the wild stock is short of young fish "
            "at all. If not, stocking adds little.",
        )
    alive, low, _ = facts["estimates"].loc["survival_6_months"]
    alarm = f" Under {percent(low)} means that this plan was too hopeful." * bool(low > 0.005)
    tagged = min(count, to_tag)
    returns = round(tagged * returns_per_fish)
    few = " That is too few for a good fit, so count the survivors directly as well." * (
        tagged < to_tag
    )
    return (
        f"Tag {number(tagged)} fish. If half of the caught tags are "
        f"reported, expect about {number(returns)} returns.{few}",
        "If you can, make a third of the tagged fish about "
        f"{number(1.4 * facts['release_length'], 2)} cm long, to test the size rule. Give some "
        "fish two tags, to measure tag loss.",
        "Count the survivors after six months. Expect about "
        f"{percent(alive)}. Enter what you find in a new plan.{alarm}",
        "Record the date and length of each recapture for at "
        f"least {np.ceil(years + 1):.0f} years.",
        "Watch the growth of stocked and wild fish. Slower growth can mean that food is short.",
    )


def inputs_table(
    given: Scenario, used: Scenario, evidence: Evidence, belief: Belief, terms: "Terms"
) -> pd.DataFrame:
    rows: dict[str, tuple[Any, str, str]] = {
        "Natural mortality at 15 cm (per year)": (
            number(np.median(belief.m_ref)),
            belief.source,
            f"From {belief.basis}",
        ),
    }
    if isinstance(evidence, SurvivalEvidence | RecaptureEvidence):
        rows["Earlier release: length (cm) and years at large"] = (
            (evidence.release_length, evidence.years),
            "measured",
            "",
        )
    if isinstance(evidence, SurvivalEvidence):
        rows["Limits of that survival"] = (
            (tuple(evidence.limits), "measured", "")
            if evidence.limits is not None
            else ("mortality × or ÷ 1.5", "assumed", "")
        )
    if isinstance(evidence, RecaptureEvidence):
        rows["Range of the harvest rate"] = (
            tuple(np.ravel(evidence.harvest or (0, 1))),
            "assumed",
            "Set by you",
        )
    if isinstance(evidence, RecaptureFit):
        rows |= {
            f"Held in the fit: {name}": (value, "assumed", "")
            for name, value in evidence._options.held.items()
        }
    if isinstance(p := terms.prices, PriceCurve):
        price = f"{p.fixed:g} + {p.rearing:g} × (length ÷ {p.ref_length:g} cm)^{p.power:g}"
    else:
        price = "; ".join(f"{cost:g} at {length:g} cm" for length, cost in zip(*p, strict=True))
    choices = {
        "Price of one fish": price,
        "Sizes compared (cm)": tuple(terms.sizes()[0][[0, -1]]),
        "Target length (cm)": terms.target_length,
        "Value of one survivor": terms.value_per_survivor,
        "Budget": terms.budget,
        "Accepted risk of breaking a prey share": terms.risk,
    }
    rows |= {name: (value, "assumed", "Set for this plan") for name, value in choices.items()}
    for name, row in (
        pd.concat([given.inputs, given.spreads])
        .drop(index=["release_length", "m_mature", "m_mature_cv"], errors="ignore")
        .iterrows()
    ):
        refitted = getattr(used, name) != getattr(given, name)
        rows[row["meaning"]] = (
            (number(getattr(used, name)), "measured", "From the tag returns")
            if refitted
            else (row["value"], row["source"], row["note"])
        )
    table = pd.DataFrame.from_dict(rows, "index", columns=["value", "source", "note"])
    return table.assign(value=table["value"].map(written))
