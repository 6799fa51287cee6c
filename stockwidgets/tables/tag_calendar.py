"""Calendar years, quarters and months, as periods since release.

A release in the middle of one has a short first period.
"""

from typing import Any

import numpy as np
import pandas as pd

from ..core.checks import InputError
from .cells import calendar_span
from .extract import Extract
from .options import Options

DAYS = 365.25
_EPOCH = pd.Timestamp(0).toordinal()


def _month(days: Any) -> Any:
    """Months since January 1970."""
    return (np.asarray(days) - _EPOCH).astype(int).astype("M8[D]").astype("M8[M]").astype(int)


def _first_day(month: Any) -> Any:
    return np.asarray(month).astype("M8[M]").astype("M8[D]").astype(int) + _EPOCH


def months_later(days: pd.Series, months: Any) -> pd.Series:
    """The first day of the month that is so many after each day's."""
    return pd.Series(_first_day(_month(days) + np.asarray(months, int)), days.index)


def calendar_period(days: Any, released: pd.Series, months: int) -> pd.Series:
    """1 for the calendar period of the release, 2 for the next, and so on."""
    return pd.Series(_month(days) // months - _month(released) // months + 1, released.index)


def first_period(released: pd.Series, months: int) -> pd.Series:
    """The years from release to the end of its calendar period."""
    return (months_later(released, months - _month(released) % months) - released) / DAYS


def spans(found: Extract, name: str) -> pd.Series:
    """For each date, the months that it leaves open: 0 if it has its day."""
    typed, days = found.typed(name), found.table[name].dropna()
    months = typed.map({t: (calendar_span(t) or (0, 0))[1] for t in typed.unique()})
    # Excel stores "Aug 2019" as the first of that month.
    stored = (
        name == "recapture_date" and days.nunique() > 5 and (months_later(days, 0) == days).all()
    )
    return months.clip(lower=int(stored))


def check_release_dates(found: Extract) -> None:
    found.require("release_date", found.table["release_date"].notna(), "Give the date.")
    if spans(found, "release_date").any():
        found.caution(
            "A release that has no day is taken to be at the start of its year or month. "
            "If it was later, give its date."
        )


def named_groups(found: Extract) -> Extract:
    """Without names, the fish of one date and one size are a group."""
    table = found.table
    check_release_dates(found)
    if "group" not in table:
        names = found.typed("release_date")
        if table["release_length_cm"].groupby(names).nunique().max() > 1:
            names += table["release_length_cm"].map(", {:g} cm".format)
        table["group"] = names
    return found


def by_calendar(found: Extract, options: Options) -> Extract:
    """Give a long table its `period`, and the lengths of its periods."""
    table, spanned = named_groups(found).table, spans(found, "recapture_date")
    months = int(spanned.iloc[0])
    found.require(
        "recapture_date",
        spanned == months,
        "Give every row a year, or every row a quarter, or a month.",
    )
    when = table["recapture_date"]
    if "period" in table:
        if months != 12:
            raise InputError(
                "The table gives the quarter or month twice. Remove one of the columns."
            )
        found.require("period", table["period"] >= 1, "Give the quarter or month of the year.")
        months = (
            3 if next(i.unit for i in found.layout.found if i.name == "period") == "quarter" else 1
        )
        when = months_later(when, (table["period"] - 1) * months)
    period = calendar_period(when, table["release_date"], months)
    found.require(
        "recapture_date", (period > 0) | ~(table["recaptured"] > 0), "That is before the release."
    )
    found.table = table.assign(
        period=period.astype(float),
        period_length_years=months / 12,
        first_period_years=first_period(table["release_date"], months),
    )[period > 0]
    return found
