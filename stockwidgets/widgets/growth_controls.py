"""The controls for a growth curve, which several explorers share."""

from ..core import checks
from ..core.models.growth import ExponentialGrowth, Growth, LinearGrowth, VonBertalanffyGrowth
from .frame.controls import Choice, Control, Number, Settings, When, evenly, widely


def growth_controls(folded: bool = False, when: When = lambda _: True) -> tuple[Control, ...]:
    def using(model: str) -> When:
        return lambda s: when(s) and s.growth == model

    models = {
        "linear": "Linear: steady",
        "exponential": "Exponential: speeds up",
        "von_bertalanffy": "Von Bertalanffy: slows",
    }
    return (
        Choice(
            "growth",
            "Growth curve",
            "linear",
            models,
            folded=folded,
            when=when,
            help="Linear suits young fish over a short time. Von Bertalanffy suits a whole life.",
        ),
        Number(
            "growth_rate",
            "Growth (cm per year)",
            10.0,
            evenly(1, 40, 0.5),
            when=using("linear"),
            folded=folded,
            help="The length that a fish adds in a year.",
        ),
        Number(
            "relative_growth",
            "Relative growth (per year)",
            0.7,
            evenly(0.1, 3, 0.05),
            when=using("exponential"),
            folded=folded,
            help="At 0.7, length doubles in a year.",
        ),
        Number(
            "l_inf",
            "Largest mean length (cm)",
            100.0,
            evenly(40, 200, 1),
            when=using("von_bertalanffy"),
            folded=folded,
            help="L∞: the mean length of very old fish.",
        ),
        Number(
            "k",
            "Growth coefficient (per year)",
            0.15,
            widely(0.05, 2),
            when=using("von_bertalanffy"),
            folded=folded,
            help="k: how fast a fish closes the gap to its largest length.",
        ),
    )


def growth_from(s: Settings) -> Growth:
    if s.growth == "linear":
        return LinearGrowth(checks.non_negative("growth_rate", s.growth_rate))
    if s.growth == "exponential":
        return ExponentialGrowth(checks.non_negative("relative_growth", s.relative_growth))
    return VonBertalanffyGrowth(s.l_inf, s.k)


def exponent_control(when: When | None = None) -> Number:
    return Number(
        "exponent",
        "Length exponent",
        -1.0,
        evenly(-3, 0, 0.02),
        folded=True,
        when=when,
        help=(
            "How fast mortality falls with length. At −1, twice the "
            "length halves it. At 0, size does not matter."
        ),
    )
