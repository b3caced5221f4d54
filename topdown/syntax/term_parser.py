"""Reading terms from tokens, by operator precedence and without recursion."""

from __future__ import annotations

import math
import re

from topdown.errors import LimitError, ParseError, TopdownWarning, UsageError
from topdown.limits import Deadline, Limits, exceeded
from topdown.places import Place, Source
from topdown.syntax.diagnosis import POOL, describe, diagnose, excerpt
from topdown.syntax.forms import FORM_NAMES
from topdown.syntax.numerals import has_more_digits, normal_number, read_integer
from topdown.syntax.operators import ARGUMENT_PRIORITY, CONNECTIVES, INFIX, PREFIX, SPELLINGS
from topdown.syntax.quoting import EscapeError, unquote
from topdown.syntax.terms import Value, Variable, compound, make_list
from topdown.syntax.times import read_time
from topdown.syntax.tokens import RawToken, rough_depth, rough_length

_INFIX = {**INFIX, **{other: INFIX[usual] for other, usual in SPELLINGS.items() if other != "¬"}}
_PREFIX = {**PREFIX, "¬": PREFIX["-"]}
_OPERAND_KINDS = frozenset({"name", "variable", "number", "quoted"})
_AFTER_OPERAND = frozenset({",", ")", "]", "|", ";", ".", ""})
_GOAL_PRIORITY = CONNECTIVES[";"][0]  # as in SWI-Prolog, `findall(X, p(X) ; q(X), L)` needs no more brackets
_CLOSING = {"arguments": ")", "group": ")", "list": "]", "tail": "]"}
_EVALUATING = frozenset({"is", "<", ">", "=<", ">=", "=:=", "=\\=", "sum", "avg"})
_ARITHMETIC = frozenset({"is", *(name for name, (priority, _, _) in INFIX.items() if priority <= 500)})
_DAY_OR_MONTH = "[0-2]?[0-9]|3[01]"
_BARE_TIME = re.compile(
    rf"(?P<year>[0-9]{{4}})-(?P<month>{_DAY_OR_MONTH})-(?P<day>{_DAY_OR_MONTH})"
    r"(?P<rest>T[0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]{1,9})?)?(?:Z|[-+][0-9]{2}(?::?[0-9]{2})?)?)?"
    r"(?![\w']|\.[0-9])"
)
_CHECK_EVERY = 0x1FFF  # a mask: the clock is read once in so many steps

# An unfinished term: its kind, its name, its parts so far, the priority allowed around it, its first token.
_Frame = tuple[str, str, list[Value], int, RawToken]


class Locator:
    """Turns offsets into places. It is quick when each offset is near the one before."""

    def __init__(self, text: str, origin: Place) -> None:
        self.text = text
        self.source: Source = origin.source
        self._first_line_start = 1 - origin.column
        self._offset, self._line, self._line_start = 0, origin.line, self._first_line_start

    def place(self, offset: int) -> Place:
        text = self.text
        if offset >= self._offset:
            lines = text.count("\n", self._offset, offset)
        else:
            lines = -text.count("\n", offset, self._offset)
        if lines:
            self._line += lines
            self._line_start = text.rfind("\n", 0, offset) + 1 or self._first_line_start
        self._offset = offset
        return Place(self.source, self._line, offset - self._line_start + 1)


class TermParser:
    """A cursor over the tokens of one statement."""

    def __init__(self, locator: Locator, limits: Limits, deadline: Deadline) -> None:
        self.locator = locator
        self.limits = limits
        self.deadline = deadline
        self.tokens: list[RawToken] = []
        self.index = 0
        self.warnings: list[TopdownWarning] = []
        self.symbolic = False  # whether the statement has a term such as `+(U,V)`, and so means it as one
        self._blanks = 0

    def start(self, tokens: list[RawToken]) -> None:
        """Put the cursor on the first token."""
        if tokens[-1][0] == "too_deep":
            raise self.too_much("depth", tokens[0][2])
        # The last token is repeated so that looking ahead needs no test for the end.
        self.tokens = tokens + tokens[-1:] * 3
        self.index = self._blanks = 0
        self.symbolic = False

    def accept(self, text: str) -> bool:
        if self.tokens[self.index][1] != text:
            return False
        self.index += 1
        return True

    def starts_term(self, index: int) -> bool:
        kind, text, _ = self.tokens[index]
        return kind in _OPERAND_KINDS or text in _PREFIX or text == "(" or text == "["

    def touches_next(self, index: int) -> bool:
        _, text, start = self.tokens[index]
        return self.tokens[index + 1][2] == start + len(text)

    def is_functor(self, index: int) -> bool:
        return self.tokens[index + 1][1] == "(" and self.touches_next(index)

    def error(self, message: str, offset: int, hint: str | None = None) -> ParseError:
        return ParseError(message, self.locator.place(offset), hint)

    def warn(self, message: str, offset: int, hint: str) -> None:
        self.warnings.append(TopdownWarning(message, self.locator.place(offset), hint))

    def too_much(self, limit: str, offset: int) -> LimitError:
        return exceeded(self.limits, limit, self.locator.place(offset))

    def unexpected(self, expected: str, hint: str | None = None) -> ParseError:
        """The error for the token at the cursor."""
        token = self.tokens[self.index]
        if found := diagnose(token, self.deadline):
            return self.error(found[0], found[2], found[1])
        offset = self.end_of_previous() if token[0] == "end" and self.index else token[2]
        if self.index and token[0] in _OPERAND_KINDS and self.touches_next(self.index - 1):
            hint = "put text that is not a plain name in quotes; a quote inside quotes is written \\'"
        elif token[1] == "(" and self.index and self.tokens[self.index - 1][0] in ("name", "variable"):
            hint = "a predicate starts with a lower-case letter, and no space comes before its `(`"
        elif token[1] == "<-" and self.tokens[self.index + 1][0] == "number":
            hint = "`<-` means `:-`; to compare with a negative number, write `< -`"
        return self.error(f"expected {expected}, found {describe(token)}", offset, hint)

    def end_of_previous(self) -> int:
        _, text, start = self.tokens[self.index - 1]
        return start + len(text)

    def term(self) -> Value:
        """Read one term, up to a comma or whatever else cannot continue it."""
        tokens, index = self.tokens, self.index
        stack: list[_Frame] = []
        groups = [False]  # for each open bracket, whether a comma in it is an operator
        allowed = ARGUMENT_PRIORITY
        value: Value
        steps = 0
        while True:
            token = tokens[index]
            kind, text, start = token
            index += 1
            steps += 1
            if not steps & _CHECK_EVERY:
                self.deadline.check()
                if len(stack) > rough_depth(self.limits):
                    raise self.too_much("depth", start)
            if kind == "variable":
                value = self._variable(text)
            elif kind == "number":
                if len(text) == 4 and tokens[index][1] == "-" and (time := self._bare_time(index - 1)):
                    value, index = time
                else:
                    value = self._number(text, start)
            elif kind in ("name", "quoted", "operator"):
                value = text if kind == "name" else self.atom(token)
                following = tokens[index]
                touching = following[2] == start + len(text)
                if following[1] == "(" and touching:
                    stack.append(("arguments", value, [], allowed, following))
                    groups.append(False)
                    allowed = _GOAL_PRIORITY if value in FORM_NAMES else ARGUMENT_PRIORITY
                    index += 1
                    continue
                if text == "-" and following[0] == "number" and touching:
                    value = -self._number(following[1], start)
                    index += 1
                elif text in _PREFIX and self.starts_term(index):
                    stack.append(("prefix", value, [], allowed, token))
                    allowed = min(allowed, _PREFIX[text])
                    continue
                elif kind == "operator" and not self._is_symbol_atom(index - 1, stack):
                    self.index = index if text in _PREFIX else index - 1
                    raise self.unexpected("a term")
            elif text == "[" and tokens[index][1] == "]":
                value = ()
                index += 1
            elif text == "[" or text == "(":
                stack.append(("list" if text == "[" else "group", "", [], allowed, token))
                groups.append(text == "(")
                allowed = ARGUMENT_PRIORITY if text == "[" else 1200
                continue
            else:
                self.index = index - 1
                empty = text == ")" and tokens[index - 2][1] == "("
                raise self.unexpected("a term", "an atom takes no parentheses" if empty else None)

            # The operand is read. Close every frame that it completes, until another operand is due.
            priority = 0
            while True:
                token = tokens[index]
                text = token[1]
                infix = _INFIX.get(text)
                if infix and infix[0] <= allowed and priority <= infix[1] and (text != "," or groups[-1]):
                    stack.append(("infix", SPELLINGS.get(text, text), [value], allowed, token))
                    allowed = infix[2]
                    index += 1
                    break
                if not stack:
                    self.index = index
                    return value
                frame = stack[-1]
                shape, name, parts, outer, opener = frame
                parts.append(value)
                if shape == "infix" or shape == "prefix":
                    value = compound(name, tuple(parts))
                    priority = INFIX[name][0] if shape == "infix" else PREFIX[name]
                else:
                    index += 1
                    if text == "," and shape != "tail":
                        break
                    if text == "|" and shape == "list":
                        stack[-1] = ("tail", name, parts, outer, opener)
                        break
                    if text != _CLOSING[shape]:
                        self.index = index - 1
                        raise self._unclosed(frame)
                    value = _close(shape, name, parts)
                    if name in _ARITHMETIC and len(parts) == 2:
                        self.symbolic |= all(each[1] not in _EVALUATING for each in stack)
                    groups.pop()
                    priority = 0
                allowed = outer
                stack.pop()

    def atom(self, token: RawToken) -> str:
        kind, text, start = token
        if kind != "quoted":
            return SPELLINGS.get(text, text)
        try:
            return unquote(text, self.deadline)
        except EscapeError as error:
            hint = "a backslash inside quotes is written \\\\"
            raise self.error(
                f"unknown escape sequence {excerpt(error.escape)}", start + error.offset, hint
            ) from None

    def _is_symbol_atom(self, index: int, stack: list[_Frame]) -> bool:
        """An operator is an atom where it stands alone inside a term, as in `op(+)` or `X = +`."""
        return bool(stack) and self.tokens[index + 1][1] in _AFTER_OPERAND

    def _variable(self, name: str) -> Variable:
        if name != "_":
            return Variable(name)
        self._blanks += 1
        return Variable(name, self._blanks)

    def _bare_time(self, first: int) -> tuple[str, int] | None:
        """The date or time that begins at a token, and the index of the token after it.

        A day that does not exist is the same atom as it is in quotes, so that a stored text always loads.
        """
        text, start = self.locator.text, self.tokens[first][2]
        found = _BARE_TIME.match(text, start)
        if not found:
            return None
        after = first
        while self.tokens[after][2] < found.end():
            after += 1
        year, month, day = found.group("year", "month", "day")
        atom = f"{year}-{month:0>2}-{day:0>2}{found['rest'] or ''}"
        is_padded = atom == found[0]
        if not is_padded and not _ARITHMETIC.isdisjoint((self.tokens[first - 1][1], self.tokens[after][1])):
            return None
        try:
            read_time(atom)
        except UsageError:
            if not is_padded:
                return None
            hint = "write a date as YEAR-MONTH-DAY, a subtraction with spaces, and other text in quotes"
            self.warn(f"there is no such {'time' if found['rest'] else 'date'} as {atom}", start, hint)
        return atom, after

    def _number(self, text: str, start: int) -> int | float:
        if len(text) < 10 <= self.limits.digits and text.isdigit():
            return int(text)
        if len(text) > rough_length(self.limits):
            raise self.too_much("digits", start)
        digits = text.replace("_", "")
        if digits.isdigit():
            digits = digits.lstrip("0") or "0"
            if len(digits) > self.limits.digits:
                raise self.too_much("digits", start)
            if len(digits) > 1_000:
                self.deadline.check()
            return read_integer(digits)
        if text[1] == "'":
            character = self.atom(("quoted", text[1:] + "'", start + 1))
            return ord(character)
        if text[1] in "xob":
            integer = int(text, 0)
            if has_more_digits(integer, self.limits.digits):
                raise self.too_much("digits", start)
            return integer
        number = float(text)
        if math.isinf(number):
            raise self.error("this number is too large for a float", start, "write it as an integer")
        return normal_number(number)

    def _unclosed(self, frame: _Frame) -> ParseError:
        shape, _, _, _, (_, opener, start) = frame
        closer = _CLOSING[shape]
        kind, text, offset = self.tokens[self.index]
        if text == ";":
            return self.error(POOL[0], offset, POOL[1])
        if kind in ("stop", "end"):
            return self.error(f"this `{opener}` is never closed", start, f"add the missing `{closer}`")
        hint = (
            "put a rule inside a term in its own parentheses" if SPELLINGS.get(text, text) == ":-" else None
        )
        if text == "->":
            hint = "put `A -> B` inside a term in its own parentheses"
        elif kind in _OPERAND_KINDS:
            hint = "separate arguments with commas, and put text that has spaces in quotes"
        return self.unexpected(f"`{closer}`" if shape in ("group", "tail") else f"`,` or `{closer}`", hint)


def _close(shape: str, name: str, parts: list[Value]) -> Value:
    if shape == "arguments":
        return compound(name, tuple(parts))
    if shape == "list":
        return tuple(parts)
    return parts[0] if shape == "group" else make_list(parts[:-1], parts[-1])
