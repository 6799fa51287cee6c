"""Finding the sheet, the header row and the wanted columns."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..core import checks
from ..core.checks import InputError
from .cells import is_number, text_of
from .headers import UNITS, Column, Match, match, unit_in, words_of
from .options import Options, Question
from .sources import Sheet

_DEEPEST_HEADER = 60
_MOST_COLUMNS = 1000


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
    doubts: list[Question] = field(default_factory=list)

    def has(self, name: str) -> bool:
        return any(item.column.name == name for item in self.found)

    @property
    def missing(self) -> list[Column]:
        return [column for column in self.wanted if column.required and not self.has(column.name)]

    @property
    def score(self) -> tuple[int, int, int]:
        return -len(self.missing), len(self.found), sum(bool(item.unit) for item in self.found)

    @property
    def choices(self) -> dict[str, str]:
        return {header: header for header in self.headers if header}


def layouts(sheets: Sequence[Sheet], wanted: Sequence[Column], options: Options) -> list[Layout]:
    """Each sheet's best header row, the best sheet first."""
    best = []
    for sheet in sheets:
        tried = [_assign(Layout(sheet, *place, wanted), options) for place in _header_rows(sheet)]
        if tried:
            # With nothing recognised, the first full row is the likeliest header.
            best.append(max(tried, key=lambda t: (t.score, 0 if t.found else len(t.choices))))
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
    if best.doubts:
        raise best.doubts[0]
    if best.missing:
        column, used = best.missing[0], [item.header for item in best.found]
        spare = {header: header for header in best.choices if header not in used}
        text = f"“{best.sheet.name}” has no column that I know as “{column.label}”."
        if not spare or column.numbered:
            raise InputError(f"{text} Add it, as in the template.")
        raise Question(f"{text} Which is it? If none, add it.", "columns", spare, column.name)
    return best


def _header_rows(sheet: Sheet) -> Iterator[tuple[list[str], int]]:
    """Each early row as a header; and each with the row below, for units or a second tier."""
    rows = [[text_of(c) for c in row[:_MOST_COLUMNS]] for row in sheet.rows[: _DEEPEST_HEADER + 1]]
    for index, row in enumerate(rows[: 1 if sheet.kind == "frame" else _DEEPEST_HEADER]):
        if not any(cell and not is_number(cell) for cell in row):
            continue
        below = rows[index + 1] if index + 1 < len(rows) else []
        numbers = [cell for cell in below if cell and is_number(cell)]
        tiered = any(cell and not above for above, cell in itertools.zip_longest(row, below))
        if (
            sum(map(bool, row)) > 1
            and any(below)
            and (not numbers or (tiered and len(numbers) > 1 and below[0] in ("", row[0])))
        ):
            joined, last = [], ""
            for above, cell in itertools.zip_longest(row, below, fillvalue=""):
                last = above or (last if cell else "")
                joined.append(last if cell == last else f"{last} {cell}".strip())
            yield row, index + 1
            yield joined, index + 2
        else:
            yield row, index + 1


def _assign(layout: Layout, options: Options) -> Layout:
    taken = set(options.columns.values())
    for column in layout.wanted:
        if (named := options.columns.get(column.name)) is not None:
            unit, _ = unit_in(set(words_of(named)), column.kind)
            hits = {i: Match(0, unit) for i, h in enumerate(layout.headers) if h == named != ""}
        else:
            used = {item.position for item in layout.found}
            free = [
                (i, h) for i, h in enumerate(layout.headers) if i not in used and h not in taken
            ]
            hits = {i: hit for i, header in free if header and (hit := match(header, column))}
        for number in sorted({hit.number for hit in hits.values()}, key=lambda n: n or 0):
            ranks = {i: hit.rank for i, hit in hits.items() if hit.number == number}
            exact = [i for i in ranks if layout.headers[i] == column.name]
            best = exact or [i for i, rank in ranks.items() if rank == min(ranks.values())]
            headers = [layout.headers[i] for i in best]
            if len(best) > 1:
                text = f"{' and '.join(f'“{h}”' for h in headers)} could each be “{column.label}”."
                if len(set(headers)) < len(headers) or column.numbered:
                    text += " Rename one in your file, unless the first is right."
                layout.doubts.append(
                    Question(
                        f"{text} Which is it?", "columns", {h: h for h in headers}, column.name
                    )
                )
            if named is not None:
                layout.doubts = [doubt for doubt in layout.doubts if doubt.key != column.name]
            unit = options.units.get(column.name, hits[best[0]].unit)
            if column.name in options.units:
                checks.one_of(f"units of {column.name}", unit, UNITS.get(column.kind, {}))
            name = column.name if number is None else f"{column.name}:{number:g}"
            layout.found.append(Found(name, column, best[0], headers[0], unit, number))
    return layout
