"""Finding the sheet, the header row and the wanted columns."""

import itertools
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..core import checks
from ..core.checks import InputError
from .cells import is_blank, is_date, is_number, is_value, text_of
from .headers import UNITS, Column, Match, header_unit, match
from .offers import could_hold
from .options import MOST_COLUMNS, Options, Question
from .sources import Sheet, letters_of

_DEEPEST_HEADER = 60


@dataclass(frozen=True)
class Found:
    """Where a wanted column is. ``name`` has the number too, for one of a numbered run."""

    name: str
    column: Column
    position: int
    header: str
    unit: str | None
    number: float | None = None


@dataclass(eq=False)
class Layout:
    sheet: Sheet
    headers: list[str]
    first_row: int
    wanted: Sequence[Column]
    found: list[Found] = field(default_factory=list)
    doubts: list[InputError] = field(default_factory=list)
    named: Mapping[str, str] = field(default_factory=dict)  #: the user's choice of columns
    lenient: bool = False  #: whether the caller names bad cells itself, row by row

    @cached_property
    def names(self) -> list[str]:
        """The headers, with its letter for a column that has none, or the same as another."""
        counts, sheet = Counter(self.headers), self.sheet
        top = range(self.first_row, min(self.first_row + 3, len(sheet.rows)))
        return [
            f"{header} (column {letters_of(i)})".strip()
            if (counts[header] > 1 if header else any(sheet.cell(row, i) != "" for row in top))
            else header
            for i, header in enumerate(self.headers)
        ]

    def has(self, name: str) -> bool:
        return any(name in (item.column.name, item.column.stands_for) for item in self.found)

    def sample(self, position: int) -> list[Any]:
        """The first few values of a column."""
        rows = range(self.first_row, min(self.first_row + 40, len(self.sheet.rows)))
        column = (self.sheet.cell(row, position) for row in rows)
        return [cell for cell in column if not is_blank(cell)][:12]

    def labelled(self, name: str) -> str:
        values = self.sample(self.names.index(name))[:3]
        return f"{name}: {', '.join(text_of(cell)[:14] for cell in values)}…"

    def offers(self, column: Column) -> dict[str, str]:
        """The spare columns that could be this one."""
        spare = self.spare.items()
        return {
            n: self.labelled(n)
            for n, i in spare
            if could_hold(self.headers[i], self.sample(i), column)
        }

    @property
    def missing(self) -> list[Column]:
        return [column for column in self.wanted if column.required and not self.has(column.name)]

    @property
    def score(self) -> tuple[int, int, int, int, int]:
        chosen = sum(is_named(item, self.named) for item in self.found)
        units = sum(bool(item.unit) for item in self.found)
        return -len(self.missing), chosen, len(self.found), -len(self.doubts), units

    @property
    def choices(self) -> dict[str, str]:
        return {name: name for name in self.names if name}

    @property
    def spare(self) -> dict[str, int]:
        """The names and positions of the columns that are not used."""
        used = {item.position for item in self.found}
        return {name: i for i, name in enumerate(self.names) if name and i not in used}


def _plain(header: str) -> str:
    return " ".join(header.casefold().split())


def is_named(item: Found, named: Mapping[str, str]) -> bool:
    return _plain(item.header) == _plain(named.get(item.column.name, ""))


def layouts(sheets: Sequence[Sheet], wanted: Sequence[Column], options: Options) -> list[Layout]:
    """Each sheet's best header row, the best sheet first."""
    best = []
    for sheet in sheets:
        tried: list[Layout] = []
        end = _DEEPEST_HEADER + 2
        for headers, first_row in _header_rows(sheet, wanted):
            if first_row > end:
                break
            tried.append(_assign(Layout(sheet, headers, first_row, wanted), options))
            if not tried[-1].missing:  # a better header further down must not hide this table
                end = min(end, first_row + 1)
        if tried:
            # With nothing recognised, the first full row is the likeliest header.
            best.append(
                max(tried, key=lambda t: (t.score, 0 if t.found else sum(map(bool, t.headers))))
            )
    if not best:
        raise InputError("There is no table here. Give a header row, with rows of data under it.")
    return sorted(best, key=lambda t: (t.score[0], not t.sheet.hidden, t.score), reverse=True)


def chosen_sheets(sheets: Sequence[Sheet], options: Options) -> Sequence[Sheet]:
    if options.sheet is None:
        return sheets
    checks.one_of("sheet", options.sheet, [sheet.name for sheet in sheets])
    return [sheet for sheet in sheets if sheet.name == options.sheet]


def settle(candidates: Sequence[Layout]) -> Layout:
    """The one layout that has all that is needed, or a question."""
    best = candidates[0]
    whole = [
        t.sheet.name for t in candidates if not t.missing and t.sheet.hidden == best.sheet.hidden
    ]
    if len(whole) > 1:
        raise Question(
            "Several sheets hold such a table. Which one?", "sheet", {n: n for n in whole}
        )
    if any(map(text_of, best.sheet.rows[best.first_row - 1][MOST_COLUMNS:])):
        raise InputError(
            f"“{best.sheet.name}” has more than the limit of {MOST_COLUMNS:,} columns. "
            "Remove unused columns, or use one row for each group and period."
        )
    if best.doubts:
        raise best.doubts[0]
    if best.missing:
        column = best.missing[0]
        text = f"“{best.sheet.name}” has no column that I know as “{column.label}”."
        if column.name in best.named:
            raise InputError(
                f"{text} `columns` says “{best.named[column.name]}”, but its headers are: "
                f"{', '.join(list(best.choices)[:20])}. Choose one of these, or rename it."
            )
        if not any(best.headers):
            text = f"“{best.sheet.name}” has no row of headers, and “{column.label}” is needed."
        if column.numbered or not (offers := best.offers(column)):
            raise InputError(
                f"{text} None of its other columns could be that. Add it, or lay the table out as "
                "the template does."
            )
        shown = "; ".join(list(offers.values())[:4])
        raise Question(
            f"{text} Which is it? If none, add it. ({shown})", "columns", offers, column.name
        )
    return best


def _header_rows(sheet: Sheet, wanted: Sequence[Column]) -> Iterator[tuple[list[str], int]]:
    """Each early row as a header; and each with the row below, for units or a second tier."""
    rows = [[text_of(c) for c in row[:MOST_COLUMNS]] for row in sheet.rows[: _DEEPEST_HEADER + 1]]
    filled = [index for index, row in enumerate(rows) if any(row)]
    if len(filled) > 1 and _are_alike(rows[filled[0]], rows[filled[1]], wanted):
        yield [""] * len(rows[filled[0]]), filled[0]
        return
    for index, row in enumerate(rows[:_DEEPEST_HEADER]):
        if not any(cell and not is_number(cell) for cell in row) and not any(
            match(cell, column) for cell in row for column in wanted if not cell.isdecimal()
        ):
            continue
        if row and row[0].startswith("# ") and not any(match(c, k) for c in row for k in wanted):
            continue  # a comment, and not a header such as "# released"
        yield row, index + 1
        below = rows[index + 1] if index + 1 < len(rows) else []
        pairs = list(itertools.zip_longest(row, below, fillvalue=""))
        values = [above for above, cell in pairs if is_value(cell)]
        # Numbers in a second tier, such as periods, run on under one merged cell.
        tiered = len(values) > 1 and "" in values
        if any(row[1:]) and any(below) and (not values or tiered or _are_units(below)):
            yield _joined(pairs, wanted), index + 2


def _are_alike(first: list[str], second: list[str], wanted: Sequence[Column]) -> bool:
    """Whether a table starts with data, and has no header."""
    pairs = [(a, b) for a, b in zip(first, second, strict=False) if a and b]
    words = [a for a, _ in pairs if not is_number(a)]
    return (
        len(pairs) >= max(2, 2 * len(words))
        and all(is_number(a) == is_number(b) for a, b in pairs)
        and not any(match(word, column) for word in words for column in wanted)
    )


def _are_units(row: list[str]) -> bool:
    return all(cell in ("1/yr", "1/year", "1/day", "1/d") for cell in row if is_value(cell))


def _joined(pairs: list[tuple[str, str]], wanted: Sequence[Column]) -> list[str]:
    """Two rows as one header. A cell of the upper one reaches to the right, as if merged."""
    joined, last = [], ""
    for above, cell in pairs:
        last = above or (last if cell else "")
        both = last if cell == last else f"{last} {cell}".strip()
        alone = above if above and not is_value(cell) else cell if not above else both
        known = (h for h in (both, alone) if any(match(h, column) for column in wanted))
        joined.append(next(known, both) if not is_value(cell) else both)
    return joined


def _assign(layout: Layout, options: Options) -> Layout:
    layout.named = options.columns
    chosen: dict[str, int | None] = {}
    for column in layout.wanted:
        named = options.columns.get(column.name)
        if named == "":
            chosen[column.name] = None
        elif named is not None and not column.numbered:
            for names in (list(map(_plain, layout.names)), layout.names):
                for name in (_plain(named), named):
                    if name in names:
                        chosen[column.name] = names.index(name)
    for column in layout.wanted:
        if column.stands_for and layout.has(column.stands_for):
            continue
        if column.name in chosen:
            at = chosen[column.name]
            hits = (
                {} if at is None else {at: Match(0, header_unit(layout.headers[at], column.kind))}
            )
        else:
            used = {item.position for item in layout.found} | set(chosen.values())
            free = [(i, h) for i, h in enumerate(layout.headers) if h and i not in used]
            hits = {i: hit for i, header in free if (hit := match(header, column))}
            hits = {
                i: h for i, h in hits.items() if not h.unsure or any(map(is_date, layout.sample(i)))
            }
            if len(hits) > 1 and column.kind != "label" and not column.numbered:
                # "Recovered at" names a place, and is no rival to "Returns".
                hits = {
                    i: h for i, h in hits.items() if any(map(is_value, layout.sample(i)))
                } or hits
        for number in sorted({hit.number for hit in hits.values()}, key=lambda n: n or 0):
            ranks = {i: hit.rank for i, hit in hits.items() if hit.number == number}
            exact = [i for i in ranks if layout.headers[i] == column.name]
            best = exact or [i for i, rank in ranks.items() if rank == min(ranks.values())]
            names = [layout.names[i] for i in best]
            if len(best) > 1:
                layout.doubts.append(_doubt(layout, column, names))
            unit = options.units.get(column.name, hits[best[0]].unit)
            if column.name in options.units:
                checks.one_of(f"units of {column.name}", unit, UNITS.get(column.kind, {}))
            name = column.stands_for or column.name
            name = name if number is None else f"{name}:{number:g}"
            layout.found.append(Found(name, column, best[0], names[0], unit, number))
    return layout


def _doubt(layout: Layout, column: Column, names: list[str]) -> InputError:
    text = f"In “{layout.sheet.name}”, {' and '.join(f'“{name}”' for name in names[:6])}"
    if column.numbered or column.name in layout.named:
        return InputError(f"{text} seem to hold the same thing. Rename or remove one.")
    text += f" could each be “{column.label}”. Which is it?"
    return Question(text, "columns", {name: layout.labelled(name) for name in names}, column.name)
