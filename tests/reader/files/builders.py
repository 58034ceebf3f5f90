"""Files built by hand, for what no spreadsheet program at hand will write."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from xl_alb import InputError
from xl_alb.reader.files import load_bytes

SHEET = "xl/worksheets/sheet1.xml"


def saved(book):
    buffer = BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def zipped(parts):
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def parts_of(content):
    with ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(rows_xml, *, calculated=True, prolog="", parts=None):
    """A workbook whose only sheet has this XML for its rows."""
    book = Workbook()
    book.calculation.fullCalcOnLoad = not calculated
    sheet = f'{prolog}<worksheet><dimension ref="A1"/><sheetData>{rows_xml}</sheetData></worksheet>'
    return zipped(parts_of(saved(book)) | {SHEET: sheet} | (parts or {}))


def ods(rows_xml):
    table = f'<table:table table:name="T">{rows_xml}</table:table>'
    return zipped({"content.xml": f"<d><office:spreadsheet>{table}</office:spreadsheet></d>"})


def rows(content, name="line.xlsx"):
    return [list(row) for row in load_bytes(content, name).grids[0].rows]


def refusal(content, name="line.xlsx"):
    """The message, which must name the file in both languages."""
    with pytest.raises(InputError) as caught:
        load_bytes(content, name)
    assert name in caught.value.lines("zh")[0]
    assert name in str(caught.value)
    return str(caught.value)
