"""Terms: atoms are `str`, numbers `int` and `float`, lists `tuple`, and compounds `Term`.

>>> str(Term("owner", "O'Hara", (1, 2)))
"owner('O\\\\'Hara',[1,2])"
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Union

CONS = "[|]"  # names the cells of a list whose tail is not a list


@dataclass(frozen=True, slots=True)
class Variable:
    """A variable of one statement. Each `_` is a variable of its own, told apart by `serial`."""

    name: str
    serial: int = 0


class Term:
    """An immutable compound term. Its `str` is source text that reads back as an equal term."""

    __slots__ = ("args", "name")

    def __init__(self, name: str, *args: Value) -> None:
        self.name = name
        self.args = args


Value = Union[str, int, float, tuple["Value", ...], Term, Variable]
