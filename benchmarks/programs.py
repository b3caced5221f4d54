"""Seeded programs of one state, written with no thought for the engine. A size of 1 is the full one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random

from benchmarks.workloads import scaled

RECURSIONS = {
    "left": ("path(X,Z)", "edge(Z,Y)"),
    "right": ("edge(X,Z)", "path(Z,Y)"),
    "double": ("path(X,Z)", "path(Z,Y)"),
}


@dataclass
class Program:
    """Rules, facts and goals, whose variables are X and Y. clingo is given the same text.

    Where no peer answers, `expected` has the first goal's answers, worked out here.
    """

    rules: list[str]
    facts: list[str]
    goals: list[str]
    expected: list[str] | None = None


def compounds(size: float, random: Random) -> Program:
    def fact(n: int) -> str:
        day = f"date({random.randint(2000, 2024)},{random.randint(1, 12)},{random.randint(1, 28)})"
        return f"sale(s{n},item(k{random.randrange(5_000)},{random.randint(1, 9)}),{day})"

    return Program([], [fact(n) for n in range(scaled(200_000, size, 20))], ["sale(s7,X,Y)"])


def text(size: float, random: Random) -> Program:
    words = ["Late", "parcel", "returned", "to", "the", "North", "depot,", "unopened."]
    facts = [
        f'note(n{n},"{" ".join(random.choices(words, k=3))} {random.randrange(10_000)}")'
        for n in range(scaled(200_000, size, 20))
    ]
    return Program([], facts, ["note(n7,X)"])


def rules(size: float, random: Random) -> Program:
    """Two rules for each predicate, each on a random earlier one."""
    count, kinds, items = scaled(10_000, size), range(50), range(10)
    facts = [f"r0(i{item})" for item in items]
    facts += [f"has{kind}(i{item})" for kind in kinds for item in random.sample(items, 9)]
    facts += [f"barred{kind}(i{random.choice(items)})" for kind in kinds]
    written = [
        f"r{n}(X) :- r{random.randrange(n)}(X), has{random.choice(kinds)}(X), "
        f"not barred{random.choice(kinds)}(X)"
        for n in range(1, count + 1)
        for _ in range(2)
    ]
    return Program(written, facts, [f"r{count}(X)"])


def propositions(size: float, random: Random) -> Program:
    """Two rules for each atom, on recent ones. The last needs most of the others."""
    count = scaled(10_000, size, 20)

    def recent(n: int) -> int:
        return random.randrange(max(0, n - 20), n)

    written = [
        rule
        for n in range(1, count + 1)
        for rule in (f"p{n} :- p{recent(n)}, not p{recent(n)}", f"p{n} :- p{recent(n)}, on{n % 7}")
    ]
    last = [f"found({n}) :- {sign}p{count - n}" for n, sign in enumerate(["", "not "] * 5)]
    return Program([*written, *last], ["p0", *(f"on{n}" for n in range(6))], ["found(X)"])


def audit(size: float, random: Random) -> Program:
    """A policy with a state for each change. The answers are the states at which u0 gains or loses d0."""
    users, groups = scaled(1_000, size, 4), range(50)
    written = ["access(U,D) :- member(U,G), grant(G,D), not frozen(G), not suspended(U)"]
    facts = [f"grant(g{g},d{d})" for g in groups for d in range(g % 2, 40, 2)]
    standing: set[str] = set()
    held, changes = False, []
    for state in range(2, scaled(30_000, size, 200) + 1):
        user, group, denies = random.randrange(users), random.choice(groups), random.random() < 0.5
        fact = random.choice((f"member(u{user},g{group})", f"suspended(u{user})", f"frozen(g{group})"))
        facts.append(f"#state.\n{'not ' * denies}{fact}")
        (standing.discard if denies else standing.add)(fact)
        holds = "suspended(u0)" not in standing and any(
            f"member(u0,g{g})" in standing and f"frozen(g{g})" not in standing for g in groups[::2]
        )
        changes += [str(state)] * (holds != held)
        held = holds
    return Program(written, facts, ["access(u0,d0)"], changes)


def closure(size: float, random: Random, recursion: str, swapped: bool) -> Program:
    edges = _edges(scaled(1_000, size, 10), 5, random)
    return Program(_path(recursion, swapped), _edge_facts(edges), ["path(n0,X)", "path(X,n0)"])


def pairs(size: float, random: Random) -> Program:
    return Program(_path("left"), _edge_facts(_edges(scaled(500, size**0.5, 5), 2, random)), ["path(X,Y)"])


def generation(size: float, random: Random) -> Program:
    """Ten generations under one ancestor."""
    width = scaled(158, size**0.5)
    facts = [f"parent(p0_{n},root)" for n in range(width)]
    facts += [
        f"parent(p{level}_{n},p{level - 1}_{random.randrange(width)})"
        for level in range(1, 10)
        for n in range(width)
    ]
    written = ["same(X,Y) :- parent(X,P), parent(Y,P)", "same(X,Y) :- parent(X,P), same(P,Q), parent(Y,Q)"]
    return Program(written, facts, ["same(X,Y)"])


def join(size: float, random: Random) -> Program:
    rows, relations = scaled(30_000, size, 60), ("order", "visit", "ticket", "review")
    facts = [f"{name}(c{random.randrange(rows // 30)},{n})" for name in relations for n in range(rows)]
    return Program(["active(C) :- " + ", ".join(f"{name}(C,_)" for name in relations)], facts, ["active(X)"])


def lists(size: float, _random: Random) -> Program:
    length = scaled(100_000, size)
    written = [
        f"total(S) :- countdown({length},L), sum(L,S)",
        "countdown(0,[])",
        "countdown(N,[N|Ns]) :- N > 0, M is N-1, countdown(M,Ns)",
        "sum([],0)",
        "sum([N|Ns],S) :- sum(Ns,R), S is R+N",
    ]
    return Program(written, [], ["total(X)"], [str(length * (length + 1) // 2)])


def again(size: float, random: Random) -> Program:
    nodes = scaled(10_000, size, 20)
    facts = [*_edge_facts(_edges(nodes, 15, random)), "edge(island,rock)"]
    return Program(_path("left"), facts, ["path(n0,X)"], [f"n{node}" for node in range(nodes)])


def totals(size: float, random: Random) -> Program:
    homes, facts, sums = range(scaled(100_000, size)), defaultdict(list), defaultdict(int)
    for home in homes:
        facts["household"].append(f"household(h{home})")
        for member in range(random.randint(1, 3)):
            facts["lives"].append(f"lives(p{home}_{member},h{home})")
            for source in random.sample(("job", "rent", "pension"), random.randint(0, 2)):
                amount = random.randrange(100, 60_000)
                facts["earns"].append(f"earns(p{home}_{member},{source},{amount})")
                sums[home] += amount
    rule = "income(H,T) :- household(H), aggregate_all(sum(A), (lives(P,H), earns(P,_,A)), T)"
    grouped = [fact for group in facts.values() for fact in group]
    return Program([rule], grouped, ["income(X,Y)"], [f"h{home},{sums[home]}" for home in homes])


def conflict(size: float, random: Random) -> Program:
    """One guest is on the staff too. Each of the four statements that meet there is a repair."""
    staff, guests = scaled(90_000, size), scaled(10_000, size)
    both = f"p{random.randrange(staff)}"
    written = ["badge(P) :- staff(P)", "not badge(P) :- guest(P)"]
    facts = [*(f"staff(p{n})" for n in range(staff)), *(f"guest(v{n})" for n in range(guests))]
    return Program(written, [*facts, f"guest({both})"], [], [*written, f"staff({both})", f"guest({both})"])


def _path(recursion: str, swapped: bool = False) -> list[str]:
    body = RECURSIONS[recursion][:: -1 if swapped else 1]
    return ["path(X,Y) :- edge(X,Y)", f"path(X,Y) :- {', '.join(body)}"]


def _edges(nodes: int, degree: int, random: Random) -> list[tuple[int, int]]:
    """A ring, so that every node reaches every other, and random edges across it."""
    edges = [
        (node, (node + step) % nodes)
        for node in range(nodes)
        for step in (1, *random.sample(range(2, nodes), degree - 1))
    ]
    random.shuffle(edges)
    return edges


def _edge_facts(edges: list[tuple[int, int]]) -> list[str]:
    return [f"edge(n{source},n{target})" for source, target in edges]


PROGRAMS: dict[str, Callable[[float, Random], Program]] = {
    make.__name__: make
    for make in (
        *(compounds, text, rules, propositions, pairs, generation),
        *(join, lists, again, totals, conflict, audit),
    )
} | {
    recursion + "-swapped" * swapped: partial(closure, recursion=recursion, swapped=swapped)
    for recursion in RECURSIONS
    for swapped in (False, True)
}
