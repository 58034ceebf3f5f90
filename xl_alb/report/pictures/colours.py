"""Colours pale enough to write on."""

from collections.abc import Iterable

GREEN, YELLOW, RED = "A9D8A0", "FFE08A", "F4A6A0"
NEUTRALS = ("9CC7EE", "F9C58D", "C9B8E8", "96D9D2", "F2B8D5", "D9C7A7", "B7C4D6", "D5E08F")
STATIONS = (NEUTRALS[0], NEUTRALS[1], GREEN, NEUTRALS[2], YELLOW, NEUTRALS[3], RED, *NEUTRALS[5:])
UNTYPED = "D9D9D9"

# A yamazumi's readers expect green for value, yellow for necessary work and red for waste.
_CUSTOMARY = {
    GREEN: "va valueadded valueadding valueadd 增值",
    YELLOW: "nnva bnva snva bva necessary incidental auxiliary 必要非增值 必要不增值 辅助 附带",
    RED: "nva nonvalueadded nonvalueadding nonvalueadd waste muda 非增值 不增值 浪费",
}
_BY_NAME = {name: colour for colour, names in _CUSTOMARY.items() for name in names.split()}


def station_colour(number: int) -> str:
    return STATIONS[(number - 1) % len(STATIONS)]


def work_type_colours(work_types: Iterable[str]) -> dict[str, str]:
    """A colour for each type, the customary ones first. Types beyond the palette share one."""
    colours: dict[str, str] = {}
    spare = iter(NEUTRALS)
    for work_type in dict.fromkeys(work_types):
        plain = "".join(filter(str.isalnum, work_type.casefold())).removesuffix("作业")
        colours[work_type] = _BY_NAME.get(plain) or next(spare, UNTYPED)
    order = [GREEN, YELLOW, RED, *NEUTRALS, UNTYPED]
    return dict(sorted(colours.items(), key=lambda entry: order.index(entry[1])))
