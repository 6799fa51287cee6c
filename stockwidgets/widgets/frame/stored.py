"""The settings file: plain JSON with a version. Reading one never runs code."""

import json
from typing import TYPE_CHECKING, Any

from ...core.checks import InputError
from ...tables.sources import Upload
from .data import Data

if TYPE_CHECKING:
    from .explorer import Explorer

FORMAT, VERSION = "stockwidgets-settings", 1


def _kind(explorer: "Explorer") -> str:
    return type(explorer).__name__


def encode(explorer: "Explorer") -> bytes:
    """Every setting is written, so that a later change of a default cannot change the answer."""
    settings = {c.name: c.stored(explorer._settings[c.name]) for c in explorer._controls}
    content = {
        "format": FORMAT,
        "version": VERSION,
        "explorer": _kind(explorer),
        "settings": settings,
    }
    return (json.dumps(content, indent=1, ensure_ascii=False) + "\n").encode()


def decode(explorer: "Explorer", file: Upload) -> dict[str, Any]:
    try:
        content = json.loads(file.data)
    except (ValueError, RecursionError) as error:
        line = f" (line {error.lineno})" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(
            f"“{file.name}” is not a settings file, or is damaged{line}. "
            "Choose a .json file that “Save or export” made."
        ) from None
    if (
        not isinstance(content, dict)
        or content.get("format") != FORMAT
        or not isinstance(content.get("settings"), dict)
    ):
        raise InputError(
            f"“{file.name}” is not a settings file. Choose one that “Save or export” made."
        )
    if content.get("version") != VERSION:
        raise InputError(
            f"“{file.name}” has version {content.get('version')!r}, and this stockwidgets reads "
            f"version {VERSION}. Update stockwidgets."
        )
    settings = content["settings"]
    for control in explorer._controls:
        # A table is stored whole. Text here would be taken as a path, and another file read.
        if isinstance(control, Data) and not isinstance(settings.get(control.name), dict | None):
            raise InputError(f"The stored `{control.name}` is damaged. Load the table again.")
    if content.get("explorer") == _kind(explorer):
        if unknown := settings.keys() - explorer._by_name.keys():
            raise InputError(
                f"“{file.name}” has an unknown setting, "
                f"{min(unknown)!r}. Correct it, or update stockwidgets."
            )
        return {c.name: c.absent or c.default for c in explorer._controls} | settings
    if explorer._shared and settings.keys() >= set(explorer._shared):
        return {name: settings[name] for name in explorer._shared}
    raise InputError(
        f"“{file.name}” holds the settings of {content.get('explorer')}. Load it there, not here."
    )
