"""Carry one local difference from one stable model over to another, and say where else that works.

A model is stable when each atom outside a positive loop is supported and obeys its clauses, and each loop
is stable given the atoms around it. So a change to a few atoms can be checked by looking at a few more.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from topdown.limits import Deadline
from topdown.stable.graphs import components
from topdown.stable.solver import Clause, paced


@dataclass
class Patch:
    """Flipping `flipped` makes another model of any model that agrees with `source` on `context`."""

    source: frozenset[int]
    target: frozenset[int]
    flipped: set[int] = field(default_factory=set)
    context: set[int] = field(default_factory=set)
    unchecked: list[int] = field(default_factory=list)

    def keep(self, *literals: int) -> None:
        """Make the patched model agree with the target on these, and rely on that."""
        for atom in map(abs, literals):
            self.context.add(atom)
            if (atom in self.source) != (atom in self.target) and atom not in self.flipped:
                self.flipped.add(atom)
                self.unchecked.append(atom)

    def in_target(self, literal: int) -> bool:
        return (abs(literal) in self.target) == (literal > 0)

    def cost(self, literal: int) -> int:
        """How much relying on the literal would narrow the patch."""
        atom = abs(literal)
        return 0 if atom in self.context else 1 if (atom in self.source) == (atom in self.target) else 2


class Patcher:
    """Finds patches between the models of a program with no choices."""

    def __init__(self, clauses: Sequence[Clause], deadline: Deadline) -> None:
        self._deadline = deadline
        self._definitions: defaultdict[int, list[Clause]] = defaultdict(list)
        self._uses: defaultdict[int, list[Clause]] = defaultdict(list)
        positive: defaultdict[int, list[int]] = defaultdict(list)
        for clause in paced(clauses, deadline):
            for literal in clause.body:
                self._uses[abs(literal)].append(clause)
            if clause.head:
                self._definitions[clause.head].append(clause)
                positive[clause.head] += (literal for literal in clause.body if literal > 0)
        self._loops = {
            atom: loop
            for loop in components(positive, deadline)
            for atom in loop
            if len(loop) > 1 or atom in positive.get(atom, ())
        }

    def patch(self, source: frozenset[int], target: frozenset[int], seed: int) -> Patch:
        """A small part of the difference between two models that includes the seed."""
        patch = Patch(source, target)
        settled: set[int] = set()
        patch.keep(seed)
        while patch.unchecked:
            self._deadline.check()
            atom = patch.unchecked.pop()
            self._settle(atom, patch, settled)
            for clause in self._uses.get(atom, ()):
                if clause.head in settled:
                    continue
                if clause.head in source:
                    self._settle(clause.head, patch, settled)
                    continue
                if clause.head:
                    patch.context.add(clause.head)  # false, so the clause was not its support
                if not self._refute(clause, patch):
                    self._settle(clause.head, patch, settled)
        return patch

    def _settle(self, atom: int, patch: Patch, settled: set[int]) -> None:
        """Give the atom its value in the target, for the reason it has there."""
        if atom in settled:
            return
        if loop := self._loops.get(atom):
            settled.update(loop)
            patch.keep(*loop)
            for member in paced(loop, self._deadline):
                for clause in self._definitions[member]:
                    if not self._refute(clause, patch):
                        patch.keep(*clause.body)
            return
        settled.add(atom)
        patch.keep(atom)
        clauses = self._definitions.get(atom, [])
        if atom in patch.target:
            supports = (clause.body for clause in clauses if all(map(patch.in_target, clause.body)))
            patch.keep(*min(supports, key=lambda body: sum(map(patch.cost, body))))
        else:
            for clause in clauses:
                self._refute(clause, patch)

    def _refute(self, clause: Clause, patch: Patch) -> bool:
        """Keep the clause idle, if it is idle in the target."""
        false = [literal for literal in clause.body if not patch.in_target(literal)]
        if false:
            patch.keep(min(false, key=patch.cost))
        return bool(false)
