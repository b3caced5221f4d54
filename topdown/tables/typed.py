"""The cells of a column that has a type."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from topdown.limits import Deadline
from topdown.syntax.bulk import DATE
from topdown.tables.columns import Column, Misfit, converted
from topdown.tables.dates import DateReader
from topdown.tables.facts import atom_text
from topdown.tables.numbers import NUMBER, PLAIN_NUMBER, NumberReader, exact_text

PLAIN_ATOM = "[a-z][A-Za-z0-9_]*"

# A spreadsheet saves TRUE and FALSE in its own language.
_BOOLEANS = {
    word: meaning
    for meaning, words in {
        "true": "true t yes y 1 1.0 wahr vrai verdadero verdadeiro vero waar",
        "false": "false f no n 0 0.0 falsch faux falso onwaar",
    }.items()
    for word in words.split()
}
_DAY_FIRST = {"date": None, "date_dmy": True, "date_mdy": False}
_NUMBER = re.compile(NUMBER)


def typed_texts(column: Column[str], deadline: Deadline) -> Sequence[str]:
    """Each cell as the text of a term. The first that does not fit is an error."""
    if column.type in ("integer", "float"):
        cells = column.others("[0-9]*", deadline)
        numbers = NumberReader(cells, whole=column.type == "integer", semicolons=column.semicolons)
        return converted(column, numbers, numbers.plain, deadline)
    if column.type in _DAY_FIRST:
        reader = DateReader(column.others(DATE, deadline), _DAY_FIRST[column.type])
        return converted(column, reader, DATE, deadline, quoted=True)
    if column.type == "boolean":
        return converted(column, _boolean, "true|false", deadline)
    if column.type == "text":
        return converted(column, partial(atom_text, deadline=deadline), PLAIN_ATOM, deadline)
    if column.cells and re.fullmatch(DATE, column.cells[0]):
        return converted(column, partial(_any, deadline=deadline), DATE, deadline, quoted=True)
    return converted(column, partial(_any, deadline=deadline), f"{PLAIN_ATOM}|{PLAIN_NUMBER}", deadline)


def _any(cell: str, deadline: Deadline) -> str:
    return exact_text(cell) if _NUMBER.fullmatch(cell) else atom_text(cell, deadline)


def _boolean(cell: str) -> str:
    if cell.lower() not in _BOOLEANS:
        raise Misfit("is not a boolean", "write TRUE or FALSE, yes or no, or 1 or 0")
    return _BOOLEANS[cell.lower()]
