"""Truth values and answers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import groupby
from operator import attrgetter
from typing import Any

from topdown.places import printable
from topdown.syntax import Literal, Value, Variable, show, show_goal, substitute

# These classes keep a notebook's MathJax from reading a user's dollar signs as mathematics.
NOT_MATHEMATICS = "tex2jax_ignore mathjax_ignore"
_NOTEBOOK_ROWS = 200


class Truth(Enum):
    """The value of a goal. Only `TRUE` is truthy."""

    TRUE = "true"
    FALSE = "false"
    UNDEFINED = "undefined"
    CONTRADICTORY = "contradictory"

    def __bool__(self) -> bool:
        return self is _TRUE

    def __str__(self) -> str:
        return self.value


# A member of an enum takes longer to look up than the rest of a test does.
_TRUE, _FALSE = Truth.TRUE, Truth.FALSE
_BEST_FIRST = (Truth.TRUE, Truth.CONTRADICTORY, Truth.UNDEFINED)


@dataclass(frozen=True, slots=True)
class Answer:
    """An instance of a goal: the values of its variables, by name, and its truth. It is truthy if true."""

    bindings: Mapping[str, Value]
    truth: Truth
    _goal: Iterable[Literal] = field(default=(), repr=False, compare=False)

    @property
    def instance(self) -> str:
        """The goal with these values, as source text."""
        values = {Variable(name): value for name, value in self.bindings.items()}
        return show_goal(substitute(literal, values) for literal in self._goal)

    def __bool__(self) -> bool:
        return self.truth is _TRUE

    def __str__(self) -> str:
        text = ", ".join(f"{name} = {show(value)}" for name, value in self.bindings.items())
        if not text:
            return self.truth.value
        return text if self.truth else f"{text} ({self.truth})"


class _Draft:
    """An answer that is not frozen yet. A frozen dataclass's own `__init__` takes five times as long."""

    __slots__ = Answer.__slots__


def answers_of(
    goal: Iterable[Literal], names: Sequence[str], columns: Sequence[Sequence[Value]], truths: Sequence[str]
) -> list[Answer]:
    """An answer for each row of the columns, which has the truth of that name."""
    answers = []
    for bindings in _bindings(names, columns, len(truths)):
        draft: Any = _Draft()
        draft.bindings, draft.truth, draft._goal = bindings, _TRUE, goal
        draft.__class__ = Answer
        answers.append(draft)
    if truths.count("true") < len(truths):
        for answer, truth in zip(answers, truths, strict=True):
            object.__setattr__(answer, "truth", Truth(truth))
    return answers


def _bindings(names: Sequence[str], columns: Sequence[Sequence[Value]], count: int) -> list[dict[str, Value]]:
    """A literal dict is made in a third of the time."""
    match names:
        case []:
            return [{} for _ in range(count)]
        case [x]:
            return [{x: a} for a in columns[0]]
        case [x, y]:
            return [{x: a, y: b} for a, b in zip(*columns, strict=True)]
        case [x, y, z]:
            return [{x: a, y: b, z: c} for a, b, c in zip(*columns, strict=True)]
    return [dict(zip(names, values, strict=True)) for values in zip(*columns, strict=True)]


def by_instance(answers: Iterable[Answer]) -> dict[tuple[str, str, Truth], Answer]:
    """Keys that are equal where instances and truths are, at a tenth of the cost of writing each instance."""
    keyed = {}
    for goal, group in groupby(answers, attrgetter("_goal")):
        text = show_goal(goal)
        keyed.update({(text, show(tuple(each.bindings.values())), each.truth): each for each in group})
    return keyed


class Answers(list[Answer]):
    """The instances of a goal that are not false, in the standard order of terms.

    Unlike other lists, it is truthy only if one of them is true. `len` tells whether there are any.
    """

    def __init__(self, answers: Iterable[Answer], query: str, state: int, semantics: str) -> None:
        super().__init__(answers)
        self.query = query
        self.state = state
        self.semantics = semantics

    @property
    def truth(self) -> Truth:
        """Whether some instance holds: true if one is; otherwise contradictory, undefined or false."""
        found = [answer.truth for answer in self]
        for truth in _BEST_FIRST:
            if truth in found:
                return truth
        return _FALSE

    def __bool__(self) -> bool:
        return any(self)

    def _repr_html_(self) -> str:
        from html import escape

        names = list(self[0].bindings) if len(self) else []
        shown = self[:_NOTEBOOK_ROWS]
        rows = [[*map(show, answer.bindings.values()), answer.truth.value] for answer in shown] or [["false"]]
        head = "".join(f"<th>{escape(name)}</th>" for name in [*names, "truth"])
        body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows)
        if rest := len(self) - len(shown):
            body += f'<tr><td colspan="{len(names) + 1}">and {rest:,} more</td></tr>'
        caption = f"<caption>{escape(printable(self.query))} at state {self.state}</caption>"
        inside = f"{caption}<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
        return f'<table class="{NOT_MATHEMATICS}">{inside}</table>'
