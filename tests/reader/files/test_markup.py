from datetime import time

from tests.reader.files.builders import refusal, rows
from xl_alb.reader.files import load_bytes
from xl_alb.reader.grid import Unreadable

XML_2003 = """<?xml version="1.0" encoding="UTF-16"?>{}
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style></Styles>
<Worksheet ss:Name="工序"><Table>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">装<B>箱</B></Data>
  <Comment><ss:Data>a remark</ss:Data></Comment></Cell>
  <Cell ss:StyleID="p"><Data ss:Type="Number">0.15</Data></Cell></Row>
<Row ss:Index="3"><Cell ss:Index="2"><Data ss:Type="DateTime">1899-12-31T00:01:06.000</Data></Cell>
  <Cell ss:Formula="=RC[-1]"/><Cell ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data></Cell>
</Row></Table><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
</Workbook>"""


def test_excel_2003_xml_named_xls():
    (grid,) = load_bytes(XML_2003.format("").encode("utf-16"), "export.xls").grids
    assert [list(row) for row in grid.rows] == [
        ["装箱", None, 0.15],
        [],
        [None, time(0, 1, 6), Unreadable("=RC[-1]", uncalculated=True), Unreadable("#DIV/0!")],
    ]
    assert (grid.name, grid.hidden, grid.merged) == ("工序", True, [(0, 0, 0, 1)])
    assert grid.number_formats == {(0, 2): "0.00%"}


def test_its_entities_are_never_expanded():
    content = XML_2003.format('<!DOCTYPE Workbook [<!ENTITY four "4">]>').encode()
    assert "entities" in refusal(content, "export.xls")


def test_a_page_without_a_table_says_what_it_is():
    assert "web page" in refusal(b"<!DOCTYPE html><html><body>Please sign in</body></html>")


def test_a_web_page_named_xls_is_read_as_its_tables():
    page = """<html><style>td {color: red}</style><table>
        <tr><th colspan=2>Line &amp; 4<th>Time
        <tr><td rowspan="2">K1</td><td>Fold
            box</td><td x:num="4.25">4.3</td></tr>
        <tr><td>1<br>2</td><td>#N/A</td><td>&nbsp;</td></tr></table></html>"""
    assert rows(page.encode(), "export.xls") == [
        ["Line & 4", None, "Time"],
        ["K1", "Fold box", "4.25"],
        [None, "1\n2", Unreadable("#N/A")],
    ]
    assert "damaged" in refusal(page.encode()[:-30], "export.xls")
