"""The XML parts of a zipped workbook, read as streams within the limits."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from xl_alb.reader.files.limits import Budget, Refusal
from xl_alb.reader.files.xml_stream import CHUNK, Attributes, Listener, parse

LARGE_PART = 16 << 20
_ENCRYPTED = 0x1


class Archive:
    def __init__(self, content: bytes) -> None:
        self.budget = Budget()
        self._zip = ZipFile(BytesIO(content))
        self._parts = {_key(part.filename): part for part in self._zip.infolist()}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def parse(self, name: str, listener: Listener, trim: Callable[[bytes], bytes] = bytes) -> None:
        """Tell `listener` the part, less what `trim` takes out of each chunk."""
        part = self._admitted(name)
        if part.file_size > LARGE_PART:
            _count_ahead(map(trim, self._chunks(part)), replace(self.budget))
        parse(map(trim, self._chunks(part)), listener, self.budget)

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """The tags and attributes of a part that has no text worth reading."""
        collector = _Collector(self.budget)
        self.parse(name, collector)
        return collector.found

    def _admitted(self, name: str) -> ZipInfo:
        part = self._parts[_key(name)]
        if part.flag_bits & _ENCRYPTED:
            raise Refusal("encrypted")
        # Only with these two methods does zipfile unpack no more than it is asked for.
        if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise Refusal("damaged")
        self.budget.unpacked += part.file_size
        self.budget.check()
        return part

    def _chunks(self, part: ZipInfo) -> Iterator[bytes]:
        with self._zip.open(part) as stream:
            while chunk := stream.read(CHUNK):
                yield chunk


class _Collector(Listener):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.found: list[tuple[str, Attributes]] = []
        self._budget = budget

    def start(self, tag: str, attributes: Attributes) -> None:
        # An element that is kept takes the memory of many places in a row.
        self._budget.places += 8 + 2 * len(attributes)
        self.found.append((tag, attributes))


def _count_ahead(chunks: Iterator[bytes], budget: Budget) -> None:
    """Counting is so much faster than parsing that it saves a long wait for a refusal."""
    for chunk in chunks:
        budget.tags += chunk.count(b"<") - chunk.count(b"</")
        budget.cells += chunk.count(b"</v>") + chunk.count(b"</is>")
        budget.check()


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
