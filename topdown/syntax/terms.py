"""Terms: atoms are `str`, numbers `int` and `float`, lists `tuple`, and compounds `Term`.

>>> str(Term("owner", "O'Hara", (1, 2)))
"owner('O\\\\'Hara',[1,2])"

Terms may be nested deeper than Python can recurse, so every walk over one keeps a stack of its own.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime
from functools import total_ordering
from typing import Any, NoReturn, Union

from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline, Limits, exceeded
from topdown.syntax.notation import show, show_python
from topdown.syntax.numerals import has_more_digits, normal_number
from topdown.syntax.pacing import paced
from topdown.syntax.shapes import CONS as CONS
from topdown.syntax.shapes import Compound
from topdown.syntax.shapes import Variable as Variable
from topdown.syntax.shapes import split_list as split_list

_MOST_DECIMAL_ZEROS = 10_000


@total_ordering
class Term(Compound):
    """An immutable compound term. Its `str` is source text that reads back as an equal term.

    Terms compare in Prolog's standard order. A whole number below 10**15 is an `int`, so `p(1.0)` is `p(1)`.
    """

    __slots__ = ("_hash",)
    __match_args__ = ("name", "args")

    args: tuple[Value, ...]
    _hash: int | None

    def __init__(self, name: str, *args: object) -> None:
        if not isinstance(name, str):
            raise UsageError(f"the name of a term must be a str, not {type(name).__name__}")
        if not args:
            raise UsageError("a Term needs at least one argument", hint=f"an atom is a plain str: {name!r}")
        values = tuple(map(to_value, args))
        if name == CONS and len(values) == 2 and type(values[1]) is tuple:
            raise UsageError("a list is not a Term", hint="write it as a tuple")
        _set_name(self, _to_simple(name))
        _set_args(self, values)
        _set_hash(self, None)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Term cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Term cannot be changed")

    def __hash__(self) -> int:
        code = self._hash
        if code is None:
            code = hash((self.name, self.args) if _is_flat(self.args) else sort_key(self))
            _set_hash(self, code)
        return code

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        if self.name != other.name:
            return False
        if _is_flat(self.args) and _is_flat(other.args):
            return self.args == other.args
        return self is other or sort_key(self) == sort_key(other)

    def __lt__(self, other: Value) -> bool:
        if not isinstance(other, Term | str | int | float | tuple):
            return NotImplemented
        return sort_key(self) < sort_key(other)

    def __str__(self) -> str:
        return show(self)

    def __repr__(self) -> str:
        return show_python(self)

    def __reduce__(self) -> tuple[Any, ...]:
        if _is_flat(self.args):
            return compound, (self.name, self.args)
        return _from_prefix_form, ([_label(part) for part in subterms(self)],)


class OwnAtom(Term):
    """An atom of a user's own `forall/2`, `findall/3` or `aggregate_all/3`, whose arguments are data."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return OwnAtom, (self.name, *self.args)


Value = Union[str, int, float, tuple["Value", ...], Term, Variable]  # noqa: UP007

_new = object.__new__
_set_name, _set_args, _set_hash = (getattr(Term, slot).__set__ for slot in ("name", "args", "_hash"))
_FLAT_TYPES = frozenset({str, int, Variable})


def compound(name: str, args: tuple[Value, ...]) -> Value:
    """A term from parts that are known to be values, unchecked. With no arguments it is an atom."""
    if not args:
        return name
    if name == CONS and len(args) == 2 and type(args[1]) is tuple:
        return (args[0], *args[1])
    term = _new(Term)
    _set_name(term, name)
    _set_args(term, args)
    _set_hash(term, None)
    return term


def make_list(items: Sequence[Value], tail: Value = ()) -> Value:
    """The list `[items | tail]`."""
    if type(tail) is tuple:
        return (*items, *tail)
    for item in reversed(items):
        tail = compound(CONS, (item, tail))
    return tail


def subterms(value: Value) -> Iterator[Value]:
    """The value and everything in it, in the order of its text."""
    stack = [value]
    while stack:
        value = stack.pop()
        yield value
        if isinstance(value, Term):
            stack += value.args[::-1]
        elif isinstance(value, tuple):
            stack += value[::-1]


def depth(value: Value, deadline: Deadline = NEVER) -> int:
    """How deep compounds and lists are nested: 0 for an atom, 1 for `p(a)` and for a flat list."""
    levels = 0
    level = [value]
    while True:
        inner: list[Value] = []
        for part in paced(level, deadline):
            items, tail = split_list(part)
            if items:
                inner += items
                inner.append(tail)
            elif isinstance(part, Term):
                inner += part.args
        if not inner:
            return levels
        levels += 1
        level = inner


def sort_key(value: Value) -> tuple[Any, ...]:
    """A flat key for the standard order: variables, numbers, `[]`, atoms, then compounds."""
    key: list[Any] = []
    stack: list[Value | None] = [value]
    while stack:
        part = stack.pop()
        if isinstance(part, str):
            key += (3, part)
        elif isinstance(part, Term):
            key += (4, len(part.args), part.name)
            stack += part.args[::-1]
        elif isinstance(part, int):
            key += (1, part, 2)
        elif isinstance(part, float):
            key += (1, part, math.copysign(1, part))
        elif isinstance(part, Variable):
            key += (0, part.name, part.serial)
        elif part is None:
            key += (4, 2, CONS)
        elif part:
            stack.append(())
            for item in reversed(part):
                stack += (item, None)
        else:
            key.append(2)
    return tuple(key)


def to_value(data: object) -> Value:
    """Python data as a value, with lists turned into tuples. Anything else is a `UsageError`."""
    if not isinstance(data, list | tuple):
        return _to_simple(data)
    stack: list[tuple[int, Iterator[object], list[Value]]] = [(id(data), iter(data), [])]
    unfinished = {id(data)}
    while True:
        identity, items, done = stack[-1]
        for item in items:
            if isinstance(item, list | tuple):
                if id(item) in unfinished:
                    raise UsageError("a list that contains itself cannot be a term")
                unfinished.add(id(item))
                stack.append((id(item), iter(item), []))
                break
            done.append(_to_simple(item))
        else:
            unfinished.remove(identity)
            stack.pop()
            if not stack:
                return tuple(done)
            stack[-1][2].append(tuple(done))


def check_value(data: object, limits: Limits) -> Value:
    """As `to_value`, with a `LimitError` for a value that is too deep or an integer that is too long."""
    value = to_value(data)
    if isinstance(value, str):
        return value
    if depth(value) > limits.depth:
        raise exceeded(limits, "depth")
    if any(isinstance(part, int) and has_more_digits(part, limits.digits) for part in subterms(value)):
        raise exceeded(limits, "digits")
    return value


def _to_simple(data: Any) -> Value:
    if isinstance(data, str):
        if not data.isascii():
            try:
                data.encode()
            except UnicodeEncodeError:
                hint = "decode the bytes that it came from with their real encoding"
                raise UsageError(f"the text {data[:60]!a} holds a lone surrogate", hint=hint) from None
        return str.__str__(data)  # the text itself, also of a subclass such as an enum
    if isinstance(data, Term | Variable):
        return data
    if isinstance(data, float):
        if not math.isfinite(data):
            raise UsageError(
                f"{data} cannot be a term", hint="use a finite number, or an atom such as 'unknown'"
            )
        return normal_number(float(data))
    if data is None or isinstance(data, bool):
        raise UsageError(f"{data} cannot be a term", hint=f"use an atom, such as {str(data).lower()!r}")
    try:
        return int(operator.index(data))
    except TypeError:
        pass
    if isinstance(data, datetime):
        hint = "pass its .date(), or its .astimezone().isoformat() as text"
        raise UsageError("a datetime cannot be a term, since dates have no time of day", hint=hint)
    if isinstance(data, date):
        return date.isoformat(data)
    return _from_decimal(data)


def _from_decimal(data: object) -> int | float:
    """The number that prints as the Decimal does: 10 for `10.00`, and 10.5 for `10.50`."""
    from decimal import Decimal  # slow to import, and seldom needed

    if not isinstance(data, Decimal):
        hint = "convert it to a str, an int, a float, a date, a tuple or a Term"
        raise UsageError(f"a value of type {type(data).__name__} cannot be a term", hint=hint)
    exponent = data.as_tuple().exponent
    if isinstance(exponent, int):
        if 0 <= exponent <= _MOST_DECIMAL_ZEROS:
            return int(data)
        if Decimal(repr(number := float(data))) == data:
            return normal_number(number)
        if exponent < 0 and data == data.to_integral_value():
            return int(data)
    hint = "round it, or count in a smaller unit with an int"
    raise UsageError(f"no integer or float prints as the Decimal {data!s:.60}", hint=hint)


def _is_flat(args: tuple[Value, ...]) -> bool:
    """Whether Python's own equality and hash are right for the arguments."""
    return _FLAT_TYPES.issuperset(map(type, args))


def _label(value: Value) -> Any:
    if isinstance(value, Term):
        return value.name, len(value.args)
    return (None, len(value)) if isinstance(value, tuple) else value


def _from_prefix_form(labels: list[Any]) -> Value:
    stack: list[Value] = []
    for label in reversed(labels):
        if isinstance(label, tuple):
            name, size = label
            args = tuple(stack.pop() for _ in range(size))
            label = args if name is None else compound(name, args)
        stack.append(label)
    return stack[0]


def replace_variables(value: Value, replacement: Callable[[Variable], Value]) -> Value:
    """The value with each occurrence of a variable replaced, from left to right."""
    if type(value) is Term and _is_flat(value.args):
        return compound(value.name, tuple([replacement(x) if type(x) is Variable else x for x in value.args]))
    stack: list[tuple[Term | None, Iterator[Value], list[Value]]] = [(None, iter((value, ())), [])]
    while True:
        term, parts, done = stack[-1]
        for part in parts:
            if isinstance(part, Variable):
                done.append(replacement(part))
            elif not isinstance(part, Term | tuple) or part == ():
                done.append(part)
            elif isinstance(part, Term) and (part.name != CONS or len(part.args) != 2):
                stack.append((part, iter(part.args), []))
                break
            else:
                items, tail = split_list(part)
                stack.append((None, iter((*items, tail)), []))
                break
        else:
            stack.pop()
            if not stack:
                return done[0]
            if term is None:
                value = make_list(done[:-1], done[-1])
            elif isinstance(term, OwnAtom):
                value = OwnAtom(term.name, *done)
            else:
                value = compound(term.name, tuple(done))
            stack[-1][2].append(value)
