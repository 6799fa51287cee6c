"""The app's home page."""

import os
from importlib import import_module
from urllib.parse import parse_qs

import ipywidgets as w

from ..course.overview import Progress, ProgressPage, in_app, link
from ..widgets.frame import markup
from ..widgets.frame.live import Page, Showable

EXPLORERS = {
    "ReleasePlanExplorer": "Plan a release, and print a brief",
    "MortalityExplorer": "Mortality and body size",
    "AllometryFitExplorer": "Fit mortality to weight",
    "ReleaseSizeExplorer": "Release size and cost",
    "AbundanceExplorer": "From counts to survival",
    "SurvivalModelsExplorer": "Five models of survival",
    "RecaptureBoundsExplorer": "What one recapture ratio tells you",
    "ExperimentDesignExplorer": "Design a tagging experiment",
    "RecaptureFitExplorer": "Fit tag returns",
    "YieldExplorer": "Yield and cost",
    "CarryingCapacityExplorer": "How many fish can the water feed?",
    "UncertaintyExplorer": "How sure is the density?",
}


def home() -> Showable:
    """The list of lessons and explorers; or, in the app, the explorer that the address names."""
    wanted = parse_qs(os.environ.get("QUERY_STRING", "")).get("explorer", [""])[0]
    return getattr(import_module("stockwidgets"), wanted)() if wanted in EXPLORERS else _Home()


class _Home(Progress):
    def _page(self) -> Page:
        page = ProgressPage(self)
        items = "".join(
            f"<li>{link('home', title, f'?explorer={name}')}</li>"
            if in_app()
            else f"<li>{title}: <code>sw.{name}()</code></li>"
            for name, title in EXPLORERS.items()
        )
        heading, next_heading = (
            markup.block("name", t) for t in ("Tools for your own data", "Lessons")
        )
        tools = w.HTML(f"{heading}<ul>{items}</ul>{next_heading}")
        page.widget.children = [tools, *page.widget.children]
        return page
