"""Saving a file whole or not at all."""

import errno
import os
import uuid
from contextlib import suppress
from pathlib import Path

from xl_alb.problems import OutputError, problem


def save_atomically(content: bytes, path: Path, lang: str = "en") -> None:
    """Replace `path` in one step, or raise OutputError and leave everything as it was."""
    partial = path.with_name(f"~${uuid.uuid4().hex}.tmp")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        key = "saving.disk_full" if error.errno == errno.ENOSPC else "saving.failed"
        raise OutputError(problem(key, path=str(path), reason=error.strerror), lang) from error
    finally:
        with suppress(OSError):
            partial.unlink()
