"""The number of fish present, from counts in the field."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..core import checks
from ..core.checks import Array, InputError
from ..core.fitting import abundance
from ..core.models.growth import Growth
from ..core.models.survival import mortality_from_survival
from ..core.text import number
from ..tables.reader import read_table
from ..tables.sources import Table
from .readable import Readable
from .words import say

_DOUBTS = {
    "few": "With only {recaptured:g} recaptures the estimate is very rough.",
    "rough": "With under 50 recaptures these even limits are rough. Petersen's are safer.",
    "small_fall": "The catch fell too little to set an upper limit.",
    "empty_pass": "An empty second pass leaves no way to judge the error.",
    "two_samples": "This method needs three or more samples for its limits. Use Petersen's.",
}


@dataclass(frozen=True, repr=False, eq=False)
class Abundance(Readable):
    """The number of fish present, with 95% limits. `high` is infinite where data set none."""

    method: str
    estimate: float
    low: float
    high: float
    notes: tuple[str, ...] = ()

    @property
    def estimates(self) -> pd.DataFrame:
        return pd.DataFrame(
            [[self.estimate, self.low, self.high]], ["abundance"], ["estimate", "low", "high"]
        )

    def to_mortality(
        self,
        released: float,
        release_length: float,
        years: float,
        growth: Growth,
        ref_length: float,
        exponent: float = -1,
    ) -> pd.DataFrame:
        """Carry the count and its limits through to ``survival`` and ``m_ref``.

        The count must be of the released fish only, and fishing must have been slight.
        """
        if self.estimate > checks.positive("released", released):
            raise InputError(
                f"The count is {number(self.estimate)} fish, but `released` is only "
                f"{number(released)}. Check that number, and that wild fish were not counted too."
            )
        table = self.estimates
        alive = table.loc["survival"] = np.minimum(table.to_numpy()[0] / released, 1)
        table.loc["m_ref"] = mortality_from_survival(
            alive[[0, 2, 1]], release_length, years, growth, ref_length, exponent
        )
        return table

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return (
            say("{method} estimate, with 95% limits.", method=self.method),
            self.estimates,
            self.notes,
        )


def _told(method: str, count: abundance.Count) -> Abundance:
    notes = tuple(say(_DOUBTS[code], recaptured=count.recaptured) for code in count.doubts)
    return Abundance(method, count.estimate, count.low, count.high, notes)


def petersen(marked: int, caught: int, recaptured: int) -> Abundance:
    """Mark fish once and sample once: ``marked * caught / recaptured``, with binomial limits.

    >>> round(petersen(marked=948, caught=421, recaptured=167).estimate)
    2390
    """
    return _told("Petersen", abundance.petersen(marked, caught, recaptured))


def chapman(marked: int, caught: int, recaptured: int) -> Abundance:
    """Petersen's estimate with its bias removed, and normal limits.

    >>> count = chapman(marked=421, caught=332, recaptured=88)
    >>> round(count.estimate), round(count.low), round(count.high)
    (1578, 1330, 1826)
    """
    return _told("Chapman", abundance.chapman(marked, caught, recaptured))


def seber_le_cren(first: int, second: int) -> Abundance:
    """Two equal passes in which the catch is removed: ``first**2 / (first - second)``.

    >>> round(seber_le_cren(79, 28).estimate)
    122
    """
    return _told("Seber–Le Cren", abundance.seber_le_cren(first, second))


def schnabel(table: Table, **reading: Any) -> Abundance:
    """The number of fish, from several samples in which fish are marked, with Poisson limits.

    ``table`` has the columns ``caught`` and ``recaptured``. ``marked_returned`` counts all the
    marked fish put back; without it, every fish caught is taken as marked and put back.
    """
    return _told("Schnabel", abundance.schnabel_series(*sample_columns(table, reading)))


def schumacher_eschmeyer(table: Table, **reading: Any) -> Abundance:
    """As `schnabel`, but by regression, with limits from the scatter of the samples."""
    return _told(
        "Schumacher–Eschmeyer", abundance.schumacher_series(*sample_columns(table, reading))
    )


def sample_columns(table: Table, reading: Mapping[str, Any]) -> tuple[Array, Array, Array]:
    rows = read_table(table, "abundance", **reading)
    if "recaptured" not in rows:
        raise InputError(
            "The table has no `recaptured` column. Add the marked fish in each sample."
        )
    returned = rows.get("marked_returned", rows["caught"])
    return rows["caught"].to_numpy(), rows["recaptured"].to_numpy(), returned.to_numpy()
