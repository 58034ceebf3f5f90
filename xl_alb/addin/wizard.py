"""The worksheet functions as the function wizard and the Help button describe them."""

import inspect
from dataclasses import dataclass

from xl_alb.messages import text


@dataclass(frozen=True)
class Description:
    """`arguments` maps each argument, in order, to its help."""

    name: str
    usage: str
    about: str
    arguments: dict[str, str]


def descriptions(lang: str) -> list[Description]:
    from xl_alb.udfs import functions

    return [
        _describe(name, inspect.signature(function), lang)
        for name, function in vars(functions).items()
        if name.startswith("ALB_")
    ]


def _describe(name: str, signature: inspect.Signature, lang: str) -> Description:
    shown = (
        argument if parameter.default is parameter.empty else f"[{argument}]"
        for argument, parameter in signature.parameters.items()
    )
    return Description(
        name,
        f"{name}({', '.join(shown)})",
        text(f"formulas.{name}", lang),
        {argument: text(f"formulas.about_{argument}", lang) for argument in signature.parameters},
    )
