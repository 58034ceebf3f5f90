"""From bytes to text. Unicode shows itself; a legacy code page can only be guessed."""

import codecs
import re

from xl_alb.reader.files.limits import Refusal

SAMPLE_BYTES = 50_000
WESTERN = "cp1252"
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")
# Curly quotes, dashes, hard spaces, degrees and the like are no evidence of any language.
_SIGN = rb"[\x80\x85\x91-\x97\xa0\xb0\xb1\xb2\xb5\xbd\xd7]"
_LONE_SIGNS = re.compile(rb"(?<![\x80-\xff])" + _SIGN + rb"(?![\x80-\xff])")
_OTHER_ALPHABETS = ("cp874", "cp1251", "cp1253", "cp1255", "cp1256")
_WORD_BEYOND_ASCII = re.compile(rb"[\x80-\xff]{3}")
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
        return content.decode(page, errors="replace"), _CODE_PAGES.get(page, page.upper())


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
    import chardet

    # Only bytes beyond ASCII tell code pages apart, and the first may come late.
    first = _BEYOND_ASCII.search(content)
    start = max(0, first.start() - 200) if first else 0
    sample = content[start : start + SAMPLE_BYTES]
    as_utf8 = sample.decode("utf-8", errors="replace")
    broken = as_utf8.count("\ufffd")
    if sum(not char.isascii() for char in as_utf8) > 5 * broken:
        return "utf-8"  # With a stray byte.
    guess = chardet.detect(sample, include_encodings=_CODE_PAGES, compat_names=False)
    page = codecs.lookup(guess["encoding"] or WESTERN).name.replace("big5hkscs", "cp950")
    if page not in _CODE_PAGES or _LONE_SIGNS.sub(b"", sample).isascii():
        return WESTERN
    # Single letters amid Latin ones are accents, not another alphabet.
    return WESTERN if page in _OTHER_ALPHABETS and not _WORD_BEYOND_ASCII.search(sample) else page
