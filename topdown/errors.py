"""Every error and warning that topdown raises."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from topdown.places import Place

_PACKAGE = os.path.dirname(__file__) + os.sep


class _Report(Exception):
    def __init__(self, message: str, place: Place | None = None, hint: str | None = None) -> None:
        super().__init__(message, place, hint)
        self.message = message
        self.place = place
        self.hint = hint

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}", self.place.excerpt()] if self.place else [self.message]
        if self.hint:
            lines.append(f"hint: {self.hint}")
        return "\n".join(lines)


class TopdownError(_Report):
    """The base of topdown's errors: a `message`, and where they are known a `place` and a `hint`."""


class ParseError(TopdownError):
    """Text that is not a program, a goal or a table of facts. `others` holds its further errors."""

    others: Sequence[ParseError] = ()

    def __str__(self) -> str:
        return "\n".join([super().__str__(), *map(str, self.others)])


class StateError(TopdownError):
    """A state that does not exist, or a name that is taken."""


class UsageError(TopdownError):
    """A request that cannot be met as it is put, such as an unknown semantics or a closed knowledge base."""


class FileError(TopdownError):
    """A file that cannot be read or written."""


class EvaluationError(TopdownError):
    """Arithmetic that has no value, such as a division by zero."""


class NoModelError(TopdownError):
    """The state has no stable model. `rules` are a few `RuleUse`s that cause it."""

    rules: Sequence[Any] = ()


class IntegrityError(TopdownError):
    """An update was not stored, because of the `findings` that it brings."""

    findings: Sequence[Any] = ()


class LimitError(TopdownError):
    """A limit of time, memory or size was reached. `limit` is "time", or the name of a field of `Limits`."""

    def __init__(
        self, message: str, place: Place | None = None, hint: str | None = None, *, limit: str = "memory"
    ) -> None:
        super().__init__(message, place, hint)
        self.limit = limit


class PrologUnavailableError(TopdownError):
    """SWI-Prolog is missing, too old or broken. The hint has the command that installs it."""


class InternalError(TopdownError):
    """A bug in topdown."""


class TopdownWarning(_Report, UserWarning):
    """Input that is legal but probably not what was meant."""


class LikelyMistake(TopdownWarning):
    """A warning that `check` lists too, as a finding of this `kind`."""

    kind = ""


def warn(found: Iterable[TopdownWarning]) -> None:
    """Issue the warnings, from the line of the program that called topdown."""
    for warning in found:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
            frame, level = frame.f_back, level + 1
        warnings.warn(warning, stacklevel=level)
