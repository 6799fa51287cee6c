"""The cod returns as users save them, and the bundled data."""

from pathlib import Path

import pandas as pd
import pytest

import stockwidgets as sw
from stockwidgets import bundled
from tables.reading import asked, read, refused, warned

FILES = Path(__file__).with_name("fixtures")
COLUMNS = ["group", "released", "release_length_cm", "period", "recaptured", "mean_length_cm"]


@pytest.fixture(scope="module")
def cod():
    table = sw.datasets.cod()[COLUMNS].sort_values(["group", "period"])
    return table.astype(object).where(table.notna(), None).to_dict("list")


@pytest.mark.parametrize(
    "name", ["cod-merged-mm.xlsx", "cod-wide.csv", "cod-one-row-per-fish.xlsx"]
)
def test_each_layout_gives_the_clean_table(cod, name):
    table = read(FILES / name, "tag_returns", period_years=0.25)
    assert {column: table[column] for column in COLUMNS} == cod


def test_a_legacy_code_page_keeps_the_names(cod):
    table, warning = warned(FILES / "cod-semicolons.csv", "tag_returns")
    assert "cp1252" in warning
    assert table["group"] == [f"Ø{name}" for name in cod["group"]]
    table = read(FILES / "cod-semicolons.csv", "tag_returns", encoding="cp1252")
    assert [table[column] for column in COLUMNS[1:]] == [cod[column] for column in COLUMNS[1:]]


@pytest.mark.parametrize(("answer", "count"), [("zero", 0), ("unmonitored", None)])
def test_a_missing_quarter_is_asked_about(cod, answer, count):
    path = FILES / "ask-missing-quarter.csv"
    question = asked(path, "tag_returns", "missing_periods", period_years=0.25)
    assert "Group B has no count for period 5" in question.text
    table = read(path, "tag_returns", period_years=0.25, missing_periods=answer)
    assert table["recaptured"] == [*cod["recaptured"][:15], count, *cod["recaptured"][16:]]
    assert read(pd.DataFrame(table), "tag_returns") == table


def test_more_caught_than_released():
    path = FILES / "refuse-more-caught-than-released.csv"
    rows = pd.read_csv(path).query("group == 'D'")
    message = refused(path, "tag_returns", period_years=0.25)
    assert f"Group D has {rows['recaptured'].sum():,} recaptures" in message
    assert f"only {rows['released'].iloc[0]:,} fish" in message


def test_totals_only_point_to_the_bounds():
    message = refused(FILES / "refuse-totals-only.csv", "tag_returns", period_years=0.25)
    assert "period by period" in message
    assert "recapture_bounds" in message


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("cod", "tag_returns"),
        ("simulated-mortality", "mortality"),
        ("simulated-survival", "survival"),
    ],
)
def test_bundled_files_read_as_their_tables(name, kind):
    frame = getattr(sw.datasets, name.replace("-", "_"))()
    table = read(bundled.folder("datasets") / f"{name}.csv", kind, period_years=0.25)
    assert table == read(frame, kind, period_years=0.25)
    last = frame.columns[-2]
    assert sorted(table[last]) == sorted(frame[last])


def test_razorback():
    table = read(sw.datasets.razorback(), "survival")
    assert table["survival"] == [10 / 91, 46 / 283, 70 / 100, 23 / 24]
