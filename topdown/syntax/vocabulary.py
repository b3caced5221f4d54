"""The operators, the built-ins, and the names that cannot be predicates."""

from __future__ import annotations

from topdown.syntax.terms import Term, Value, Variable

ARGUMENT_PRIORITY = 999
COMPARISONS = ("=", "\\=", "is", "<", "=<", ">", ">=", "=:=", "=\\=", "@<", "@>", "@=<", "@>=")

# An operator's own priority, then the highest that its left and its right operand may have.
INFIX: dict[str, tuple[int, int, int]] = {
    ":-": (1200, 1199, 1199),
    ",": (1000, 999, 1000),
    **dict.fromkeys(COMPARISONS, (700, 699, 699)),
    ":": (600, 599, 600),
    **dict.fromkeys(("+", "-", "/\\", "\\/"), (500, 500, 499)),
    **dict.fromkeys(("*", "/", "//", "mod", "rem", "div", "xor", "<<", ">>"), (400, 400, 399)),
    "**": (200, 199, 200),
    "^": (200, 199, 200),
}
PREFIX = {"not": 900, "\\+": 900, "-": 200, "+": 200, "\\": 200}
SPELLINGS = {"<-": ":-", "←": ":-", "¬": "-", "!=": "\\=", "<=": "=<"}

NEGATIONS = ("not", "\\+")
COMMAND_VERBS = ("assert", "retract")
DIALECTS = ("lups", "revision")

_TRUTH_VALUES = frozenset({"true", "false", "fail"})
_BINARY_BUILTINS = frozenset(COMPARISONS)
_NOT_PREDICATES = {
    **{(name, 2): "is an operator, not a predicate" for name in INFIX if not name.isalpha()},
    **{(name, 1): "is an operator, not a predicate" for name in PREFIX},
    **{(name, 1): "cannot be negated again" for name in ("-", *NEGATIONS)},
    **{(name, 2): "is a built-in" for name in COMPARISONS},
    **{(name, 0): "is a built-in" for name in _TRUTH_VALUES},
    (",", 2): "joins literals, and cannot stand where one atom is needed",
    (":-", 1): "makes a constraint, and cannot stand where an atom is needed",
    (":-", 2): "makes a rule, and cannot stand where an atom is needed",
    (";", 2): "is disjunction, which is not supported",
    ("[|]", 2): "makes a list, which is not an atom",
}


def is_builtin(atom: Value) -> bool:
    if isinstance(atom, Term):
        return atom.name in _BINARY_BUILTINS and len(atom.args) == 2
    return isinstance(atom, str) and atom in _TRUTH_VALUES


def atom_fault(value: Value, *, head: bool) -> str | None:
    """Why the value is not an atom of a user's predicate, or the strong negation of one. None if it is."""
    if isinstance(value, Term) and value.name == "-" and len(value.args) == 1:
        value = value.args[0]
    if isinstance(value, Term):
        name, arity = value.name, len(value.args)
    elif isinstance(value, str):
        name, arity = value, 0
    elif isinstance(value, Variable):
        return f"the variable {value.name} cannot stand for an atom"
    else:
        return f"a {'list' if isinstance(value, tuple) else 'number'} is not an atom"
    if head and arity and name in COMMAND_VERBS:
        return f"`{name}` is reserved for commands, and cannot be the head of a rule"
    fault = _NOT_PREDICATES.get((name, arity))
    return fault and f"`{name}` {fault}"
