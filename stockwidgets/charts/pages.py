"""HTML pages from templates. Every value is escaped, so users' text stays text."""

import base64
from functools import cache
from typing import Any

import jinja2


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("stockwidgets", ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["base64"] = lambda data: base64.b64encode(data).decode()
    return templates


def render(template: str, /, **values: Any) -> str:
    """``template`` is a path within the package."""
    return _templates().get_template(template).render(values)
