"""The numbers by which the engine knows texts."""

from __future__ import annotations

import weakref
from collections.abc import Sequence
from functools import partial
from typing import Any, overload

from topdown.places import Source

_GONE = Source("<gone>", "")


class _Entry(weakref.ref[Source]):
    """Each update makes one. A pair of weak dictionaries would take four times as long."""

    __slots__ = ("identity", "number")

    identity: int
    number: int


def _forget(by_number: dict[int, _Entry], by_identity: dict[int, _Entry], entry: Any) -> None:
    by_identity.pop(entry.identity, None)
    by_number.pop(entry.number, None)


class Sources(Sequence[Source]):
    """It keeps no text alive, so those of an undone update, a closed fork or a `given` are freed."""

    def __init__(self) -> None:
        self._by_number: dict[int, _Entry] = {}
        self._by_identity: dict[int, _Entry] = {}
        self._forget = partial(_forget, self._by_number, self._by_identity)
        self._count = 0

    def number(self, source: Source) -> int:
        entry = self._by_identity.get(id(source))
        if entry is None or entry() is not source:
            entry = _Entry(source, self._forget)
            entry.number, entry.identity = self._count, id(source)
            self._count += 1
            self._by_identity[entry.identity] = self._by_number[entry.number] = entry
        return entry.number

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, number: int) -> Source: ...
    @overload
    def __getitem__(self, number: slice) -> list[Source]: ...
    def __getitem__(self, number: int | slice) -> Source | list[Source]:
        if isinstance(number, slice):
            return [self[each] for each in range(*number.indices(self._count))]
        if not 0 <= number < self._count:
            raise IndexError(number)
        entry = self._by_number.get(number)
        return (entry() if entry else None) or _GONE
