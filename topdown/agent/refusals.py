"""Errors as the ISO terms that library(topdown) raises in plain swipl."""

from __future__ import annotations

from topdown.engine.runtime import PrologFault
from topdown.errors import IntegrityError, LikelyMistake, LimitError, ParseError, TopdownError
from topdown.places import printable
from topdown.syntax import Term, Value


class Refusal(Exception):
    """The formal part of an ISO error, and then its message, unless Prolog words it."""


def wording(error: TopdownError) -> str:
    return "\n".join(map(printable, str(error).split("\n")))


def formal(error: TopdownError) -> Value:
    """The ISO term for an error that Python has worded: the engine's own, if it raised one."""
    match error.__context__:
        case PrologFault(term=Term("error", (term, _))):
            return term
        case LikelyMistake():
            return Term(
                "evaluation_error", Term("doubt", Term("worded", error.message, error.hint or "none"))
            )
    if isinstance(error, LimitError):
        return Term("resource_error", error.limit)
    if isinstance(error, IntegrityError):
        return Term("permission_error", "store", "update", error.findings[0].kind)
    if isinstance(error, ParseError):
        return Term("syntax_error", error.message)
    return Term("domain_error", "topdown_request", error.message)
