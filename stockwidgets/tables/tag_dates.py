"""Tag returns with one row per fish, counted by period."""

import numpy as np
import pandas as pd

from ..core.checks import InputError
from . import cells
from .extract import Extract
from .headers import words_of
from .locate import Layout
from .options import Options, Question
from .tag_checks import DAYS, check_catch, check_releases, period_years
from .tag_table import check_extent, complete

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
    check_releases(releases)
    releases.require("release_date", releases.table["release_date"].notna(), "Give the date.")
    groups = releases.table.groupby("group").first()
    caught = _caught(fish, groups, shared=fish is releases)
    days = caught["recapture_date"] - caught["group"].map(groups["release_date"])
    fish.require("recapture_date", days >= 0, "Give a date on or after the group's release.")

    years = period_years(options, None)
    length, until = DAYS * years, _until(groups, caught, options)
    # A calendar quarter can be two days shorter than a quarter of a year, and is still whole.
    followed = until - groups["release_date"] + 1 + min(2, length / 40)
    periods = (followed // length).fillna(0).clip(0, 1e9).astype(int)
    if not periods.any():
        raise InputError(
            "No group was monitored for one whole period. Choose "
            "shorter periods, or check the dates."
        )
    check_extent(len(groups), int(periods.max()))
    period = (days // length + 1).rename("period")
    after = caught["recapture_date"] > caught["group"].map(until)
    if after.any():
        fish.caution(
            f"{after.sum():,} row(s) have a date after monitoring ended, and are left out. "
            f"The first is {fish.layout.sheet.row_name(after.idxmax())}."
        )
    late = after | (period > caught["group"].map(periods))
    fish.left_out |= dict.fromkeys(late.index[late], "late")

    lengths, count = caught["mean_length_cm"], caught["recaptured"]
    parts = {"recaptured": count, "measured": count * lengths.notna(), "cm": count * lengths}
    sums = pd.DataFrame(parts)[~late].groupby([caught["group"][~late], period[~late].astype(int)])
    every = pd.MultiIndex.from_tuples(
        [(g, p + 1) for g, n in periods.items() for p in range(n)], names=["group", "period"]
    )
    counts = sums.sum().reindex(every).fillna(0)
    counts["mean_length_cm"] = (counts["cm"] / counts["measured"]).round(10)
    table = complete(groups.reset_index(), counts.reset_index(), years, options, fish)
    return table, list(dict.fromkeys([releases, fish]))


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
        table = table[table["recapture_date"].notna() | table["mean_length_cm"].notna()]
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


def _until(groups: pd.DataFrame, caught: pd.DataFrame, options: Options) -> pd.Series:
    """The last day on which each group's tags were collected."""
    until = groups.get("monitored_until", pd.Series(np.nan, groups.index))
    if until.notna().all():
        return until
    if options.monitored_until is None:
        text = (
            "Until when were tags collected? The best mend is a column "
            "“Monitored until”, with a date for each group."
        )
        raise Question(text, "monitored_until", {LAST_RECAPTURE: "Until the last recapture"})
    if str(options.monitored_until) == LAST_RECAPTURE:
        return until.fillna(caught["recapture_date"].max())
    try:
        return until.fillna(cells.read_date(str(options.monitored_until), options.day_first))
    except Question:
        raise
    except InputError as error:
        raise InputError(f"`monitored_until`: {error}") from None
