"""What the ribbon's VBA calls, with the language of the add-in."""

from xl_alb.addin.ribbon import actions, selftest
from xl_alb.addin.ribbon.excel import perform


def new_from_template(lang: str) -> None:
    perform(actions.new_from_template, lang)


def open_example(lang: str) -> None:
    perform(actions.open_example, lang)


def check_inputs(lang: str) -> None:
    perform(actions.check_inputs, lang)


def balance_line(lang: str) -> None:
    perform(actions.balance_line, lang)


def balance_folder(lang: str) -> None:
    perform(actions.balance_folder, lang)


def self_test(lang: str) -> None:
    perform(selftest.self_test, lang)


def show_help(lang: str) -> None:
    perform(actions.show_help, lang)
