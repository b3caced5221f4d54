"""One writer of a text file at a time."""

from __future__ import annotations

import math
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from topdown.errors import FileError
from topdown.limits import Deadline
from topdown.places import printable
from topdown.saving.replacing import cannot_write

_POLL = 0.02


@contextmanager
def locked(path: str, deadline: Deadline) -> Iterator[str]:
    """The file that the path leads to, which no other writer has meanwhile. It need not exist."""
    import portalocker  # which is slow to import, and is `flock` wherever there is one

    try:
        target = os.path.realpath(path)
        while os.path.exists(path) or os.path.lexists(target) or not os.path.basename(path):
            if not stat.S_ISREG(os.stat(path).st_mode):
                raise FileError(f"cannot write {printable(path)}: it is not a regular file")
            name, seconds = _lock_file(target), deadline.remaining()
            with portalocker.Lock(name, "r+b", math.inf if seconds is None else seconds, _POLL) as file:
                if os.path.samestat(os.fstat(file.fileno()), os.stat(name)):  # not replaced meanwhile
                    yield target
                    return
        yield target
    except portalocker.AlreadyLocked:
        raise deadline.error() from None
    except portalocker.LockException as error:
        raise FileError(f"cannot write {printable(path)}: it cannot be locked: {error.strerror}") from None
    except (OSError, ValueError) as error:
        raise cannot_write(path, error) from None


def _lock_file(target: str) -> str:
    """The file itself, as in every release; on Windows, which cannot replace an open file, one beside it."""
    open(target, "r+b").close()  # the rename would go through even if the file is read-only
    if sys.platform != "win32":
        return target
    folder, name = os.path.split(target)
    beside = Path(folder, f".{name}.lock")
    beside.touch()
    return str(beside)
