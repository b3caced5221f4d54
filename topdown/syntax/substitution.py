"""Finding, binding and replacing the variables of values, literals and rules."""

from __future__ import annotations

from collections.abc import Mapping
from graphlib import TopologicalSorter
from typing import cast, overload

from topdown.syntax.statements import Atom, Literal, Rule
from topdown.syntax.terms import (
    Term,
    Value,
    Variable,
    make_list,
    replace_variables,
    sort_key,
    split_list,
)

Bindings = dict[Variable, Value]
Syntax = Value | Literal | Rule | tuple[Literal, ...]


def occurrences(x: Syntax) -> list[Variable]:
    """Each occurrence of a variable, from left to right."""
    if isinstance(x, Rule):
        x = x.body if x.head is None else (x.head, *x.body)
    found: list[Variable] = []
    stack: list[Syntax] = [x]
    while stack:
        part = stack.pop()
        if isinstance(part, Literal):
            stack.append(part.atom)
        elif isinstance(part, Variable):
            found.append(part)
        elif isinstance(part, Term):
            stack += part.args[::-1]
        elif isinstance(part, tuple):
            stack += part[::-1]
    return found


def variables(x: Syntax) -> tuple[Variable, ...]:
    """The variables of a value, a literal, a conjunction or a rule, in order of first occurrence."""
    return tuple(dict.fromkeys(occurrences(x)))


def is_ground(x: Syntax) -> bool:
    return not occurrences(x)


@overload
def substitute(x: Rule, mapping: Mapping[Variable, Value]) -> Rule: ...
@overload
def substitute(x: Literal, mapping: Mapping[Variable, Value]) -> Literal: ...
@overload
def substitute(x: Value, mapping: Mapping[Variable, Value]) -> Value: ...
def substitute(x: Value | Literal | Rule, mapping: Mapping[Variable, Value]) -> Value | Literal | Rule:
    """Replace the mapped variables, all at once."""
    if not mapping or isinstance(x, str):
        return x
    if isinstance(x, Rule):
        head = None if x.head is None else substitute(x.head, mapping)
        return Rule(head, tuple(substitute(literal, mapping) for literal in x.body))
    if isinstance(x, Literal):
        return Literal(cast(Atom, substitute(x.atom, mapping)), x.negated)
    return replace_variables(x, lambda variable: mapping.get(variable, variable))


def match(pattern: Value, value: Value) -> Bindings | None:
    """The bindings that turn the pattern into the value, whose own variables count as constants."""
    bindings: Bindings = {}
    pairs = [(pattern, value)]
    while pairs:
        left, right = pairs.pop()
        if not isinstance(left, Variable):
            if not _decompose(left, right, pairs):
                return None
        elif left not in bindings:
            bindings[left] = right
        elif sort_key(bindings[left]) != sort_key(right):
            return None
    return bindings


def unify(a: Value, b: Value) -> Bindings | None:
    """A most general unifier, with the occurs check. One `substitute` applies it in full."""
    bindings: Bindings = {}
    pairs = [(a, b)]
    while pairs:
        left, right = (_resolve(side, bindings) for side in pairs.pop())
        if isinstance(right, Variable) and not isinstance(left, Variable):
            left, right = right, left
        if not isinstance(left, Variable):
            if not _decompose(left, right, pairs):
                return None
        elif left != right:
            if _occurs(left, right, bindings):
                return None
            bindings[left] = right
    solved: Bindings = {}
    graph = {variable: variables(value) for variable, value in bindings.items()}
    for variable in TopologicalSorter(graph).static_order():
        if variable in bindings:
            solved[variable] = substitute(bindings[variable], solved)
    return solved


def _occurs(variable: Variable, value: Value, bindings: Bindings) -> bool:
    seen: set[Variable] = set()
    stack = [value]
    while stack:
        found = set(occurrences(stack.pop())) - seen
        seen |= found
        stack += (bindings[other] for other in found if other in bindings)
    return variable in seen


def _resolve(value: Value, bindings: Bindings) -> Value:
    while isinstance(value, Variable) and value in bindings:
        value = bindings[value]
    return value


def _decompose(left: Value, right: Value, pairs: list[tuple[Value, Value]]) -> bool:
    """Whether two values agree at the top. If so, the pairs of their parts are pushed."""
    (left_items, left_tail), (right_items, right_tail) = split_list(left), split_list(right)
    if shared := min(len(left_items), len(right_items)):
        pairs.append((make_list(left_items[shared:], left_tail), make_list(right_items[shared:], right_tail)))
        pairs += zip(left_items[shared - 1 :: -1], right_items[shared - 1 :: -1], strict=True)
        return True
    if isinstance(left, Term) and isinstance(right, Term):
        if left.name != right.name or len(left.args) != len(right.args):
            return False
        pairs += zip(left.args[::-1], right.args[::-1], strict=True)
        return True
    return type(left) is type(right) and sort_key(left) == sort_key(right)
