"""Compares the answers of systems that print them differently, without holding them in memory."""

from __future__ import annotations

import re
from collections.abc import Iterable
from hashlib import blake2b
from math import isclose

_SPELLING = re.compile(r"""\b[XY] = |[\s"']""")


def digest(answers: Iterable[str]) -> str:
    """Their number and a checksum, which ignores order, quotes, spaces and the variables' names."""
    count = checksum = 0
    for answer in answers:
        count += 1
        checksum += int(blake2b(_SPELLING.sub("", answer).encode(), digest_size=8).hexdigest(), 16)
    return f"{count} answers with checksum {checksum % 2**64:x}"


def total(answers: Iterable[str]) -> float:
    """The one answer of a workload that ends in a sum of money."""
    (answer,) = answers
    return float(_SPELLING.sub("", answer))


def agree(one: str | float, other: str | float) -> bool:
    """The peers compute money in floats, so a total need only agree to one part in a million."""
    if isinstance(one, float) and isinstance(other, float):
        return isclose(one, other, rel_tol=1e-6)
    return one == other


def shown_name(goal: str, number: int) -> str:
    """The name under which clingo prints a goal's answers. A whole relation is twice as quick by its own."""
    return goal.removesuffix("(X,Y)") if goal.endswith("(X,Y)") else f"g{number}"
