"""How much room text needs. Widths are in column-width units, for 10-point type."""

import math
import re
import unicodedata
from functools import cache, lru_cache

# A unit of column width is 7 pixels.
POINTS_PER_UNIT = 5.25
# Microsoft YaHei sets Latin letters and digits wider, and its lines taller, than Calibri.
LATIN_STRETCH = {"en": 1.0, "zh": 1.2}
LINE_SPACING = {"en": 1.3, "zh": 1.5}
# Lines break after a space, and on either side of a Chinese character but before punctuation.
_WORDS = re.compile(r"[^ \u2e80-\uffff]+[、，。；：）]? *|.[、，。；：）]? *")


def printed_width(text: str, lang: str) -> float:
    """The width of one line, erring on the wide side."""
    return sum(map(_widths(lang).__getitem__, text))


@lru_cache(maxsize=4096)
def line_count(text: str, room: float, lang: str) -> int:
    """The lines that the text takes when it is wrapped to a width of `room`."""
    return sum(_wrapped_lines(part, room, lang) for part in text.split("\n"))


def shortened(text: str, room: float, lang: str) -> str:
    """One line of at most that width, ending in "…" where something was left out."""
    # No character is narrower than half a unit, so the rest of a long text need not be measured.
    text = " ".join(text.split())[: int(room * 2) + 2]
    if printed_width(text, lang) <= room:
        return text
    widths, kept = _widths(lang), 0
    room -= widths["…"]
    while (room := room - widths[text[kept]]) >= 0:
        kept += 1
    return text[:kept] + "…"


def shortened_id(text: str, room: float, lang: str) -> str:
    """Shortened in the middle, since long ids tend to differ at their end."""
    head = shortened(text, room, lang)
    if not head.endswith("…") or head == text:
        return head
    tail = shortened(text[::-1], room / 2, lang).removesuffix("…")[::-1]
    return shortened(text, room - printed_width(tail, lang), lang) + tail


def _wrapped_lines(text: str, room: float, lang: str) -> int:
    if printed_width(text, lang) <= room:
        return 1
    lines, used = 1, 0.0
    for word in _WORDS.findall(text):
        width = printed_width(word, lang)
        if used and used + width > room:
            lines, used = lines + 1, 0.0
        if width > room:
            # A word longer than the line is cut anywhere, which may waste a character a line.
            step = max(1.0, room - 2)
            cuts = math.ceil(width / step) - 1
            lines, width = lines + cuts, width - cuts * step
        used += width
    return lines


class _Widths(dict[str, float]):
    def __init__(self, stretch: float) -> None:
        self._stretch = stretch

    def __missing__(self, char: str) -> float:
        if char in " .,:;'!|iljI":
            width = 0.55 * self._stretch
        elif char in "frt()-/":
            width = 0.7 * self._stretch
        elif char in "MWmw@%":
            width = 1.75 * self._stretch
        elif char.isascii() or "\xc0" <= char <= "\u024f":
            width = (1.25 if char.isupper() else 1.0) * self._stretch
        else:
            width = 2.0 if unicodedata.east_asian_width(char) in "WFA" else 1.4
        self[char] = width
        return width


@cache
def _widths(lang: str) -> _Widths:
    return _Widths(LATIN_STRETCH[lang])
