"""Options that take more than a plain value, or that several commands have."""

import re
from pathlib import Path

import click

from xl_alb.messages import LANGUAGES, text


def _refuse(context: click.Context, key: str, value: str) -> click.BadParameter:
    return click.BadParameter(text(key, context.params.get("lang") or "en", value=value))


def _assignments(context: click.Context, given: tuple[str, ...], key: str) -> dict[str, str]:
    assignments: dict[str, str] = {}
    for item in given:
        name, _, value = (part.strip() for part in item.partition("="))
        if not name or not value:
            raise _refuse(context, key, item)
        if assignments.setdefault(name.lower(), value) != value:
            raise _refuse(context, "cli.given_twice", name)
    return assignments


def _columns(context: click.Context, _: object, given: tuple[str, ...]) -> dict[str, str] | None:
    return _assignments(context, given, "cli.bad_column") or None


def _ga(context: click.Context, _: object, given: tuple[str, ...]) -> dict[str, float] | None:
    assignments = _assignments(context, given, "cli.bad_ga")
    try:
        return {name.replace("-", "_"): float(v) for name, v in assignments.items()} or None
    except ValueError:
        raise _refuse(context, "cli.bad_ga", " ".join(given)) from None


def _weights(context: click.Context, _: object, given: str | None) -> tuple[float, ...] | None:
    if given is None:
        return None
    try:
        first, second, third = map(float, re.split(r"[,;:，\s]+", given.strip()))
    except ValueError:
        raise _refuse(context, "cli.bad_weights", given) from None
    return first, second, third


def _range(context: click.Context, _: object, given: str | None) -> tuple[int, int] | None:
    if given is None:
        return None
    if not (match := re.fullmatch(r"(\d{1,9})(?:\s*(?:[-–~:]|\.\.)\s*(\d{1,9}))?", given.strip())):
        raise _refuse(context, "cli.bad_range", given)
    return int(match[1]), int(match[2] or match[1])


def as_path(given: str) -> Path:
    """Windows' shells leave ~ for us to expand. Excel's lock files, ~$…, are no home folders."""
    return Path(given).expanduser() if given.startswith(("~/", "~\\")) else Path(given)


lang = click.option("--lang", type=click.Choice(LANGUAGES), is_eager=True)
as_json = click.option("--json", "as_json", is_flag=True)
sheet = click.option("--sheet", metavar="NAME")
columns = click.option(
    "--column", "columns", metavar="ROLE=HEADER", multiple=True, callback=_columns
)
overwrite = click.option("--overwrite", is_flag=True)
weights = click.option("--weights", metavar="W1,W2,W3", callback=_weights)
ga = click.option("--ga", metavar="NAME=VALUE", multiple=True, callback=_ga)
what_if = click.option("--what-if", metavar="LOW-HIGH", callback=_range)
