"""A program about a small road map, with each rule also written as a function of the atoms that hold."""

from collections.abc import Callable
from dataclasses import dataclass, field

HEADER = """
:- table dist(_,_,min).
:- table wide(_,_,max).
:- dynamic node/1, edge/3, blocked/1, mark/1, noise/1, seen/1.
"""
# Each rests only on itself and on those before it. The letters are the kinds of their arguments.
PREDICATES = {
    "node": "n", "edge": "nnv", "blocked": "n", "mark": "n", "noise": "n", "seen": "n", "link": "nn",
    "reach": "nn", "dist": "nnv", "wide": "nnv", "near": "nn", "cut": "n", "fan": "nv", "load": "nv",
    "far": "nv", "exits": "nv", "safe": "n", "walk": "nkn",
}  # fmt: skip
BEST = {"dist": min, "wide": max}
LONGEST_WALK = 3


@dataclass(frozen=True)
class Rule:
    text: str
    name: str
    is_denial: bool
    rows: Callable = field(compare=False)


def rule(text, rows):
    return Rule(text, text.removeprefix("not ").partition("(")[0], text.startswith("not "), rows)


def fact(name, row, is_denial=False):
    return rule(f"{'not ' * is_denial}{name}({','.join(map(str, row))})", lambda db: {row})


def joined(first, second, combine=None):
    return {
        (a[0], b[1], *([combine(a[2], b[2])] if combine else ()))
        for a in first
        for b in second
        if a[1] == b[0]
    }


def out_of(rows, node):
    return [row for row in rows if (row[0],) == node]


def add(a, b):
    return a + b


FIXED = [
    rule("link(X,Y) :- edge(X,Y,_)", lambda db: {row[:2] for row in db["edge"]}),
    rule("dist(X,Y,C) :- edge(X,Y,C)", lambda db: db["edge"]),
    rule("wide(X,Y,C) :- edge(X,Y,C)", lambda db: db["edge"]),
    rule("near(X,Y) :- dist(X,Y,D), D =< 5", lambda db: {row[:2] for row in db["dist"] if row[2] <= 5}),
    rule(
        "cut(X) :- node(X), not reach(0,X)", lambda db: {n for n in db["node"] if (0, *n) not in db["reach"]}
    ),
    rule(
        "fan(X,N) :- node(X), aggregate_all(count, reach(X,_), N)",
        lambda db: {(*n, len(out_of(db["reach"], n))) for n in db["node"]},
    ),
    rule(
        "load(X,S) :- node(X), aggregate_all(sum(C), edge(X,_,C), S)",
        lambda db: {(*n, sum(row[2] for row in out_of(db["edge"], n))) for n in db["node"]},
    ),
    rule(
        "far(X,M) :- mark(X), aggregate_all(max(D), dist(X,_,D), M)",
        lambda db: {(*n, max(row[2] for row in rows)) for n in db["mark"] if (rows := out_of(db["dist"], n))},
    ),
    rule(
        "exits(X,L) :- node(X), findall(Y, link(X,Y), L)",
        lambda db: {(*n, tuple(sorted(row[1] for row in out_of(db["link"], n)))) for n in db["node"]},
    ),
    rule(
        "safe(X) :- node(X), forall(reach(X,Y), not blocked(Y))",
        lambda db: {n for n in db["node"] if all(r[1:] not in db["blocked"] for r in out_of(db["reach"], n))},
    ),
    rule("walk(X,0,X) :- node(X)", lambda db: {(x, 0, x) for (x,) in db["node"]}),
    rule(
        "walk(X,N,Z) :- N > 0, M is N-1, link(X,Y), walk(Y,M,Z)",
        lambda db: {
            (x, m + 1, z) for x, y in db["link"] for w, m, z in db["walk"] if w == y and m < LONGEST_WALK
        },
    ),
]
# A program starts with one of each. Any of them may be asserted or retracted later.
CHOICES = [
    [
        rule("reach(X,Y) :- link(X,Y)", lambda db: db["link"]),
        rule("reach(X,Y) :- edge(X,Y,_)", lambda db: {row[:2] for row in db["edge"]}),
    ],
    [
        rule("reach(X,Y) :- link(X,Z), reach(Z,Y)", lambda db: joined(db["link"], db["reach"])),
        rule("reach(X,Y) :- reach(X,Z), link(Z,Y)", lambda db: joined(db["reach"], db["link"])),
        rule("reach(X,Y) :- reach(X,Z), reach(Z,Y)", lambda db: joined(db["reach"], db["reach"])),
        rule(
            "reach(X,Y) :- reach(X,Z), not blocked(Z), edge(Z,Y,_)",
            lambda db: joined([row for row in db["reach"] if row[1:] not in db["blocked"]], db["edge"]),
        ),
    ],
    [
        rule(
            "dist(X,Y,D) :- edge(X,Z,C), dist(Z,Y,B), D is B+C",
            lambda db: joined(db["edge"], db["dist"], add),
        ),
        rule(
            "dist(X,Y,D) :- dist(X,Z,B), edge(Z,Y,C), D is B+C",
            lambda db: joined(db["dist"], db["edge"], add),
        ),
        rule(
            "dist(X,Y,D) :- dist(X,Z,B), not blocked(Z), dist(Z,Y,C), D is B+C",
            lambda db: joined([row for row in db["dist"] if row[1:2] not in db["blocked"]], db["dist"], add),
        ),
    ],
    [
        rule(
            "wide(X,Y,W) :- edge(X,Z,C), wide(Z,Y,B), W is min(B,C)",
            lambda db: joined(db["edge"], db["wide"], min),
        ),
        rule(
            "wide(X,Y,W) :- wide(X,Z,B), edge(Z,Y,C), W is min(B,C)",
            lambda db: joined(db["wide"], db["edge"], min),
        ),
    ],
]
AMENDMENTS = [
    *(each for choice in CHOICES for each in choice),
    rule(
        "link(X,Y) :- edge(Y,X,_), mark(X)",
        lambda db: {(x, y) for y, x, _ in db["edge"] if (x,) in db["mark"]},
    ),
    rule(
        "not link(X,Y) :- node(X), blocked(Y)",
        lambda db: {(*x, *y) for x in db["node"] for y in db["blocked"]},
    ),
    rule(
        "not reach(X,Y) :- blocked(X), mark(Y)",
        lambda db: {(*x, *y) for x in db["blocked"] for y in db["mark"]},
    ),
    rule("dist(X,X,0) :- mark(X)", lambda db: {(x, x, 0) for (x,) in db["mark"]}),
    rule("mark(X) :- blocked(X)", lambda db: db["blocked"]),
    rule("not cut(X) :- seen(X)", lambda db: db["seen"]),
]
GAME = "win(X) :- link(X,Y), not win(Y)"
COMMAND = "always assert seen(X) when mark(X)"


def model(ranks, last):
    """The true atoms of the predicates up to `last`. `ranks` has the latest state of each rule in force."""
    db = {}
    for name in PREDICATES:
        own = [(each, rank) for each, rank in ranks.items() if each.name == name]
        denied = {}
        for each, rank in own:
            for row in each.rows(db) if each.is_denial else ():
                denied[row] = max(rank, denied.get(row, 0))
        db[name], before = set(), None
        while db[name] != before:
            before = db[name]
            db[name] = {
                row
                for each, rank in own
                for row in (() if each.is_denial else each.rows(db))
                if denied.get(row, 0) < rank
            }
            if best := BEST.get(name):
                db[name] = {best(other for other in db[name] if other[:2] == row[:2]) for row in db[name]}
        if name == last:
            break
    return db


def game(db):
    """The truth of each atom of `win/1` that is not false, by the alternating fixpoint."""

    def winners(assumed):
        return {(x,) for x, y in db["link"] if (y,) not in assumed}

    won = set()
    while (more := winners(winners(won))) != won:
        won = more
    return {row: "true" if row in won else "undefined" for row in winners(won)}
