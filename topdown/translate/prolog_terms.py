"""Terms and rules as readable text for SWI-Prolog, whose operators are not quite those of our language.

>>> term_text(Term("p", Term("+", 1, Term(":", "a", "É"))), {})
"p(1+':'(a, 'É'))"
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from topdown.syntax import CONS, Literal, Rule, Term, Value, Variable, canonical, is_builtin, split_list
from topdown.syntax.vocabulary import ARGUMENT_PRIORITY, INFIX

Names = Mapping[Variable, str]
_Pieces = list[str | tuple[Value, int]]

_PLAIN = re.compile("[a-z][A-Za-z0-9_]*")
# These have the same priorities in both languages. The others are written as compounds.
_SHARED = {name: INFIX[name] for name in ("+", "-", "*", "/", "//", "mod", "rem")}
_COMPARED = 699
_WORD_OPERATORS = re.compile(
    "as|discontiguous|div|divmod|dynamic|initialization|is|meta_predicate|mod|module_transparent|multifile"
    "|public|rdiv|rem|table|tdiv|thread_initialization|thread_local|tnot|volatile|xor"
)


def atom_text(atom: str) -> str:
    return atom if _PLAIN.fullmatch(atom) else canonical(atom)


def term_text(value: Value, names: Names, priority: int = ARGUMENT_PRIORITY) -> str:
    """A variable that has none of the `names` is `_`."""
    out: list[str] = []
    stack: _Pieces = [(value, priority)]
    while stack:  # a term may be deeper than Python can recurse
        piece = stack.pop()
        if isinstance(piece, str):
            out.append(piece)
        else:
            stack += reversed(_layout(*piece, names))
    return "".join(out)


def rule_text(rule: Rule, names: Names) -> str:
    """The rule as an argument of a compound."""
    body = ", ".join(_literal(literal, names) for literal in rule.body)
    if rule.head is None:
        return f"(:- {body})"
    head = _literal(rule.head, names)
    return f"({head} :- {body})" if body else head


def variable_names(variables: Iterable[Variable]) -> dict[Variable, str]:
    """A different name for each: its own, where that is one that Prolog reads in any locale."""
    distinct = dict.fromkeys(variables)
    names = {
        variable: variable.name
        for variable in distinct
        if not variable.serial and re.fullmatch(r"[A-Z]\w*|_\w+", variable.name, re.ASCII)
    }
    prefix = "V"
    while any(name.startswith(prefix) for name in names.values()):
        prefix += "V"
    others = [variable for variable in distinct if variable not in names]
    return names | {variable: f"{prefix}{number}" for number, variable in enumerate(others, 1)}


def _literal(literal: Literal, names: Names) -> str:
    atom = literal.atom
    if isinstance(atom, Term) and is_builtin(atom):
        text = f" {atom.name} ".join(term_text(side, names, _COMPARED) for side in atom.args)
    else:
        text = term_text(atom, names, _COMPARED)
    return f"not({text})" if literal.negated else text


def _layout(value: Value, priority: int, names: Names) -> _Pieces:
    is_operand = priority < ARGUMENT_PRIORITY
    if isinstance(value, str):
        text = atom_text(value)
        may_be_operator = text != value or _WORD_OPERATORS.fullmatch(value)
        return [f"({text})" if is_operand and may_be_operator and " " not in value else text]
    if isinstance(value, Variable):
        return [names.get(value, "_")]
    if isinstance(value, int | float):
        text = canonical(value)
        return [f"({text})" if priority < _COMPARED and text[0] == "-" else text]
    if isinstance(value, tuple) or (value.name == CONS and len(value.args) == 2):
        items, tail = split_list(value)
        rest: _Pieces = [] if tail == () else ["|", (tail, ARGUMENT_PRIORITY)]
        return ["[", *_separated(items), *rest, "]"]
    name, args = value.name, value.args
    if len(args) == 2 and name in _SHARED:
        own, left, right = _SHARED[name]
        pieces: _Pieces = [(args[0], left), f" {name} " if name.isalpha() else name, (args[1], right)]
        return pieces if own <= priority else ["(", *pieces, ")"]
    if name == "-" and len(args) == 1 and priority >= _COMPARED and _starts_with_name(args[0]):
        return ["-", (args[0], ARGUMENT_PRIORITY)]
    return [atom_text(name), "(", *_separated(args), ")"]


def _starts_with_name(value: Value) -> bool:
    name = value.name if isinstance(value, Term) else value
    return isinstance(name, str) and bool(_PLAIN.fullmatch(name)) and not _WORD_OPERATORS.fullmatch(name)


def _separated(values: Sequence[Value]) -> _Pieces:
    return [piece for value in values for piece in (", ", (value, ARGUMENT_PRIORITY))][1:]
