"""Tag returns in three layouts (long, wide, one row per fish), brought to the long one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..core import checks
from ..core.checks import InputError
from . import cells
from .extract import Extract, extract
from .headers import PERIODS, Column, unit_in, words_of
from .locate import Layout, chosen_sheets, layouts, settle
from .options import MOST_PERIODS, Options, Question
from .sources import Sheet
from .tag_table import check_extent, complete

DAYS = 365.25
LAST_RECAPTURE = "last recapture"


def release_length(words: str) -> Column:
    return Column("release_length_cm", "length", "Release length (cm)", words, carried=True)


GROUP = Column("group", "label", "Group", "group|release group", carried=True)
RELEASES = [
    GROUP,
    Column("season", "label", "Season", "season|release season", required=False, carried=True),
    Column("released", "count", "Number released", "release|marked", carried=True),
    release_length("release length"),
]
RECAPTURED = Column("recaptured", "count", "Number recaptured", "recapture|caught|reported")
LENGTH = Column(
    "mean_length_cm", "length", "Mean length (cm)", "recapture length|caught length|length"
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
    Column("monitored", "count", "Monitored (1 or 0)", "monitored", required=False),
]
WIDE = [
    *RELEASES,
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
        [*RELEASES, replace(DATES[0], words="release date"), DATES[1], CAUGHT_ON, LENGTH],
        options,
    )
    if not together[0].missing:
        found = extract(settle(together), options)
        return _single_fish(found, found, options)
    releases = layouts(
        sheets, [*RELEASES[:3], release_length("release length|length"), *DATES], options
    )
    others = [sheet for sheet in chosen if sheet is not releases[0].sheet and sheet.rows]
    if others and len(releases[0].missing) < 2 and releases[0].has("release_date"):
        fish = layouts(others, [replace(GROUP, carried=False), CAUGHT_ON, LENGTH], options)
        return _single_fish(
            extract(settle(releases[:1]), options), extract(settle(fish), options), options
        )
    raise _what_is_missing(max(long, wide, together, key=lambda tried: tried[0].score[0]))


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
            and best.missing[0].name in ("period", "mean_length_cm")
            and not best.has("period")
        ):
            return error
    spare = {h: h for h in best.choices if h not in [item.header for item in best.found]}
    if spare:
        return Question(f"{totals} Is one of these columns the period?", "columns", spare, "period")
    return InputError(f"“{best.sheet.name}” has no period column. {totals}")


def _check_releases(found: Extract) -> None:
    table = found.table
    found.require("group", table["group"].notna(), "Name the release group.")
    found.require(
        "released",
        (table["released"] > 0) & (table["released"] % 1 == 0),
        "Give a whole number of fish above 0.",
    )
    found.require_positive("release_length_cm")
    for name in ("released", "release_length_cm", "release_date", "monitored_until"):
        if name in table:
            first = table.groupby("group")[name].transform("first")
            found.require(
                name,
                (table[name] == first) | table[name].isna(),
                "This group has another value in an earlier row. Make them the same.",
            )


def _check_catch(
    found: Extract, count: str | None, length: str | None, at_release: pd.Series
) -> None:
    table = found.table
    caught = table[count] if count else pd.Series(1, table.index)
    if count:
        found.require(
            count,
            caught.isna() | ((caught >= 0) & (caught % 1 == 0)),
            "Give a whole number of fish.",
        )
    if length:
        ratio = (table[length] / at_release).where(caught > 0)
        found.require(
            length,
            ~(ratio <= 0.5),
            "That is under half the length at release. Check it and its unit, or leave it empty.",
        )
        if ratio.min() > 8:
            checks.warn(
                f"Every recaptured fish is at least {ratio.min():.0f} times its length at "
                "release. Are both lengths in the unit that their headers give?"
            )


def _period_years(options: Options, stated: float | None, firm: bool = False) -> float:
    given = options.period_years
    if given is None and stated is None:
        lengths = {
            0.25: "A quarter",
            1 / 12: "A month",
            1.0: "A year",
            0.5: "Half a year",
            7 / DAYS: "A week",
        }
        raise Question("How long is one period?", "period_years", lengths)
    years = float(checks.positive("period_years", stated if given is None else given))
    if stated is not None and not np.isclose(years, stated, rtol=0.03):
        message = (
            f"`period_years` is {years:g}, but the table's periods are {stated:.4g} years long."
        )
        if firm:
            raise InputError(f"{message} Make the two agree.")
        checks.warn(message)
    if years > 2:
        checks.warn(
            f"`period_years` is {years:g}, a very long period. If you meant {years:g} "
            f"months, give {years / 12:.4g}; if days, give {years / 365:.4g}."
        )
    return years


def _long(found: Extract, options: Options) -> tuple[pd.DataFrame, list[Extract]]:
    table = found.table
    _check_releases(found)
    period = table["period"]
    found.require(
        "period",
        period.between(1, MOST_PERIODS) & (period % 1 == 0),
        f"Number the periods 1, 2, 3… from each group's release, up to {MOST_PERIODS}.",
    )
    found.require(
        "period",
        ~table.duplicated(["group", "period"]),
        "This group already has that period. Keep one row for each.",
    )
    _check_catch(found, "recaptured", "mean_length_cm", table["release_length_cm"])
    unit = next(item.unit for item in found.layout.found if item.name == "period")
    stated = PERIODS.get(unit or "")
    if "period_length_years" in table:
        stated = table["period_length_years"].iloc[0]
        found.require(
            "period_length_years",
            table["period_length_years"].fillna(stated) == stated,
            "Give all periods the same length.",
        )
    years = _period_years(options, stated, firm="period_length_years" in table)
    return complete(table, table, years, options, found.notes), [found]


def _wide(found: Extract, options: Options) -> tuple[pd.DataFrame, list[Extract]]:
    table = found.table
    _check_releases(found)
    found.require("group", ~table["group"].duplicated(), "Keep one row for each group.")
    run = [item for item in found.layout.found if item.column.name == "recaptured"]
    parts = []
    for item in run:
        if not item.number or item.number % 1 or item.number > MOST_PERIODS:
            raise InputError(
                f"The column “{item.header}” has no usable period. "
                "Number the periods 1, 2, 3… from release."
            )
        length = f"mean_length_cm:{item.number:g}"
        _check_catch(
            found, item.name, length if length in table else None, table["release_length_cm"]
        )
        parts.append(
            pd.DataFrame(
                {
                    "group": table["group"],
                    "period": item.number,
                    "recaptured": table[item.name],
                    "mean_length_cm": table.get(length, np.nan),
                }
            )
        )
    years = _period_years(
        options, PERIODS.get(unit_in(set(words_of(run[0].header)), "period")[0] or "")
    )
    return complete(table, pd.concat(parts), years, options, found.notes), [found]


def _single_fish(
    releases: Extract, fish: Extract, options: Options
) -> tuple[pd.DataFrame, list[Extract]]:
    _check_releases(releases)
    releases.require("release_date", releases.table["release_date"].notna(), "Give the date.")
    groups, caught = releases.table.groupby("group").first(), fish.table
    fish.require(
        "group",
        caught["group"].isin(groups.index),
        "No release has that name. Correct it, or add the release.",
    )
    # In one shared sheet, a row with neither date nor length is a release without recaptures.
    caught = caught[
        caught["recapture_date"].notna() | caught["mean_length_cm"].notna() | (fish is not releases)
    ]
    days = caught["recapture_date"] - caught["group"].map(groups["release_date"])
    fish.require("recapture_date", days >= 0, "Give a date on or after the group's release.")
    _check_catch(fish, None, "mean_length_cm", fish.table["group"].map(groups["release_length_cm"]))

    years = _period_years(options, None)
    until = groups.get("monitored_until", pd.Series(np.nan, groups.index))
    if until.isna().any():
        if options.monitored_until is None:
            text = (
                "Until when were tags collected? The best mend is a column "
                "“Monitored until”, with a date for each group."
            )
            raise Question(text, "monitored_until", {LAST_RECAPTURE: "Until the last recapture"})
        last = options.monitored_until == LAST_RECAPTURE
        until = until.fillna(
            caught["recapture_date"].max()
            if last
            else cells.read_date(str(options.monitored_until), options.day_first)
        )
    periods = (
        ((until - groups["release_date"] + 1) // (DAYS * years)).fillna(0).clip(lower=0).astype(int)
    )
    if not periods.any():
        raise InputError(
            "No group was monitored for one whole period. Choose "
            "shorter periods, or check the dates."
        )
    check_extent(len(groups), int(periods.max()))
    period = (days // (DAYS * years) + 1).rename("period")
    late = period > caught["group"].map(periods)
    fish.left_out |= dict.fromkeys(late.index[late], "after the last whole period")
    fish.notes += [
        f"Group {name} was not monitored for a whole period, and is left out."
        for name in periods.index[periods == 0]
    ]
    sums = (
        caught[~late]
        .groupby(["group", period[~late].astype(int)])["mean_length_cm"]
        .agg(recaptured="size", mean_length_cm="mean")
    )
    every = pd.MultiIndex.from_tuples(
        [(g, p + 1) for g, n in periods.items() for p in range(n)], names=["group", "period"]
    )
    counts = sums.reindex(every).fillna({"recaptured": 0}).round(10).reset_index()
    return complete(groups.reset_index(), counts, years, options, fish.notes), list(
        dict.fromkeys([releases, fish])
    )
