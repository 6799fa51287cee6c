"""An explorer's settings and the answer that they give. This is all that a page needs of it."""

import dataclasses
import logging
import re
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import pandas as pd

from ...charts.spec import GREY, Plot, Series
from ...core import checks
from ...core.checks import InputError
from .controls import Action, Control, Settings
from .job import Job

MOST_PINS = 3


class File(NamedTuple):
    """A download that has a button of its own."""

    label: str
    name: str
    make: Callable[[], bytes]


@dataclass(frozen=True, eq=False)
class Answer:
    """All that an explorer shows for one set of settings."""

    result: Any
    headline: str
    plots: Sequence[Plot] = ()
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    notes: Sequence[str] = ()
    source: str = ""  #: where the numbers come from, and what is simulated or assumed
    warnings: Sequence[str] = ()
    filled: Mapping[str, float] = field(default_factory=dict)  #: values found for empty controls
    file: File | None = None


class Watcher(Protocol):
    def refresh(self, refit: bool) -> None: ...
    def show_progress(self, fraction: float | None) -> None: ...


@dataclass(eq=False)
class State:
    """The fields are what an explorer declares. See `Explorer`."""

    kind: str
    title: str
    controls: Mapping[str, Control]
    presets: Mapping[str, Mapping[str, Any]]
    actions: Sequence[Action]
    shared: Sequence[str]
    compute: Callable[[Settings], Answer]
    follow: Callable[[dict[str, Any], Settings], Mapping[str, Any]]
    drag: Callable[[int, float], Mapping[str, Any]]

    def __post_init__(self) -> None:
        #: `settings` gave the `answer`. `draft` is what the page shows, which may have an `error`.
        self.first = self.settings = self.draft = {n: c.default for n, c in self.controls.items()}
        self.answer, self.error = Answer(None, ""), ""
        self.only: Sequence[str] | None = None  #: in an exercise, the controls that a learner gets
        self.pins: list[tuple[dict[str, Any], Answer]] = []
        self.watchers: list[Watcher] = []
        self.job: Job | None = None
        self._lock = threading.RLock()

    def set(self, changes: Mapping[str, Any], preset: str | None = None) -> None:
        """Apply a change made in Python. An error is raised, and nothing changes."""
        with self._lock:
            draft = self._merge(self.settings if preset is None else self.preset(preset), changes)
            self._accept(draft, self._evaluate(draft), refit=True)

    def attempt(self, changes: Callable[[], Mapping[str, Any]], refit: bool = True) -> None:
        """Apply a change made on the page. An error is shown there, and the last answer stays."""
        with self._lock:
            self.job = None  # whatever is running is now stale
            try:
                draft = self.draft = self._merge(self.draft, changes())
            except Exception as error:
                self.fail(error)
                return
            job = self.job = Job(lambda: self._evaluate(draft), lambda: self.job, self._progress)

        def finish(outcome: Answer | Exception) -> None:
            with self._lock:
                if self.job is job:
                    self.job = None
                    if isinstance(outcome, Answer):
                        self._accept(draft, outcome, refit)
                    else:
                        self.fail(outcome)

        job.run(finish)

    def cancel(self) -> None:
        """Stop long work, and return the controls to the answer that is shown."""
        with self._lock:
            self._accept(self.settings, self.answer, refit=False)

    def fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.error = self.plain_words(str(error))
        else:
            logging.getLogger("stockwidgets").error("An explorer failed", exc_info=error)
            self.error = (
                f"This is a fault in stockwidgets, not in your input ({error!r}). "
                "Press Reset, and please report it."
            )
        self._notify(False)

    def pin(self) -> None:
        self.pins = [*self.pins, (self.settings, self.answer)][-MOST_PINS:]
        self.attempt(dict, refit=False)

    def preset(self, name: str) -> dict[str, Any]:
        checks.one_of("preset", name, self.presets)
        start = {n: self.draft[n] if n == "view" else c.default for n, c in self.controls.items()}
        return self._merge(start, self.presets[name])

    def in_use(self, settings: Mapping[str, Any]) -> list[Control]:
        if self.only is not None:
            return [self.controls[name] for name in self.only]
        s = Settings(**settings)
        return [
            c for n, c in self.controls.items() if n != "view" and (c.when is None or c.when(s))
        ]

    def plain_words(self, message: str) -> str:
        """Put each control's label where a message names its argument."""

        def label(match: re.Match[str]) -> str:
            control = self.controls.get(match[1])
            return f"“{control.short}”" if control else match[1]

        return re.sub(r"`(\w+)`", label, message)

    def plots(self) -> list[Plot]:
        """The answer's plots, with the pinned curves that belong on each."""
        return [
            dataclasses.replace(plot, series=[*plot.series, *self._pinned(plot)])
            for plot in self.answer.plots
        ]

    def _merge(self, start: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        for name in changes:
            checks.one_of("setting", name, self.controls)
        checked = {name: self.controls[name].check(value) for name, value in changes.items()}
        return {**start, **self.follow(checked, Settings(**start)), **checked}

    def _evaluate(self, settings: Mapping[str, Any]) -> Answer:
        pinned = [answer.result for _, answer in self.pins]
        with checks.collect_warnings() as warnings:
            answer = self.compute(Settings(**settings, pinned=pinned, is_exercise=bool(self.only)))
        return dataclasses.replace(answer, warnings=[*answer.warnings, *warnings])

    def _accept(self, settings: dict[str, Any], answer: Answer, refit: bool) -> None:
        self.settings = self.draft = settings
        self.answer, self.error, self.job = answer, "", None
        self._notify(refit)

    def _notify(self, refit: bool) -> None:
        for watcher in list(self.watchers):
            watcher.refresh(refit)

    def _progress(self, job: Job, fraction: float | None) -> None:
        with self._lock:
            if self.job is job:
                for watcher in self.watchers:
                    watcher.show_progress(fraction)

    def _pinned(self, plot: Plot) -> list[Series]:
        ghosts = []
        for count, (settings, answer) in enumerate(self.pins, start=1):
            changed = [
                f"{c.short} {c.written(settings[c.name])}"
                for c in self.in_use(settings)
                if c.written(settings[c.name]) != c.written(self.settings[c.name])
            ]
            name = f"Pin {count}: {'; '.join(changed[:3]) or 'as now'}{'…' * (len(changed) > 3)}"
            curves = [
                series
                for old in answer.plots
                if (old.key, old.x.label, old.y.label) == (plot.key, plot.x.label, plot.y.label)
                for series in old.series
                if series.pin
            ]
            ghosts += [
                dataclasses.replace(
                    series,
                    name=f"{name} ({series.name})" if index else name,
                    colour=GREY,
                    style=count - 1,
                    width=1.5,
                    legend=not index,
                )
                for index, series in enumerate(curves)
            ]
        return ghosts
