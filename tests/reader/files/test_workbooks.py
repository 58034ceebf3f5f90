"""One workbook, calculated and saved by LibreOffice in every format, reads the same in each."""

from datetime import datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from openpyxl.comments import Comment

from tests.libreoffice import convert, needs_libreoffice
from tests.reader.files.builders import refusal
from xl_alb import InputError
from xl_alb.reader.files import load_bytes
from xl_alb.reader.grid import Unreadable

pytestmark = needs_libreoffice
FORMATS = ["xlsx", "xls", "ods"]


@pytest.fixture(scope="module")
def saved_as(tmp_path_factory):
    book = Workbook()
    sheet = book.active
    sheet.title = "工序"
    sheet.append(["装箱  two spaces", 4, 2.5, "1.10", None, "end"])
    sheet.append(["=B1*2", '=""', "=1/0", "=B1-4", '="a"&"b"'])
    sheet.append([datetime(2026, 1, 7), time(0, 1, 6), timedelta(hours=30), 1.1, 0.15])
    sheet.append([7, 7, 7])
    sheet.append([7, 7, 7])
    sheet["A7"] = "merged"
    sheet["D7"] = "after"
    sheet["D3"].number_format, sheet["E3"].number_format = "0.00", "0%"
    sheet["F1"].comment = Comment("a remark", "planner")
    sheet.merge_cells("A7:C8")
    sheet.row_dimensions[5].hidden = True
    book.create_sheet("Old").sheet_state = "hidden"
    book["Old"]["B2"] = 1
    folder = tmp_path_factory.mktemp("formats")
    book.save(source := folder / "line.xlsx")
    contents = {}
    for extension in FORMATS:
        contents[extension] = convert([source], extension, folder / "out")[0].read_bytes()
    return contents


@pytest.fixture(params=FORMATS)
def grid(saved_as, request):
    return load_bytes(saved_as[request.param], "the name says nothing.csv").grids[0]


def test_text_and_numbers_keep_their_types_and_places(grid):
    assert grid.name == "工序"
    assert list(grid.rows[0]) == ["装箱  two spaces", 4, 2.5, "1.10", None, "end"]
    assert list(grid.rows[3]) == list(grid.rows[4]) == [7, 7, 7]
    assert list(grid.rows[6]) == ["merged", None, None, "after"]


def test_formulas_give_their_results(grid):
    assert [grid.value(1, column) for column in (0, 1, 3, 4)] == [8, None, 0, "ab"]


def test_merged_cells_and_hidden_rows_are_known(grid):
    assert list(grid.merged) == [(6, 0, 7, 2)]
    assert grid.hidden_rows == {4}


@pytest.mark.parametrize("extension", FORMATS)
def test_errors_dates_formats_and_hidden_sheets(saved_as, extension):
    grid, old = load_bytes(saved_as[extension], "line").grids
    assert grid.value(1, 2) == Unreadable("#DIV/0!")
    assert grid.rows[2] == [datetime(2026, 1, 7), time(0, 1, 6), timedelta(hours=30), 1.1, 0.15]
    assert (grid.number_formats[2, 3], grid.number_formats[2, 4]) == ("0.00", "0%")
    assert (0, 1) not in grid.number_formats
    assert (grid.hidden, old.hidden) == (False, True)


@pytest.mark.parametrize("extension", FORMATS)
def test_half_a_file_is_damaged(saved_as, extension):
    content = saved_as[extension]
    assert "damaged" in refusal(content[: len(content) // 2])


def test_an_xls_with_a_password_says_so(saved_as):
    code_page, password = b"\x42\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x00\x00"
    assert "password" in refusal(saved_as["xls"].replace(code_page, password, 1))


@pytest.mark.parametrize(
    ("author", "placeholder"),
    [(b"\4\0\0User", bytes(8) + b"\2\0"), (b"None   ", b"\3\0\0\0\0\0\xff\xff\0\0")],
    ids=["zero", "xlwt"],
)
def test_xls_formulas_that_all_hold_a_placeholder_are_uncalculated(saved_as, author, placeholder):
    content = bytearray(saved_as["xls"].replace(b"\4\0\0Calc", author))
    for column in range(5):
        # A FORMULA record is its type and length, then row, column, style, result and flags.
        place = bytes([1, 0, column, 0])
        start = next(
            at
            for at in range(len(content))
            if content[at : at + 2] == b"\x06\0" and content[at + 4 : at + 8] == place
        )
        content[start + 10 : start + 20] = placeholder
    assert all(cell.uncalculated for cell in load_bytes(bytes(content), "a.xls").grids[0].rows[1])


@given(st.sampled_from(FORMATS), st.floats(0, 1), st.binary(min_size=1, max_size=8))
def test_any_damage_gives_grids_or_a_sentence(saved_as, extension, where, noise):
    content = bytearray(saved_as[extension])
    start = int(where * len(content))
    content[start : start + len(noise)] = noise
    try:
        assert load_bytes(bytes(content), "line.xls").grids
    except InputError as error:
        assert "line.xls" in str(error)
