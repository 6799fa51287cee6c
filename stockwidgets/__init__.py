"""Models, explorers and a course on stocking fish.

The names in ``__all__`` are the public interface. Lengths are in cm, weights in g and times in
years; mortality rates are instantaneous, per year.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import datasets
from .core.allometry import annual_survival, mortality_at_weight, predation_mortality
from .core.bounds import recapture_bounds
from .core.capacity import stocking_density
from .core.checks import InputError, InputWarning
from .core.costs import PriceCurve
from .core.growth import ExponentialGrowth, LinearGrowth, VonBertalanffyGrowth
from .core.scenario import Scenario
from .core.survival import mortality_at_length, mortality_from_survival, survival
from .tables.analyses import apply_diet, best_release_size, fit_recaptures
from .tables.reader import read_table
from .tables.writer import template, write_table

if TYPE_CHECKING:
    from .widgets.capacity import CarryingCapacityExplorer
    from .widgets.mortality import MortalityExplorer
    from .widgets.recapture_bounds import RecaptureBoundsExplorer
    from .widgets.recapture_fit import RecaptureFitExplorer
    from .widgets.release_size import ReleaseSizeExplorer

__version__ = "0.1.0"

__all__ = [
    "CarryingCapacityExplorer",
    "ExponentialGrowth",
    "InputError",
    "InputWarning",
    "LinearGrowth",
    "MortalityExplorer",
    "PriceCurve",
    "RecaptureBoundsExplorer",
    "RecaptureFitExplorer",
    "ReleaseSizeExplorer",
    "Scenario",
    "VonBertalanffyGrowth",
    "annual_survival",
    "apply_diet",
    "best_release_size",
    "datasets",
    "fit_recaptures",
    "mortality_at_length",
    "mortality_at_weight",
    "mortality_from_survival",
    "predation_mortality",
    "read_table",
    "recapture_bounds",
    "stocking_density",
    "survival",
    "template",
    "write_table",
]

# Explorers load on first use, so that the models alone need no widget library.
_EXPLORERS = {
    "CarryingCapacityExplorer": "capacity",
    "MortalityExplorer": "mortality",
    "RecaptureBoundsExplorer": "recapture_bounds",
    "RecaptureFitExplorer": "recapture_fit",
    "ReleaseSizeExplorer": "release_size",
}


def __getattr__(name: str) -> Any:
    if name in _EXPLORERS:
        return getattr(import_module(f".widgets.{_EXPLORERS[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
