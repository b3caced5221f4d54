"""A list that is copied in constant time, for what a fork shares with its origin."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Generic, TypeVar, overload

_Item = TypeVar("_Item")


@dataclass(slots=True, eq=False, repr=False)
class _Part(Generic[_Item]):
    """The items from position `start` on. Those before position `shared` may be in another list too."""

    start: int
    below: _Part[_Item] | None
    shared: int = 0
    items: list[_Item] = field(default_factory=list)
    keys: dict[Hashable, int] = field(default_factory=dict)


class SharedList(Sequence[_Item]):
    """It grows and shrinks at its end only. An item may have a key, by which `find` gives its position."""

    def __init__(self) -> None:
        self._part: _Part[_Item] = _Part(0, None)
        self._count = 0
        self._owns_part = True

    def copy(self) -> SharedList[_Item]:
        other: SharedList[_Item] = SharedList()
        other._part, other._count, other._owns_part = self._part, self._count, False
        self._part.shared = max(self._part.shared, self._count)
        return other

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, position: int) -> _Item: ...
    @overload
    def __getitem__(self, position: slice) -> list[_Item]: ...
    def __getitem__(self, position: int | slice) -> _Item | list[_Item]:
        if isinstance(position, slice):
            return [self[each] for each in range(*position.indices(self._count))]
        if position < 0:
            position += self._count
        if not 0 <= position < self._count:
            raise IndexError(position)
        part = self._part
        while position < part.start and part.below:
            part = part.below
        return part.items[position - part.start]

    def __iter__(self) -> Iterator[_Item]:
        pieces = [islice(part.items, end - part.start) for part, end in self._parts()]
        return chain.from_iterable(reversed(pieces))

    def append(self, item: _Item, key: Hashable | None = None) -> None:
        if self._owns_part:
            self._part.items.append(item)
            self._count = self._part.start + len(self._part.items)
        else:
            self.extend((item,))
        if key is not None:
            self._part.keys[key] = self._count - 1

    def extend(self, items: Iterable[_Item]) -> None:
        if not self._owns_part:
            self._part, self._owns_part = _Part(self._count, self._part), True
        part = self._part
        part.items += items
        self._count = part.start + len(part.items)

    def truncate(self, count: int) -> None:
        if count >= self._count:
            return
        part, self._count = self._part, count
        if self._owns_part and count >= max(part.start, part.shared):
            del part.items[count - part.start :]
            while part.keys and next(reversed(part.keys.values())) >= count:
                part.keys.popitem()
        else:
            while count < part.start and part.below:
                part = part.below
            self._part, self._owns_part = part, False

    def find(self, key: Hashable) -> int | None:
        for part, end in self._parts():
            if part.keys.get(key, end) < end:
                return part.keys[key]
        return None

    def _parts(self) -> Iterator[tuple[_Part[_Item], int]]:
        """The parts, the last first, each with the position at which this list leaves it."""
        part: _Part[_Item] | None = self._part
        end = self._count
        while part:
            yield part, end
            end = part.start
            part = part.below
