"""One knowledge base in Prolog. prolog/topdown/python/service.pl is the other end."""

from __future__ import annotations

import copy
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from topdown.engine import encoding, runtime
from topdown.engine.faults import error_for, warning_for
from topdown.engine.rows import Rows
from topdown.engine.sources import Sources
from topdown.engine.uses import RuleUse, decode_use, fields
from topdown.errors import TopdownWarning, UsageError, warn
from topdown.limits import Deadline, Limits
from topdown.places import Place
from topdown.syntax import (
    Command,
    Declaration,
    FactRun,
    Literal,
    Settings,
    Term,
    Value,
    Variable,
    canonical,
)
from topdown.syntax.quoting import quote

_MOST_BYTES = 1 << 56  # Prolog's flags hold no more
_NUMBER = 0xFFFFFFFF  # the part of the engine's states that users know them by (store/lanes.pl)
_INLINE = 500  # characters of facts that travel faster inside a request than beside it

Assumption = Command | FactRun | Declaration


class Asked(Protocol):
    """What a store needs of a question."""

    @property
    def place(self) -> Place: ...
    @property
    def wanted(self) -> tuple[Variable, ...]: ...
    def encoded(self) -> str: ...


@dataclass(frozen=True)
class Question:
    """A conjunction, and the variables whose values are wanted."""

    literals: tuple[Literal, ...]
    place: Place
    wanted: tuple[Variable, ...]
    symbolic: bool = False

    def encoded(self) -> str:
        return self._encoded

    @cached_property
    def _encoded(self) -> str:  # A history asks one question at many states.
        return encoding.goal(self.literals, self.place, self.wanted, self.symbolic)


class _Kept(NamedTuple):
    """The last long list of answers, which the engine need not send again (python/recall.pl)."""

    goal: str
    serial: int
    rows: Rows


class Store:
    """The states and rules that Prolog holds, freed by `close` or by garbage collection."""

    def __init__(self, limits: Limits, deadline: Deadline) -> None:
        self.limits = limits
        self.sources = Sources()
        self._kept: _Kept | None = None
        self._memory = min(limits.memory * 1_000_000, _MOST_BYTES)
        self._open(runtime.call("create", deadline=deadline))

    def _open(self, number: int) -> None:
        self._prefix, self._suffix = f"on({number},{self._memory},", ")"
        self._texts: Sequence[str] = ()
        self._collected: list[TopdownWarning] | None = None
        self.close = weakref.finalize(self, runtime.post, f"destroy({number})")
        self.close.atexit = False

    def fork(self, deadline: Deadline) -> Store:
        fork = copy.copy(self)
        fork._open(self.ask("fork", deadline))
        return fork

    def within(self, context: str) -> Store:
        """The same store, with each request sent as `within(CONTEXT,REQUEST)`."""
        return self._wrapped(f"within({context},", self._texts)

    def assuming_each_time(self, state: int, given: Sequence[Assumption]) -> Store:
        """The same store, with the statements given at the state for the length of each request."""
        changes, texts = self._assumed(given)
        return self._wrapped(f"given({state},{changes},", texts)

    @contextmanager
    def assuming(self, state: int, given: Sequence[Assumption], deadline: Deadline) -> Iterator[Store]:
        """A fork in which the statements are given at the state, for a question of many requests."""
        changes, texts = self._assumed(given)
        fork = self.fork(deadline)
        try:
            fork.ask(f"keep_given({state},{changes})", deadline, texts=texts)
            yield fork
        finally:
            fork.close()

    def _wrapped(self, opening: str, texts: Sequence[str]) -> Store:
        view = Store.__new__(Store)
        view.__dict__ = self.__dict__.copy()
        view._prefix, view._suffix, view._texts = self._prefix + opening, self._suffix + ")", texts
        return view

    def _assumed(self, given: Sequence[Assumption]) -> tuple[str, list[str]]:
        changes = []
        texts: list[str] = []
        for statement in given:
            if isinstance(statement, FactRun):
                changes.append(self.facts(statement, texts, len(given) == 1))
            elif isinstance(statement, Declaration):
                changes.append(encoding.declaration(statement, self.source_number(statement.place)))
            else:
                changes.append(encoding.command(statement, self.source_number(statement.place)))
        return f"[{','.join(changes)}]", texts

    def facts(self, run: FactRun, texts: list[str], alone: bool) -> str:
        """The change `facts(Text,Source,Line)`. Unless it is short and `alone`, the text joins `texts`."""
        text = encoding.facts(run.text)
        if alone and len(text) <= _INLINE:
            written = quote(text)
        else:
            written = str(len(texts))
            texts.append(text)
        return f"facts({written},{self.source_number(run.place)},{run.place.line})"

    @contextmanager
    def collecting(self) -> Iterator[list[TopdownWarning]]:
        """Meanwhile the engine's warnings go to this list, and are not issued."""
        before = self._collected
        self._collected = []
        try:
            yield self._collected
        finally:
            self._collected = before

    def configure(self, settings: Settings, deadline: Deadline) -> None:
        """Apply the limits and the directives. No state may have been added."""
        terms = [f"dialect({settings.dialect})"] if settings.dialect else []
        terms += ["drop_conflicts"] * settings.drop_conflicts
        if self.limits != Limits():
            terms += [f"limit({name},{getattr(self.limits, name)})" for name in ("depth", "digits", "steps")]
        terms += [f"transient({canonical(name)},{arity})" for name, arity in settings.transient]
        terms += encoding.predicate_settings(settings)
        for command in settings.background:
            terms.append(encoding.background(command, self.source_number(command.place)))
        if terms:
            self.ask(f"configure([{','.join(terms)}])", deadline)

    def undo(self, first: int) -> None:
        """Remove the states from `first` on. It is queued, so that nothing can interrupt it."""
        runtime.post(f"{self._prefix}undo({first}))")

    def answers(self, question: Asked, state: int, deadline: Deadline) -> Rows:
        """The instances that are not false under `wf`, in standard order."""
        goal, kept, width = question.encoded(), self._kept, len(question.wanted)
        serial = kept.serial if kept and kept.goal == goal else 0
        notes, *columns = self.ask(f"rows({state},{goal},{serial})", deadline, question)
        if kept and not columns:
            return kept.rows
        truths = ["true"] * len(columns[0])
        rows = Rows(columns[:width], truths)
        for note in notes:
            if isinstance(note, int):
                self._kept = _Kept(goal, note, rows)
            else:
                truths[note[0]] = note[1]
        return rows

    def explain(self, question: Question, state: int, model: Value, deadline: Deadline) -> Sequence[Term]:
        """The steps of explain/6 in steps.pl."""
        request = f"explain({state},{canonical(model)},{question.encoded()})"
        steps: Sequence[Term] = self.ask(request, deadline, question)
        return steps

    def relevant(self, question: Question, state: int, semantics: str, deadline: Deadline) -> Sequence[int]:
        """Of the states that `state` sees, those that can change the answers."""
        request = f"relevant({state},{canonical(semantics)},{question.encoded()})"
        states: Sequence[int] = self.ask(request, deadline, question)
        return states

    def extent(self, state: int, deadline: Deadline) -> tuple[int, int]:
        """The length of the longest path to the state, and the last join on the way there or 0."""
        depth, join, _ = self.ask(f"extent({state})", deadline)
        return depth, join

    def rank(self, state: int, deadline: Deadline) -> int:
        """The rank that the state's own rules have in a ground program."""
        rank: int = self.ask(f"extent({state})", deadline)[2]
        return rank

    def findings(self, state: int, deadline: Deadline) -> Sequence[Term]:
        """The findings of findings/3 in survey.pl."""
        findings: Sequence[Term] = self.ask(f"findings({state})", deadline)
        return findings

    def rules(self, state: int, deadline: Deadline) -> list[RuleUse]:
        return [self.use(use) for use in self.ask(f"rules({state})", deadline)]

    def use(self, term: Term) -> RuleUse:
        use = decode_use(term, self.sources)
        return use if use.state <= _NUMBER else replace(use, state=use.state & _NUMBER)

    def source_number(self, place: Place) -> int:
        return self.sources.number(place.source)

    def ask(
        self, request: str, deadline: Deadline, goal: Asked | None = None, texts: Sequence[str] = ()
    ) -> Any:
        if not self.close.alive:
            raise UsageError("the knowledge base is closed")
        request = f"{self._prefix}{request}{self._suffix}"
        try:
            reply = runtime.call(request, texts=texts or self._texts, deadline=deadline, memory=self._memory)
        except runtime.PrologFault as fault:
            raise error_for(fault.term, self.sources, _place(goal), self.limits) from None
        if type(reply) is Term and reply.name == "warned":
            reply, worded = fields(reply)
            found = [warning_for(each, self.sources, _place(goal)) for each in worded]
            if self._collected is None:
                warn(found)
            else:
                self._collected += found
        return reply


def _place(goal: Asked | None) -> Place | None:
    return goal.place if goal else None
