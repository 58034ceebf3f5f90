import pytest

from tests.reader.files.builders import ods, refusal, rows, zipped
from xl_alb.reader.grid import Unreadable

ONE = '<table:table-cell office:value-type="float" office:value="1"{}/>'
WIDE = ' table:number-columns-repeated="16384"'
TALL = '<table:table-row table:number-rows-repeated="1048575">{}</table:table-row>'


@pytest.mark.parametrize("stored", ["", 'office:value-type="float" office:value="0"'])
def test_a_formula_with_no_shown_result_was_never_calculated(stored):
    cell = f'<table:table-cell table:formula="of:=[.B1]" {stored}/>'
    expected = Unreadable("=[.B1]", uncalculated=True)
    assert rows(ods(f"<table:table-row>{cell}</table:table-row>")) == [[expected]]


def test_repeated_empty_cells_cost_nothing():
    first = f"<table:table-row>{ONE.format('')}</table:table-row>"
    assert rows(ods(first + TALL.format(f"<table:table-cell{WIDE}/>"))) == [[1]]


def test_repeated_filled_cells_count_against_the_limit(monkeypatch):
    monkeypatch.setattr("xl_alb.reader.files.limits.MOST_CELLS", 1000)
    assert "limit of 1,000" in refusal(ods(TALL.format(ONE.format(WIDE))))


def test_a_password_is_named():
    manifest = "<manifest><manifest:encryption-data/></manifest>"
    assert "password" in refusal(zipped({"content.xml": "?", "META-INF/manifest.xml": manifest}))


def test_a_text_document_is_no_spreadsheet():
    assert "not in a format" in refusal(zipped({"content.xml": "<office:text/>"}))
