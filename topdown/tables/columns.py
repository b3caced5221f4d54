"""One column of a table, from any source, and how a message points at one of its cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import filterfalse
from typing import Generic, NamedTuple, TypeVar

from topdown.errors import ParseError
from topdown.limits import Deadline
from topdown.places import Place
from topdown.syntax.diagnosis import excerpt
from topdown.syntax.pacing import paced

_Cell = TypeVar("_Cell")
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
    column: Column[str], read: Callable[[str], str], plain: str, deadline: Deadline
) -> Sequence[str]:
    """Each cell as the text of a term. One that matches `plain` is that already; others are `read` once."""
    cells, texts = column.cells, {}
    distinct = dict.fromkeys(paced(cells, deadline))
    for cell in filterfalse(re.compile(plain).fullmatch, paced(distinct, deadline)):
        try:
            texts[cell] = read(cell)
        except Misfit as misfit:
            raise column.misfit(
                cell, misfit.problem if cell else "is empty", misfit.hint if cell else _IF_EMPTY
            ) from None
    return list(map(texts.get, paced(cells, deadline), cells)) if texts else cells
