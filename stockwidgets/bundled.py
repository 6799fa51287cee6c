"""Where the lessons and datasets are: inside an installed wheel, or at the top of a checkout."""

from pathlib import Path

import pandas as pd


def folder(name: str) -> Path:
    package = Path(__file__).resolve().parent
    packed = package / "_bundled" / name
    return packed if packed.is_dir() else package.parent / name


def table(name: str) -> pd.DataFrame:
    path = folder("datasets") / f"{name}.csv"
    table = pd.read_csv(path, comment="#")
    lines = path.read_text(encoding="utf-8").splitlines()
    table.attrs["about"] = " ".join(line[2:] for line in lines if line.startswith("# "))
    return table
