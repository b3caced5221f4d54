"""Prolog's exceptions, as errors for users."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from topdown.engine.encoding import GOAL_SOURCE
from topdown.engine.uses import bindings, fields
from topdown.errors import EvaluationError, ParseError, TopdownError, UsageError
from topdown.limits import Limits, exceeded, out_of_memory
from topdown.places import Place, Source
from topdown.syntax import Term, is_ground, show

_ARITHMETIC = {
    "zero_divisor": ("division by zero", "add a test to the body that the divisor is `=\\= 0`"),
    "float_overflow": ("the result is too large for a float", "integers have no such bound"),
    "undefined": ("the result is undefined", "add a test of the function's argument to the body"),
}
_SHOWN = 60


def error_for(fault: Any, sources: Sequence[Source], goal: Place | None, limits: Limits) -> TopdownError:
    """The error for a term that Prolog threw. `goal` is the place of the goal that was asked."""
    formal, context = fields(fault) if _is(fault, "error") else (fault, None)
    place, values = goal, ""
    if _is(context, "topdown"):
        origin = fields(context)[0]
        source, line, column = fields(origin)[:3]
        place = goal if source == GOAL_SOURCE else Place(sources[source], line, column)
        bound = [f"{name} = {_short(value)}" for name, value in bindings(origin) if is_ground(value)]
        values = f", with {', '.join(bound)}" if bound else ""
    if _is(formal, "resource_error"):
        name = fields(formal)[0]
        if name in ("memory", "no_memory"):
            return out_of_memory(place)
        return exceeded(limits, name if name in ("depth", "digits", "steps") else "memory", place)
    if _is(formal, "evaluation_error"):
        message, hint = _ARITHMETIC.get(fields(formal)[0], _ARITHMETIC["undefined"])
        return EvaluationError(message + values, place, hint)
    if _is(formal, "type_error") and place and fields(formal)[0] in ("evaluable", "integer", "number"):
        return _type_error(formal, place, values)
    if _is(formal, "existence_error") and fields(formal)[0] == "knowledge_base":
        return UsageError("the knowledge base is closed")
    if _is(formal, "domain_error") and fields(formal)[0] == "literal":
        return ParseError(f"{_short(fields(formal)[1])} is not a literal", place)
    return TopdownError(f"internal error in the Prolog engine: {show(fault)[:400]}", place)


def _type_error(formal: Term, place: Place, values: str) -> TopdownError:
    expected, culprit = fields(formal)
    if expected == "evaluable":
        hint = "docs/language.md lists the functions; arithmetic is pure, with no random numbers and no clock"
        return ParseError(f"{_short(culprit)} is not an arithmetic function", place, hint)
    if expected == "integer":
        hint = "convert it with truncate/1 or round/1"
        return EvaluationError(f"{_short(culprit)} is not an integer{values}", place, hint)
    hint = "use `=`, `\\=` or `@<` to compare terms that are not numbers"
    return EvaluationError(f"arithmetic on {_short(culprit)}, which is not a number{values}", place, hint)


def _is(term: Any, name: str) -> bool:
    return isinstance(term, Term) and term.name == name


def _short(value: Any) -> str:
    text = show(value)
    return text if len(text) <= _SHOWN else text[: _SHOWN - 3] + "..."
