"""Models, and brave and cautious consequences."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from topdown.limits import Deadline
from topdown.stable.encoding import Encoder, split
from topdown.stable.preference import Judge, agreeing
from topdown.stable.residual import Residual
from topdown.stable.solver import Solver, paced

Goal = Sequence[tuple[int, ...]]  # a disjunction of conjunctions of literals

_ABOVE_REJECTIONS = 2  # a priority: a search tries to flip goals first, and to reject little second
_SLOW_PROGRESS = 20  # with this many rounds still to go, clingo's own loop is quicker than ours


class _Search:
    """The models of one residual under one semantics."""

    def __init__(self, residual: Residual, semantics: str, deadline: Deadline) -> None:
        encoder = Encoder(residual, semantics, deadline)
        self.program = encoder.program
        self.atoms = range(1, residual.atoms + 1)
        self._judge: Judge | None = None
        rules = residual.rules
        if semantics in ("minimal", "strict"):
            critical, rules = split(residual, deadline)
            encoder.encode(critical)
            if ranks := encoder.rejections(critical):
                levels = ranks if semantics == "strict" else dict.fromkeys(ranks, 0)
                self._judge = Judge(self.program, levels, deadline)
        encoder.encode(rules)
        self._solver = Solver(self.program, deadline)

    def find(self, wanted: Collection[int], *required: int) -> frozenset[int] | None:
        """The wanted atoms that hold in some model with the required literals."""
        switch = self.program.option()
        for literal in required:
            self.program.forbid(switch, -literal)
        read = {*wanted, *self._judge.atoms} if self._judge else wanted
        while (model := self._solver.find([switch], read)) is not None:
            if not self._judge or self._judge.accepts(model):
                self.program.forbid(switch)
                return model.intersection(wanted)
        return None

    def impossible(self, options: Sequence[int]) -> set[int]:
        """Those of the optional atoms that no model can take. This uses the search up."""
        for option in options:
            self.program.prefer(option, _ABOVE_REJECTIONS)
        # Each model must take an option that none has taken yet, and takes as many as it can.
        progress = self.program.define((option,) for option in options)
        left = set(options)
        while left and (taken := self.find(left, progress)) is not None:
            left -= taken
            for option in taken:
                self.program.forbid(option)
            if not self._judge and len(taken) * _SLOW_PROGRESS < len(left):
                return left - self._solver.possible(left)
        return left

    def each(self) -> Iterator[frozenset[int]]:
        if not self._judge:
            yield from self._solver.each([], self.atoms)
            return
        rejections = self._judge.rejections
        while (best := self.find(rejections)) is not None:
            same = agreeing(best, rejections)
            yield from self._solver.each(same, self.atoms)
            self.program.forbid(*same)


def models(residual: Residual, semantics: str, deadline: Deadline) -> Iterator[frozenset[int]]:
    """Each model's true atoms, found as they are asked for."""
    yield from _Search(residual, semantics, deadline).each()


def witness(
    residual: Residual, semantics: str, goal: Goal, holds: bool, deadline: Deadline
) -> frozenset[int] | None:
    """A model in which the goal holds, or one in which it does not."""
    search = _Search(residual, semantics, deadline)
    atom = search.program.define(goal)
    return search.find(search.atoms, atom if holds else -atom)


def consequences(
    residual: Residual, semantics: str, goals: Sequence[Goal], deadline: Deadline
) -> list[tuple[bool, bool]] | None:
    """For each goal, whether it holds in some model and whether in all. None when there is no model."""
    search = _Search(residual, semantics, deadline)
    program = search.program
    atoms = [program.define(goal) for goal in paced(goals, deadline)]
    first = search.find(atoms)
    if first is None:
        return None
    flips = [program.option(-literal) for literal in paced(agreeing(first, atoms), deadline)]
    fixed = search.impossible(flips)
    return [
        (atom in first or flip not in fixed, atom in first and flip in fixed)
        for atom, flip in zip(atoms, flips, strict=True)
    ]
