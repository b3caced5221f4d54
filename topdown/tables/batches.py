"""A table that comes in consecutive calls of `add_facts`, as the chunks of a large file do."""

from __future__ import annotations

from topdown.limits import Deadline
from topdown.places import Source
from topdown.syntax import read_goal
from topdown.syntax.diagnosis import excerpt
from topdown.syntax.pacing import paced
from topdown.syntax.predicates import Predicate
from topdown.syntax.quoting import quote


class Batches:
    """The calls since the last update of another kind, which may have taken rows away."""

    def __init__(self) -> None:
        self.last: Source | None = None
        self._unread: dict[str, Source] = {}  # Most predicates come once, and need no set of their rows.
        self._rows: dict[str, set[str]] = {}

    def add(self, source: Source) -> None:
        self._read(source.name)
        self.last = self._unread[source.name] = source

    def with_merge(self, source: Source, deadline: Deadline) -> Source:
        """The facts of the next call, with a `#merged` if an earlier call had one of them."""
        earlier = self._read(source.name)
        lines = source.text.split("\n") if earlier else []
        if repeat := next(filter(earlier.__contains__, paced(lines, deadline)), None):
            predicate = Predicate.of(read_goal(Source(source.name, repeat)).literals[0].atom)
            note = f"two calls of add_facts have the row {excerpt(repeat[:-1])}"
            return Source(source.name, f"{source.text}#merged {predicate} {quote(note)}.\n")
        return source

    def _read(self, table: str) -> set[str]:
        rows = self._rows.setdefault(table, set())
        if source := self._unread.pop(table, None):
            rows.update(line for line in source.text.split("\n") if line and not line.startswith("#"))
        return rows
