"""Workbooks that are zip archives."""

from xl_alb.reader.files.archive import Archive
from xl_alb.reader.files.limits import damage_refused
from xl_alb.reader.files.ods import load_ods
from xl_alb.reader.files.xlsx import load_xlsx
from xl_alb.reader.grid import Grid


def load_zipped(content: bytes) -> list[Grid]:
    with damage_refused():
        archive = Archive(content)
        is_open_document = "content.xml" in archive or "encrypted-package" in archive
        return load_ods(archive) if is_open_document else load_xlsx(archive)
