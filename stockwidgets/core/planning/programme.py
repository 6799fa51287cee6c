"""Sharing one budget between the plans of many waters."""

from collections.abc import Hashable, Mapping, Sequence

from .plan import Plan


def share_out(
    plans: Mapping[int, Plan], waters: Sequence[Hashable], budget: float
) -> dict[int, int]:
    """The fish for each plan. A water gets at most one of its plans.

    Money goes first where it adds most median net benefit. That may be a step up from one plan
    of a water to a dearer one. What is left pays for whole pilots, the likeliest to pay first.
    """
    price = {i: float(plan.by_length["price"].iloc[0]) for i, plan in plans.items()}
    gain = {
        i: price[i] * (p.estimates.loc["benefit_cost", "estimate"] - 1) for i, p in plans.items()
    }
    stock = [i for i, plan in plans.items() if plan.verdict == "stock"]
    chosen: dict[Hashable, tuple[int, int]] = {}
    while True:
        steps = []
        for i in stock:
            before, had = chosen.get(waters[i], (i, 0))
            spent = had * price[before]
            count = min(plans[i].number_to_release, int((budget + spent) / price[i]))
            more, cost = count * gain[i] - had * gain[before], count * price[i] - spent
            if more > 1e-9:
                steps.append((more / max(cost, 1e-9), i, count, cost))
        if not steps:
            break
        _, i, count, cost = max(steps)
        chosen[waters[i]], budget = (i, count), budget - cost
    for i in sorted(plans, key=lambda i: -plans[i].chance_of_paying):
        plan = plans[i]
        if plan.verdict == "pilot" and 0 < plan.total_cost <= budget and waters[i] not in chosen:
            chosen[waters[i]], budget = (i, plan.number_to_release), budget - plan.total_cost
    return dict(chosen.values())
