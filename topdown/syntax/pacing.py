"""Working through a large text in steps, with a look at the deadline between them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import chain, islice
from typing import TypeVar

from topdown.limits import Deadline

_Item = TypeVar("_Item")

WINDOW = 1 << 15  # characters; the matcher also keeps a record of every repetition, so it is fed little
_BATCH = 1 << 10


def skip(pattern: re.Pattern[str], text: str, start: int, deadline: Deadline) -> int:
    """The end of the repetitions of a pattern such as `(?:a|bc)*`, each of which fits in half a window."""
    while True:
        found = pattern.match(text, start, start + WINDOW)
        end = found.end() if found else start
        if end < start + WINDOW // 2:
            return end
        start = end
        deadline.check()


def paced(items: Iterable[_Item], deadline: Deadline) -> Iterable[_Item]:
    """The items, until the deadline raises its error."""
    if deadline.remaining() is None:
        return items
    remaining = iter(items)

    def batch() -> list[_Item]:
        deadline.check()
        return list(islice(remaining, _BATCH))

    return chain.from_iterable(iter(batch, []))
