"""`minimal` and `strict`: tell whether an `update` model is beaten, and rule out others for the same reason.

Both compare `Rej` level by level, from the highest. `strict` has a level for each rank, `minimal` only one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from topdown.limits import Deadline
from topdown.stable.graphs import components
from topdown.stable.patches import Patcher
from topdown.stable.solver import Clause, Program, Solver, paced

_HIGHEST_PRIORITY = 30_000  # clingo's priorities have 16 bits


def agreeing(model: frozenset[int], atoms: Iterable[int]) -> list[int]:
    """The literals over these atoms that hold in the model."""
    return [atom if atom in model else -atom for atom in atoms]


class Judge:
    """Looks for better models of the critical part, which is all that `program` holds so far."""

    def __init__(self, program: Program, levels: Mapping[int, int], deadline: Deadline) -> None:
        """`levels` has the level of each atom that stands for a rejected rule."""
        self.atoms = sorted({clause.head for clause in program.clauses} - {0})  # what a verdict must know
        self.rejections = list(levels)
        self._program = program
        self._levels = levels
        self._deadline = deadline
        self._patcher = Patcher(program.clauses, deadline)
        self._parts = _independent_parts(program.clauses, levels, deadline)
        rival = Program(program.atoms, program.clauses)
        self._given = {atom: rival.option() for atom in paced(levels, deadline)}
        self._require_better(rival)
        self._rival = Solver(rival, deadline)

    def accepts(self, model: frozenset[int]) -> bool:
        """Whether no model is better. If one is, the program gains constraints that exclude this one."""
        if model.isdisjoint(self.rejections):
            return True
        given = [given if atom in model else -given for atom, given in self._given.items()]
        better = self._rival.find(given, self.atoms)
        if better is None:
            return True
        for part in paced(self._parts, self._deadline):
            if self._improves(model, [atom for atom in part if (atom in model) != (atom in better)]):
                self._exclude_worse(better, part)
                self._exclude_patchable(model, better, part)
        return False

    def _by_level(self, atoms: Iterable[int]) -> list[list[int]]:
        groups: defaultdict[int, list[int]] = defaultdict(list)
        for atom in atoms:
            groups[self._levels[atom]].append(atom)
        return [groups[level] for level in sorted(groups, reverse=True)]

    def _improves(self, model: frozenset[int], flipped: Sequence[int]) -> bool:
        return bool(flipped) and model.issuperset(self._by_level(flipped)[0])

    def _require_better(self, rival: Program) -> None:
        no_worse: tuple[int, ...] = ()
        wins = []
        for depth, atoms in enumerate(paced(self._by_level(self._levels), self._deadline)):
            gains = rival.define((atom, -self._given[atom]) for atom in atoms)
            losses = rival.define((-atom, self._given[atom]) for atom in atoms)
            no_worse = (rival.define([(*no_worse, -gains)]),)
            wins.append((*no_worse, losses))
            for atom in atoms:
                rival.prefer(-atom, max(1, _HIGHEST_PRIORITY - depth))
                self._program.prefer(-atom, 1)
        rival.forbid(-rival.define(wins))

    def _exclude_worse(self, better: frozenset[int], part: Sequence[int]) -> None:
        """No best model rejects, in this part, all that the better one does and more."""
        program = self._program
        no_less: tuple[int, ...] = ()
        for atoms in paced(self._by_level(part), self._deadline):
            no_less = (program.define([(*no_less, *(atom for atom in atoms if atom in better))]),)
            for atom in atoms:
                if atom not in better:
                    program.forbid(*no_less, atom)

    def _exclude_patchable(self, model: frozenset[int], better: frozenset[int], part: Sequence[int]) -> None:
        """No best model admits a local change for the better. This separates the choices within a part."""
        done: set[int] = set()
        for seed in part:
            if seed in model and seed not in better and seed not in done:
                patch = self._patcher.patch(model, better, seed)
                done |= patch.flipped
                if self._improves(model, [atom for atom in patch.flipped if atom in self._levels]):
                    self._program.forbid(*agreeing(model, patch.context))


def _independent_parts(
    clauses: Sequence[Clause], atoms: Mapping[int, int], deadline: Deadline
) -> list[list[int]]:
    """The atoms, grouped so that no chain of clauses links two groups."""
    links: defaultdict[int, list[int]] = defaultdict(list)
    for head, body, _ in paced(clauses, deadline):
        for atom in map(abs, body):
            hub = head or abs(body[0])
            links[hub].append(atom)
            links[atom].append(hub)
    parts = ([atom for atom in part if atom in atoms] for part in components(links, deadline))
    return [part for part in parts if part]
