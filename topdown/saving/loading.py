"""Reading files of rules and databases alike."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import closing

from topdown.core.reasoner import SEMANTICS
from topdown.errors import UsageError
from topdown.limits import Deadline, Limits
from topdown.places import Place, Source
from topdown.saving.database import Database, Position, is_database
from topdown.syntax import read_source
from topdown.syntax.files import file_name

__all__ = ["is_database", "read_files", "stored_semantics"]

_EXPORT_HEADING = re.compile(r"% A topdown knowledge base\. .*\ntopdown_export\(\d+\)\.")


def read_files(
    paths: Iterable[str | os.PathLike[str]],
    semantics: str | None,
    encoding: str | None,
    limits: Limits,
    deadline: Deadline,
) -> tuple[list[Source], str | None]:
    """The texts, and the semantics to load them under: the one given, or else the databases' own."""
    sources, stored = [], set()
    for path in paths:
        name = file_name(path)
        if not is_database(name):
            sources.append(read_source(path, encoding=encoding, limits=limits, deadline=deadline))
            _refuse_export(sources[-1])
            continue
        with closing(Database(name, limits)) as database:
            own = stored_semantics(database, deadline)
            sources.append(Source(name, database.read(Position(), deadline)[0] if own else ""))
            stored |= {own} if own else set()
    if semantics is None and len(stored) > 1:
        message = f"the databases have different semantics: {' and '.join(sorted(stored))}"
        raise UsageError(message, hint="choose one with --semantics, or semantics= in Python")
    return sources, next(iter(stored), None) if semantics is None else semantics


def _refuse_export(source: Source) -> None:
    """An export would read as facts about its rules, and every goal would be false."""
    if _EXPORT_HEADING.match(source.text):
        hint = "open it with kb_load/2 of library(topdown), or load the files that it was made from"
        raise UsageError("this is an export for Prolog, not a file of rules", Place(source, 2), hint)


def stored_semantics(database: Database, deadline: Deadline) -> str | None:
    semantics = database.semantics(deadline)
    if semantics is not None and semantics not in SEMANTICS:
        raise database.damaged(f"it names an unknown semantics, {semantics!r}")
    return semantics
