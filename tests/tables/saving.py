"""Rows of cells as the files that people save."""

import csv
import io

import openpyxl
import xlwt
from odf import opendocument, table, text

from stockwidgets.tables.sources import Upload


def as_text(rows, separator=",", encoding="utf-8", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(
        rows
    )
    return Upload("data.csv", output.getvalue().encode(encoding))


def as_xlsx(rows=None, *, merge=(), change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Data": rows}).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append([None if cell == "" else cell for cell in row])
        for cells in sheet.iter_rows():
            for cell in cells:
                if cell.data_type == "f":
                    cell.data_type = "s"
        for span in merge:
            sheet.merge_cells(span)
    if change:
        change(book)
    return _saved(book, "data.xlsx")


def as_xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell != "":
                sheet.write(r, c, cell)
    return _saved(book, "data.xls")


def as_ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for row in rows:
        line = table.TableRow()
        for cell in row or [""]:
            if cell == "":
                box = table.TableCell()
            elif isinstance(cell, str):
                box = table.TableCell(valuetype="string")
                box.addElement(text.P(text=cell))
            else:
                box = table.TableCell(valuetype="float", value=cell)
            line.addElement(box)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    return _saved(book, "data.ods")


def _saved(book, name):
    output = io.BytesIO()
    book.save(output)
    return Upload(name, output.getvalue())


def grid(lines):
    """Rows from lines with bars between the cells. Numbers become numbers."""

    def cell(typed):
        try:
            return float(typed)
        except ValueError:
            return typed.strip()

    return [[cell(typed) for typed in line.split("|")] for line in lines.strip("\n").split("\n")]
