"""What a reader must know before acting on a plan, by the step that it belongs to."""

from collections.abc import Iterator

from ..core.fitting.tags.results import TagFit
from ..core.planning.belief import LEAST_FISH, LEAST_YEARS
from ..core.planning.evidence import ASSUMED_SURVIVORS, RecaptureEvidence, SurvivalEvidence
from ..core.planning.plan import Plan
from .plan_advice import ranged
from .recaptures import doubts
from .words import say


def of_evidence(plan: Plan) -> Iterator[str]:
    evidence, study = plan._evidence, plan._belief.study
    if evidence is None:
        return
    if study.years < LEAST_YEARS:
        yield (
            "A trial of days or a few weeks measures the release itself. It says next to nothing "
            "about later mortality, which still rests on published values."
        )
    if isinstance(evidence, SurvivalEvidence) and evidence.limits is None:
        sentence = (
            "The survival has no limits, so it counts only as much as {few} survivors seen. "
            "Give its limits: the plan cannot say “stock” without them."
        )
        yield say(sentence, few=ASSUMED_SURVIVORS)
    elif round(study.fish) < LEAST_FISH:
        sentence = "The evidence rests on about {fish:.0f} fish. “Stock” needs {least} or more."
        yield say(sentence, fish=study.fish, least=LEAST_FISH)
    if isinstance(evidence, RecaptureEvidence):
        yield (
            "One total of recaptures cannot separate survival from fishing, and it does not show "
            "growth. Returns by period, with lengths, would say far more."
        )
    alive = ranged(plan, "initial_survival", 2)
    if alive["high"] > 1.5 * alive["low"]:
        sentence = (
            "One count cannot tell deaths at release from later ones. The range allows for "
            "{low:%} to {high:%} surviving the release. A cage trial of a week would settle it."
            if isinstance(evidence, SurvivalEvidence)
            else "Tag returns cannot tell fish that died at release from fish that were caught and "
            "not reported. The range allows for {low:%} to {high:%} surviving the release. A cage "
            "trial of a week, or reward tags, would settle it."
        )
        yield say(sentence, **alive)
    if isinstance(evidence, TagFit):
        yield from _of_fit(plan, evidence)


def _of_fit(plan: Plan, fit: TagFit) -> Iterator[str]:
    yield from doubts(fit)
    if not fit.determines_mortality:
        yield "The tag returns alone cannot determine mortality, so published values weigh heavily."
    shares, row = plan._terms.shares().values(), fit.estimates.loc["reporting"]
    least, most = (first * second for first, second in zip(*shares, strict=True))
    if row["status"] != "fixed" and (least > row["high_wide"] or most < row["low_wide"]):
        sentence = (
            "Your `reporting` times your `initial_survival` is {least} to {most}, but the tag "
            "returns put that product at {low} to {high}. Check both: the plan trusts yours."
        )
        yield say(sentence, least=least, most=most, low=row["low_wide"], high=row["high_wide"])
    if "tag_loss" in fit._options.held:
        sentence = "Tag loss is taken as {loss} a year. If it is higher, the true catch is larger."
        yield say(sentence, loss=fit._options.held["tag_loss"])


def of_size(plan: Plan) -> Iterator[str]:
    length, compared, tried = plan.release_length, plan.by_length.index, plan._belief.study.sizes
    if len(compared) > 1 and length in (compared[0], compared[-1]):
        sentence = (
            "{length} cm is only the shortest size compared. A shorter one may be better."
            if length == compared[0]
            else "{length} cm is only the longest size compared. A longer one may be better."
        )
        yield say(sentence, length=length)
    if tried and not 0.8 * min(tried) <= length <= 1.2 * max(tried):
        sentence = (
            "The nearest size that you have tried is {tried} cm. A release at {length} cm is "
            "outside that experience, so its range is wider."
        )
        yield say(sentence, tried=min(tried, key=lambda size: abs(size - length)), length=length)
    if plan._given._is_borrowed("weight_a"):
        yield "The length–weight relation is borrowed from another species, and the kg rest on it."


def of_food(plan: Plan) -> Iterator[str]:
    if plan.put_and_take:
        yield (
            "The plan takes the share caught to be the same for any number of fish. Do not release "
            "more than the anglers will take within weeks."
        )
        return
    if plan.release_length >= plan._belief.median("l_50"):
        yield (
            "These fish can be caught at once, but at this fishing they stay for months, so food "
            "limits them. If anglers take most of them within weeks, `f_max` is 4 or more."
        )
    if plan._given._is_borrowed("diet"):
        yield (
            "The diet is borrowed from another species. If your fish eat other food, the food "
            "limit can be wrong many times over."
        )
    elif plan._given._kind_of("diet") == "assumed":
        yield "The diet is not marked as measured, so the food limit is only a rough guide."
