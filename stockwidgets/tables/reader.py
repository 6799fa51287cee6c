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
from .sources import Sheet, Table, load

_LEFT_OUT = {
    "total": "Left out as a total: {rows}.",
    "note": "Left out as a note: {rows}.",
    "header": "Left out as the header again: {rows}.",
    "heading": "Left out as a heading: {rows}.",
    "late": "Left out as after the last whole period: {rows}.",
}


@dataclass(frozen=True, eq=False)
class Reading:
    """A clean table, and the extract from each sheet that went into it."""

    table: pd.DataFrame
    extracts: Sequence[Extract]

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
            if spare := list(found.layout.spare):
                lines.append(f"Columns not used: {', '.join(spare[:12])}.")
            lines += found.notes
        return lines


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
        ``mortality``, ``survival``, ``abundance``, ``tag_returns``, ``prices`` or ``diet``.
    **reading
        Answers to what the table leaves open: ``sheet``, ``columns``, ``units``, ``decimal``,
        ``day_first``, ``encoding``, ``missing_periods``, ``period_years``,
        ``monitored_until`` and ``last_row``. An error names the one that is needed.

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
    result.table.attrs["understood"] = " ".join(result.account())
    return result.table
