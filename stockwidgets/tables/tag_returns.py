"""A table of tag returns, checked and laid out by group and period."""

import numpy as np
import pandas as pd

from ..core import checks
from ..core.checks import InputError
from ..core.tag_model import TagReturns
from ..core.text import number
from .reader import Table, read_table, require

COLUMNS = {
    "group": str,
    "season": str,
    "released": float,
    "release_length_cm": float,
    "period": float,
    "recaptured": float,
    "mean_length_cm": float,
}
MOST_PERIODS = 5000


def read_tag_returns(
    table: Table, period_years: float, missing_periods: str | None = None
) -> TagReturns:
    years = float(checks.positive("period_years", period_years))
    if years > 2:
        checks.warn(
            f"`period_years` is {years:g}, a very long period. If you meant {years:g} months, "
            f"give {years / 12:.4g}; if days, give {years / 365:.4g}."
        )
    checks.one_of("missing_periods", missing_periods, [None, "zero", "unmonitored"])
    rows = read_table(table, COLUMNS, optional=["season", "period", "mean_length_cm"])
    _check_rows(rows)

    codes, names = pd.factorize(rows["group"], sort=True)
    period = rows["period"].to_numpy(dtype=int) - 1
    recaptured, mean_length = np.full((2, len(names), period.max() + 1), np.nan)
    recaptured[codes, period] = rows["recaptured"]
    mean_length[codes, period] = rows["mean_length_cm"].where(rows["recaptured"] != 0)

    listed = np.zeros(recaptured.shape, dtype=bool)
    listed[codes, period] = True
    gaps = ~listed & np.logical_or.accumulate(listed[:, ::-1], axis=1)[:, ::-1]
    if gaps.any() and missing_periods is None:
        group, column = np.argwhere(gaps)[0]
        raise InputError(
            f"Group {names[group]} has no row for period {column + 1}. Was nothing caught, or "
            "was nobody looking? Add the row with `recaptured` 0 or left empty, or set "
            "`missing_periods` to 'zero' or 'unmonitored'."
        )
    if missing_periods == "zero":
        recaptured[gaps] = 0

    first = rows.groupby(codes).first()
    for name, released, caught in zip(names, first["released"], np.nansum(recaptured, 1), strict=True):
        if caught > released:
            raise InputError(
                f"Group {name} has {number(caught)} recaptures of only {number(released)} fish "
                "released. Correct one of the two numbers."
            )
    lengths = checks.release_length("release_length_cm", first["release_length_cm"].to_numpy())
    _check_units(rows)
    seasons = tuple(first["season"].fillna("")) if "season" in first else None
    return TagReturns(
        tuple(names), first["released"].to_numpy(), lengths, recaptured, mean_length, years, seasons
    )


def _check_rows(rows: pd.DataFrame) -> None:
    if "period" not in rows:
        raise InputError(
            "The table has no `period` column. The fit needs recaptures period by period, because "
            "their timing tells deaths from fishing. With totals only, use recapture_bounds."
        )
    if "mean_length_cm" not in rows:
        raise InputError(
            "The table has no `mean_length_cm` column. Add the mean length of the fish "
            "recaptured in each period."
        )
    released, period, caught = rows["released"], rows["period"], rows["recaptured"]
    length = rows["mean_length_cm"]
    rules = [
        ("group", rows["group"].notna(), "Name the release group on every row."),
        ("released", (released > 0) & (released % 1 == 0), "Give a whole number of fish above 0."),
        ("release_length_cm", rows["release_length_cm"] > 0, "Give a length above 0."),
        (
            "period",
            period.between(1, MOST_PERIODS) & (period % 1 == 0),
            f"Number the periods 1, 2, 3… from each group's release, up to {MOST_PERIODS}.",
        ),
        (
            "recaptured",
            caught.isna() | ((caught >= 0) & (caught % 1 == 0)),
            "Give a whole number of fish, or leave it empty for an unmonitored period.",
        ),
        (
            "mean_length_cm",
            length.isna() | (length > 0) | (caught == 0),
            "Give a length above 0, or leave it empty.",
        ),
        (
            "period",
            ~rows.duplicated(["group", "period"]),
            "This group already has that period. Keep one row for each.",
        ),
    ]
    for name, valid, mend in rules:
        require(rows, name, valid, mend)
    for name in ("released", "release_length_cm"):
        same = rows[name] == rows.groupby("group")[name].transform("first")
        require(rows, name, same, "The group's first row has another value. Make them the same.")


def _check_units(rows: pd.DataFrame) -> None:
    measured = rows[(rows["recaptured"] > 0) & rows["mean_length_cm"].notna()]
    ratio = measured["mean_length_cm"] / measured["release_length_cm"]
    require(
        measured,
        "mean_length_cm",
        ratio > 0.5,
        "That is under half the length at release. Check it, and give both lengths in cm.",
    )
    if len(ratio) and ratio.min() > 8:
        checks.warn(
            f"Every `mean_length_cm` is at least {ratio.min():.0f} times the length at release. "
            "If these lengths are in mm, divide them by 10."
        )
