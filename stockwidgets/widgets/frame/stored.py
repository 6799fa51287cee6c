"""The settings file: plain JSON with a version. Reading one never runs code."""

import json
from typing import Any

from ...core.checks import InputError
from ...tables.sources import Upload
from .data import Data
from .state import State

FORMAT, VERSION = "stockwidgets-settings", 1


def encode(state: State) -> bytes:
    """Every setting is written, so that a later change of a default cannot change the answer."""
    settings = {c.name: c.stored(state.settings[c.name]) for c in state.controls.values()}
    content = {
        "format": FORMAT,
        "version": VERSION,
        "explorer": state.kind,
        "settings": settings,
    }
    return (json.dumps(content, indent=1, ensure_ascii=False) + "\n").encode()


def decode(state: State, file: Upload) -> dict[str, Any]:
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
    for control in state.controls.values():
        # A table is stored whole. Text here would be taken as a path, and another file read.
        if isinstance(control, Data) and not isinstance(settings.get(control.name), dict | None):
            raise InputError(f"The stored `{control.name}` is damaged. Load the table again.")
    if content.get("explorer") == state.kind:
        if unknown := settings.keys() - state.controls.keys():
            raise InputError(
                f"“{file.name}” has an unknown setting, "
                f"{min(unknown)!r}. Correct it, or update stockwidgets."
            )
        return {c.name: c.absent or c.default for c in state.controls.values()} | settings
    if state.shared and settings.keys() >= set(state.shared):
        return {name: settings[name] for name in state.shared}
    raise InputError(
        f"“{file.name}” holds the settings of {content.get('explorer')}. Load it there, not here."
    )
