"""Making or replacing a file all at once."""

from __future__ import annotations

import os
import shutil
import stat
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from topdown.errors import FileError
from topdown.places import printable


def replace(target: str, data: bytes, private: bool) -> None:
    """Give a `locked` file this content. Whatever happens, it has either the old or the new.

    If the content is `private`, the file is not left for all to read.
    """
    folder, name = os.path.split(target)
    exists = os.path.exists(target)
    # Under a lock the name can be fixed, so that the next writer clears up after one that was killed.
    mark = f"{zlib.crc32(os.fsencode(name)):08x}" if exists else os.urandom(16).hex()
    draft = os.path.join(folder, f".topdown-{mark}.tmp")
    with suppress(FileNotFoundError):
        os.unlink(draft)
    try:
        with open(draft, "xb", opener=partial(os.open, mode=0o600 if exists or private else 0o666)) as file:
            if exists:
                _copy_rights(target, draft)
            if private:
                make_private(draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _rename(draft, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise
    _sync(folder)


@contextmanager
def created(path: str, private: bool) -> Iterator[str]:
    """An empty file for the block to fill and sync, which then gets the path, or `FileExistsError`."""
    draft = None
    try:
        target = os.path.realpath(path)
        draft = os.path.join(os.path.dirname(target), f".topdown-{os.urandom(16).hex()}.tmp")
        os.close(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600 if private else 0o666))
        yield draft
        try:
            os.link(draft, target)
        except OSError:
            if os.path.exists(target):
                raise FileExistsError(target) from None
            os.rename(draft, target)  # on a file system without links
        _sync(os.path.dirname(target))
    except FileExistsError:
        raise
    except (OSError, ValueError) as error:
        raise cannot_write(path, error) from None
    finally:
        with suppress(OSError):
            os.unlink(draft or "")


def make_private(path: str) -> None:
    """A file that all may read becomes its owner's alone. One that is kept to a group stays so."""
    mode = os.stat(path).st_mode
    if mode & stat.S_IROTH:
        os.chmod(path, mode & stat.S_IRWXU)


def cannot_write(path: str, error: Exception) -> FileError:
    cause = getattr(error, "strerror", None) or str(error)
    return FileError(f"cannot write {printable(path)}: {cause[:1].lower()}{cause[1:]}")


def _rename(draft: str, target: str) -> None:
    # Windows refuses while anyone has the target open. Readers take no lock, and are soon done.
    for _ in range(100 if sys.platform == "win32" else 0):
        with suppress(PermissionError):
            return os.replace(draft, target)
        time.sleep(0.02)
    os.replace(draft, target)


def _sync(folder: str) -> None:
    with suppress(OSError):  # the file is in place, and not every file system can sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _copy_rights(original: str, draft: str) -> None:
    status = os.stat(original)
    for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
        with suppress(OSError, AttributeError):  # only root may give a file away, and nobody on Windows
            os.chown(draft, owner, group)
    shutil.copystat(original, draft)
    os.utime(draft)
