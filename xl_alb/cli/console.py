"""Text for people goes to standard error, and JSON alone to standard output."""

import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from xl_alb.batch import Outcome, Status
from xl_alb.messages import text
from xl_alb.problems import Problem

DONE, FAILED, BAD_INPUT = 0, 1, 2
# A cell's text must not be able to steer the terminal.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(line: str) -> None:
    click.echo(_CONTROLS.sub("\ufffd", line), err=True)


def say_errors(errors: Iterable[Problem], lang: str) -> None:
    for error in errors:
        say(text("cli.error", lang, problem=error.text(lang)))


def say_warnings(warnings: Iterable[str], lang: str) -> None:
    for warning in warnings:
        say(text("cli.warning", lang, problem=warning))


def say_reading(source: Path, reading: list[str], warnings: list[str], lang: str) -> None:
    say(text("cli.file", lang, file=str(source)))
    for sentence in reading:
        say(sentence)
    say_warnings(warnings, lang)


def say_outcome(outcome: Outcome) -> None:
    lang, result = outcome.lang, outcome.result
    if result is None:
        say(text(f"cli.{outcome.status}", lang, file=str(outcome.source)))
        say_errors(outcome.errors, lang)
        return
    say_reading(outcome.source, result.record["reading"], outcome.warnings, lang)
    for sentence in result.sentences:
        say(sentence)
    for row in result.record["what_if"]:
        say(_what_if_line(row, lang))
    say(text(f"cli.{outcome.status}", lang, file=str(outcome.output)))


def _what_if_line(row: dict[str, Any], lang: str) -> str:
    key = "what_if_none" if row["cycle_time"] is None else "what_if"
    stations = text("model.stations", lang, count=row["stations"])
    proof = "proven" if row["proven"] else "open"
    return text(f"cli.{key}_{proof}", lang, stations=stations, time=row["cycle_time"])


def print_json(record: dict[str, Any]) -> None:
    """In ASCII, which every console and every reader of JSON takes."""
    click.echo(json.dumps(record))


def exit_status(outcomes: Iterable[Outcome]) -> int:
    statuses = {outcome.status for outcome in outcomes}
    if statuses & {Status.FAILED, Status.NOT_RUN}:
        return FAILED
    return BAD_INPUT if Status.BAD_INPUT in statuses else DONE


def on_a_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()
