"""Texts that were read, and positions in them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

_EXCERPT_WIDTH = 100


@dataclass(frozen=True, eq=False)
class Source:
    """A decoded text whose lines end in a line feed, with the name that messages give it."""

    name: str
    text: str = field(repr=False)

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")


@dataclass(frozen=True, slots=True)
class Place:
    """A position in a source. Lines and columns count from 1."""

    source: Source
    line: int
    column: int = 1

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    def excerpt(self) -> str:
        """The line, cut to fit a terminal, above a caret at the column."""
        lines = self.source.lines
        line = lines[self.line - 1] if 0 < self.line <= len(lines) else ""
        start = max(0, self.column - _EXCERPT_WIDTH * 3 // 4)
        end = start + _EXCERPT_WIDTH
        before = ("..." if start else "") + printable(line[start : self.column - 1])
        after = printable(line[self.column - 1 : end]) + ("..." if line[end:] else "")
        return f"    {before}{after}\n    {' ' * len(before)}^"


def printable(text: str) -> str:
    """The text with nothing left in it that a terminal would act on."""
    return "".join(c if c.isprintable() else " " if c.isspace() else repr(c)[1:-1] for c in text)
