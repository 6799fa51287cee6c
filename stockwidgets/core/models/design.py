"""How far would a second release size narrow the recapture bounds?

Two sizes released together share one harvest rate, so the ratio of their recaptures shows the
mortality. This goes beyond Lorenzen (2000), which only suggests such an experiment.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from .. import checks
from ..checks import Array, InputError
from .bounds import Harvest, harvest_range, recapture_curves
from .growth import Growth
from .survival import exposure

MOST_TAGGED = 10_000_000


@dataclass(frozen=True)
class TaggingExperiment:
    """A planned release of two sizes, with equal numbers tagged.

    The first four fields, ``harvest`` and ``exponent`` are as for `recapture_bounds`.
    ``true_harvest`` is the harvest rate that you suppose is true, and ``dispersion`` is how many
    times more the counts vary than by chance.

    >>> from stockwidgets import LinearGrowth
    >>> plan = TaggingExperiment(0.125, 10, 1, LinearGrowth(10), second_length=20, true_harvest=0.4)
    >>> plan.bounds([20], tagged=1000).round(2)
                        low  high
    release_length_cm
    20.0               0.18  0.23
    """

    recapture: float
    known_length: float
    years: float
    growth: Growth
    _: KW_ONLY
    second_length: float
    true_harvest: float
    harvest: Harvest = None
    dispersion: float = 1.0
    exponent: float = -1.0

    def __post_init__(self) -> None:
        checks.release_length("second_length", self.second_length)
        checks.between("dispersion", self.dispersion, 1, 1000, "Chance alone gives 1.")
        low, high = harvest_range(self.recapture, self.harvest)
        checks.between(
            "true_harvest",
            self.true_harvest,
            low,
            high,
            "It must lie within the harvest range, and not below the recapture ratio.",
        )

    def expected(self, release_lengths: ArrayLike) -> Array:
        """The recapture ratios if the supposed harvest rate is true."""
        known = self.recapture, self.known_length, self.years, self.growth
        return recapture_curves(release_lengths, *known, [self.true_harvest], self.exponent)[0]

    def bounds(
        self, release_lengths: ArrayLike, tagged: float, observed: Sequence[float] | None = None
    ) -> pd.DataFrame:
        """95% limits on the recapture ratio, after tagging this many fish of each size.

        ``observed`` is the two ratios, once known. Until then, the expected ones stand in.
        """
        lengths = checks.positive("release_lengths", release_lengths).ravel()
        low, high = self._band(lengths, checks.between("tagged", tagged, 1, MOST_TAGGED), observed)
        if np.isinf(low).any():
            raise InputError(
                "No mortality and harvest rate explain the `observed` ratios "
                f"{observed}. Check them, or widen the harvest range."
            )
        return pd.DataFrame({"low": low, "high": high}, pd.Index(lengths, name="release_length_cm"))

    def widths(self, release_length: float, tagged: ArrayLike) -> Array:
        """The width of the band at one length, for each number tagged."""
        low, high = self._band(np.array([release_length]), np.asarray(tagged, dtype=float)[:, None])
        return (high - low)[:, 0]

    def fish_to_tag(self, release_length: float, width: float) -> int | None:
        """The fewest fish of each size, to two digits, that narrow the band to ``width``.

        None if no number does.
        """
        counts = np.unique(np.outer(10 ** np.arange(6), np.arange(10, 101)))
        wanted = checks.proportion("width", width)
        for stride in (24, 1):  # first every 24th number, then those just below the one found
            tried = counts[::-stride][::-1]
            enough = self.widths(release_length, tried) <= wanted
            if not enough.any():
                return None
            counts = counts[counts <= tried[enough.argmax()]][-24:]
        return int(counts[-1])

    def _band(
        self, lengths: Array, tagged: Array, observed: Sequence[float] | None = None
    ) -> tuple[Array, Array]:
        pair = [self.known_length, self.second_length]
        ratios = (
            self.expected(pair)
            if observed is None
            else checks.proportion("observed", observed, allow_zero=True)
        )
        first, second, *others = exposure(
            [*pair, *lengths], self.years, self.growth, self.known_length, self.exponent
        )
        # On the arcsine scale, the two ratios that the data allow fill a circle. Go round it.
        radius = ndtri(0.975) * np.sqrt(self.dispersion / tagged) / 2
        turn = np.linspace(0, np.pi, 121)

        def log_ratio(ratio: float, shift: Array) -> Array:
            angle = np.clip(np.arcsin(np.sqrt(ratio)) + radius * shift, 1e-12, np.pi / 2)
            return 2 * np.log(np.sin(angle))

        known = log_ratio(ratios[0], np.cos(turn))
        gap = first - second if abs(first - second) > 1e-12 else 1e-12
        ends = [(log_ratio(ratios[1], side * np.sin(turn)) - known) / gap for side in (-1, 1)]
        least, most = harvest_range(1e-300, self.harvest)
        m_low = np.maximum(np.minimum(*ends), np.maximum(np.log(least) - known, 0) / first)
        m_high = np.minimum(np.maximum(*ends), (np.log(most) - known) / first)
        possible = (m_low <= m_high + 1e-9)[..., None]
        curves = [
            np.exp(np.minimum(known[..., None] + m[..., None] * (first - np.array(others)), 0))
            for m in (m_low, m_high)
        ]
        return (
            np.where(possible, np.minimum(*curves), np.inf).min(axis=-2),
            np.where(possible, np.maximum(*curves), 0).max(axis=-2),
        )
