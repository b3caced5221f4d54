"""The answers to one goal, kept by column, as they are printed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, repeat

from topdown.core import Query
from topdown.engine.rows import Rows
from topdown.results.answers import Answer, Truth
from topdown.syntax import Term, Value, Variable, show
from topdown.syntax.operators import INFIX, PREFIX

_ROWS_AT_ONCE = 64
_BEST_FIRST = (Truth.TRUE, Truth.CONTRADICTORY, Truth.UNDEFINED)


@dataclass(frozen=True, slots=True)
class AnswerColumns:
    """`values` has a column for each of the goal's variables, and `truths` the name of each row's truth."""

    query: Query
    values: Sequence[Sequence[Value]]
    truths: Sequence[str]

    @classmethod
    def of_rows(cls, query: Query, rows: Rows) -> AnswerColumns:
        return cls(query, rows.columns, rows.truths)

    @classmethod
    def of_answers(cls, query: Query, answers: Iterable[Answer]) -> AnswerColumns:
        rows = [(tuple(each.bindings.values()), each.truth.value) for each in answers]
        return cls.of_rows(query, Rows.of(rows, len(query.question.wanted)))

    def __len__(self) -> int:
        return len(self.truths)

    @property
    def names(self) -> list[str]:
        return [variable.name for variable in self.query.question.wanted]

    @property
    def truth(self) -> Truth:
        return next((truth for truth in _BEST_FIRST if truth.value in self.truths), Truth.FALSE)

    def instances(self) -> Iterable[str]:
        """The goal with the values of each row, as source text."""
        literals, wanted = self.query.question.literals, self.query.question.wanted
        if len(literals) == 1 and not literals[0].negated and (start := _opening(literals[0].atom, wanted)):
            first, *rest = self.values
            return joined([texts(first, lambda value: start + show(value)), *map(_following, rest)], ")")
        return (
            Answer(dict(zip(self.names, row, strict=True)), Truth.TRUE, literals).instance
            for *row, _ in zip(*self.values, self.truths, strict=True)
        )


def texts(values: Sequence[Value], text_of: Callable[[Value], str] = show) -> list[str]:
    """The text of each value."""
    keys, known = keyed_texts(values, text_of)
    return list(map(known.__getitem__, keys))


def keyed_texts(
    values: Sequence[Value], text_of: Callable[[Value], str] = show
) -> tuple[Sequence[Value], dict[Value, str]]:
    """A key for each value, and the text of each key. Constants repeat, so that of each is made once."""
    if {str, int}.issuperset(map(type, values)):  # a float would be taken for the integer that it equals
        return values, {value: text_of(value) for value in set(values)}
    keys = list(map(text_of, values))
    return keys, dict(zip(keys, keys, strict=True))


def joined(columns: Sequence[Iterable[str]], end: str = "") -> Iterator[str]:
    """The rows that the columns make, side by side."""
    return map("".join, zip(*columns, repeat(end), strict=False))


def _following(values: Sequence[Value]) -> list[str]:
    return texts(values, lambda value: "," + show(value))


def _opening(atom: Value, variables: Sequence[Variable]) -> str | None:
    """The text up to the first argument, of an atom that is no operator and has just these arguments."""
    sign = ""
    if isinstance(atom, Term) and atom.name == "-" and len(atom.args) == 1:
        sign, atom = "-", atom.args[0]
    if (
        not isinstance(atom, Term)
        or atom.name in INFIX
        or atom.name in PREFIX
        or not atom.name.isidentifier()
    ):
        return None
    return f"{sign}{show(atom.name)}(" if atom.args == tuple(variables) else None


def joined_lines(columns: Sequence[Iterable[str]], count: int) -> Iterator[str]:
    """As `joined`, but many rows to a text, with line ends between them. It takes half the time."""
    cells, step = [iter(column) for column in columns], len(columns) + 1
    for start in range(0, count, _ROWS_AT_ONCE):
        rows = min(_ROWS_AT_ONCE, count - start)
        pieces = ["\n"] * (rows * step - 1)
        for position, column in enumerate(cells):
            pieces[position::step] = islice(column, rows)
        yield "".join(pieces)
