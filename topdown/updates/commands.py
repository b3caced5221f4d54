"""One step of Leite's translation: from the commands of a state to its changes.

LUPS* is his Definition 3, and the original LUPS his Definition 9.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from topdown.engine.changes import Change, Effect
from topdown.errors import TopdownWarning
from topdown.limits import Deadline
from topdown.syntax import (
    Action,
    Command,
    FactRun,
    Rule,
    Settings,
    Term,
    Value,
    Variable,
    expand,
    is_builtin,
    is_ground,
    show_rule,
    substitute,
)
from topdown.updates.persistent import Persistent
from topdown.updates.states import Record

Bindings = Mapping[Variable, Value]
Ask = Callable[[Command], Sequence[Bindings]]

_CANCELS = {Action.CANCEL_ASSERT: Action.ASSERT, Action.CANCEL_RETRACT: Action.RETRACT}
_OPPOSITE = {Action.ASSERT: Action.RETRACT, Action.RETRACT: Action.ASSERT}


class Step:
    """The changes of a state, and the persistent commands that it hands on.

    `ask` gives the true instances of a command's condition.
    """

    def __init__(
        self,
        statements: Sequence[Command | FactRun],
        parents: Sequence[Record],
        settings: Settings,
        ask: Ask,
        deadline: Deadline,
    ) -> None:
        self._settings = settings
        self._original = settings.dialect == "lups"
        self._ask = ask
        self.warnings: list[TopdownWarning] = []
        commands = [each for each in statements if isinstance(each, Command) and not each.plain]
        self.mentions = list(written_terms(commands))
        self.persistent = self._hand_on(commands, parents)
        self.changes: list[Change | FactRun] = list(endings(parents, settings))
        for statement in statements:
            deadline.check()
            if isinstance(statement, Command):
                if not statement.persistent and statement.action in _OPPOSITE:
                    self.changes += self._fire(Persistent(statement))
            elif self._original and settings.transient:
                self.changes += (
                    change for fact in expand(statement) for change in self._fire(Persistent(fact))
                )
            else:
                self.changes.append(statement)
        for persistent in self.persistent:
            self.changes += self._fire(persistent)

    def _hand_on(self, commands: Sequence[Command], parents: Sequence[Record]) -> tuple[Persistent, ...]:
        if len(parents) == 1:
            inherited = parents[0].persistent
        else:
            inherited = tuple(dict.fromkeys(each for parent in parents for each in parent.persistent))
        issued = tuple(Persistent(command) for command in commands if command.persistent)
        for command in commands:
            if command.persistent and inherited:
                inherited = self._cancel(inherited, _OPPOSITE[command.action], command)
        active = tuple(dict.fromkeys(inherited + issued)) if issued else inherited
        before = active
        for command in commands:
            if command.action in _CANCELS:
                self._warn_if_idle(command, before)
                active = self._cancel(active, _CANCELS[command.action], command)
            elif self._original and command.action is Action.RETRACT and not command.persistent and active:
                active = self._cancel(active, Action.ASSERT, command)
        return active

    def _cancel(self, active: tuple[Persistent, ...], action: Action, by: Command) -> tuple[Persistent, ...]:
        left = []
        for persistent in active:
            rest: Persistent | None = persistent
            if persistent.command.action is action and persistent.overlaps(by.rule):
                for rule in self._instances(by):
                    rest = rest and rest.without(rule)
            if rest:
                left.append(rest)
        return tuple(left)

    def _warn_if_idle(self, command: Command, active: Sequence[Persistent]) -> None:
        action = _CANCELS[command.action]
        rules = self._instances(command)
        if rules and not any(
            each.command.action is action and each.overlaps(rule) for each in active for rule in rules
        ):
            message = f"there is no `always {action.value}` of {show_rule(command.rule)} to cancel"
            hint = "the rule must have the same head, and the same body in the same order"
            self.warnings.append(TopdownWarning(message, command.place, hint))

    def _instances(self, command: Command) -> list[Rule]:
        return [substitute(command.rule, bindings) for bindings in self._ask(command)]

    def _fire(self, persistent: Persistent) -> list[Change]:
        command = persistent.command
        effect = _effect(command, self._settings)
        if not command.condition and not persistent.cancelled:
            return [Change(effect, command.rule, command)]
        changes = []
        for bindings in self._ask(command):
            exceptions = persistent.exceptions(bindings)
            if exceptions is not True:
                changes.append(
                    Change(effect, substitute(command.rule, bindings), command, exceptions or None)
                )
        return changes


def is_event(command: Command, settings: Settings) -> bool:
    """Whether the command says `event`, or asserts a rule for a transient predicate."""
    head = command.rule.head
    if command.event or not settings.transient or head is None or command.action is not Action.ASSERT:
        return command.event
    atom = head.atom
    return ((atom, 0) if isinstance(atom, str) else (atom.name, len(atom.args))) in settings.transient


def _effect(command: Command, settings: Settings) -> Effect:
    event = is_event(command, settings)
    original = settings.dialect == "lups"
    if command.action is Action.ASSERT:
        return Effect.ASSERT_EVENT if event and not original else Effect.ASSERT
    if not event:
        return Effect.RETRACT
    return Effect.SUSPEND if original else Effect.RETRACT_EVENT


def endings(parents: Sequence[Record], settings: Settings) -> Iterator[Change]:
    """In the original LUPS, the changes that take back the events of the parents."""
    if settings.dialect != "lups":
        return
    for parent in parents:
        for change in parent.changes:
            if isinstance(change, FactRun):
                continue
            if change.effect is Effect.SUSPEND:
                yield replace(change, effect=Effect.REINSTATE, since=parent.state.number)
            elif change.effect is Effect.ASSERT and is_event(change.command, settings):
                yield replace(change, effect=Effect.RETRACT)


def written_terms(commands: Sequence[Command]) -> Iterator[Value]:
    """What the commands add to the domain, whether or not they fire."""
    for command in commands:
        for literal in (command.rule.head, *command.rule.body, *command.condition):
            if literal is not None and not is_builtin(literal.atom):
                atom: Value = literal.atom
                if isinstance(atom, Term) and atom.name == "-" and len(atom.args) == 1:
                    atom = atom.args[0]
                if isinstance(atom, Term):
                    yield from filter(is_ground, atom.args)
