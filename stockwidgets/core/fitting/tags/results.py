"""A release experiment's data beside what a set of parameters predicts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ... import checks
from ...checks import Numbers
from ...models.growth import VonBertalanffyGrowth
from ...models.survival import mortality_at_length
from ...text import Readable, number
from .bootstrap import refits
from .model import (
    RecaptureModel,
    TagReturns,
    growth_likelihood,
    growth_residuals,
    period_fishing,
    period_mean,
)
from .options import FitOptions, check_parameter


@dataclass(frozen=True, repr=False, eq=False)
class RecaptureTrial(Readable):
    """How well one set of `parameters` predicts the tag returns."""

    parameters: Mapping[str, float]
    ref_length: float
    period_years: float
    growth_neg_log_likelihood: float
    neg_log_likelihood: float
    fitted: pd.DataFrame  #: one row per group and monitored period
    groups: pd.DataFrame  #: one row per group, with its recapture ratio

    @property
    def growth(self) -> VonBertalanffyGrowth:
        """The growth curve, ready for `survival` and `best_release_size`."""
        return VonBertalanffyGrowth(self.parameters["l_inf"], self.parameters["k"])

    def rates(self, lengths: Numbers) -> pd.DataFrame:
        """Natural and fishing mortality per year at each length."""
        length, p = checks.positive("lengths", lengths).ravel(), self.parameters
        return pd.DataFrame(
            {
                "natural": mortality_at_length(length, p["m_ref"], self.ref_length),
                "fishing": period_fishing(np.column_stack([length, length]), p)[:, 0],
            },
            index=pd.Index(length, name="length_cm"),
        )

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return f"Negative log likelihood {self.neg_log_likelihood:,.2f}.", self.groups, ()


@dataclass(frozen=True, repr=False, eq=False)
class RecaptureFit(RecaptureTrial):
    """The best fit. `estimates` has plain 95% profile limits, widened ones, and a status."""

    estimates: pd.DataFrame
    dispersion: float
    degrees_of_freedom: int
    profiles: pd.DataFrame
    notes: tuple[str, ...]
    _data: TagReturns
    _options: FitOptions

    @cached_property
    def draws(self) -> pd.DataFrame:
        """The joint uncertainty: 300 refits to experiments simulated with this fit's dispersion."""
        return refits(self._data, self._options, self.parameters, self.dispersion, 300, seed=0)

    @property
    def determines_mortality(self) -> bool:
        """Whether ``m_ref`` is firm enough to plan with."""
        return (
            self.estimates.loc["m_ref", "status"] in ("ok", "fixed", "reaches bound")
            and self.dispersion <= 100
        )

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        sentence = (
            f"Fit to {number(self.groups['recaptured'].sum())} recaptures of "
            f"{number(self.groups['released'].sum())} fish, with 95% limits. "
            f"m_ref is per year at {self.ref_length:g} cm."
        )
        return sentence, self.estimates, self.notes


def compare(data: TagReturns, parameters: Mapping[str, float], ref_length: float) -> RecaptureTrial:
    """Set the data beside the predictions of any parameters, fitted or chosen by hand."""
    VonBertalanffyGrowth(parameters["l_inf"], parameters["k"]).length(data.release_length, 0)
    for name, value in parameters.items():
        check_parameter(name, value)

    model = RecaptureModel(data, data.lengths(parameters), ref_length)
    row, column = np.nonzero(data.monitored)
    observed, predicted = data.recaptured[row, column], model.expected(parameters)[: len(row)]
    fitted = pd.DataFrame(
        {
            "group": np.array(data.groups, dtype=object)[row],
            "period": column + 1,
            "years": (column + 0.5) * data.period_years,
            "mean_length_cm": data.mean_length[row, column],
            "predicted_length_cm": period_mean(model.lengths)[row, column],
            "recaptured": observed,
            "predicted": predicted,
            "residual": (observed - predicted) / np.sqrt(predicted),
        }
    )
    caught = np.nansum(data.recaptured, axis=1)
    groups = pd.DataFrame(
        {
            "release_length_cm": data.release_length,
            "released": data.released,
            "recaptured": caught,
            "ratio": caught / data.released,
            "predicted_ratio": np.bincount(row, predicted, len(caught)) / data.released,
        },
        index=pd.Index(data.groups, name="group"),
    )
    misses = growth_residuals(data, parameters)
    return RecaptureTrial(
        parameters=dict(parameters),
        ref_length=ref_length,
        period_years=data.period_years,
        growth_neg_log_likelihood=float(growth_likelihood(misses @ misses, max(len(misses), 1))),
        neg_log_likelihood=model.likelihood(parameters),
        fitted=fitted,
        groups=groups,
    )
