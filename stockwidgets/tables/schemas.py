"""The kinds of table, each with its columns, its checks and a template."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..core import checks
from ..core.checks import InputError
from . import cells, tag_returns
from .extract import Extract, extract
from .headers import UNITS, Column, match, unit_in, words_of
from .locate import chosen_sheets, layouts, settle
from .options import MOST_GROUPS, Options, Question
from .sources import Sheet

_SAMPLE_DATE = Column("date", "date", "Date", "date|sample date|sampling date|caught date")
Reader = Callable[[Sequence[Sheet], Options], tuple[pd.DataFrame, list[Extract]]]


@dataclass(frozen=True, eq=False)
class Schema:
    kind: str
    columns: Sequence[Column]
    read: Reader
    template: pd.DataFrame  #: made-up rows under headers with units


def _plain(
    kind: str,
    columns: Sequence[Column],
    finish: Callable[[Extract, Options], pd.DataFrame],
    rows: list[list[object]],
    headers: Sequence[str] = (),
) -> Schema:
    def read(sheets: Sequence[Sheet], options: Options) -> tuple[pd.DataFrame, list[Extract]]:
        found = extract(settle(layouts(chosen_sheets(sheets, options), columns, options)), options)
        return finish(found, options), [found]

    return Schema(
        kind, columns, read, pd.DataFrame(rows, columns=headers or [c.label for c in columns])
    )


def _all_positive(found: Extract, _: Options) -> pd.DataFrame:
    found.require_positive(*found.table)
    return found.table


def _survival(found: Extract, _: Options) -> pd.DataFrame:
    table = found.table
    found.require_positive("release_length_cm", "years_at_large")
    found.require(
        "years_at_large", table["years_at_large"] < 100, "Give the time from release to the count."
    )
    found.require("growth_cm_per_year", table["growth_cm_per_year"] >= 0, "Give 0 or more.")
    found.require(
        "survival", table["survival"].between(0, 1), "Give a proportion from 0 to 1: 35% is 0.35."
    )
    checks.release_length("release_length_cm", table["release_length_cm"].to_numpy())
    if (count := table["experiment"].nunique()) > MOST_GROUPS:
        raise InputError(
            f"The table has {count} experiments, and the limit is {MOST_GROUPS}. Split it."
        )
    return table


def _by_date(found: Extract, options: Options) -> pd.DataFrame:
    """Samples without numbers, in the order of their dates if they have any."""
    layout, table = found.layout, found.table
    for header, position in layout.spare.items():
        if match(header, _SAMPLE_DATE):
            typed = [layout.sheet.cell(row, position) for row in table.index]
            order = cells.day_order(typed) if options.day_first is None else options.day_first
            try:
                days = [
                    np.argsort([cells.read_date(cell, first) for cell in typed], kind="stable")
                    for first in ((True, False) if order is None else (order,))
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


def _abundance(found: Extract, options: Options) -> pd.DataFrame:
    table = found.table
    if "sample" in table:
        order = table["sample"]
        found.require(
            "sample", order.notna() & ~order.duplicated(), "Give each sample its own number."
        )
        table, item = table.sort_values("sample"), found.layout.found[0]
        if item.unit and not order.is_monotonic_increasing:  # day 1 may follow day 31
            found.caution(
                f"The samples were sorted by “{item.header}”. If that is not their order in "
                "time, add a column “Sample” with 1, 2, 3…"
            )
    else:
        table = _by_date(found, options)
    if "recaptured" in table and pd.isna(table["recaptured"].iloc[0]):
        table.loc[table.index[0], "recaptured"] = 0  # nothing is marked before the first sample
    for name in table.columns.drop("sample", errors="ignore"):
        whole = (table[name] >= 0) & (table[name] % 1 == 0)
        found.require(name, whole, "Give a whole number of fish.")
        found.require(
            name, table[name] <= table["caught"], "That is more than were caught. Correct it."
        )
    return table


def _diet(found: Extract, options: Options) -> pd.DataFrame:
    table = found.table
    names = table["prey"]
    found.require("prey", names.notna() & ~names.duplicated(), "Give each prey group its own name.")
    found.require("trophic_level", table["trophic_level"].between(1, 6), "Give 1 (plants) to 6.")
    if "share" in table:
        found.require(
            "share",
            (table["share"] > 0) & (table["share"] <= 1),
            "Give a proportion above 0: 5% is 0.05.",
        )
    run = [item for item in found.layout.found if item.column.numbered]
    parts = table[[item.name for item in run]].fillna(0)
    sums = parts.sum().to_numpy()
    # The parts of a diet must make a whole, so their sum shows their unit beyond doubt.
    for whole in (100, 0.01):
        if "diet" not in options.units and np.allclose(sums, whole, rtol=0.0101, atol=0):
            parts, sums = (parts / whole).round(14), sums / whole
            found.units["diet"] = "percent" if whole == 100 else "proportion"
    lengths = []
    for item, total in zip(run, sums, strict=True):
        found.require(item.name, parts[item.name] >= 0, "Give 0 or more.")
        if abs(total - 1) > 0.0101:
            raise InputError(
                f"The diet in column “{item.header}” sums to {total:.4g}. "
                "Change its parts so that they sum to 1."
            )
        unit = unit_in(set(words_of(item.header)), "length")[0] or options.units.get("diet_lengths")
        if unit is None or unit not in UNITS["length"]:
            text = f"The column “{item.header}” gives a length without a unit. What is its unit?"
            raise Question(text, "units", {name: name for name in UNITS["length"]}, "diet_lengths")
        lengths.append((item.number or 0) * UNITS["length"][unit])
    parts.columns = [f"{length:g} cm" for length in lengths]
    for item, length, again in zip(run, lengths, parts.columns.duplicated(), strict=True):
        if again or not 0.001 <= length < 10_000:
            raise InputError(
                f"The column “{item.header}” has no usable length. "
                "Give each diet its own length, such as 15 cm."
            )
    return pd.concat(
        [table.drop(columns=[item.name for item in run]), parts.iloc[:, np.argsort(lengths)]],
        axis=1,
    )


MORTALITY = _plain(
    "mortality",
    [
        Column("weight_g", "weight", "Weight (g)", "weight"),
        Column(
            "m_per_year",
            "rate",
            "Natural mortality (per year)",
            "mortality|instantaneous mortality",
        ),
    ],
    _all_positive,
    [[2, 2.6], [15, 1.3], [120, 0.8], [900, 0.4], [2500, 0.35]],
)
SURVIVAL = _plain(
    "survival",
    [
        Column(
            "experiment",
            "label",
            "Experiment",
            "experiment|lake|site|water|location|river|group",
            carried=True,
        ),
        tag_returns.release_length("release length|length"),
        Column(
            "years_at_large",
            "time",
            "Time at large (years)",
            "large|time large|liberty|time liberty|time|duration|release|time release|",
            carried=True,
        ),
        Column(
            "growth_cm_per_year",
            "growth",
            "Growth (cm per year)",
            "growth|length growth|linear growth",
            carried=True,
        ),
        Column("survival", "proportion", "Survival (0 to 1)", "survival|alive"),
    ],
    _survival,
    [
        ["Example lake", length, 1, 10, alive]
        for length, alive in [(5, 0.04), (8, 0.1), (11, 0.13), (14, 0.22), (17, 0.24)]
    ],
)
ABUNDANCE = _plain(
    "abundance",
    [
        Column("sample", "period", "Sample", "sample|pass|occasion|visit|run|", required=False),
        Column("caught", "count", "Caught", "caught|examined"),
        Column(
            "recaptured",
            "count",
            "Recaptured",
            "recapture|already marked|marked caught",
            sparse=True,
            required=False,
        ),
        Column(
            "marked_returned",
            "count",
            "Marked and returned",
            "marked recapture|marked and recapture|marked and "
            "release|marked release|recapture with marked",
            required=False,
        ),
    ],
    _abundance,
    [[1, 60, 0, 60], [2, 55, 7, 55], [3, 70, 16, 70]],
)
PRICES = _plain(
    "prices",
    [
        Column("length_cm", "length", "Length (cm)", "length|release length"),
        Column("price", "price", "Price per fish", "price|unit price"),
    ],
    _all_positive,
    [[3, 0.1], [6, 0.15], [10, 0.3], [15, 0.8], [20, 1.7]],
)
DIET = _plain(
    "diet",
    [
        Column(
            "prey",
            "label",
            "Prey group",
            "prey|prey group|prey item|prey type|food|food group|group",
        ),
        Column("trophic_level", "number", "Trophic level", "trophic level|level|length"),  # "TL"
        Column(
            "share", "proportion", "Allowed share (0 to 1)", "share|allowed share", required=False
        ),
        Column("diet", "proportion", "10 cm, 20 cm…", "|diet|diet length|length", numbered=True),
    ],
    _diet,
    [
        ["Example: plankton", 2.1, 1, 0.4, 0],
        ["Example: insects", 2.4, 0, 0.6, 0.3],
        ["Example: fish", 3, 0, 0, 0.7],
    ],
    ["Prey group", "Trophic level", "5 cm", "15 cm", "40 cm"],
)
TAG_RETURNS = Schema("tag_returns", tag_returns.ALL_COLUMNS, tag_returns.read, tag_returns.TEMPLATE)

SCHEMAS = {s.kind: s for s in (MORTALITY, SURVIVAL, ABUNDANCE, TAG_RETURNS, PRICES, DIET)}
EXAMPLE_PRICES = PRICES.template.set_axis(["length_cm", "price"], axis=1)
