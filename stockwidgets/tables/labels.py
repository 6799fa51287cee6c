"""Names of groups, as typed."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from ..core import checks
from .cells import text_of

#: Text that a spreadsheet would run as a formula, after any apostrophes that guard it.
FORMULA = re.compile(r"'*\s*[=+\-@]")
_DITTO = {'"', "''", "”", "〃", "ditto"}
_UNSEEN = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None})


def read_labels(raw: Sequence[Any], from_text: bool, warn: bool = True) -> list[str | None]:
    """Each cell's name. Only differences that nobody can see are removed."""
    names = {cell: _label(cell, from_text) for cell in dict.fromkeys(raw)}
    seen: dict[str, str] = {}
    for name in filter(None, names.values()):
        other = seen.setdefault(bare_name(name), name)
        if warn and other != name:
            checks.warn(
                f"“{other}” and “{name}” were read as two different names. "
                "If they are the same, spell them the same."
            )
            break
    return [names[cell] for cell in raw]


def bare_name(name: str) -> str:
    """What is left without letter case, accents, spaces and a final full stop."""
    return re.sub(r"[\s_\u0300-\u036f]|\.$", "", unicodedata.normalize("NFKD", name).casefold())


def _label(cell: Any, from_text: bool) -> str | None:
    text = unicodedata.normalize("NFC", text_of(cell)).translate(_UNSEEN).strip()
    if from_text and text.startswith("'") and FORMULA.match(text):
        text = text[1:]  # as our own CSV files guard it
    return None if text in _DITTO else text or None
