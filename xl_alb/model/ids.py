"""Task ids. They are compared as text, so 2, 2.0 and "2" name one task."""

from numbers import Integral, Real

TaskId = str | int
Pair = tuple[TaskId, TaskId]


def as_id(value: object) -> TaskId:
    """Keep text and whole numbers as they were given; anything else becomes text."""
    if type(value) is str or type(value) is int:
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real) and float(value).is_integer():
        return int(float(value))
    return str(value)


def id_text(value: object) -> str:
    return str(as_id(value))
