"""Reading the steps of explain/6 in prolog/topdown/explain/steps.pl."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple

from topdown.engine.store import Question, Store
from topdown.engine.uses import RuleUse, decode_literal, fields, variable_names
from topdown.explanation.graph import Premise, Reason, Step
from topdown.results.answers import Truth
from topdown.syntax import (
    Literal,
    Rule,
    Term,
    Value,
    Variable,
    is_builtin,
    is_form,
    show,
    show_goal,
    show_literal,
    substitute,
)
from topdown.syntax.substitution import occurrences

_TRUTHS = {truth.value: truth for truth in Truth}


class _Citation(NamedTuple):
    use: RuleUse | None = None
    premises: tuple[Premise, ...] = ()
    source: str | None = None
    value: str | None = None


def decode_steps(store: Store, terms: Sequence[Term], question: Question) -> list[Step]:
    _, literals, truth, reasons, role = fields(terms[0])
    shown = question.literals if truth == "false" else _named(map(decode_literal, literals), fields(role)[0])
    goal = tuple(_reason(store, reason) for reason in reasons)
    steps = [Step(show_goal(shown), _TRUTHS[truth], goal, _goal_role(shown))]
    for _, subject, truth, reasons, role in map(fields, terms[1:]):
        own = tuple(_reason(store, reason) for reason in reasons)
        literal = decode_literal(subject)
        if isinstance(role, Term):
            text = show_literal(_named([literal], fields(role)[0])[0])
            steps.append(Step(text, _TRUTHS[truth], own, role.name))
            continue
        text = show_literal(literal)
        text = show_literal(_blank(literal)) if _may_have_variable(text) else text
        steps.append(Step(text, _TRUTHS[truth], own, role))
    return steps


def _named(literals: Iterable[Literal], origin: Term) -> tuple[Literal, ...]:
    """The literals, with the names that their free variables have in the rule."""
    body = Rule(None, tuple(literals))
    return substitute(body, variable_names(origin, body)).body


def note(cited: Any, name: str) -> tuple[Any, ...] | None:
    """The arguments of the citation's note with that name."""
    return next((fields(each) for each in fields(cited)[2] if each.name == name), None) if cited else None


def _goal_role(literals: Sequence[Literal]) -> str:
    first, *others = literals
    if others:
        return "conjunction"
    return "literal" if first.negated or is_builtin(first.atom) or is_form(first.atom) else "atom"


def _may_have_variable(text: str) -> bool:
    """Prolog's own names for variables start with an underscore, and this is far quicker than a walk."""
    return "_" in text


def _blank(literal: Literal) -> Literal:
    """The literal with `_` for each variable, but for a name where one occurs twice."""
    names: dict[Variable, Value] = {}
    shared = count(1)
    for serial, (variable, uses) in enumerate(Counter(occurrences(literal)).items(), 1):
        names[variable] = Variable("_", serial) if uses == 1 else Variable(f"V{next(shared)}")
    return substitute(literal, names)


def _reason(store: Store, reason: Term) -> Reason:
    kind, first, second = fields(reason)
    rule, other = _citation(store, first), _citation(store, second)
    return Reason(
        kind,
        rule.use,
        rule.premises,
        other.use,
        other.premises,
        value=rule.value or other.value,
        source=rule.source,
        other_source=other.source,
    )


def _citation(store: Store, cited: Any) -> _Citation:
    if not cited:
        return _Citation()
    use, pairs, notes = fields(cited)
    is_rule = use.name == "use"
    origin = fields(use)[1 if is_rule else 0]
    literals = tuple(decode_literal(fields(pair)[0]) for pair in pairs)
    texts = list(map(show_literal, literals))
    if any(map(_may_have_variable, texts)):
        texts = list(map(show_literal, _named(literals, origin)))
    premises = tuple(Premise(text, fields(pair)[1] or None) for text, pair in zip(texts, pairs, strict=True))
    noted = {each.name: fields(each)[0] for each in notes}
    value = show(noted["value"]) if "value" in noted else None
    return _Citation(store.use(use) if is_rule else None, premises, noted.get("source"), value)
