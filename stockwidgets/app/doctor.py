"""Checking an installation, and explaining what usually goes wrong."""

import json
import shutil
import sys
from collections.abc import Callable
from importlib import metadata
from pathlib import Path

from .. import __version__, datasets
from ..analyses.capacity import stocking_density
from .lessons import masters

REINSTALL = (
    "Install stockwidgets again: in its folder, run python -m pip install --force-reinstall ."
)
EXTENSIONS = ("@jupyter-widgets/jupyterlab-manager", "bqplot", "bqscales", "anywidget")
MODEL_NOT_FOUND = """\
If a chart says "model not found":
  The usual cause is a notebook that was saved with its charts and opened again. Charts live
  in the running Python, not in the file. Choose Run > Run All Cells.
  If it stays, or you see text instead of a chart, JupyterLab was started from another Python
  that lacks the chart extensions. Close it and start with: stockwidgets lab"""


class Fault(Exception):
    pass


def _packages() -> str:
    from packaging.requirements import Requirement

    found = []
    for need in map(Requirement, metadata.requires("stockwidgets") or []):
        if need.marker is None:
            version = metadata.version(need.name)
            if not need.specifier.contains(version, prereleases=True):
                raise Fault(
                    f"{need.name} is {version}, but {need.specifier} is needed. {REINSTALL}"
                )
            found.append(f"{need.name} {version}")
    return ", ".join(found)


def _extensions() -> str:
    from jupyter_core.paths import jupyter_path

    folders = [Path(path) for path in jupyter_path("labextensions")]
    for name in EXTENSIONS:
        if not any((folder / name / "package.json").is_file() for folder in folders):
            raise Fault(f"JupyterLab cannot find {name}, so charts will not draw. {REINSTALL}")
    return "found"


def _course() -> str:
    if not masters():
        raise Fault(f"The lessons are missing. {REINSTALL}")
    stocking_density(datasets.mulloway())
    return f"{len(masters())} notebooks; the datasets load and the models run"


def _explorer() -> str:
    from ..widgets.release_size import ReleaseSizeExplorer

    ReleaseSizeExplorer()._page().close()
    return "one builds"


def _other_pythons() -> list[str]:
    """Set-ups that the launcher avoids, but that a plain `jupyter lab` would use."""
    from jupyter_core.paths import jupyter_path

    def foreign(program: str | None) -> bool:
        return bool(
            program and Path(program).is_absolute() and not Path(program).is_relative_to(sys.prefix)
        )

    notes = []
    if foreign(jupyter := shutil.which("jupyter")):
        notes.append(f"The command jupyter belongs to another Python ({jupyter}).")
    for folder in jupyter_path("kernels"):
        try:
            program = json.loads(Path(folder, "python3", "kernel.json").read_bytes())["argv"][0]
        except (OSError, ValueError, LookupError):
            continue
        if foreign(program):
            notes.append(f"The kernel python3 is registered to another Python ({program}).")
    return notes


def doctor() -> int:
    """Print each check. Returns 0 when all pass."""
    print(f"stockwidgets {__version__}, Python {sys.version.split()[0]} at {sys.executable}\n")
    checks: dict[str, Callable[[], str]] = {
        "Packages": _packages,
        "Chart extensions": _extensions,
        "Course": _course,
        "Explorers": _explorer,
    }
    faults = 0
    for name, check in checks.items():
        try:
            print(f"ok       {name}: {check()}")
        except Exception as error:
            faults += 1
            print(
                f"PROBLEM  {name}: "
                f"{error if isinstance(error, Fault) else f'{error!r}. {REINSTALL}'}"
            )
    for note in _other_pythons():
        print(f"note     {note} Start with: stockwidgets lab")
    print(f"\n{MODEL_NOT_FOUND}")
    return 1 if faults else 0
