"""Splitting text into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from topdown.limits import NEVER, Deadline, Limits
from topdown.syntax.quoting import starts_variable

# Any character beyond ASCII that is not a space or an operator may be a letter; `_word_kind` decides.
_LETTER = r"[^\x00-/:-@\[-^`{-\x7f\s¬←]"


def _quoted(mark: str) -> str:
    # With the closing mark optional the match cannot fail, so it never backtracks.
    plain = rf"[^{mark}\\\n]*"
    return rf"{mark}{plain}(?:(?:{mark}{mark}|\\(?:x[0-9a-fA-F]+\\?|[0-7]+\\?|[\s\S])){plain})*"


_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<name>[a-z][A-Za-z0-9_]*(?![^\x00-\x7f])(?![A-Za-z0-9_]))
    | (?P<punctuation>[(),\[\]|])
    | (?P<variable>[A-Z_][A-Za-z0-9_]*(?![^\x00-\x7f])(?![A-Za-z0-9_]))
    | (?P<stop>\.(?![^\s%\#])|\.(?=/\*))
    | (?P<number>0'(?:''|\\[^\n]|[^\\'\n])|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+
        |[0-9]+(?:(?:_[0-9]+)+|(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?))
    | (?P<comment>%[^\n]*|/\*[\s\S]*?\*/)
    | (?P<open_comment>/\*[\s\S]*)
    | (?P<operator>:-|<-|=:=|=\\=|@=<|@>=|@<|@>|=<|>=|<=|!=|\\\+|\\=(?!=)|\*\*|//|<<|>>|/\\|\\/
        |-(?!>)|=(?![=>]|\.\.)|:(?!~)|\\(?!=)|[+*/^<>¬←])
    | (?P<open_quote>{_quoted("'")}(?P<single>')?|{_quoted('"')}(?P<double>")?)
    | (?P<directive>\#[A-Za-z_]+)
    | (?P<word>{_LETTER}+)
    | (?P<other>\?-|->|=>|\\?==|=\.\.|\.\.|:~|\S)
    | (?P<end>\Z))""",
    re.VERBOSE,
)
_BRACKETS = {"(": 1, "[": 1, ")": -1, "]": -1}
_SPECIAL = frozenset({"comment", "open_quote", "word", "stop", "end"})
CHECK_EVERY = 0x1FFF  # a mask: the clock is read once in so many tokens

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
    for found in _TOKEN.finditer(text):
        token = _classify(found)
        if token[0] != "end":
            yield Token(*token)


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


def statement_tokens(text: str, position: int, limits: Limits, deadline: Deadline) -> list[RawToken]:
    """The tokens from a position, up to and with a stop, an open quote or the end of the text.

    Where far too many brackets are open, they end early with a token of the kind `too_deep`.
    """
    tokens: list[RawToken] = []
    brackets = counted = 0
    for count, found in enumerate(_TOKEN.finditer(text, position), 1):
        if not count & CHECK_EVERY:
            deadline.check()
            brackets += sum(map(bracket_change, tokens[counted:]))
            counted = len(tokens)
            if brackets > rough_depth(limits):
                return [*tokens, ("too_deep", "", position)]
        kind = found.lastgroup or ""
        if kind not in _SPECIAL:
            tokens.append((kind, found[kind], found.start(kind)))
        elif kind != "comment":
            token = _classify(found)
            tokens.append(token)
            if token[0] in ("stop", "end", "open_quote"):
                break
    return tokens


def next_token(text: str, position: int, deadline: Deadline = NEVER) -> int:
    """The offset of the first token from a position that is not a comment."""
    while (found := _TOKEN.match(text, position)) and found.lastgroup == "comment":
        position = found.end()
        deadline.check()
    return found.start(found.lastgroup or "") if found else len(text)


def _classify(found: re.Match[str]) -> RawToken:
    group = kind = found.lastgroup or ""
    text = found[group]
    if group == "word":
        kind = _word_kind(text)
    elif group == "open_quote" and (found["single"] or found["double"]):
        kind = "quoted"
    return kind, text, found.start(group)


def _word_kind(word: str) -> str:
    if not word.isidentifier():
        return "other"
    return "variable" if starts_variable(word) else "name"
