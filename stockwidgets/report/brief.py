"""A release plan as one HTML file that needs nothing else, and prints on A4."""

import base64
import os
from collections.abc import Iterable
from datetime import date
from html import escape
from pathlib import Path

import pandas as pd

from .. import __version__
from ..analyses.plan_words import VERDICTS
from ..charts import plan_plots
from ..charts.picture import picture
from ..core.checks import InputError
from ..core.planning.plan import LIKELY, UNLIKELY, ReleasePlan
from ..files import write_file

LIMITS = (
    "The models have no density dependence. Crowding can lower growth and survival, "
    "and stocked fish can replace wild ones instead of adding to them.",
    "They say nothing about genetic harm or disease. Assess both before any release.",
    "Mortality is taken to be inversely proportional to "
    "length. Some stocks do not follow that rule.",
    "Survival to the target length leaves out fishing, and deaths during handling and release.",
    "The food limit is for one release. Releases in later years share the same food.",
    "Costs are those of the fish alone. The value of a survivor is not discounted.",
    "Treat the plan as a starting point for a pilot, not as a forecast.",
)
REFERENCES = (
    "Lorenzen, K. (1996). The relationship between body weight and natural mortality "
    "in juvenile and adult fish. Journal of Fish Biology 49: 627–647.",
    "Lorenzen, K. (2000). Allometry of natural mortality as a basis for "
    "assessing optimal release size in fish-stocking programmes.",
    "Lorenzen, K. (2006). Fisheries Research 80: 19–27. (On analysing release experiments.)",
    "Taylor, Brennan, Lorenzen and Leber (2013). The generalized predatory impact "
    "model, GPIM. Authors and year not checked against the journal.",
)


def write_brief(plan: ReleasePlan, path: str | os.PathLike[str]) -> None:
    """Save a result of `plan_release` as an HTML brief. Open it in a browser to print it."""
    if not isinstance(plan, ReleasePlan):
        raise InputError(f"`plan` is a {type(plan).__name__}. Give a result of plan_release.")
    write_file(path, brief_html(plan).encode())


def brief_html(plan: ReleasePlan) -> str:
    name = escape(plan.scenario.name)
    charts = [
        plan_plots.mortality(plan),
        plan_plots.survival(plan),
        plan_plots.cost(plan),
        plan_plots.food(plan),
    ]
    image = base64.b64encode(picture(charts, form="svg")).decode()
    counts = ", ".join(
        f"{n} {source}" for source, n in plan.inputs["source"].value_counts().items()
    )
    inputs = plan.inputs.sort_values(
        "source", key=lambda s: s.map({"measured": 0, "published": 1, "assumed": 2}), kind="stable"
    )
    warnings = (
        f"<h2>Read this before you decide</h2>{_list(plan.warnings)}" if plan.warnings else ""
    )
    rule = (
        "The plan says “do not stock” when the chance of paying is under "
        f"{UNLIKELY:.0%}. It asks for a pilot when the chance is under "
        f"{LIKELY:.0%}, or when there are no local data on mortality."
    )
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Release brief: {name}</title>
<style>{Path(__file__).with_name("brief.css").read_text(encoding="utf-8")}</style></head><body>
<h1>Release brief: {name}</h1>
<p class="small">{date.today().isoformat()} · stockwidgets {__version__} · seed {plan.seed}</p>
<div class="verdict"><strong>{VERDICTS[plan.verdict]}</strong>
{escape(plan.recommendation.removeprefix(VERDICTS[plan.verdict] + ". "))}</div>
{_table(plan_plots.summary(plan))}
<p class="small">The likely range holds 8 of 10 simulated outcomes. Money is in your own currency.
Mortality is from {escape(plan._belief.basis)}. The inputs are: {counts}.</p>
{warnings}
<h2>What to do next</h2>{_list(plan.monitoring, "ol")}
<h2 class="page">The plan in charts</h2>
<img alt="{escape("; ".join(chart.title for chart in charts))}"
src="data:image/svg+xml;base64,{image}">
<p class="small">{rule}</p>
<h2>Limits of the models</h2>{_list(LIMITS)}
<h2>References</h2><div class="small">{_list(REFERENCES)}</div>
<h2 class="page">Inputs</h2>
<div class="inputs">{_table(inputs.rename(columns=str.capitalize))}</div>
<p class="small">Published values for the species and water are from Taylor and others (2013).</p>
</body></html>
"""


def _list(items: Iterable[str], tag: str = "ul") -> str:
    rows = "".join(f"<li>{escape(item.replace('`', ''))}</li>" for item in items)
    return f"<{tag}>{rows}</{tag}>"


def _table(table: pd.DataFrame) -> str:
    with pd.option_context("display.max_colwidth", None):
        return str(table.to_html(border=0))
