"""Finding stretches of plain ground facts, which Prolog can read without our parser.

The patterns admit only text that both readers take for the same facts, once `for_prolog` has respelt its
dates and whole numbers. Anything else ends the stretch, and goes the general way.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import date, datetime
from functools import cache

from topdown.limits import Deadline
from topdown.syntax.notation import show
from topdown.syntax.numerals import normal_number
from topdown.syntax.pacing import WINDOW, paced, skip
from topdown.syntax.times import Time
from topdown.syntax.vocabulary import SPECIAL_WORDS

MARKER = "#state."
MAX_DIGITS = 40
SHORTEST = 8  # statements: fewer are not worth a run
PIECE = 1 << 17  # characters of one state's facts
STATE_PIECES = 16  # a run of states is longer, since each run must archive what the last one left

# Quoted text with only such escapes as both readers take alike.
QUOTED = "|".join(
    rf"{mark}[^{mark}\\\x00-\x1f]*(?:(?:{mark}{mark}|\\[\\'\"nt])[^{mark}\\\x00-\x1f]*)*{mark}"
    for mark in "'\""
)

_DEEPEST = 100
_NOT_BRACKETS = bytes(set(range(256)) - set(b"()[]."))
_NAME = "[a-z][A-Za-z0-9_]*"
# What may be a misspelt command goes the general way too, where Prolog looks at each statement.
_COMMAND_LIKE = r"(?:assert|retract|abolish|always|cancel_)[a-z_]*|(?:event|cancel|when)\((?:assert|retract)"
_RESERVED = f"(?:{'|'.join(SPECIAL_WORDS)}|end_of_file|{_COMMAND_LIKE})[(.]"
_NUMBER = rf"-?(?:[1-9][0-9]{{0,{MAX_DIGITS - 1}}}|0)(?:\.[0-9]{{1,{MAX_DIGITS}}}|)"
# Only days that every year has, since the parser has something to say about those that do not exist.
DATE = r"[1-9][0-9]{3}-(?!02-29|02-3|0[469]-31|11-31)(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"
_CONSTANT = rf"""(?:{_NAME}|{_NUMBER}|{DATE}|'[^'\\\x00-\x1f]*'|"[^"\\\x00-\x1f]*")"""
_CONSTANTS = rf"{_CONSTANT}(?:, *{_CONSTANT})*\)"
_MAY_DIFFER = re.compile(
    r"[-.](?:(?<=\.)(?:0+[,)\]]|[0-9]{8}|(?<=[0-9]{9}\.)[0-9])|(?<=[0-9]-)[0-9]{2}-[0-9]{2}[,)\]])"
)
_HEADING = "#state"
_LINE_MARKER = "\n" + _HEADING
_TIME = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T(?:[01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}(?:\.[0-9]{6}|)Z?|)"  # in UTC


@cache
def _pattern(*, nested: bool) -> re.Pattern[str]:
    if nested:  # Any sequence of brackets passes, and `is_well_bracketed` pairs them.
        after = r"[)\]]*(?:, *|(?=\.\s))"
        arguments = rf"(?:{_NAME}(?:{after}|\()|(?:{_NUMBER}|{DATE}|{QUOTED}|\[\]){after}|\[)+(?<=\))"
    else:
        arguments = _CONSTANTS
    atom = rf"(?!{_RESERVED}){_NAME}(?:\({arguments}|)"
    # A marker must begin its line, so that none is ever looked for inside a comment or quotes.
    statement = rf"(?:(?:not +-?|-|){atom}|^#state(?: on {_TIME}|))\."
    return re.compile(rf"[ \t\n]*(?:{statement}[ \t\n]+|%[^\n\x00]*\n[ \t\n]*)*", re.MULTILINE)


def stretch_ends(text: str, start: int, deadline: Deadline) -> tuple[int, int]:
    """Where the facts, unnamed `#state` lines and comments from `start` end: without nesting, and with it."""
    flat = skip(_pattern(nested=False), text, start, deadline)
    return flat, flat if flat == len(text) else skip(_pattern(nested=True), text, flat, deadline)


def for_prolog(run: str) -> str:
    """A run with no times of states, with its bare dates in quotes and no fraction on its whole numbers."""
    if not _MAY_DIFFER.search(run):
        return run
    return _respelling().sub(_respelt, run)


@cache
def _respelling() -> re.Pattern[str]:
    # A decimal of over 15 digits may be whole once it is rounded to a float.
    number = r"-?(?:[0-9]+\.0+(?![0-9])|(?=[0-9.]{17})[0-9]+\.[0-9]+)"
    return re.compile(rf"{QUOTED}|%.*|(?P<date>{DATE})|(?<![0-9])(?P<number>{number})")


def _respelt(found: re.Match[str]) -> str:
    if found.lastgroup == "number":
        return show(normal_number(float(found[0])))
    return f"'{found[0]}'" if found.lastgroup == "date" else found[0]


def is_flat_lines(text: str) -> bool:
    """Whether a short text is nothing but facts of constants, each a line."""
    return len(text) <= WINDOW and _flat_lines().fullmatch(text) is not None


@cache
def _flat_lines() -> re.Pattern[str]:
    fact = rf"(?:not |)-?(?!{_RESERVED}){_NAME}(?:\({_CONSTANTS}|)\."
    return re.compile(rf"{fact}(?:\n{fact})*\n?")


def is_well_bracketed(text: str, start: int, end: int, depth: int, deadline: Deadline) -> bool:
    """Whether each fact of a stretch has its brackets in pairs, around terms no deeper than `depth`."""
    outlines: set[bytes] = set()
    for first, last in fact_pieces(text, start, end):
        deadline.check()
        piece = text[first:last]
        if "'" in piece or '"' in piece or "%" in piece:
            piece = re.sub(f"{QUOTED}|%.*", "", piece)
        outlines.update(re.sub(r"\.[0-9]", "", piece).encode().translate(None, _NOT_BRACKETS).split(b"."))
    return all(
        _is_one_group(outline, min(depth, _DEEPEST)) for outline in paced(outlines, deadline) if outline
    )


def _is_one_group(outline: bytes, depth: int) -> bool:
    inside = outline[1:-1]
    for _ in range(depth):
        if not inside:
            break
        # Both kinds are marked before either is removed, so that a round takes off one level.
        inside = inside.replace(b"()", b".").replace(b"[]", b".").replace(b".", b"")
    return not inside


def is_short(text: str, start: int, end: int) -> bool:
    if end - start > WINDOW:
        return False
    return text.count(".\n", start, end) + text.count(". ", start, end) < SHORTEST


def first_marker(text: str, start: int, end: int) -> int:
    """The offset of the first `#state.` of a stretch, or its end."""
    return start if text.startswith(_HEADING, start, end) else text.find(_LINE_MARKER, start, end) + 1 or end


def last_marker(text: str, start: int, end: int) -> int:
    """The offset of the last `#state.` that begins before `end`, in a stretch that has one at `start`."""
    return text.rfind(_LINE_MARKER, start, end) + 1 or start


def count_states(run: str) -> int:
    return run.count(_LINE_MARKER) + 1


def state_times(run: str) -> list[Time | None]:
    """The time of each state of a run. A day or a second that does not exist is a `ValueError`."""
    if f"{_HEADING} on" not in run:
        return [None] * count_states(run)
    return list(map(_time, re.findall(rf"{_LINE_MARKER}(?: on ({_TIME}))?", "\n" + run)))


def _time(text: str) -> Time | None:
    if "T" in text:
        return datetime.fromisoformat(text.rstrip("Z") + "+00:00")
    return date.fromisoformat(text) if text else None


def without_times(run: str) -> str:
    return re.sub(f"{_LINE_MARKER} on {_TIME}", _LINE_MARKER, "\n" + run)[1:]


def fact_pieces(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cut a stretch of facts between lines."""
    while start < end:
        cut = text.find("\n", start + PIECE, end) + 1 or end
        yield start, cut
        start = cut
