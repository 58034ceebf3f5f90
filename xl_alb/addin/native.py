"""What xlwings has no call for, spelt once for Excel on Windows and once for Excel on macOS."""

import subprocess
from pathlib import Path
from typing import Any

from xl_alb.addin import places

FOLDER_PICKER = 4
ESCAPE_KEY, KEY_IS_DOWN = 0x1B, 0x8000
CHOOSE_FOLDER = """on run argv
activate
return POSIX path of (choose folder with prompt (item 1 of argv))
end run"""


def calling_app() -> Any:
    """The Excel in which the button was clicked. On Windows, the caller is the add-in itself."""
    import xlwings

    return xlwings.apps.active if _on_mac() else xlwings.Book.caller().app


def values(block: Any) -> list[list[Any]]:
    """A range's rows. An error cell is its text or its code, never None."""
    if not _on_mac():
        return block.options(ndim=2, err_to_str=True).value
    # On macOS, err_to_str fails on more than one row, and knows only the older errors.
    rows, shown = block.options(ndim=2).value, _rows(block.api.string_value.get())
    return [
        [text if value is None and text else value for value, text in zip(*pair, strict=True)]
        for pair in zip(rows, shown, strict=True)
    ]


def stored_numbers(block: Any) -> list[list[Any]]:
    """Value2: times as fractions of a day, and currency without its rounding to four places."""
    return _rows(block.api.value2.get() if _on_mac() else block.api.Value2)


def filled_cells(block: Any) -> int:
    app = block.sheet.book.app
    if _on_mac():
        return int(app.api.evaluate(name=f"COUNTA({block.get_address(external=True)})"))
    return int(app.api.WorksheetFunction.CountA(block.api))


def choose_folder(app: Any, prompt: str) -> Path | None:
    if _on_mac():
        command = ["/usr/bin/osascript", "-e", CHOOSE_FOLDER, prompt]
        answer = subprocess.run(command, capture_output=True, encoding="utf-8").stdout.rstrip("\n")
        return Path(answer) if answer else None
    dialog = app.api.FileDialog(FOLDER_PICKER)
    dialog.Title = prompt
    return Path(dialog.SelectedItems.Item(1)) if dialog.Show() else None


def escape_is_held() -> bool:
    if places.system() != "windows":
        return False
    import win32api

    return bool(win32api.GetAsyncKeyState(ESCAPE_KEY) & KEY_IS_DOWN)


def _on_mac() -> bool:
    return places.system() == "mac"


def _rows(given: Any) -> list[list[Any]]:
    if not isinstance(given, list | tuple):
        return [[given]]
    return [list(row) for row in given] if isinstance(given[0], list | tuple) else [list(given)]
