"""Replacing a file all at once, and one writer at a time."""

from __future__ import annotations

import os
import shutil
import stat
import time
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from topdown.errors import FileError
from topdown.limits import Deadline
from topdown.places import printable

_POLL = 0.02


@contextmanager
def locked(path: str, deadline: Deadline) -> Iterator[str]:
    """The file that the path leads to, which no other writer has meanwhile. It need not exist."""
    try:
        target = os.path.realpath(path)
        while True:
            try:
                if not stat.S_ISREG(os.stat(path).st_mode):
                    raise FileError(f"cannot write {printable(path)}: it is not a regular file")
                # Opened for writing, or the rename would go through for a read-only file.
                descriptor = os.open(target, os.O_RDWR)
            except FileNotFoundError:
                if not os.path.basename(path):
                    raise
                break
            with _lock(descriptor, deadline):
                if os.path.samestat(os.fstat(descriptor), os.stat(target)):  # not replaced while we waited
                    yield target
                    return
        yield target
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise FileError(f"cannot write {printable(path)}: {cause[:1].lower()}{cause[1:]}") from None


@contextmanager
def _lock(descriptor: int, deadline: Deadline) -> Iterator[None]:
    import fcntl

    try:
        while True:
            with suppress(BlockingIOError):
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            deadline.check()
            time.sleep(_POLL)
        try:
            yield
        finally:
            fcntl.flock(descriptor, fcntl.LOCK_UN)  # closing is not enough if another thread has forked
    finally:
        os.close(descriptor)


def replace(target: str, data: bytes) -> None:
    """Give a `locked` file this content. Whatever happens, it has either the old or the new."""
    folder, name = os.path.split(target)
    exists = os.path.exists(target)
    # Under a lock the name can be fixed, so that the next writer clears up after one that was killed.
    mark = f"{zlib.crc32(os.fsencode(name)):08x}" if exists else uuid.uuid4().hex
    draft = os.path.join(folder, f".topdown-{mark}.tmp")
    with suppress(FileNotFoundError):
        os.unlink(draft)
    try:
        with open(draft, "xb", opener=partial(os.open, mode=0o600 if exists else 0o666)) as file:
            if exists:
                _copy_rights(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise
    with suppress(OSError):  # the file is in place, and not every file system can sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _copy_rights(original: str, draft: str) -> None:
    status = os.stat(original)
    for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
        with suppress(OSError):  # only root may give a file away
            os.chown(draft, owner, group)
    shutil.copystat(original, draft)
    os.utime(draft)
