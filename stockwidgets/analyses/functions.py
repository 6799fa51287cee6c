"""The analyses that start from a table. Each reads it, and hands the numbers to the core."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ..core.checks import Array, InputError
from ..core.fitting.abundance import Abundance, schnabel_series, schumacher_series
from ..core.fitting.survival_models import SurvivalModels, compare_models
from ..core.fitting.tags.fit import compare_variants
from ..core.fitting.tags.options import FitOptions
from ..core.fitting.theil import AllometryFit, fit_power_law
from ..core.models.costs import PriceCurve, ReleaseChoice, cheapest_release
from ..core.models.growth import Growth
from ..core.models.scenario import Scenario
from ..core.planning.evidence import Evidence
from ..core.planning.plan import make_plan
from ..core.planning.terms import Terms
from ..tables.diet import diet_inputs
from ..tables.reader import read_table
from ..tables.sources import Table
from ..tables.tag_table import as_arrays
from .plan import ReleasePlan
from .recaptures import RecaptureFit, fitted


def fit_allometry(table: Table, confidence: float = 0.9, **reading: Any) -> AllometryFit:
    """Fit ``M = m_unit * weight**exponent`` by the complete Theil estimator (Lorenzen 1996).

    ``table`` has the columns ``weight_g`` and ``m_per_year``. ``reading`` is as for `read_table`.

    >>> from stockwidgets import datasets
    >>> list(fit_allometry(datasets.simulated_mortality()).estimates.index)
    ['exponent', 'm_unit']
    """
    rows = read_table(table, "mortality", **reading)
    return fit_power_law(rows["weight_g"].to_numpy(), rows["m_per_year"].to_numpy(), confidence)


def compare_survival_models(table: Table, ref_length: float = 15, **reading: Any) -> SurvivalModels:
    """Fit five models of survival and release size, and rank them (Lorenzen 2000, eqs. 6-9).

    ``table`` has one row per release, with the columns ``experiment``, ``release_length_cm``,
    ``years_at_large``, ``growth_cm_per_year`` and ``survival``.

    >>> from stockwidgets import datasets
    >>> fits = compare_survival_models(datasets.razorback())
    >>> print(fits.estimates.loc["exponent", "estimate"].round(1))
    -8.6
    """
    return compare_models(read_table(table, "survival", **reading), ref_length)


def schnabel(table: Table, **reading: Any) -> Abundance:
    """The number of fish, from several samples in which fish are marked, with Poisson limits.

    ``table`` has the columns ``caught`` and ``recaptured``. ``marked_returned`` counts all the
    marked fish put back; without it, every fish caught is taken as marked and put back.
    """
    return schnabel_series(*sample_columns(read_table(table, "abundance", **reading)))


def schumacher_eschmeyer(table: Table, **reading: Any) -> Abundance:
    """As `schnabel`, but by regression, with limits from the scatter of the samples."""
    return schumacher_series(*sample_columns(read_table(table, "abundance", **reading)))


def sample_columns(rows: pd.DataFrame) -> tuple[Array, Array, Array]:
    if "recaptured" not in rows:
        raise InputError(
            "The table has no `recaptured` column. Add the marked fish in each sample."
        )
    returned = rows.get("marked_returned", rows["caught"])
    return rows["caught"].to_numpy(), rows["recaptured"].to_numpy(), returned.to_numpy()


def fit_recaptures(
    table: Table,
    period_years: float,
    tag_loss: float | None = 0.1,
    ref_length: float = 5,
    *,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Sequence[float]] | None = None,
    selection: str = "logistic",
    seasonal: bool = False,
    method: str | None = None,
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
        The rate at which live fish lose their tags, per year. None estimates it.
    ref_length
        The length, in cm, at which ``m_ref`` is stated.
    fixed, bounds
        Values to hold, as in ``{"reporting": 0.8}``; and ranges, as in ``{"l_inf": (90, 130)}``.
    selection
        ``"logistic"``, or ``"knife-edge"``, which has no ``slope``.
    seasonal
        Whether fishing has a multiplier for each season. This needs a ``season`` column.
    method
        ``"paper"`` fits growth and then counts, with one step in each period. ``"joint"`` fits
        both at once, in steps of a month or less, with a factor on mortality for each group.
        The default is the paper's for periods up to half a year, and the joint fit for longer ones.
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
    return fitted(
        data,
        FitOptions(tag_loss, ref_length, fixed or {}, bounds or {}, selection, seasonal, method),
    )


def compare_recapture_models(
    table: Table, period_years: float, tag_loss: float = 0.1, ref_length: float = 5, **reading: Any
) -> pd.DataFrame:
    """Rank the variants of `fit_recaptures`, allowing for overdispersion. The best comes first.

    A ``delta_qaic`` under 2 is about as good as the best; one over 10 is clearly worse.

    >>> from stockwidgets import datasets
    >>> compare_recapture_models(datasets.cod(), 0.25).index[0]
    'Seasonal fishing'
    """
    data = as_arrays(read_table(table, "tag_returns", period_years=period_years, **reading))
    return compare_variants(data, FitOptions(tag_loss, ref_length))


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
    return cheapest_release(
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


def apply_diet(scenario: Scenario, table: Table, **reading: Any) -> Scenario:
    """A copy of a scenario with the prey groups and diet of a table (see ``template("diet")``).

    >>> from stockwidgets import datasets, template
    >>> apply_diet(datasets.snook(), template("diet")).diet_lengths
    (5.0, 15.0, 40.0)
    """
    return scenario.replace(**diet_inputs(read_table(table, "diet", **reading), scenario))


def plan_release(
    scenario: Scenario,
    evidence: Evidence = None,
    *,
    prices: PriceCurve | Table,
    budget: float,
    price_per_kg: float | None = None,
    value_per_fish: float | None = None,
    reporting: Sequence[float] | float | None = None,
    initial_survival: Sequence[float] | float | None = None,
    target_length: float | None = None,
    value_per_survivor: float | None = None,
    length_range: Sequence[float] | None = None,
    risk: float = 0.1,
    seed: int = 0,
    **reading: Any,
) -> ReleasePlan:
    """Whether to stock, at what size, how many a year, and what to monitor.

    Parameters
    ----------
    scenario
        The species and water. The plan sets its release length and natural mortality. A fit to
        tag returns also replaces its growth and fishing.
    evidence
        A `SurvivalEvidence`, a `RecaptureEvidence`, a result of `fit_recaptures`, or None. It
        updates the published range for hatchery fish.
    prices, length_range
        As for `best_release_size`. A list with one size gives a plan for that size.
    budget
        The most that the fish of one release may cost.
    price_per_kg, value_per_fish
        What the catch is worth: by weight, for each fish caught, or both added together.
    reporting, initial_survival
        The share of caught tags that is reported, and the share of fish that survives the release
        itself. Give a ``(low, high)`` range where you have measured one.
    target_length, value_per_survivor
        In place of a value for the catch: what one fish that reaches this length is worth. Without
        a target, survivors are counted at the length where fishing is half its full rate.
    risk
        The accepted chance that yearly releases eat more than a prey group's allowed share.

    Examples
    --------
    >>> from stockwidgets import datasets
    >>> plan = plan_release(
    ...     datasets.mulloway().replace(area_ha=200), prices=PriceCurve(0.1, 0.2),
    ...     length_range=(3, 25), price_per_kg=15, budget=5000,
    ... )
    >>> plan.verdict, plan.hangs_on
    ('pilot', 'mortality')
    """
    terms = Terms(
        prices=listed_or_curve(prices, reading),
        budget=budget,
        price_per_kg=price_per_kg,
        value_per_fish=value_per_fish,
        reporting=reporting,
        initial_survival=initial_survival,
        target_length=target_length,
        value_per_survivor=value_per_survivor,
        length_range=length_range,
        risk=risk,
    )
    return ReleasePlan(**vars(make_plan(scenario, evidence, terms, seed)))


def listed_or_curve(
    prices: PriceCurve | Table, reading: Mapping[str, Any]
) -> PriceCurve | tuple[Array, Array]:
    if isinstance(prices, PriceCurve):
        return prices
    rows = read_table(prices, "prices", **reading)
    return rows["length_cm"].to_numpy(), rows["price"].to_numpy()
