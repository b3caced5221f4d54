"""A progress bar for a long list of goals."""

from __future__ import annotations

import sys
import time
from collections.abc import Generator, Iterable
from typing import TypeVar

from topdown.cli.output import Output

_Item = TypeVar("_Item")
_INTERVAL = 0.1
_CELLS = 30
_ERASE = "\r\x1b[K"


def with_progress(items: Iterable[_Item], total: int) -> Generator[_Item, None, None]:
    """The items, with a bar on standard error, if that is a terminal, while they are awaited.

    The bar is taken down before each item is handed on, if results go to a terminal too.
    """
    out = Output(sys.stderr)
    if not out.is_terminal:
        yield from items
        return
    shares_screen = sys.stdout.isatty()
    start = drawn = time.monotonic()

    def draw(done: int) -> None:
        full = _CELLS * done // max(total, 1)
        bar = out.paint("true", "━" * full) + out.paint("guide", "─" * (_CELLS - full))
        # The cursor goes back to the margin, so that a warning overwrites the bar and does not follow it.
        write(f"{_ERASE}{bar} {done:,}/{total:,} goals, {time.monotonic() - start:.0f} s\r")

    def write(text: str) -> None:
        out.stream.write(text)
        out.stream.flush()

    try:
        draw(0)
        for done, item in enumerate(items, 1):
            if shares_screen:
                write(_ERASE)
            yield item
            if shares_screen or time.monotonic() - drawn > _INTERVAL:
                draw(done)
                drawn = time.monotonic()
    finally:
        write(_ERASE)
