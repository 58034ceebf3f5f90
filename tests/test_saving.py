import errno
import os
import sys
from pathlib import Path

import pytest

from xl_alb.problems import OutputError
from xl_alb.saving import save_atomically


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "plan.xlsx").write_bytes(b"old")
    return path


def failing(number):
    def fail(*args, **kwargs):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_file_is_replaced_whole(old):
    save_atomically(b"new", old)
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"new"]


@pytest.mark.parametrize(
    ("owner", "step", "stand_in", "said"),
    [
        (os, "fsync", failing(errno.ENOSPC), "disk is full"),
        (Path, "open", failing(errno.EACCES), "folder is read-only"),
        (Path, "open", failing(errno.EROFS), "folder is read-only"),
        (Path, "replace", failing(errno.EACCES), "open in Excel"),
        (os, "access", lambda *args: False, "file is read-only"),
        (os, "fsync", failing(errno.EIO), os.strerror(errno.EIO)),
    ],
)
def test_a_failure_is_explained_and_changes_nothing(old, monkeypatch, owner, step, stand_in, said):
    with monkeypatch.context() as patch, pytest.raises(OutputError) as caught:
        patch.setattr(owner, step, stand_in)
        save_atomically(b"new", old)
    assert said in str(caught.value)
    assert "plan.xlsx" in caught.value.lines("zh")[0]
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows itself protects an open file")
@pytest.mark.parametrize("lock", ["~$plan.xlsx", ".~lock.plan.xlsx#"])
def test_a_lock_file_means_that_the_workbook_is_open(old, lock):
    old.with_name(lock).touch()
    with pytest.raises(OutputError, match="open in Excel"):
        save_atomically(b"new", old)
    assert old.read_bytes() == b"old"


def test_a_folder_is_not_replaced_and_a_missing_one_is_named(tmp_path):
    with pytest.raises(OutputError, match="a folder"):
        save_atomically(b"new", tmp_path)
    with pytest.raises(OutputError, match="does not exist"):
        save_atomically(b"new", tmp_path / "gone" / "plan.xlsx")
