"""Refusing a last row that is the total of the others, which as a fact would double every sum."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

_WORDS = "(?:grand |sub-?)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|totaal|totale|somme|suma"
_ONLY_TOTAL = re.compile(rf"(?:{_WORDS}) ?:?", re.IGNORECASE)
_MAYBE_TOTAL = re.compile(rf"\b(?:{_WORDS})\b|^all$|^$", re.IGNORECASE)

MESSAGE = "the last row looks like a total, which would be counted as one more fact"
HINT = "delete it; if it is a row of data, move it above another row"


def is_called_total(row: Sequence[str]) -> bool:
    label = next(filter(None, row))
    return bool(_ONLY_TOTAL.fullmatch(label)) and any(re.search(r"\d", cell) for cell in row)


def adds_up(label: str, texts: Sequence[Sequence[str]]) -> bool:
    """Whether the last row is labelled like "Total 2024" or not at all, and has the sum of a column."""
    return bool(_MAYBE_TOTAL.search(label)) and any(map(_ends_in_sum, texts))


def _ends_in_sum(texts: Sequence[str]) -> bool:
    try:
        *parts, last = [0.0 if text == "''" else float(text) for text in texts]
    except ValueError:
        return False
    return sum(map(bool, parts)) > 1 and math.isclose(sum(parts), last)
