"""A quicker way to read the commonest rules, whose arguments are names, variables and small integers."""

from __future__ import annotations

import re
from typing import cast

from topdown.syntax.statements import Atom, Literal, Rule
from topdown.syntax.terms import Value, Variable, compound

_NAME = "[a-z][A-Za-z0-9_]*"
_ARGUMENT = "(?:[A-Za-z][A-Za-z0-9_]*|[0-9]{1,9})"
_SPECIAL = r"(?:not|true|false|fail|is|assert|retract|in|out)\b"
_LITERAL = rf"(?:not |)(?!{_SPECIAL}){_NAME}(?:\({_ARGUMENT}(?:, ?{_ARGUMENT}){{0,20}}\)|)"
_RULE = re.compile(rf"{_LITERAL}(?: :-\s+{_LITERAL}(?:,\s*{_LITERAL}){{0,20}}|)\.(?!\S)")
_PARTS = re.compile(r"(not |)(\w+)(?:\(([^)]*)\)|)")

MAX_DIGITS = 9


def read_simple_rule(text: str, position: int) -> tuple[Rule, int] | None:
    """The rule at a position and the offset after its stop, or None if it takes the parser to read it."""
    found = _RULE.match(text, position)
    if found is None:
        return None
    literals = []
    for negation, name, arguments in _PARTS.findall(found[0]):
        atom = compound(name, tuple(map(_argument, arguments.split(",")))) if arguments else name
        literals.append(Literal(cast(Atom, atom), bool(negation)))
    return Rule(literals[0], tuple(literals[1:])), found.end()


def _argument(text: str) -> Value:
    text = text.lstrip()
    first = text[0]
    return text if first >= "a" else Variable(text) if first >= "A" else int(text)
