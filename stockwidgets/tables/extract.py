"""From a located table to clean columns in the models' units."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..core import checks
from ..core.checks import InputError
from . import cells
from .headers import UNITS
from .locate import Found, Layout
from .options import Options, Question

_TOTAL = re.compile(r"(?i)\W*((grand |sub-?)?totals?|sum)\W*")
_SUMMARY = re.compile(r"(?i)\b((sub)?totals?|sum|mean|average|all)\b")
#: Without a unit, a middle length above this many "cm" is asked about.
_LONGEST_LIKELY = {"mean_length_cm": 100}


@dataclass(eq=False)
class Extract:
    """Clean values, indexed by their row in the sheet, and an account of how they were read."""

    layout: Layout
    table: pd.DataFrame
    units: dict[str, str] = field(default_factory=dict)
    left_out: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def require(self, name: str, valid: pd.Series, mend: str) -> None:
        """Refuse the first row that is not ``valid``, naming its place and what it holds."""
        if not valid.all():
            row = int(valid.index[np.argmin(valid.to_numpy())])
            item = next(item for item in self.layout.found if item.name == name)
            typed = cells.text_of(_cell(self.layout.sheet.rows[row], item.position))
            place = self.layout.sheet.place(row, item.position, item.header)
            raise InputError(f"{place} is {typed or 'empty'}. {mend}")

    def require_positive(self, *names: str) -> None:
        for name in names:
            self.require(name, self.table[name] > 0, "Give a number above 0, or remove the row.")


def extract(layout: Layout, options: Options) -> Extract:
    rows, left_out = _data_rows(layout)
    if not rows:
        raise InputError(f"“{layout.sheet.name}” has no rows of data. Add them under the header.")
    result = Extract(layout, pd.DataFrame(index=rows), left_out=left_out)
    raw = {
        f.name: [_cell(layout.sheet.rows[row], f.position) for row in rows] for f in layout.found
    }

    def distinct(*kinds: str, other: bool = False) -> set[Any]:
        return {c for f in layout.found if (f.column.kind in kinds) != other for c in raw[f.name]}

    decimal = options.decimal or cells.decimal_mark(distinct("label", "date", other=True))
    day_first = (
        cells.day_order(distinct("date")) if options.day_first is None else options.day_first
    )
    columns: dict[str, Any] = {}
    for item in layout.found:
        if item.column.kind == "label":
            columns[item.name] = [cells.text_of(cell) or None for cell in raw[item.name]]
        else:
            columns[item.name] = _values(result, item, raw[item.name], options, decimal, day_first)
    result.table = pd.DataFrame(columns, index=rows)
    _carry_down(result)
    labels = "".join(map(str, distinct("label")))
    if layout.sheet.guessed_encoding and not labels.isascii():
        checks.warn(
            f"The file does not state its encoding, so names were read as "
            f"{layout.sheet.guessed_encoding}. If they look wrong, set `encoding`."
        )
    return result


def _cell(row: list[Any], position: int) -> Any:
    return row[position] if position < len(row) else ""


def _data_rows(layout: Layout) -> tuple[list[int], dict[int, str]]:
    numeric = [f.position for f in layout.found if f.column.kind != "label"]
    needed = [f.position for f in layout.found if f.column.required and not f.column.carried]
    labelled = [f.position for f in layout.found if f.column.kind == "label"]
    spare = [] if any(f.position == 0 for f in layout.found) else [0]
    width, header = len(layout.headers), layout.sheet.rows[layout.first_row - 1]
    rows, left_out = [], {}
    for index, row in enumerate(layout.sheet.rows[layout.first_row :], start=layout.first_row):
        filled = [c for c in row if not isinstance(c, str) or c.strip()]
        if not filled:
            continue
        texts = [c for p in (*labelled, *spare, *numeric) if isinstance(c := _cell(row, p), str)]
        partial = any(_cell(row, position) == "" for position in needed)
        if row == header:
            left_out[index] = "the header again"
        elif any((_SUMMARY.search if partial else _TOTAL.fullmatch)(text) for text in texts):
            left_out[index] = "a total"
        elif _is_note(row, filled, numeric, partial):
            left_out[index] = "a note"
        elif layout.sheet.kind == "," and any(str(cell).strip() for cell in row[width:]):
            raise InputError(
                f"“{layout.sheet.name}”, row {index + 1} has more cells than the header has "
                "names. If a number there holds a comma, save the table as xlsx instead."
            )
        else:
            rows.append(index)
    if len(rows) > 2 and _is_sum(layout, rows, numeric, needed + labelled):
        left_out[rows.pop()] = "a total"
    return rows, left_out


def _is_note(row: list[Any], filled: list[Any], numeric: list[int], partial: bool) -> bool:
    """A row of words. One with a mistyped number among good ones is data, and is refused later."""
    if isinstance(row[0], str) and row[0].startswith("#") and partial:
        return True
    values = [_cell(row, position) for position in numeric]
    if any(not isinstance(cell, str) or re.match(r"\W*[qQ]?\d", cell) for cell in values):
        return len(filled) == 1 and isinstance(filled[0], str) and len(filled[0].split()) > 3
    return True


def _is_sum(layout: Layout, rows: list[int], numeric: list[int], needed: list[int]) -> bool:
    """Whether the last row is a total that has no label."""
    *body, last = (layout.sheet.rows[row] for row in rows)
    if all(_cell(last, position) != "" for position in needed):
        return False
    for position in numeric:
        try:
            *parts, total = (
                cells.read_number(_cell(r, position), "count", ".")[0] for r in (*body, last)
            )
        except InputError:
            continue
        if (
            total > 0
            and np.isclose(np.nansum(parts), total)
            and np.count_nonzero(np.nan_to_num(parts)) > 1
        ):
            return True
    return False


def _values(
    result: Extract,
    item: Found,
    raw: list[Any],
    options: Options,
    decimal: str | None,
    day_first: bool | None,
) -> np.ndarray:
    kind, sheet = item.column.kind, result.layout.sheet
    read: dict[Any, tuple[float, str | None]] = {}
    for row, cell in zip(result.table.index, raw, strict=True):
        if cell not in read:
            # A point in a comma-separated file can only be a decimal point.
            mark = decimal or ("." if sheet.kind == "," and "," not in str(cell) else None)
            try:
                read[cell] = (
                    (cells.read_date(cell, day_first), None)
                    if kind == "date"
                    else cells.read_number(cell, kind, mark)
                )
            except InputError as error:
                place = sheet.place(row, item.position, item.header)
                if isinstance(error, Question):
                    raise Question(
                        f"{place}: {error.text}", error.argument, error.choices
                    ) from None
                raise InputError(f"{place}: {error}") from None
    values = np.array([read[cell][0] for cell in raw])
    if kind not in UNITS:
        return values
    own = [read[cell][1] for cell in raw]
    bare = values[[unit is None for unit in own] & ~np.isnan(values)]
    unit = item.unit if item.column.name in options.units else _unit(result.layout, item, bare)
    unit = unit or next(iter(UNITS[kind]))
    assumed = item.unit is None and bare.size > 0 and kind in ("length", "rate")
    result.units[item.column.name] = unit + " (assumed)" * assumed
    converted = values * [UNITS[kind][mine or unit] for mine in own]
    # 224 mm must be the same number as 22.4 cm, which binary fractions do not give by themselves.
    return (
        converted
        if np.array_equal(converted, values, True)
        else np.array([float(f"{v:.14g}") for v in converted])
    )


def _unit(layout: Layout, item: Found, values: np.ndarray) -> str | None:
    """The header's unit, unless the values leave doubt."""
    kind, doubt = item.column.kind, ""
    if not values.size:
        return item.unit
    if kind == "proportion":
        if item.column.numbered:  # a run of columns shares one unit, which the caller settles
            return item.unit
        if (
            item.unit == "percent"
            and values.max() <= 1
            and layout.sheet.kind in ("workbook", "frame")
        ):
            doubt = "says per cent, but no value is over 1, and Excel stores 35% as 0.35."
        elif item.unit is None and 1 < values.max() <= 100 and np.median(values) > 1:
            doubt = f"has values up to {values.max():g}, which look like per cent."
    elif item.unit is None and kind == "length":
        others = {f.unit for f in layout.found if f.column.kind == "length"} - {None, "cm"}
        if others or np.median(values) > _LONGEST_LIKELY.get(item.column.name, 50):
            doubt = f"has no unit, and a length of {np.median(values):g} may be in mm."
    elif item.unit is None and kind in ("weight", "time", "growth"):
        doubt = "has no unit."
    if doubt:
        text = f"The column “{item.header}” in “{layout.sheet.name}” {doubt} What is its unit?"
        raise Question(text, "units", {unit: unit for unit in UNITS[kind]}, item.column.name)
    return item.unit


def _carry_down(result: Extract) -> None:
    """Fill the cells under a merged one: the first label from above, the rest within its group."""
    table = result.table
    carried = [item for item in result.layout.found if item.column.carried]
    if not carried:
        return
    before = int(table.isna().to_numpy().sum())
    key = table[carried[0].name] = table[carried[0].name].ffill()
    for item in carried[1:]:
        table[item.name] = table[item.name].groupby(key).ffill()
    if filled := before - int(table.isna().to_numpy().sum()):
        result.notes.append(f"{filled} empty cells were taken to repeat the cell above.")
