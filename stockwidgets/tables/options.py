"""What a user can tell the reader, what it asks them, and how much it accepts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from ..core import checks
from ..core.checks import InputError

MOST_BYTES = 50 * 2**20
MOST_UNPACKED_BYTES = 400 * 2**20
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000
MOST_COLUMNS = 1000
MOST_GROUPS = 500
MOST_PERIODS = 2000
MOST_GROUP_PERIODS = 20_000


@dataclass(frozen=True)
class Options:
    """The keyword arguments that settle how a table is read. See `read_table`."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    day_first: bool | None = None
    encoding: str | None = None
    missing_periods: str | None = None
    period_years: float | None = None
    monitored_until: Any = None
    last_row: str | None = None
    where: Mapping[str, Any] = field(default_factory=dict)
    length_weight: Sequence[float] | None = None
    meanings: Mapping[str, str] = field(default_factory=dict)
    mortality_is: str | None = None
    caught_by: str | None = None

    @classmethod
    def given(cls, arguments: Mapping[str, Any]) -> "Options":
        for name in arguments:
            checks.one_of("argument", name, [item.name for item in fields(cls)])
        options = cls(**arguments)
        checks.one_of("decimal", options.decimal, [None, ".", ","])
        checks.one_of("day_first", options.day_first, [None, True, False])
        checks.one_of("missing_periods", options.missing_periods, [None, "zero", "unmonitored"])
        checks.one_of("last_row", options.last_row, [None, "total", "data"])
        checks.one_of("mortality_is", options.mortality_is, [None, "rate", "share"])
        checks.one_of("caught_by", options.caught_by, [None, "fishery"])
        if not isinstance(options.where, Mapping) or not all(
            isinstance(k, str) for k in options.where
        ):
            raise InputError(
                f"`where` is {options.where!r}. Give a header and a value, as in "
                f"{{'Lake': 'North'}}."
            )
        if options.length_weight is not None:
            pair = checks.positive("length_weight", options.length_weight)
            if (
                pair.shape != (2,)
                or not 2 <= pair[1] <= 4
                or not 5 < pair[0] * 30 ** pair[1] < 5000
            ):
                raise InputError(
                    f"`length_weight` is {pair.tolist()}. Give a and b of weight = a × length^b, "
                    "for g and cm, such as (0.01, 3). If your a is for mm, multiply it by 10^b."
                )
        for name in ("columns", "units", "meanings"):
            given = getattr(options, name)
            if not isinstance(given, Mapping) or not all(
                isinstance(v, str) for v in given.values()
            ):
                raise InputError(f"`{name}` is {given!r}. Give a dictionary of texts.")
        if not isinstance(options.encoding, str | None):
            raise InputError(f"`encoding` is {options.encoding!r}. Give a name, such as 'cp1252'.")
        return options


def check_rows(name: str, rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"“{name}” has {rows:,} rows, and the limit is {MOST_ROWS:,}. "
            "Remove unused rows, or sum the fish by group and period."
        )


def too_many_cells(name: str) -> InputError:
    return InputError(
        f"“{name}” spans more than the limit of {MOST_CELLS:,} cells. "
        "Copy only the table to a new file."
    )


class Question(InputError):
    """Something that the table leaves open. In Python it names the argument that settles it.

    ``choices`` maps each value to its label. With a ``key``, the argument is a dictionary.
    """

    def __init__(
        self, text: str, argument: str, choices: Mapping[Any, str], key: str | None = None
    ) -> None:
        self.text, self.argument, self.choices, self.key = text, argument, choices, key
        answers = [f"{argument}={(v if key is None else {key: v})!r}" for v in list(choices)[:6]]
        super().__init__(f"{text} Settle it with {' or '.join(answers)}.")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.text, self.argument, self.choices, self.key)
