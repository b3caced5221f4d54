"""The SQLite file of a durable knowledge base.

It holds the text that saving would write, as a sequence of entries: one for each update. So it opens as fast
as that text loads. One row of `summary` has the semantics, and a count and a checksum of the entries.

SQLite's rollback journal is used, not its write-ahead log. Between updates the one file is then the whole
database: it can be copied, and read from a folder that cannot be written.
"""

from __future__ import annotations

import os
import stat
import threading
import weakref
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from topdown.errors import FileError
from topdown.limits import Deadline, Limits, exceeded
from topdown.places import printable

SUFFIXES = (".db", ".sqlite", ".sqlite3")

_MAGIC = b"SQLite format 3\0"
_APPLICATION = int.from_bytes(b"tpdn", "big")
_VERSION = 1  # files are kept, so the layout of a version never changes
_SCHEMA = (
    f"PRAGMA application_id = {_APPLICATION}",
    f"PRAGMA user_version = {_VERSION}",
    "CREATE TABLE summary (semantics TEXT NOT NULL, entries INTEGER NOT NULL, checksum INTEGER NOT NULL)",
    "CREATE TABLE history (number INTEGER PRIMARY KEY, text TEXT NOT NULL)",
)
_MEGABYTE = 1 << 20
_BUSY_SECONDS = 0.02  # for which SQLite waits at a time, deaf to Ctrl-C
# Python 3.10 gives SQLite's errors no code. Any other message than these is about the file's content.
_SYSTEM_FAULTS = ("disk is full", "I/O error", "readonly", "unable to open", "permission", "too big")

_opening = threading.RLock()
_open: weakref.WeakSet[Database] = weakref.WeakSet()


class Position(NamedTuple):
    """How far a history has been read: its entries, their checksum and their size in bytes."""

    entries: int = 0
    checksum: int = 0
    size: int = 0

    def after(self, entries: int, data: bytes) -> Position:
        return Position(self.entries + entries, zlib.crc32(data, self.checksum), self.size + len(data))


def is_database(path: str | os.PathLike[str]) -> bool:
    """Whether it is a SQLite file, of topdown's or not, or is named like one and cannot be text."""
    with suppress(OSError, ValueError):
        header = b"" if path == "-" else _header(path)
        return header.startswith(_MAGIC) or (
            os.fspath(path).lower().endswith(SUFFIXES) and bytes(8) in header
        )
    return False


def _header(path: str | os.PathLike[str]) -> bytes:
    with _opening:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):  # to read from a pipe would take from it
            raise OSError(None, "it is not a regular file")
        for database in _open:  # closing any descriptor of a file drops all of this process's locks on it
            if os.path.samestat(status, database.status):
                return database.header
        with open(path, "rb", buffering=0) as file:
            return file.read(100)


class Database:
    """A connection, for one thread at a time. With `create`, a missing file is made. An empty one is new.

    Messages give its `name`, also while it is still at another `path`.
    """

    def __init__(self, name: str, limits: Limits, *, create: bool = False, path: str | None = None) -> None:
        import sqlite3

        self.name = name
        self._limits = limits
        self._errors = (sqlite3.Error, OSError, ValueError)
        with _opening, self._reporting("open"):
            self.path = os.path.abspath(path or name)
            if create and not os.path.exists(name):
                os.close(os.open(name, os.O_WRONLY | os.O_CREAT, 0o666))
            # SQLite may write to a file as it opens it, so it is not given another program's.
            self.header = self._checked(_header(path or name))
            self.status = os.stat(self.path)
            self._connection = sqlite3.connect(
                f"{Path(self.path).as_uri()}?mode=rw",
                uri=True,
                timeout=_BUSY_SECONDS,
                isolation_level=None,
                check_same_thread=False,
            )
            weakref.finalize(self, self._connection.close).atexit = False
            _open.add(self)

    @property
    def is_writable(self) -> bool:
        """The journal is made beside the file, so the folder counts too."""
        return all(os.access(each, os.W_OK) for each in (self.path, os.path.dirname(self.path)))

    def close(self) -> None:
        with _opening:
            self._connection.close()
            _open.discard(self)

    def semantics(self, deadline: Deadline) -> str | None:
        """The semantics that its commands are carried out under, or None if it has yet to be made."""
        with self._transaction("read", "BEGIN", deadline):
            if not self._run("SELECT 1 FROM sqlite_master", deadline):
                return None
            if self._run("PRAGMA quick_check(1)", deadline) != [("ok",)]:
                raise self.damaged("SQLite finds it inconsistent")
            return str(self._summary(deadline)[0])

    def make(self, semantics: str, deadline: Deadline) -> None:
        """Give an empty file its tables, while `writing`."""
        for statement in _SCHEMA:
            self._run(statement, deadline)
        self._run("INSERT INTO summary VALUES (?, 0, 0)", deadline, semantics)

    def read(self, start: Position, deadline: Deadline) -> tuple[str, Position]:
        """The text of the entries past a position, and the position at their end."""
        with self._reporting("read"):
            if not os.path.samestat(os.stat(self.path), self.status):
                raise FileError(f"{printable(self.name)} was replaced by another file", hint="open it again")
            self._forget_pages(deadline)
            if self._run("SELECT entries, checksum FROM summary", deadline) == [start[:2]]:
                return "", start
        with self._transaction("read", "BEGIN", deadline):
            _, entries, checksum = self._summary(deadline)
            query = "SELECT CAST(text AS BLOB) FROM history WHERE number > ? ORDER BY number"
            rows = self._run(query, deadline, start.entries)
            data = b"".join([text or b"" for (text,) in rows])
            end = self._within_limit(start.after(len(rows), data))
            if end[:2] == (entries, checksum):
                return data.decode(), end
        if start.entries:
            message = f"{printable(self.name)} no longer has the history that was read from it"
            raise FileError(message, hint="it was overwritten or damaged; open it again")
        raise self.damaged("its history does not match its checksum")

    @contextmanager
    def writing(self, deadline: Deadline) -> Iterator[None]:
        """A transaction, which other writers wait for. It is on the disk when the block has ended."""
        with self._reporting("write"):
            self._run("PRAGMA synchronous = EXTRA", deadline)  # the journal's removal is synced too
            self._run("PRAGMA fullfsync = ON", deadline)  # on macOS
        with self._transaction("write", "BEGIN IMMEDIATE", deadline):
            yield

    def append(self, start: Position, text: str, deadline: Deadline) -> Position:
        """Add an entry, while `writing`, to a history that has been read to its end."""
        end = self._within_limit(start.after(1, text.encode()))
        self._check_version(self._run("PRAGMA user_version", deadline)[0][0])
        self._run("INSERT INTO history VALUES (?, ?)", deadline, end.entries, text)
        self._run("UPDATE summary SET entries = ?, checksum = ?", deadline, end.entries, end.checksum)
        return end

    def damaged(self, cause: str) -> FileError:
        hint = "restore it from a copy; it has not been changed"
        return FileError(f"the database {printable(self.name)} is damaged: {cause}", hint=hint)

    def _checked(self, header: bytes) -> bytes:
        name = printable(self.name)
        if not header:
            return _MAGIC + bytes(52) + _APPLICATION.to_bytes(4, "big") + bytes(28)  # as it is going to be
        if not header.startswith(_MAGIC):
            hint = "if it is a file of rules, convert it with: topdown save FILE -o FILE.db"
            raise FileError(f"{name} is not a database, or its header is damaged", hint=hint)
        if len(header) < 100:
            raise self.damaged("it is cut short")
        if int.from_bytes(header[68:72], "big") != _APPLICATION:
            hint = "to read one of its tables as facts, use --facts PREDICATE=FILE.db:TABLE"
            raise FileError(f"{name} is another program's database, not a knowledge base", hint=hint)
        self._check_version(int.from_bytes(header[60:64], "big"))
        return header

    def _check_version(self, version: int) -> None:
        if version > _VERSION:
            message = f"{printable(self.name)} was written by a later topdown, in format version {version}"
            raise FileError(message, hint="upgrade topdown")

    def _summary(self, deadline: Deadline) -> Any:
        self._check_version(self._run("PRAGMA user_version", deadline)[0][0])
        rows = self._run("SELECT semantics, entries, checksum FROM summary", deadline)
        if len(rows) != 1:
            raise self.damaged("its summary is lost")
        return rows[0]

    def _within_limit(self, position: Position) -> Position:
        if position.size > self._limits.file_size * _MEGABYTE:
            raise exceeded(self._limits, "file_size")
        return position

    @contextmanager
    def _transaction(self, verb: str, begin: str, deadline: Deadline) -> Iterator[None]:
        with self._reporting(verb):
            if self._connection.in_transaction:
                yield
                return
            try:
                self._forget_pages(deadline)
                self._run(begin, deadline)
                yield
                self._run("COMMIT", deadline)
            except BaseException:
                with suppress(*self._errors):  # if this fails, the next reader undoes it from the journal
                    self._connection.rollback()
                raise

    def _forget_pages(self, deadline: Deadline) -> None:
        """SQLite trusts its cache while the file's count of changes is the same, as another file's may be."""
        self._run("PRAGMA shrink_memory", deadline)

    def _run(self, statement: str, deadline: Deadline, *values: object) -> list[Any]:
        while True:
            try:
                return self._connection.execute(statement, values).fetchall()
            except self._connection.OperationalError as error:
                if "database is locked" not in str(error):
                    raise
            deadline.check()

    @contextmanager
    def _reporting(self, verb: str) -> Iterator[None]:
        try:
            yield
        except self._errors as error:
            cause = getattr(error, "strerror", None) or str(error)
            if (
                isinstance(error, OSError)
                or any(fault in cause for fault in _SYSTEM_FAULTS)
                or verb == "open"
            ):
                message = f"cannot {verb} {printable(self.name)}: {cause[:1].lower()}{cause[1:]}"
                raise FileError(message) from None
            raise self.damaged(printable(cause)) from None
