"""Any file, pasted text or DataFrame as sheets of raw cells."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import zipfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from ..core.checks import InputError
from .options import MOST_BYTES, MOST_CELLS, MOST_ROWS, MOST_UNPACKED_BYTES

_WORKBOOK_SECONDS = 120
_MARKS = {
    b"\xff\xfe\0\0": "utf-32",
    b"\0\0\xfe\xff": "utf-32",
    b"\xff\xfe": "utf-16",
    b"\xfe\xff": "utf-16",
    b"\xef\xbb\xbf": "utf-8-sig",
}


@dataclass(frozen=True)
class Upload:
    """A file that is already in memory."""

    name: str
    data: bytes


Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame | Upload
Table: TypeAlias = Source | Sequence[Source]


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows of text and numbers. An empty cell is ``""``, and a date is text, year first."""

    name: str
    rows: list[list[Any]]
    kind: str  #: "workbook", "frame", or the separator of a text file
    hidden: bool = False
    guessed_encoding: str | None = None
    index: Sequence[Any] = ()  #: a DataFrame's row labels

    def row_name(self, row: int) -> str:
        return f"row {self.index[row - 1] if self.kind == 'frame' else row + 1}"

    def place(self, row: int, column: int, header: str) -> str:
        if self.kind == "frame":
            return f"The table’s {self.row_name(row)}, column “{header}”"
        letters, rest = "", column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        start = f"Sheet “{self.name}”" if self.kind == "workbook" else f"“{self.name}”"
        return f"{start}, {self.row_name(row)}, column {letters} (“{header}”)"


def load(table: Table, encoding: str | None = None) -> list[Sheet]:
    if isinstance(table, list | tuple) and table:
        return [sheet for source in table for sheet in load(source, encoding)]
    if isinstance(table, pd.DataFrame):
        return [_frame(table)]
    if isinstance(table, str) and "\n" in table:
        table, encoding = Upload("pasted table", table.encode(errors="replace")), "utf-8-sig"
    elif isinstance(table, str | os.PathLike):
        table = open_file(Path(table))
    if not isinstance(table, Upload):
        raise InputError(f"`table` is a {type(table).__name__}. Give a file's path or a DataFrame.")
    check_size(table.name, len(table.data))
    if table.data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        sheets = _workbook(table)
    else:
        sheets = [_text(table, encoding)]
    for sheet in sheets:
        _check_rows(sheet.name, len(sheet.rows))
    return sheets


def check_size(name: str, size: int, most: int = MOST_BYTES, state: str = "") -> None:
    if size > most:
        raise InputError(
            f"“{name}” is {size / 2**20:,.0f} MB{state}, and the limit is {most / 2**20:.0f} MB. "
            "Copy only the table to a new file."
        )


def _check_rows(name: str, rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"“{name}” has {rows:,} rows, and the limit is {MOST_ROWS:,}. "
            "Remove unused rows, or sum the fish by group and period."
        )


def open_file(path: Path) -> Upload:
    try:
        check_size(path.name, path.stat().st_size)
        return Upload(path.name, path.read_bytes())
    except OSError as error:
        raise InputError(
            f"Cannot open “{path}”: {error.strerror}. Check its name and folder, "
            "and close it in Excel."
        ) from None


def _frame(table: pd.DataFrame) -> Sheet:
    _check_rows("table", len(table))
    named = [name for name in table.index.names if name is not None and name not in table]
    flat = table.reset_index(named) if named else table
    header = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in flat]
    body = flat.astype(object).where(flat.notna(), "").to_numpy().tolist()
    rows = [[c if isinstance(c, str | int | float) else str(c) for c in row] for row in body]
    return Sheet("table", [header, *rows], "frame", index=list(table.index))


def _workbook(file: Upload) -> list[Sheet]:
    problem = (
        f"“{file.name}” cannot be read as a workbook. It may be damaged, have a password, or "
        "hold a stray cell far from the table. Copy the table to a new workbook, or paste it."
    )
    if file.data.startswith(b"PK"):
        try:
            with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
                unpacked = sum(item.file_size for item in archive.infolist())
        except Exception:  # zipfile raises many kinds for a damaged file
            raise InputError(problem) from None
        check_size(file.name, unpacked, MOST_UNPACKED_BYTES, " when unpacked")
    script = Path(__file__).with_name("workbook_process.py")
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(script), str(MOST_CELLS)],
            input=file.data,
            capture_output=True,
            timeout=_WORKBOOK_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(problem) from None
    if done.returncode == 3:
        raise InputError(
            f"“{file.name}” spans more than the limit of {MOST_CELLS:,} cells. "
            "Copy only the table to a new workbook."
        )
    if done.returncode:
        raise InputError(problem)
    return [Sheet(name, rows, "workbook", hidden) for name, rows, hidden in json.loads(done.stdout)]


def _text(file: Upload, encoding: str | None) -> Sheet:
    guessed = None
    if encoding is None:
        encoding, sure = _encoding(file.data)
        guessed = None if sure else encoding
    try:
        text = file.data.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except (UnicodeError, LookupError):
        text = "\0"
    if re.search(r"[\0-\x08\x0e-\x19]", text):
        raise InputError(
            f"“{file.name}” is not a workbook, and not text in the encoding {encoding}. "
            "Save the table as xlsx or as “CSV UTF-8”."
        )
    _check_rows(file.name, max(text.count("\n"), text.count("\r")))
    declared = re.match(r'"?sep=(.)', text)
    try:
        separator = declared[1] if declared else _separator(text[:50_000])
        rows = list(_split(text, separator))
    except (csv.Error, ValueError):
        raise InputError(
            f"“{file.name}” is not a table, or has a quotation mark that is never closed. "
            "Save it as xlsx or as “CSV UTF-8”."
        ) from None
    return Sheet(file.name, rows, separator, guessed_encoding=guessed)


def _split(text: str, separator: str) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _separator(sample: str) -> str:
    """The one that splits the most rows alike. A comma comes last, as it may be a decimal mark."""

    def rows_alike(separator: str) -> float:
        widths = Counter(len(row) for row in _split(sample, separator) if len(row) > 1)
        return max(widths.values(), default=0) * (1 if separator == "," else 1.5)

    return max("\t;|,", key=rows_alike)


def _encoding(data: bytes) -> tuple[str, bool]:
    """The encoding, and whether the bytes leave no doubt about it."""
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name, True
    if data[:400].count(0) > len(data[:400]) / 4:
        return (
            "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
        ), True
    try:
        data.decode("utf-8")
        return "utf-8", True
    except UnicodeDecodeError:
        pass
    # A few accents among plain letters are too little for a detector to go on.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252", False
    from charset_normalizer import from_bytes

    best = from_bytes(data[:1_000_000]).best()
    return (best.encoding if best else "latin-1"), False
