"""Values under named columns, as a database or a data frame gives them, as facts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from operator import itemgetter
from typing import Any

from topdown.errors import ParseError, UsageError
from topdown.limits import Deadline
from topdown.syntax.numerals import show_integer
from topdown.syntax.pacing import paced
from topdown.tables import totals
from topdown.tables.columns import Column, Position
from topdown.tables.facts import Facts, table_facts, value_text
from topdown.tables.frames import FineTime, as_written
from topdown.tables.schema import Field, Schema, positions
from topdown.tables.typed import typed_texts
from topdown.tables.untyped import date_texts

_PLAIN = frozenset({str, int, type(None)})
_EXACT = 1 << 53  # from here on, floats skip whole numbers


def columns_of(rows: Sequence[Sequence[Any]], width: int, deadline: Deadline) -> list[list[Any]]:
    return [list(map(itemgetter(index), paced(rows, deadline))) for index in range(width)]


def record_facts(
    name: str,
    table: str,
    names: Sequence[str],
    values: Sequence[list[Any]],
    schema: Schema,
    deadline: Deadline,
) -> Facts:
    """`values` has those of each column. `why` cites the table as `name`, and errors call it `table`."""
    if not names:
        raise UsageError(f"{table} has no columns")
    fields = schema.columns or [Field(name, None) for name in names]
    indexes = positions(fields, names, table, None) if schema.fields else range(len(names))

    def locate(index: int) -> Position:
        return Position(f"row {index + 1} of {table}")

    texts = []
    for index, (_, type) in zip(indexes, fields, strict=True):
        column = Column(names[index], values[index], locate, type)
        column = replace(column, cells=_each(_converter(column.cells, type), column, deadline))
        texts.append((_own_texts if type in (None, "any") else _typed_texts)(column, deadline))
    count = len(values[0])
    if count and isinstance(label := values[0][-1], str) and label and totals.adds_up(label, texts):
        raise ParseError(f"{locate(count - 1).row}: {totals.MESSAGE}", hint=totals.HINT)
    return table_facts(name, schema, texts, range(1, count + 1), deadline)


def plain_values(values: Sequence[Any]) -> list[Any]:
    """A column's values, with atoms for booleans and times, and `None` for what is missing."""
    return list(map(_converter(values, None), values))


def _converter(values: Sequence[Any], type_name: str | None) -> Callable[[Any], Any]:
    # pandas has no type for dates, and keeps each as its midnight, with no zone.
    are_days = all(_is_day(value) for value in values if isinstance(value, datetime | FineTime))

    def convert(value: Any) -> Any:
        if type(value) in _PLAIN:
            return value
        if getattr(value, "ndim", None) is not None:
            value = _from_numpy(value)
        if isinstance(value, bool):
            return "true" if value else "false"
        if _is_missing(value):
            return None
        if isinstance(value, datetime) and are_days:
            return value.date().isoformat()
        moment = value.rounded if isinstance(value, FineTime) else value
        if isinstance(moment, datetime) and moment.utcoffset() is None and type_name in (None, "any"):
            hint = "give the column a zone, as with tz_localize, or the type text to keep its times as text"
            raise UsageError(f"the time {moment} has no zone", hint=hint)
        if isinstance(value, FineTime):
            return value.text
        return value.isoformat() if isinstance(value, date | time) else value

    return convert


def _is_missing(value: Any) -> bool:
    """Whether it is pandas' NA or NaT, or a NaN. A Decimal's may refuse to be compared."""
    if type(value).__name__ == "NAType":
        return True
    return bool(value.is_nan() if hasattr(value, "is_nan") else value != value)


def _is_day(value: datetime | FineTime) -> bool:
    if isinstance(value, FineTime):
        return False
    return value != value or (value.timetz() == time() and not getattr(value, "nanosecond", 0))


def _from_numpy(value: Any) -> Any:
    if value.dtype.kind in "mM":  # whose `tolist` may be a count of nanoseconds
        raise UsageError(f"a {value.dtype} cannot be a term", hint="convert it with pandas, or to text")
    return as_written([value.tolist()], value.dtype)[0]


def _typed_texts(column: Column[Any], deadline: Deadline) -> Sequence[str]:
    cell = _text if column.type == "text" else lambda value: _cell(value).strip()
    return typed_texts(replace(column, cells=_each(cell, column, deadline)), deadline)


def _cell(value: Any) -> str:
    if isinstance(value, bytes | list | tuple | dict):
        raise UsageError(f"a value of type {type(value).__name__} is not a cell", hint="leave the column out")
    return "" if value is None else show_integer(value) if type(value) is int else str(value)


def _text(value: Any) -> str:
    """pandas makes floats of a column of integers if one is missing, so 123.0 stands for 123."""
    if not (isinstance(value, float) and value.is_integer()):
        return _cell(value)
    if abs(value) >= _EXACT:
        raise UsageError(f"the float {value} may have lost digits", hint="keep the column as text or Int64")
    return str(int(value))


def _own_texts(column: Column[Any], deadline: Deadline) -> Sequence[str]:
    """Each value keeps the type that it has. Missing ones would all be equal, so they need a type."""
    kinds = set(map(type, column.cells))
    if column.type is None and type(None) in kinds:
        hint = f"fill it in, or leave the row out; to read it as '', {column.cure('any')}"
        raise column.error(list(map(type, column.cells)).index(type(None)), "the value is missing", hint)
    if column.type is None and kinds == {str} and (dates := date_texts(column, deadline)):
        return dates
    return _each(lambda value: value_text("" if value is None else value), column, deadline)


def _each(convert: Callable[[Any], Any], column: Column[Any], deadline: Deadline) -> list[Any]:
    results: list[Any] = []
    try:
        results.extend(map(convert, paced(column.cells, deadline)))
    except UsageError as error:
        raise column.error(len(results), error.message, error.hint) from None
    return results
