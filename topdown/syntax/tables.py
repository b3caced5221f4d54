"""Rows of data as the text of facts."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable, Sequence
from itertools import filterfalse
from typing import Any

from topdown.errors import ParseError, TopdownWarning, UsageError
from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Place, Source
from topdown.syntax.cells import Row, read_rows
from topdown.syntax.diagnosis import excerpt
from topdown.syntax.files import read_source
from topdown.syntax.numerals import show_integer
from topdown.syntax.pacing import paced, without_collections
from topdown.syntax.printer import show
from topdown.syntax.quoting import quote, show_atom
from topdown.syntax.substitution import is_ground
from topdown.syntax.terms import compound, to_value
from topdown.syntax.vocabulary import atom_fault

# An exponent needs a fraction or a sign, so that a code such as 12e3 stays text.
# Each run of digits is matched in a look-ahead, so that a long one is not given back a digit at a time.
_WHOLE, _FRACTION, _POWER = (f"(?=(?P<{name}>[0-9]+))(?P={name})" for name in ("whole", "fraction", "power"))
_NUMBER = rf"-?(?!0[0-9]){_WHOLE}(?:\.{_FRACTION}|(?![eE][0-9]))(?:[eE][-+]?{_POWER})?"
_SHORT = r"(?!.{200})"  # guessing at what a longer cell was meant to be is slow, and idle
_COMMA_NUMBER = rf"{_SHORT}[-+]?[0-9][0-9. ']*,[0-9][0-9,.]*(?:[eE][-+]?[0-9]+)?"
_POINT_GROUPS = r"0|-?[1-9][0-9]{0,2}(?:\.[0-9]{3}){0,9}"
_DECORATION = r"[-+\u2212()%$\u00a3\u20ac' ]{0,3}"
_AMOUNT = rf"{_SHORT}{_DECORATION}(?:\d+(?:[ '\u2019]\d\d\d)*(?:[.\uff0e]\d*)?|\.\d+){_DECORATION}"
_TOTALS = ("total", "totals", "grand total", "sum")
_MISSING = frozenset({"", "na", "n/a", "nan", "null", "none", "nil", "unknown", "-", "?", "#n/a"})
_LIMITS = Limits()


def facts_source(predicate: str, rows: Iterable[Sequence[object]], deadline: Deadline = NEVER) -> Source:
    """One fact on a line for each row of Python values."""
    lines = []
    openings: dict[int, str] = {}
    for row in rows:
        deadline.check()
        try:
            if type(row) is not tuple and (isinstance(row, str | bytes) or not isinstance(row, Sequence)):
                hint = "give each row as a tuple; a row of one value is (value,)"
                raise UsageError(f"a {type(row).__name__} is not a row", hint=hint)
            size = len(row)
            opening = openings.get(size) or openings.setdefault(size, _predicate_text(predicate, size))
            lines.append(f"{opening}({','.join(map(_value_text, row))}).\n" if size else f"{opening}.\n")
        except UsageError as error:
            raise UsageError(f"row {len(lines) + 1}: {error.message}", hint=error.hint) from None
    return Source(f"<rows of {predicate}>", "".join(lines))


def read_table(
    path: str | os.PathLike[str],
    predicate: str,
    *,
    header: bool | None = None,
    encoding: str | None = None,
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
) -> Source:
    """A CSV file as facts, each on the line of its row. With no `header` given, the first row is judged."""
    source = read_source(path, encoding=encoding, limits=limits, deadline=deadline)
    with without_collections(source.text):
        return _facts(source, predicate, header, deadline)


def _facts(source: Source, predicate: str, header: bool | None, deadline: Deadline) -> Source:
    rows = read_rows(source, deadline)
    if not rows:
        _warn("the table is empty", Place(source, 1), "no facts are added")
        return Source(source.name, "")
    _check_shape(source, rows, header, deadline)
    columns, header = _filled_columns(source, rows, header, deadline)
    _check_total(source, rows)
    opening = _predicate_text(predicate, len(columns))
    if header:
        _check_single_header(source, rows, deadline)
        rows, columns = rows[1:], [column[1:] for column in columns]
    lines = [""] * len(source.lines)
    texts = [_column_texts(source, rows, column, deadline) for column in columns]
    for (line, _), arguments in zip(paced(rows, deadline), zip(*texts, strict=True), strict=True):
        lines[line - 1] = f"{opening}({','.join(arguments)})."
    return Source(source.name, "\n".join(lines) + "\n")


def _predicate_text(predicate: str, arity: int) -> str:
    name = to_value(predicate)
    if not isinstance(name, str) or not name:
        raise UsageError(f"the name of a predicate must be text that is not empty, not {predicate!r}")
    if fault := atom_fault(compound(name, (0,) * arity), head=True):
        raise UsageError(f"{excerpt(name)}/{arity} cannot have facts: {fault}", hint="choose another name")
    return quote(name) if name == "not" else show_atom(name)


def _value_text(data: Any) -> str:
    if type(data) is str and data.isascii():
        return show_atom(data)
    if type(data) is int:
        return show_integer(data)
    value = to_value(data)
    if not is_ground(value):
        raise UsageError("a fact cannot hold a variable")
    return _atom_text(value) if isinstance(value, str) else show(value)


def _atom_text(atom: str, deadline: Deadline = NEVER) -> str:
    # The bulk route takes letters beyond ASCII only inside quotes.
    return show_atom(atom) if atom.isascii() and atom.isprintable() else quote(atom, deadline)


def _check_shape(source: Source, rows: list[Row], header: bool | None, deadline: Deadline) -> None:
    line, first = rows[0]
    alone = not any(first[1:]) and (len(first) == 1 or header is not False)
    if alone and 2 * sum(any(cells[1:]) for _, cells in paced(rows, deadline)) >= len(rows):
        hint = "delete the lines above the table"
        if len(first) > 1:
            hint += "; if it is a row of data, pass --no-header"
        elif all(re.fullmatch(_COMMA_NUMBER, source.lines[n - 1]) for n, _ in paced(rows[1:], deadline)):
            hint = "if the commas below mark decimals, write numbers like 1234.5; otherwise " + hint
        raise ParseError("this line has one cell, and looks like a title", Place(source, line), hint)
    for other, cells in paced(rows, deadline):
        if len(cells) != len(first) and any(first[len(cells) :] + cells[len(first) :]):
            message = (
                f"this row has {len(cells)} cell{'s' * (len(cells) > 1)}, and the first has {len(first)}"
            )
            hint = "put a cell that holds the separator in straight double quotes, and delete any notes"
            raise ParseError(message, Place(source, other), hint)


def _filled_columns(
    source: Source, rows: list[Row], header: bool | None, deadline: Deadline
) -> tuple[list[Sequence[str]], bool]:
    """The columns, less the empty ones that a spreadsheet leaves at the edges, and whether they are named."""
    size = min(len(cells) for _, cells in paced(rows, deadline))
    columns: list[Sequence[str]] = [
        [cells[index] for _, cells in paced(rows, deadline)] for index in range(size)
    ]
    filled = [index for index, column in enumerate(columns) if any(column)]
    kept = columns[filled[0] : filled[-1] + 1]
    if header is None:
        header = _has_header(source, rows[0][0], kept, deadline)
    if len(kept) < len(columns) and not header:
        message = (
            f"empty columns at the edge are left out: the facts take {len(kept)} of {len(columns)} cells"
        )
        _warn(message, Place(source, rows[0][0]), "to keep a column, name it in a header")
    return kept, header


def _has_header(source: Source, line: int, columns: list[Sequence[str]], deadline: Deadline) -> bool:
    is_number = re.compile(f"{_SHORT}(?:{_NUMBER}|0[0-9]+|{_COMMA_NUMBER})").fullmatch
    is_year = re.compile("(?:19|20)[0-9][0-9]").fullmatch
    labelled = numeric = doubtful = False
    for column in columns:
        top, below = column[0], {cell for cell in paced(column[1:], deadline) if cell.lower() not in _MISSING}
        if is_number(top):
            numeric = True
            doubtful |= bool(is_year(top) and below) and not any(map(is_year, paced(below, deadline)))
        elif below and all(map(is_number, paced(below, deadline))) and top.lower() not in _MISSING:
            labelled = True
            doubtful |= not any(map(str.isalpha, top)) or top[0].isdigit()
    if labelled != numeric and not doubtful:
        return labelled
    hint = "say which with --header or --no-header"
    _warn("cannot tell whether the first row is a header, so it is read as data", Place(source, line), hint)
    return False


def _check_single_header(source: Source, rows: list[Row], deadline: Deadline) -> None:
    for line, cells in paced(rows[1:], deadline):
        if cells == rows[0][1]:
            hint = "delete this line; or if the first row is data, pass --no-header"
            raise ParseError("the header is repeated", Place(source, line), hint)


def _check_total(source: Source, rows: list[Row]) -> None:
    line, cells = rows[-1]
    label = next(filter(None, cells)).lower().rstrip(":")
    if label in _TOTALS and any(re.fullmatch(_NUMBER, cell) for cell in cells):
        _warn(
            "the last row looks like a total, and is read as a fact",
            Place(source, line),
            "delete it if it is one",
        )


def _column_texts(source: Source, rows: list[Row], column: Sequence[str], deadline: Deadline) -> list[str]:
    """Each cell as the text of a term."""
    words = list(filterfalse(re.compile(_NUMBER).fullmatch, paced(column, deadline)))
    _check_words(source, rows, column, words, deadline)
    atoms = {word: _atom_text(word, deadline) for word in paced(set(paced(words, deadline)), deadline)}
    return [atoms.get(cell, cell) for cell in paced(column, deadline)]


def _check_words(
    source: Source, rows: list[Row], column: Sequence[str], words: list[str], deadline: Deadline
) -> None:
    """Speak up about cells that would be text, and were probably not meant as they stand."""

    def place(cell: str) -> Place:
        line = rows[column.index(cell)][0]
        return Place(source, line, max(0, source.lines[line - 1].find(cell)) + 1)

    if grouped := _grouped_number(source, rows, column, deadline):
        _warn(
            f"the point in {grouped} is read as marking decimals, and may mark thousands",
            place(grouped),
            "write numbers like 1234.5, with no grouping",
        )
    numbers = len(column) - len(words)
    words = [word for word in paced(words, deadline) if word and not (word.isascii() and word.isdigit())]
    present = [word for word in paced(words, deadline) if word.lower() not in _MISSING]
    commas = list(filter(re.compile(_COMMA_NUMBER).fullmatch, paced(present, deadline)))
    if commas and len(commas) == len(present):
        message = f"the comma in {excerpt(commas[0])} may mark decimals or thousands"
        raise ParseError(message, place(commas[0]), "write numbers like 1234.5, with a point and no grouping")
    if words and (
        numbers > len(words)
        or (present and all(map(re.compile(_AMOUNT).fullmatch, paced(present, deadline))))
    ):
        word = (present or words)[0]
        _warn(
            f"`{excerpt(word)}` is read as text, not as a number",
            place(word),
            "a number is like 42, -7 or 1234.5",
        )
    if curly := next(
        (word for word in paced(words, deadline) if word[0] in "\u201c\u201e" and word[-1] in "\u201c\u201d"),
        None,
    ):
        _warn(
            "these curly quotes are read as part of the text",
            place(curly),
            'quote a cell with straight quotes, "',
        )


def _grouped_number(source: Source, rows: list[Row], column: Sequence[str], deadline: Deadline) -> str | None:
    """A cell like 1.234, in a column that looks as if it came from where thousands are written so."""
    fits = re.compile(_POINT_GROUPS).fullmatch
    if not all(fits(cell) or cell.lower() in _MISSING for cell in paced(column, deadline)):
        return None
    points = {cell.count("."): cell for cell in paced(column[::-1], deadline)}
    is_likely = max(points, default=0) > 1 or (points and ";" in source.lines[rows[0][0] - 1])
    return points.get(1) if is_likely else None


def _warn(message: str, place: Place, hint: str) -> None:
    warnings.warn(TopdownWarning(message, place, hint), stacklevel=2)
