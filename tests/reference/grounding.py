"""Instances of rules and goals, by trying every value for every variable.

A ground literal is a pair (atom, positive), and a ground atom is its source text.
"""

import operator
from fractions import Fraction
from itertools import product

from topdown.syntax import show
from topdown.syntax.statements import Literal
from topdown.syntax.terms import Term, Variable, compound, to_value

ANY = Variable("_")
ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "mod": operator.mod,
    "min": min,
    "max": max,
}
COMPARISONS = {
    "<": operator.lt,
    "=<": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=:=": operator.eq,
    "=\\=": operator.ne,
}
ORDERINGS = {"@<": operator.lt, "@=<": operator.le, "@>": operator.gt, "@>=": operator.ge}
BUILTINS = {(name, 2) for name in ("=", "\\=", "is", *COMPARISONS, *ORDERINGS)}
BUILTINS |= {("true", 0), ("false", 0), ("fail", 0)}


def signature(atom):
    return (atom, 0) if isinstance(atom, str) else (atom.name, len(atom.args))


def parts(term):
    return term.args if isinstance(term, Term) else term if isinstance(term, tuple) else ()


def variables(term):
    return [term] if isinstance(term, Variable) else [v for part in parts(term) for v in variables(part)]


def substitute(term, binding):
    if isinstance(term, Variable):
        return binding.get(term, term)
    if not binding or not parts(term):
        return term
    filled = tuple([substitute(part, binding) for part in parts(term)])
    return compound(term.name, filled) if isinstance(term, Term) else filled


def atom_of(literal):
    """The reader makes `not (A, true)` of a `not A` in which a lone variable is repeated."""
    return literal.atom.args[0] if signature(literal.atom) == (",", 2) else literal.atom


def written_values(literals):
    """The ground terms that stand as arguments of atoms."""
    atoms = [atom for atom in map(atom_of, literals) if signature(atom) not in BUILTINS]
    atoms = [atom.args[0] if signature(atom) == ("-", 1) else atom for atom in atoms]
    return {value for atom in atoms for value in parts(atom) if not variables(value)}


def free_variables(literals):
    """The variables that take a value, which leaves out each `_` under `not`."""
    plain = [x for x in literals if atom_of(x) is x.atom]
    found = (v for x in plain for v in variables(x.atom) if not (x.negated and v.name == "_"))
    return list(dict.fromkeys(found))


def bindings(names, values):
    return [dict(zip(names, chosen, strict=True)) for chosen in product(values, repeat=len(names))]


def instance(literals, binding):
    """The literals with their values filled in, and every `_` that is left made the same."""
    blanks = {v: ANY for x in literals for v in variables(x.atom)}
    return tuple(Literal(substitute(x.atom, blanks | binding), x.negated) for x in literals)


def ground_body(literals, binding, values):
    """The ground literals of a conjunction, or None when one of its built-ins fails."""
    body = []
    for literal in literals:
        atom = substitute(atom_of(literal), binding)
        for filling in bindings(variables(atom), values):
            filled = substitute(atom, filling)
            if signature(atom) not in BUILTINS:
                body.append((show(filled), not literal.negated))
            elif succeeds(filled) == literal.negated:
                return None
    return tuple(body)


def succeeds(builtin):
    if isinstance(builtin, str):
        return builtin == "true"
    left, right = builtin.args
    if builtin.name in ("=", "\\="):
        return (standard_order(left) == standard_order(right)) == (builtin.name == "=")
    if builtin.name in ORDERINGS:
        return ORDERINGS[builtin.name](standard_order(left), standard_order(right))
    left, right = (left, number(right)) if builtin.name == "is" else (exact(left), exact(right))
    return None not in (left, right) and COMPARISONS.get(builtin.name, operator.eq)(left, right)


def exact(term):
    """The value of an expression, in which a number is the decimal that it prints as."""
    if isinstance(term, Term) and term.name in ARITHMETIC and len(term.args) == 2:
        operands = [exact(arg) for arg in term.args]
        return None if None in operands else ARITHMETIC[term.name](*operands)
    return Fraction(repr(term)) if isinstance(term, float) else term if isinstance(term, int) else None


def nearest(value):
    return int(value) if value.denominator == 1 else to_value(float(value))


def number(term):
    return None if (value := exact(term)) is None else nearest(value)


def standard_order(term):
    if isinstance(term, int | float):
        return (0, term, isinstance(term, int))
    if isinstance(term, str) or term == ():
        return (1, term or "[]")
    name, args = (term.name, term.args) if isinstance(term, Term) else ("[|]", (term[0], term[1:]))
    return (2, len(args), name, [standard_order(arg) for arg in args])
