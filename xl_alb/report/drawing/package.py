"""Saving a workbook with its charts and figures."""

from dataclasses import dataclass
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.chart._chart import ChartBase
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.packaging.manifest import Override
from openpyxl.packaging.relationship import Relationship, RelationshipList, get_rels_path
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import Element, SubElement, tostring

from xl_alb.report.drawing.chart import Chart
from xl_alb.report.drawing.markup import DECLARATION, NAMESPACES, SCHEMAS, escaped
from xl_alb.report.drawing.shapes import Figure


@dataclass(frozen=True)
class Placed:
    """A picture over a block of cells. It waits in its worksheet's list of charts."""

    picture: Chart | Figure
    rows: range
    columns: range
    lang: str


def package_bytes(book: Workbook) -> bytes:
    content = BytesIO()
    _BookWriter(book, ZipFile(content, "w", ZIP_DEFLATED)).save()
    return content.getvalue()


class _SheetWriter(WorksheetWriter):
    def write_drawings(self: Any) -> None:
        # Ids are text on purpose: spare them Excel's green corners. The schema puts this here.
        ignored = Element("ignoredErrors")
        errors = {"sqref": "A1:XFD1048576", "numberStoredAsText": "1", "formula": "1"}
        SubElement(ignored, "ignoredError", errors | {"formulaRange": "1"})
        self.xf.send(ignored)
        super().write_drawings()


class _BookWriter(ExcelWriter):
    def write_worksheet(self: Any, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts = ws._charts
        writer: Any = _SheetWriter(ws, BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)

    def _write_drawing(self: Any, drawing: Any) -> None:
        self._drawings.append(drawing)
        drawing._id = len(self._drawings)
        links, anchors, number = RelationshipList(), [], 2
        for placed in drawing.charts:
            picture = placed.picture
            if isinstance(picture, Chart):
                path = f"/xl/charts/chart{drawing._id * 1000 + number}.xml"
                self._archive.writestr(path[1:], picture.xml(placed.lang))
                self.manifest.Override.append(Override(path, ChartBase.mime_type))
                links.append(Relationship(Id=f"rId{number}", type="chart", Target=path))
                anchors.append(_anchor(placed, _chart_frame(picture, number)))
                number += 1
            else:
                anchors.append(_anchor(placed, picture.xml(number, placed.lang)))
                number += picture.id_count
        spaces = f'xmlns:xdr="{SCHEMAS}/drawingml/2006/spreadsheetDrawing" {NAMESPACES}'
        content = f"{DECLARATION}<xdr:wsDr {spaces}>{''.join(anchors)}</xdr:wsDr>"
        self._archive.writestr(drawing.path[1:], content)
        if links:
            self._archive.writestr(get_rels_path(drawing.path)[1:], tostring(links.to_tree()))
        self.manifest.append(drawing)


def _anchor(placed: Placed, content: str) -> str:
    def corner(tag: str, column: int, row: int) -> str:
        return (
            f"<xdr:{tag}><xdr:col>{column - 1}</xdr:col><xdr:colOff>0</xdr:colOff>"
            f"<xdr:row>{row - 1}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:{tag}>"
        )

    start = corner("from", placed.columns.start, placed.rows.start)
    end = corner("to", placed.columns.stop, placed.rows.stop)
    return f"<xdr:twoCellAnchor>{start}{end}{content}<xdr:clientData/></xdr:twoCellAnchor>"


def _chart_frame(chart: Chart, number: int) -> str:
    return (
        f'<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr><xdr:cNvPr id="{number}" '
        f'name="Chart {number}" descr="{escaped(chart.title)}"/><xdr:cNvGraphicFramePr/>'
        '</xdr:nvGraphicFramePr><xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>'
        f'<a:graphic><a:graphicData uri="{SCHEMAS}/drawingml/2006/chart">'
        f'<c:chart r:id="rId{number}"/></a:graphicData></a:graphic></xdr:graphicFrame>'
    )
