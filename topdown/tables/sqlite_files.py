"""A table or a view of a SQLite database as facts. The database is only ever read."""

from __future__ import annotations

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from topdown.errors import FileError, TopdownWarning, UsageError, warn
from topdown.limits import Deadline, Limits, exceeded
from topdown.syntax.diagnosis import excerpt
from topdown.tables.facts import Facts
from topdown.tables.records import columns_of, record_facts
from topdown.tables.schema import Schema, choices

_STEPS = 10_000  # of SQLite's, between looks at the deadline
_BUSY_SECONDS = 5.0
_MEGABYTE = 1 << 20
_CELL_SIZE = 8  # characters, for a value that is not text


def sqlite_facts(path: str, table: str, schema: Schema, limits: Limits, deadline: Deadline) -> Facts:
    """The fact of row N is on line N."""
    if not os.path.isfile(path):
        raise FileError(f"cannot read {path}: no such file")
    address = f"{Path(path).absolute().as_uri()}?mode=ro"
    patience = min(deadline.remaining() or _BUSY_SECONDS, _BUSY_SECONDS)
    try:
        with closing(sqlite3.connect(address, uri=True, timeout=patience)) as connection:
            connection.set_progress_handler(lambda: deadline.remaining() == 0, _STEPS)
            connection.execute("PRAGMA trusted_schema = OFF")
            quoted = _known_table(connection, path, table).replace('"', '""')
            cursor = connection.execute(f'SELECT * FROM "{quoted}"')
            names, rows = [column[0] for column in cursor.description], _rows_within(cursor, limits)
    except sqlite3.Error as error:
        deadline.check()
        raise FileError(f"cannot read {path}: {error}") from None
    name = f"{path}:{table}"
    if not rows:
        warn([TopdownWarning(f"the table {name} is empty", hint="no facts are added")])
    return record_facts(name, name, names, columns_of(rows, len(names), deadline), schema, deadline)


def _known_table(connection: sqlite3.Connection, path: str, table: str) -> str:
    listing = connection.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
    names: list[str] = [name for (name,) in listing]
    if not table:
        hint = f"name one, as in {path}:TABLE; {choices('', names)}"
        raise UsageError(f"{path} is a database of tables", hint=hint)
    if found := [name for name in names if name.casefold() == table.casefold()]:
        return table if table in found else found[0]
    raise UsageError(f"{path} has no table {excerpt(table)}", hint=choices(table, names))


def _rows_within(cursor: sqlite3.Cursor, limits: Limits) -> list[tuple[Any, ...]]:
    """A view may be far larger than its file, or endless, so its rows have the limit of a file."""
    rows, size = [], 0
    for row in cursor:
        rows.append(row)
        size += sum([len(value) + 1 if isinstance(value, str | bytes) else _CELL_SIZE for value in row])
        if size > limits.file_size * _MEGABYTE:
            raise exceeded(limits, "file_size")
    return rows
