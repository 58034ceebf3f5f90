"""What all our commands share: help from the catalogues, and errors as sentences."""

from itertools import pairwise
from typing import Any

import click

from xl_alb.cli.console import BAD_INPUT, FAILED, say_errors
from xl_alb.messages import LANGUAGES, text
from xl_alb.problems import InputError, PlanningError


class Command(click.Command):
    """Its help is the entry `cli.COMMAND`, and an option's is `cli.option_NAME`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._describe("en")

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # --help acts before --lang is parsed.
        words = [word for arg in args for word in arg.split("=")]
        asked = [lang for flag, lang in pairwise(words) if flag == "--lang" and lang in LANGUAGES]
        self._describe(asked[-1] if asked else "en")
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except PlanningError as error:
            say_errors(error.problems, ctx.params.get("lang") or error.lang)
            ctx.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)

    def _describe(self, lang: str) -> None:
        self.help = text(f"cli.{self.name}", lang)
        for option in self.params:
            if isinstance(option, click.Option):
                option.help = text(f"cli.option_{option.name}", lang)
