"""A column that has no type. Its cells are read as they stand, unless that is unlikely to be meant."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import filterfalse, islice

from topdown.limits import Deadline
from topdown.syntax.bulk import DATE
from topdown.syntax.pacing import paced
from topdown.tables.columns import Column, converted
from topdown.tables.dates import DateReader, is_date, is_unusual_date
from topdown.tables.numbers import NUMBER
from topdown.tables.typed import typed_texts

_SHORT = r"(?!.{200})"  # guessing at what a longer cell was meant to be is slow, and idle
COMMA_NUMBER = rf"{_SHORT}[-+]?[0-9][0-9. ']*,[0-9][0-9,.]*(?:[eE][-+]?[0-9]+)?"
_POINT_GROUPS = r"0|-?[1-9][0-9]{0,2}(?:\.[0-9]{3}){0,9}"
_DECORATION = r"[-+\u2212()%$\u00a3\u00a5\u20ac' ]{0,3}"
_DIGITS = r"\d+(?:[ ,.'\u2019]\d\d\d)*(?:[.,\uff0e]\d*)?|\.\d+"
_AMOUNT = re.compile(rf"{NUMBER}|{_SHORT}{_DECORATION}(?:{_DIGITS}){_DECORATION}|{COMMA_NUMBER}")
_NUMBER = re.compile(NUMBER)
_OTHER_BOOLEAN = re.compile("TRUE|FALSE|True|False")
MISSING = frozenset({"", "na", "n/a", "nan", "null", "none", "nil", "unknown", "-", "?", "#n/a"})
_SAMPLE = 200  # cells


def kind(cell: str) -> str:
    """What a person would take the cell for: a `number`, a `date` or `text`."""
    return "number" if _AMOUNT.fullmatch(cell) else "date" if is_date(cell) else "text"


def sample(cells: Iterable[str]) -> list[str]:
    """The first cells that have a value, by which a column is judged."""
    return list(islice((cell for cell in cells if cell.lower() not in MISSING), _SAMPLE))


def usual_kind(cells: Sequence[str]) -> str:
    """The kind of most of the cells."""
    kinds = list(map(kind, cells))
    return next((each for each in ("number", "date") if 2 * kinds.count(each) > len(kinds)), "text")


def guessed_texts(column: Column[str], deadline: Deadline) -> Sequence[str]:
    """Each cell as the text of a term: a number or a date if it is plainly one, and otherwise an atom."""
    if dates := date_texts(column, deadline):
        return dates
    first = sample(paced(column.cells, deadline))
    if usual_kind(first) == "number":
        _check_grouping(column, deadline)
        _check_numbers(column, deadline)
    elif first and {"true", "false"}.issuperset(map(str.lower, first)):
        if shouted := next(filter(_OTHER_BOOLEAN.fullmatch, column.others("true|false", deadline)), None):
            hint = f"{column.cure('boolean')}, or the type text to keep its case"
            raise column.misfit(shouted, f"would be text, and not {shouted.lower()}", hint)
    elif quoted := next(filter(_is_curly, filterfalse(str.isascii, paced(column.cells, deadline))), None):
        hint = f'quote a cell with straight quotes, "; to keep these, {column.cure("text")}'
        raise column.misfit(quoted, "is in curly quotes", hint)
    return typed_texts(column, deadline)


def date_texts(column: Column[str], deadline: Deadline) -> Sequence[str] | None:
    """The cells as dates, if some are dates that the language would not take for such as they are written."""
    first = sample(paced(column.cells, deadline))
    has_dates = usual_kind(first) == "date"
    cells = dict.fromkeys(column.others(DATE, deadline)) if has_dates else first
    unusual = next(filter(is_unusual_date, paced(cells, deadline)), None)
    # Databases and frames write a day as its midnight.
    are_days = has_dates and all(cell.endswith(" 00:00:00") for cell in first)
    if unusual is None and not are_days:
        return None
    if unusual and not has_dates:
        hint = f"write it like 1990-01-31; if it is no date, {column.cure('any')}"
        raise column.misfit(unusual, "looks like a date, in a column that has other things", hint)
    read = DateReader(paced(cells, deadline), None)
    return converted(column, lambda cell: read(cell) if cell else "''", DATE, deadline, quoted=True)


def _is_curly(cell: str) -> bool:
    return cell[0] in "\u201c\u201e" and cell[-1] in "\u201c\u201d"


def _check_numbers(column: Column[str], deadline: Deadline) -> None:
    """Refuse a cell that would be text among numbers. A code such as 007 is meant as text."""
    word = next(
        filterfalse(_NUMBER.fullmatch, column.others(r"[0-9]*|-?[1-9][0-9]*\.[0-9]+", deadline)), None
    )
    if word is None:
        return
    if re.fullmatch(COMMA_NUMBER, word):
        hint = f"write numbers like 1234.5, with a point and no grouping, or {column.cure('float')}"
        raise column.misfit(word, "has a comma that may mark decimals or thousands", hint)
    if kind(word) == "number":
        hint = f"{column.cure('float')}, or the type text if it is no number"
        raise column.misfit(word, "may be a number or text", hint)
    hint = f"correct it, or {column.cure('text')}; the type any keeps both numbers and text"
    raise column.misfit(word, "is text, in a column of numbers", hint)


def _check_grouping(column: Column[str], deadline: Deadline) -> None:
    """Refuse a cell like 1.234, in a column that seems to come from where thousands are written so."""
    others = filterfalse(re.compile(_POINT_GROUPS).fullmatch, paced(column.cells, deadline))
    if column.semicolons and all(cell.lower() in MISSING for cell in others):
        for cell in paced(column.cells, deadline):
            if "." in cell:
                hint = f"write it with no grouping; if the point marks decimals, {column.cure('any')}"
                raise column.misfit(cell, "has a point that may mark decimals or thousands", hint)
