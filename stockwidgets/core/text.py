"""Numbers and results as people read and type them."""

import math
import re
from collections.abc import Callable
from html import escape

import pandas as pd

from .checks import InputError

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def number(value: float, digits: int = 3) -> str:
    """Round to significant digits, but keep every digit before the decimal point.

    >>> number(0.012345), number(12345.6), number(float("inf"))
    ('0.0123', '12,346', 'no limit')
    """
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "no limit"
    if 10**digits - 0.5 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value + 0.0:.{digits}g}"


def percent(value: float) -> str:
    """Write a proportion as a percentage.

    >>> percent(0.1064), percent(1e-9)
    ('10.6%', 'under 0.001%')
    """
    return "under 0.001%" if 0 < value < 1e-5 else f"{number(100 * value)}%"


def chance(value: float) -> str:
    """A probability from a model, which never earns "0%" or "100%"."""
    return "under 1%" if value < 0.01 else "over 99%" if value > 0.99 else f"about {value:.0%}"


def span(low: float, high: float, write: Callable[[float], str] = number) -> str:
    """Two limits, either of which may be open.

    >>> span(1, 2.5), span(1, float("inf"))
    ('1 to 2.5', '1 or more')
    """
    if math.isinf(high):
        return "no limits" if low == 0 or math.isinf(low) else f"{write(low)} or more"
    return f"{write(high)} or less" if math.isinf(low) else f"{write(low)} to {write(high)}"


def parse_number(name: str, text: str) -> float:
    """Read a typed number, with a decimal point or comma. ``35%`` is 0.35.

    >>> parse_number("x", "0,5"), parse_number("x", "12 000"), parse_number("x", "35%")
    (0.5, 12000.0, 0.35)
    """
    typed = text.strip().replace("−", "-")
    bare = re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "", typed.removesuffix("%").strip())
    if _THOUSANDS_OR_DECIMAL.fullmatch(bare):
        raise InputError(
            f"`{name}` is {typed}, which can be read in two ways. "
            f"Write {bare.replace(',', '')} or {bare.replace(',', '.')}."
        )
    if not _NUMBER.fullmatch(bare) or math.isinf(value := float(bare.replace(",", "."))):
        raise InputError(f"`{name}` is “{typed}”. Write a plain number, such as 12.5.")
    return value / 100 if typed.endswith("%") else value


def cell_text(cell: object) -> str:
    return number(cell) if isinstance(cell, float) else str(cell)


def readable(table: pd.DataFrame) -> pd.DataFrame:
    """Turn a table's numbers into rounded text."""
    return table.map(cell_text)


class Readable:
    """A result that shows itself as a sentence, a table and notes."""

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        sentence, table, notes = self._parts()
        return "\n".join([sentence, readable(table).to_string(), *notes]).replace("`", "")

    def _repr_html_(self) -> str:
        sentence, table, notes = self._parts()
        after = "".join(f"<p>{escape(note.replace('`', ''))}</p>" for note in notes)
        body = f"<p>{escape(sentence)}</p>{readable(table).to_html()}{after}"
        return f'<div class="mathjax_ignore tex2jax_ignore">{body}</div>'
