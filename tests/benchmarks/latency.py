"""From a key press to the changed chart, in JupyterLab and Chromium."""

import json
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from jupyter_driver import (
    QUIET,
    find_browser,
    open_and_run,
    server,
    shut_kernels,
    watched_page,
    write_notebook,
)
from playwright.sync_api import sync_playwright

import stockwidgets as sw

#: Each explorer's main slider. The survival models have none.
CASES = {
    "MortalityExplorer()": "weight",
    "AllometryFitExplorer()": "factor",
    "ReleaseSizeExplorer()": "release_length",
    "AbundanceExplorer()": "recaptured",
    "RecaptureBoundsExplorer()": "recapture",
    "ExperimentDesignExplorer()": "tagged",
    "RecaptureFitExplorer(view='recaptures')": "m_ref",
    "YieldExplorer()": "m_ref",
    "CarryingCapacityExplorer()": "release_length",
    "UncertaintyExplorer()": "risk",
    "ReleasePlanExplorer(view='size')": "price_per_kg",
}
LABEL = """import ipywidgets as w
slider, label = w.IntSlider(50, readout=False), w.Label("50").add_class("changes")
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
w.VBox([slider, label])"""
MATPLOTLIB = """import ipywidgets as w, matplotlib.pyplot as plt, stockwidgets as sw
from stockwidgets.charts.picture import _draw
explorer = sw.{case}
stops = explorer._state.controls["{name}"].stops

@w.interact(position=(0, len(stops) - 1))
def draw(position=len(stops) // 2):
    explorer.set({name}=stops[position])
    plots = explorer._state.answer.plots
    figure, axes = plt.subplots(1, len(plots), figsize=(7, 3), squeeze=False)
    for plot, ax in zip(plots, axes[0]):
        _draw(ax, plot, 40)
    figure.suptitle(str(position))  # a small step can otherwise give the very same pixels
    plt.show()"""
# The clock starts at the key event. It stops at the last change to what is watched, once the page
# has been still for a while; so a second chart counts too.
PRESS = """([handle, watched, key]) => new Promise((resolve, reject) => {
  let last = null, still = setTimeout(() => reject(new Error("nothing changed")), 20000);
  const changed = m => m.type === "attributes"
    ? m.target.matches(watched) && m.oldValue !== m.target.getAttribute(m.attributeName)
    : m.target.matches(watched) || [...m.addedNodes].some(n => n.matches?.("img, :has(img)"));
  const observer = new MutationObserver(records => {
    const now = performance.now();
    if (!records.some(changed)) return;
    last = now;
    clearTimeout(still);
    still = setTimeout(() => { observer.disconnect(); resolve(last - start); }, 200);
  });
  observer.observe(document.querySelector(".jp-OutputArea"),
    {subtree: true, childList: true, attributeFilter: ["d", "transform"], attributeOldValue: true});
  const start = performance.now();
  document.querySelector(handle).dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
})"""
KEYS = (["ArrowRight"] * 6 + ["ArrowLeft"] * 6) * 2
BROWSER_WORK = {
    "script": ("FunctionCall",),
    "layout": ("UpdateLayoutTree", "Layout"),
    "paint": ("PrePaint", "Paint", "Layerize", "RasterTask"),
}


def measure(page, site, folder, code, handle, watched, profile=False):
    """The milliseconds of each press. A profile comes from further presses, since it slows them."""
    name = f"{len(list(folder.iterdir()))}.ipynb"
    write_notebook(folder / name, code)
    open_and_run(page, site, name)
    page.wait_for_selector(watched, state="attached")
    page.wait_for_timeout(1500)

    def press():
        return [page.evaluate(PRESS, [f"{handle} .noUi-handle", watched, key]) for key in KEYS]

    times, work = press()[3:], {}
    if profile:
        page.context.browser.start_tracing(page=page, categories=["devtools.timeline"])
        press()
        events = json.loads(page.context.browser.stop_tracing())["traceEvents"]
        for part, names in BROWSER_WORK.items():
            spent = sum(event.get("tdur", 0) for event in events if event["name"] in names)
            work[part] = spent / 1000 / len(KEYS)
    shut_kernels(page)
    return times, work


def python_ms(case, name):
    """One move without a browser: the model, the words, and setting the widgets."""
    slider, times = eval(f"sw.{case}", {"sw": sw})._own_page.fields[name].slider, []
    for key in KEYS:
        time.sleep(0.1)
        start = time.perf_counter()
        slider.value += 1 if key == "ArrowRight" else -1
        times.append(time.perf_counter() - start)
    return 1000 * np.median(times)


def main(cases=CASES):
    rows, labels = {}, []
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch, "course")
        with server(["stockwidgets", "lab", folder, "--no-browser"], scratch) as site:
            page = watched_page(
                playwright.chromium.launch(executable_path=find_browser(), args=QUIET)
            )
            run = partial(measure, page, site, folder)
            for case, name in cases.items():
                labels += run(LABEL, "", ".changes")[0]
                ours, work = run(
                    f"import stockwidgets as sw\nsw.{case}",
                    f".sw-control-{name}",
                    ".bqplot path.line, .bqplot .object_grp",
                    profile=True,
                )
                plain, _ = run(MATPLOTLIB.format(case=case, name=name), "", ".jp-OutputArea img")
                rows[case.split("Explorer")[0]] = {
                    "ours": np.median(ours),
                    "matplotlib": np.median(plain),
                    "python": python_ms(case, name),
                    **work,
                }
                print(".", end="", flush=True)
            _, work = run(LABEL, "", ".changes", profile=True)
    table = pd.DataFrame({"Label": {"ours": np.median(labels), **work}, **rows}).T
    table["x label"] = table["ours"] / np.median(labels)
    table["x faster"] = table["matplotlib"] / table["ours"]
    print("\nMilliseconds for one key press", table.round(1).to_string(na_rep=""), sep="\n")
