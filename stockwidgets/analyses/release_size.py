"""The release size that gives the cheapest survivor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..core.checks import Array
from ..core.models.costs import PriceCurve, release_costs
from ..core.models.growth import Growth
from ..tables.reader import read_table
from ..tables.sources import Table
from .readable import Readable
from .words import say

#: Sizes that cost no more than this multiple of the best are called nearly as cheap.
NEARLY_AS_CHEAP = 1.1


@dataclass(frozen=True, repr=False, eq=False)
class ReleaseChoice(Readable):
    """The cheapest release size, with a `table` of every size compared."""

    length: float
    survival: float
    cost_per_survivor: float
    number_to_release: int
    total_cost: float
    at_edge: bool
    table: pd.DataFrame
    notes: tuple[str, ...]

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        sentence = (
            "Release {number_to_release} fish of {length} cm: {survival:%} survive, "
            "at {cost_per_survivor} per survivor."
        )
        return (
            say(sentence, **vars(self)),
            self.table.iloc[:: 1 + len(self.table) // 12],
            self.notes,
        )


def best_release_size(
    prices: PriceCurve | Table,
    growth: Growth,
    m_ref: float,
    ref_length: float,
    exponent: float = -1,
    *,
    target_length: float | None = None,
    years: float | None = None,
    length_range: Sequence[float] | None = None,
    survivors: float = 1000,
    **reading: Any,
) -> ReleaseChoice:
    """The release size with the lowest cost per survivor, and how many fish to release.

    Parameters
    ----------
    prices
        A `PriceCurve`, or a table with the columns ``length_cm`` and ``price`` (of one fish).
    growth, m_ref, ref_length, exponent
        As for `survival`.
    target_length, years
        Count survivors at a length, which is the fair comparison, or after a time. Give one.
    length_range
        The shortest and longest size to compare. A `PriceCurve` needs it.
    survivors
        How many survivors are wanted.
    **reading
        As for `read_table`.

    Examples
    --------
    >>> from stockwidgets import LinearGrowth
    >>> choice = best_release_size(
    ...     PriceCurve(fixed=0.1, rearing=0.2), LinearGrowth(10), m_ref=1, ref_length=15,
    ...     target_length=30, length_range=(3, 25),
    ... )
    >>> round(choice.length, 1), choice.at_edge
    (7.9, False)
    """
    table = release_costs(
        listed_or_curve(prices, reading),
        growth,
        m_ref,
        ref_length,
        exponent,
        target_length=target_length,
        years=years,
        length_range=length_range,
        survivors=survivors,
    )
    cost = table["cost_per_survivor"]
    length, best = float(cost.idxmin()), table.iloc[cost.argmin()]
    at_edge, notes = length in table.index[[0, -1]], []
    if length == table.index[0]:
        notes.append("This is only the shortest size compared. Smaller fish may be cheaper still.")
    elif at_edge:
        notes.append("This is only the longest size compared. Larger fish may be cheaper still.")
    close = cost.index[cost <= NEARLY_AS_CHEAP * cost.min()]
    if len(close) > 1 and close.equals(cost.loc[close[0] : close[-1]].index):
        sentence = "Sizes from {first} to {last} cm cost within {margin:%} of the cheapest."
        notes.append(say(sentence, first=close[0], last=close[-1], margin=NEARLY_AS_CHEAP - 1))
    if target_length is None:
        notes.append(
            "After a fixed time the survivors differ in size, so they are not worth the same. "
            "Compare at a target length to choose a size."
        )
    alive, each, count, total = best.drop("price").tolist()
    return ReleaseChoice(length, alive, each, int(count), total, at_edge, table, tuple(notes))


def listed_or_curve(
    prices: PriceCurve | Table, reading: Mapping[str, Any]
) -> PriceCurve | tuple[Array, Array]:
    if isinstance(prices, PriceCurve):
        return prices
    rows = read_table(prices, "prices", **reading)
    return rows["length_cm"].to_numpy(), rows["price"].to_numpy()
