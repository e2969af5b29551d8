"""Workbooks for tests and benchmarks."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

SHEET = "xl/worksheets/sheet1.xml"


def workbook(*sheets, change=lambda book: None):
    """Each sheet is a list of rows. They are called S1, S2 and so on."""
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(out)
    return out.getvalue()


def patched(data, old, new, times=1, part=SHEET):
    """The workbook with some of its XML replaced, by `new` so many times over."""
    out = io.BytesIO()
    with ZipFile(io.BytesIO(data)) as source, ZipFile(out, "w", ZIP_DEFLATED, compresslevel=1) as copy:
        for name in source.namelist():
            if name != part:
                copy.writestr(name, source.read(name))
        before, after = source.read(part).split(old.encode(), 1)
        with copy.open(part, "w") as file:
            file.writelines([before, *[new.encode()] * times, after])
    return out.getvalue()


def swollen(megabytes=2000):
    """Makers of small workbooks that would cost a great deal to read."""
    plain, end = workbook([["weight"], [1]]), "</sheetData>"
    far = '<row><c r="XFD3"><v>1</v></c></row>'
    return {
        "unpacks": lambda: patched(plain, end, " " * 2**20, megabytes),
        "far-down": lambda: patched(plain, end, '<row r="999999999"><c><v>1</v></c></row>' + end),
        "far-right": lambda: patched(plain, end, far * 5000 + end),
        "many-rows": lambda: patched(plain, end, "<row><c><v>1</v></c></row>" * 200_100 + end),
        "long-row": lambda: patched(plain, end, f"<row>{'<c/>' * 1_000_000}</row>{end}"),
        "many-cells": lambda: patched(plain, end, f"<row>{'<c/>' * 1000}</row>" * 3000 + end),
        "many-styles": lambda: patched(plain, "</cellXfs>", "<xf/>" * 500_000 + "</cellXfs>", part="xl/styles.xml"),
    }
