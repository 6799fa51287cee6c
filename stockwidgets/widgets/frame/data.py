"""The control whose value is a table, and a memory for work that depends on one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pandas as pd

from ...core.checks import InputError, collect_warnings, warn
from ...tables.reader import read_table
from ...tables.schemas import Schema
from .controls import Control

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Data(Control):
    """A user's table, clean; or None for the explorer's own example."""

    schema: Schema

    def check(self, value: Any) -> pd.DataFrame | None:
        if isinstance(value, dict):
            try:
                value = pd.DataFrame(value["rows"], columns=value["columns"])
            except (KeyError, TypeError, ValueError):
                raise InputError(
                    f"The stored `{self.name}` is damaged. Load the table again."
                ) from None
        return None if value is None else read_table(value, self.schema.kind)

    def written(self, value: pd.DataFrame | None) -> str:
        return "the example" if value is None else f"your table of {len(value):,} rows"

    def stored(self, value: pd.DataFrame | None) -> Any:
        if value is None:
            return None
        rows = value.astype(object).where(value.notna(), None).to_numpy().tolist()
        return {"columns": list(value), "rows": rows}


class Last(Generic[T]):
    """Keeps a function's last answer and its warnings, so that a slider does not repeat a fit."""

    def __init__(self, function: Callable[..., T]) -> None:
        self._function = function
        self._kept: tuple[tuple[Any, ...], T, list[str]] | None = None

    def __call__(self, *arguments: Any) -> T:
        kept = self._kept
        if kept is None or not all(map(_same, kept[0], arguments)):
            with collect_warnings() as warnings:
                kept = self._kept = arguments, self._function(*arguments), warnings
        for message in kept[2]:
            warn(message)
        return kept[1]


def _same(a: Any, b: Any) -> bool:
    return a is b or (not isinstance(a, pd.DataFrame) and type(a) is type(b) and bool(a == b))
