"""The panel for a user's table: upload or paste, see what was understood, correct it, use it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import ipywidgets as w
import pandas as pd

from ...core.checks import InputError, collect_warnings
from ...tables.headers import UNITS
from ...tables.options import Options, Question
from ...tables.reader import Reading, read_sheets
from ...tables.sources import Sheet, Upload, load
from ...tables.writer import csv_bytes, xlsx_bytes
from . import markup
from .controls import Numbers
from .data import Data, Last
from .fields import Field
from .live import button, close_all, set_visible
from .transfer import UploadButton

_NOT_USED = "(not used)"
_ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
    "mac_roman": "Old Mac",
    "cp850": "Old DOS",
}


class DataField(Field):
    """Nothing reaches the model until the user has seen the reading and pressed Use."""

    def _build(self) -> w.Widget:
        self._files: Sequence[Upload] = ()
        self._answers: dict[str, Any] = {}
        self._load = Last(load)
        self.reading: Reading | None = None
        #: The explorer's other tables, which another sheet of the same workbook may fill.
        self.others: Sequence[Data] = ()
        self.also: dict[str, pd.DataFrame] = {}
        self.waiting: Sequence[Upload] = ()  #: files from another panel, read when this is opened
        self.shared: Callable[[Sequence[Upload]], None] = lambda _: None
        self.upload = UploadButton(
            "Choose a file", ".csv,.tsv,.txt,.xlsx,.xls,.ods", self.receive, multiple=True
        )
        self.paste = w.Textarea(
            description="Or copy the table in Excel, with its headers, and paste it here", rows=3
        )
        self.read = button("Read the pasted table", self._pasted)
        self.use = button("Use this table", self._use, primary=True)
        self.back = button("Back to the example", lambda: self._report(lambda: None))
        self.message, self.preview, self._templates = w.HTML(), w.HTML(), w.HTML()
        self.corrections = w.Box().add_class("sw-choices")
        set_visible(self.use, False)
        parts = [
            w.HTML(markup.block("note", self.control.help)),
            w.Box([self.upload, self._templates]).add_class("sw-row"),
            self.paste.add_class("sw-stacked"),
            w.Box([self.read]).add_class("sw-row"),
            self.message,
            self.corrections,
            self.preview,
            w.Box([self.use, self.back]).add_class("sw-row"),
        ]
        panel = w.Accordion([w.VBox(parts)])
        panel.observe(self._opened, "selected_index")
        return panel

    def _show(self, value: pd.DataFrame | None) -> None:
        using = self.control.written(value)
        self.widget.titles = [f"{self.control.label}: using {using}. Open to load your own."]
        set_visible(self.back, value is not None)

    def _opened(self, _: Any) -> None:
        if self.waiting and not self._files and len(self._load(self.waiting, None)) > 1:
            self.receive(self.waiting)
        table, name = self.control.schema.template, f"{self.control.schema.kind}-template"
        self._templates.value = self._templates.value or (
            markup.download(
                "Template (Excel)",
                f"{name}.xlsx",
                xlsx_bytes({"Made-up rows, replace them": table}),
            )
            + markup.download("Template (CSV)", f"{name}.csv", csv_bytes(table))
        )

    def _pasted(self) -> None:
        self.receive([Upload("pasted table", self.paste.value.encode("utf-8-sig", "replace"))])

    def receive(self, files: Sequence[Upload]) -> None:
        self._files, self._answers = tuple(files), {}
        self._read()

    def _answer(self, argument: str, key: str | None, value: Any) -> None:
        if argument == "sheet":
            self._answers = {}
        self._answers[argument] = (
            value if key is None else {**self._answers.get(argument, {}), key: value}
        )
        self._read()

    def _use(self) -> None:
        if (reading := self.reading) is not None:
            self._report(lambda: reading.table)
            self.widget.selected_index = None
            self.shared(self._files)

    def _read(self) -> None:
        self.reading, self.also, self.preview.value = None, {}, ""
        self.message.value = markup.block("note", "Reading…")
        choices: list[w.Widget] = []
        try:
            options = Options.given(self._answers)
            sheets = self._load(self._files, options.encoding)
            if len(sheets) > 1:
                names = {None: "Find it for me"} | {sheet.name: sheet.name for sheet in sheets}
                choices.append(self._menu("Sheet", names, options.sheet, "sheet"))
            with collect_warnings() as warnings:
                self.reading = read_sheets(sheets, self.control.schema, options)
        except Question as question:
            self.message.value = markup.block("headline", question.text)
            answers = {None: "Choose…", **question.choices}
            choices.append(
                self._menu("Your answer", answers, None, question.argument, question.key)
            )
            if question.argument == "length_weight":
                box = w.Text(
                    description="Or type a and b, as in 0.012; 3.05", continuous_update=False
                )
                choices.append(self._typed(box, "length_weight"))
            if question.argument == "monitored_until":
                box = w.Text(
                    description="Or type the date, as in 2024-12-31", continuous_update=False
                )
                choices.append(self._on_change(box, partial(self._answer, "monitored_until", None)))
        except Exception as error:
            text = (
                str(error)
                if isinstance(error, InputError)
                else f"The file could not be read ({error!r})."
            )
            self.message.value = markup.block("error", text.replace("`", ""))
        else:
            self.message.value = markup.block(
                "headline", "Check that this is right, then press “Use this table”."
            ) + "".join(
                [markup.block("warning", text.replace("`", "")) for text in warnings]
                + [
                    markup.block("note", text)
                    for text in self.reading.account()
                    if text not in warnings
                ]
                + [markup.block("note", text) for text in self._read_others(sheets, self.reading)]
            )
            choices += self._corrections(self.reading)
            self.preview.value = markup.table(
                "The first rows, in cm, g and years",
                self.reading.table.head(5).rename(lambda row: row + 1),
            )
        if self._answers:
            choices.append(button("Forget my answers", lambda: self.receive(self._files)))
        old, self.corrections.children = self.corrections.children, choices
        close_all(old)
        set_visible(self.use, self.reading is not None)

    def _corrections(self, reading: Reading) -> list[w.Widget]:
        menus = []
        for found in reading.extracts:
            layout = found.layout
            where = {item.column.name: item.header for item in layout.found}
            for column in layout.wanted:
                name = (
                    column.name.replace("_", " ")
                    if column.numbered
                    else column.label.split(" (")[0]
                )
                may_add = not (column.stands_for or layout.has(column.name)) and layout.offers(
                    column
                )
                if not column.numbered and (column.name in where or may_add):
                    used = {
                        item.header: item.header
                        for item in layout.found
                        if item.column.kind == column.kind
                    }
                    headers = (
                        used | layout.offers(column) | ({} if column.required else {"": _NOT_USED})
                    )
                    menus.append(
                        self._menu(
                            f"{name}: column",
                            headers,
                            where.get(column.name, ""),
                            "columns",
                            column.name,
                        )
                    )
                if column.name in found.units:
                    unit = found.units[column.name]
                    menus.append(
                        self._menu(
                            f"{name}: unit",
                            {u: u for u in UNITS[column.kind]},
                            unit,
                            "units",
                            column.name,
                        )
                    )
            if encoding := layout.sheet.guessed_encoding or self._answers.get("encoding"):
                menus.append(
                    self._menu(
                        "Alphabet of the names",
                        {encoding: encoding} | _ENCODINGS,
                        encoding,
                        "encoding",
                    )
                )
        if "period_length_years" in reading.table:
            years = f"{reading.table['period_length_years'].iloc[0]:.5g}"
            box = w.Text(years, description="One period (years)", continuous_update=False)
            menus.append(self._typed(box, "period_years"))
        return menus

    def _read_others(self, sheets: Sequence[Sheet], reading: Reading) -> list[str]:
        """Take any other table that the remaining sheets give without a question or a warning."""
        used = [found.layout.sheet for found in reading.extracts]
        rest, notes = [sheet for sheet in sheets if sheet not in used], []
        for other in self.others if rest else ():
            with suppress(InputError), collect_warnings() as warnings:
                found = read_sheets(
                    rest, other.schema, Options(length_weight=self._answers.get("length_weight"))
                )
                if not warnings:
                    self.also[other.name] = found.table
                    notes.append(f"This also fills “{other.label}”. {' '.join(found.account())}")
        return notes

    def _typed(self, box: w.Text, argument: str) -> w.Widget:
        def answer(text: str) -> None:
            try:
                self._answer(argument, None, Numbers(argument, "", None).check(text))
            except InputError as error:
                self.message.value = markup.block("error", str(error).replace("`", ""))

        return self._on_change(box, answer)

    def _menu(
        self,
        label: str,
        choices: Mapping[Any, str],
        value: Any,
        argument: str,
        key: str | None = None,
    ) -> w.Widget:
        menu = w.Dropdown(
            options=[(text, choice) for choice, text in choices.items()], description=label
        )
        menu.index = list(choices).index(value)
        return self._on_change(menu, partial(self._answer, argument, key))

    @staticmethod
    def _on_change(widget: w.Widget, action: Callable[[Any], None]) -> w.Widget:
        widget.observe(lambda change: action(change.new), "value")
        return widget.add_class("sw-stacked")
