"""The rules to blame when there is no model."""

from __future__ import annotations

from collections import defaultdict

from topdown.limits import Deadline
from topdown.stable.encoding import Encoder, split
from topdown.stable.residual import Residual
from topdown.stable.solver import Solver, paced

_MOST_TRIALS = 200  # a list longer than this helps nobody, however exact it is


def culprits(residual: Residual, semantics: str, deadline: Deadline) -> list[int]:
    """Origins whose rules leave no model, whether or not each other rule applies. Empty if there is a model.

    Deleting a rule would make new defaults and revive what it overrode, and so put the blame in the wrong
    place. A rule that is let off may apply or not as it likes, which can only add models.
    """
    critical, _ = split(residual, deadline)
    encoder = Encoder(residual, semantics, deadline)  # no judge: if there is a model, there is a best one
    program = encoder.program
    blamed: defaultdict[int, int] = defaultdict(program.option)
    rules = []
    for rule in paced(critical, deadline):
        rules.append(rule._replace(body=(*rule.body, blamed[rule.origin])))
        if rule.head:
            rules.append(rule._replace(body=(program.option(-blamed[rule.origin]),)))
    encoder.encode(rules)
    needed = _shrink(Solver(program, deadline), list(blamed.values()))
    return sorted(origin for origin, atom in blamed.items() if atom in needed)


def _shrink(solver: Solver, suspects: list[int]) -> set[int]:
    """Some of the assumptions that fail together, where possible with none to spare."""
    if solver.find(suspects, ()) is not None:
        return set()
    core = set(solver.core)
    tried: set[int] = set()
    for _ in range(_MOST_TRIALS):
        if core <= tried:
            break
        suspect = max(core - tried)
        tried.add(suspect)
        if solver.find(sorted(core - {suspect}), ()) is None:
            core = set(solver.core)
    return core
