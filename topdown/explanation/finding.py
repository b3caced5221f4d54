"""Getting an explanation from the engine, with the conditions of its commands and the names of its states."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from topdown.engine.store import Question, Store
from topdown.engine.uses import RuleUse, decode_literal, fields, variable_names
from topdown.errors import EvaluationError, NoModelError, UsageError
from topdown.explanation.account import account
from topdown.explanation.decoding import decode_steps, note
from topdown.explanation.explanation import Explanation
from topdown.explanation.graph import Step
from topdown.limits import Deadline
from topdown.results.answers import Truth
from topdown.stable.program import GroundProgram
from topdown.syntax import (
    Rule,
    Term,
    answer_variables,
    show,
    show_goal,
    show_time,
    sort_key,
    substitute,
)
from topdown.updates.states import Timeline

# A condition may rest on another command, and so on back through every state.
_CONDITIONS = 10
_DEEPEST_CONDITION = 3


def explain(
    store: Store,
    question: Question,
    text: str,
    state: int,
    semantics: str,
    deadline: Deadline,
    timeline: Timeline,
    conditions_under: str,
    *,
    depth: int | None = None,
) -> Explanation:
    """The `timeline` gives the states' names, times and order. `depth` is the number of levels to show.

    `conditions_under` is the semantics that commands' conditions were asked under.
    """
    if depth is not None and (type(depth) is not int or depth < 1):
        raise UsageError(f"the depth must be a positive integer, not {depth!r}")
    finder = _Finder(store, timeline, conditions_under, deadline)
    return replace(finder.explain(question, text, state, semantics, 0), depth=depth)


def _best_instance(
    store: Store, question: Question, state: int, semantics: str, deadline: Deadline
) -> tuple[Truth, Question, GroundProgram]:
    """Under a stable semantics, the instance to explain, with its truth and its ground program."""
    program = GroundProgram(store, question, state, semantics, deadline)
    answers = program.answers(brave=False)
    if not answers:
        return Truth.FALSE, question, program
    values, best = min(answers, key=lambda answer: answer[1] != "true")
    if values:
        chosen = dict(zip(question.wanted, values, strict=True))
        literals = tuple(substitute(literal, chosen) for literal in question.literals)
        question = replace(question, literals=literals, wanted=())
        program = GroundProgram(store, question, state, semantics, deadline)
    return Truth(best), question, program


@dataclass(slots=True)
class _Finder:
    store: Store
    timeline: Timeline
    conditions_under: str
    deadline: Deadline
    conditions_left: int = field(default=_CONDITIONS, init=False)

    def explain(self, asked: Question, text: str, state: int, semantics: str, nesting: int) -> Explanation:
        truth = model = outside = None
        details: list[Term] = []
        question = asked
        if semantics == "wf":
            terms = self.store.explain(question, state, "wf", self.deadline)
        else:
            truth, question, program = _best_instance(self.store, question, state, semantics, self.deadline)
            chosen = program.witness()
            terms = self.store.explain(question, state, program.as_term(chosen), self.deadline)
            others = set(range(1, len(program.atoms) + 1)) - chosen
            sides = [sorted(program.shown(each), key=sort_key) for each in (chosen, others)]
            model, outside = (tuple(map(show, each)) for each in sides)
            details.append(Term("model", *sides))
        steps = decode_steps(self.store, terms, question)
        if nesting < _DEEPEST_CONDITION:
            steps = [self._with_conditions(*pair, nesting + 1) for pair in zip(steps, terms, strict=True)]
        truth = steps[0].truth if truth is None else truth
        found = Explanation(text, state, semantics, truth, tuple(steps), model, outside)
        found = _placed(found, self.timeline)
        if truth is not Truth.FALSE and answer_variables(asked.literals):
            details.append(Term("instance_of", text))
        return replace(found, account=account(found, terms, details, self.store, self.deadline))

    def _with_conditions(self, step: Step, term: Term, nesting: int) -> Step:
        if not any(use and use.command for each in step.reasons for use in (each.rule, each.other)):
            return step
        reasons = []
        for reason, (_, first, second) in zip(step.reasons, map(fields, fields(term)[3]), strict=True):
            condition = self._condition(first, reason.rule, reason.kind != "unfired", nesting)
            other = self._condition(second, reason.other, True, nesting)
            reasons.append(replace(reason, condition=condition, other_condition=other))
        return replace(step, reasons=tuple(reasons))

    def _condition(
        self, cited: Any, use: RuleUse | None, has_fired: bool, nesting: int
    ) -> Explanation | None:
        noted = note(cited, "condition")
        if not (noted and use and self.conditions_left):
            return None
        terms, state = noted
        if state == "join":  # of several parents, which is not a state that can be asked
            return None
        self.conditions_left -= 1
        written = Rule(None, tuple(map(decode_literal, terms)))
        literals = substitute(written, variable_names(fields(fields(cited)[0])[1], written)).body
        wanted = tuple(variable for variable in answer_variables(literals) if variable.name != "_")
        # With the atom's values in it, this is not quite the question that the command asked: it may have
        # no answer, or be true of a value that was not yet in the domain.
        with suppress(EvaluationError, NoModelError, UsageError):
            question = Question(literals, use.place, wanted)
            found = self.explain(question, show_goal(literals), state, self.conditions_under, nesting)
            return found if bool(found.truth) == has_fired else None
        return None


def _placed(found: Explanation, timeline: Timeline) -> Explanation:
    reasons = [reason for step in found.steps for reason in step.reasons]
    numbers = {found.state, *(use.state for each in reasons for use in (each.rule, each.other) if use)}
    states = list(map(timeline.state, numbers))
    return replace(
        found,
        state_names={state.number: state.name for state in states if state.name is not None},
        state_times={state.number: show_time(state.time) for state in states if state.time is not None},
    )
