"""Files that cannot or must not be read."""

import pytest
from openpyxl import Workbook

from tests.reader.files.builders import SHEET, parts_of, refusal, saved, xlsx, zipped
from xl_alb import InputError
from xl_alb.reader.files import archive, limits, load_book

ROW = "<row><c><v>1</v></c><c><v>2</v></c></row>"


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"no file .*gone\.xlsx"):
        load_book(tmp_path / "gone.xlsx")
    with pytest.raises(InputError, match=tmp_path.name):
        load_book(tmp_path)


@pytest.mark.parametrize(
    "content", [b"", b"\xef\xbb\xbf", b",,\r\n\r\n", saved(Workbook())], ids=len
)
def test_an_empty_file_says_so(content):
    assert "is empty" in refusal(content)


def test_text_that_is_no_table_is_no_workbook():
    assert "damaged" in refusal(b"Access denied\n")


def test_a_sheet_that_is_cut_short_or_gone_is_damage():
    parts = parts_of(xlsx(ROW * 3))
    assert "damaged" in refusal(zipped(parts | {SHEET: parts[SHEET][:-40]}))
    del parts[SHEET]
    assert "damaged" in refusal(zipped(parts))


@pytest.mark.parametrize(
    "content",
    [b"%PDF-1.7\n", b"\x89PNG\r\n\x1a\n" + bytes(range(32)), zipped({"xl/workbook.bin": "?"})],
    ids=["pdf", "png", "xlsb"],
)
def test_other_formats_say_what_to_save_as(content):
    assert ".xlsx or CSV" in refusal(content, "line.csv")


def test_an_xlsx_with_a_password_says_so():
    container = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
    assert "password" in refusal(container + "EncryptedPackage".encode("utf-16-le"))


def test_entities_are_never_expanded():
    prolog = '<!DOCTYPE worksheet [<!ENTITY four "4">]>'
    assert "entities" in refusal(xlsx("<row><c><v>&four;</v></c></row>", prolog=prolog))


def test_a_file_past_the_size_limit(tmp_path):
    with (path := tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MOST_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 50 MB"):
        load_book(path)


@pytest.mark.parametrize(
    ("limit", "said"),
    [
        ("MOST_UNPACKED_BYTES", "unpacks"),
        ("MOST_CELLS", "filled cells"),
        ("MOST_CHARACTERS", "too much"),
        ("MOST_TAGS", "too much"),
    ],
)
@pytest.mark.parametrize("large_part", [0, archive.LARGE_PART])
def test_each_limit_holds(monkeypatch, limit, said, large_part):
    monkeypatch.setattr(archive, "LARGE_PART", large_part)
    monkeypatch.setattr(limits, limit, 5000)
    assert said in refusal(xlsx(ROW * 3000))


def test_the_cell_limit_holds_for_text_too(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 5000)
    assert "filled cells" in refusal(b"1,2\n" * 3000, "line.csv")


def test_far_flung_cells_cannot_fill_the_memory():
    cells = "".join(f'<row><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 5000))
    assert "too much" in refusal(xlsx(cells))
    assert "size of an Excel sheet" in refusal(xlsx('<row r="9999999"><c><v>1</v></c></row>'))
