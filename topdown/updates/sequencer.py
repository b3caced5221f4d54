"""Turning what was read into states."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from topdown.engine.changes import Change, Effect
from topdown.engine.store import Question, Store
from topdown.errors import TopdownWarning
from topdown.limits import Deadline
from topdown.syntax import (
    Action,
    Block,
    Command,
    Literal,
    Settings,
    StateRun,
    Value,
    expand_states,
    show_goal,
    show_rule,
    substitute,
    variables,
)
from topdown.updates.commands import Bindings, Step, endings
from topdown.updates.states import Record, State, Timeline

Answers = Callable[[Question, int, Deadline], Sequence[tuple[tuple[Value, ...], str]]]


class Sequencer:
    """Adds states to a store and to its timeline. `answers` asks a condition at a state."""

    def __init__(self, store: Store, timeline: Timeline, settings: Settings, answers: Answers) -> None:
        self._store = store
        self._timeline = timeline
        self._settings = settings
        self._answers = answers

    def extend(self, states: Sequence[Block | StateRun], deadline: Deadline) -> list[TopdownWarning]:
        """Add the states. After an exception, the caller must `truncate`."""
        warnings: list[TopdownWarning] = []
        for state in states:
            if isinstance(state, Block):
                self._add(state, warnings, deadline)
            elif self._is_quiet():
                self._store.commit_run(state, deadline)
                self._timeline.append_run(state)
            else:
                warnings += self.extend(expand_states(state), deadline)
        return warnings

    def truncate(self, count: int) -> None:
        self._store.undo(count + 1)
        self._timeline.truncate(count)

    def _is_quiet(self) -> bool:
        """Whether states of plain facts would do nothing but assert them."""
        settings = self._settings
        last = self._timeline.record(len(self._timeline))
        if last and (last.persistent or any(endings([last], settings))):
            return False
        return not (settings.dialect == "lups" and settings.transient)

    def _add(self, block: Block, warnings: list[TopdownWarning], deadline: Deadline) -> None:
        timeline = self._timeline
        timeline.check_name(block.name, block.place)
        named = (timeline.resolve(parent.state, parent.place) for parent in block.parents)
        state = State(len(timeline) + 1, block.name, tuple(dict.fromkeys(named)) or (len(timeline),))
        parents = [record for record in map(timeline.record, state.parents) if record]
        conditions = _Conditions(self._answers, self._asked_at(state, parents, deadline), warnings, deadline)
        step = Step(block.statements, parents, self._settings, conditions.ask, deadline)
        if conditions.state == state.number:
            self._store.undo(state.number)
        unmatched = self._store.commit(state.parents, step.changes, step.mentions, deadline)
        timeline.append(Record(state, block, tuple(step.changes), step.persistent))
        warnings += step.warnings
        if unmatched:
            warnings += _idle_retractions(step, set(unmatched))

    def _asked_at(self, state: State, parents: Sequence[Record], deadline: Deadline) -> Callable[[], int]:
        def asked_at() -> int:
            if len(state.parents) == 1:
                return state.parents[0]
            self._store.commit(state.parents, list(endings(parents, self._settings)), (), deadline)
            return state.number  # the join of the parents, which stands in for the state meanwhile

        return asked_at


class _Conditions:
    """Asks each condition of one state once."""

    def __init__(
        self,
        answers: Answers,
        asked_at: Callable[[], int],
        warnings: list[TopdownWarning],
        deadline: Deadline,
    ) -> None:
        self._answers = answers
        self._asked_at = asked_at
        self._warnings = warnings
        self._deadline = deadline
        self._true: dict[tuple[Literal, ...], list[Bindings]] = {}
        self.state: int | None = None

    def ask(self, command: Command) -> Sequence[Bindings]:
        """The true instances of the condition that differ in the variables of the rule."""
        if not command.condition:
            return [{}]
        if command.condition not in self._true:
            self._true[command.condition] = self._true_instances(command)
        instances = self._true[command.condition]
        if len(instances) < 2:
            return instances
        return list({substitute(command.rule, bindings): bindings for bindings in instances}.values())

    def _true_instances(self, command: Command) -> list[Bindings]:
        if self.state is None:
            self.state = self._asked_at()
        wanted = tuple(variable for variable in variables(command.condition) if variable.name != "_")
        answers = self._answers(
            Question(command.condition, command.place, wanted), self.state, self._deadline
        )
        instances = [(dict(zip(wanted, values, strict=True)), truth) for values, truth in answers]
        if doubtful := [(bindings, truth) for bindings, truth in instances if truth != "true"]:
            bindings, truth = doubtful[0]
            goal = show_goal(substitute(literal, bindings) for literal in command.condition)
            others = f" (and {len(doubtful) - 1} more of its instances)" if doubtful[1:] else ""
            message = f"the condition {goal} is {truth}{others}, so the command does not fire for it"
            self._warnings.append(
                TopdownWarning(message, command.place, "`why` at the parent state explains it")
            )
        return [bindings for bindings, truth in instances if truth == "true"]


def _idle_retractions(step: Step, unmatched: set[int]) -> list[TopdownWarning]:
    """A warning for each of the state's own retractions that matches nothing, in any instance."""
    idle: dict[int, Command | None] = {}
    for position, change in enumerate(step.changes):
        if isinstance(change, Change) and change.effect is not Effect.REINSTATE:
            command = change.command
            if command.action is Action.RETRACT and not command.persistent:
                so_far = idle.get(id(command), command)
                idle[id(command)] = so_far if position in unmatched else None
    hint = (
        "the rule must have the same head, and the same body in the same order; `not` overrides a conclusion"
    )
    return [
        TopdownWarning(
            f"no rule in force matches {show_rule(command.rule)}, so nothing is retracted",
            command.place,
            hint,
        )
        for command in idle.values()
        if command
    ]
