"""Compound bodies: `;`, `->`, `not (...)`, `forall`, `findall` and `aggregate_all`.

A form stays as it is written. It is the atom of a `Literal`, and its goals are terms, with `not/1` for
negation and `,` for conjunction. So `not (a, not b)` is `Literal(Term(",", "a", Term("not", "b")), True)`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeGuard, cast

from topdown.syntax.statements import Atom, Literal
from topdown.syntax.substitution import occurrences, variables
from topdown.syntax.terms import OwnAtom, Term, Value, Variable, compound
from topdown.syntax.vocabulary import NEGATIONS

# For each form, which of its arguments are goals.
_GOALS: dict[tuple[str, int], tuple[int, ...]] = {
    **{(name, 2): (0, 1) for name in (",", ";", "->", "forall")},
    **{(name, 3): (1,) for name in ("findall", "aggregate_all")},
    **{(name, 1): (0,) for name in NEGATIONS},
}
FORM_NAMES = frozenset(name for name, _ in _GOALS)
AGGREGATES = frozenset({("count", 0), ("sum", 1), ("avg", 1), ("bag", 1), ("set", 1)}).union(
    (name, arity) for name in ("min", "max") for arity in (1, 2)
)


def is_form(atom: Value) -> TypeGuard[Term]:
    """Whether the atom of a body's literal is a compound body. `not A` is one, as in `not (not A)`."""
    return (
        isinstance(atom, Term)
        and atom.name in FORM_NAMES
        and (atom.name, len(atom.args)) in _GOALS
        and not isinstance(atom, OwnAtom)
    )


def goal_positions(form: Term) -> tuple[int, ...]:
    return _GOALS[form.name, len(form.args)]


def to_literal(goal: Any) -> Literal:
    if isinstance(goal, Term) and goal.name in NEGATIONS and len(goal.args) == 1:
        return Literal(cast(Atom, goal.args[0]), True)
    return Literal(goal)


def to_term(literal: Literal) -> Atom:
    return cast(Term, compound("not", (literal.atom,))) if literal.negated else literal.atom


def operands(goal: Value, connective: str) -> list[Value]:
    """The goals that a connective joins, however they are bracketed."""
    found = []
    stack = [goal]
    while stack:
        goal = stack.pop()
        if isinstance(goal, Term) and goal.name == connective and len(goal.args) == 2:
            stack += goal.args[::-1]
        else:
            found.append(goal)
    return found


def joined(goals: Sequence[Value], connective: str) -> Value:
    whole = goals[-1]
    for goal in goals[-2::-1]:
        whole = compound(connective, (goal, whole))
    return whole


def conjuncts(goal: Value) -> tuple[Literal, ...]:
    """A goal as a body."""
    return tuple(map(to_literal, operands(goal, ",")))


def plain_literals(literals: Iterable[Literal]) -> Iterator[Literal]:
    """Each literal that is not a form, at any depth, from left to right, with only its own `not`."""
    for literal in literals:
        stack = [literal]
        while stack:
            literal = stack.pop()
            if is_form(form := literal.atom):
                stack += [to_literal(form.args[position]) for position in goal_positions(form)[::-1]]
            else:
                yield literal


def map_literals(
    literal: Literal, change: Callable[[Literal], Literal], enter: Callable[[Term], Term] | None = None
) -> Literal:
    """The literal with `change` applied to each of its `plain_literals`, and first `enter` to each form."""
    done: list[Literal] = []
    stack = [(literal, False)]
    while stack:
        literal, ready = stack.pop()
        form = literal.atom
        if enter and not ready and is_form(form):
            form = enter(form)
            literal = Literal(form, literal.negated)
        if not is_form(form):
            done.append(change(literal))
        elif not ready:
            stack.append((literal, True))
            stack += [(to_literal(form.args[position]), False) for position in goal_positions(form)[::-1]]
        else:
            args = list(form.args)
            for position in goal_positions(form)[::-1]:
                args[position] = to_term(done.pop())
            name = "not" if form.name in NEGATIONS else form.name
            done.append(Literal(cast(Term, compound(name, tuple(args))), literal.negated))
    return done[0]


def wildcards(literals: Iterable[Literal]) -> list[Variable]:
    """Each `_` under a plain `not`, where it means "for no value"."""
    negated = (literal.atom for literal in plain_literals(literals) if literal.negated)
    return [variable for atom in negated for variable in occurrences(atom) if variable.name == "_"]


def answer_variables(literals: Sequence[Literal]) -> tuple[Variable, ...]:
    """The variables of a goal or a condition that its answers give values to, in order. `_` is among them.

    They are those outside every `not (...)`, `forall` and aggregate, of which only the result is outside,
    less those that occur only before the else of one if-then-else.
    """
    everything = variables(tuple(literals))
    if not everything or not any(is_form(literal.atom) for literal in literals):
        return everything
    counts = Counter(occurrences(tuple(literals)))
    outside: set[Variable] = set()
    own: set[Variable] = set()
    stack = list(literals)
    while stack:
        literal = stack.pop()
        form = literal.atom
        if not is_form(form):
            outside.update(occurrences(form))
        elif literal.negated or form.name == "forall":
            continue
        elif len(form.args) == 3:
            outside.update(occurrences(form.args[2]))
        else:
            first = form.args[0]
            if form.name == ";" and is_form(first) and first.name == "->":
                own.update(v for v, count in Counter(occurrences(first)).items() if count == counts[v])
            stack += map(to_literal, form.args)
    return tuple(variable for variable in everything if variable in outside and variable not in own)
