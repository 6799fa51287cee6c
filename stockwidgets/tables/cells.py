"""Numbers and dates as people type them. What can be read in two ways is asked about."""

import math
import re
import unicodedata
import warnings
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

import pandas as pd

from ..core.checks import InputError
from .headers import UNITS, unit_in, words_of
from .options import Question

_BLANKS = {"", "-", "–", "—", ".", "na", "n/a", "n.a.", "nan", "#n/a", "null", "none", "nd"}
_NUMBER = re.compile(
    r"([+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?)\s*(\D*)", re.IGNORECASE | re.ASCII
)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DAY_AND_MONTH = re.compile(r"(\d{1,2})[-/. ]+(\d{1,2})[-/. ]+(\d{4}|\d{2})(?:[ ,T].*)?", re.ASCII)
_YEAR_FIRST = re.compile(
    r"(\d{4})(?:[-/.](\d{1,2})[-/.](\d{1,2})|(\d\d)(\d\d))(?:[ T].*)?", re.ASCII
)


def text_of(cell: Any) -> str:
    """A cell as its author saw it: a whole number has no decimal point."""
    return f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else str(cell).strip()


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _BLANKS


def _split(cell: str) -> tuple[str, str] | None:
    """A typed number without spaces or currency signs, and any unit after it."""
    text = "".join(
        c
        for c in unicodedata.normalize("NFKC", cell)
        if unicodedata.category(c) not in ("Sc", "Cf")
    )
    text = "".join(str(unicodedata.decimal(c, c)) for c in text).replace("−", "-").strip(" \t'=\"")
    found = _NUMBER.fullmatch(re.sub(r"(?<=\d)[\s'’_](?=\d{3}(?!\d))", "", text))
    return (found[1], found[2].strip()) if found else None


def is_number(cell: Any) -> bool:
    return not isinstance(cell, str) or ((parts := _split(cell)) is not None and len(parts[1]) < 7)


def _shown_mark(digits: str) -> str | None:
    """The decimal mark, if these digits can be read in only one way."""
    marks = re.findall(r"[.,]", digits)
    if not marks or _EITHER.fullmatch(digits):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """The decimal mark that all the clear cells of a table agree on."""
    split = (_split(cell) for cell in cells if isinstance(cell, str))
    marks = {_shown_mark(parts[0]) for parts in split if parts} - {None}
    return marks.pop() if len(marks) == 1 else None


def read_number(cell: Any, kind: str, decimal: str | None) -> tuple[float, str | None]:
    """A cell's value, and its own unit if it has one, as in ``35%`` or ``22 cm``."""
    if is_blank(cell):
        return math.nan, None
    if not isinstance(cell, str | bool) and abs(cell) < 1e15:
        return float(cell), None
    text = text_of(cell)
    if kind == "period" and (
        named := re.fullmatch(r"(?i)(?:[qpmwy]|qtr|quarter|period|month|week|year)\W*(\d+)", text)
    ):
        text = named[1]
    refusal = InputError(f"“{text[:40]}” is not a number. Write a plain number, such as 12.5.")
    if (parts := _split(text)) is None:
        raise refusal
    digits, unit = parts[0], None
    if parts[1]:
        unit, rest = unit_in(set(words_of(f"x {parts[1]}")) - {"x", "per"}, kind)
        if rest or unit not in UNITS.get(kind, {}):
            raise refusal
    mark = _shown_mark(digits) or decimal
    if _EITHER.fullmatch(digits):
        if kind == "count" and not digits.endswith("000") and mark != digits[-4]:
            mark = "," if digits[-4] == "." else "."  # a count is whole
        elif mark is None:
            whole = digits[:-4] + digits[-3:]
            readings = {
                digits[-4]: f"A little over {digits[:-4]}",
                {".": ",", ",": "."}[digits[-4]]: whole,
            }
            raise Question(f"{digits} can be read in two ways. Which is it?", "decimal", readings)
    thousands = "." if mark == "," else ","
    if thousands in digits and not re.match(
        rf"[+-]?\d{{1,3}}(\{thousands}\d{{2,3}})*\{thousands}\d{{3}}(?!\d)", digits
    ):
        raise refusal
    try:
        value = float(digits.replace(thousands, "").replace(",", "."))
    except ValueError:
        raise refusal from None
    if not abs(value) < 1e15:
        raise refusal
    return value, unit


def day_order(cells: Iterable[Any]) -> bool | None:
    """Whether the day comes first, if the dates show it."""
    found = [_DAY_AND_MONTH.fullmatch(cell.strip()) for cell in cells if isinstance(cell, str)]
    orders = {int(m[1]) > 12 for m in found if m and max(int(m[1]), int(m[2])) > 12}
    return orders.pop() if len(orders) == 1 else None


def read_date(cell: Any, day_first: bool | None) -> float:
    """A date as its day number."""
    if is_blank(cell):
        return math.nan
    text = text_of(cell)
    try:
        if re.fullmatch(r"[1-7]\d{4}(\.\d+)?", text):  # Excel's own count of days
            return (date(1899, 12, 30) + timedelta(int(float(text)))).toordinal()
        if found := _YEAR_FIRST.fullmatch(text):
            return date(*(int(part) for part in found.groups() if part)).toordinal()
        if found := _DAY_AND_MONTH.fullmatch(text):
            first, second, year = map(int, found.groups())
            if day_first is None and first != second:
                orders = {True: "Day first", False: "Month first"}
                raise Question(
                    f"In {text}, does the day or the month come first?", "day_first", orders
                )
            year += 0 if year > 99 else 1900 if year > 68 else 2000
            return date(year, *((second, first) if day_first else (first, second))).toordinal()
        if re.search("[a-zA-Z]{3}", text) and len(re.findall(r"\d+", text)) >= 2:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return pd.to_datetime(text, dayfirst=True).toordinal()
    except Question:
        raise
    except (ValueError, OverflowError):
        pass
    raise InputError(f"“{text[:40]}” is not a date. Write the year first, such as 2024-03-31.")
