import shutil
import subprocess

import pytest

from tests.libreoffice import convert, needs_libreoffice
from tests.report.plans import AWKWARD, papers_plan
from tests.report.sheets import book_of
from xl_alb.report.page import TALLEST_ROW
from xl_alb.report.workbook import result_bytes


@pytest.mark.parametrize("name", AWKWARD)
def test_every_sheet_is_set_up_for_a4_and_no_row_outgrows_excel(name):
    for sheet in book_of(AWKWARD[name](), "zh"):
        assert sheet.page_setup.paperSize == 9
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.print_area
        # A row at the very limit would have been cut short.
        assert all((row.height or 0) < TALLEST_ROW for row in sheet.row_dimensions.values())


@needs_libreoffice
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_prints_show_every_number_and_the_plan_fits_its_first_page(tmp_path):
    cases = {f"{name}-zh": AWKWARD[name]() for name in ("tiny", "huge", "large", "zero", "mixed")}
    cases |= {"paper-en": papers_plan(), "paper-zh": papers_plan()}
    for name, plan in cases.items():
        (tmp_path / f"{name}.xlsx").write_bytes(result_bytes(plan, name[-2:], with_inputs=False))
    for path in convert([tmp_path / f"{name}.xlsx" for name in cases], "pdf", tmp_path):
        printed = subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8")
        assert "#" not in printed and "Err:" not in printed, path.name
        if path.name.startswith("paper"):
            assert "73, 74, 75, 76, 77" in printed.split("\f")[0]
