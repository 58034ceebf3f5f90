"""Excel stores dates and times as numbers. Only a cell's format says which is meant."""

import re
from dataclasses import dataclass
from datetime import timedelta

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from xl_alb.reader.grid import Value

# Chinese, Japanese and Korean Excel use these without storing them: "3-4" typed there gets 58.
_EAST_ASIAN_FORMATS = {
    **dict.fromkeys((27, 34, 36, 50, 52, 55, 57), 'yyyy"年"m"月"'),
    **dict.fromkeys((28, 29, 35, 51, 53, 54, 56, 58), 'm"月"d"日"'),
    30: "m-d-yy",
    31: 'yyyy"年"m"月"d"日"',
    32: 'h"时"mm"分"',
    33: 'h"时"mm"分"ss"秒"',
}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|g/通用格式|am/pm')


@dataclass(frozen=True)
class NumberFormat:
    """`code` is None for General. `kind` is "number", "date", "clock" or "elapsed"."""

    code: str | None = None
    kind: str = "number"

    def value(self, number: float, from_1904: bool) -> Value:
        if self.kind == "number":
            return plain_number(number)
        try:
            if self.kind == "elapsed" or number < 0 or (self.kind == "clock" and number >= 1):
                return timedelta(milliseconds=round(number * 86_400_000))
            return from_excel(number, MAC_EPOCH if from_1904 else WINDOWS_EPOCH)
        except (OverflowError, ValueError):
            return plain_number(number)


def number_format(index: int, stored: str | None) -> NumberFormat:
    code = stored or BUILTIN_FORMATS.get(index) or _EAST_ASIAN_FORMATS.get(index)
    if code is None or code.lower() == "general":
        return NumberFormat()
    return NumberFormat(code, _kind(_LITERALS.sub("", code[:255].lower()).split(";")[0]))


def plain_number(number: float) -> int | float:
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _kind(symbols: str) -> str:
    # Digits outside a fraction of a second make it a number with a unit, as in 0.0 s.
    if re.search("[0#?]", re.sub(r"s\]?[.,]0+", "", symbols)):
        return "number"
    if "[" in symbols:
        return "elapsed"
    if "d" in symbols or "y" in symbols:
        return "date"
    if "h" in symbols or "s" in symbols:
        return "clock"
    return "date" if "m" in symbols else "number"
