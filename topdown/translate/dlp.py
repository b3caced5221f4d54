"""A knowledge base as a file with the same states and answers, and no commands."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from topdown.core import Core
from topdown.engine.changes import Change, Effect
from topdown.errors import UsageError
from topdown.limits import Deadline
from topdown.saving.text import show_name
from topdown.syntax import (
    Action,
    Declaration,
    Literal,
    Rule,
    Term,
    Value,
    Variable,
    is_builtin,
    is_ground,
    show_command,
    show_declaration,
    show_rule,
    show_settings,
    sort_key,
    variables,
)
from topdown.syntax.forms import map_literals
from topdown.syntax.predicates import Predicate, literal_predicates
from topdown.syntax.times import Time, show_time
from topdown.translate.commands import PlainState, Translation
from topdown.translate.declarations import declarations
from topdown.translate.names import arguments, literals, make_atom, unused
from topdown.updates.ancestry import Ancestry
from topdown.updates.commands import written_terms
from topdown.updates.states import State

_MEANINGS = {
    "rule": "% {}K names a rule, and holds while that rule is in force.\n",
    "event": "% {}T holds at state T alone.\n",
    "except": "% {}K lists the instances that a command leaves out.\n",
    "written": "% {}term keeps in the domain a term that only a command had.\n",
}


def dynamic_program(core: Core, last: int, deadline: Deadline) -> str:
    """The states from 1 to `last`."""
    ancestry = Ancestry(core.store, deadline)
    translation = Translation(core, ancestry, range(1, last + 1), deadline, name_commands=True)
    domain = _Domain(ancestry, f"{translation.stems['written']}term")
    domain.extend(written_terms(core.settings.background), 0)
    declared = declarations(core.store, deadline)
    lines = []
    used: set[Predicate] = set()
    for plain in translation.states:
        lines += ["", _heading(plain.state, core.timeline.state(plain.state.number).time)]
        lines += _declarations(declared[plain.state.number], (rule for rule, _ in plain.rules))
        remark = None
        for rule, change in domain.preserving(plain):
            deadline.check()
            used.update(literal_predicates(literals(rule)))
            if (own := _remark(change)) != remark:
                lines += [own or ""]
                remark = own
            lines.append(f"{show_rule(rule)}.")
    legend = [
        _MEANINGS[kind].format(stem)
        for kind, stem in translation.stems.items()
        if any(predicate.name.startswith(stem) for predicate in used)
    ]
    if legend and core.semantics == "kripke":
        message = (
            "kripke treats facts apart from rules, and the translation of commands turns facts into rules"
        )
        raise UsageError(message, hint="choose another semantics, such as dynamic")
    dialect = "revision" if core.settings.dialect == "revision" else None  # which goals are read in too
    directives = show_settings(replace(core.settings, dialect=dialect, transient=frozenset()))
    if core.semantics != "wf":
        directives = f"#semantics {core.semantics}.\n{directives}"
    first = _declarations(declared[0], (command.rule for command in core.settings.background))
    directives = "".join(f"{line}\n" for line in first) + directives
    return ("".join(legend) + directives + "".join(f"{line}\n" for line in lines)).lstrip("\n")


def _declarations(declared: Sequence[Declaration], rules: Iterable[Rule]) -> list[str]:
    """A name that only a command took from the library stays taken, as a dynamic predicate."""
    heads = set(literal_predicates(rule.head for rule in rules)) if declared else set()
    kept = (
        replace(each, kind="dynamic") if each.kind == "own" else each
        for each in declared
        if each.kind != "own" or Predicate(each.name, each.arity) not in heads
    )
    return list(dict.fromkeys(f"{show_declaration(each)}." for each in kept))


def _heading(state: State, time: Time | None) -> str:
    name = "" if state.name is None else f" {show_name(state.name)}"
    after = "" if state.parents == (state.number - 1,) else f" after {', '.join(map(str, state.parents))}"
    on = "" if time is None else f" on {show_time(time)}"
    return f"#state{name}{on}{after}."


def _remark(change: Change | None) -> str | None:
    """A comment on the command that a rule comes from."""
    if change is None:
        return None
    command = change.command
    if change.effect is Effect.REINSTATE or (
        change.effect is Effect.RETRACT and command.action is Action.ASSERT
    ):
        return f"% the end of: {show_command(command)}"
    return None if command.plain else f"% {show_command(command)}"


class _Domain:
    """Keeps the domain of each state as it was, since variables that nothing binds range over it."""

    def __init__(self, ancestry: Ancestry, keeper: str) -> None:
        self._ancestry = ancestry
        self._keeper = keeper
        self._written: defaultdict[Hashable, list[int]] = defaultdict(list)

    def extend(self, terms: Iterable[Value], state: int) -> dict[Hashable, Value]:
        """Note the terms, and return those that are new at the state."""
        new: dict[Hashable, Value] = {}
        for term in terms:
            if not self._has(term, state):
                self._written[sort_key(term)].append(state)
                new[sort_key(term)] = term
        return new

    def preserving(self, plain: PlainState) -> Iterator[tuple[Rule, Change | None]]:
        """The state's rules, so that they write the terms that its commands did and no others."""
        state = plain.state.number
        missing = self.extend(written_terms(plain.commands), state)
        for rule, change in plain.rules:
            yield self._hiding(rule, state, missing), change
        for term in missing.values():
            yield Rule(Literal(make_atom(self._keeper, (term,)))), None

    def _has(self, term: Value, state: int) -> bool:
        return any(self._ancestry.sees(state, since) for since in self._written.get(sort_key(term), ()))

    def _hiding(self, rule: Rule, state: int, missing: dict[Hashable, Value]) -> Rule:
        """A value that a condition computed goes into an equation, where it does not count as written."""
        equations: dict[Hashable, Term] = {}

        def hidden(value: Value) -> Value:
            key = sort_key(value)
            missing.pop(key, None)
            if not is_ground(value) or self._has(value, state):
                return value
            stem = unused("V", (each.name for each in variables(rule)))
            return equations.setdefault(key, Term("=", Variable(f"{stem}{len(equations) + 1}"), value)).args[
                0
            ]

        def rewritten(literal: Literal) -> Literal:
            if is_builtin(literal.atom):
                return literal
            name, _, strong = Predicate.of(literal.atom)
            return Literal(
                make_atom(name, tuple(map(hidden, arguments(literal.atom))), strong), literal.negated
            )

        head, body = (
            rule.head and rewritten(rule.head),
            tuple(map_literals(each, rewritten) for each in rule.body),
        )
        return Rule(head, (*map(Literal, equations.values()), *body))
