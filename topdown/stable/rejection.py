"""The rules that a model rejects. The others are its residue: the updated program."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from topdown.stable.encoding import is_droppable
from topdown.stable.residual import GroundRule, Residual


def holds(literals: Iterable[int], model: frozenset[int]) -> bool:
    return all((abs(literal) in model) == (literal > 0) for literal in literals)


def rejected(
    residual: Residual, semantics: str, model: frozenset[int]
) -> list[tuple[GroundRule, GroundRule | None]]:
    """Each rejected rule, with the latest rule that rejects it, or None for a fact that `kripke` drops."""
    by_rej = semantics in ("update", "minimal", "strict")
    latest_first = sorted((rule for rule in residual.rules if rule.head), key=lambda rule: -rule.rank)
    attackers: defaultdict[int, dict[int, GroundRule]] = defaultdict(dict)  # one for each head and rank

    def overrider(rule: GroundRule) -> GroundRule | None:
        others = attackers[-rule.head].values()
        if residual.order is None:  # the latest is enough
            return next((other for other in islice(others, 1) if other.rank > rule.rank), None)
        return next((other for other in others if residual.before(rule.rank, other.rank)), None)

    def standing_threat(rule: GroundRule) -> GroundRule | None:
        others = attackers[-rule.head].values()
        candidates = islice(others, 1) if residual.order is None else others
        threats = (other for other in candidates if not residual.before(other.rank, rule.rank))
        return next((threat for threat in threats if not overrider(threat)), None)

    for rule in latest_first:
        if holds(rule.body, model) and not (by_rej and overrider(rule)):
            attackers[rule.head].setdefault(rule.rank, rule)
    found: list[tuple[GroundRule, GroundRule | None]] = []
    for rule in residual.rules:
        if not rule.head or (by_rej and not holds(rule.body, model)):
            continue
        cause = overrider(rule) or (standing_threat(rule) if semantics == "refined" else None)
        if cause or (semantics == "kripke" and is_droppable(rule) and holds([-rule.head], model)):
            found.append((rule, cause))
    return found
