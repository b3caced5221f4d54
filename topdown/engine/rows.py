"""The instances of a goal, kept by column: an object for each would cost more than finding it does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

from topdown.syntax import Value

Row = tuple[tuple[Value, ...], str]  # the values of an instance, and its truth


@dataclass(slots=True)
class Rows:
    """There is a column for each wanted variable, and `truths` has the name of each instance's truth."""

    columns: Sequence[Sequence[Value]]
    truths: Sequence[str]

    @classmethod
    def of(cls, rows: Sequence[Row], width: int) -> Rows:
        return cls([[row[0][index] for row in rows] for index in range(width)], [row[1] for row in rows])

    def __len__(self) -> int:
        return len(self.truths)

    def __iter__(self) -> Iterator[Row]:
        return zip(zip(*self.columns, strict=True) if self.columns else repeat(()), self.truths, strict=False)
