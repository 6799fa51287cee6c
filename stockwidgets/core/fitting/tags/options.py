"""The variants of the release-experiment model."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ... import checks
from ...checks import InputError
from ...models.yields import SEASONS
from ..estimation import Range

GROWTH = ("l_inf", "k")
SELECTIONS = ("logistic", "knife-edge")
METHODS = (None, "paper", "joint")


@dataclass(frozen=True)
class FitOptions:
    """See `fit_recaptures`."""

    tag_loss: float | None = 0.1
    ref_length: float = 5.0
    fixed: Mapping[str, float] = field(default_factory=dict)
    bounds: Mapping[str, Sequence[float]] = field(default_factory=dict)
    selection: str = "logistic"
    seasonal: bool = False
    method: str | None = None

    def __post_init__(self) -> None:
        checks.positive("ref_length", self.ref_length)
        checks.one_of("selection", self.selection, SELECTIONS)
        checks.one_of("method", self.method, METHODS)
        for name in (*self.fixed, *self.bounds):
            checks.one_of("the parameter", name, [*GROWTH, *self.recapture_names()])
        for name, value in self.held.items():
            check_parameter(name, value)
        for name, ends in self.bounds.items():
            if name in self.fixed:
                raise InputError(f"`{name}` is both fixed and bounded. Choose one.")
            if (
                checks.non_negative(f"bounds of {name}", np.minimum(ends, 1e300)).shape != (2,)
                or ends[0] >= ends[1]
            ):
                raise InputError(
                    f"The bounds of `{name}` are {ends}. Give a lower and then a higher value."
                )
            check_parameter(name, min(ends[1], 1e300))

    @property
    def held(self) -> dict[str, float]:
        """Every value that is not estimated."""
        free = self.tag_loss is None or "tag_loss" in self.bounds
        return ({} if free else {"tag_loss": self.tag_loss or 0.0}) | dict(self.fixed)

    def recapture_names(self, seasons: Sequence[str] = SEASONS[:3]) -> list[str]:
        """The second stage's parameters. One season is left out: the four multiply to 1."""
        slope = ["slope"] * (self.selection == "logistic")
        return [
            "m_ref",
            "f_max",
            "l_50",
            *slope,
            "reporting",
            "tag_loss",
            *(seasons if self.seasonal else ()),
        ]

    def ranges(self, names: Sequence[str], usual: Mapping[str, Range]) -> dict[str, Range]:
        """Where to search for each of these parameters that is free."""
        ranges = {name: usual[name] for name in names if name not in self.held}
        for name in ranges.keys() & self.bounds.keys():
            (low, high), ends = self.bounds[name], ranges[name]
            if ends.firm_low and high <= ends.low:
                raise InputError(
                    f"`{name}` is bounded below {high:g}, but fish of "
                    f"{ends.low:g} cm were released. Raise the bound."
                )
            if low > (ends.low if ends.firm_low else 0):
                ends = dataclasses.replace(
                    ends,
                    low=low,
                    high=max(ends.high, 2 * low * (not ends.firm_high)),
                    firm_low=True,
                )
            if np.isfinite(high):
                ends = dataclasses.replace(
                    ends,
                    low=min(ends.low, high / 2) if not ends.firm_low else ends.low,
                    high=high,
                    firm_high=True,
                )
            ranges[name] = ends
        return ranges


def check_parameter(name: str, value: float) -> None:
    if name == "reporting":
        checks.proportion(name, value)
    else:
        (checks.non_negative if name in ("m_ref", "tag_loss") else checks.positive)(name, value)
