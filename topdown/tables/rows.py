"""Rows that a Python program gives: sequences of values, a data frame or a database cursor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol

from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline
from topdown.places import Source
from topdown.tables.facts import Facts, facts_text, merged, predicate_text, value_text
from topdown.tables.frames import cursor_rows, frame_columns, is_cursor
from topdown.tables.records import columns_of, plain_values, record_facts
from topdown.tables.schema import read_schema


class _Frame(Protocol):
    @property
    def columns(self) -> Any: ...


class _Cursor(Protocol):
    def fetchmany(self, size: int, /) -> Any: ...


Rows = Iterable[Sequence[object]] | _Frame | _Cursor


def facts_source(predicate: str, rows: Rows, deadline: Deadline = NEVER, *, distinct: bool = False) -> Source:
    """One fact on a line for each row. `predicate` may choose and type columns, as for a table."""
    if isinstance(predicate, str) and (named := _named_columns(predicate, rows, deadline)):
        schema = read_schema(predicate)
        facts = record_facts(f"<rows of {schema.predicate}>", *named, schema, deadline)
        return facts_text(facts, distinct, deadline)
    return _plain_facts(predicate, rows, distinct, deadline)


def returned_rows(result: Any) -> Any:
    """The rows of a frame or a cursor that an external's function returned. Anything else stays as it is."""
    if frame := frame_columns(result):
        return _without_repeats(zip(*map(plain_values, frame[1]), strict=True))
    return _without_repeats(cursor_rows(result)) if is_cursor(result) else result


def _without_repeats(rows: Iterable[Sequence[Any]]) -> Iterator[Sequence[Any]]:
    """The rows come while a question runs, which is too late to tell whether a sum over them is needed."""
    seen = set()
    for row in rows:
        if (key := tuple(map(repr, row))) in seen:
            cure = "add a column that tells them apart, or drop the repeats, as with SELECT DISTINCT"
            raise UsageError(f"the row ({', '.join(key)}) comes twice, and would count once: {cure}")
        seen.add(key)
        yield row


def _named_columns(
    predicate: str, rows: Any, deadline: Deadline
) -> tuple[str, list[str], list[list[Any]]] | None:
    """What messages call the table, the names of its columns, and their values."""
    if frame := frame_columns(rows):
        return "the frame", *frame
    if is_cursor(rows):
        records = list(deadline.watch(cursor_rows(rows)))
        names = [str(column[0]) for column in rows.description]
        return "the cursor", names, columns_of(records, len(names), deadline)
    if ":" not in predicate or not predicate.endswith(")"):
        return None
    names = [field.name for field in read_schema(predicate).columns]
    records = list(_checked(rows, deadline))
    for number, row in enumerate(records, 1):
        if len(row) != len(names):
            message = f"row {number} has {len(row)} values, for {len(names)} columns"
            raise UsageError(message, hint="plain rows have no names, so list every column, in order")
    return "the rows", names, columns_of(records, len(names), deadline)


def _checked(rows: Any, deadline: Deadline) -> Iterator[Sequence[Any]]:
    if not isinstance(rows, Iterable):
        hint = "give a list of tuples, a pandas or Polars data frame, or a database cursor"
        raise UsageError(f"a {type(rows).__name__} has no rows", hint=hint)
    for number, row in enumerate(rows, 1):
        deadline.check()
        if type(row) is not tuple and (isinstance(row, str | bytes) or not isinstance(row, Sequence)):
            hint = "give each row as a tuple; a row of one value is (value,)"
            raise UsageError(f"row {number}: a {type(row).__name__} is not a row", hint=hint)
        yield row


def _plain_facts(predicate: str, rows: Any, distinct: bool, deadline: Deadline) -> Source:
    """Plain rows may differ in length. Those of each length are a table of their own."""
    name, lines = f"<rows of {predicate}>", list[str]()
    tables: dict[int, tuple[str, list[str], list[int]]] = {}
    for number, row in enumerate(_checked(rows, deadline), 1):
        try:
            if len(row) not in tables:
                tables[len(row)] = predicate_text(predicate, len(row)), [], []
            opening, texts, numbers = tables[len(row)]
            lines.append(f"{opening}({','.join(map(value_text, row))})." if row else f"{opening}.")
        except UsageError as error:
            raise UsageError(f"row {number}: {error.message}", hint=error.hint) from None
        texts.append(lines[-1])
        numbers.append(number)
    if not distinct:
        for size, (opening, texts, numbers) in tables.items():
            lines += merged(Facts(name, f"{opening}/{size}", texts, numbers), (), deadline)
    return Source(name, "\n".join([*lines, ""]))
