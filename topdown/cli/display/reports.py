"""Errors and warnings: the place, the cause, the quoted line and a hint."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from topdown.cli.output import Line, Output, width
from topdown.errors import TopdownError, TopdownWarning
from topdown.places import Place


def show_error(out: Output, error: TopdownError) -> None:
    for each in (error, *getattr(error, "others", ())):
        out.lines(report("error", each.message, each.place, each.hint))


def show_warning(out: Output, warning: TopdownWarning) -> None:
    out.lines(report("warning", warning.message, warning.place, warning.hint))


@contextmanager
def printing_warnings(out: Output) -> Iterator[None]:
    """Print each distinct warning of topdown's once. Those of libraries are not for the user."""
    seen: set[tuple[str, str]] = set()

    def show(warning: Warning | str, *_: object, **__: object) -> None:
        if isinstance(warning, TopdownWarning) and (key := (str(warning.place), warning.message)) not in seen:
            seen.add(key)
            with suppress(OSError):
                show_warning(out, warning)

    with warnings.catch_warnings():
        warnings.simplefilter("always", TopdownWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def report(
    severity: str, message: str, place: Place | None, hint: str | None, evidence: Sequence[Line] = ()
) -> Iterator[Line]:
    """An error with a place starts `FILE:LINE:COLUMN: cause`; all else also names its severity.

    The `evidence`, if there is any, takes the place of the quoted line.
    """
    first, *rest = message.split("\n")
    if place and severity == "error":
        yield [(severity, f"{place}: "), ("heading", first)]
    else:
        yield [("heading", f"{place}: " if place else ""), (severity, f"{severity}: "), ("heading", first)]
    yield from ([("plain", line)] for line in rest)
    yield from evidence
    if place and not evidence:
        quoted, caret = place.excerpt().split("\n")
        yield [("plain", quoted)]
        yield [("plain", " " * width(quoted[: len(caret) - 1])), (severity, "^")]
    for number, line in enumerate(hint.split("\n") if hint else ()):
        yield [("hint", "      " if number else "hint: "), ("plain", line)]
