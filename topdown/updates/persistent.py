"""Commands that fire at every later state, until they are cancelled."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from topdown.engine.changes import Exceptions
from topdown.engine.encoding import wildcards
from topdown.syntax import (
    Command,
    Rule,
    Term,
    Value,
    Variable,
    match,
    substitute,
    unify,
    variables,
)

_WILDCARD = Term("wildcard", ())


@dataclass(frozen=True, slots=True)
class Persistent:
    """A command, less the instances in which the variables of its rule match a `cancelled` pattern."""

    command: Command
    cancelled: tuple[tuple[Value, ...], ...] = ()

    def overlaps(self, rule: Rule) -> bool:
        return self._pattern(rule) is not None

    def without(self, rule: Rule) -> Persistent | None:
        """What is left when the instances of a rule are cancelled."""
        pattern = self._pattern(rule)
        if pattern is None:
            return self
        if match(pattern, _own_variables(self.command.rule)) is not None:
            return None
        return replace(self, cancelled=(*self.cancelled, pattern))

    def exceptions(self, bindings: Mapping[Variable, Value]) -> Exceptions | bool:
        """What is cancelled of the rule under these bindings: all (`True`), nothing (`False`) or a part."""
        if not self.cancelled:
            return False
        values = substitute(_own_variables(self.command.rule), bindings)
        free = variables(values)
        patterns = []
        for pattern in self.cancelled:
            if match(pattern, values) is not None:
                return True
            if (unifier := unify(pattern, values)) is not None:
                patterns.append(_apart(tuple(unifier.get(variable, variable) for variable in free), "?"))
        return Exceptions(free, tuple(patterns)) if patterns else False

    def _pattern(self, rule: Rule) -> tuple[Value, ...] | None:
        """The values of our variables in the instances that we share with the rule, if any are left."""
        own = self.command.rule
        unifier = unify(_as_term(own), _apart((_as_term(rule),), "!")[0])
        if unifier is None:
            return None
        pattern = _apart(tuple(unifier.get(variable, variable) for variable in _own_variables(own)), "*")
        return None if any(match(known, pattern) is not None for known in self.cancelled) else pattern


def _own_variables(rule: Rule) -> tuple[Variable, ...]:
    return variables(_as_term(rule))


def _as_term(rule: Rule) -> Value:
    """A literal with a wildcard is of a kind of its own: no variable can stand for "no value"."""
    literals: list[Value] = [(int(rule.head.negated), rule.head.atom) if rule.head else (0, "false")]
    for literal in rule.body:
        blanks = dict.fromkeys(wildcards([literal]), _WILDCARD)
        literals.append((literal.negated + len(blanks), substitute(literal.atom, blanks)))
    return tuple(literals)


def _apart(values: tuple[Value, ...], mark: str) -> tuple[Value, ...]:
    """The values with variables that no statement can have."""
    names = {variable: Variable(mark, serial) for serial, variable in enumerate(variables(values))}
    return tuple(substitute(value, names) for value in values)
