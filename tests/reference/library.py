"""The commoner library predicates, and the values of aggregates."""

from fractions import Fraction
from itertools import permutations

from reference.grounding import exact, nearest, standard_order, variables
from topdown.syntax.terms import Term

NUMBER = int | float
ANY = object


def ordered(items):
    return tuple(sorted(items, key=standard_order))


def distinct(items):
    return tuple({repr(item): item for item in items}.values())


def total(numbers, count=1):
    return nearest(Fraction(sum(map(exact, numbers)), count))


def has(items, item):
    return repr(item) in map(repr, items)


def numeric(items):
    return all(isinstance(item, NUMBER) for item in items)


def check(holds):
    return lambda *inputs: [()] if holds(*inputs) else []


def function(value):
    return lambda *inputs: [(value(*inputs),)]


def splits(whole):
    return [(whole[:n], whole[n:]) for n in range(len(whole) + 1)]


DIFFERENT = [((ANY, ANY), check(lambda a, b: not has([a], b)))]

# For each mode: the type of each input, with None for an output, and the rows of outputs for some inputs.
LIBRARY = {
    ("==", 2): [((ANY, ANY), check(lambda a, b: has([a], b)))],
    ("\\==", 2): DIFFERENT,
    ("dif", 2): DIFFERENT,
    ("atom", 1): [((str,), check(lambda _: True))],
    ("atomic", 1): [((ANY,), check(lambda x: isinstance(x, str | NUMBER) or x == ()))],
    ("number", 1): [((NUMBER,), check(lambda _: True))],
    ("integer", 1): [((int,), check(lambda _: True))],
    ("float", 1): [((float,), check(lambda _: True))],
    ("compound", 1): [((Term | tuple,), check(lambda x: x != ()))],
    ("is_list", 1): [((tuple,), check(lambda _: True))],
    ("between", 3): [((int, int, None), lambda low, high: [(n,) for n in range(low, high + 1)])],
    ("succ", 2): [
        ((int, None), lambda n: [(n + 1,)] * (n >= 0)),
        ((None, int), lambda n: [(n - 1,)] * (n > 0)),
    ],
    ("numlist", 3): [((int, int, None), lambda low, high: [(tuple(range(low, high + 1)),)] * (low <= high))],
    ("member", 2): [((None, tuple), lambda xs: [(x,) for x in xs])],
    ("memberchk", 2): [((ANY, tuple), check(lambda x, xs: has(xs, x)))],
    ("length", 2): [((tuple, None), function(len))],
    ("append", 3): [((tuple, tuple, None), function(lambda a, b: a + b)), ((None, None, tuple), splits)],
    ("$nth", 3): [((None, tuple, None), enumerate)],
    ("nth0", 3): [((None, tuple, None), enumerate)],
    ("nth1", 3): [((None, tuple, None), lambda xs: enumerate(xs, 1))],
    ("last", 2): [((tuple, None), lambda xs: [(x,) for x in xs[-1:]])],
    ("reverse", 2): [((tuple, None), function(lambda xs: xs[::-1]))],
    ("select", 3): [((None, tuple, None), lambda xs: [(x, xs[:n] + xs[n + 1 :]) for n, x in enumerate(xs)])],
    ("permutation", 2): [((tuple, None), lambda xs: [(each,) for each in permutations(xs)])],
    ("sort", 2): [((tuple, None), function(lambda xs: ordered(distinct(xs))))],
    ("msort", 2): [((tuple, None), function(ordered))],
    ("list_to_set", 2): [((tuple, None), function(distinct))],
    ("sum_list", 2): [((tuple, None), function(total))],
    ("min_list", 2): [((tuple, None), lambda xs: [(min(xs),)] if xs and numeric(xs) else [])],
    ("max_list", 2): [((tuple, None), lambda xs: [(max(xs),)] if xs and numeric(xs) else [])],
    ("subset", 2): [((tuple, tuple), check(lambda a, b: all(has(b, x) for x in a)))],
    ("subtract", 3): [((tuple, tuple, None), function(lambda a, b: tuple(x for x in a if not has(b, x))))],
    ("intersection", 3): [((tuple, tuple, None), function(lambda a, b: tuple(x for x in a if has(b, x))))],
    ("union", 3): [((tuple, tuple, None), function(lambda a, b: tuple(x for x in a if not has(b, x)) + b))],
    ("atom_length", 2): [((str | int, None), function(lambda text: len(str(text))))],
    ("atom_concat", 3): [
        ((str | int, str | int, None), function(lambda a, b: f"{a}{b}")),
        ((None, None, str), splits),
    ],
    ("atom_chars", 2): [((str | int, None), function(lambda text: tuple(str(text))))],
    ("upcase_atom", 2): [((str, None), function(str.upper))],
    ("downcase_atom", 2): [((str, None), function(str.lower))],
}


def instances(call):
    """The ground atoms that hold and have the call's inputs, or None while an input is unbound."""
    for types, relation in LIBRARY[call.name, len(call.args)]:
        inputs = [(argument, kind) for argument, kind in zip(call.args, types, strict=True) if kind]
        if any(variables(argument) for argument, _ in inputs):
            continue
        if not all(isinstance(argument, kind) for argument, kind in inputs):
            return []
        rows = map(iter, relation(*(argument for argument, _ in inputs)))
        pairs = list(zip(call.args, types, strict=True))
        return [
            Term(call.name, *(argument if kind else next(row) for argument, kind in pairs)) for row in rows
        ]
    return None


def aggregated(name, rows):
    """The value of an aggregate, given its spec's arguments in each solution. None if it has none."""
    firsts = [row[0] for row in rows if row]
    if name == "count":
        return len(rows)
    if name == "sum":
        return total(firsts)
    if name in ("bag", "set"):
        return ordered(firsts if name == "bag" else distinct(firsts))
    if not rows:
        return None
    if name == "avg":
        return total(firsts, len(rows))
    best = min(firsts) if name == "min" else max(firsts)
    witnesses = ordered(row[1] for row in rows if len(row) == 2 and row[0] == best)
    return Term(name, best, witnesses[0]) if witnesses else best
