"""The caps that keep the reading of any file within seconds and well under 1 GB."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

MOST_FILE_BYTES = 50 << 20
MOST_UNPACKED_BYTES = 512 << 20
MOST_CELLS = 2_000_000
MOST_CHARACTERS = 50_000_000
MOST_TAGS = 8_000_000
# Rows are lists, so the empty cells left of a filled one take room too.
MOST_PLACES = 20_000_000
LAST_ROW = 1_048_576
LAST_COLUMN = 16_384


class Refusal(Exception):
    """Why a file cannot be read: an entry of the catalogue `files`, short of the file's name."""

    def __init__(self, key: str, **values: Any) -> None:
        super().__init__(key)
        self.key = key
        self.values = values


@dataclass
class Budget:
    """What one file has used so far."""

    cells: int = 0
    places: int = 0
    characters: int = 0
    tags: int = 0
    unpacked: int = 0

    def check(self) -> None:
        if self.cells > MOST_CELLS:
            raise Refusal("too_many_cells", most=f"{MOST_CELLS:,}")
        if self.unpacked > MOST_UNPACKED_BYTES:
            raise Refusal("too_large_unpacked", most=MOST_UNPACKED_BYTES >> 20)
        if self.places > MOST_PLACES or self.characters > MOST_CHARACTERS or self.tags > MOST_TAGS:
            raise Refusal("too_much")


@contextmanager
def damage_refused() -> Iterator[None]:
    """Parsers fail on damaged bytes with errors of every type, which all mean the same."""
    try:
        yield
    except Refusal:
        raise
    except Exception as error:
        raise Refusal("damaged") from error
