"""A variable that occurs only in one negated atom means "for no value", however it is spelt.

The rest of topdown knows only `_` to mean that, so `not ban(U,Why)` is read as `not ban(U,_)`. Each `_` is a
variable of its own, so `not edge(X,X)` is read as `not (edge(X,X), true)`, whose X is the form's own.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import count

from topdown.syntax.forms import is_form, map_literals, plain_literals
from topdown.syntax.statements import Command, Literal, Rule
from topdown.syntax.substitution import Syntax, occurrences, substitute
from topdown.syntax.terms import Term, Variable


def quantified_command(command: Command) -> Command:
    """The statement, with its lone variables respelt."""
    head, body = command.rule.head, command.rule.body
    written = body + command.condition
    read = quantified(written, head or ())
    if read is written:
        return command
    return replace(command, rule=Rule(head, read[: len(body)]), condition=read[len(body) :])


def quantified(literals: tuple[Literal, ...], outside: Syntax) -> tuple[Literal, ...]:
    """The literals, with their lone variables respelt. Those that also occur `outside` them are not lone."""
    if not any(literal.negated or is_form(literal.atom) for literal in literals):
        return literals
    everywhere = [*occurrences(literals), *occurrences(outside)]
    totals = Counter(everywhere)

    def lone(literal: Literal) -> dict[Variable, int]:
        own = Counter(occurrences(literal) if literal.negated else ())
        return {each: times for each, times in own.items() if times == totals[each] and each.name != "_"}

    if not any(map(lone, plain_literals(literals))):
        return literals
    serials = count(max(each.serial for each in everywhere) + 1)

    def respelt(literal: Literal) -> Literal:
        found = lone(literal)
        if max(found.values(), default=1) > 1:
            return Literal(Term(",", literal.atom, "true"), True)
        return substitute(literal, {each: Variable("_", next(serials)) for each in found})

    return tuple(map_literals(literal, respelt) for literal in literals)
