"""Getting an explanation from the engine."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from topdown.answers import Truth
from topdown.engine.store import Question, Store
from topdown.engine.uses import RuleUse, decode_literal, fields, variable_names
from topdown.explanation.graph import Explanation, Premise, Reason, Step
from topdown.limits import Deadline
from topdown.reasoner import GroundProgram
from topdown.syntax import (
    Literal,
    Rule,
    Term,
    Variable,
    show,
    show_goal,
    show_literal,
    sort_key,
    substitute,
    variables,
)
from topdown.updates.states import Timeline


def explain(
    store: Store,
    question: Question,
    text: str,
    state: int,
    semantics: str,
    deadline: Deadline,
    timeline: Timeline | None = None,
) -> Explanation:
    """The `timeline` gives the states their names and their order."""
    found = _find(store, question, text, state, semantics, deadline)
    return found if timeline is None else _placed(found, timeline)


def _placed(found: Explanation, timeline: Timeline) -> Explanation:
    reasons = [reason for step in found.steps for reason in step.reasons]
    states = {found.state, *(use.state for each in reasons for use in (each.rule, each.other) if use)}
    names = {number: name for number in states if (name := timeline.state(number).name) is not None}
    pairs = {(r.rule.state, r.other.state) for r in reasons if r.kind == "conflict" and r.rule and r.other}
    ordered = frozenset(pair for pair in pairs if _is_before(timeline, *pair))
    return replace(found, state_names=names, ordered=ordered)


def _is_before(timeline: Timeline, earlier: int, later: int) -> bool:
    waiting = [later]
    seen: set[int] = set()
    while waiting and earlier not in seen:
        parents = {each for each in timeline.state(waiting.pop()).parents if each >= earlier} - seen
        seen |= parents
        waiting += parents
    return earlier in seen


def _find(
    store: Store, question: Question, text: str, state: int, semantics: str, deadline: Deadline
) -> Explanation:
    if semantics == "wf":
        steps = _steps(store, store.explain(question, state, "wf", deadline), question)
        return Explanation(text, state, semantics, steps[0].truth, steps)
    program = GroundProgram(store, question, state, semantics, deadline)
    truth = Truth.FALSE
    if answers := program.answers(brave=False):
        values, best = min(answers, key=lambda answer: answer[1] != "true")
        truth = Truth(best)
        if values:
            chosen = dict(zip(question.wanted, values, strict=True))
            literals = tuple(substitute(literal, chosen) for literal in question.literals)
            question = replace(question, literals=literals, wanted=())
            program = GroundProgram(store, question, state, semantics, deadline)
    model = program.witness()
    steps = _steps(store, store.explain(question, state, program.as_term(model), deadline), question)
    chosen_atoms = sorted((program.atoms[number - 1] for number in model), key=sort_key)
    return Explanation(text, state, semantics, truth, steps, tuple(map(show, chosen_atoms)))


def _steps(store: Store, terms: Any, question: Question) -> tuple[Step, ...]:
    _, literals, truth, reasons = fields(terms[0])
    goal = show_goal(question.literals if truth == "false" else map(_blank, map(decode_literal, literals)))
    steps = [Step(goal, Truth(truth), tuple(_reason(None, reason) for reason in reasons))]
    for _, atom, truth, reasons in map(fields, terms[1:]):
        text = show_literal(_blank(Literal(atom)))
        steps.append(Step(text, Truth(truth), tuple(_reason(store, reason) for reason in reasons)))
    return tuple(steps)


def _blank(literal: Literal) -> Literal:
    return substitute(
        literal, {each: Variable("_", serial) for serial, each in enumerate(variables(literal), 1)}
    )


def _reason(store: Store | None, reason: Term) -> Reason:
    kind, rule, other = fields(reason)
    return Reason(kind, *_side(store, rule), *_side(store, other))


def _side(store: Store | None, side: Any) -> tuple[RuleUse | None, tuple[Premise, ...]]:
    if not side:
        return None, ()
    use, pairs = fields(side)
    literals = tuple(decode_literal(fields(pair)[0]) for pair in pairs)
    names = variable_names(fields(use)[1], Rule(None, literals))
    premises = (
        Premise(show_literal(substitute(literal, names)), fields(pair)[1] or None)
        for literal, pair in zip(literals, pairs, strict=True)
    )
    return store.use(use) if store else None, tuple(premises)
