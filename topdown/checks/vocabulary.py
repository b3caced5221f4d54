"""The predicates of a knowledge base, and the warnings about goals. prolog/topdown/checks/ finds both."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from topdown.engine.faults import warning_for
from topdown.engine.store import Question, Store
from topdown.engine.uses import fields
from topdown.errors import TopdownWarning
from topdown.limits import NEVER, Deadline
from topdown.places import Place
from topdown.syntax import Command, Term, Value, Variable, is_form
from topdown.syntax.predicates import Predicate
from topdown.updates.states import Record, Timeline

_MOST_OUTLINES = 10_000
_DEEPEST_OUTLINE = 20


class Mention(NamedTuple):
    """Where a predicate is first mentioned. The `role` is `head`, `use`, `library` or `withdrawn`."""

    predicate: Predicate
    role: str
    place: Place


def mentions(store: Store, deadline: Deadline) -> list[Mention]:
    return [
        Mention(Predicate(name, arity, sign == "strong"), role, Place(store.sources[source], line, column))
        for name, arity, sign, role, source, line, column in map(fields, store.ask("vocabulary", deadline))
    ]


def commands(timeline: Timeline) -> Iterator[Command]:
    """Every statement but the facts that were read in bulk."""
    for record in timeline:
        if isinstance(record, Record):
            yield from (each for each in record.block.statements if isinstance(each, Command))


class Vocabulary:
    """Asks the engine about a goal only until one with the same outline has had no warning."""

    def __init__(self, store: Store, timeline: Timeline) -> None:
        self._store = store
        self._timeline = timeline
        self._sound: set[Hashable] = set()
        self._all: set[Predicate] = set()
        self._all_known_at = -1

    def all(self, deadline: Deadline = NEVER) -> set[Predicate]:
        if self._all_known_at != len(self._timeline):
            self._all = {each.predicate for each in mentions(self._store, deadline)}
            self._all_known_at = len(self._timeline)
        return self._all

    def forget(self) -> None:
        self._all_known_at = -1
        self._sound.clear()

    def is_sound(self, question: Question) -> bool:
        """Whether it is known to have no warning."""
        return _goal_outline(question) in self._sound

    def warnings(self, question: Question, deadline: Deadline) -> list[TopdownWarning]:
        outline = _goal_outline(question)
        if outline in self._sound:
            return []
        found = self._store.ask(f"goal_warnings({question.encoded()})", deadline, question)
        if not found and len(self._sound) < _MOST_OUTLINES:
            self._sound.add(outline)
        return [warning_for(each, self._store.sources, question.place) for each in found]


def _goal_outline(question: Question) -> Hashable:
    return tuple((each.negated, _outline(each.atom)) for each in question.literals)


def _outline(atom: Value) -> Hashable:
    """The atom without its constants. A compound body stays as it is."""
    if not isinstance(atom, Term) or is_form(atom):
        return atom
    if atom.name == "-" and len(atom.args) == 1:
        return "-", _outline(atom.args[0])
    return atom.name, *(_argument(each, _DEEPEST_OUTLINE) for each in atom.args)


def _argument(value: Value, depth: int) -> Hashable:
    if not isinstance(value, Term | tuple):
        return value if isinstance(value, Variable) else None
    if not depth or (isinstance(value, Term) and value.name == "-"):  # whose numbers may make a date
        return value
    if isinstance(value, tuple):
        return frozenset(_argument(each, depth - 1) for each in value)
    return value.name, *(_argument(each, depth - 1) for each in value.args)
