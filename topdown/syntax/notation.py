"""Values as text: for people and our reader, for Python, and for Prolog's reader."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, cast

from topdown.syntax.numerals import show_float, show_integer
from topdown.syntax.operators import ARGUMENT_PRIORITY, CONNECTIVES, INFIX, PREFIX
from topdown.syntax.quoting import quote, show_atom
from topdown.syntax.shapes import CONS, Compound, Shape, Variable, split_list

_SIGNS = ("-", "+", "\\")
_SYMBOL_CHARACTERS = frozenset("+-*/\\^<>=:@")
_BARE_SYMBOLS = frozenset(INFIX) - {":-", "==", "\\==", *CONNECTIVES}
_LAID_OUT = frozenset({*INFIX, *_SIGNS, CONS})
_SHALLOW = 10
_DATE_LIKE = re.compile(r"[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}")
_QUOTED_OPERANDS = frozenset({*INFIX, *PREFIX, "holds"})

# What a layout gives: finished text, and (value, priority) pairs that are still to be laid out.
_Pieces = list[str | tuple[Shape, int]]


def show(value: Shape) -> str:
    """The source text of a value, as compact as Prolog's `writeq`."""
    if isinstance(value, str):
        return value if value in _BARE_SYMBOLS else show_atom(value)
    return _plain(value, _SHALLOW) or _render(value, ARGUMENT_PRIORITY, _source_layout)


def _plain(value: Shape, levels: int) -> str | None:
    """A quick way for the commonest values: those that are shallow and free of operators."""
    if isinstance(value, Compound):
        if value.name in _LAID_OUT:
            return None
        parts, opening, closing = value.args, show_atom(value.name) + "(", ")"
    elif isinstance(value, tuple):
        parts, opening, closing = value, "[", "]"
    else:
        return _variable_text(value) if isinstance(value, Variable) else _number(cast(float, value))
    cells = []
    for part in parts:
        if type(part) is str:
            cells.append(part if part in _BARE_SYMBOLS else show_atom(part))
        elif type(part) is int:
            cells.append(show_integer(part))
        elif levels and (text := _plain(part, levels - 1)):
            cells.append(text)
        else:
            return None
    return opening + ",".join(cells) + closing


def show_operand(value: Shape, priority: int) -> str:
    """The text of a value that stands beside an operator, in parentheses if it binds less tightly."""
    return _render(value, priority, _source_layout)


def show_python(value: Shape) -> str:
    """The Python expression for a value."""
    return _render(value, ARGUMENT_PRIORITY, _python_layout)


def canonical(value: Shape, names: dict[Variable, str] | None = None) -> str:
    """Text for SWI-Prolog's `read_term`, with no operators. New variables are added to `names`."""
    if isinstance(value, str):
        return quote(value)
    if names is None:
        names = {}
    out: list[str] = []
    stack: list[tuple[Iterator[Shape], str]] = [(iter((value,)), "")]
    while stack:
        # Every value is followed by a comma, which a closing bracket or a bar then replaces.
        for part in stack[-1][0]:
            if isinstance(part, str):
                out += (quote(part), ",")
            elif isinstance(part, Compound):
                out.append(quote(part.name) + "(")
                stack.append((iter(part.args), ")"))
                break
            elif isinstance(part, Variable):
                out += (names.setdefault(part, f"_{len(names)}"), ",")
            elif not isinstance(part, tuple):
                out += (_number(part), ",")
            elif part:
                out.append("[")
                stack.append((iter(part), "]"))
                break
            else:
                out += ("[]", ",")
        else:
            out[-1] = stack.pop()[1]
            out.append(",")
    out.pop()
    return "".join(out)


def _render(value: Shape, priority: int, layout: Callable[[Shape, int], _Pieces]) -> str:
    out = [""]
    stack: _Pieces = [(value, priority)]
    while stack:
        piece = stack.pop()
        if isinstance(piece, tuple):
            stack += layout(*piece)[::-1]
        elif piece[0] in _SYMBOL_CHARACTERS and out[-1][-1:] in _SYMBOL_CHARACTERS:
            out.append(" " + piece)
        elif out[-1] == "-" and _DATE_LIKE.fullmatch("".join(out[-4:]) + piece):
            out[-3] = out[-1] = " - "  # Without spaces, the subtraction would read back as a date.
            out.append(piece)
        else:
            out.append(piece)
    return "".join(out)


def _source_layout(value: Shape, priority: int) -> _Pieces:
    if isinstance(value, str):
        return [quote(value) if priority != ARGUMENT_PRIORITY and value in _QUOTED_OPERANDS else show(value)]
    if isinstance(value, Variable):
        return [_variable_text(value)]
    if isinstance(value, int | float):
        return [_number(value)]
    if isinstance(value, tuple) or (value.name == CONS and len(value.args) == 2):
        items, tail = split_list(value)
        rest: _Pieces = [] if tail == () else ["|", (tail, ARGUMENT_PRIORITY)]
        return ["[", *_separated(items, ","), *rest, "]"]
    name, args = value.name, value.args
    if len(args) == 2 and name in INFIX:
        own, left, right = INFIX[name]
        pieces: _Pieces = [(args[0], left), f" {name} " if name.isalpha() else name, (args[1], right)]
        if name == "**":  # Prolog does not chain it, so the grouping is shown
            pieces[2] = (args[1], left)
    elif len(args) == 1 and name in _SIGNS:
        if not _is_primary(args[0]):
            return [name + "(", (args[0], ARGUMENT_PRIORITY), ")"]
        own = PREFIX[name]
        pieces = [name, (args[0], own)]
    else:
        return [show_atom(name) + "(", *_separated(args, ","), ")"]
    return pieces if own <= priority else ["(", *pieces, ")"]


def _python_layout(value: Shape, priority: int) -> _Pieces:
    if isinstance(value, Compound):
        return ["Term(", *_separated((value.name, *value.args), ", "), ")"]
    if isinstance(value, tuple):
        return ["(", *_separated(value, ", "), ",)" if len(value) == 1 else ")"]
    return [show_integer(value) if isinstance(value, int) else repr(value)]


def _separated(values: Sequence[Shape], separator: str) -> _Pieces:
    pieces: list[Any] = [separator] * (2 * len(values) - 1)
    pieces[::2] = [(value, ARGUMENT_PRIORITY) for value in values]
    return pieces


def _is_primary(value: Shape) -> bool:
    """Whether a sign can stand directly before the value's text."""
    if isinstance(value, Compound):
        return value.name not in INFIX and value.name not in PREFIX
    return not isinstance(value, int | float)


def _variable_text(variable: Variable) -> str:
    return f"{variable.name}_{variable.serial}" if variable.serial and variable.name != "_" else variable.name


def _number(number: int | float) -> str:
    return show_integer(number) if isinstance(number, int) else show_float(number)
