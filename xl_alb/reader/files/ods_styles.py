"""What an OpenDocument file's styles say: hidden sheets, and number formats as Excel codes."""

from xl_alb.reader.files.xml_stream import Attributes, Listener

_FORMATS = ("number-style", "percentage-style", "date-style", "time-style")
_SYMBOLS = {
    "year": "yyyy",
    "month": "m",
    "day": "d",
    "hours": "h",
    "minutes": "mm",
    "seconds": "ss",
}


class Styles(Listener):
    def __init__(self) -> None:
        super().__init__()
        self.hidden_tables: set[str] = set()
        self._codes: dict[str, str] = {}
        self._format_of: dict[str, str] = {}
        self._name = ""
        self._pieces: list[str] | None = None

    def format_code(self, cell_style: str) -> str | None:
        return self._codes.get(self._format_of.get(cell_style, "")) or None

    def start(self, tag: str, attributes: Attributes) -> None:
        self.text.clear()
        if tag in _FORMATS:
            self._name, self._pieces = attributes.get("style:name", ""), []
        elif tag == "style":
            self._name = attributes.get("style:name", "")
            inherited = self._format_of.get(attributes.get("style:parent-style-name", ""), "")
            self._format_of[self._name] = attributes.get("style:data-style-name", inherited)
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_tables.add(self._name)
        elif self._pieces is not None:
            self._pieces.append(_symbol(tag, attributes))

    def end(self, tag: str) -> None:
        if self._pieces is None:
            return
        if tag == "text":
            literal = "".join(self.text)
            self._pieces.append(f'"{literal}"' if literal.strip(" %:/-.") else literal)
        elif tag in _FORMATS:
            self._codes[self._name], self._pieces = "".join(self._pieces), None


def _symbol(tag: str, attributes: Attributes) -> str:
    if tag == "fraction":
        return "# ?/?"
    if tag != "number":
        return _SYMBOLS.get(tag, "")
    digits = min(int(attributes.get("number:min-integer-digits", 1)), 30)
    if "number:decimal-places" not in attributes and digits <= 1:
        return ""  # General.
    decimals = min(int(attributes.get("number:decimal-places", 0)), 30)
    return ("0" * digits or "#") + ("." + "0" * decimals if decimals else "")
