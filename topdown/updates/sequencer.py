"""Turning what was read into states. prolog/topdown/python/update_requests.pl is the other end."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from topdown.engine import encoding
from topdown.engine.externals import promised
from topdown.engine.faults import is_doubt, misuses_date
from topdown.engine.rows import Rows
from topdown.engine.store import Question, Store
from topdown.errors import EvaluationError
from topdown.limits import Deadline
from topdown.syntax import (
    Block,
    Command,
    Declaration,
    FactRun,
    Literal,
    Settings,
    StateRun,
    Term,
    Value,
    Variable,
    answer_variables,
    bulk,
    canonical,
    expand_states,
)
from topdown.updates.commands import has_transient_endings, statements
from topdown.updates.states import Record, State, Timeline

Answers = Callable[[Question, int, Deadline], Rows]

_BATCH = 2_000  # statements and states in one request, give or take a state


class Sequencer:
    """Adds states to a store and to its timeline.

    The engine asks the conditions of commands by itself, under `wf`. Under a stable semantics it needs
    `answers`, which asks a condition at a state.
    """

    def __init__(self, store: Store, timeline: Timeline, settings: Settings, answers: Answers | None) -> None:
        self._store = store
        self._timeline = timeline
        self._settings = settings
        self._answers = answers
        self._waiting: list[str] = []  # states that the timeline has, and the store not yet
        self._texts: list[str] = []
        self._size = 0

    def extend(
        self,
        states: Sequence[Block | StateRun],
        deadline: Deadline,
        declarations: Sequence[Declaration] = (),
        is_update: bool = False,
    ) -> None:
        """Add a text's states and the declarations before them. After an exception, call `truncate`."""
        first_state = len(self._timeline) + 1
        if declarations and states and (is_update or len(self._timeline)):
            first, *rest = _blocks(states[0])
            states = (replace(first, declarations=(*declarations, *first.declarations)), *rest, *states[1:])
        elif declarations:
            self._store.ask(f"declare([{','.join(map(self._declaration, declarations))}])", deadline)
        for state in states:
            if isinstance(state, Block) or not self._add_run(state, deadline):
                for block in _blocks(state):
                    self._add(block, deadline)
        self._flush(deadline, reviewed=first_state if is_update else 0)
        if self._settings.best:
            self._store.ask("check_best_tables", deadline)

    def truncate(self, count: int) -> None:
        self._store.undo(count + 1)
        self._timeline.truncate(count)

    def _add_run(self, run: StateRun, deadline: Deadline) -> bool:
        """Add the states in bulk, unless commands may fire or events end in them, or a time is wrong."""
        if has_transient_endings(self._settings):
            return False
        try:
            times = bulk.state_times(run.text)
        except ValueError:
            return False
        self._flush(deadline)
        texts = [
            encoding.facts(bulk.without_times(run.text) if any(times) else run.text),
            encoding.times(times),
        ]
        request = f"add_run({self._store.source_number(run.place)},{run.place.line},{run.count})"
        if self._store.ask(request, deadline, texts=texts) != "added":
            return False
        self._timeline.append_run(run, times)
        return True

    def _add(self, block: Block, deadline: Deadline) -> None:
        for parent in block.parents:
            if isinstance(parent.state, str) and not self._timeline.has_name(parent.state):
                self._flush(deadline)  # It may be a time, which the store resolves.
        state = self._timeline.next_state(block, deadline)
        encoded = self._encoded(state, block, deadline)
        self._timeline.append(Record(state, block))
        if ask := self._answers:

            def answers(question: Question, at: int, deadline: Deadline) -> Rows:
                with promised(self._store, block.declarations):
                    return ask(question, at, deadline)

            self._add_with_answers(answers, state, encoded, deadline)
            return
        self._waiting.append(encoded)
        self._size += 1 + len(block.statements)
        if self._size >= _BATCH:
            self._flush(deadline)

    def _flush(self, deadline: Deadline, *, reviewed: int = 0) -> None:
        """`reviewed` is the first state of an update that ends here."""
        if self._waiting or reviewed:
            request = f"add_states([{','.join(self._waiting)}])"
            request = f"reviewed({reviewed},{request})" if reviewed else request
            self._store.ask(request, deadline, texts=self._texts)
            self._waiting, self._texts, self._size = [], [], 0

    def _encoded(self, state: State, block: Block, deadline: Deadline) -> str:
        terms = []
        alone = not self._waiting and len(block.statements) == 1
        for statement in statements(block, self._settings):
            deadline.check()
            if isinstance(statement, FactRun):
                terms.append(self._store.facts(statement, self._texts, alone))
            else:
                terms.append(encoding.command(statement, self._store.source_number(statement.place)))
        name = "[]" if state.name is None else canonical(state.name)
        time = "[]"
        if block.time is not None:
            origin = encoding.origin(block.place, self._store.source_number(block.place))
            time = f"-('{block.time.isoformat()}',{origin})"
        parents = ",".join(map(str, state.parents))
        declarations = ",".join(map(self._declaration, block.declarations))
        return f"state({name},{time},[{parents}],[{declarations}],[{','.join(terms)}])"

    def _declaration(self, declaration: Declaration) -> str:
        return encoding.declaration(declaration, self._store.source_number(declaration.place))

    def _add_with_answers(self, answers: Answers, state: State, encoded: str, deadline: Deadline) -> None:
        """Offer the state to the engine until it has the answers to all the conditions that it needs."""
        store, known = self._store, list[str]()
        is_join = len(state.parents) > 1
        while wanted := store.ask(f"add_state({encoded},[{','.join(known)}])", deadline, texts=self._texts):
            if is_join:  # which stands in for the state meanwhile
                store.ask(f"add_join({canonical(state.parents)})", deadline)
            for issuer, position, names in wanted:
                command = self._command(state.number if issuer == "own" else issuer, position)
                question = _question(command, tuple(map(Variable, names)))
                rows = _supplied(answers, question, state.number if is_join else state.parents[0], deadline)
                known.append(canonical(Term("answers", issuer, position, rows)))
            if is_join:
                store.undo(state.number)
        self._texts = []

    def _command(self, state: int, position: int) -> Command:
        record = self._timeline.record(state)
        assert record
        command = statements(record.block, self._settings)[position]
        assert isinstance(command, Command)
        return command


def _supplied(answers: Answers, question: Question, state: int, deadline: Deadline) -> Value:
    """The rows of a condition, or the words of the doubt that it met."""
    try:
        return tuple(Term("-", *row) for row in answers(question, state, deadline))
    except EvaluationError as error:
        if not is_doubt(error) and not misuses_date(error):
            raise
        return Term("worded", error.message, error.hint or "none")


def _question(command: Command, wanted: tuple[Variable, ...]) -> Question:
    """A variable that the rule has too is not a compound body's own. `X = X` tells the goal so."""
    answered = answer_variables(command.condition)
    tests = (Literal(Term("=", variable, variable)) for variable in wanted if variable not in answered)
    return Question((*command.condition, *tests), command.place, wanted)


def _blocks(state: Block | StateRun) -> Sequence[Block]:
    return (state,) if isinstance(state, Block) else expand_states(state)
