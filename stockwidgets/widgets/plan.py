"""Plan a release, step by step, from whatever is known."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar

from ..analyses import plan_advice, plan_warnings
from ..analyses.plan import ReleasePlan, basis, summary
from ..analyses.recaptures import RecaptureFit
from ..analyses.release_size import listed_or_curve
from ..analyses.words import say
from ..charts import plan_plots
from ..core.checks import InputError
from ..core.planning.evidence import Evidence, RecaptureEvidence, SurvivalEvidence
from ..core.planning.plan import make_plan
from ..core.planning.terms import Terms
from . import fit_form, scenario_form
from .frame.controls import Action, Settings
from .frame.explorer import View
from .frame.state import Answer
from .plan_controls import CONTROLS
from .price_controls import prices_from


def _terms(s: Settings) -> Terms:
    if s.value_from == "catch":
        values = {"price_per_kg": s.price_per_kg, "value_per_fish": s.value_per_fish}
    elif s.price_from == "curve" and s.longest > s.target_length:
        raise InputError(
            f"`longest` is {s.longest:g} cm, which is over the `target_length` of "
            f"{s.target_length:g} cm. Change one of them, in step 3."
        )
    else:
        values = {"target_length": s.target_length, "value_per_survivor": s.value_per_survivor}
    return Terms(
        prices=listed_or_curve(prices_from(s), {}),
        budget=s.budget,
        reporting=s.reporting if s.have in ("recapture", "tags") else None,
        initial_survival=s.initial_survival,
        length_range=(s.shortest, s.longest) if s.price_from == "curve" else None,
        risk=s.risk,
        **values,
    )


def _water(s: Settings, answer: Answer) -> Answer:
    plan = answer.result
    scenario, unused = plan._given, ["release_length", "m_mature"]
    borrowed = [n for n in scenario.inputs.index if n not in unused and scenario._is_borrowed(n)]
    sentence = (
        "{name}, {area} ha. Inputs that are still borrowed: {borrowed}. Change what you know, "
        "then go to the next step."
        if s.name.strip()
        else "{name}, {area} ha. This is an example. Give your own species and water a name. "
        "Change what you know, then go to the next step."
    )
    headline = say(sentence, name=scenario.name, area=s.area_ha, borrowed=len(borrowed))
    fitted = "Your tag returns give the growth and the fishing. Those on this page are not used."
    return replace(
        answer,
        headline=headline,
        tables=scenario_form.input_tables(scenario, without=unused),
        warnings=[fitted] if s.have == "tags" else [],
    )


def _mortality(s: Settings, answer: Answer) -> Answer:
    plan = answer.result
    sentence = (
        "Natural mortality at 15 cm is about {estimate} per year (likely range {low} to {high})."
    )
    return replace(
        answer,
        headline=say(sentence, **plan_advice.ranged(plan, "m_ref")),
        plots=[plan_plots.mortality(plan)],
        warnings=list(plan_warnings.of_evidence(plan)),
    )


def _size(s: Settings, answer: Answer) -> Answer:
    plan = answer.result
    headline = say(
        "The best size is {length} cm. Each 1 spent returns about {estimate} (likely range {low} "
        "to {high}). The chance that it pays is {chance:chance}. Advice: {advice}.",
        **plan_advice.ranged(plan, "benefit_cost", 2),
        length=plan.release_length,
        chance=plan.chance_of_paying,
        advice=plan_advice.title(plan),
    )
    plots = [plan_plots.money(plan), plan_plots.net(plan)]
    return replace(
        answer, headline=headline, plots=plots, warnings=list(plan_warnings.of_size(plan))
    )


def _number(s: Settings, answer: Answer) -> Answer:
    plan = answer.result
    if plan.put_and_take:
        sentence = (
            "This is put and take, which food does not limit. The budget buys {bought} fish, and "
            "the water has room for {fed} in a year."
        )
    elif plan.food_limit < plan.budget_limit:
        sentence = (
            "Food sets the limit. At your risk the water can feed {fed} fish of {length} cm each "
            "year. The budget buys {bought}."
        )
    else:
        sentence = (
            "Money sets the limit. The budget buys {bought} fish of {length} cm. At your risk the "
            "water can feed {fed} each year."
        )
    return replace(
        answer,
        headline=say(
            sentence, fed=plan.food_limit, bought=plan.budget_limit, length=plan.release_length
        ),
        plots=[] if plan.put_and_take else [plan_plots.food(plan)],
        warnings=list(plan_warnings.of_food(plan)),
    )


def _monitor(s: Settings, answer: Answer) -> Answer:
    plan = answer.result
    headline = (
        "Monitoring turns this release into data for the next."
        if plan.number_to_release
        else "The plan advises no stocking for now. Do this instead."
    )
    steps = [f"{n}. {text}" for n, text in enumerate(plan.monitoring, start=1)]
    return replace(answer, headline=headline, notes=steps)


def _decision(s: Settings, answer: Answer) -> Answer:
    plan = answer.result
    return replace(
        answer,
        headline=plan.recommendation,
        tables={"The plan in numbers": summary(plan)},
        warnings=plan.warnings,
    )


STEPS: dict[str, View] = {
    "water": ("1 Your fish and water", _water),
    "mortality": ("2 What do you have?", _mortality),
    "size": ("3 Size and cost", _size),
    "number": ("4 How many", _number),
    "monitor": ("5 Monitor", _monitor),
    "decision": ("6 Decision and brief", _decision),
}


def _next_step(s: Settings) -> dict[str, str]:
    return {"view": list(STEPS)[list(STEPS).index(s.view) + 1]}


class PlanSteps(scenario_form.ScenarioExplorer):
    """The planner, but for its brief."""

    _title = "Plan a release"
    _controls = CONTROLS
    _views = STEPS
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Example: no data yet": {},
        "Example: a good survival (made up)": {
            "have": "survival",
            "survival": 0.15,
            "survival_low": 0.11,
            "survival_high": 0.2,
        },
        "Example: the cod’s tag returns": {"have": "tags"},
    }
    _actions = (Action("Next step", _next_step, lambda s: s.view != "decision"),)

    def _evidence(self, s: Settings) -> Evidence:
        release = s.observed_length, s.observed_years
        if s.have == "survival":
            limits = s.survival_low, s.survival_high
            return SurvivalEvidence(s.survival, None if None in limits else limits, *release)
        if s.have == "recapture":
            return RecaptureEvidence(
                s.recaptured, s.released, *release, (s.harvest_low, s.harvest_high)
            )
        return fit_form.fit_of(s, self._remembered) if s.have == "tags" else None

    def _follow(self, changes: dict[str, Any], before: Settings) -> Mapping[str, Any]:
        """Giving a value says what has one."""
        followed = dict(super()._follow(changes, before))
        if changes.keys() & {"value_per_survivor", "target_length"}:
            followed["value_from"] = "survivor"
        if changes.keys() & {"price_per_kg", "value_per_fish"}:
            followed["value_from"] = "catch"
        if changes.get("prices") is not None and "table" in changes:  # one workbook gave both
            followed["price_from"] = "list"
        return followed

    def _compute(self, s: Settings) -> Answer:
        evidence = self._evidence(s)
        fish = evidence.parameters if isinstance(evidence, RecaptureFit) else vars(s)
        caught_at = fish["l_50"] if fish["l_50"] < 0.9 * fish["l_inf"] else 0.5 * fish["l_inf"]
        filled = {"target_length": float(f"{caught_at:.3g}")}
        target = s.target_length if s.value_from == "survivor" else None
        filled["longest"] = max(float(f"{0.55 * (target or caught_at):.2g}"), s.shortest)
        s = Settings(
            **vars(s) | {name: v for name, v in filled.items() if getattr(s, name) is None}
        )
        # The plan chooses the release length, so the scenario's own must not stand in the way.
        scenario = scenario_form.scenario_from(
            Settings(**vars(s) | {"release_length": min(s.shortest, s.l_inf / 20)})
        )
        made = make_plan(scenario, evidence, _terms(s), s.seed, self._remembered)
        plan = ReleasePlan(**vars(made), _cautions=self._examples_left(s))
        source = (
            "The likely range holds 8 of 10 simulated outcomes of your next release. "
            "Starting prices and values are illustrative."
        )
        return Answer(plan, "", source=f"{basis(plan)} {source}", filled=filled)

    def _examples_left(self, s: Settings) -> tuple[str, ...]:
        """Example values that a real decision must not rest on by mistake."""

        def untouched(*names: str) -> bool:
            return all(
                getattr(s, name) is None or getattr(s, name) == self._state.controls[name].default
                for name in names
            )

        left = {
            "species and water": not s.name.strip(),
            "survival": s.have == "survival"
            and untouched("survival", "survival_low", "survival_high"),
            "recaptures": s.have == "recapture" and untouched("recaptured", "released"),
            "tag returns (cod)": s.have == "tags" and s.table is None,
            "prices": untouched("fixed", "rearing")
            if s.price_from == "curve"
            else s.prices is None,
            "value of a survivor": s.value_from == "survivor" and untouched("value_per_survivor"),
            "price of the catch": s.value_from == "catch"
            and s.price_per_kg is not None
            and untouched("price_per_kg"),
        }
        names = [name for name, example in left.items() if example]
        sentence = "These are still the examples, not your own: {names}."
        return (say(sentence, names="; ".join(names)),) if names else ()
