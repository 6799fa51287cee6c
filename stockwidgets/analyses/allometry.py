"""Mortality fitted to weight."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..core.checks import Array
from ..core.fitting.theil import fit_power_law
from ..tables.reader import read_table
from ..tables.sources import Table
from .readable import Readable
from .words import say


@dataclass(frozen=True, repr=False, eq=False)
class AllometryFit(Readable):
    """`estimates` holds Theil's ``exponent`` and ``m_unit``; `least_squares` is laid out alike."""

    estimates: pd.DataFrame
    least_squares: pd.DataFrame
    confidence: float
    notes: tuple[str, ...]

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        table = pd.concat({"Theil": self.estimates, "Least squares": self.least_squares})
        sentence = "M = m_unit × weight^exponent, with {confidence:%} limits."
        return say(sentence, confidence=self.confidence), table, self.notes


def fit_allometry(table: Table, confidence: float = 0.9, **reading: Any) -> AllometryFit:
    """Fit ``M = m_unit * weight**exponent`` by the complete Theil estimator (Lorenzen 1996).

    ``table`` has the columns ``weight_g`` and ``m_per_year``. ``reading`` is as for `read_table`.

    >>> from stockwidgets import datasets
    >>> list(fit_allometry(datasets.simulated_mortality()).estimates.index)
    ['exponent', 'm_unit']
    """
    rows = read_table(table, "mortality", **reading)
    fit = power_law(rows["weight_g"].to_numpy(), rows["m_per_year"].to_numpy(), confidence)
    return replace(fit, notes=(*fit.notes, *rows.attrs["cautions"]))


def power_law(weight: Array, mortality: Array, confidence: float) -> AllometryFit:
    theil, ordinary = fit_power_law(weight, mortality, confidence)
    notes = []
    if np.isinf(theil.loc["exponent"]).any():
        sentence = "{count} points are too few to set limits. Do not rely on these estimates."
        notes.append(say(sentence, count=len(weight)))
    if weight.max() < 100 * weight.min():
        notes.append("The weights span less than a factor of 100, so the exponent is weakly known.")
    if weight.min() > 10:
        notes.append("No fish is near 1 g, so `m_unit` lies far outside the data.")
    return AllometryFit(theil, ordinary, confidence, tuple(notes))
