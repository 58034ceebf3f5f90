"""The folders that the add-in uses. None of them depends on where a workbook is kept."""

import os
import sys
from pathlib import Path

ADD_IN_NAME = "xl-alb.xlam"


def system() -> str:
    return {"win32": "windows", "darwin": "mac"}.get(sys.platform, "other")


def startup_folder() -> Path | None:
    """Excel opens whatever is here when it starts. None where there is no Excel."""
    if system() == "windows":
        return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART")
    if system() == "mac":
        office = Path.home() / "Library" / "Group Containers" / "UBF8T346G9.Office"
        return office / "User Content.localized" / "Startup.localized" / "Excel"
    return None


def mac_script() -> Path:
    """Our own copy of xlwings' AppleScript, so that removing it harms no other add-in."""
    return Path.home() / "Library/Application Scripts/com.microsoft.Excel/xl-alb.applescript"


def work_folder() -> Path:
    """For the log and for passing files. On macOS, one that Excel may read without asking."""
    if system() == "windows":
        return Path(os.environ["LOCALAPPDATA"], "xl-alb", "work")
    if system() == "mac":
        return Path.home() / "Library/Containers/com.microsoft.Excel/Data/xl-alb"
    return Path.home() / ".cache" / "xl-alb"


def log_file() -> Path:
    return work_folder() / "xl-alb.log"


def documents_folder() -> Path:
    """For workbooks that the planner keeps."""
    if system() == "windows":
        return _shell_folder("CSIDL_PERSONAL") / "xl-alb"
    return Path.home() / "Documents" / "xl-alb"


def desktop_folder() -> Path:
    """On Windows."""
    return _shell_folder("CSIDL_DESKTOPDIRECTORY")


def _shell_folder(name: str) -> Path:
    # Windows may have moved these, to OneDrive for one.
    from win32com.shell import shell, shellcon

    return Path(shell.SHGetFolderPath(0, getattr(shellcon, name), None, 0))
