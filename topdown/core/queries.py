"""From a caller's goal to a question for the engine, and from its rows to answers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from topdown.core.given import Given
from topdown.engine.rows import Rows
from topdown.engine.store import Question
from topdown.errors import UsageError
from topdown.limits import Deadline, Limits
from topdown.places import Place, Source
from topdown.results.answers import Answers, answers_of
from topdown.syntax import (
    Goal,
    Literal,
    Term,
    Variable,
    answer_variables,
    check_value,
    is_ground,
    make_source,
    read_goal,
    show_fact,
    show_goal,
    substitute,
    variables,
)
from topdown.syntax.lone_variables import quantified
from topdown.syntax.predicates import Predicate


@dataclass(frozen=True, slots=True)
class Query:
    """A goal that has been read, at a state that exists, with what is given there."""

    question: Question
    text: str
    state: int
    given: Given | None = None


def as_goal(
    goal: str | Term | Goal, dialect: str | None, own: frozenset[str], limits: Limits, deadline: Deadline
) -> Goal:
    if isinstance(goal, Goal):
        return goal
    if isinstance(goal, Term):
        goal = show_fact(goal)
    elif not isinstance(goal, str):
        raise UsageError(f"a goal is text or a Term, not {type(goal).__name__}")
    source = make_source("<goal>", goal, deadline)
    return read_goal(source, dialect=dialect, own=own, limits=limits, deadline=deadline)


def question_of(goal: Goal, bind: Mapping[str, object] | None, limits: Limits) -> Question:
    literals = _bound(goal, bind, limits) if bind else goal.literals
    wanted = tuple(variable for variable in answer_variables(literals) if not variable.name.startswith("_"))
    return Question(quantified(literals, wanted), goal.place, wanted, goal.symbolic)


def _bound(goal: Goal, bind: Mapping[str, object], limits: Limits) -> tuple[Literal, ...]:
    known = variables(goal.literals)
    values = {Variable(name): check_value(value, limits) for name, value in bind.items()}
    for variable, value in values.items():
        if variable not in known:
            hint = f"its variables are {', '.join(each.name for each in known)}" if known else None
            raise UsageError(f"the goal has no variable {variable.name!r} to bind", goal.place, hint)
        if not is_ground(value):
            raise UsageError(f"the value for {variable.name} has a variable in it", goal.place)
    return tuple([substitute(literal, values) for literal in goal.literals])


def trivial(state: int) -> Query:
    """A query that holds wherever there is a model."""
    return Query(Question((Literal("true"),), Place(Source("<goal>", "true"), 1), ()), "true", state)


def most_general(predicate: Predicate, state: int) -> Query:
    literals = (Literal(predicate.most_general()),)
    text = show_goal(literals)
    return Query(Question(literals, Place(Source("<goal>", text), 1), variables(literals)), text, state)


def collate(query: Query, semantics: str, rows: Rows) -> Answers:
    names = [variable.name for variable in query.question.wanted]
    answers = answers_of(query.question.literals, names, rows.columns, rows.truths)
    return Answers(answers, query.text, query.state, semantics)
