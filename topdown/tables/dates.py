"""Dates as spreadsheets save them: `1990-01-31`, `1990/01/31`, `31.01.1990`, `31 Jan 1990` and others."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from topdown.tables.columns import Misfit

# The calendar module's names follow the locale, and a file must read alike everywhere.
_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number
    for number, name in enumerate(_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4] if name == "september" else name)
}
_ISO_DATE = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}")
_LONGEST = 80
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_GAP = r"(?:[-/.,] ?| )"
_DAY = r"[0-9]{1,2}(?:st|nd|rd|th)"
_TIME = r"(?:(?:t|,? )([0-9]{1,2}:[0-9:.]+(?: ?[ap]m)?) ?(?:z|utc|[-+][0-9:]{2,5})?)?"
_PART = rf"({_DAY}|[0-9]{{1,4}}|[a-z]+)"
_DATE = re.compile(rf"{_WEEKDAY}{_PART}{_GAP}{_PART}{_GAP}([0-9]{{1,4}})\.?{_TIME}")
_MIDNIGHT = re.compile(r"(?:00?|12(?=.*am)):00(?::00(?:\.0+)?)?(?: ?am)?")
_EXAMPLES = "write it like 1990-01-31 or 31 Jan 1990, or give the column the type text"


class _Parts(NamedTuple):
    """`first` and `second` are the month and the day, in that order if they are `ordered`."""

    year: str
    first: int
    second: int
    ordered: bool
    time: str | None


class DateReader:
    """Reads the cells of one column. Unless `day_first` is given, a cell such as 31/01/1990 must show it."""

    def __init__(self, cells: Iterable[str], day_first: bool | None) -> None:
        self._day_first = _evident_order(cells) if day_first is None else day_first

    def __call__(self, cell: str) -> str:
        """The source text of the date."""
        parts = _parts(cell)
        if parts is None:
            is_serial = re.fullmatch(r"[0-9]{5}(?:\.[0-9]+)?", cell)
            hint = "a spreadsheet may have saved its number for the day; format the column as dates"
            raise Misfit("is not a date", hint if is_serial else _EXAMPLES)
        if len(parts.year) != 4:
            raise Misfit("does not say its century", "save the years with four digits")
        if parts.time and not _MIDNIGHT.fullmatch(parts.time):
            raise Misfit("has a time of day", "save the date alone, or give the column the type text")
        month, day = parts.first, parts.second
        order = ""
        if not parts.ordered and month != day:
            if self._day_first is None and max(month, day) <= 12:
                hint = "give the column the type date_dmy or date_mdy"
                raise Misfit("may have its day or its month first", hint)
            order = f", with the {'day' if self._day_first else 'month'} first"
            if self._day_first:
                month, day = day, month
        try:
            return f"'{date(int(parts.year), month, day)}'"
        except ValueError:
            hint = "correct it" + "; date_dmy has the day first, and date_mdy the month" * bool(order)
            raise Misfit(f"is no day of the calendar{order}", hint) from None


def is_unusual_date(cell: str) -> bool:
    """Whether it looks like a date, but does not begin as the language's do, with 1990-01-31."""
    return not _ISO_DATE.match(cell) and is_date(cell)


def is_date(cell: str) -> bool:
    """Whether it looks like a date, which a version such as 1.2.10 does not."""
    parts = None if cell.isdigit() else _parts(cell)
    if parts is None:
        return False
    has_year = len(parts.year) == 4 or (len(parts.year) == 2 and (parts.ordered or "/" in cell))
    return has_year and 0 < min(parts.first, parts.second) <= 12 and max(parts.first, parts.second) <= 31


def _evident_order(cells: Iterable[str]) -> bool | None:
    for parts in filter(None, map(_parts, cells)):
        if not parts.ordered and (parts.first > 12) != (parts.second > 12):
            return parts.first > 12
    return None


def _parts(cell: str) -> _Parts | None:
    if len(cell) > _LONGEST:
        return None
    if len(cell) == 8 and cell.isascii() and cell.isdigit():
        return _Parts(cell[:4], int(cell[4:6]), int(cell[6:]), True, None)
    found = _DATE.fullmatch(" ".join(cell.lower().split()))
    if not found:
        return None
    *words, time = found.groups()
    year_first = len(words[0]) == 4 and words[0].isdigit()
    year = words.pop(0 if year_first else 2)
    named = [word for word in words if word.isalpha()]
    numbers = [int(word.rstrip("stndrh")) for word in words if not word.isalpha()]
    if not named:
        return _Parts(year, numbers[0], numbers[1], year_first, time)
    return (
        _Parts(year, _MONTHS[named[0]], numbers[0], True, time) if numbers and named[0] in _MONTHS else None
    )
