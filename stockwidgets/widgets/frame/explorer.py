"""An explorer's state: its settings, and the answer that they give. `frame` puts it on a page."""

import dataclasses
import inspect
import logging
import os
import re
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import pandas as pd

from ...charts.spec import GREY, Plot, Series
from ...core import checks
from ...core.checks import InputError
from ...files import write_file
from ...tables.sources import open_file
from . import stored
from .controls import Action, Control, Settings
from .job import Job
from .live import Page, Showable

MOST_PINS = 3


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
    file: "File | None" = None


class File(NamedTuple):
    """A download that has a button of its own."""

    label: str
    name: str
    make: Callable[[], bytes]


class Explorer(Showable):
    """Controls, a sentence that gives the answer, and charts.

    Keyword arguments set the controls, and ``preset`` names a case to start from.
    """

    _title: ClassVar[str]
    _controls: Sequence[Control]
    _presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    _actions: Sequence[Action] = ()
    #: In an exercise, the only controls that the learner gets.
    _only: Sequence[str] | None = None
    #: Settings that this explorer can take from another explorer's file.
    _shared: ClassVar[Sequence[str]] = ()

    def __init_subclass__(cls) -> None:
        """List the controls as keyword arguments, for help() and for completion in a notebook."""
        kind = inspect.Parameter.KEYWORD_ONLY
        own = list(inspect.signature(cls.__init__).parameters.values())[1:-1]
        controls = [c for c in getattr(cls, "_controls", ()) if c.name not in [p.name for p in own]]
        keywords = [inspect.Parameter(c.name, kind, default=c.default) for c in controls]
        cls.__signature__ = inspect.Signature([*own, *keywords])  # type: ignore[attr-defined]

    def __init__(self, *, preset: str | None = None, **settings: Any) -> None:
        self._by_name = {control.name: control for control in self._controls}
        self._lock = threading.RLock()
        self._frames: list[Any] = []
        self._job: Job | None = None
        self._pins: list[tuple[dict[str, Any], Answer]] = []
        self._error = ""
        self._settings = self._draft = {c.name: c.default for c in self._controls}
        self.set(preset=preset, **settings)
        self._first = self._settings

    @property
    def result(self) -> Any:
        """The numbers behind the charts."""
        return self._answer.result

    @property
    def settings(self) -> dict[str, Any]:
        """The value of every control that gave `result`."""
        return dict(self._settings)

    @property
    def presets(self) -> list[str]:
        """The names that ``preset`` takes."""
        return list(self._presets)

    def set(self, *, preset: str | None = None, **settings: Any) -> None:
        """Change controls. Bad values raise `InputError` and change nothing."""
        with self._lock:
            start = self._settings if preset is None else self._from_preset(preset)
            draft = self._merge(start, settings)
            self._accept(draft, self._evaluate(draft), refit=True)

    def reset(self) -> None:
        """Return to the first settings, and remove pinned curves."""
        self._pins = []
        self.set(**self._first)

    def pin(self) -> None:
        """Keep the present curves on the charts, for comparison."""
        self._pins = [*self._pins, (self._settings, self._answer)][-MOST_PINS:]
        self._try(dict, refit=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the settings, with any table of your own, to a small JSON file."""
        write_file(path, stored.encode(self))

    def load(self, path: str | os.PathLike[str]) -> None:
        """Take the settings from a file that `save` or the page's Save button wrote."""
        self.set(**stored.decode(self, open_file(Path(path))))

    def __repr__(self) -> str:
        return f"{type(self).__name__}: {self._plain_words(self._answer.headline)}"

    # What each explorer supplies.

    def _compute(self, s: Settings) -> Answer:
        raise NotImplementedError

    def _follow(self, changes: dict[str, Any], before: Settings) -> Mapping[str, Any]:
        """Other settings that must change with these, such as a species' own values."""
        return {}

    def _drag(self, index: int, height: float) -> Mapping[str, Any]:
        """The settings that stand for a point dragged to a new height."""
        return {}

    # What the frame calls.

    def _page(self) -> Page:
        from .frame import Frame

        return Frame(self)

    def _try(self, changes: Callable[[], Mapping[str, Any]], refit: bool = True) -> None:
        """Apply a change made on the page. An error is shown there, and the last answer stays."""
        with self._lock:
            self._job = None  # whatever is running is now stale
            try:
                draft = self._draft = self._merge(self._draft, changes())
            except Exception as error:
                self._fail(error)
                return
            job = self._job = Job(lambda: self._evaluate(draft), lambda: self._job, self._progress)

        def finish(outcome: Answer | Exception) -> None:
            with self._lock:
                if self._job is job:
                    self._job = None
                    if isinstance(outcome, Answer):
                        self._accept(draft, outcome, refit)
                    else:
                        self._fail(outcome)

        job.run(finish)

    def _cancel(self) -> None:
        """Stop long work, and return the controls to the answer that is shown."""
        with self._lock:
            self._accept(self._settings, self._answer, refit=False)

    def _progress(self, job: Job, fraction: float | None) -> None:
        with self._lock:
            if self._job is job:
                for frame in self._frames:
                    frame.show_progress(fraction)

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self._error = self._plain_words(str(error))
        else:
            logging.getLogger("stockwidgets").error("An explorer failed", exc_info=error)
            self._error = (
                f"This is a fault in stockwidgets, not in your input ({error!r}). "
                "Press Reset, and please report it."
            )
        self._notify(False)

    def _from_preset(self, name: str) -> dict[str, Any]:
        checks.one_of("preset", name, self._presets)
        start = {
            c.name: self._draft[c.name] if c.name == "view" else c.default for c in self._controls
        }
        return self._merge(start, self._presets[name])

    def _merge(self, start: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        for name in changes:
            checks.one_of("setting", name, self._by_name)
        checked = {name: self._by_name[name].check(value) for name, value in changes.items()}
        return {**start, **self._follow(checked, Settings(**start)), **checked}

    def _evaluate(self, settings: Mapping[str, Any]) -> Answer:
        with checks.collect_warnings() as warnings:
            answer = self._compute(Settings(**settings))
        return dataclasses.replace(answer, warnings=[*answer.warnings, *warnings])

    def _accept(self, settings: dict[str, Any], answer: Answer, refit: bool) -> None:
        self._settings = self._draft = settings
        self._answer, self._error, self._job = answer, "", None
        self._notify(refit)

    def _notify(self, refit: bool) -> None:
        for frame in list(self._frames):
            frame.refresh(refit)

    def _in_use(self, settings: Mapping[str, Any]) -> list[Control]:
        s = Settings(**settings)
        if self._only is not None:
            return [self._by_name[name] for name in self._only]
        return [c for c in self._controls if c.name != "view" and (c.when is None or c.when(s))]

    def _plain_words(self, message: str) -> str:
        """Put each control's label where a message names its argument."""

        def label(match: re.Match[str]) -> str:
            control = self._by_name.get(match[1])
            return f"“{control.short}”" if control else match[1]

        return re.sub(r"`(\w+)`", label, message)

    def _plots(self) -> list[Plot]:
        """The answer's plots, with the pinned curves that belong on each."""
        return [
            dataclasses.replace(plot, series=[*plot.series, *self._pinned(plot)])
            for plot in self._answer.plots
        ]

    def _pinned(self, plot: Plot) -> list[Series]:
        ghosts = []
        for count, (settings, answer) in enumerate(self._pins, start=1):
            changed = [
                f"{c.short} {c.written(settings[c.name])}"
                for c in self._in_use(settings)
                if c.written(settings[c.name]) != c.written(self._settings[c.name])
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
