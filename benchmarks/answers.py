"""Compares the answers of systems that print them differently, without holding them in memory."""

from __future__ import annotations

import re
from collections.abc import Iterable
from hashlib import blake2b

_SPELLING = re.compile(r"""\b[XY] = |[\s"']""")


def digest(answers: Iterable[str]) -> str:
    """Their number and a checksum, which ignores order, quotes, spaces and the variables' names."""
    count = checksum = 0
    for answer in answers:
        count += 1
        checksum += int(blake2b(_SPELLING.sub("", answer).encode(), digest_size=8).hexdigest(), 16)
    return f"{count} answers with checksum {checksum % 2**64:x}"


def shown_name(goal: str, number: int) -> str:
    """The name under which clingo prints a goal's answers. A whole relation is twice as quick by its own."""
    return goal.removesuffix("(X,Y)") if goal.endswith("(X,Y)") else f"g{number}"
