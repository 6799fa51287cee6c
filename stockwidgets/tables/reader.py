"""The one reader of users' tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..core import checks
from ..core.checks import InputError
from .extract import Extract
from .locate import is_named
from .options import Options
from .schemas import SCHEMAS, Schema
from .sets import where_position
from .sources import Sheet, Table, load

_LEFT_OUT = {
    "total": "Left out as a total: {rows}.",
    "note": "Left out as a note: {rows}.",
    "header": "Left out as the header again: {rows}.",
    "heading": "Left out as a heading: {rows}.",
    "unknown": "Left out because the tag has no release: {rows}.",
    "no catch": "Left out as no catch: {rows}.",
    "late": "Left out as after the last whole period: {rows}.",
}


@dataclass(frozen=True, eq=False)
class Reading:
    """A clean table, and the extract from each sheet that went into it."""

    table: pd.DataFrame
    extracts: Sequence[Extract]

    def cautions(self) -> tuple[str, ...]:
        """The part of the `account` that a result must repeat."""
        files = [found for found in self.extracts if found.layout.sheet.kind != "frame"]
        spare = [_unused(found) for found in files if found.layout.spare]
        return (*(text for found in self.extracts for text in found.cautions), *spare)

    def account(self) -> list[str]:
        """What was understood, in sentences."""
        lines = []
        for found in self.extracts:
            sheet = found.layout.sheet
            used = len(found.table.index.difference(list(found.left_out)))
            lines.append(
                f"“{sheet.name}”: 1 row used."
                if used == 1
                else f"“{sheet.name}”: {used:,} rows used."
            )
            for reason in dict.fromkeys(found.left_out.values()):
                rows = [sheet.row_name(row) for row, why in found.left_out.items() if why == reason]
                listed = ", ".join(rows[:5])
                listed = f"{listed} and {len(rows) - 5:,} more" if len(rows) > 5 else listed
                lines.append(_LEFT_OUT[reason].format(rows=listed))
            if found.layout.spare:
                lines.append(_unused(found))
            lines += found.notes
        return lines


def _unused(found: Extract) -> str:
    return f"Columns not used: {', '.join(list(found.layout.spare)[:12])}."


def read_sheets(sheets: Sequence[Sheet], schema: Schema, options: Options) -> Reading:
    names = [column.name for column in schema.columns]
    for name in options.columns:
        checks.one_of("a key of columns", name, names)
    for name in options.units:
        checks.one_of("a key of units", name, names + ["diet_lengths"] * (schema.kind == "diet"))
    table, extracts = schema.read(sheets, options)
    items = [item for found in extracts for item in found.layout.found]
    for name, header in options.columns.items():
        if header and not any(
            i.column.name == name and is_named(i, options.columns) for i in items
        ):
            raise InputError(
                f"`columns` gives “{header}” for {name}, but no such column was read. "
                f"The headers are: {', '.join(list(extracts[-1].layout.choices)[:20])}."
            )
    for header in options.where:
        if all(where_position(found.layout, header) is None for found in extracts):
            raise InputError(
                f"`where` names the column “{header}”, but the headers are: "
                f"{', '.join(list(extracts[-1].layout.choices)[:20])}. Choose one of these."
            )
    return Reading(table.reset_index(drop=True), extracts)


def read_table(table: Table, kind: str, **reading: Any) -> pd.DataFrame:
    """Read a table as people save it, and return it clean, in cm, g and years.

    Every analysis calls this itself, and takes the same keyword arguments. Call it directly to
    see what was understood: the result's ``attrs["understood"]`` says.

    Parameters
    ----------
    table
        A path (CSV, TSV, xlsx, xls or ods), pasted text, a DataFrame, or a list of these.
    kind
        ``mortality``, ``survival``, ``abundance``, ``tag_returns``, ``prices``, ``diet`` or
        ``waters``.
    **reading
        Answers to what the table leaves open: ``sheet``, ``columns``, ``units``, ``decimal``,
        ``day_first``, ``encoding``, ``missing_periods``, ``period_years``, ``monitored_until``,
        ``last_row``, ``meanings``, ``mortality_is`` and ``caught_by``. An error names the one that
        is needed. ``where={"Lake": "North"}`` picks rows. ``length_weight=(a, b)`` lets weights
        stand for lengths, or lengths for weights, with weight in g = a * (length in cm)**b.

    Examples
    --------
    >>> read_table("Size (mm);Cost\\n50;0,15\\n120;0,40", "prices")
       length_cm  price
    0        5.0   0.15
    1       12.0   0.40
    """
    checks.one_of("kind", kind, SCHEMAS)
    options = Options.given(reading)
    result = read_sheets(load(table, options.encoding), SCHEMAS[kind], options)
    result.table.attrs["cautions"] = result.cautions()
    result.table.attrs["understood"] = " ".join(result.account())
    return result.table
