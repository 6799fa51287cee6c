"""Tag returns in every layout, brought to one row for each group and period since release."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from ..core.checks import InputError
from .cells import calendar_span, text_of
from .extract import Extract, extract
from .headers import PERIODS, unit_in, words_of
from .locate import Layout, chosen_sheets, layouts, settle
from .offers import other_quantity
from .options import MOST_PERIODS, Options, Question
from .sets import WATERS, check_sets
from .sources import Sheet
from .tag_calendar import by_calendar, calendar_period, first_period, named_groups
from .tag_checks import check_catch, check_releases, period_years
from .tag_columns import (
    CALENDAR,
    CAUGHT_ON,
    DATES,
    EVENTS,
    FATE,
    FISH_PER_ROW,
    GROUP,
    LENGTH,
    LONG,
    MATRIX,
    RELEASES,
    SIZE,
    WIDE,
    release_size,
)
from .tag_dates import event_log, fish_per_row, single_fish
from .tag_meaning import check_fishery
from .tag_table import added_up, check_extent, complete

_CALENDAR_YEAR = 1900


Read = tuple[pd.DataFrame, list[Extract]]


def read(sheets: Sequence[Sheet], options: Options) -> Read:
    table, extracts = _any_layout(sheets, options)
    check_fishery(table, extracts, options)
    return table, extracts


def _any_layout(sheets: Sequence[Sheet], options: Options) -> Read:
    chosen = chosen_sheets(sheets, options)
    long, wide, calendar = (layouts(chosen, wanted, options) for wanted in (LONG, WIDE, CALENDAR))
    if _is_by_calendar(calendar[0], long[0]):
        return _long(by_calendar(_counted(calendar, options), options), options)
    if not long[0].missing:
        return _long(_counted(long, options), options)
    if wide[0].has("released") and any(calendar_span(item.number) for item in wide[0].found):
        return _wide(named_groups(_counted(layouts(chosen, MATRIX, options), options)), options)
    if not wide[0].missing:
        return _wide(_counted(wide, options), options)
    fish = [*SIZE, FATE, FISH_PER_ROW]
    dates = [replace(DATES[0], words="release date"), DATES[1], replace(CAUGHT_ON, sparse=True)]
    together = layouts(chosen, [*RELEASES, *dates, *fish], options)
    if not together[0].missing:
        found = extract(fish_per_row(_with_lengths(settle(together))), options)
        return single_fish(found, found, options)
    releases = layouts(
        sheets, [*RELEASES[:3], *release_size("release length|length"), *DATES], options
    )
    others = [sheet for sheet in chosen if sheet is not releases[0].sheet and sheet.rows]
    events = layouts(chosen, EVENTS, options)
    is_log = (
        events[0].has("tag") and events[0].has("recapture_date") and not releases[0].has("released")
    )
    if is_log and (events[0].has("event") or not others):
        return event_log(extract(settle(events), options), options)
    if others and len(releases[0].missing) < 2 and releases[0].has("release_date"):
        twins = [t.sheet.name for t in releases if not t.missing and not t.sheet.hidden]
        if len(twins) > 1:
            raise InputError(
                f"“{twins[0]}” and “{twins[1]}” both list releases. Put them all on one sheet."
            )
        released = extract(settle(releases[:1]), options)
        caught = settle(layouts(others, [replace(GROUP, carried=False), CAUGHT_ON, *fish], options))
        return single_fish(released, extract(fish_per_row(_with_lengths(caught)), options), options)
    # The wide layout needs the fewest columns, so it is the likeliest only if it has a run.
    likely = [long, together] + [wide] * any(item.number for item in wide[0].found)
    raise _what_is_missing(max(likely, key=lambda tried: tried[0].score[0]))


def _is_by_calendar(calendar: Layout, long: Layout) -> bool:
    """Whether the table tells when by the calendar. Periods since release come first."""
    at = {item.name: item.position for item in calendar.found}
    if calendar.missing or not all(map(calendar_span, calendar.sample(at["recapture_date"]))):
        return False
    periods = [long.sample(item.position) for item in long.found if item.name == "period"]
    if "period" in at:  # a quarter or a month of that year, unless it counts on past the year's end
        item = next(item for item in calendar.found if item.name == "period")
        rows = range(calendar.first_row, len(calendar.sheet.rows))
        numbers = (re.sub(r"\D", "", text_of(calendar.sheet.cell(r, item.position))) for r in rows)
        last = max(int(number or 0) for number in numbers)
        since = re.search("(?i)since|after|post|from", item.header)
        return not since and last <= {"quarter": 4, "months": 12}.get(item.unit or "", 0)
    return not periods or all(map(calendar_span, periods[0]))


def _counted(candidates: list[Layout], options: Options) -> Extract:
    return extract(_with_lengths(settle(candidates)), options)


def _with_lengths(layout: Layout) -> Layout:
    """Lengths may be absent. But do not miss them for the sake of an unknown header."""
    numbered = any(item.column.numbered for item in layout.found)
    if not (numbered or layout.has(LENGTH.name) or LENGTH.name in layout.named):
        offers = layout.offers(LENGTH)
        if offers := {n: offers[n] for n in offers if other_quantity(n, "count") == "length"}:
            text = f"Does one of these columns hold the “{LENGTH.label}” of the recaptured fish?"
            raise Question(
                text, "columns", offers | {"": "No, they were not measured"}, LENGTH.name
            )
    return layout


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
            and best.missing[0].name == "period"
            and not best.has("period")
        ):
            return error
    if (spare := best.offers(LONG[-1])) and "period" not in best.named:
        return Question(f"{totals} Is one of these columns the period?", "columns", spare, "period")
    return InputError(f"“{best.sheet.name}” has no period column. {totals}")


def _long(found: Extract, options: Options) -> Read:
    gear = check_sets(found.layout, found.table, options, WATERS, ["group", "period"])
    table = found.table
    check_releases(found, options)
    if "kept" in table and "put_back" not in table:
        found.require(
            "kept", ~(table["kept"] > table["recaptured"]), "That is more than were recaptured."
        )
        table["put_back"] = table["recaptured"] - table["kept"]
    elif "put_back" in table:
        fits = table["put_back"].isna() | table["put_back"].between(0, table["recaptured"])
        found.require("put_back", fits, "Give how many of the recaptured fish were put back.")
    period = table["period"]
    found.require(
        "period",
        period.between(1, MOST_PERIODS) & (period % 1 == 0) & (period.min() < _CALENDAR_YEAR),
        f"Number the periods 1, 2, 3… from each group's release, up to {MOST_PERIODS}. "
        "With calendar years, add a column “Release year”.",
    )
    found.require(
        "period",
        ~table.duplicated(["group", "period"]) | bool(gear),
        "This group already has that period. Keep one row for each.",
    )
    check_catch(found, "recaptured", "mean_length_cm", table["release_length_cm"])
    unit = next((item.unit for item in found.layout.found if item.name == "period"), None)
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
    if "first_period_years" in table:
        fits = ~(table["first_period_years"] <= 0) & ~(table["first_period_years"] > 1.01 * years)
        found.require(
            "first_period_years", fits, "Give a time above 0, and no longer than a period."
        )
    if gear:
        found.notes.append(f"The rows of one group and period were added up over “{gear}”.")
    counts = added_up(table).reset_index() if gear else table
    return complete(table, counts.assign(expected=True), years, options, found), [found]


def _wide(found: Extract, options: Options) -> Read:
    table = found.table
    check_sets(found.layout, table, options, WATERS, ["group"])
    check_releases(found, options)
    found.require("group", ~table["group"].duplicated(), "Keep one row for each group.")
    run = [item for item in found.layout.found if item.column.name == "recaptured"]
    check_extent(len(table), len(run))
    parts, by_year = [], "release_date" in table
    for item in run:
        if not item.number or item.number % 1 or (item.number > _CALENDAR_YEAR) != by_year:
            raise InputError(
                f"The column “{item.header}” has no usable period. "
                "Number the periods 1, 2, 3… from release."
            )
        length = f"mean_length_cm:{item.number:g}"
        check_catch(found, item.name, length, table["release_length_cm"])
        period = pd.Series(item.number, table.index)
        if by_year:
            period = calendar_period(
                date(int(item.number), 1, 1).toordinal(), table["release_date"], 12
            )
            found.require(
                item.name,
                (period > 0) | ~(table[item.name] > 0),
                "That year is before the release.",
            )
        parts.append(
            pd.DataFrame(
                {
                    "group": table["group"],
                    "period": period,
                    "recaptured": table[item.name],
                    "mean_length_cm": table.get(length, np.nan),
                    # Excel's accounting format shows 0 as a dash.
                    "expected": found.typed(item.name).isin(["-", "–", "—"]),
                }
            )[period > 0]
        )
    if by_year:
        table["first_period_years"] = first_period(table["release_date"], 12)
        return complete(
            table,
            pd.concat(parts, ignore_index=True),
            period_years(options, 1.0, True),
            options,
            found,
        ), [found]
    years = period_years(
        options, PERIODS.get(unit_in(set(words_of(run[0].header)), "period")[0] or "")
    )
    return complete(table, pd.concat(parts, ignore_index=True), years, options, found), [found]
