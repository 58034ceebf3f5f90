"""The XML parts of a zipped workbook, read as streams within the limits."""

from collections.abc import Callable, Iterator
from io import BytesIO
from typing import NoReturn
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from xl_alb.reader.files.limits import Budget, Refusal

CHUNK = 1 << 20
DEEPEST = 200
_ENCRYPTED = 0x1

Attributes = dict[str, str]


class Listener:
    """Hears a part's elements by their names without prefix. `text` gathers character data."""

    def __init__(self) -> None:
        self.text: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass


class Archive:
    def __init__(self, content: bytes) -> None:
        self.budget = Budget()
        self._zip = ZipFile(BytesIO(content))
        self._parts = {_key(part.filename): part for part in self._zip.infolist()}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def parse(self, name: str, listener: Listener, trim: Callable[[bytes], bytes] = bytes) -> None:
        """Tell `listener` the part, less what `trim` takes out of each chunk."""
        parser = _parser(listener, self.budget)
        fed = 0
        for chunk in map(trim, self._chunks(name)):
            parser.Parse(chunk, False)
            fed += len(chunk)
            # Expat holds an unfinished tag in memory, and no real one is this long.
            if fed - parser.CurrentByteIndex > 2 * CHUNK:
                raise Refusal("damaged")
            self.budget.check()
        parser.Parse(b"", True)

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """The tags and attributes of a part that has no text worth reading."""
        collector = _Collector(self.budget)
        self.parse(name, collector)
        return collector.found

    def _chunks(self, name: str) -> Iterator[bytes]:
        part = self._parts[_key(name)]
        if part.flag_bits & _ENCRYPTED:
            raise Refusal("encrypted")
        # Only with these two methods does zipfile unpack no more than it is asked for.
        if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise Refusal("damaged")
        self.budget.unpacked += part.file_size
        self.budget.check()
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


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()


def _parser(listener: Listener, budget: Budget) -> "expat.XMLParserType":
    depth = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        budget.tags += 1
        if depth > DEEPEST:
            raise Refusal("damaged")
        listener.start(tag.rpartition(":")[2] if ":" in tag else tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        listener.end(tag.rpartition(":")[2] if ":" in tag else tag)

    def characters(data: str) -> None:
        budget.characters += len(data)
        listener.text.append(data)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.AttlistDeclHandler = _refuse_declaration
    return parser


def _refuse_declaration(*declaration: object) -> NoReturn:
    raise Refusal("entities")
