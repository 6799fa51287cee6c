"""Tag returns with one row per fish, counted by period."""

import numpy as np
import pandas as pd

from ..core.checks import InputError
from . import cells
from .extract import Extract
from .headers import words_of
from .locate import Layout
from .options import Options, Question
from .sets import WATERS, check_sets
from .tag_calendar import (
    DAYS,
    calendar_period,
    check_release_dates,
    first_period,
    months_later,
    spans,
)
from .tag_checks import check_catch, check_releases, period_years
from .tag_events import put_back, releases_and_recaptures
from .tag_table import added_up, check_extent, complete

LAST_RECAPTURE = "last recapture"
_COUNT_WORDS = {"number", "numbers", "no", "nr", "num", "n", "count", "quantity", "qty", "total"}
_COUNT_WORDS |= {"of", "fish", "tags", "recapture", "caught", "reported"}


def fish_per_row(layout: Layout) -> Layout:
    """Ask about a column which suggests that a row stands for several fish."""
    if "recaptured" in layout.named:
        return layout
    rows = range(layout.first_row, len(layout.sheet.rows))
    for name, position in layout.spare.items():
        if (words := set(words_of(name))) and words <= _COUNT_WORDS:
            values = np.array([cells.rough_number(layout.sheet.cell(r, position)) for r in rows])
            values = values[~np.isnan(values)]
            serial = values.size > 20 and np.unique(values).size == values.size
            if (values > 1).any() and not serial:
                raise Question(
                    f"Does “{name}” in “{layout.sheet.name}” give the number of fish in each row?",
                    "columns",
                    {name: "Yes", "": "No, each row is one fish"},
                    "recaptured",
                )
    return layout


def single_fish(
    releases: Extract, fish: Extract, options: Options
) -> tuple[pd.DataFrame, list[Extract]]:
    extracts = list(dict.fromkeys([releases, fish]))
    for found in extracts:
        check_sets(found.layout, found.table, options, WATERS)
    check_releases(releases, options)
    check_release_dates(releases)
    if "monitored_until" in releases.table:
        until, months = releases.table["monitored_until"], spans(releases, "monitored_until")
        vague = until.notna() & (months > 0)
        releases.table.loc[vague, "monitored_until"] = months_later(until[vague], months[vague]) - 1
    groups = releases.table.groupby("group").first()
    if options.where and fish is not releases:  # the fish of the releases that were not chosen
        at = releases.layout.found[0].position
        others = {cells.text_of(row[at]) for row in releases.layout.sheet.rows if len(row) > at}
        fish.table = fish.table[~fish.table["group"].isin(others - set(groups.index))]
    caught = _caught(fish, groups, shared=fish is releases)
    caught = caught.assign(release_date=caught["group"].map(groups["release_date"]))
    if "fate" in caught:
        caught["put_back"] = caught["recaptured"] * put_back(fish, caught.index, options)
    return _by_period(groups, caught, fish, options), extracts


def event_log(found: Extract, options: Options) -> tuple[pd.DataFrame, list[Extract]]:
    groups, caught = releases_and_recaptures(found, options)
    check_sets(found.layout, found.table, options, WATERS)
    at_release = caught["group"].map(groups["release_length_cm"]).reindex(found.table.index)
    check_catch(found, None, "mean_length_cm", at_release)
    if caught.empty:
        raise InputError(
            "No tag in this log was caught again. If these rows are all recaptures, add a table "
            "of releases, with the number released in each group."
        )
    return _by_period(groups, caught.assign(recaptured=1.0), found, options), [found]


def _by_period(
    groups: pd.DataFrame, caught: pd.DataFrame, fish: Extract, options: Options
) -> pd.DataFrame:
    """Count the fish. One whose date has no day is put in the middle of its month or year."""
    if "put_back" in caught:
        fish.left_out |= dict.fromkeys(caught.index[caught["put_back"].isna()], "no catch")
        caught = caught[caught["put_back"].notna()]
    first, released = caught["recapture_date"], caught["release_date"]
    fish.require("recapture_date", first.notna(), "Give a date on or after the group's release.")
    months = spans(fish, "recapture_date")[caught.index]
    last = first.where(months == 0, months_later(first, months) - 1)
    fish.require("recapture_date", last >= released, "Give a date on or after the group's release.")
    coarsest = int(months.max()) if len(months) else 0
    years = period_years(options, 1.0 if coarsest == 12 and options.period_years is None else None)
    length, until = DAYS * years, _until(groups, last, options)
    fish.require(
        "recapture_date",
        months <= 12.2 * years,
        "That does not tell in which period the fish was caught. Give its day, or use longer "
        "periods.",
    )
    # A calendar quarter can be two days shorter than a quarter of a year, and is still whole.
    end = until.fillna(0) + 1 + min(2, length / 40)
    if coarsest > 11 * years:  # the dates know only calendar periods
        periods = calendar_period(end, groups["release_date"], coarsest) - 1
        period = calendar_period(first, released, coarsest)
        groups = groups.assign(first_period_years=first_period(groups["release_date"], coarsest))
    else:
        periods = (end - groups["release_date"]) // length
        period = ((np.maximum(first, released) + last) / 2 - released) // length + 1
    periods = periods.clip(0, 1e9).astype(int)
    if not periods.any():
        raise InputError(
            "No group was monitored for one whole period. Choose shorter periods, or check the "
            "dates."
        )
    check_extent(len(groups), int(periods.max()))
    if (after := first > caught["group"].map(until)).any():
        fish.caution(
            f"{after.sum():,} row(s) have a date after monitoring ended, and are left out. "
            f"The first is {fish.layout.sheet.row_name(after.idxmax())}."
        )
    late = after | (period > caught["group"].map(periods))
    fish.left_out |= dict.fromkeys(late.index[late], "late")
    every = pd.MultiIndex.from_tuples(
        [(g, p + 1) for g, n in periods.items() for p in range(n)], names=["group", "period"]
    )
    counts = added_up(caught.assign(period=period.astype(int))[~late]).reindex(every)
    return complete(
        groups.reset_index(), counts.fillna({"recaptured": 0}).reset_index(), years, options, fish
    )


def _caught(fish: Extract, groups: pd.DataFrame, shared: bool) -> pd.DataFrame:
    """The rows that are recaptures, with the number of fish in each."""
    table, sheet, group = fish.table, fish.layout.sheet, fish.layout.found[0]
    fish.require(
        "group",
        table["group"].isin(groups.index),
        "No release has that name. Correct it, or add the release.",
    )
    check_catch(fish, None, "mean_length_cm", table["group"].map(groups["release_length_cm"]))
    if shared:  # a row with neither date nor length is a release without recaptures
        table = table[table.filter(["recapture_date", "mean_length_cm"]).notna().any(axis=1)]
    else:
        for row in fish.left_out:
            name = cells.text_of(sheet.cell(row, group.position))
            if name in groups.index and fish.left_out[row] == "note":
                raise InputError(
                    f"{sheet.place(row, group.position, group.header)} is {name}, but this fish "
                    "has no date. Give its date, or remove the row."
                )
    if "recaptured" not in table:
        return table.assign(recaptured=1.0)
    count = table["recaptured"]
    fish.require("recaptured", (count >= 0) & (count % 1 == 0), "Give a whole number of fish.")
    return table


def _until(groups: pd.DataFrame, last: pd.Series, options: Options) -> pd.Series:
    """The last day on which each group's tags were collected."""
    until = groups.get("monitored_until", pd.Series(np.nan, groups.index))
    if until.notna().all():
        return until
    if options.monitored_until is None:
        text = (
            "Until when were tags collected? The best fix is a column "
            "“Monitored until”, with a date for each group."
        )
        raise Question(text, "monitored_until", {LAST_RECAPTURE: "Until the last recapture"})
    if str(options.monitored_until) == LAST_RECAPTURE:
        return until.fillna(last.max())
    try:
        day = pd.Series([cells.read_date(str(options.monitored_until), options.day_first)])
        if span := cells.calendar_span(options.monitored_until):
            day = months_later(day, span[1]) - 1
        return until.fillna(day[0])
    except Question:
        raise
    except InputError as error:
        raise InputError(f"`monitored_until`: {error}") from None
