"""A hosted agent's questions. prolog/topdown/api/options.pl says how each names its state."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from topdown.abduction import proposals
from topdown.agent.statements import question, statements_source
from topdown.agent.states import resolve
from topdown.core import Core, reasoner
from topdown.core.given import Given
from topdown.engine.store import Question, Store
from topdown.engine.uses import fields
from topdown.explanation.finding import explain
from topdown.limits import Deadline
from topdown.syntax import Term, Value, Variable, compound, show, show_goal, substitute, variables


class Moment:
    """A state, and the rules that are given there. Each of those outranks the one before."""

    def __init__(self, core: Core, at: str | Term, deadline: Deadline) -> None:
        self._core = core
        self._deadline = deadline
        self._given: list[Given] = []
        while isinstance(at, Term) and at.name == "given":
            at, statements = fields(at)
            if given := core.read_given(statements_source("<given>", statements, core), deadline):
                self._given.insert(0, given)
        self.state = resolve(core, fields(at)[0]) if isinstance(at, Term) else len(core.timeline)

    @contextmanager
    def store(self) -> Iterator[Store]:
        with self._core.asking(self.state, next(iter(self._given), None), self._deadline) as store:
            for given in self._given[1:]:
                store = store.assuming_each_time(self.state, given.statements)
            yield store


def answers(core: Core, goal: Term, at: str | Term, deadline: Deadline) -> Value:
    """The names of the variables that are answered, and the rows."""
    asked, moment = question(goal, core), Moment(core, at, deadline)
    with moment.store() as store:
        _review(core, store, asked, deadline)
        rows = reasoner.answers(store, asked, moment.state, core.semantics, deadline)
    return (tuple(variable.name for variable in asked.wanted), tuple(compound("-", row) for row in rows))


def why(core: Core, goal: Term, at: str | Term, deadline: Deadline) -> Value:
    asked, moment = question(goal, core), Moment(core, at, deadline)
    with moment.store() as store:
        _review(core, store, asked, deadline)
        text, semantics = show_goal(asked.literals), core.semantics
        return explain(
            store, asked, text, moment.state, semantics, deadline, core.timeline, semantics
        ).account


class Search:
    """The proposals of one call of kb_how/4."""

    def __init__(self, core: Core, goal: Term, changing: Any, at: str | Term, deadline: Deadline) -> None:
        asked, moment = question(goal, core), Moment(core, at, deadline)
        with moment.store() as store:
            _review(core, store, asked, deadline)
        patterns = None if changing == "default" else list(map(_pattern, changing))
        self._proposals = proposals(moment.store, moment.state, asked, patterns, core.semantics, deadline)

    def next(self) -> Value:
        """A list with the next proposal, if there is one."""
        return tuple(islice(self._proposals, 1))


def _pattern(pattern: Value) -> str:
    return show(substitute(pattern, {each: Variable(f"V{n}") for n, each in enumerate(variables(pattern))}))


def _review(core: Core, store: Store, asked: Question, deadline: Deadline) -> None:
    """Give the warnings that plain swipl would. It has none for a goal whose names are all known."""
    if core.vocabulary.warnings(asked, deadline):
        store.ask(f"review_goal({asked.encoded()})", deadline, asked)
