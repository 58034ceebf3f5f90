"""The parts of an .xlsx or .xlsm file: which sheets it has, and what their cells share.

openpyxl's reader gives a cell's formula or its stored result but never both, makes an object of
every formatted empty cell, and stops at styles that it does not know. So the XML is read here.
"""

import posixpath
from urllib.parse import unquote

from xl_alb.reader.files.archive import Archive
from xl_alb.reader.files.limits import Refusal
from xl_alb.reader.files.serials import NumberFormat, number_format
from xl_alb.reader.files.sheet import Sheet
from xl_alb.reader.files.xlsx_cells import TRUE, Cells, Shared, Strings, without_empty_cells
from xl_alb.reader.grid import Grid


def load_xlsx(archive: Archive) -> list[Grid]:
    main = dict(_links(archive, "").values()).get("officeDocument", "xl/workbook.xml")
    if main not in archive or not main.endswith(".xml"):
        raise Refusal("other_format")
    elements, links = archive.elements(main), _links(archive, main)
    settings, parts = dict(elements), dict(links.values())
    if "workbook" not in settings:
        raise Refusal("other_format")
    shared = Shared(
        _strings(archive, parts.get("sharedStrings", "xl/sharedStrings.xml")),
        _formats(archive, parts.get("styles", "xl/styles.xml")),
        from_1904=any(a.get("date1904") in TRUE for tag, a in elements if tag == "workbookPr"),
        awaits_calculation=settings.get("calcPr", {}).get("fullCalcOnLoad") in TRUE,
    )
    grids = []
    for entry in (attributes for tag, attributes in elements if tag == "sheet"):
        link = next((value for name, value in entry.items() if name.endswith(":id")), "")
        kind, part = links.get(link, ("", ""))
        if kind == "worksheet":
            sheet = Sheet(entry["name"], archive.budget, entry.get("state", "visible") != "visible")
            archive.parse(part, Cells(sheet, shared), without_empty_cells)
            grids.append(sheet.grid())
    return grids


def _links(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that `part` refers to, by the link's id."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    return {
        link["Id"]: (
            posixpath.basename(link["Type"]),
            posixpath.normpath(posixpath.join(folder, unquote(link["Target"]).replace("\\", "/"))),
        )
        for tag, link in (archive.elements(listing) if listing in archive else ())
        if tag == "Relationship"
    }


def _strings(archive: Archive, part: str) -> list[str]:
    strings = Strings()
    if part in archive:
        archive.parse(part, strings)
    return strings.found


def _formats(archive: Archive, part: str) -> dict[str, NumberFormat]:
    """The number format of each cell style, by its index as cells spell it."""
    codes: dict[int, str] = {}
    used: list[int] = []
    section = ""
    for tag, attributes in archive.elements(part) if part in archive else ():
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            used.append(int(attributes.get("numFmtId", 0)))
    formats = {index: number_format(index, codes.get(index)) for index in set(used)}
    return {str(style): formats[index] for style, index in enumerate(used)}
