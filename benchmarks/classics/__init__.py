"""Data for the classic programs beside this file, each of which is the same text in topdown and in Prolog.

Each has the goal `answer(X)`. A size of 1 takes SWI-Prolog a few tenths of a second.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import log
from pathlib import Path
from random import Random

from benchmarks.workloads import scaled

Facts = Iterator[str]


def queens(size: float, _random: Random) -> Facts:
    yield f"size({max(4, round(11 + log(size, 5)))})"


def collatz(size: float, _random: Random) -> Facts:
    yield f"size({scaled(15_000, size)})"


def primes(size: float, _random: Random) -> Facts:
    yield f"size({scaled(60_000, size)})"


def triangles(size: float, random: Random) -> Facts:
    nodes = scaled(2_500, size, 30)
    edges = {tuple(sorted(random.sample(range(nodes), 2))) for _ in range(20 * nodes)}
    yield from (f"edge({low},{high})" for low, high in sorted(edges))


def revenue(size: float, random: Random) -> Facts:
    customers, orders = scaled(20_000, size), scaled(200_000, size)
    yield from (f"region(r{n})" for n in range(20))
    yield from (f"price(p{n},{random.randrange(50, 9_000)})" for n in range(1_000))
    yield from (f"customer(c{n},r{random.randrange(20)})" for n in range(customers))
    for n in range(orders):
        yield f"order({n},c{random.randrange(customers)},p{random.randrange(1_000)},{random.randint(1, 9)})"
    yield from (f"returned({n})" for n in range(0, orders, 17))


def payroll(size: float, random: Random) -> Facts:
    departments = scaled(20_000, size)
    yield from (f"department(d{n})" for n in range(departments))
    for n in range(10 * departments):
        yield f"employee(e{n},d{n % departments},{random.randrange(20_000, 90_000)})"


def editing(size: float, random: Random) -> Facts:
    length = scaled(250, size**0.5)
    yield f"size({length})"
    for word in ("first", "second"):
        yield from (f"{word}({n},{random.choice('acgt')})" for n in range(1, length + 1))


def knapsack(size: float, random: Random) -> Facts:
    items = scaled(80, size**0.5)
    yield f"size({items})"
    yield f"capacity({12 * items})"
    yield from (f"item({n},{random.randint(1, 50)},{random.randint(1, 99)})" for n in range(1, items + 1))


def shortest(size: float, random: Random) -> Facts:
    nodes = scaled(10_000, size, 10)
    for node in range(nodes):
        for target in random.sample(range(nodes), 4):
            yield f"road({node},{target},{random.randint(1, 99)})"


def closure(size: float, random: Random) -> Facts:
    nodes = scaled(600, size**0.5, 5)
    yield from (
        f"edge({node},{target})" for node in range(nodes) for target in random.sample(range(nodes), 2)
    )


def mergesort(size: float, _random: Random) -> Facts:
    yield f"size({scaled(20_000, size)})"


def parsing(size: float, random: Random) -> Facts:
    def tokens(depth: int) -> list[str]:
        found: list[str] = []
        for _ in range(random.randint(2, 5)):
            nested = depth and random.random() < 0.4
            found += ["open", *tokens(depth - 1), "close"] if nested else [f"n({random.randrange(100)})"]
            found.append(random.choice(("plus", "times")))
        return found[:-1]

    yield from (f"sentence({n},[{','.join(tokens(3))}])" for n in range(scaled(20_000, size)))


CLASSICS: dict[str, Callable[[float, Random], Facts]] = {
    make.__name__: make
    for make in (
        *(queens, collatz, primes, triangles, revenue, payroll),
        *(editing, knapsack, shortest, closure, mergesort, parsing),
    )
}


def files(name: str, size: float, random: Random) -> dict[str, str]:
    rules = Path(__file__).with_name(f"{name}.pl").read_text()
    text = rules + "\n" + "".join(f"{fact}.\n" for fact in CLASSICS[name](size, random))
    return {"topdown.dlp": text, "floor.pl": text, "goals.txt": "answer(X)"}
