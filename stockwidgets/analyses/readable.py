"""Results that show themselves in a notebook and in a terminal."""

from html import escape

import pandas as pd

from ..core.text import number


def cell_text(cell: object) -> str:
    return number(cell) if isinstance(cell, float) else str(cell)


class Readable:
    """A result that shows itself as a sentence, a table and notes."""

    def _parts(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        sentence, table, notes = self._parts()
        return "\n".join([sentence, table.map(cell_text).to_string(), *notes]).replace("`", "")

    def _repr_html_(self) -> str:
        sentence, table, notes = self._parts()
        after = "".join(f"<p>{escape(note.replace('`', ''))}</p>" for note in notes)
        body = f"<p>{escape(sentence)}</p>{table.map(cell_text).to_html()}{after}"
        return f'<div class="mathjax_ignore tex2jax_ignore">{body}</div>'
