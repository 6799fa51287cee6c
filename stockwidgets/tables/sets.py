"""Columns that split the rows into sets, such as two lakes, which must not be pooled unasked."""

import re
from collections.abc import Callable, Sequence

import pandas as pd

from ..core.checks import InputError
from .cells import text_of
from .labels import bare_name
from .locate import Layout
from .options import Options, Question

ALL = "(all)"
#: Headers of sets that never share one answer.
WATERS = (
    "lakes?|lochs?|waters?(?! ?(temp|level|depth|qual|clar))|water ?body|reservoirs?|ponds?|rivers?"
    "(?! ?(km|mile|level|flow))|streams?|creeks?|dams?|estuary|lagoons?|species|spp?|taxon"
)
#: Headers of sets whose catches add up.
_POOLED = re.compile(
    r"(?i)\b(gears?|nets?|methods?|mesh|fishers?|fishery|sector|fleet|boats?|crew)\b"
)
_REMARKS = re.compile(r"(?i)\b(remarks?|notes?|comments?|weather)\b")
_MOST_SHOWN = 12


def _name(header: str) -> str:
    return header.replace("_", " ")


def _column(layout: Layout, position: int, rows: Sequence[int]) -> pd.Series:
    """An empty cell repeats the one above, as under a merged cell."""
    texts = [text_of(layout.sheet.cell(row, position)) or None for row in rows]
    return pd.Series(texts, rows, dtype=object).ffill().fillna("")


def _keys(values: pd.Series) -> pd.Series:
    return values.map({text: bare_name(text) for text in values.unique()})


def where_position(layout: Layout, header: str) -> int | None:
    return next((i for i, n in enumerate(layout.names) if bare_name(n) == bare_name(header)), None)


def chosen_rows(layout: Layout, rows: list[int], options: Options) -> list[int]:
    """The rows that ``where`` picks. A sheet without that column keeps them all."""
    for header, wanted in options.where.items():
        if (position := where_position(layout, header)) is None or wanted == ALL:
            continue
        values = _column(layout, position, rows)
        rows = values.index[_keys(values) == bare_name(text_of(wanted))].tolist()
        if not rows:
            raise InputError(
                f"`where` asks for “{wanted}” in the column “{header}”, which holds: "
                f"{', '.join(values.unique()[:_MOST_SHOWN])}. Choose one of these."
            )
    return rows


def check_sets(
    layout: Layout,
    table: pd.DataFrame,
    options: Options,
    never_pooled: str,
    key: Sequence[str] = (),
    differ: Callable[[pd.Series], bool] = lambda _: False,
    within: pd.Series | None = None,
) -> str | None:
    """Ask which set to use. Gives the column, if any, over which rows of one ``key`` add up.

    A column is asked about if its header is among those ``never_pooled``. With any other header,
    the table must show it: rows repeat a ``key`` only between sets, or the sets ``differ``.
    """
    repeats = bool(key) and table.duplicated(list(key)).any()
    answered = {where_position(layout, name): value for name, value in options.where.items()}
    suspects: list[tuple[str, pd.Series, pd.Series]] = []
    adds_up = None
    for header, position in layout.spare.items():
        values = _column(layout, position, table.index.tolist())
        count = (sets := _keys(values)).nunique()
        if count < 2 or (within is not None and sets.groupby(within).nunique().max() < 2):
            continue
        separates = repeats and not table[list(key)].assign(_set=sets).duplicated().any()
        if position in answered or _POOLED.search(_name(header)):
            adds_up = header if separates else adds_up
        elif re.search(rf"(?i)\b({never_pooled})\b", _name(header)):
            suspects.insert(0, (header, values, sets))
        elif _REMARKS.search(header) or 2 * count > len(table):
            continue
        elif separates or (sets.value_counts().min() > 1 and differ(sets)):
            suspects.append((header, values, sets))
    for header, values, sets in suspects:
        if adds_up is None or re.search(rf"(?i)\b({never_pooled})\b", _name(header)):
            names = values[~sets.duplicated()].tolist()
            raise Question(
                f"The column “{header}” splits “{layout.sheet.name}” into {len(names)} sets: "
                f"{', '.join(names[:_MOST_SHOWN])}. One answer for them all could be wrong for "
                "each. "
                "Which one do you want?",
                "where",
                {name: name for name in names} | {ALL: "They belong together: use them all"},
                header,
            )
    return adds_up
