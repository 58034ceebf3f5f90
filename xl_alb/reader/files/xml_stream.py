"""XML read as a stream, within the limits, with no entity ever expanded."""

from collections.abc import Iterable
from typing import NoReturn
from xml.parsers import expat

from xl_alb.reader.files.limits import Budget, Refusal

CHUNK = 1 << 20
DEEPEST = 200

Attributes = dict[str, str]


class Listener:
    """Hears elements by their names without prefix. `text` gathers character data."""

    def __init__(self) -> None:
        self.text: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass


def parse(chunks: Iterable[bytes], listener: Listener, budget: Budget) -> None:
    parser = _parser(listener, budget)
    fed = 0
    for chunk in chunks:
        parser.Parse(chunk, False)
        fed += len(chunk)
        # Expat holds an unfinished tag in memory, and no real one is this long.
        if fed - parser.CurrentByteIndex > 2 * CHUNK:
            raise Refusal("damaged")
        budget.check()
    parser.Parse(b"", True)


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
