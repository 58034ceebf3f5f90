"""Files that are text: delimited tables, exports in markup, .IN2 and .alb."""

import re
from pathlib import PurePath

from xl_alb.problems import problem
from xl_alb.reader.files.delimited import load_delimited
from xl_alb.reader.files.encodings import decode
from xl_alb.reader.files.instances import is_alb, is_in2, load_alb, load_in2
from xl_alb.reader.files.limits import Refusal
from xl_alb.reader.grid import Book

_MARKUP = re.compile(
    r"\s*(<(\?xml|!doctype|!--|html|head|meta|style|table|body|div|workbook)\b|MIME-Version:)", re.I
)
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")


def load_text(content: bytes, name: str) -> Book:
    path = PurePath(name)
    named_as_workbook = path.suffix.lower() in _WORKBOOKS
    text, guessed = decode(content)
    # DOS programs end a file with Ctrl-Z, and some exports pad it with NULs.
    text = text.rstrip("\x1a\x00")
    start = text[:4096]
    if start.startswith("%PDF") or len(_BINARY.findall(start)) > 2 + len(start) // 50:
        raise Refusal("damaged" if named_as_workbook else "other_format")
    warnings = (problem("files.guessed_encoding", file=name, encoding=guessed),) if guessed else ()
    if _MARKUP.match(start):
        from xl_alb.reader.files.markup import load_markup

        return Book(name, load_markup(text, path.stem), warnings)
    if is_alb(start):
        return load_alb(text, name)
    if is_in2(text, named_so=path.suffix.lower() == ".in2"):
        return load_in2(text, name)
    grid = load_delimited(text, path.stem)
    if named_as_workbook and max(map(len, grid.rows), default=0) == 1:
        raise Refusal("damaged")
    return Book(name, [grid], warnings)
