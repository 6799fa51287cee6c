"""A fit to tag returns, with what not to trust in it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..core.fitting.tags.fit import LONGEST_PAPER_PERIOD, fit_tag_returns
from ..core.fitting.tags.model import TagReturns
from ..core.fitting.tags.options import FitOptions
from ..core.fitting.tags.results import TagFit
from ..core.text import Readable
from .words import say

LONG_PERIODS = (
    "The paper’s method takes one step in each period. With periods this long, it puts natural "
    "mortality too high, often by a fifth or more. The joint method does not."
)
_CAVEATS = {
    "not determined": "The data cannot determine `{name}`. Do not use its estimate.",
    "at bound": "`{name}` sits on a bound ({value}): the data push it as far as it may go.",
    "no upper limit": "The data set no upper limit on `{name}`: it may be far above {value}.",
    "no lower limit": "The data set no lower limit on `{name}`: it may be near 0.",
}


@dataclass(frozen=True, repr=False, eq=False)
class RecaptureFit(TagFit, Readable):
    """The best fit. `estimates` has plain 95% profile limits, widened ones, and a status."""

    @cached_property
    def notes(self) -> tuple[str, ...]:
        caveats = [
            say(_CAVEATS[row.status], name=row.Index, value=row.estimate)
            for row in self.estimates.itertuples()
            if row.status in _CAVEATS
        ]
        return (*self._of_the_method(), *doubts(self), *caveats)

    def _of_the_method(self) -> list[str]:
        notes = []
        if self.dispersion > 1.5:
            sentence = (
                "The counts scatter more than chance allows (dispersion {dispersion}). "
                "Use the widened limits for decisions."
            )
            notes.append(say(sentence, dispersion=self.dispersion))
        if self.method == "paper" and self.period_years > LONGEST_PAPER_PERIOD:
            notes.append(LONG_PERIODS)
        if self.method == "paper" and not self._joint.batches_agree:
            notes.append(
                "Mortality may differ between the batches. The widened limits of `m_ref` allow for "
                "that, but the other limits do not. The joint method allows for it in all of them."
            )
        return notes

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        sentence = say(
            "Fit to {recaptured} recaptures of {released} fish, with 95% limits. "
            "m_ref is per year at {length:g} cm.",
            **self.groups[["recaptured", "released"]].sum(),
            length=self.ref_length,
        )
        return sentence, self.estimates, self.notes


def fitted(data: TagReturns, options: FitOptions) -> RecaptureFit:
    return RecaptureFit(**vars(fit_tag_returns(data, options)))


def doubts(fit: TagFit) -> list[str]:
    """What is weak in the data, whichever way they are fitted."""
    notes, sizes = [], fit.groups["release_length_cm"]
    if fit.dispersion > 100:
        notes.append("With so much scatter, this model does not describe the data. Do not use it.")
    if np.ptp(sizes) < 0.05 * sizes.mean():
        notes.append(
            "All fish were released at about one size. These data do not test how mortality "
            "changes with size: what follows for other sizes rests on the inverse-length rule."
        )
    if (caught := fit.groups["recaptured"].sum()) < 50:
        sentence = "Only {caught} fish were recaptured, so even the limits are rough."
        notes.append(say(sentence, caught=caught))
    return notes
