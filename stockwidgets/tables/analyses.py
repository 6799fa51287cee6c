"""The analyses that start from a table. Each reads it, and hands the numbers to the core."""

from collections.abc import Sequence
from typing import Any

from ..core.costs import PriceCurve, ReleaseChoice, cheapest_release
from ..core.growth import Growth
from ..core.scenario import Scenario
from ..core.tag_fit import fit_tag_returns
from ..core.tag_results import RecaptureFit
from .diet import diet_inputs
from .reader import read_table
from .sources import Table
from .tag_table import as_arrays


def fit_recaptures(
    table: Table,
    period_years: float,
    tag_loss: float = 0.1,
    ref_length: float = 5,
    **reading: Any,
) -> RecaptureFit:
    """Estimate growth, natural mortality and fishing from tag returns (Lorenzen 2006).

    No starting values are needed. The result's ``notes``, and the ``status`` column of its
    ``estimates``, say when a parameter sits on a bound or the data cannot determine it.

    Parameters
    ----------
    table
        One row per release group and period, with the columns ``group``, ``released``,
        ``release_length_cm``, ``period`` (1, 2, 3…), ``recaptured`` and ``mean_length_cm``.
    period_years
        The length of a period: 0.25 for quarters.
    tag_loss
        The rate at which live fish lose their tags, per year.
    ref_length
        The length, in cm, at which ``m_ref`` is stated.
    **reading
        As for `read_table`, which also takes the wide and one-row-per-fish layouts.

    Examples
    --------
    >>> from stockwidgets import datasets
    >>> fit = fit_recaptures(datasets.cod(), period_years=0.25)
    >>> print(f"{fit.estimates.loc['m_ref', 'estimate']:.1f}, {fit.dispersion:.1f}")
    12.8, 6.6
    """
    data = as_arrays(read_table(table, "tag_returns", period_years=period_years, **reading))
    return fit_tag_returns(data, tag_loss, ref_length)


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
    if not isinstance(prices, PriceCurve):
        rows = read_table(prices, "prices", **reading)
        listed = rows["length_cm"].to_numpy(), rows["price"].to_numpy()
    return cheapest_release(
        prices if isinstance(prices, PriceCurve) else listed,
        growth,
        m_ref,
        ref_length,
        exponent,
        target_length=target_length,
        years=years,
        length_range=length_range,
        survivors=survivors,
    )


def apply_diet(scenario: Scenario, table: Table, **reading: Any) -> Scenario:
    """A copy of a scenario with the prey groups and diet of a table (see ``template("diet")``).

    >>> from stockwidgets import datasets, template
    >>> apply_diet(datasets.snook(), template("diet")).diet_lengths
    (5.0, 15.0, 40.0)
    """
    return scenario.replace(**diet_inputs(read_table(table, "diet", **reading), scenario))
