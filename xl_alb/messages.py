"""Text for people, kept apart from the code and put into a language only when it is shown."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGES = ("en", "zh")
CATALOGUES = Path(__file__).parent / "locale"


@dataclass(frozen=True)
class Message:
    """A catalogue key such as "model.loop" (file `model.toml`, entry `loop`) and its values."""

    key: str
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def text(self, lang: str = "en") -> str:
        """The wording. An entry `KEY_one` stands in for `KEY` when the value `count` is 1."""
        area, name = self.key.split(".", 1)
        entries = catalogue(lang, area)
        pattern = entries[name]
        if self.values.get("count") == 1:
            pattern = entries.get(f"{name}_one", pattern)
        return pattern.format_map({k: _shown(v, lang) for k, v in self.values.items()})

    def __str__(self) -> str:
        return self.text()


def message(key: str, /, **values: Any) -> Message:
    return Message(key, values)


def text(key: str, lang: str, /, **values: Any) -> str:
    return Message(key, values).text(lang)


def number_text(value: float) -> str:
    """A number as a person writes it: 717, 6.7, 0.3333."""
    if abs(value) < 0.01:
        return f"{value:.4g}"
    return f"{value:.4f}".rstrip("0").rstrip(".")


@cache
def catalogue(lang: str, area: str) -> dict[str, str]:
    return tomllib.loads((CATALOGUES / lang / f"{area}.toml").read_text(encoding="utf-8"))


def _shown(value: Any, lang: str) -> Any:
    if isinstance(value, Message):
        return value.text(lang)
    if isinstance(value, list | tuple):
        separator = catalogue(lang, "model")["list_separator"]
        return separator.join(str(_shown(item, lang)) for item in value)
    if isinstance(value, float):
        return number_text(value)
    return value
