"""Sentences for a reader. Each is whole, with named fields, so that it can be translated."""

from numbers import Real
from string import Formatter
from typing import Any

from ..core.text import chance, number, percent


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
