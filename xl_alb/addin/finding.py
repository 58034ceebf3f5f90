"""One line of the doctor's or the self-test's report."""

from dataclasses import dataclass
from typing import Any

from xl_alb.messages import Message, message, text


@dataclass(frozen=True)
class Finding:
    passed: bool
    message: Message

    def text(self, lang: str) -> str:
        return text("doctor.passed" if self.passed else "doctor.failed", lang, what=self.message)


def good(key: str, /, **values: Any) -> Finding:
    return Finding(True, message(key, **values))


def bad(key: str, /, **values: Any) -> Finding:
    return Finding(False, message(key, **values))
