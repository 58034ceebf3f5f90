"""From a file to grids of cells. The content decides the format, whatever the name says."""

from pathlib import Path

from xl_alb.problems import InputError, Problem, problem
from xl_alb.reader.files.limits import MOST_FILE_BYTES, Refusal
from xl_alb.reader.grid import Book

EXTENSIONS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".in2", ".alb")
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def load_book(path: Path) -> Book:
    """Raises InputError, naming the file, where it cannot be read."""
    return load_bytes(read_file(path), path.name)


def read_file(path: Path) -> bytes:
    """A file's bytes, stopping just past the size limit."""
    try:
        with path.open("rb") as file:
            return file.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(_unopened(path, error)) from error


def load_bytes(content: bytes, name: str) -> Book:
    try:
        book = _load(content, name)
        if not any(grid.rows for grid in book.grids):
            raise Refusal("empty")
    except Refusal as refusal:
        raise InputError(problem(f"files.{refusal.key}", file=name, **refusal.values)) from refusal
    return book


def _load(content: bytes, name: str) -> Book:
    if len(content) > MOST_FILE_BYTES:
        raise Refusal("too_large", most=MOST_FILE_BYTES >> 20)
    if content.startswith(_ZIP):
        from xl_alb.reader.files.zipped import load_zipped

        return Book(name, load_zipped(content))
    if content.startswith(_COMPOUND_FILE):
        from xl_alb.reader.files.xls import load_xls

        return Book(name, load_xls(content))
    from xl_alb.reader.files.text import load_text

    return load_text(content, name)


def _unopened(path: Path, error: OSError) -> Problem:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return problem("files.missing", file=str(path))
    if isinstance(error, IsADirectoryError):
        return problem("files.folder", file=str(path))
    return problem("files.unopened", file=str(path), reason=error.strerror)
