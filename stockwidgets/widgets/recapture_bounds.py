"""What one recapture ratio can and cannot say about other release sizes."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ..analyses.words import say
from ..charts.spec import BLUE, GREEN, GREY, Axis, Plot, band, line, pieces, points, upright, whole
from ..core import checks
from ..core.models import bounds
from ..core.text import number, percent
from . import common_controls as common
from .frame.controls import Number, Settings, evenly
from .frame.explorer import Explorer
from .frame.state import Answer
from .growth_controls import exponent_control, growth_controls, growth_from

REF_LENGTH = 15


CONTROLS = (
    common.RECAPTURE,
    common.OBSERVED_LENGTH.but(name="known_length"),
    common.DESCRIBED.but(name="new_length", label="Size you are thinking of (cm)", default=20.0),
    Number(
        "harvest_low",
        "Lowest harvest rate (0 to 1)",
        0.0,
        evenly(0, 1, 0.01),
        help=(
            "The fishing took at least this part of the fish that were "
            "alive. It cannot be below the recapture ratio."
        ),
    ),
    Number(
        "harvest_high",
        "Highest harvest rate (0 to 1)",
        1.0,
        evenly(0.15, 1, 0.01),
        help="The fishing took at most this part of the fish that were alive.",
    ),
    common.YEARS_TO_FISHING,
    *growth_controls(folded=True),
    exponent_control(),
)


def lengths_shown(s: Settings, *names: str) -> np.ndarray:
    """Release lengths for a chart, among them those of the named controls."""
    named = [float(checks.release_length(name, getattr(s, name))) for name in names]
    longest = max(*named, min(30, s.l_inf) if s.growth == "von_bertalanffy" else 30)
    return np.union1d(np.linspace(longest / 30, longest, 59), named)


class RecaptureBoundsExplorer(Explorer):
    """We know one recapture ratio: what would another size give? (Lorenzen 2000, Fig. 5.)

    ``result`` is what `recapture_bounds` gives.
    """

    _title = "What one recapture ratio tells you"
    _controls = CONTROLS
    _presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Harvest unknown (Fig. 5)": {},
        "Heavy fishing (assumed)": {"harvest_low": 0.6, "harvest_high": 0.9},
        "Light fishing (assumed)": {"harvest_low": 0.15, "harvest_high": 0.25},
    }

    def _drag(self, index: int, height: float) -> Mapping[str, Any]:
        return {"recapture": round(min(max(height, 0.001), 1), 3)}

    def _compute(self, s: Settings) -> Answer:
        for name in ("harvest_low", "harvest_high"):
            checks.proportion(name, getattr(s, name), allow_zero=True)
        lengths = lengths_shown(s, "known_length", "new_length")
        harvest = bounds.harvest_range(s.recapture, (s.harvest_low, s.harvest_high))
        known = s.recapture, s.known_length, s.years, growth_from(s)
        result = bounds.recapture_bounds(lengths, *known, harvest, exponent=s.exponent)
        rates = np.geomspace(*harvest, 5)
        curves = bounds.recapture_curves(lengths, *known, rates, s.exponent)
        cases = bounds.explanations(*known, np.geomspace(*harvest, 30), REF_LENGTH, s.exponent)
        every = bounds.explanations(
            *known, np.geomspace(s.recapture, 1, 40), REF_LENGTH, s.exponent
        )

        low, high = result.loc[s.new_length]
        responses = [
            band("Possible", lengths, result["low"], result["high"]),
            line(f"Harvest rate {percent(harvest[0])}", lengths, curves[0], GREEN, pin=True),
            line(f"Harvest rate {percent(harvest[1])}", lengths, curves[-1], BLUE, 1, pin=True),
            line(
                "Rates between",
                *pieces([lengths] * 3, list(curves[1:-1])),
                GREY,
                width=0.8,
                legend=False,
            ),
            upright("Size you are thinking of", s.new_length, legend=False),
            points("Known", s.known_length, s.recapture, size=12, drag=True),
        ]
        stories = [
            line("Same recapture ratio", every["harvest"], every["survival"], GREY, 2, width=1.5),
            line(
                "Within your harvest range", cases["harvest"], cases["survival"], width=4, pin=True
            ),
            points(
                "Ends",
                cases["harvest"].iloc[[0, -1]],
                cases["survival"].iloc[[0, -1]],
                BLUE,
                legend=False,
            ),
        ]
        first, last = cases.iloc[0], cases.iloc[-1]
        headline = (
            "Fish released at {new_length} cm would give a recapture ratio of {low:%}, "
            "against {recapture:%} at {known_length} cm."
            if percent(low) == percent(high)
            else "Fish released at {new_length} cm would give a recapture ratio of between {low:%} "
            "and {high:%}, against {recapture:%} at {known_length} cm."
        )
        return Answer(
            result,
            say(headline, **vars(s), low=low, high=high),
            [
                Plot(
                    "band",
                    "What other sizes could give",
                    Axis("Release length (cm)", 0, lengths[-1]),
                    Axis("Recapture ratio", 0, percent=True),
                    responses,
                ),
                Plot(
                    "stories",
                    "Many stories, one ratio",
                    whole("Harvest rate"),
                    whole("Survival"),
                    stories,
                ),
            ],
            notes=[
                f"Survival at the known size lies between {percent(last['survival'])} and "
                f"{percent(first['survival'])}. Mortality at {REF_LENGTH} cm lies between "
                f"{number(first['m_ref'])} and {number(last['m_ref'])} per year."
            ],
            source=(
                "Lorenzen (2000), eq. 10. The starting values are its made-up example. The band "
                "assumes the same harvest rate for all sizes, and leaves out sampling error."
            ),
        )
