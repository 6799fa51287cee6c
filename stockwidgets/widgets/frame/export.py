"""What an explorer shows, as files to save."""

import re
from typing import TYPE_CHECKING

from ...charts.spec import as_table
from ...tables.writer import csv_bytes, xlsx_bytes
from . import stored

if TYPE_CHECKING:
    from .explorer import Explorer


def files(explorer: "Explorer") -> list[tuple[str, str, bytes]]:
    """A label, a file name and the content of each file."""
    answer, plots, stem = explorer._answer, explorer._plots(), _slug(explorer._title)
    saved = [("Settings", f"{stem}-settings.json", stored.encode(explorer))]
    tables = dict(answer.tables)
    if plots:
        from ...charts.picture import picture  # matplotlib is slow to load

        settings = explorer._settings
        used = "; ".join(
            f"{c.label_at(settings)}: {c.written(settings[c.name])}"
            for c in explorer._in_use(settings)
        )
        image = picture(plots, explorer._plain_words(answer.headline), f"{answer.source} {used}")
        saved.append(("Picture (PNG)", f"{stem}.png", image))
        tables["Chart data"] = as_table(plots).assign(source=answer.source)
    if tables:
        saved.append(("Excel workbook", f"{stem}.xlsx", xlsx_bytes(tables)))
    saved += [
        (f"{title} (CSV)", f"{_slug(title)}.csv", csv_bytes(t)) for title, t in tables.items()
    ]
    return saved


def _slug(title: str) -> str:
    return re.sub(r"\W+", "-", title.lower()).strip("-")[:60]
