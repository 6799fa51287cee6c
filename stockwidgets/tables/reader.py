"""The one reader of users' tables: a CSV file or a DataFrame in, named and checked columns out."""

import csv
import io
import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..core.checks import InputError
from ..core.text import parse_number

Table: TypeAlias = str | os.PathLike[str] | pd.DataFrame

_SEPARATORS = ",;\t"
_BLANKS = {"", "na", "n/a", "nan", "#n/a"}


def read_table(
    table: Table, columns: Mapping[str, type], optional: Collection[str] = ()
) -> pd.DataFrame:
    """Read the ``columns`` wanted, each as ``str`` or ``float``. An empty number is NaN.

    The index holds each row's place in words, for error messages.
    """
    if isinstance(table, pd.DataFrame):
        raw = table.reset_index() if set(table.index.names) & set(columns) - set(table) else table
        raw = raw.set_axis([f"Row {label}" for label in table.index])
        separator = None
    elif isinstance(table, str | os.PathLike):
        raw, separator = _cells(_decode(Path(table)), columns)
    else:
        raise InputError(f"`table` is a {type(table).__name__}. Give a CSV file's path or a DataFrame.")

    names = [_key(name) for name in raw.columns]
    if missing := [name for name in columns if name not in names and name not in optional]:
        raise InputError(
            f"The table has no column called {', '.join(missing)}. Its columns are: "
            f"{', '.join(map(str, raw.columns))}. Add the column, or rename one."
        )
    if twice := [name for name in columns if names.count(name) > 1]:
        raise InputError(f"The table has two columns called {twice[0]}. Remove or rename one.")
    result = {}
    for name, kind in columns.items():
        if name in names:
            cells = raw.iloc[:, names.index(name)]
            read = _numbers(name, cells, separator) if kind is float else _labels(cells)
            result[name] = read
    checked = pd.DataFrame(result, index=raw.index).dropna(how="all")
    if checked.empty:
        raise InputError("The table has no rows of data. Add them under the header row.")
    return checked


def require(table: pd.DataFrame, name: str, valid: pd.Series, mend: str) -> None:
    """Refuse the first row that is not ``valid``, naming its place and value."""
    if not valid.all():
        position = int(np.argmin(valid.to_numpy()))
        value = table[name].iloc[position]
        shown = "empty" if pd.isna(value) else f"{value:g}" if isinstance(value, float) else value
        raise InputError(f"{table.index[position]}: `{name}` is {shown}. {mend}")


def _key(header: object) -> str:
    return re.sub(r"[\W_]+", "_", str(header).lower()).strip("_")


def _labels(cells: pd.Series) -> list[str | None]:
    return [None if pd.isna(cell) else str(cell).strip() or None for cell in cells]


def _numbers(name: str, cells: pd.Series, separator: str | None) -> list[float]:
    numbers = []
    # Where commas are decimal marks, 6.982 may be six thousand.
    commas = separator == ";" and any(re.search(r"\d,(\d{1,2}|\d{4,})$|^0,\d", c) for c in cells)
    for place, cell in cells.items():
        text = "" if pd.isna(cell) else str(cell).strip()
        try:
            if separator == ";" and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
                raise InputError(
                    f"`{name}` is {text}, which can be read in two ways. "
                    f"Write {text.replace('.', '')} or {text}0."
                )
            text = text.replace(",", ".") if commas else text
            numbers.append(np.nan if text.lower() in _BLANKS else parse_number(name, text))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return numbers


def _decode(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot open “{path}”: {error.strerror}. Check its name and folder.") from None
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"“{path.name}” is not UTF-8 text. In Excel, save it as “CSV UTF-8”.")
    return text


def _cells(text: str, columns: Collection[str]) -> tuple[pd.DataFrame, str]:
    """Split at the separator, and start at the row, that show the most wanted headers."""
    options = []
    for separator in _SEPARATORS:
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))
        except csv.Error:
            continue
        for start, row in enumerate(rows[:30]):
            options.append((len(set(map(_key, row)) & set(columns)), -start, len(row), separator, rows))
    if not options:
        raise InputError("The file holds no table. Save one with a header row, as “CSV UTF-8”.")
    found, minus_start, width, separator, rows = max(options, key=lambda option: option[:3])
    body = {}
    for line, row in enumerate(rows[1 - minus_start :], start=2 - minus_start):
        if found and any(cell.strip() for cell in row[width:]):
            raise InputError(
                f"Row {line} has more cells than the header has names. If a number there holds "
                "a comma, write it with a decimal point and no thousands mark."
            )
        body[f"Row {line}"] = (row + [""] * width)[:width]
    return pd.DataFrame(list(body.values()), list(body), rows[-minus_start]), separator
