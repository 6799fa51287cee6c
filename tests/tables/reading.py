"""Short ways to read a table and to look at what was asked or refused."""

import pytest

import stockwidgets as sw
from stockwidgets.core.checks import InputError, collect_warnings
from stockwidgets.tables.options import Question

SURVIVAL = "Lake,Release length (cm),Time at large (years),Growth (cm per year),Survival\n"
LONG = "Group,Released,Release length (cm),Quarter,Recaptured,Mean length (cm)\n"
PRICES = "Length (cm),Price\n"
RELEASES = "Group,Released,Length (cm),Release date,Monitored until\n"


def read(table, kind, **reading):
    """The columns as lists, with None where empty. Any warning fails the test."""
    with collect_warnings() as warnings:
        clean = sw.read_table(table, kind, **reading)
    assert warnings == []
    return clean.astype(object).where(clean.notna(), None).to_dict("list")


def warned(table, kind, **reading):
    with collect_warnings() as warnings:
        clean = sw.read_table(table, kind, **reading)
    return clean.to_dict("list"), " ".join(warnings)


def asked(table, kind, argument, **reading):
    with pytest.raises(Question) as caught, collect_warnings():
        sw.read_table(table, kind, **reading)
    assert caught.value.argument == argument
    assert f"{argument}=" in str(caught.value)
    return caught.value


def refused(table, kind, **reading):
    with pytest.raises(InputError) as caught, collect_warnings():
        sw.read_table(table, kind, **reading)
    assert not isinstance(caught.value, Question)
    return str(caught.value)
