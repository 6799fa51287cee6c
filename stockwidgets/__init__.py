"""Models, explorers and a course on stocking fish.

The names in ``__all__`` are the public interface. Lengths are in cm, weights in g and times in
years; mortality rates are instantaneous, per year.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import datasets
from .analyses.functions import (
    apply_diet,
    best_release_size,
    compare_recapture_models,
    compare_survival_models,
    fit_allometry,
    fit_recaptures,
    plan_release,
    schnabel,
    schumacher_eschmeyer,
)
from .analyses.yields import YieldModel
from .core.checks import InputError, InputWarning
from .core.fitting.abundance import chapman, petersen, seber_le_cren
from .core.models.allometry import (
    annual_survival,
    mortality_at_weight,
    predation_exponent,
    predation_mortality,
    weight_at_mean_length,
)
from .core.models.benchmark import benchmark_mortality
from .core.models.bounds import recapture_bounds
from .core.models.capacity import stocking_density
from .core.models.costs import PriceCurve
from .core.models.design import TaggingExperiment
from .core.models.growth import ExponentialGrowth, LinearGrowth, VonBertalanffyGrowth
from .core.models.scenario import Scenario
from .core.models.survival import mortality_at_length, mortality_from_survival, survival
from .core.planning.evidence import RecaptureEvidence, SurvivalEvidence
from .core.planning.monte_carlo import simulate_stocking
from .core.planning.sensitivity import stocking_sensitivity
from .tables.reader import read_table
from .tables.writer import template, write_table

if TYPE_CHECKING:
    from .course.cards import Exercise, Prediction
    from .course.overview import Progress, home
    from .course.tasks import ChoiceTask, Mistake, NumberTask
    from .report.brief import write_brief
    from .widgets.abundance import AbundanceExplorer
    from .widgets.allometry_fit import AllometryFitExplorer
    from .widgets.capacity import CarryingCapacityExplorer
    from .widgets.design import ExperimentDesignExplorer
    from .widgets.mortality import MortalityExplorer
    from .widgets.plan import ReleasePlanExplorer
    from .widgets.recapture_bounds import RecaptureBoundsExplorer
    from .widgets.recapture_fit import RecaptureFitExplorer
    from .widgets.release_size import ReleaseSizeExplorer
    from .widgets.survival_models import SurvivalModelsExplorer
    from .widgets.uncertainty import UncertaintyExplorer
    from .widgets.yields import YieldExplorer

__version__ = "0.1.0"

__all__ = [
    "AbundanceExplorer",
    "AllometryFitExplorer",
    "CarryingCapacityExplorer",
    "ChoiceTask",
    "Exercise",
    "ExperimentDesignExplorer",
    "ExponentialGrowth",
    "InputError",
    "InputWarning",
    "LinearGrowth",
    "Mistake",
    "MortalityExplorer",
    "NumberTask",
    "Prediction",
    "PriceCurve",
    "Progress",
    "RecaptureBoundsExplorer",
    "RecaptureEvidence",
    "RecaptureFitExplorer",
    "ReleasePlanExplorer",
    "ReleaseSizeExplorer",
    "Scenario",
    "SurvivalEvidence",
    "SurvivalModelsExplorer",
    "TaggingExperiment",
    "UncertaintyExplorer",
    "VonBertalanffyGrowth",
    "YieldExplorer",
    "YieldModel",
    "annual_survival",
    "apply_diet",
    "benchmark_mortality",
    "best_release_size",
    "chapman",
    "compare_recapture_models",
    "compare_survival_models",
    "datasets",
    "fit_allometry",
    "fit_recaptures",
    "home",
    "mortality_at_length",
    "mortality_at_weight",
    "mortality_from_survival",
    "petersen",
    "plan_release",
    "predation_exponent",
    "predation_mortality",
    "read_table",
    "recapture_bounds",
    "schnabel",
    "schumacher_eschmeyer",
    "seber_le_cren",
    "simulate_stocking",
    "stocking_density",
    "stocking_sensitivity",
    "survival",
    "template",
    "weight_at_mean_length",
    "write_brief",
    "write_table",
]

# These load on first use, so that the models alone need no widget or chart library.
_LAZY = {
    "AbundanceExplorer": "widgets.abundance",
    "AllometryFitExplorer": "widgets.allometry_fit",
    "CarryingCapacityExplorer": "widgets.capacity",
    "ExperimentDesignExplorer": "widgets.design",
    "MortalityExplorer": "widgets.mortality",
    "RecaptureBoundsExplorer": "widgets.recapture_bounds",
    "RecaptureFitExplorer": "widgets.recapture_fit",
    "ReleasePlanExplorer": "widgets.plan",
    "ReleaseSizeExplorer": "widgets.release_size",
    "SurvivalModelsExplorer": "widgets.survival_models",
    "UncertaintyExplorer": "widgets.uncertainty",
    "YieldExplorer": "widgets.yields",
    "write_brief": "report.brief",
    "Exercise": "course.cards",
    "Prediction": "course.cards",
    "Progress": "course.overview",
    "home": "course.overview",
    "ChoiceTask": "course.tasks",
    "NumberTask": "course.tasks",
    "Mistake": "course.tasks",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(f".{_LAZY[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
