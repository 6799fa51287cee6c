"""Sentences for a reader. Each is whole, with named fields, so that it can be translated."""

import math
from collections.abc import Callable
from numbers import Real
from string import Formatter
from typing import Any

from ..core.text import number, percent


def chance(value: float) -> str:
    """A probability from a model, which never earns "0%" or "100%"."""
    return "under 1%" if value < 0.01 else "over 99%" if value > 0.99 else f"about {value:.0%}"


def span(low: float, high: float, write: Callable[[float], str] = number) -> str:
    """Two limits, either of which may be open.

    >>> span(1, 2.5), span(1, float("inf"))
    ('1 to 2.5', '1 or more')
    """
    if math.isinf(high):
        return "no limits" if low == 0 or math.isinf(low) else f"{write(low)} or more"
    return f"{write(high)} or less" if math.isinf(low) else f"{write(low)} to {write(high)}"


class _Fields(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        write = {"": number, "%": percent, "chance": chance}.get(format_spec)
        if write is not None and isinstance(value, Real):
            return write(float(value))
        return str(super().format_field(value, format_spec))


def say(sentence: str, /, **fields: Any) -> str:
    """Fill in a sentence. A number is rounded; ``:%`` and ``:chance`` write a proportion.

    >>> say("{count} of the {kind} ({share:%}) were caught.", count=1234.5, kind="cod", share=0.25)
    '1,234 of the cod (25%) were caught.'
    """
    return _Fields().format(sentence, **fields)
