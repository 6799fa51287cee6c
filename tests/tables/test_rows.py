"""Totals and notes are left out, and data never is."""

import pandas as pd
import pytest

import stockwidgets as sw
from tables.reading import LONG, PRICES, SURVIVAL, asked, read, refused, warned
from tables.saving import as_xlsx, grid


@pytest.mark.parametrize(
    "name", ["All Saints Bay", "Mean Creek", "#1", "# 1", "Sum", "Total Lake", "NA", "007", "Note"]
)
def test_a_name_is_not_a_total_or_a_note(name):
    rows = f"{name},500,20,1,4,22\n{name},500,20,2,0,\n{name},500,20,3,4,26\n{name},500,20,4,0,\n"
    table = read(LONG + rows, "tag_returns")
    assert table["group"] == [name] * 4
    assert table["recaptured"] == [4, 0, 4, 0]


@pytest.mark.parametrize("name", ["All Saints Bay", "Mean Creek", "Max", "Lake Sum"])
def test_nor_is_a_name_on_one_row(name):
    table = read(f"{SURVIVAL}A,5,1,10,0.1\nA,8,1,10,0.2\n{name},9,1,10,0.3\n", "survival")
    assert table["experiment"] == ["A", "A", name]
    assert "row 3, column E" in refused(f"{SURVIVAL}A,5,1,10,0.1\n{name},9,1,10,\n", "survival")


def test_the_last_row_of_a_merged_group_is_not_a_total():
    table = read(f"{LONG}A,500,20,1,2,22\n,,,2,3,24\n,,,3,5,26\n", "tag_returns")
    assert table["recaptured"] == [2, 3, 5]


@pytest.mark.parametrize(
    "total",
    [
        "{} Total,,,,{},",
        "Subtotal {},500,,,{},23",
        "{},500,20,Total,{},23",
        ",,,,{1},",
        "Sum {},,,,{},",
    ],
)
def test_subtotals(total):
    rows = [
        "A,500,20,1,2,22\nA,500,20,2,3,24",
        total.format("A", 5),
        "B,600,21,1,4,22\nB,600,21,2,7,24",
        total.format("B", 11),
        "Grand total,1100,,,16,",
    ]
    clean = sw.read_table(LONG + "\n".join(rows), "tag_returns")
    assert list(clean["recaptured"]) == [2, 3, 4, 7]
    assert "Left out as a total: row 4, row 7, row 8." in clean.attrs["understood"]


def test_full_rows_of_means():
    rows = "A,5,1,10,0.1\nA,8,1,10,0.2\nA mean,6.5,1,10,0.15\nB,6,1,9,0.3\nB,7,1,9,0.4\n"
    table = read(f"{SURVIVAL}{rows}B average,6.5,1,9,0.35\n", "survival")
    assert table["survival"] == [0.1, 0.2, 0.3, 0.4]


@pytest.mark.parametrize("last", ["Mean,45.7,1.57", "Total,137,4.7", "Max,120,2.6", "SD,64.7,0.93"])
def test_a_summary_named_in_an_unused_column(last):
    rows = ",Species,Weight (g),M (per year)\n,cod,2,2.6\n,eel,15,1.3\n,ide,120,0.8\n,"
    assert read(rows + last, "mortality")["weight_g"] == [2, 15, 120]


def test_an_unused_column_may_say_total_or_average():
    rows = "Measure,Length (cm),Price,Quality\ntotal,5,0.1,good\ntotal,8,0.2,average\n"
    assert read(rows, "prices")["price"] == [0.1, 0.2]
    table, warning = warned("Quality,Length (cm),Price\ngood,5,0.1\naverage,8,0.2\n", "prices")
    assert table["price"] == [0.1, 0.2]
    assert "row 3 says “average”" in warning


def test_a_full_last_row_that_may_be_a_total_is_asked_about():
    rows = PRICES + "5,0.1\n10,0.2\n15,0.3\n30,0.6\n"
    assert "row 5" in asked(rows, "prices", "last_row").text
    assert read(rows, "prices", last_row="total")["length_cm"] == [5, 10, 15]
    table = read(rows, "prices", last_row="data")
    assert table["length_cm"] == [5, 10, 15, 30]
    assert read(pd.DataFrame(table), "prices") == table


@pytest.mark.parametrize(
    "note",
    [
        "Source: hatchery list of 2024",
        "Checked on:,2024-03-01",
        "Note: prices are for spring, and include transport, tags and tax",
        "* estimated",
        "# exported by hand, 2",
        "Prepared by,J. Smith",
        ",,see the letter",
        "2024 prices from the county hatchery",
        "Length (cm),Price",
    ],
)
def test_notes(note):
    assert read(f"{PRICES}5,0.1\n8,0.25\n\n{note}\n", "prices")["price"] == [0.1, 0.25]


@pytest.mark.parametrize("row", ["ca. 6,ca. 0.2", "six,ask", "6;0.2", "6,", "<6,0.2", "mean 6,0.2"])
def test_a_mistyped_row_is_refused(row):
    assert "row 3" in refused(f"{PRICES}5,0.1\n{row}\n8,0.25\n9,0.3\n", "prices")


@pytest.mark.parametrize("rows", ["ca. 6,ca. 0.2\n8,0.25", "8,0.25\nca. 6,ca. 0.2"])
def test_a_mistyped_first_or_last_row_is_refused(rows):
    assert "“ca. 6” is not a number" in refused(PRICES + rows, "prices")


def test_a_second_table_with_other_units_is_refused():
    rows = "Length,Price\n5,0.1\n8,0.2\n\nLength (mm),Price per 100\n100,30\n120,40\n"
    assert "row 5 starts a second table" in refused(rows, "prices")


def test_names_as_headings():
    rows = "Lake A\n,5,1,10,0.1\n,8,1,10,0.2\n\nLake B\n,6,2,9,0.3\n,7,2,9,0.4\n"
    assert read(SURVIVAL + rows, "survival")["experiment"] == ["Lake A"] * 2 + ["Lake B"] * 2
    rows = "Lake A,5,1,10,0.1\n,8,1,10,0.2\nLake B\n,6,2,9,0.3\n"
    assert "row 4, column A" in refused(SURVIVAL + rows, "survival")


def test_only_a_value_that_a_group_shares_is_repeated():
    table = read(f'{SURVIVAL}A,5,1,10,0.1\n,8,,,0.2\n"""",9,,,0.3\n', "survival")
    assert (table["experiment"], table["years_at_large"]) == (["A"] * 3, [1] * 3)
    rows = "A,5,1,10,0.1\nA,8,1,10,0.2\nA,,1,10,0.3\n"
    assert "row 4, column B (“Release length (cm)”) is empty" in refused(
        SURVIVAL + rows, "survival"
    )
    assert "is n/a" in refused(f"{SURVIVAL}A,5,1,10,0.1\nA,n/a,1,10,0.3\n", "survival")


def test_merged_cells():
    rows = [LONG.strip().split(","), *grid("A|500|20|1|6|22\n|||2|3|24\n|||||")]
    spans = ["A2:A4", "B2:B4", "C2:C4"]
    assert read(as_xlsx([*rows, ["Checked"]], merge=spans), "tag_returns")["recaptured"] == [6, 3]
    message = refused(as_xlsx(rows, merge=[*spans, "E2:E3"]), "tag_returns")
    assert "Sheet “Data”, row 3, column E" in message
    assert "merged" in message


def test_a_stray_quotation_mark_cannot_hide_rows():
    rows = 'Length (cm),Price,Notes\n5,0.1,"big\n8,0.2,\n9,0.3,\n'
    assert "row 2 has a quotation mark" in refused(rows, "prices")
    rows = 'Length (cm),Price,Notes\n5,0.1,"big, fat\nand, well"\n8,0.2,\n'
    assert read(rows, "prices")["price"] == [0.1, 0.2]


def test_cells_beyond_the_header():
    assert "row 2 has more cells" in refused(PRICES + "5,1,5\n8,2,5\n", "prices")
    assert "row 2 has more cells" in refused("Length (cm),Price,Note\n5,1,5,dear\n", "prices")
    assert read(PRICES + "5,1.5,dear\n8,2\n", "prices")["price"] == [1.5, 2]


def test_samples_are_put_in_order():
    rows = "Sample,Caught,Recaptured\nPass 3,70,16\nPass 1,60,\nPass 2,55,7\nTotal,185,23\n"
    expected = {"sample": [1, 2, 3], "caught": [60, 55, 70], "recaptured": [0, 7, 16]}
    assert read(rows, "abundance") == expected
    rows = "Date,Caught,Recaptured\n01/06/2024,70,16\n03/05/2024,60,0\n04/05/2024,55,7\n"
    asked(rows, "abundance", "day_first")
    assert read(rows, "abundance", day_first=True)["caught"] == [60, 55, 70]
    _, warning = warned("Day,Caught,Recaptured\n30,60,0\n31,55,7\n1,70,16\n", "abundance")
    assert "sorted by “Day”" in warning


def test_a_total_under_a_single_column():
    asked("Caught\n60\n30\n12\n102\n", "abundance", "last_row")


def test_a_mean_of_all():
    rows = "Species,Weight (g),M (1/yr)\nCod,5,1.2\nIde,50,0.6\nAll species,27.5,0.9\n"
    assert read(rows, "mortality")["weight_g"] == [5, 50]
