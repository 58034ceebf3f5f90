from datetime import datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from openpyxl.utils.datetime import MAC_EPOCH

from tests.reader.files.builders import rows, saved, xlsx
from xl_alb.reader.grid import Unreadable


def test_a_formula_without_a_result_is_never_empty_or_zero():
    book = Workbook()
    book.active.append([4, "=A1*2"])
    assert rows(saved(book)) == [[4, Unreadable("=A1*2", uncalculated=True)]]


@pytest.mark.parametrize(
    ("calculated", "expected"), [(True, 0), (False, Unreadable("=B1-4", uncalculated=True))]
)
def test_a_stored_zero_counts_only_in_a_workbook_that_was_calculated(calculated, expected):
    cells = '<row><c r="A1"><f>B1-4</f><v>0</v></c><c r="B1"><v>0</v></c></row>'
    assert rows(xlsx(cells, calculated=calculated)) == [[expected, 0]]


def test_the_placeholders_under_an_array_formula_are_uncalculated_too():
    cells = (
        '<row><c r="A1"><f t="array" ref="A1:A2">C1:C2</f><v>0</v></c></row>'
        '<row><c r="A2"><v>0</v></c></row><row><c r="A3"><v>0</v></c></row>'
    )
    gap = Unreadable("=C1:C2", uncalculated=True)
    assert rows(xlsx(cells, calculated=False)) == [[gap], [gap], [0]]


def test_a_formula_that_gave_empty_text_is_empty():
    cells = '<row><c r="A1" t="str"><f>""</f><v></v></c><c r="B1"><v>1</v></c></row>'
    assert rows(xlsx(cells)) == [[None, 1]]


def test_cells_without_addresses_are_counted_past_empty_ones():
    cells = '<row r="2"><c r="B2" s="0"/><c r="C2" s="0"/><c><v>1</v></c></row>'
    cells += "<row><c/><c><v>2</v></c></row>"
    assert rows(xlsx(cells)) == [[], [None, None, None, 1], [None, 2]]


def test_rich_text_is_joined_without_its_pronunciation():
    strings = "<sst><si><r><t>装</t></r><r><t>箱_x000A_1</t></r><rPh><t>zhuang</t></rPh></si></sst>"
    content = xlsx('<row><c t="s"><v>0</v></c></row>', parts={"xl/sharedStrings.xml": strings})
    assert rows(content) == [["装箱\n1"]]


def test_elements_may_have_a_prefix():
    assert rows(xlsx('<x:row r="1"><x:c r="A1"><x:v>5</x:v></x:c></x:row>')) == [[5]]


def test_the_date_that_chinese_excel_makes_of_3_4_is_a_date():
    styles = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="58"/></cellXfs></styleSheet>'
    content = xlsx('<row><c s="1"><v>46085</v></c></row>', parts={"xl/styles.xml": styles})
    assert rows(content) == [[datetime(2026, 3, 4)]]


def test_dates_counted_from_1904():
    book = Workbook()
    book.epoch = MAC_EPOCH
    book.active.append([datetime(2026, 1, 7)])
    assert rows(saved(book)) == [[datetime(2026, 1, 7)]]


@pytest.mark.parametrize(
    ("code", "number", "expected"),
    [
        ('0.0 "s"', 42, 42),
        ("0\\ \\s", 42, 42),
        ("0.00E+00", 42, 42),
        ("[Red]General", 42, 42),
        ("mm:ss.0", 42.5 / 86400, time(0, 0, 42, 500_000)),
        ("[ss].00", 90 / 86400, timedelta(seconds=90)),
        ("h:mm", 1.5, timedelta(hours=36)),
        ("d-mmm", 1e12, 1e12),
    ],
)
def test_the_format_says_whether_a_number_is_a_time(code, number, expected):
    book = Workbook()
    book.active.append([number])
    book.active["A1"].number_format = code
    assert rows(saved(book)) == [[expected]]


def test_a_sheet_formatted_to_its_edges_holds_only_its_values():
    wide = '<c r="XFC1" s="0"/>' * 16_000
    tall = "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(3, 100_000))
    cells = f'<row r="1"><c r="A1"><v>1</v></c>{wide}</row>{tall}'
    last = '<row r="100000"><c r="B100000"><v>2</v></c></row>'
    last += '<row r="1048576"><c r="XFD1048576"/></row>'
    found = rows(xlsx(cells + last))
    assert (found[0], found[-1], len(found)) == ([1], [None, 2], 100_000)


VALUES = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(10**9), 10**9),
    st.integers(0, 10**6).map(lambda n: n / 8),
    st.text("ab 工<&>\"'\n1.", min_size=1, max_size=6).map(lambda text: f"t{text}"),
)


@given(st.lists(st.lists(VALUES, max_size=4).map(lambda row: [*row, 1]), min_size=1, max_size=5))
def test_what_openpyxl_writes_comes_back(table):
    book = Workbook()
    for row in table:
        book.active.append(row)
    assert rows(saved(book)) == table
