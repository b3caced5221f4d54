"""One column of a table, from any source, and how a message points at one of its cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import filterfalse
from typing import Generic, NamedTuple, TypeVar

from topdown.errors import ParseError
from topdown.limits import Deadline
from topdown.places import Place
from topdown.syntax.diagnosis import excerpt
from topdown.syntax.pacing import paced

_Cell = TypeVar("_Cell")
_BATCH = 2_000  # cells
_IF_EMPTY = "fill it in, or give the column the type any to read it as ''"


class Position(NamedTuple):
    """A row as messages name it, and the place of a cell of it, if it is in a text."""

    row: str
    place: Place | None = None


class Misfit(Exception):
    """A cell that is not of its column's type. `problem` goes on from the cell's text: "is not a date"."""

    def __init__(self, problem: str, hint: str) -> None:
        self.problem = problem
        self.hint = hint


@dataclass(frozen=True, slots=True)
class Column(Generic[_Cell]):
    """`title` is its name, or else its number. `locate` takes the index of a cell.

    Where `semicolons` part the cells, a comma is likely to mark decimals and a point thousands.
    """

    title: str
    cells: Sequence[_Cell]
    locate: Callable[[int], Position]
    type: str | None = None
    semicolons: bool = False

    def others(self: Column[str], pattern: str, deadline: Deadline) -> Iterator[str]:
        """The cells that do not match the pattern. One search of many is quicker than a match of each."""
        unlike = re.compile(rf"\n(?!(?:{pattern})\n)(.*)(?=\n)")
        for start in deadline.watch(range(0, len(self.cells), _BATCH)):
            batch = self.cells[start : start + _BATCH]
            lines = "\n".join(["", *batch, ""])
            if lines.count("\n") == len(batch) + 1:
                yield from unlike.findall(lines)
            else:
                yield from filterfalse(re.compile(pattern).fullmatch, batch)

    def error(self, index: int, message: str, hint: str | None) -> ParseError:
        row, place = self.locate(index)
        return ParseError(f"{row}, column {excerpt(self.title)}: {message}", place, hint)

    def misfit(self, cell: _Cell, problem: str, hint: str) -> ParseError:
        shown = f"`{excerpt(str(cell))}`" if cell else "the cell"
        return self.error(self.cells.index(cell), f"{shown} {problem}", hint)

    def cure(self, type_name: str) -> str:
        """The hint to give the column a type."""
        name = "NAME" if self.title.isdigit() else excerpt(self.title)
        return f"give the column a type, as in PREDICATE(..., {name}:{type_name})"


def converted(
    column: Column[str], read: Callable[[str], str], plain: str, deadline: Deadline, *, quoted: bool = False
) -> Sequence[str]:
    """Each cell as the text of a term. Only the cells that do not match `plain` are `read`, and each once.

    The others are that text already, or are once they are `quoted`.
    """
    cells, texts = column.cells, {}
    for cell in paced(dict.fromkeys(column.others(plain, deadline)), deadline):
        try:
            texts[cell] = read(cell)
        except Misfit as misfit:
            problem, hint = (misfit.problem, misfit.hint) if cell else ("is empty", _IF_EMPTY)
            raise column.misfit(cell, problem, hint) from None
    usual = [f"'{cell}'" for cell in paced(cells, deadline)] if quoted else cells
    return list(map(texts.get, paced(cells, deadline), usual)) if texts else usual
