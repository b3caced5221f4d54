"""A hosted agent's questions. prolog/topdown/api/options.pl says how each names its state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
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
from topdown.explanation.finding import best_instance
from topdown.limits import Deadline
from topdown.places import printable
from topdown.syntax import Term, Value, Variable, compound, show, sort_key, substitute, variables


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
    state = moment.state
    properties = [Term("state", state), Term("semantics", core.semantics)]
    with moment.store() as store:
        _review(core, store, asked, deadline)
        if core.semantics == "wf":
            steps = store.explain(asked, state, "wf", deadline)
            truth = fields(steps[0])[2]
        else:
            best, asked, program = best_instance(store, asked, state, core.semantics, deadline)
            truth, model = best.value, program.witness()
            steps = store.explain(asked, state, program.as_term(model), deadline)
            atoms = sorted((program.atoms[number - 1] for number in model), key=sort_key)
            properties.append(Term("model", atoms))
        return (truth, tuple(steps), tuple(dict.fromkeys(_files(store, steps[1:]))), tuple(properties))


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


def _files(store: Store, steps: Sequence[Term]) -> Iterator[Term]:
    """The name of each source that the steps' origins give by number."""
    for step in steps:
        for reason in fields(step)[3]:
            for rule in filter(None, fields(reason)[1:]):
                use = fields(rule)[0]
                if use.name == "use":
                    name = store.use(use).place.source.name
                    yield Term("-", fields(fields(use)[1])[0], printable(name))
