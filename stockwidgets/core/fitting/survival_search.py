"""The global search behind the five survival models.

Their sums of squares have plateaus and several minima, so a local optimiser is not safe.
Each model is instead one search along a line, nested in another.
"""

from collections.abc import Callable

import numpy as np

from ..checks import Array
from ..models.growth import LinearGrowth
from ..progress import tick

STEEPEST = 30.0
EXPONENTS = np.clip(
    np.sinh(np.linspace(-1, 1, 101) * np.arcsinh(STEEPEST + 1)) - 1, -STEEPEST, STEEPEST
)
_ZOOM = np.linspace(-1, 1, 9)[:, None]
_CELLS_AT_ONCE = 20_000


def line_search(
    score: Callable[[Array], Array], grid: Array, zooms: int = 9
) -> tuple[Array, Array]:
    """The lowest point along a grid's second-last axis, closed in on. Returns it and its score."""
    for _ in range(zooms + 1):
        scores = score(grid)
        grid, best = np.broadcast_to(grid, scores.shape), scores.argmin(axis=-2)[..., None, :]
        below, here, above = (
            np.take_along_axis(grid, np.clip(best + i, 0, grid.shape[-2] - 1), -2)
            for i in (-1, 0, 1)
        )
        grid = here + _ZOOM * np.where(_ZOOM < 0, here - below, above - here)
    return here[..., 0, :], scores.min(axis=-2)


class Events:
    """Stocking events, sorted by experiment. Parameters have one column for each experiment."""

    def __init__(
        self,
        codes: Array,
        length: Array,
        years: Array,
        growth: Array,
        survival: Array,
        ref_length: float,
    ) -> None:
        self.codes, self.length, self.years = codes.astype(int), length, years
        self.growth, self.angle = LinearGrowth(growth), np.arcsin(np.sqrt(survival))
        self.log_size = np.log(length / ref_length)
        self.starts = np.flatnonzero(np.diff(codes, prepend=-1))

    def _by_event(self, values: Array) -> Array:
        return values if values.shape[-1] == 1 else values[..., self.codes]

    def log_exposure(self, exponent: Array) -> Array:
        power = self._by_event(exponent)
        return power * self.log_size + np.log(self.growth._integral(self.length, self.years, power))

    def angles(self, log_m: Array, log_exposure: Array) -> Array:
        """The arcsine of the root of predicted survival (eq. 7)."""
        return np.arcsin(np.exp(-0.5 * np.exp(np.minimum(self._by_event(log_m) + log_exposure, 6))))

    def ssq(self, log_m: Array, log_exposure: Array) -> Array:
        return np.add.reduceat(
            (self.angle - self.angles(log_m, log_exposure)) ** 2, self.starts, axis=-1
        )

    def best_mortality(self, exponent: Array) -> tuple[Array, Array]:
        """Each experiment's best log mortality, and its sum of squares, for rows of exponents."""

        def search(rows: Array) -> tuple[Array, Array]:
            exposure = self.log_exposure(rows)[:, None]
            low = -np.maximum.reduceat(exposure, self.starts, axis=-1) - 8
            high = -np.minimum.reduceat(exposure, self.starts, axis=-1) + 4
            grid = np.concatenate(
                [low - 20, low + (high - low) * np.linspace(0, 1, 60)[:, None]], axis=1
            )
            return line_search(lambda log_m: self.ssq(log_m, exposure), grid, 7)

        return self._in_parts(search, exponent)

    def best_exponent(self, log_m: Array) -> tuple[Array, Array]:
        """Each experiment's best exponent, and its sum of squares, for rows of log mortality."""
        grid = np.union1d(EXPONENTS, np.linspace(-STEEPEST, STEEPEST, 121))[:, None]

        def search(rows: Array) -> tuple[Array, Array]:
            return line_search(lambda c: self.ssq(rows[:, None], self.log_exposure(c)), grid, 7)

        return self._in_parts(search, log_m)

    def _in_parts(
        self, search: Callable[[Array], tuple[Array, Array]], rows: Array
    ) -> tuple[Array, Array]:
        parts = []
        for part in np.array_split(
            rows, min(len(rows), 1 + 4 * len(rows) * len(self.codes) // _CELLS_AT_ONCE)
        ):
            tick()
            parts.append(search(part))
        return np.concatenate([part[0] for part in parts]), np.concatenate(
            [part[1] for part in parts]
        )

    def profile(self, exponents: Array) -> Array:
        """Model 2's sum of squares at each shared exponent."""
        return self.best_mortality(exponents.reshape(-1, 1))[1].sum(axis=-1)

    def free_mortality(self, shared_exponent: bool) -> tuple[Array, Array]:
        """Log mortalities and exponents of model 2, or of model 1."""

        def score(exponent: Array) -> Array:
            return (
                self.profile(exponent)[:, None]
                if shared_exponent
                else self.best_mortality(exponent)[1]
            )

        exponent = line_search(score, EXPONENTS[:, None], 7)[0]
        return self.best_mortality(exponent[None])[0][0], exponent

    def shared_mortality(self, also_try: Array) -> tuple[Array, Array]:
        """Log mortality and exponents of model 4."""
        grid = np.union1d(np.sinh(np.linspace(-4, 4, 121)), also_try)[:, None]
        log_m = line_search(
            lambda rows: self.best_exponent(rows)[1].sum(-1, keepdims=True), grid, 7
        )[0]
        return log_m, self.best_exponent(log_m[None])[0][0]
