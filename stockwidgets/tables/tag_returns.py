"""Tag returns in three layouts (long, wide, one row per fish), brought to the long one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..core.checks import InputError
from .extract import Extract, extract
from .headers import PERIODS, Column, unit_in, words_of
from .locate import Layout, chosen_sheets, layouts, settle
from .options import MOST_PERIODS, Options, Question
from .sources import Sheet
from .tag_checks import check_catch, check_releases, period_years
from .tag_dates import fish_per_row, single_fish
from .tag_table import check_extent, complete

_CALENDAR_YEAR = 1900


def release_length(words: str) -> Column:
    return Column("release_length_cm", "length", "Release length (cm)", words, carried=True)


GROUP = Column("group", "label", "Group", "group|release group", carried=True)
RELEASES = [
    GROUP,
    Column("season", "label", "Season", "season|release season", required=False, carried=True),
    Column("released", "count", "Number released", "release|marked", carried=True),
    release_length("release length"),
]
RECAPTURED = Column(
    "recaptured", "count", "Number recaptured", "recapture|caught|reported", sparse=True
)
LENGTH = Column(
    "mean_length_cm",
    "length",
    "Mean length (cm)",
    "recapture length|caught length|length",
    sparse=True,
)
LONG = [
    *RELEASES,
    Column(
        "period_length_years",
        "time",
        "Period length (years)",
        "period length|period duration",
        required=False,
        carried=True,
    ),
    Column(
        "period",
        "period",
        "Period",
        "period||period release|recapture period|release|large|recapture",
    ),
    RECAPTURED,
    LENGTH,
    Column(
        "monitored",
        "flag",
        "Monitored (1 or 0)",
        "monitored|monitored 1 or 0|monitored 1 0|monitored yes|monitored yes or",
        required=False,
        sparse=True,
    ),
]
WIDE = [
    *(replace(column, carried=False, sparse=not column.required) for column in RELEASES),
    replace(RECAPTURED, words=RECAPTURED.words + "|", numbered=True),
    replace(LENGTH, numbered=True),
]
DATES = [
    Column("release_date", "date", "Release date", "release date|date", carried=True),
    Column(
        "monitored_until",
        "date",
        "Monitored until",
        "monitored until|monitoring end|end monitoring|end date|until",
        required=False,
        carried=True,
    ),
]
CAUGHT_ON = Column("recapture_date", "date", "Recapture date", "recapture date|caught date|date")
# No header names this column by itself: "Recapture no." may be a count or a serial number.
FISH_PER_ROW = Column("recaptured", "flag", "Fish in each row", "?", required=False, sparse=True)
ALL_COLUMNS = [*LONG, *DATES, CAUGHT_ON]
# The period goes last, so that "Released" and "Recaptured" are taken before it looks.
LONG = sorted(LONG, key=lambda column: column.name == "period")

TEMPLATE = pd.DataFrame(
    [
        [name, "spring", 5000, length, quarter + 1, caught, length + gain]
        for name, length, counts in [
            ("Example small", 15, [9, 14, 16, 15, 11, 8]),
            ("Example large", 22, [52, 60, 49, 35, 21, 13]),
        ]
        for quarter, (caught, gain) in enumerate(
            zip(counts, [1.6, 4.4, 7.3, 9.6, 12.1, 14], strict=True)
        )
    ],
    columns=[*(column.label for column in RELEASES), "Quarter", RECAPTURED.label, LENGTH.label],
)


def read(sheets: Sequence[Sheet], options: Options) -> tuple[pd.DataFrame, list[Extract]]:
    chosen = chosen_sheets(sheets, options)
    long, wide = layouts(chosen, LONG, options), layouts(chosen, WIDE, options)
    if not long[0].missing:
        return _long(extract(settle(long), options), options)
    if not wide[0].missing:
        return _wide(extract(settle(wide), options), options)
    together = layouts(
        chosen,
        [
            *RELEASES,
            replace(DATES[0], words="release date"),
            DATES[1],
            replace(CAUGHT_ON, sparse=True),
            LENGTH,
            FISH_PER_ROW,
        ],
        options,
    )
    if not together[0].missing:
        found = extract(fish_per_row(settle(together)), options)
        return single_fish(found, found, options)
    releases = layouts(
        sheets, [*RELEASES[:3], release_length("release length|length"), *DATES], options
    )
    others = [sheet for sheet in chosen if sheet is not releases[0].sheet and sheet.rows]
    if others and len(releases[0].missing) < 2 and releases[0].has("release_date"):
        twins = [t.sheet.name for t in releases if not t.missing and not t.sheet.hidden]
        if len(twins) > 1:
            raise InputError(
                f"“{twins[0]}” and “{twins[1]}” both list releases. Put them all on one sheet."
            )
        wanted = [replace(GROUP, carried=False), CAUGHT_ON, LENGTH, FISH_PER_ROW]
        released = extract(settle(releases[:1]), options)
        fish = extract(fish_per_row(settle(layouts(others, wanted, options))), options)
        return single_fish(released, fish, options)
    # The wide layout needs the fewest columns, so it is the likeliest only if it has a run.
    likely = [long, together] + [wide] * any(item.number for item in wide[0].found)
    raise _what_is_missing(max(likely, key=lambda tried: tried[0].score[0]))


def _what_is_missing(candidates: list[Layout]) -> InputError:
    best = candidates[0]
    totals = (
        "The fit needs recaptures period by period, because their timing tells deaths from "
        "fishing. With totals only, use the recapture bounds (lesson 04, or recapture_bounds)."
    )
    try:
        settle(candidates)
    except InputError as error:
        if not (
            best.has("recaptured")
            and not best.doubts
            and not any(item.column.numbered for item in best.found)
            and best.missing[0].name in ("period", "mean_length_cm")
            and not best.has("period")
        ):
            return error
    if (spare := {name: name for name in best.spare}) and "period" not in best.named:
        return Question(f"{totals} Is one of these columns the period?", "columns", spare, "period")
    return InputError(f"“{best.sheet.name}” has no period column. {totals}")


def _long(found: Extract, options: Options) -> tuple[pd.DataFrame, list[Extract]]:
    table = found.table
    check_releases(found)
    period = table["period"]
    found.require(
        "period",
        period.between(1, MOST_PERIODS) & (period % 1 == 0) & (period.min() < _CALENDAR_YEAR),
        f"Number the periods 1, 2, 3… from each group's release, up to {MOST_PERIODS}.",
    )
    found.require(
        "period",
        ~table.duplicated(["group", "period"]),
        "This group already has that period. Keep one row for each.",
    )
    check_catch(found, "recaptured", "mean_length_cm", table["release_length_cm"])
    unit = next(item.unit for item in found.layout.found if item.name == "period")
    stated = PERIODS.get(unit or "")
    firm = "period_length_years" in table and table["period_length_years"].notna().any()
    if firm:
        stated = table["period_length_years"].dropna().iloc[0]
        found.require(
            "period_length_years", ~(table["period_length_years"] <= 0), "Give a number above 0."
        )
        found.require(
            "period_length_years",
            table["period_length_years"].fillna(stated) == stated,
            "Give all periods the same length.",
        )
    if "monitored" in table:
        watched = table["monitored"]
        found.require("monitored", watched.isin([0, 1]) | watched.isna(), "Give 1 or 0.")
        found.require(
            "monitored",
            (watched != 0) | ~(table["recaptured"] > 0),
            "But this period has recaptures. Give 1, or remove the count.",
        )
    years = period_years(options, stated, firm)
    step = int(np.gcd.reduce(period.astype(int)))
    if stated and step > 1 and np.isclose(years, step * stated, rtol=0.03):
        mend = f"The periods go up in steps of {step}. Number them 1, 2, 3… instead."
        found.require("period", period == 1, mend)
    return complete(table, table.assign(expected=True), years, options, found), [found]


def _wide(found: Extract, options: Options) -> tuple[pd.DataFrame, list[Extract]]:
    table = found.table
    check_releases(found)
    found.require("group", ~table["group"].duplicated(), "Keep one row for each group.")
    run = [item for item in found.layout.found if item.column.name == "recaptured"]
    check_extent(len(table), len(run))
    parts = []
    for item in run:
        if not item.number or item.number % 1 or item.number >= _CALENDAR_YEAR:
            raise InputError(
                f"The column “{item.header}” has no usable period. "
                "Number the periods 1, 2, 3… from release."
            )
        length = f"mean_length_cm:{item.number:g}"
        check_catch(
            found, item.name, length if length in table else None, table["release_length_cm"]
        )
        parts.append(
            pd.DataFrame(
                {
                    "group": table["group"],
                    "period": item.number,
                    "recaptured": table[item.name],
                    "mean_length_cm": table.get(length, np.nan),
                    # Excel's accounting format shows 0 as a dash.
                    "expected": found.typed(item.name).isin(["-", "–", "—"]),
                }
            )
        )
    years = period_years(
        options, PERIODS.get(unit_in(set(words_of(run[0].header)), "period")[0] or "")
    )
    return complete(table, pd.concat(parts, ignore_index=True), years, options, found), [found]
