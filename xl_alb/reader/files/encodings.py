"""From bytes to text. Unicode shows itself; a legacy code page can only be guessed."""

import codecs
import re

from xl_alb.reader.files.limits import Refusal

SAMPLE_BYTES = 50_000
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = {
    "gb18030": "GBK",
    "cp950": "Big5",
    "cp932": "Shift JIS",
    "cp949": "Windows-949",
    "cp874": "Windows-874",
    **{f"cp{page}": f"Windows-{page}" for page in range(1250, 1259)},
}


def decode(content: bytes) -> tuple[str, str | None]:
    """The text, and the name of its code page if that had to be guessed."""
    if unicode := _unicode_form(content):
        try:
            return content.decode(unicode).lstrip("\ufeff"), None
        except UnicodeDecodeError as error:
            raise Refusal("damaged") from error
    try:
        return content.decode("utf-8"), None
    except UnicodeDecodeError:
        page = _code_page(content)
        return content.decode(page, errors="replace"), _CODE_PAGES[page]


def _unicode_form(content: bytes) -> str | None:
    for mark, form in _MARKS:
        if content.startswith(mark):
            return form
    # Digits and separators in UTF-16 have a zero byte, always on the same side.
    start = content[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 10 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: bytes) -> str:
    return "gb18030"
