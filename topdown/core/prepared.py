"""Goals that are asked again and again with other constants, and so are read only once.

A goal's *shape* is its text less its constants, or else its text and the names in `bind`. When a shape comes
a second time, it is read with a marker for each constant. Later constants take the markers' places in the
request, if those are arguments that nothing evaluates or rewrites.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any

from topdown.core.queries import as_goal, question_of
from topdown.engine.store import Question
from topdown.errors import TopdownError
from topdown.limits import NEVER, Limits
from topdown.places import Place, Source
from topdown.syntax import Literal, Term, Value, canonical, check_value, is_form, show, show_goal
from topdown.syntax.operators import INFIX
from topdown.syntax.quoting import quote
from topdown.syntax.vocabulary import SPECIAL_WORDS

_MOST_SHAPES = 2_000
_LONGEST = 1_000  # characters
_CONSTANTS = frozenset({str, int, float})
_CONSTANT = re.compile(
    r"(?:(?<=[(,])|(?<=, ))"
    r"""([a-z][A-Za-z0-9_]*|[1-9][0-9]{0,17}|0|'[ -&(-\[\]-~]*'|"[ !#-\[\]-~]*")(?=[,)])"""
)
_NOT_PLAIN = frozenset({*SPECIAL_WORDS, *INFIX})
_MARK = "zq_marker_"
_MARKER = re.compile(rf"'?{_MARK}([0-9]+)'?")

Values = Mapping[str, Value]


class _Shape:
    """`request` and `shown` are format strings, of the goal for the engine and for people."""

    def __init__(self, question: Question, limits: Limits) -> None:
        self.request = _format_string(question.encoded())
        self.shown = _format_string(show_goal(question.literals))
        self.wanted = question.wanted
        self.names = [variable.name for variable in question.wanted]
        self.limits = limits


class Filled:
    """Stands for a `Question`, and for the tuple of its literals, which it reads only if they are wanted."""

    __slots__ = ("_bind", "_goal", "_literals", "_request", "_shape", "names", "text", "wanted")

    def __init__(self, shape: _Shape, goal: str, bind: Values, cells: Sequence[str]) -> None:
        self._shape, self._goal, self._bind = shape, goal, bind
        self._literals: tuple[Literal, ...] = ()
        self._request = shape.request.format(*cells)
        self.wanted, self.names = shape.wanted, shape.names
        self.text = shape.shown.format(*map(show, bind.values())) if bind else goal.strip()

    def encoded(self) -> str:
        return self._request

    @property
    def place(self) -> Place:
        return Place(Source("<goal>", self._goal), 1)

    def __iter__(self) -> Iterator[Literal]:
        if not self._literals:
            goal = as_goal(self._goal, None, frozenset(), self._shape.limits, NEVER)
            self._literals = question_of(goal, self._bind, self._shape.limits).literals
        return iter(self._literals)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


class PreparedGoals:
    """`is_sound` tells that no question with the outline of this one has a warning."""

    def __init__(self, limits: Limits, is_sound: Callable[[Question], bool]) -> None:
        self._limits = limits
        self._is_sound = is_sound
        self._shapes: dict[Hashable, _Shape | bool] = {}  # or else whether it is worth trying to prepare

    def forget(self) -> None:
        self._shapes.clear()

    def fill(self, goal: str, bind: Mapping[str, object] | None) -> Filled | None:
        """None if the goal has to be read."""
        if len(goal) > _LONGEST:
            return None
        values: Values = {}
        if bind:
            try:  # a copy, since the caller may change its own before the literals are read
                values = {name: check_value(value, self._limits) for name, value in bind.items()}
            except TopdownError:
                return None
            if not _CONSTANTS.issuperset(map(type, values.values())):
                return None
            cells = list(map(canonical, values.values()))
            key: tuple[object, ...] = (None, goal, *bind)
        else:
            pieces = _CONSTANT.split(goal)
            key, cells = tuple(pieces[::2]), list(map(_spelt, pieces[1::2]))
        shape = self._shapes.get(key)
        if shape is None:
            if len(self._shapes) >= _MOST_SHAPES:
                self.forget()
            self._shapes[key] = True
        elif shape is True:
            shape = self._shapes[key] = self._prepared(goal, values, len(cells)) or False
        return Filled(shape, goal, values, cells) if isinstance(shape, _Shape) else None

    def _prepared(self, goal: str, bind: Values, count: int) -> _Shape | None:
        if _MARK in goal or not (goal[:1].isalpha() and goal.isascii() and goal.isprintable()):
            return None
        markers = [f"{_MARK}{number}" for number in range(count)]
        if bind:
            bind = dict(zip(bind, markers, strict=True))
        else:
            unused = iter(markers)
            goal = _CONSTANT.sub(lambda _: next(unused), goal)
        try:
            read = as_goal(goal, None, frozenset(), self._limits, NEVER)
            question = question_of(read, bind, self._limits)
        except TopdownError:
            return None
        if read.warnings or read.state is not None:
            return None
        atoms = [literal.atom for literal in question.literals]
        plain = [value for atom in atoms if isinstance(atom, Term) for value in _plain_arguments(atom)]
        found = [value for value in plain if value in markers]
        if any(map(is_form, atoms)) or set(found) != set(markers):
            return None
        are_all_plain = len(found) == question.encoded().count(_MARK)
        return _Shape(question, self._limits) if are_all_plain and self._is_sound(question) else None


def _spelt(constant: str) -> str:
    """As it would be in a goal that was read, since the store knows a repeated goal by its text."""
    if constant[0] == '"':
        return quote(constant[1:-1])
    return f"'{constant}'" if constant[0].isalpha() else constant


def is_plain(name: str) -> bool:
    """Whether a term with this name means nothing to the language, and prints as it is written."""
    return name.isidentifier() and name not in _NOT_PLAIN


def _plain_arguments(term: Term) -> Iterator[Value]:
    """Those that have only plain names round them."""
    terms = [term]
    while terms:
        term = terms.pop()
        if is_plain(term.name):
            yield from term.args
            terms += (value for value in term.args if isinstance(value, Term))


def _format_string(text: str) -> str:
    return _MARKER.sub(r"{\1}", text.replace("{", "{{").replace("}", "}}"))
