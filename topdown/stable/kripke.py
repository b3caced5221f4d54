"""Šefránek's distinguished paths: how a good world is reached from a few assumed defaults."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from topdown.limits import NEVER, Deadline
from topdown.stable.encoding import is_original
from topdown.stable.rejection import holds, rejected
from topdown.stable.residual import GroundRule, Residual
from topdown.stable.solver import Program, Solver, paced


@dataclass(frozen=True)
class Edge:
    """A step that adds `literals` to a world: of kind 1 by one rule each, of kind 2 by default."""

    kind: int
    literals: tuple[int, ...]
    rules: tuple[GroundRule, ...] = ()
    connected: bool = False  # the rules are the original program's, not the updating one's


@dataclass(frozen=True)
class Path:
    """The defaults assumed at the start, as negative literals, and the edges from there to a good world."""

    root: tuple[int, ...]
    edges: tuple[Edge, ...]


def distinguished_path(residual: Residual, model: frozenset[int], deadline: Deadline = NEVER) -> Path:
    """A path to a `kripke` model, from a root that is as small as can be."""
    applicable = [rule for rule in residual.rules if rule.head and holds(rule.body, model)]
    dropped = {rule for rule, _ in rejected(residual, "kripke", model)}
    root = _smallest_root(residual.atoms, applicable, dropped, model, deadline)
    world = set(root)
    edges = list(paced(_applications([rule for rule in applicable if rule not in dropped], world), deadline))
    completion = tuple(-atom for atom in range(1, residual.atoms + 1) if world.isdisjoint((atom, -atom)))
    if completion:
        edges.append(Edge(2, completion))
    return Path(root, tuple(edges))


def _smallest_root(
    atoms: int,
    rules: Sequence[GroundRule],
    dropped: set[GroundRule],
    model: frozenset[int],
    deadline: Deadline,
) -> tuple[int, ...]:
    """The fewest defaults from which the residue derives every true atom, and no dropped rule can go on."""
    program = Program(atoms)  # here an atom means that its literal in the model is reached
    for rule in paced(rules, deadline):
        if rule in dropped:
            program.forbid(*map(abs, rule.body), -abs(rule.head))
        else:
            program.add(abs(rule.head), *map(abs, rule.body))
    for atom in model:
        program.forbid(-atom)
    mentioned = {abs(literal) for rule in rules for literal in (rule.head, *rule.body)}
    defaults = {program.option(): atom for atom in sorted(mentioned - model)}
    for assumed, atom in defaults.items():
        program.add(atom, assumed)
    if not defaults:
        return ()
    program.costs += defaults
    cheapest = deque(Solver(program, deadline).each([], defaults), maxlen=1).pop()
    return tuple(-defaults[assumed] for assumed in sorted(cheapest))


def _applications(rules: Sequence[GroundRule], world: set[int]) -> Iterator[Edge]:
    """Grow the world by edges of kind 1. The original program waits until the updating one is stuck."""
    missing = [set(rule.body) - world for rule in rules]
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    ready: dict[bool, list[GroundRule]] = {False: [], True: []}
    for index, rule in enumerate(rules):
        for literal in missing[index]:
            waiting[literal].append(index)
        if not missing[index]:
            ready[is_original(rule)].append(rule)
    while ready[False] or ready[True]:
        connected = not ready[False]
        applied = {rule.head: rule for rule in ready[connected] if rule.head not in world}
        ready[connected] = []
        world.update(applied)
        for literal in applied:
            for index in waiting[literal]:
                missing[index].remove(literal)
                if not missing[index]:
                    ready[is_original(rules[index])].append(rules[index])
        if applied:
            yield Edge(1, tuple(applied), tuple(applied.values()), connected)
