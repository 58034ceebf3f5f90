"""Reading a result workbook back."""

import warnings
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl import load_workbook

from xl_alb.report.workbook import result_bytes


def opened(content, **options):
    with warnings.catch_warnings():
        # openpyxl says that it cannot read the diagram's shapes.
        warnings.filterwarnings("ignore", "DrawingML")
        return load_workbook(BytesIO(content), **options)


def book_of(plan, lang="en"):
    return opened(result_bytes(plan, lang, with_inputs=False))


def rows_of(sheet):
    """Each row's filled cells, less those of hidden columns."""
    hidden = {letters for letters, column in sheet.column_dimensions.items() if column.hidden}
    rows = (
        [c.value for c in row if c.value is not None and c.column_letter not in hidden]
        for row in sheet.iter_rows()
    )
    return [row for row in rows if row]


def rows_from(sheet, first):
    return [row for row in rows_of(sheet) if row[0] == first]


def words_of(sheet):
    return " ".join(str(value) for row in rows_of(sheet) for value in row)


def cached(source):
    """The values that a chart stores for a series, by point."""
    return {point.idx: float(point.v) for point in source.numRef.numCache.pt}


def parts_of(content, folder):
    with ZipFile(BytesIO(content)) as package:
        names = [n for n in package.namelist() if n.startswith(folder) and n.endswith(".xml")]
        return [ElementTree.fromstring(package.read(name)) for name in names]
