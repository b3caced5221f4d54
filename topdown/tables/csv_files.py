"""A CSV text as facts: finding its header and its columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from topdown.errors import TopdownWarning, warn
from topdown.limits import Deadline
from topdown.places import Place, Source
from topdown.syntax.pacing import paced
from topdown.tables import totals
from topdown.tables.cells import Grid, read_grid
from topdown.tables.columns import Column
from topdown.tables.facts import Facts, table_facts
from topdown.tables.schema import Field, Schema, positions, spelling
from topdown.tables.typed import typed_texts
from topdown.tables.untyped import COMMA_NUMBER, MISSING, guessed_texts, kind, sample, usual_kind

_TITLE_ROWS = 20  # how far down a header that has the names asked for may be


def csv_facts(source: Source, schema: Schema, header: bool | None, deadline: Deadline) -> Facts:
    """With no `header` given, the first row is judged."""
    grid = read_grid(source, deadline)
    if not grid.rows:
        warn([TopdownWarning("the table is empty", Place(source, 1), "no facts are added")])
        return Facts(source.name, "", [], [])
    if schema.fields:
        grid, indexes, header = _named_columns(grid, schema.columns, header, deadline)
    else:
        _check_title(grid, header, deadline)
        grid = _squared(grid, deadline)
        indexes = _filled_columns(grid, deadline)
        header = _has_header(grid, indexes, deadline) if header is None else header
    titles = [(header and grid.row(0)[index]) or str(index + 1) for index in indexes]
    if header:
        _check_single_header(grid, indexes[0], deadline)
        grid = grid.rest(1)
    if len(grid.rows) > 1:
        _check_last_row(grid, deadline)
    types = [field.type for field in schema.columns] or [None] * len(indexes)
    texts = []
    for title, index, type in zip(titles, indexes, types, strict=True):
        cells, locate = grid.column(index, deadline), partial(grid.position, index)
        column = Column(title, cells, locate, type, grid.separator == ";")
        texts.append((typed_texts if type else guessed_texts)(column, deadline))
    if grid.rows and totals.adds_up(grid.row(-1)[0], texts):
        raise grid.error(-1, totals.MESSAGE, totals.HINT)
    labels = grid.column(0, deadline) if "total" in source.text.lower() else []
    if (row := totals.first_subtotal(labels, texts)) is not None:
        message = "this row looks like a subtotal, which would be counted as one more fact"
        raise grid.error(row, message, "delete the subtotals; if it is a row of data, move it to the top")
    return table_facts(source.name, schema, texts, grid.lines, deadline)


def _named_columns(
    grid: Grid, fields: Sequence[Field], header: bool | None, deadline: Deadline
) -> tuple[Grid, Sequence[int], bool]:
    """The rows less any title, where the fields are in them, and whether the first is a header."""
    wanted = {spelling(field.name) for field in fields}
    shared = [len(wanted.intersection(map(spelling, cells))) for cells in grid.rows[:_TITLE_ROWS]]
    if header is False and shared[0] < len(wanted):
        first = grid.row(0)
        if len(first) < len(fields) or any(first[len(fields) :]):
            message = f"this row has {len(first)} cells, for {len(fields)} columns"
            raise grid.error(0, message, "with no header, list every column, in order")
        return _squared(grid, deadline), range(len(fields)), False
    grid = grid.rest(shared.index(max(shared)))
    indexes = positions(fields, grid.row(0), "the header", Place(grid.source, grid.lines[0]))
    return _squared(grid, deadline), indexes, True


def _check_title(grid: Grid, header: bool | None, deadline: Deadline) -> None:
    first = grid.row(0)
    if any(first[1:]) or (len(first) > 1 and header is False):
        return
    if 2 * sum(any(map(str.strip, cells[1:])) for cells in paced(grid.rows, deadline)) >= len(grid.rows):
        hint = "delete the lines above the table"
        below = (grid.source.lines[line - 1] for line in paced(grid.lines[1:], deadline))
        if len(first) > 1:
            hint += "; if it is a row of data, pass --no-header"
        elif all(re.fullmatch(COMMA_NUMBER, line) for line in below):
            hint = "if the commas below mark decimals, write numbers like 1234.5; otherwise " + hint
        raise grid.error(0, "this line has one cell, and looks like a title", hint)


def _squared(grid: Grid, deadline: Deadline) -> Grid:
    """No row is shorter than the first. Rows may differ in length only by empty cells at their ends."""
    first = grid.rows[0]
    if len(set(map(len, paced(grid.rows, deadline)))) == 1:
        return grid
    for index, cells in paced(enumerate(grid.rows), deadline):
        if "".join(first[len(cells) :] + cells[len(first) :]).strip():
            message = (
                f"this row has {len(cells)} cell{'s' * (len(cells) > 1)}, and the first has {len(first)}"
            )
            hint = "put a cell that holds the separator in straight double quotes, and delete any notes"
            raise grid.error(index, message, hint)
    return replace(grid, rows=[cells + first[len(cells) :] for cells in paced(grid.rows, deadline)])


def _filled_columns(grid: Grid, deadline: Deadline) -> range:
    """The columns, less the empty ones that a spreadsheet leaves at the edges."""
    filled = [
        index
        for index in range(len(grid.rows[0]))
        if any(cells[index].strip() for cells in paced(grid.rows, deadline))
    ]
    return range(filled[0], filled[-1] + 1)


def _has_header(grid: Grid, indexes: Sequence[int], deadline: Deadline) -> bool:
    """A word above numbers or dates is a name, and a number or a date above its like is data."""
    is_year = re.compile("(?:19|20)[0-9][0-9]").fullmatch
    body, signs = grid.rest(1), set[bool | None]()
    for index in indexes:
        top = grid.row(0)[index]
        below = sample(cells[index].strip() for cells in paced(body.rows, deadline))
        if kind(top) != "text":
            is_alike = kind(top) == usual_kind(below) and (not is_year(top) or any(map(is_year, below)))
            signs.add(False if is_alike or not below else None)
        elif usual_kind(below) != "text" and top.lower() not in MISSING:
            signs.add(True if any(map(str.isalpha, top)) and not top[0].isdigit() else None)
    if signs in ({True}, {False}):
        return True in signs
    hint = "say which with --header or --no-header, or name the columns, as in PREDICATE(NAME, ...)"
    raise grid.error(0, "cannot tell whether the first row is a header", hint)


def _check_last_row(grid: Grid, deadline: Deadline) -> None:
    first, *others = last = grid.row(-1)
    if totals.is_called_total(last):
        raise grid.error(-1, totals.MESSAGE, totals.HINT)
    above = paced(grid.rows[:-1], deadline)
    if " " in first and not any(others) and all(any(map(str.strip, cells[1:])) for cells in above):
        raise grid.error(-1, "the last row has only its first cell, and looks like a note", totals.HINT)


def _check_single_header(grid: Grid, column: int, deadline: Deadline) -> None:
    name = grid.rows[0][column]
    for index in [at for at, cells in paced(enumerate(grid.rows), deadline) if cells[column] == name][1:]:
        if grid.row(index) == grid.row(0):
            hint = "delete this line; or if the first row is data, pass --no-header"
            raise grid.error(index, "the header is repeated", hint)
