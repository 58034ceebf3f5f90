"""Saving a file whole or not at all."""

import errno
import os
import sys
import uuid
from contextlib import suppress
from pathlib import Path

from xl_alb.problems import OutputError, Problem, problem

_SHARING_VIOLATIONS = (32, 33)


def save_atomically(content: bytes, path: Path, lang: str = "en") -> None:
    """Replace `path` in one step, or raise OutputError and leave everything as it was."""
    check_replaceable(path, lang)
    partial = path.with_name(f"~${uuid.uuid4().hex}.tmp")
    written = False
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        written = True
        partial.replace(path)
    except OSError as error:
        raise OutputError(explained(error, path, replacing=written), lang) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def check_replaceable(path: Path, lang: str = "en") -> None:
    """Raise OutputError if something is at `path` that must not be replaced just now."""
    try:
        if not path.exists():
            return
        if not path.is_file():
            raise OutputError(problem("saving.not_a_file", path=str(path)), lang)
        if not os.access(path, os.W_OK):
            raise OutputError(problem("saving.read_only_file", path=str(path)), lang)
        # Windows itself refuses to replace an open file. Elsewhere only the lock file tells.
        for lock in (f"~${path.name}", f".~lock.{path.name}#"):
            if sys.platform != "win32" and os.access(path.with_name(lock), os.F_OK):
                raise OutputError(problem("saving.locked", path=str(path), lock=lock), lang)
    except OutputError:
        raise
    except OSError as error:
        raise OutputError(explained(error, path), lang) from error


def make_folder(folder: Path, lang: str = "en") -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(explained(error, folder), lang) from error


def explained(error: OSError, path: Path, replacing: bool = False) -> Problem:
    """`replacing` says that the folder took the new file, so the obstacle is the old one."""
    denied = error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY)
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        key = "disk_full"
    elif (denied and replacing) or getattr(error, "winerror", None) in _SHARING_VIOLATIONS:
        key = "open_elsewhere"
    elif denied or error.errno == errno.EROFS:
        key = "read_only_folder"
    elif error.errno in (errno.ENOENT, errno.ENOTDIR):
        key = "no_folder"
    else:
        return problem("saving.failed", path=str(path), reason=error.strerror or str(error))
    return problem(f"saving.{key}", path=str(path))
