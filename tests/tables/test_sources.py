"""Files, pasted text and DataFrames; the limits; and the files that we write."""

import io
import pickle
import zipfile
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest

import stockwidgets as sw
from stockwidgets.tables import options
from stockwidgets.tables.schemas import SCHEMAS
from stockwidgets.tables.sources import Upload
from tables.reading import LONG, PRICES, RELEASES, SURVIVAL, asked, read, refused, warned
from tables.saving import as_xlsx

TWO = {"length_cm": [5, 8.5], "price": [0.1, 0.25]}
ROWS = [["Length (cm)", "Price"], [5, 0.1], [8.5, 0.25]]


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nLength (cm);Price\n5;0,1\n8,5;0,25\n",
        "Length (cm)\tPrice\r\n5\t0.1\r\n8.5\t0.25\r\n",
        "Length (cm),Price\r5,0.1\r8.5,0.25",
        "Length, cm;Price, EUR\n5,0;0,1\n8,5;0,25\n",
        "Length (cm),Price,Notes\n5,0.1,small; thin\n8.5,0.25,big; fat\n",
        "| Length (cm) | Price |\n|---|---|\n| 5 | 0.1 |\n| 8.5 | 0.25 |\n",
        '"Length\n(cm)",Price\n5,0.1\n8.5,0.25\n',
    ],
)
def test_text(text):
    assert read(text, "prices") == TWO


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Øvre Å", "cp1252"),
        ("Озеро Большое", "cp1251"),
        ("びわ湖のアユ", "cp932"),
        ("Łódź", "cp1250"),
    ],
)
def test_a_guessed_encoding_is_said_and_can_be_set(name, encoding):
    file = Upload("a.csv", f"{SURVIVAL}{name},5,1,10,0.1\n".encode(encoding))
    table, warning = warned(file, "survival")
    assert table["survival"] == [0.1]
    assert "`encoding`" in warning
    assert read(file, "survival", encoding=encoding)["experiment"] == [name]


def test_one_stray_byte_does_not_spoil_utf8():
    data = f"{SURVIVAL}Åsen på Ørø,5,1,10,0.1\n".encode() + "Hø,5,1,10,0.1".encode("cp1252")
    assert warned(Upload("a.csv", data), "survival")[0]["experiment"] == ["Åsen på Ørø", "Hø"]


def test_sheets():
    def hide_and_chart(book):
        book["Old"].sheet_state = "hidden"
        book.create_chartsheet("Chart").add_chart(openpyxl.chart.BarChart())

    old = [ROWS[0], [1, 1]]
    assert read(as_xlsx(Empty=[], Old=old, New=ROWS, change=hide_and_chart), "prices") == TWO
    file = as_xlsx(Old=old, New=ROWS)
    question = asked(file, "prices", "sheet")
    assert list(pickle.loads(pickle.dumps(question)).choices) == ["Old", "New"]
    assert read(file, "prices", sheet="New") == TWO


@pytest.mark.parametrize(
    "change",
    [
        lambda t: t.set_index("length_cm"),
        lambda t: t.set_index("length_cm", drop=False),
        lambda t: t.set_index(["length_cm", "price"]),
        lambda t: t.convert_dtypes().assign(note=pd.NA),
        lambda t: t.astype("float32"),
        lambda t: t.astype("category"),
        lambda t: t.astype(str),
        lambda t: t.map(lambda value: Decimal(str(value))),
        lambda t: pd.concat([t, t.sum().to_frame("Total").T]),
        lambda t: t.set_axis(pd.MultiIndex.from_tuples([("Length", "cm"), ("Price", "")]), axis=1),
        lambda t: pd.read_csv(io.StringIO("Our prices,\n,\n" + t.to_csv(index=False))),
    ],
)
def test_dataframes(change):
    frame = change(pd.DataFrame(TWO))
    before = frame.copy()
    assert read(frame, "prices") == TWO
    assert frame.equals(before)


def test_an_error_names_the_row_of_a_dataframe():
    frame = pd.DataFrame({"length_cm": [5, 6], "price": pd.array([1, None], "Int64")}, [10, 20])
    assert "row 20, column “price” is empty" in refused(frame, "prices")


@pytest.mark.parametrize(
    "table", [None, 5, [], "", "no such file.csv", "a\0b", ".", "\n", pd.DataFrame()]
)
def test_not_a_table(table):
    assert refused(table, "prices")


@pytest.mark.parametrize(
    "reading",
    [
        {"colums": {}},
        {"columns": {"price": 1}},
        {"units": {"length_cm": "ft"}},
        {"encoding": 5},
        {"decimal": ";"},
        {"sheet": "x"},
        {"units": "mm"},
        {"last_row": True},
    ],
)
def test_bad_arguments(reading):
    assert "`" in refused(PRICES + "5,1\n", "prices", **reading)


def test_limits_on_size(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(options.MOST_BYTES + 2**20)
    assert "51 MB, and the limit is 50 MB" in refused(tmp_path / "big.csv", "prices")
    assert "limit is 500,000" in refused(PRICES + "5,1\n" * options.MOST_ROWS, "prices")
    assert "10,000,000 cells" in refused(PRICES + ("5,1" + "," * 200 + "\n") * 50_000, "prices")
    assert "1,000 columns" in refused(PRICES.strip() + ",x" * 1000 + "\n5,1\n", "prices")

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("sheet.xml", "")
        archive.filelist[0].file_size = options.MOST_UNPACKED_BYTES + 2**20
    assert "401 MB when unpacked" in refused(Upload("a.xlsx", packed.getvalue()), "prices")


@pytest.mark.parametrize(("cell", "words"), [("A600000", "600,000 rows"), ("ZZ20000", "cells")])
def test_a_stray_cell_far_away(cell, words):
    output = io.BytesIO()
    book = openpyxl.Workbook()
    book.active["A1"], book.active[cell] = "Length", 1
    book.save(output)
    assert words in refused(Upload("a.xlsx", output.getvalue()), "prices")


def test_limits_on_groups():
    rows = range(options.MOST_GROUPS + 1)
    assert "501 groups" in refused(
        LONG + "".join(f"G{i},9,20,1,1,22\n" for i in rows), "tag_returns"
    )
    assert "501 exp" in refused(SURVIVAL + "".join(f"G{i},5,1,9,0.1\n" for i in rows), "survival")


def test_200_000_fish_in_20_megabytes():
    note = (
        "returned by post with a letter from the fisher who caught it near the outer isles of Fyn"
    )
    fish = "".join(f"A,{day}/02/2021,{day},{note}\n" for day in range(21, 26)) * 40_000
    assert len(fish) > 20e6
    files = [
        RELEASES + "A,900000,20,2021-01-01,2021-07-10\n",
        "Group,Date,Length (cm),Note\n" + fish,
    ]
    table = read(files, "tag_returns", period_years=0.25)
    assert (table["recaptured"], table["mean_length_cm"]) == ([200_000, 0], [23, None])


@pytest.mark.parametrize("kind", SCHEMAS)
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_templates_and_clean_tables_read_back(tmp_path, kind, ending):
    path, clean = tmp_path / f"table.{ending}", read(sw.template(kind), kind)
    assert len(next(iter(clean.values()))) == len(sw.template(kind))
    for table in sw.template(kind), sw.read_table(sw.template(kind), kind):
        sw.write_table(table, path)
        assert read(path, kind) == clean


def test_names_stay_text(tmp_path):
    names = ["<b>A</b>", "=1+1", "+1", "-x", "@a", "'=2", "<r>&</r>", "007", "1e3", "{=A1}", "NA"]
    table = sw.template("survival").iloc[[0] * len(names)].assign(Experiment=names)
    for ending in "csv", "xlsx":
        sw.write_table(table, tmp_path / f"a.{ending}")
        assert read(tmp_path / f"a.{ending}", "survival")["experiment"] == names
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]
    written = pd.read_csv(tmp_path / "a.csv")["Experiment"]
    assert list(written[:6]) == ["<b>A</b>", "'=1+1", "'+1", "'-x", "'@a", "''=2"]


def test_written_numbers_stay_numbers(tmp_path):
    table = pd.DataFrame({"=x": [np.int64(3), -1.5, np.inf, None]}, list("abcd"), dtype=object)
    sw.write_table(table, tmp_path / "a.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.values)
    assert [row[1] for row in rows] == ["=x", 3, -1.5, "no limit", None]
    sw.write_table(table, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text("utf-8-sig").split()[:3] == [",'=x", "a,3.0", "b,-1.5"]
