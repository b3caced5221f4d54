"""Splitting a CSV text into rows of cells."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from io import StringIO
from itertools import islice
from operator import itemgetter
from typing import TYPE_CHECKING

from topdown.errors import ParseError
from topdown.limits import NEVER, Deadline
from topdown.places import Place, Source
from topdown.syntax.pacing import paced
from topdown.tables.columns import Position

if TYPE_CHECKING:
    from _csv import Reader

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_SAMPLE_ROWS = 200
_SAMPLE_SIZE = 1 << 20  # characters


@dataclass(frozen=True, slots=True)
class Grid:
    """The rows that are not blank, each with the line on which it starts."""

    source: Source
    separator: str
    rows: Sequence[tuple[str, ...]]
    lines: Sequence[int]

    def row(self, index: int) -> list[str]:
        return [cell.strip() for cell in self.rows[index]]

    def column(self, index: int, deadline: Deadline) -> list[str]:
        return list(map(str.strip, map(itemgetter(index), paced(self.rows, deadline))))

    def rest(self, start: int) -> Grid:
        return Grid(self.source, self.separator, self.rows[start:], self.lines[start:])

    def error(self, index: int, message: str, hint: str) -> ParseError:
        return ParseError(message, Place(self.source, self.lines[index]), hint)

    def position(self, column: int, index: int) -> Position:
        line = self.lines[index]
        text = self.source.lines[line - 1]
        start = end = 0
        for cell in self.row(index)[: column + 1]:
            found = text.find(cell, end)  # which fails for a cell with a doubled quote or several lines
            start = end if found < 0 else found
            end = start + (found >= 0) * len(cell) + 1
        return Position(f"row {line}", Place(self.source, line, min(start, len(text)) + 1))


def read_grid(source: Source, deadline: Deadline) -> Grid:
    # The limit on a cell's size is the whole process's, so it is put back.
    usual = csv.field_size_limit(max(csv.field_size_limit(), min(len(source.text), (1 << 31) - 1)))
    try:
        return _grid(source, deadline)
    finally:
        csv.field_size_limit(usual)


def _grid(source: Source, deadline: Deadline) -> Grid:
    declared = re.match(r'"?sep=([^\n"\w ])"?[,;\t ]*(?=\n)', source.text, re.IGNORECASE)
    text = source.text[declared.end() :] if declared else source.text
    separator = declared[1] if declared else _separator(source)
    if '"' in text:
        _check_quotes(source, text, separator, deadline)
    reader = csv.reader(paced(StringIO(text), deadline), delimiter=separator, skipinitialspace=True)
    rows, lines, line = [], [], 1
    for cells in reader:
        if cells and (cells[0].strip() or "".join(cells).strip()):
            rows.append(tuple(cells))
            lines.append(line)
        line = reader.line_num + 1
    return Grid(source, separator, rows, lines)


def _check_quotes(source: Source, text: str, separator: str, deadline: Deadline) -> None:
    """Unless `csv` is strict, it lets an open quote swallow the rows below."""
    reader = _strict_reader(text, separator, deadline)
    line = 1
    try:
        for _ in reader:
            line = reader.line_num + 1
    except csv.Error:
        hint = 'end the cell with "; a quote inside a quoted cell is written ""'
        raise ParseError(
            "a quote in this row is not closed at its cell's end", Place(source, line), hint
        ) from None


def _strict_reader(text: str, separator: str, deadline: Deadline = NEVER) -> Reader:
    """Its cells lack the spaces after a closing quote, which a strict reader would refuse."""
    trimmed = re.sub(f'" +(?=[{re.escape(separator)}\n]|$)', '"', text)
    return csv.reader(
        paced(StringIO(trimmed), deadline), delimiter=separator, skipinitialspace=True, strict=True
    )


def _separator(source: Source) -> str:
    """The separator that splits most rows into the same number of cells.

    `csv.Sniffer` would choose between two that fit equally, as in `nut;2,5`, where we refuse.
    """
    sample = source.text[:_SAMPLE_SIZE]
    shares = {each: _regularity(_strict_reader(sample, each)) for each in _SEPARATORS if each in sample}
    best = [separator for separator, share in shares.items() if share == max(0.5, *shares.values())]
    if len(best) > 1 and best[1] != "|":
        message = f"cannot tell whether {_SEPARATORS[best[0]]} or {_SEPARATORS[best[1]]} separate the cells"
        hint = "add a first line such as sep=; or put the cells in double quotes"
        raise ParseError(message, Place(source, 1), hint)
    return best[0] if best else ","


def _regularity(rows: Iterable[list[str]]) -> float:
    widths: Counter[int] = Counter()
    try:
        for cells in islice((cells for cells in rows if "".join(cells).strip()), _SAMPLE_ROWS):
            widths[len(cells)] += 1
    except csv.Error:
        widths[1] += 1
    commonest = max((count for width, count in widths.items() if width > 1), default=0)
    return commonest / max(1, widths.total())
