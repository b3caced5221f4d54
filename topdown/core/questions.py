"""The questions that take more than one request. Each holds the core while it asks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, islice
from typing import TYPE_CHECKING

from topdown.checks import findings as checks
from topdown.checks import vocabulary
from topdown.core import queries, reasoner
from topdown.core.core import Core
from topdown.core.given import Given, GivenRules
from topdown.core.queries import Query, collate
from topdown.engine.faults import is_doubt
from topdown.engine.rows import Rows
from topdown.engine.store import Store
from topdown.errors import EvaluationError, NoModelError
from topdown.limits import NEVER, Deadline
from topdown.results import differences
from topdown.results.answers import Answer, Answers
from topdown.results.differences import Difference
from topdown.results.findings import Finding
from topdown.results.models import Model
from topdown.syntax import Term
from topdown.updates.ancestry import Ancestry
from topdown.updates.states import StateReference

if TYPE_CHECKING:
    from topdown.stable.program import GroundProgram


@dataclass(frozen=True, slots=True)
class Context:
    """Where a question is asked: a state of a core, what is given there, and the time that it may take."""

    core: Core
    state: int
    given: Given | None
    deadline: Deadline

    @classmethod
    def of(
        cls, core: Core, at: StateReference | None, given: GivenRules | None, deadline: Deadline
    ) -> Context:
        with core.held(deadline):
            return cls(core, core.timeline.resolve(at, deadline), core.read_given(given, deadline), deadline)

    @contextmanager
    def store(self) -> Iterator[Store]:
        with self.core.held(self.deadline):
            self.core.timeline.resolve(self.state)  # it may have been undone since
            with self.core.asking(self.state, self.given, self.deadline) as store:
                yield store


def rows_of_each(
    core: Core, asked: Sequence[Query], semantics: str, brave: bool, deadline: Deadline
) -> Iterator[tuple[Query, Rows]]:
    """Neighbours at one state share what is given, and so its tables. The core is held until the last."""
    for (state, given), group in groupby(asked, lambda query: (query.state, query.given)):
        with Context(core, state, given, deadline).store() as store:
            for query in group:
                yield query, reasoner.answers(store, query.question, state, semantics, deadline, brave)


def each(
    core: Core, asked: Sequence[Query], semantics: str, brave: bool, deadline: Deadline
) -> list[Answers]:
    found = rows_of_each(core, asked, semantics, brave, deadline)
    return [collate(query, semantics, rows) for query, rows in found]


def rows_of_everything(context: Context, semantics: str, brave: bool = False) -> Iterator[tuple[Query, Rows]]:
    """For each predicate that has any. The core is held until the last."""
    state, deadline = context.state, context.deadline
    with context.store() as store:

        def ask(query: Query) -> Rows:
            return reasoner.answers(store, query.question, state, semantics, deadline, brave)

        ask(queries.trivial(state))  # which raises if there is no model
        mentions = vocabulary.mentions(store, deadline)
        for predicate in sorted(each.predicate for each in mentions if each.role == "head"):
            query = queries.most_general(predicate, state)
            if rows := ask(query):
                yield query, rows


def everything(context: Context, semantics: str, brave: bool = False) -> list[Answers]:
    return [collate(query, semantics, rows) for query, rows in rows_of_everything(context, semantics, brave)]


def history(core: Core, query: Query, deadline: Deadline) -> list[Difference]:
    def ask(state: int) -> Answers | None:
        try:
            return core.answers(replace(query, state=state), core.semantics, deadline)
        except NoModelError:
            return None

    with core.held(deadline):
        with core.asking(query.state, query.given, deadline) as store:
            relevant = store.relevant(query.question, query.state, core.semantics, deadline)
        return list(differences.history(Ancestry(core.store, deadline), sorted(set(relevant) - {0}), ask))


def difference(
    context: Context, start: StateReference, goal: str | Term | None, bind: Mapping[str, object] | None
) -> Difference:
    """From `start` to the context's state. What is given is given at both."""
    core, last, deadline = context.core, context.state, context.deadline
    with core.held(deadline):
        query = None if goal is None else core.read_query(goal, last, bind, deadline, given=context.given)

        def ask(state: int) -> list[Answer]:
            if query:
                return core.answers(replace(query, state=state), core.semantics, deadline)
            found = everything(replace(context, state=state), core.semantics)
            return [answer for answers in found for answer in answers]

        first = core.timeline.resolve(start, deadline)
        return differences.difference(first, ask(first), last, ask(last))


def models(context: Context, semantics: str) -> Iterator[Model]:
    program = _program(context, semantics)
    return _models(context, program, semantics) if program else iter(())


def compare_models(context: Context, count: int | None) -> list[tuple[Model, dict[str, bool]]]:
    with context.store() as store:
        names = reasoner.defined_at(store, context.state, context.deadline)
        programs = {name: _program(context, name) for name in names}

    def distinct() -> Iterator[Model]:
        seen = set()
        for name, program in programs.items():
            for model in _models(context, program, name) if program else ():
                if model not in seen:
                    seen.add(model)
                    yield model

    return [
        (model, {name: bool(program and program.accepts(model)) for name, program in programs.items()})
        for model in islice(distinct(), count)
    ]


def _program(context: Context, semantics: str) -> GroundProgram | None:
    from topdown.stable.program import GroundProgram

    with context.store() as store:
        try:
            return GroundProgram(store, "models", context.state, semantics, context.deadline)
        except NoModelError:
            return None


def _models(context: Context, program: GroundProgram, semantics: str) -> Iterator[Model]:
    @cache
    def rules() -> GroundProgram:
        from topdown.stable.program import GroundProgram

        with replace(context, deadline=NEVER).store() as store:
            return GroundProgram(store, "rules", context.state, semantics, NEVER)

    return (Model(program.true_atoms(model), context.state, semantics, rules) for model in program.models())


def check(context: Context) -> list[Finding]:
    core, state, deadline = context.core, context.state, context.deadline
    with context.store() as store:
        commands = [*core.settings.background, *vocabulary.commands(core.timeline)]
        mistakes = list(checks.mistakes(store, state, commands, deadline))
        findings: list[Finding] = []
        try:
            findings += checks.contradictions(store, state, deadline)
            if not findings and core.semantics != "wf":
                reasoner.answers(store, queries.trivial(state).question, state, core.semantics, deadline)
        except NoModelError as error:
            message = f"state {state} has no {core.semantics} model"
            findings.append(Finding("no-model", message, None, tuple(error.rules)))
        except EvaluationError as error:
            if not is_doubt(error):
                raise
            if all(each.place != error.place or not each.is_error for each in mistakes):
                findings.append(Finding("doubt", error.message, error.place, hint=error.hint))
        return findings + mistakes
