"""Rules as the engine reports them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from topdown.places import Place, Source
from topdown.syntax import Literal, Rule, Term, Value, Variable, show_rule, substitute, variables


@dataclass(frozen=True, slots=True)
class RuleUse:
    """A rule as it is written (`text`), the `instance` of it that is meant, and where it comes from.

    `command` is the text of the command that asserted or retracted it, unless it stands alone.
    """

    text: str
    instance: str
    state: int
    place: Place
    command: str | None = None

    def __str__(self) -> str:
        return f"{self.instance}  ({self.where()})"

    def where(self) -> str:
        return f"{self.place.source.name}:{self.place.line}, state {self.state}"


def decode_use(use: Term, sources: Sequence[Source]) -> RuleUse:
    """Read a use of prolog/topdown/uses.pl."""
    state, origin, head, body = fields(use)
    source, line, column, text, _, command, _ = fields(origin)
    rule = Rule(None if head == "false" else decode_literal(head), tuple(map(decode_literal, body)))
    instance = show_rule(substitute(rule, variable_names(origin, rule)))
    return RuleUse(text or instance, instance, state, Place(sources[source], line, column), command or None)


def decode_literal(term: Any) -> Literal:
    if isinstance(term, Term) and term.name == "not" and len(term.args) == 1:
        return Literal(fields(term)[0], negated=True)
    return Literal(term)


def variable_names(origin: Term, within: Rule | Value) -> dict[Variable, Value]:
    """What to write for the variables that are still free: their names in the rule, or `_`."""
    named = {value: name for name, value in reversed(bindings(origin)) if isinstance(value, Variable)}
    return {
        variable: Variable(named[variable]) if variable in named else Variable("_", serial)
        for serial, variable in enumerate(variables(within), 1)
    }


def bindings(origin: Term) -> list[tuple[str, Value]]:
    return [(name, value) for name, value in map(fields, fields(origin)[4])]


def fields(term: Term) -> tuple[Any, ...]:
    """The arguments of a reply, whose types the protocol fixes."""
    return term.args
