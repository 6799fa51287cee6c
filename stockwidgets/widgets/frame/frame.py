"""An explorer on the page: controls on the left; the answer, charts and notes on the right."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from ...tables.sources import Upload
from . import export, markup, stored
from .chart import Chart, shape
from .controls import Action, Control, Number, Settings, Several
from .data import Data
from .data_field import DataField
from .fields import Field, NumberField, SeveralField
from .live import Page, button, close_all, set_visible
from .upload import UploadButton

if TYPE_CHECKING:
    from .explorer import Explorer

_FIELDS: dict[type, type[Field]] = {Number: NumberField, Several: SeveralField, Data: DataField}
_NO_PRESET = "Choose a case…"


class Frame(Page):
    def __init__(self, explorer: "Explorer") -> None:
        self.explorer = explorer
        self.fields: dict[str, Field] = {}
        self.charts: dict[str, Chart] = {}
        self._built: dict[tuple[Any, ...], Chart] = {}
        self._actions = {
            a: button(a.label, partial(self._act, a), primary=True) for a in explorer._actions
        }
        self._shown: dict[str, Any] = {}

        self.headline, self.details, self.downloads, self._help = (w.HTML() for _ in range(4))
        self._grid = w.Box().add_class("sw-charts")
        self._main, self._folded, self._wide = w.VBox(), w.VBox(), w.VBox()
        self._more = w.Accordion([self._folded], titles=["More settings"])
        self.presets = w.Dropdown(options=[_NO_PRESET, *explorer.presets], description="Start from")
        self.presets.add_class("sw-stacked").observe(self._load_preset, "value")
        set_visible(self.presets, bool(explorer.presets))
        self.buttons = {
            "pin": button("Pin curves", explorer.pin, "Keep these curves for comparison"),
            "fit": button("Fit axes", lambda: self.refresh(True), "Fit the axes to the curves"),
            "reset": button("Reset", self._reset, "Return to the first settings"),
            "export": button(
                "Save or export", self._export, "Save the settings, numbers or picture"
            ),
            "load": UploadButton("Load settings", ".json", self._load),
        }
        tools = w.Box(list(self.buttons.values())).add_class("sw-row")
        left = w.VBox([self.presets, self._main, *self._actions.values(), self._more])
        right = w.VBox([self.headline, self._grid, self.details, tools, self.downloads])
        body = w.Box([left.add_class("sw-controls"), right.add_class("sw-output")])
        views = [self._field(c).widget for c in explorer._controls if c.name == "view"]
        title = w.HTML(markup.block("name", explorer._title))
        super().__init__(title, *views, self._wide, body.add_class("sw-body"), self._help)
        self.widget.add_class("sw-explorer")
        explorer._listeners.append(self.refresh)
        self.refresh(True)

    def close(self) -> None:
        self.explorer._listeners.remove(self.refresh)
        super().close()
        close_all([field.widget for field in self.fields.values()])
        close_all([chart.widget for chart in self._built.values()])

    def refresh(self, refit: bool) -> None:
        """Bring the page up to date. The charts go first, because the eye is on them."""
        explorer, answer = self.explorer, self.explorer._answer
        self._draw_charts(refit)
        words = explorer._plain_words
        if explorer._error:
            still = "The charts still show your last good settings."
            self.headline.value = markup.block("error", f"{explorer._error} {still}")
        else:
            self.headline.value = markup.block("headline", words(answer.headline)) + "".join(
                markup.block("warning", words(warning)) for warning in answer.warnings
            )
        self._draw_controls()
        self.details.value = (
            "".join(markup.table(title, table) for title, table in answer.tables.items())
            + "".join(markup.block("note", words(note)) for note in answer.notes)
            + markup.block("source", answer.source)
        )
        self.downloads.value = ""
        set_visible(self.buttons["pin"], any(s.pin for p in answer.plots for s in p.series))
        set_visible(self.buttons["fit"], bool(answer.plots))

    def _draw_charts(self, refit: bool) -> None:
        plots = self.explorer._plots()
        self.charts = {}
        for plot in plots:
            if shape(plot) not in self._built:
                self._built[shape(plot)] = Chart(plot, self._dragged)
            self.charts[plot.key] = self._built[shape(plot)]
            self.charts[plot.key].draw(plot, refit)
        small = any(plot.small for plot in plots)
        (self._grid.add_class if small else self._grid.remove_class)("sw-small")
        self._grid.children = [chart.widget for chart in self.charts.values()]

    def _draw_controls(self) -> None:
        draft = self.explorer._draft
        in_use = self.explorer._in_use(draft)
        for control in in_use:
            self._field(control)
        for name, field in self.fields.items():
            if name not in self._shown or self._shown[name] is not draft[name]:
                field.show(draft[name])
                self._shown[name] = draft[name]
        homes = [
            self._wide if isinstance(c, Data) else self._folded if c.folded else self._main
            for c in in_use
        ]
        for box in (self._wide, self._main, self._folded):
            box.children = [
                self.fields[c.name].widget
                for c, home in zip(in_use, homes, strict=True)
                if home is box
            ]
        set_visible(self._more, bool(self._folded.children))
        for action, widget in self._actions.items():
            set_visible(widget, action.when is None or action.when(Settings(**draft)))
        entries = [(c.label, c.help) for c in in_use if c.help]
        self._help.value = markup.glossary(entries) if entries else ""

    def _field(self, control: Control) -> Field:
        if control.name not in self.fields:
            kind = _FIELDS.get(type(control), Field)
            self.fields[control.name] = kind(control, partial(self._changed, control))
        return self.fields[control.name]

    def _changed(self, control: Control, read: Callable[[], Any]) -> None:
        self.explorer._try(lambda: {control.name: read()}, refit=not isinstance(control, Number))
        # What was typed may not have been taken, so the next change writes the box again.
        if self.explorer._error:
            self._shown.pop(control.name, None)

    def _act(self, action: Action) -> None:
        self.explorer._try(lambda: action.changes(Settings(**self.explorer._draft)))

    def _dragged(self, index: int, height: float) -> None:
        self.explorer._try(lambda: self.explorer._drag(index, height), refit=False)

    def _load_preset(self, change: Any) -> None:
        if change.new != _NO_PRESET:
            self.explorer._try(lambda: self.explorer._from_preset(change.new))
            self.presets.value = _NO_PRESET

    def _load(self, files: Sequence[Upload]) -> None:
        self.explorer._try(lambda: stored.decode(self.explorer, files[0]))

    def _reset(self) -> None:
        self.explorer._pins = []
        self.explorer._try(lambda: self.explorer._first)

    def _export(self) -> None:
        try:
            links = "".join(markup.download(*file) for file in export.files(self.explorer))
            self.downloads.value = f'<div class="sw-links">{links}</div>'
        except Exception as error:
            self.explorer._fail(error)
