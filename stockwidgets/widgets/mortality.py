"""Natural mortality by weight: systems, latitude zones, predation, and the inverse-length rule."""

from functools import cache
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from .. import datasets
from ..charts.spec import (
    BLUE,
    GREY,
    ORANGE,
    Axis,
    Plot,
    band,
    bars,
    level,
    line,
    look,
    points,
    upright,
)
from ..core.checks import InputError
from ..core.models import allometry
from ..core.models.survival import mortality_at_length
from ..core.text import number, percent
from .frame.controls import Choice, Flag, Number, Settings, Several, evenly, in_views, widely
from .frame.explorer import Explorer, View
from .frame.state import Answer

WEIGHTS = np.geomspace(0.1, 10_000, 51)
SYSTEMS = {
    "natural": "All natural waters",
    "ponds/cages": "Ponds and cages",
    "tanks": "Tanks",
    "lakes": "Lakes",
    "rivers": "Rivers",
    "ocean": "Ocean",
    "ponds": "Ponds",
    "cages": "Cages",
}
WEIGHT = Axis("Weight (g)", 0.1, 10_000, log=True)
RATE = Axis("Natural mortality (per year)", 0.01, 30, log=True)
_compared, _modelled = in_views("systems", "latitude"), in_views("predation", "length")
_systems, _zones = cache(datasets.mortality_by_system), cache(datasets.mortality_by_latitude)


CONTROLS = (
    Number(
        "weight",
        "Weight of the fish (g)",
        10.0,
        widely(0.1, 10_000),
        when=in_views("systems", "latitude", "predation"),
        help="Wet weight. The dotted upright line marks it on the charts.",
    ),
    Several(
        "systems",
        "Show",
        ("natural", "ponds/cages", "tanks"),
        SYSTEMS,
        when=in_views("systems"),
        help="“All natural waters” pools lakes, rivers and the ocean.",
    ),
    Choice(
        "zone_system",
        "Kind of water",
        "natural",
        {name: SYSTEMS[name] for name in ("natural", "ponds/cages")},
        when=in_views("latitude"),
        help="Tropical is 0–30°, temperate 30–60° and polar 60–90°.",
    ),
    Flag(
        "limits",
        "Show the published limits",
        True,
        when=_compared,
        help=(
            "Each band spans the 90% limits of both published numbers. It is "
            "about the average; single stocks scatter far more."
        ),
    ),
    Number(
        "other_m_unit",
        "Other causes at 1 g (per year)",
        1.0,
        evenly(0, 2, 0.05),
        when=in_views("predation"),
        help=(
            "Mortality from disease, hunger and bad water. Nobody has "
            "measured it in the wild: you assume it."
        ),
    ),
    Number(
        "length",
        "Length of the fish (cm)",
        20.0,
        evenly(1, 100, 1),
        when=in_views("length"),
        help="The length at which the two rules are compared.",
    ),
    Number(
        "m_unit",
        "Total mortality at 1 g (per year)",
        3.0,
        evenly(2.5, 15, 0.1),
        when=_modelled,
        help="The height of the curve. Wild fish average 3.0.",
    ),
    Number(
        "exponent",
        "Weight exponent",
        -0.288,
        evenly(-0.43, -0.2, 0.002),
        when=_modelled,
        help="How fast mortality falls with weight. Wild fish average −0.288.",
    ),
    Number(
        "other_exponent",
        "Weight exponent of other causes",
        -0.43,
        evenly(-0.46, -0.3, 0.01),
        when=in_views("predation"),
        folded=True,
        help="Taken from fish farms, where there are few predators.",
    ),
    Number(
        "length_at_one_gram",
        "Length of a 1 g fish (cm)",
        5.0,
        evenly(3, 10, 0.1),
        when=in_views("length"),
        folded=True,
        help="About 5 cm for an average shape; more for a slender fish.",
    ),
)


def _by_system(s: Settings, _: None) -> Answer:
    if not s.systems:
        raise InputError("Nothing is ticked under `systems`. Tick at least one.")
    return _compare(s, _systems().loc[list(s.systems)].rename(index=SYSTEMS), "I")


def _by_latitude(s: Settings, _: None) -> Answer:
    return _compare(s, _zones().loc[s.zone_system].rename(index=str.capitalize), "II")


def _compare(s: Settings, published: pd.DataFrame, table: str) -> Answer:
    rates, survivals, rows = [], [], {}
    weights = np.append(WEIGHTS, s.weight)
    for index, row in enumerate(published.itertuples()):
        colour, style = look(index)
        m = allometry.mortality_at_weight(weights, row.m_unit, row.exponent)
        low, high = allometry.mortality_limits(
            weights, (row.m_unit_low, row.m_unit_high), (row.exponent_low, row.exponent_high)
        )
        alive, most, least = allometry.annual_survival([m, low, high])
        rates.append(line(row.Index, WEIGHTS, m[:-1], colour, style))
        survivals.append(line(row.Index, WEIGHTS, alive[:-1], colour, style))
        if s.limits:
            name = f"{row.Index}, limits"
            rates.append(band(name, WEIGHTS, low[:-1], high[:-1], colour, legend=False))
            survivals.append(band(name, WEIGHTS, least[:-1], most[:-1], colour, legend=False))
        rows[row.Index] = m[-1], low[-1], high[-1], alive[-1]
    result = pd.DataFrame.from_dict(
        rows, "index", columns=["m_per_year", "low", "high", "annual_survival"]
    )
    shown = pd.DataFrame(
        {
            "Mortality (per year)": result["m_per_year"],
            "Limits": [f"{number(row[1])} to {number(row[2])}" for row in rows.values()],
            "Exponent": published["exponent"],
            "Observations": published["n"],
        }
    )
    marker = upright("Your fish", s.weight, legend=False)
    alive_words = "; ".join(f"{name.lower()} {percent(row[3])}" for name, row in rows.items())
    return Answer(
        result,
        f"At {number(s.weight)} g, survival over one year is: {alive_words}.",
        [
            Plot("rate", "Mortality falls with weight", WEIGHT, RATE, [*rates, marker]),
            Plot(
                "survival",
                "Survival over one year",
                WEIGHT,
                Axis("Alive after a year", 0, 1, percent=True),
                [*survivals, marker],
            ),
        ],
        {"At this weight": shown},
        source=(
            f"Published averages: Lorenzen (1996), Table {table}. "
            "Survival is for a fish that stays at this weight."
        ),
    )


def _predation(s: Settings, _: None) -> Answer:
    here = allometry.predation_mortality(
        s.weight, s.other_m_unit, s.other_exponent, s.m_unit, s.exponent
    )
    total = allometry.mortality_at_weight(WEIGHTS, s.m_unit, s.exponent)
    other = allometry.mortality_at_weight(WEIGHTS, s.other_m_unit, s.other_exponent)
    valid = other <= total
    weights = WEIGHTS[valid]
    predation = allometry.predation_mortality(
        weights, s.other_m_unit, s.other_exponent, s.m_unit, s.exponent
    )
    all_here = allometry.mortality_at_weight(s.weight, s.m_unit, s.exponent)
    if not all_here:
        raise InputError("`m_unit` is 0, so there are no deaths to split. Give a number above 0.")
    marker = upright("Your fish", s.weight, legend=False)
    rates = [
        line("Total", WEIGHTS, total, GREY),
        line("Predation", weights, predation, BLUE, pin=True),
        line("Other causes", WEIGHTS, other, ORANGE, 1),
    ]
    notes = []
    if here:
        local = allometry.predation_exponent(
            s.weight, s.other_m_unit, s.other_exponent, s.m_unit, s.exponent
        )
        notes.append(f"Near this weight, predation has an exponent of {number(local)}.")
    if not valid.all():
        notes.append(
            "Where the curve stops, other causes would exceed the "
            "total, so the split does not hold."
        )
    share = line("Predation", weights, predation / total[valid], legend=False, pin=True)
    return Answer(
        pd.DataFrame(
            {"total": total[valid], "predation": predation, "other": other[valid]},
            pd.Index(weights, name="weight_g"),
        ),
        f"At {number(s.weight)} g, predators cause {percent(here / all_here)} of natural deaths: "
        f"{number(here)} of a total of {number(all_here)} per year.",
        [
            Plot("rate", "Two kinds of death", WEIGHT, RATE, [*rates, marker]),
            Plot(
                "share",
                "The predators’ part",
                WEIGHT,
                Axis("Part of all natural deaths", 0, 1, percent=True),
                [share, marker],
            ),
        ],
        notes=notes,
        source="Lorenzen (1996), eq. 3. The level of other causes is assumed.",
    )


def _length(s: Settings, _: None) -> Answer:
    lengths = np.append(np.geomspace(1, 100, 61), s.length)
    weights = allometry.weight_at_length(lengths, s.length_at_one_gram)
    by_weight = allometry.mortality_at_weight(weights, s.m_unit, s.exponent)
    by_length = mortality_at_length(lengths, s.m_unit, s.length_at_one_gram)
    if not s.m_unit:
        raise InputError("`m_unit` is 0, so there is nothing to compare. Give a number above 0.")
    x, marker = Axis("Length (cm)", 0, 100), upright("Your fish", s.length, legend=False)
    rules = [
        line("Weight rule", lengths[:-1], by_weight[:-1], pin=True),
        line("Inverse-length rule", lengths[:-1], by_length[:-1], ORANGE, 1),
    ]
    ratio = line("Ratio", lengths[:-1], (by_length / by_weight)[:-1], legend=False, pin=True)
    return Answer(
        pd.DataFrame(
            {"weight_g": weights, "by_weight": by_weight, "by_length": by_length},
            pd.Index(lengths, name="length_cm"),
        ).iloc[:-1],
        f"A {number(s.length)} cm fish weighs about {number(weights[-1])} g. Its mortality is "
        f"{number(by_weight[-1])} per year by the weight rule, and "
        f"{number(by_length[-1])} by the inverse-length rule.",
        [
            Plot(
                "rules",
                "Two rules, nearly one curve",
                x,
                Axis("Natural mortality (per year)", 0),
                [*rules, marker],
            ),
            Plot(
                "ratio",
                "How far they differ",
                x,
                Axis("Length rule ÷ weight rule", 0),
                [ratio, level("They agree", 1), marker],
            ),
        ],
        source="Weight is assumed to follow the cube of length. Both rules are set equal at 1 g.",
    )


def _earlier(*_: Any) -> Answer:
    table = datasets.earlier_exponents()
    series = [
        upright("Inverse-length rule (−1/3)", -1 / 3, GREY, 1),
        bars("90% limits", table["low"], table["high"], width=3, legend=True),
        points("Estimate", table["exponent"], np.arange(len(table))),
    ]
    return Answer(
        table,
        f"Five published exponents lie between {table['exponent'].min():g} and "
        f"{table['exponent'].max():g}.",
        [
            Plot(
                "earlier",
                "The weight exponent in other studies",
                Axis("Weight exponent"),
                Axis("", names=tuple(table.index)),
                series,
            )
        ],
        {"What each studied": table[["organisms", "measure"]].rename(columns=str.capitalize)},
        source="Published: Lorenzen (1996), Table III.",
    )


class MortalityExplorer(Explorer):
    """How fast do fish of each size die? (Lorenzen 1996.) ``result`` is a DataFrame."""

    _title = "Mortality and body size"
    _controls = CONTROLS
    _views: ClassVar[dict[str, View]] = {
        "systems": ("Waters and farms", _by_system),
        "latitude": ("Latitude", _by_latitude),
        "predation": ("Predation", _predation),
        "length": ("From weight to length", _length),
        "earlier": ("Other studies", _earlier),
    }
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Wild and farmed (Figs. 2 and 6)": {"view": "systems", "weight": 1, "limits": False},
        "Lakes, rivers and ocean": {"view": "systems", "systems": ["lakes", "rivers", "ocean"]},
        "Ponds, cages and tanks": {"view": "systems", "systems": ["ponds", "cages", "tanks"]},
        "Predation (Fig. 5)": {"view": "predation", "exponent": -0.29, "other_m_unit": 2},
    }
