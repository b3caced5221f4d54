"""The values in a data frame or a cursor. They are known by their methods, so no library is imported."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, time
from typing import Any, NamedTuple

from topdown.errors import UsageError

_BATCH = 1024
_NARROW = re.compile(r"(?i)(float16|halffloat)|float32|\bfloat\[pyarrow")


class FineTime(NamedTuple):
    """A time to the nanosecond. `text` is in ISO form."""

    rounded: datetime | time
    text: str


def frame_columns(frame: Any) -> tuple[list[str], list[list[Any]]] | None:
    """The names and the values of the columns of a Polars or pandas frame, or None if it is not one."""
    if hasattr(type(frame), "iter_rows") and hasattr(type(frame), "get_columns"):
        return list(frame.columns), [_polars_values(column) for column in frame.get_columns()]
    if not hasattr(type(frame), "itertuples"):
        return None
    columns = [(str(name), _pandas_values(column)) for name, column in frame.items()]
    keys = []
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        if level.name is None and (level.inferred_type == "integer" or type(level).__name__ == "RangeIndex"):
            continue  # These are the positions that the rows had before they were sorted or filtered.
        key = "index" if level.name is None else str(level.name), _pandas_values(level)
        if level.name is None or key not in columns:  # `set_index` may leave the column too
            keys.append(key)
    return [name for name, _ in keys + columns], [values for _, values in keys + columns]


def _pandas_values(column: Any) -> list[Any]:
    values = [
        None if missing else value
        for value, missing in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]
    return as_written(values, column.dtype)


def _polars_values(column: Any) -> list[Any]:
    values = as_written(column.to_list(), column.dtype)
    if getattr(column.dtype, "time_unit", None) == "ns" or str(column.dtype) == "Time":
        if str(column.dtype).startswith("Duration"):
            return values
        # Python's times stop at the microsecond.
        return list(map(_with_nanoseconds, values, column.dt.nanosecond().to_list()))
    return values


def _with_nanoseconds(value: Any, nanoseconds: int | None) -> Any:
    if not nanoseconds or not nanoseconds % 1000:
        return value
    return FineTime(value, re.sub(r"\.\d{6}", f".{nanoseconds:09}", value.isoformat(timespec="microseconds")))


def as_written(values: list[Any], dtype: object) -> list[Any]:
    """The values, with each narrow float as the decimal that it prints as: 19.99, not 19.989999771118164."""
    narrow = _NARROW.search(repr(dtype))
    return [_shortest(value, "e" if narrow[1] else "f") for value in values] if narrow else values


def _shortest(value: Any, code: str) -> Any:
    if isinstance(value, list):
        return [_shortest(each, code) for each in value]
    if isinstance(value, float):
        for digits in range(3 if code == "e" else 6, 10):
            short = float(f"{value:.{digits}g}")
            with suppress(OverflowError):
                if struct.unpack(code, struct.pack(code, short))[0] == value:
                    return short
    return value


def is_cursor(rows: Any) -> bool:
    return hasattr(rows, "fetchmany") and hasattr(rows, "description")


def cursor_rows(cursor: Any) -> Iterator[Sequence[Any]]:
    if cursor.description is None:
        raise UsageError("the cursor has no result", hint="execute a SELECT on it first")
    names = [column[0] for column in cursor.description]
    while batch := list(cursor.fetchmany(_BATCH)):
        for row in batch:
            if not isinstance(row, Mapping):
                yield tuple(row)
            elif len(row) != len(names):
                message = f"the cursor has {len(names)} columns, but its rows are mappings of {len(row)}"
                raise UsageError(message, hint="give each column a name of its own, with AS")
            else:
                yield tuple(map(row.get, names) if row.keys() == set(names) else row.values())
