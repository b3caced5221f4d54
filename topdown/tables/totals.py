"""Refusing a row that is the total of others, which as a fact would double every sum."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import compress, count

_WORDS = "(?:grand |sub-?)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|totaal|totale|somme|suma"
_ONLY_TOTAL = re.compile(rf"(?:{_WORDS}) ?:?", re.IGNORECASE)
_MAYBE_TOTAL = re.compile(rf"\b(?:{_WORDS})\b|^all$|^$", re.IGNORECASE)
_SUBTOTAL = re.compile(r"\b(?:sub-?)?total\b", re.IGNORECASE)

MESSAGE = "the last row looks like a total, which would be counted as one more fact"
HINT = "delete it; if it is a row of data, move it above another row"


def is_called_total(row: Sequence[str]) -> bool:
    label = next(filter(None, row))
    return bool(_ONLY_TOTAL.fullmatch(label)) and any(re.search(r"\d", cell) for cell in row)


def adds_up(label: str, texts: Sequence[Sequence[str]]) -> bool:
    """Whether the last row is labelled like "Total 2024" or not at all, and has the sum of a column."""
    return bool(_MAYBE_TOTAL.search(label)) and any(map(_ends_in_sum, texts))


def first_subtotal(labels: Sequence[str], texts: Sequence[Sequence[str]]) -> int | None:
    """The first row that is labelled like "North Total", and has the sum of the rows since the last such."""
    start = 0
    for index in compress(count(), map(_SUBTOTAL.search, labels)):
        if any(_ends_in_sum(column[start : index + 1]) for column in texts):
            return index
        start = index + 1
    return None


def _ends_in_sum(texts: Sequence[str]) -> bool:
    try:
        *parts, last = [0.0 if text == "''" else float(text) for text in texts]
    except ValueError:
        return False
    return sum(map(bool, parts)) > 1 and math.isclose(sum(parts), last)
