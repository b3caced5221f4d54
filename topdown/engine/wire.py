"""Decodes the text that bridge.pl writes: one term, quoted, with no operators and no layout.

>>> decode("[[a,1],['B',2.5]]")
(('a', 1), ('B', 2.5))
"""

from __future__ import annotations

import re
from typing import Any

from topdown.syntax.terms import Variable, compound, make_list

_BARE = r"""[^][(){}|'"\ ]*"""
_CELLS = rf"(?![\])]){_BARE}(?:'[^][',\\]*'{_BARE})*"
# A list or a compound of simple constants, or a list of such lists, is one token, for `str.split` to cut.
_TOKENS = re.compile(
    rf"""(?: \[\[ {_CELLS} (?: \],\[ {_CELLS} )* \]\]
           | \[ {_CELLS} \]
           | [a-z]\w* \( {_CELLS} \)
           | (?: [^][(){{}},|'"\ ]+ | '[^'\\]*(?:\\(?:x\w+\\|\d+\\|.)[^'\\]*)*' | \[\] | \{{\}} ) \(?
           | "[^"\\]*(?:\\(?:x\w+\\|\d+\\|.)[^"\\]*)*"
           | [][){{}}|] )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(x\w+\\|\d+\\|u\w{4}|U\w{8}|.)", re.DOTALL)
_CONTROLS = {"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+(?:e[-+]?[0-9]+|Inf|NaN)?|e[-+]?[0-9]+)?")
_SAFE_DIGITS = 640  # the lowest that sys.set_int_max_str_digits allows
_LONG_TABLE = 20  # rows, from which it pays to convert whole columns
_PLAIN = re.compile(r"\[\[{0}(?:\],\[{0})*\]\]|\[{0}\]".format("[a-zA-Z0-9_,]*"))
_NOT_A_NAME = re.compile(",[^a-z]")


class _Constants(dict[str, Any]):
    """The value of each constant, and of each compound of constants, worked out once."""

    def __missing__(self, token: str) -> Any:
        first = token[0]
        value: Any = token
        if "a" <= first <= "z":
            if token[-1] == ")":
                name, _, cells = token[:-1].partition("(")
                value = compound(name, tuple(map(self.__getitem__, cells.split(","))))
        elif first in "'\"":
            value = _ESCAPE.sub(_unescape, token[1:-1]) if "\\" in token else token[1:-1]
        elif first == "_":
            value = Variable(token)
        elif token.isascii() and token.isdigit():
            value = _integer(token)
        elif number := _NUMBER.fullmatch(token):
            value = _float(token) if number[1] else -_integer(token[1:])
        self[token] = value
        return value


def decode(text: str) -> Any:
    """The term as Python values. Atoms and strings are both `str`. It does not recurse."""
    constants = _Constants()
    if _PLAIN.fullmatch(text):  # as most replies are
        return _plain_list(text, constants)
    enclosing: list[tuple[Any, list[Any]]] = []
    name: Any = None  # of the open compound; in a list None, or True once past its `|`
    items: list[Any] = []
    for token in _TOKENS.findall(text):
        last = token[-1]
        if last not in "()[]{}|" or (last in ")}" and token != last):
            items.append(constants[token])
        elif last == "(":
            enclosing.append((name, items))
            name, items = "[]" if token == "[](" else constants[token[:-1]], []
        elif last in ")}":
            value: Any = compound(name, tuple(items))
            name, items = enclosing.pop()
            items.append(value)
        elif token == "]":
            value = _cells(items) if name else tuple(items)
            name, items = enclosing.pop()
            items.append(value)
        elif last == "]":
            items.append(_plain_list(token, constants))
        elif last in "[{":
            enclosing.append((name, items))
            name, items = None if last == "[" else "{}", []
        else:
            name = True
    return items[0]


def _plain_list(token: str, constants: _Constants) -> tuple[Any, ...]:
    if token[1] != "[":
        return _flat(token[1:-1], constants)
    rows = token[2:-2].split("],[")
    if len(rows) > _LONG_TABLE and all(rows):
        cells = ",],".join(rows).split(",")
        cells.append("]")  # so that every row ends in this mark
        step = cells.index("]") + 1
        if len(cells) == step * len(rows) and cells[step - 1 :: step].count("]") == len(rows):
            columns = [_flat(",".join(cells[start::step]), constants) for start in range(step - 1)]
            return tuple(zip(*columns, strict=True))
    return tuple([_flat(row, constants) for row in rows])


def _flat(text: str, constants: _Constants) -> tuple[Any, ...]:
    """The constants of a list without its brackets. Names alone, or integers alone, are converted at once."""
    if not text:
        return ()
    cells = text.split(",")
    if "a" <= text[0] <= "z":
        if not _NOT_A_NAME.search(text):
            return tuple(cells)
    elif text.isascii():  # `int` takes the digits of any script, which Prolog reads as atoms
        try:
            return tuple(map(int, cells))
        except ValueError:
            pass
    return tuple(map(constants.__getitem__, cells))


def _cells(items: list[Any]) -> Any:
    tail = items.pop()
    return make_list(items, tail)


def _unescape(escape: re.Match[str]) -> str:
    code = escape[1]
    if len(code) == 1:
        return _CONTROLS.get(code, code)
    digits = code.rstrip("\\")
    return chr(int(digits, 8) if digits[0].isdigit() else int(digits[1:], 16))


def _integer(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return _integer(digits[:-half]) * scale + _integer(digits[-half:])


def _float(token: str) -> float:
    return float("nan" if token.endswith("NaN") else token.replace("1.0Inf", "inf"))
