"""Splitting text into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from topdown.limits import NEVER, Deadline, Limits
from topdown.syntax.operators import RELATIONS
from topdown.syntax.pacing import WINDOW, skip
from topdown.syntax.quoting import starts_variable

# Any character beyond ASCII that is not a space or an operator may be a letter; `_word_kind` decides.
# A class with `←` in it would take milliseconds to compile.
_LETTER = r"(?:(?!←)[^\x00-/:-@\[-^`{-\x7f\s¬])"
_LONG_RELATIONS = "|".join(
    re.escape(name) for name in sorted(RELATIONS, key=len, reverse=True) if name[1:] and not name.isalpha()
)

# No alternative but a number's goes far. Those that only open a token are completed by `_finish`.
_TOKEN = re.compile(
    rf"""\s{{0,256}}(?:
      (?P<name>[a-z][A-Za-z0-9_]{{0,256}}(?![^\x00-/:-@\[-^`{{-\x7f]))
    | (?P<punctuation>[(),\[\]|])
    | (?P<variable>[A-Z_][A-Za-z0-9_]{{0,256}}(?![^\x00-/:-@\[-^`{{-\x7f]))
    | (?P<stop>\.(?![^\s%\#])|\.(?=/\*))
    | (?P<number>0'(?:''|\\[^\n]|[^\\'\n])|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+
        |[0-9]+(?:(?:_[0-9]+)+|(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?))
    | (?P<comment>%|/\*)
    | (?P<operator>:-|<-|->|{_LONG_RELATIONS}|<=|!=|\\\+|\*\*|//|<<|>>|/\\|\\/
        |=(?!>|\.\.)|:(?!~)|\*(?!->)|[-+/\\^<>;¬]|←)
    | (?P<quoted>'[^'\\\n]{{0,256}}'(?!'))
    | (?P<quote>['"])
    | (?P<directive>\#[A-Za-z_]{{1,256}})
    | (?P<word>{_LETTER})
    | (?P<other>\?-|\*->|=>|=\.\.|\.\.|:~|\S)
    | (?P<space>\s)
    | (?P<end>\Z))""",
    re.VERBOSE,
)
_LETTERS = re.compile(_LETTER + "*")
_SPACES = re.compile(r"\s*")
# A numeric escape may end in a backslash, so it is taken only with the character after its digits in sight.
_ESCAPE = r"\\(?:x[0-9a-fA-F]+(?:\\|(?=[^0-9a-fA-F]))|[0-7]+(?:\\|(?=[^0-7]))|x(?=[^0-9a-fA-F])|[^x0-7])"
_QUOTED = {mark: re.compile(rf"(?:[^{mark}\\\n]+|{mark}{mark}|{_ESCAPE})*") for mark in "'\""}
_BRACKETS = {"(": 1, "[": 1, ")": -1, "]": -1}
_UNFINISHED = frozenset({"comment", "quote", "word", "space"})
_IGNORED = frozenset({"comment", "space"})
_LAST = frozenset({"stop", "end", "open_quote"})

RawToken = tuple[str, str, int]  # as `Token`, but quicker to make


class Token(NamedTuple):
    """A token's kind, its text, and its offset.

    The kinds are name, variable, number, quoted, operator, punctuation, stop, directive and comment,
    and for faulty text open_quote, open_comment and other.
    """

    kind: str
    text: str
    start: int


def tokenize(text: str) -> Iterator[Token]:
    """Every token of any text, comments included. It never raises."""
    position = 0
    while True:
        kind, start, position = _scan(text, position, len(text), NEVER)
        if kind == "end":
            return
        if kind != "space":
            yield Token(kind, text[start:position], start)


def is_complete(text: str) -> bool:
    """Whether more lines could not be meant: no bracket or comment is open, and no operand is due."""
    brackets = 0
    last = Token("stop", ".", 0)
    for token in tokenize(text):
        if token.kind != "comment":
            last = token
        brackets += bracket_change(token)
    if last.kind in ("stop", "open_quote"):
        return True
    return brackets <= 0 and last.kind not in ("operator", "open_comment") and last.text != ","


def bracket_change(token: RawToken) -> int:
    return _BRACKETS.get(token[1], 0)


def rough_depth(limits: Limits) -> int:
    """A nesting at which to give up at once. It allows for parentheses, which add nothing to a term."""
    return 4 * limits.depth + 8


def rough_length(limits: Limits) -> int:
    """A length of numeral at which to give up at once. It allows for binary, and for long floats."""
    return 4 * limits.digits + 2_000


def statement_tokens(text: str, position: int, limits: Limits, deadline: Deadline) -> list[RawToken]:
    """The tokens from a position, up to and with a stop, an open quote or the end of the text.

    Where far too many brackets are open, they end early with a token of the kind `too_deep`.
    A numeral that is well past `rough_length` is cut short.
    """
    tokens: list[RawToken] = []
    brackets = counted = 0
    reach = min(2 * rough_length(limits), len(text))
    pause = position + WINDOW
    kind = ""
    while kind not in _LAST:
        if position > pause:
            deadline.check()
            brackets += sum(map(bracket_change, tokens[counted:]))
            counted, pause = len(tokens), position + WINDOW
            if brackets > rough_depth(limits):
                return [*tokens, ("too_deep", "", position)]
        kind, start, position = _scan(text, position, reach, deadline)
        if kind not in _IGNORED:
            tokens.append((kind, text[start:position], start))
    return tokens


def next_token(text: str, position: int, deadline: Deadline = NEVER) -> int:
    """The offset of the first token from a position that is not a comment."""
    while True:
        kind, start, position = _scan(text, position, WINDOW, deadline)
        if kind not in _IGNORED:
            return start
        deadline.check()


def _scan(text: str, position: int, reach: int, deadline: Deadline) -> tuple[str, int, int]:
    """The kind, start and end of the next token. A numeral is cut `reach` characters from the position."""
    found: Any = _TOKEN.match(text, position, position + reach)  # some alternative always matches
    kind = found.lastgroup
    start, end = found.span(kind)
    if kind in _UNFINISHED:
        kind, end = _finish(kind, text, start, deadline)
    return kind, start, end


def _finish(kind: str, text: str, start: int, deadline: Deadline) -> tuple[str, int]:
    opener = text[start]
    if kind == "space":
        return kind, skip(_SPACES, text, start, deadline)
    if kind == "word":
        end = skip(_LETTERS, text, start, deadline)
        return _word_kind(text[start:end]), end
    if kind == "quote":
        end = skip(_QUOTED[opener], text, start + 1, deadline)
        return ("quoted", end + 1) if text.startswith(opener, end) else ("open_quote", end)
    if opener == "%":
        end = text.find("\n", start)
        return kind, len(text) if end < 0 else end
    end = text.find("*/", start + 2)
    return ("open_comment", len(text)) if end < 0 else (kind, end + 2)


def _word_kind(word: str) -> str:
    if not word.isidentifier():
        return "other"
    return "variable" if starts_variable(word) else "name"
