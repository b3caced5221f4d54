"""A table in a file: CSV, or `FILE.db:TABLE`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress

from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Source
from topdown.syntax.files import file_name, read_source
from topdown.tables.csv_files import csv_facts
from topdown.tables.facts import Facts, facts_text
from topdown.tables.schema import read_schema

_LIMITS = Limits()
_SQLITE_MARK = b"SQLite format 3\0"
_SQLITE_SUFFIXES = (".db", ".sqlite", ".sqlite3")


def read_tables(
    tables: Sequence[tuple[str, str | os.PathLike[str]]],
    *,
    header: bool | None = None,
    distinct: bool = False,
    encoding: str | None = None,
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
) -> list[Source]:
    """The facts of each predicate and path. A predicate may have columns, as in `person(name, born:date)`.

    `header` says whether the first row of a CSV file names its columns, and `distinct` that equal rows are
    meant to be one fact.
    """
    read: list[Facts] = []
    for predicate, path in tables:
        schema = read_schema(predicate)
        if database := _database_table(file_name(path)):
            from topdown.tables.sqlite_files import sqlite_facts

            read.append(sqlite_facts(*database, schema, limits, deadline))
        else:
            source = read_source(path, encoding=encoding, limits=limits, deadline=deadline)
            read.append(csv_facts(source, schema, header, deadline))
    return [facts_text(facts, distinct, deadline, read[:index]) for index, facts in enumerate(read)]


def _database_table(name: str) -> tuple[str, str] | None:
    """The file and the table, which is empty if it is not named. A file's own name may have a colon."""
    if os.path.exists(name):
        return (name, "") if _is_database(name) else None
    for index, character in enumerate(name):
        if character == ":" and (
            name[:index].lower().endswith(_SQLITE_SUFFIXES) or _is_database(name[:index])
        ):
            return name[:index], name[index + 1 :]
    return None


def _is_database(path: str) -> bool:
    if os.path.isfile(path):  # looking into a pipe would take its first bytes
        with suppress(OSError), open(path, "rb") as file:
            return file.read(len(_SQLITE_MARK)) == _SQLITE_MARK
    return False
