"""A stream that text for people is written to, with or without colour.

A line is a sequence of (role, text) fragments. The role chooses the colour; the text is only ever text.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TextIO

from topdown.places import printable

Fragment = tuple[str, str]
Line = Sequence[Fragment]

_COLOURS = {
    "heading": "1",
    "atom": "1",
    "guide": "2",
    "place": "2",
    "variable": "36",
    "state": "34",
    "hint": "36",
    "true": "32",
    "false": "31",
    "undefined": "33",
    "contradictory": "35",
    "gained": "32",
    "lost": "31",
    "error": "1;31",
    "warning": "1;33",
}
_LINES_AT_ONCE = 4096
_ENCODER = json.JSONEncoder(ensure_ascii=False)


class Output:
    """By default a terminal gets colour, unless NO_COLOR is set or TERM is `dumb`."""

    def __init__(self, stream: TextIO | None = None, colour: bool | None = None) -> None:
        self.stream = stream or sys.stdout
        if colour is None:
            colour = self.is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.colour = colour

    @property
    def is_terminal(self) -> bool:
        return self.stream.isatty()

    def paint(self, role: str, text: str) -> str:
        """The text made harmless, in the colour of the role. An unknown role has none."""
        text = harmless(text)
        code = self.colour and text and _COLOURS.get(role)
        return f"\x1b[{code}m{text}\x1b[0m" if code else text

    def line(self, *fragments: Fragment) -> None:
        self.lines([fragments])

    def lines(self, lines: Iterable[Line]) -> None:
        paint = self.paint
        self.painted("".join([paint(role, text) for role, text in line]) for line in lines)

    def painted(self, lines: Iterable[str]) -> None:
        """Write lines that are harmless already."""
        remaining = iter(lines)
        while batch := list(islice(remaining, _LINES_AT_ONCE)):
            self.stream.write("\n".join(batch) + "\n")
        self.stream.flush()

    def document(self, text: str) -> None:
        """Write a program or a drawing: as it is to a file or a pipe, and made harmless to a terminal."""
        if text or self.is_terminal:
            self.verbatim([text.removesuffix("\n")])

    def verbatim(self, texts: Iterable[str]) -> None:
        """As `document`, for texts that each need a line end."""
        if self.is_terminal:
            texts = (harmless(line.expandtabs()) for text in texts for line in text.split("\n"))
        self.painted(texts)

    def json(self, record: object) -> None:
        """Write one line of JSON."""
        self.painted([json_text(record)])


def json_text(record: object) -> str:
    """JSON that is harmless, with letters beyond ASCII as they are if that is enough."""
    text = as_utf8(_ENCODER.encode(record))
    return text if text.isprintable() else json.dumps(record)


def harmless(text: str) -> str:
    return text if text.isprintable() else printable(as_utf8(text))


def as_utf8(argument: str) -> str:
    """An argument read as UTF-8, where the locale's encoding has made nothing of its bytes."""
    try:
        return argument.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return argument


def width(text: str) -> int:
    """The number of columns that a terminal gives to harmless text."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return wcswidth(harmless(text))


def padding(text: str, columns: int) -> str:
    return " " * (columns - width(text))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
