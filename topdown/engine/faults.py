"""The engine's errors and warnings. prolog/topdown/api/messages.pl words them, and this adds the place."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from topdown.engine.encoding import GOAL_SOURCE
from topdown.engine.uses import fields
from topdown.errors import (
    EvaluationError,
    InternalError,
    LikelyMistake,
    LimitError,
    ParseError,
    StateError,
    TopdownError,
    TopdownWarning,
    UsageError,
)
from topdown.limits import Limits, exceeded, how_to_raise, out_of_memory
from topdown.places import Place, Source
from topdown.syntax import Term, show, tokenize
from topdown.syntax.term_parser import Locator

_ERRORS = {"evaluation": EvaluationError, "parse": ParseError, "state": StateError, "usage": UsageError}
_NEAR_LINES = 20
_NEAR = 1_000  # characters of each


def error_for(fault: Any, sources: Sequence[Source], goal: Place | None, limits: Limits) -> TopdownError:
    """The error for a term that Prolog threw. `goal` is the place of the goal that was asked."""
    match fault:
        case Term("error", (_, Term("topdown", (Term("worded") as worded,)))):
            return _worded_error(worded, sources, goal, limits)
        case Term("error", (Term("resource_error", (resource,)), _)):
            return (
                out_of_memory(goal)
                if resource in ("memory", "no_memory")
                else exceeded(limits, "memory", goal)
            )
        case Term("error", (Term("existence_error", ("knowledge_base", _)), _)):
            return UsageError("the knowledge base is closed")
    return InternalError(f"internal error in the Prolog engine: {show(fault)[:400]}", goal)


def is_doubt(error: BaseException) -> bool:
    """Whether the error is that a question needs a doubt (prolog/topdown/checks/doubts.pl)."""
    match getattr(error.__context__, "term", None):
        case Term("error", (Term("evaluation_error", (Term("doubt"),)), _)):
            return True
    return False


def misuses_date(error: BaseException) -> bool:
    """Whether the error is that a date was used as a number, or the reverse (update/conditions.pl)."""
    match getattr(error.__context__, "term", None):
        case Term("error", (Term("type_error", (kind, value)), _)):
            return kind == "date" or (kind == "number" and isinstance(value, str) and value[4:8:3] == "--")
    return False


def _worded_error(
    worded: Term, sources: Sequence[Source], goal: Place | None, limits: Limits
) -> TopdownError:
    kind, message, hint, where = fields(worded)
    place = _place(where, sources, goal)
    if not isinstance(kind, Term):
        return _ERRORS[kind](message, place, hint or None)
    (limit,) = fields(kind)
    if limit == "memory":  # Python's watch on the process may come first, and has the words
        return exceeded(limits, limit, place)
    if isinstance(hint, Term):
        hint = fields(hint)[1] + how_to_raise(limit)
    return LimitError(message, place, hint or None, limit=limit)


def warning_for(worded: Term, sources: Sequence[Source], goal: Place | None) -> TopdownWarning:
    kind, message, hint, where = fields(worded)
    warning = (LikelyMistake if kind else TopdownWarning)(message, _place(where, sources, goal), hint or None)
    if isinstance(warning, LikelyMistake):
        warning.kind = kind
    return warning


def _place(where: Term | tuple[()], sources: Sequence[Source], goal: Place | None) -> Place | None:
    if not isinstance(where, Term):
        return goal
    source, line, column, word = fields(where)
    place = goal if source == GOAL_SOURCE else Place(sources[source], line, column)
    return narrowed(place, str(word)) if place and word != () else place


def narrowed(statement: Place, word: str) -> Place:
    """The place of the word, if it is written once near the start of the statement."""
    lines = statement.source.lines[statement.line - 1 : statement.line + _NEAR_LINES] or [""]
    start = statement.column - 1
    text = "\n".join([lines[0][start : start + _NEAR], *(line[:_NEAR] for line in lines[1:])])
    tokens = takewhile(lambda token: token.kind != "stop", tokenize(text))
    offsets = [token.start for token in tokens if token.text in (word, show(word))]
    return Locator(text, statement).place(offsets[0]) if len(offsets) == 1 else statement
