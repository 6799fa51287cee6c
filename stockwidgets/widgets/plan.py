"""Plan a release, step by step, from whatever is known."""

import math
from dataclasses import replace
from functools import cache, partial
from typing import Any, ClassVar

from ..analyses.functions import listed_or_curve
from ..analyses.plan_words import VERDICTS
from ..charts import plan_plots
from ..core.checks import InputError
from ..core.models.scenario import Scenario
from ..core.planning.evidence import Evidence, RecaptureEvidence, SurvivalEvidence
from ..core.planning.plan import ReleasePlan, Terms, make_plan
from ..core.text import chance, number, span
from . import fit_form, scenario_form
from .frame.controls import Action, Choice, Number, Settings, When, evenly, in_views, views, widely
from .frame.data import Last
from .frame.explorer import Answer, File
from .price_controls import price_controls, prices_from
from .scenario_controls import scenario_controls

STEPS = {
    "water": "1 Your fish and water",
    "mortality": "2 What do you have?",
    "size": "3 Size and cost",
    "number": "4 How many",
    "monitor": "5 Monitor",
    "decision": "6 Decision and brief",
}
_HAVE = {
    "nothing": "Nothing yet",
    "survival": "One survival estimate",
    "recapture": "One recapture ratio",
    "tags": "Tag returns by period",
}
_size, _number = in_views("size"), in_views("number")


def _having(*kinds: str) -> When:
    return lambda s: s.view == "mortality" and s.have in kinds


def _next_step(s: Settings) -> dict[str, str]:
    return {"view": list(STEPS)[list(STEPS).index(s.view) + 1]}


class ReleasePlanExplorer(scenario_form.ScenarioExplorer):
    """From what you know to a decision and a brief. ``result`` is what `plan_release` gives."""

    _title = "Plan a release"
    _controls = (
        views(**STEPS),
        Choice(
            "have",
            "What do you have?",
            "nothing",
            _HAVE,
            when=in_views("mortality"),
            help="With nothing, the plan uses what other hatcheries have published.",
        ),
        Number(
            "survival",
            "Survival (0 to 1)",
            0.1,
            evenly(0.01, 0.9, 0.01),
            when=_having("survival"),
            help="From a count of the fish left, as in lesson 03.",
        ),
        Number(
            "survival_low",
            "Its lower 95% limit, if known",
            None,
            optional=True,
            when=_having("survival"),
        ),
        Number(
            "survival_high",
            "Its upper 95% limit, if known",
            None,
            optional=True,
            when=_having("survival"),
        ),
        Number("recaptured", "Fish recaptured", 60.0, evenly(1, 200, 1), when=_having("recapture")),
        Number("released", "Fish released", 2000.0, when=_having("recapture")),
        Number(
            "harvest_low",
            "Lowest harvest rate (0 to 1)",
            0.1,
            evenly(0, 0.6, 0.01),
            when=_having("recapture"),
            help="The least part of the living fish that was caught and reported.",
        ),
        Number(
            "harvest_high",
            "Highest harvest rate (0 to 1)",
            0.6,
            evenly(0.1, 1, 0.01),
            when=_having("recapture"),
            help="The most that it could have been.",
        ),
        Number(
            "observed_length",
            "Those fish were released at (cm)",
            10.0,
            evenly(2, 30, 0.5),
            when=_having("survival", "recapture"),
        ),
        Number(
            "observed_years",
            "Counted or caught after (years)",
            1.0,
            evenly(0.1, 3, 0.05),
            when=_having("survival", "recapture"),
            help="Six months is 0.5.",
        ),
        *fit_form.fit_controls(_having("tags")),
        Number(
            "value_per_survivor",
            "Value of one survivor",
            15.0,
            widely(0.5, 500),
            when=_size,
            help=(
                "What a fish that reaches the target is worth. Allow "
                "for those that are never caught."
            ),
        ),
        Number(
            "target_length",
            "Target length (cm)",
            None,
            evenly(22, 70, 1),
            optional=True,
            when=_size,
            help=(
                "The length at which a fish is useful. It starts at "
                "step 1’s length at half of full fishing."
            ),
        ),
        *price_controls(_size),
        Number(
            "shortest",
            "Shortest release (cm)",
            3.0,
            evenly(1, 10, 0.5),
            when=lambda s: _size(s) and s.price_from == "curve",
            help="The smallest size that you can get.",
        ),
        Number(
            "longest",
            "Longest release (cm)",
            None,
            evenly(11, 40, 1),
            optional=True,
            when=lambda s: _size(s) and s.price_from == "curve",
            help="The largest size that you can get. It starts at a little over half the target.",
        ),
        Number(
            "budget",
            "Budget for fish",
            5000.0,
            widely(100, 1e6),
            when=_number,
            help="In the same currency as the prices. Tags and monitoring are extra.",
        ),
        Number(
            "risk",
            "Risk that you accept (0 to 1)",
            0.1,
            evenly(0.01, 0.5, 0.01),
            when=_number,
            help="The chance that the fish eat more than the allowed share of some prey.",
        ),
        *(
            replace(control, default=500.0) if control.name == "area_ha" else control
            for control in scenario_controls(
                lambda _: False, in_views("water"), _number, sized=False
            )
        ),
        Number(
            "seed",
            "Seed",
            0.0,
            when=_number,
            folded=True,
            help="The same seed gives the same plan.",
        ),
    )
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

    def __init__(
        self, scenario: Scenario | None = None, *, preset: str | None = None, **settings: Any
    ) -> None:
        self._fit, self._steps = fit_form.Fitter(), cache(Last)
        super().__init__(scenario, preset=preset, **settings)

    def _evidence(self, s: Settings) -> Evidence:
        release = s.observed_length, s.observed_years
        if s.have == "survival":
            limits = s.survival_low, s.survival_high
            return SurvivalEvidence(s.survival, None if None in limits else limits, *release)
        if s.have == "recapture":
            return RecaptureEvidence(
                s.recaptured, s.released, *release, (s.harvest_low, s.harvest_high)
            )
        return self._fit(s) if s.have == "tags" else None

    def _compute(self, s: Settings) -> Answer:
        filled = {"target_length": s.l_50 if s.l_50 < 0.9 * s.l_inf else round(0.5 * s.l_inf, 1)}
        filled["longest"] = float(f"{0.55 * (s.target_length or filled['target_length']):.2g}")
        s = Settings(
            **vars(s) | {name: v for name, v in filled.items() if getattr(s, name) is None}
        )
        if s.price_from == "curve" and s.longest > s.target_length:
            raise InputError(
                f"`longest` is {s.longest:g} cm, which is over the `target_length` of "
                f"{s.target_length:g} cm. Change one of them, in step 3."
            )
        # The plan chooses the release length, so the scenario's own must not stand in the way.
        scenario = scenario_form.scenario_from(
            Settings(**vars(s) | {"release_length": min(s.shortest, s.l_inf / 20)})
        )
        sizes = (s.shortest, s.longest) if s.price_from == "curve" else None
        prices = listed_or_curve(prices_from(s), {})
        terms = Terms(prices, s.target_length, s.value_per_survivor, s.budget, sizes, s.risk)
        plan = make_plan(
            scenario,
            self._evidence(s),
            terms,
            s.seed,
            lambda step, *given: self._steps(step)(*given),
        )
        plan = replace(plan, warnings=(*self._examples_left(s), *plan.warnings))
        source = (
            f"Mortality is from {plan._belief.basis}. The likely range holds 8 of 10 "
            "simulated outcomes. Starting prices and values are illustrative."
        )
        return replace(_step(s, plan, scenario), source=source, filled=filled)

    def _examples_left(self, s: Settings) -> list[str]:
        """Example values that a real decision must not rest on by mistake."""

        def untouched(*names: str) -> bool:
            return all(
                getattr(s, name) is None or getattr(s, name) == self._by_name[name].default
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
            "value of a survivor": untouched("value_per_survivor"),
        }
        names = [name for name, example in left.items() if example]
        return [f"These are still the examples, not your own: {'; '.join(names)}."] * bool(names)


def _brief(plan: ReleasePlan) -> bytes:
    from ..report.brief import brief_html  # matplotlib is slow to load

    return brief_html(plan).encode()


def _step(s: Settings, plan: ReleasePlan, scenario: Scenario) -> Answer:
    def likely(name: str) -> str:
        middle, low, high = plan.estimates.loc[name]
        return f"{number(middle)} (likely range {span(low, high)})"

    if s.view == "water":
        tables = scenario_form.input_tables(scenario, without=["release_length", "m_mature"])
        borrowed = tables["Inputs"]["Note"].str.startswith("Borrowed").sum()
        state = (
            f"{borrowed} inputs are still borrowed."
            if s.name.strip()
            else "This is an example. Give your own species and water a name."
        )
        return Answer(
            plan,
            f"{scenario.name}, {number(s.area_ha)} ha. {state} Change "
            "what you know, then go to the next step.",
            tables=tables,
        )
    if s.view == "mortality":
        return Answer(
            plan,
            f"Natural mortality at 15 cm is about {likely('m_ref')} per year.",
            [plan_plots.mortality(plan)],
            warnings=plan._belief.warnings,
        )
    if s.view == "size":
        headline = (
            f"The best size is {number(plan.release_length)} cm. A survivor costs "
            f"{likely('cost_per_survivor')}. The chance that it pays is "
            f"{chance(plan.chance_of_paying)}. Advice: {VERDICTS[plan.verdict].lower()}."
        )
        if math.isinf(plan.estimates.loc["cost_per_survivor", "estimate"]):
            headline = f"At no size do fish reach {number(s.target_length)} cm in useful numbers."
        return Answer(
            plan,
            headline,
            [plan_plots.cost(plan), plan_plots.survival(plan)],
            warnings=[text for text in plan.warnings if " cm" in text],
        )
    if s.view == "number":
        tighter = "Food" if plan.food_limit < plan.budget_limit else "Money"
        headline = (
            f"At your risk the water can feed {number(plan.food_limit)} fish of "
            f"{number(plan.release_length)} cm. The budget buys "
            f"{number(plan.budget_limit)}. {tighter} sets the limit."
        )
        return Answer(
            plan,
            headline,
            [plan_plots.food(plan)],
            warnings=[text for text in plan.warnings if "diet" in text],
        )
    if s.view == "monitor":
        headline = (
            "Monitoring turns this release into data for the next."
            if plan.number_to_release
            else "There is no release to monitor. Do this instead."
        )
        return Answer(
            plan,
            headline,
            notes=[f"{n}. {text}" for n, text in enumerate(plan.monitoring, start=1)],
        )
    file = File("Save the brief", "release-brief.html", partial(_brief, plan))
    return Answer(
        plan,
        plan.recommendation,
        tables={"The plan in numbers": plan_plots.summary(plan)},
        warnings=plan.warnings,
        file=file,
    )
