"""The panel for a user's table: upload or paste, see what was understood, correct it, use it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import ipywidgets as w
import pandas as pd

from ...core.checks import InputError, collect_warnings
from ...tables.cells import parse_number
from ...tables.headers import UNITS
from ...tables.options import Options, Question
from ...tables.reader import Reading, read_sheets
from ...tables.sources import Upload, load
from ...tables.writer import csv_bytes, xlsx_bytes
from . import markup
from .data import Last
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
        self.upload = UploadButton(
            "Choose a file", ".csv,.tsv,.txt,.xlsx,.xls,.ods", self._received, multiple=True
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
        panel.observe(self._offer_templates, "selected_index")
        return panel

    def _show(self, value: pd.DataFrame | None) -> None:
        using = self.control.written(value)
        self.widget.titles = [f"{self.control.label}: using {using}. Open to load your own."]
        set_visible(self.back, value is not None)

    def _offer_templates(self, _: Any) -> None:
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
        self._received([Upload("pasted table", self.paste.value.encode("utf-8-sig", "replace"))])

    def _received(self, files: Sequence[Upload]) -> None:
        self._files, self._answers = tuple(files), {}
        self._read()

    def _answer(self, argument: str, key: str | None, value: Any) -> None:
        if argument == "sheet":
            self._answers = {}
        self._answers[argument] = {**self._answers.get(argument, {}), key: value} if key else value
        self._read()

    def _use(self) -> None:
        if (reading := self.reading) is not None:
            self._report(lambda: reading.table)
            self.widget.selected_index = None

    def _read(self) -> None:
        self.reading, self.preview.value = None, ""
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
                + [markup.block("note", text) for text in self.reading.account()]
            )
            choices += self._corrections(self.reading)
            self.preview.value = markup.table(
                "The first rows, in cm, g and years",
                self.reading.table.head(5).rename(lambda row: row + 1),
            )
        if self._answers:
            choices.append(button("Forget my answers", lambda: self._received(self._files)))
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
                if not column.numbered and (
                    column.name in where or len(layout.choices) > len(layout.found)
                ):
                    headers = layout.choices | ({} if column.required else {"": _NOT_USED})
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
            menus.append(self._on_change(box, self._period))
        return menus

    def _period(self, typed: str) -> None:
        try:
            self._answer("period_years", None, parse_number("One period", typed, (0, 100)))
        except InputError as error:
            self.message.value = markup.block("error", str(error).replace("`", ""))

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
