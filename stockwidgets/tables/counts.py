"""Counts of fish, brought to one row for each sample.

They come as samples, as removal passes across a row, or as a capture history for each fish.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..core.checks import InputError
from . import cells
from .extract import Extract, extract
from .headers import Column, match
from .locate import chosen_sheets, layouts, settle
from .options import Options, Question
from .sets import WATERS, check_sets
from .sources import Sheet


def _count(name: str, label: str, words: str, sparse: bool = True) -> Column:
    return Column(name, "count", label, words, required=False, sparse=sparse)


SAMPLES = [
    Column("sample", "period", "Sample", "sample|pass|occasion|visit|run|", required=False),
    Column("caught", "count", "Caught", "caught|examined"),
    _count("recaptured", "Recaptured", "recapture|already marked|marked caught"),
    _count(
        "marked_returned",
        "Marked and returned",
        "marked recapture|marked and recapture|marked and release|marked release|"
        "recapture with marked",
        sparse=False,
    ),
    _count(
        "newly_marked",
        "Newly marked",
        "newly marked|new marked|newly release|new|marked added|added",
    ),
    _count(
        "marks_at_large", "Marked fish in the water", "marked large|marked population|marked before"
    ),
    _count(
        "removed", "Died or removed", "removed|dead|died|deaths|killed|mortalities|mortality|morts"
    ),
]
_TIMES = Column(
    "times",
    "flag",
    "Fish with this history",
    "",
    required=False,
    pattern="freq(uency)?|count|number of fish",
)
_VISITS = (
    "pass|run|removal|haul|sample|occasion|visit|survey|session|night|trip|t|survival|c|caught"
)
ACROSS = [
    Column("visit", "flag", "Pass 1, Pass 2…", f"{_VISITS}|pass caught|", numbered=True),
    _TIMES,
]
HISTORY = [
    Column("history", "digits", "Capture history", "history|caught history|encounter history|ch"),
    _TIMES,
]
_DATE = Column("date", "date", "Date", "date|sample date|sampling date|caught date")
_NEVER_POOLED = f"{WATERS}|years?|sites?|reach"


def read(sheets: Sequence[Sheet], options: Options) -> tuple[pd.DataFrame, list[Extract]]:
    chosen = chosen_sheets(sheets, options)
    samples, across, history = (layouts(chosen, c, options) for c in (SAMPLES, ACROSS, HISTORY))
    run = sum(item.column.numbered for item in across[0].found)
    if not samples[0].has("recaptured") and "caught" not in options.columns:
        for candidates, fits in ((history, not history[0].missing), (across, run > 1)):
            if fits:
                found = extract(settle(candidates), options)
                return _by_visit(found, options), [found]
    found = extract(settle(samples), options)
    return _samples(found, options), [found]


def _by_visit(found: Extract, options: Options) -> pd.DataFrame:
    """A row with only 0 and 1 is the history of a fish. One with larger counts is a removal."""
    table = found.table
    if "history" in table:
        texts = found.typed("history").str.replace(r"[\s;]", "", regex=True)
        found.require("history", texts.str.fullmatch("[01]+"), "Write a 0 or a 1 for each visit.")
        if (width := texts.str.len().max()) > texts.str.len().min():
            found.caution(
                "Some histories are short, as when Excel drops leading zeros. Those were put back."
            )
        seen = np.array([list(text) for text in texts.str.zfill(width)], dtype=float)
    else:
        visits = [item.name for item in found.layout.found if item.column.numbered]
        for name in visits:
            whole = table[name].isna() | ((table[name] >= 0) & (table[name] % 1 == 0))
            found.require(name, whole, "Give a whole number of fish.")
        if len(table) == 1 or table[visits].max().max() > 1:
            return _passes(found, visits, options)
        seen = table[visits].fillna(0).to_numpy()
    check_sets(found.layout, table, options, f"{WATERS}|years?")
    times = table.get("times", pd.Series(1.0, table.index))
    if "times" in table:
        found.require("times", (times >= 0) & (times % 1 == 0), "Give a whole number of fish.")
    again = seen * (np.cumsum(seen, axis=1) > 1)
    found.notes.append(f"Each row is a capture history, over {seen.shape[1]} visits.")
    counts = {"caught": times.to_numpy() @ seen, "recaptured": times.to_numpy() @ again}
    return pd.DataFrame({"sample": np.arange(1.0, seen.shape[1] + 1), **counts})


def _passes(found: Extract, visits: list[str], options: Options) -> pd.DataFrame:
    table = found.table[visits]
    if len(table) > 1:
        if not check_sets(found.layout, table.assign(one=1), options, r"\w+", ["one"]):
            raise InputError(
                f"“{found.layout.sheet.name}” has {len(table)} rows of passes. Keep one row, or "
                "add a column that names each."
            )
        found.notes.append("The rows were added up.")
    last = table.columns[table.notna().any()][-1]
    for name in visits[: visits.index(last) + 1]:
        found.require(name, table[name].notna(), "Give the catch of this pass, even if it is 0.")
    caught = table.loc[:, :last].sum().to_numpy()
    return pd.DataFrame({"sample": np.arange(1.0, len(caught) + 1), "caught": caught})


def _samples(found: Extract, options: Options) -> pd.DataFrame:
    table = found.table

    def start_again(sets: pd.Series) -> bool:
        """Whether each set is a run of rows that begins with no marks and then finds some."""
        again = table.get("recaptured", pd.Series(1, table.index)).fillna(0).groupby(sets)
        runs = (sets != sets.shift()).sum() == sets.nunique()
        return bool(runs and (again.first() == 0).all() and (again.max() > 0).all())

    key = ["sample"] if "sample" in table else []
    if gear := check_sets(found.layout, table, options, _NEVER_POOLED, key, start_again):
        found.notes.append(f"The rows of one sample were added up over “{gear}”.")
        sums = table.groupby("sample").transform("sum", min_count=1)
        table = table[["sample"]].join(sums).drop_duplicates("sample")
    table = _in_order(found, table, options)
    if "recaptured" in table and pd.isna(table["recaptured"].iloc[0]):
        table.loc[table.index[0], "recaptured"] = 0  # nothing is marked before the first sample
    table = table.fillna({"removed": 0})
    for name, end in (("newly_marked", -1), ("marks_at_large", 0)):  # where they do not matter
        if name in table and pd.isna(table[name].iloc[end]):
            table.loc[table.index[end], name] = 0
    for name in table.columns.drop("sample", errors="ignore"):
        whole = (table[name] >= 0) & (table[name] % 1 == 0)
        found.require(name, whole, "Give a whole number of fish.")
        if name != "marks_at_large":
            found.require(
                name, table[name] <= table["caught"], "That is more than were caught. Correct it."
            )
    return _marks_returned(found, table, options) if "recaptured" in table else table


def _marks_returned(found: Extract, table: pd.DataFrame, options: Options) -> pd.DataFrame:
    """However the table tells how many marks went back, make it one column."""
    told = [name for name in ("marked_returned", "marks_at_large", "newly_marked") if name in table]
    for header, position in found.layout.spare.items():
        about_marks = re.search(
            r"(?i)(?<!un)(mark|tag|clip)(ed|ged|ped|s)?\b", header.replace("_", " ")
        )
        values = np.array(
            [cells.rough_number(found.layout.sheet.cell(r, position)) for r in table.index]
        )
        if about_marks and not told and not np.isnan(values[:-1]).any():
            at_large = values[0] == 0 and np.all(np.diff(values) >= 0)
            name, text = (
                (
                    "marks_at_large",
                    f"Is “{header}” the number of marked fish in the water before each sample?",
                )
                if at_large
                else (
                    "newly_marked",
                    f"Is “{header}” the number of fish that got a new mark in each sample?",
                )
            )
            if name not in options.columns:
                choices = {header: "Yes", "": "No: every fish that was caught got a mark"}
                raise Question(text, "columns", choices, name)
    if told[:1] == ["marks_at_large"]:
        found.require(
            told[0], table[told[0]].iloc[:1] == 0, "Add the first marking as a sample above it."
        )
        returned = (table["recaptured"] - table[told[0]].diff(-1)).fillna(table["caught"])
        if returned.equals(table["caught"]):
            return table.filter(["sample", "caught", "recaptured"])
    elif told[:1] == ["newly_marked"]:
        fits = table[told[0]] <= table["caught"] - table["recaptured"]
        found.require(told[0], fits, "That is more than the unmarked fish that were caught.")
        returned = table["recaptured"] + table[told[0]]
    elif told or "removed" not in table:
        return table.filter(["sample", "caught", "recaptured", "marked_returned"])
    else:
        returned = table["caught"] - table["removed"]
    return table.filter(["sample", "caught", "recaptured"]).assign(marked_returned=returned)


def _in_order(found: Extract, table: pd.DataFrame, options: Options) -> pd.DataFrame:
    """By the number of the sample; or else by its date; or else as the rows stand."""
    layout = found.layout
    if "sample" in table:
        order, item = table["sample"], layout.found[0]
        found.require(
            "sample", order.notna() & ~order.duplicated(), "Give each sample its own number."
        )
        if item.unit and not order.is_monotonic_increasing:  # day 1 may follow day 31
            found.caution(
                f"The samples were sorted by “{item.header}”. If that is not their order in "
                "time, add a column “Sample” with 1, 2, 3…"
            )
        return table.sort_values("sample")
    for header, position in layout.spare.items():
        if (hit := match(header, _DATE)) and not hit.unsure:
            typed = [layout.sheet.cell(row, position) for row in table.index]
            first = cells.day_order(typed) if options.day_first is None else options.day_first
            try:
                days = [
                    np.argsort([cells.read_date(cell, way) for cell in typed], kind="stable")
                    for way in ((True, False) if first is None else (first,))
                ]
            except InputError:
                break
            if any(map(cells.is_blank, typed)):
                break
            if not np.array_equal(days[0], days[-1]):
                text = f"In the column “{header}”, does the day or the month come first?"
                raise Question(text, "day_first", {True: "Day first", False: "Month first"})
            found.notes.append(f"The samples are in the order of “{header}”.")
            return table.iloc[days[0]].copy()
    found.notes.append("The samples are taken in the order of their rows.")
    return table
