"""The commands `install`, `uninstall` and `doctor`. Every `xl-alb` call imports this module."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from xl_alb.messages import LANGUAGES, Message, message
from xl_alb.problems import InputError, PlanningError
from xl_alb.watch import Watch

FOLDER = click.Path(file_okay=False, path_type=Path)

language_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    help="Language. Default: that of the installed add-in, or else the system's.",
)
folder_option = click.option(
    "--folder", type=FOLDER, help="The folder that was given to install --to."
)


@click.command()
@language_option
@click.option("--to", "folder", type=FOLDER, help="Build it here, not in Excel's start-up folder.")
def install(lang: str | None, folder: Path | None) -> None:
    """Install or upgrade the Excel add-in."""
    from xl_alb.addin.install import installer
    from xl_alb.balancing import warm_up

    lang = lang or installer.usual_language(folder)
    with _speaking(lang) as say:
        for step in installer.install(folder, lang):
            say(step)
        warm_up(Watch(notice=say))
        say(message("install.done_elsewhere" if folder else "install.done"))


@click.command()
@language_option
@folder_option
def uninstall(lang: str | None, folder: Path | None) -> None:
    """Remove the Excel add-in."""
    from xl_alb.addin.install import installer

    lang = lang or installer.usual_language(folder)
    with _speaking(lang) as say:
        for step in installer.uninstall(folder, lang):
            say(step)


@click.command()
@language_option
@folder_option
def doctor(lang: str | None, folder: Path | None) -> None:
    """Find out why the Excel add-in does not work."""
    from xl_alb.addin.install import installer
    from xl_alb.addin.install.doctor import examine

    lang = lang or installer.usual_language(folder)
    healthy = True
    with _speaking(lang):
        for finding in examine(installer.add_in_path(folder, lang)):
            click.echo(finding.text(lang))
            healthy &= finding.passed
    if not healthy:
        raise click.exceptions.Exit(1)


@contextmanager
def _speaking(lang: str) -> Iterator[Callable[[Message], None]]:
    try:
        yield lambda words: click.echo(words.text(lang), err=True)
    except PlanningError as error:
        click.echo("\n".join(error.lines(lang)), err=True)
        raise click.exceptions.Exit(2 if isinstance(error, InputError) else 1) from error
