"""Each semantics as a normal program whose stable models are, one for one, its models.

The residual's atoms keep their numbers. The rules with one head and one rank share an atom that says
"one of them applies", so on a sequence of states the program is linear in the rules.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice

from topdown.errors import UsageError
from topdown.limits import Deadline
from topdown.stable.residual import GroundRule, Residual
from topdown.stable.solver import Program, paced

SEMANTICS = ("refined", "dynamic", "justified", "update", "minimal", "strict", "kripke")

_SECOND_STATE = 4

ByRank = dict[int, int]  # an atom for each rank


def is_original(rule: GroundRule) -> bool:
    """Whether the rule belongs to the program that `kripke` updates."""
    return rule.rank < _SECOND_STATE


def is_droppable(rule: GroundRule) -> bool:
    """Whether `kripke` drops the rule when the complement of its head holds."""
    return rule.fact and is_original(rule)


def split(residual: Residual, deadline: Deadline) -> tuple[list[GroundRule], list[GroundRule]]:
    """The constraints and critical rules with all that they depend on; and the rest."""
    needs: defaultdict[int, list[int]] = defaultdict(list)
    for rule in paced(residual.rules, deadline):
        needs[abs(rule.head)] += map(abs, rule.body)
    queue = [0, *residual.critical]
    reached = set(queue)
    for atom in paced(queue, deadline):
        new = set(needs.get(atom, ())) - reached
        reached |= new
        queue += new
    critical = [rule for rule in residual.rules if abs(rule.head) in reached]
    return critical, [rule for rule in residual.rules if abs(rule.head) not in reached]


class Encoder:
    """Writes rules into `program`. All the rules for one atom come together, and no later than its uses."""

    def __init__(self, residual: Residual, semantics: str, deadline: Deadline) -> None:
        if semantics not in SEMANTICS:
            raise UsageError(
                f"unknown stable semantics {semantics!r}", hint=f"use one of {', '.join(SEMANTICS)}"
            )
        self.program = Program(residual.atoms)
        self._residual = residual
        self._semantics = semantics
        self._deadline = deadline
        # Under these two, `not A` needs a derivation too. That matters only if a rule concludes it.
        self._derives_negation = semantics in ("refined", "dynamic")
        self._negations: dict[int, int] = {}
        self._overridden: dict[int, ByRank] = {}

    def encode(self, rules: Sequence[GroundRule]) -> None:
        by_head: defaultdict[int, list[GroundRule]] = defaultdict(list)
        for rule in paced(rules, self._deadline):
            by_head[rule.head].append(rule)
        opposed = {head for head in by_head if head > 0 and -head in by_head}
        if self._derives_negation:
            self._negations.update((-atom, self.program.atom()) for atom in opposed)
        for rule in paced(rules, self._deadline):
            if rule.head >= 0 and rule.head not in opposed:
                self._conclude(rule, *self._body(rule))
        for atom in paced(opposed, self._deadline):
            self._conflict(atom, {head: by_head[head] for head in (atom, -atom)})

    def rejections(self, rules: Iterable[GroundRule]) -> dict[int, int]:
        """For each of these rules that can be in `Rej`, an atom that says it is, with the rule's rank."""
        return {
            self.program.define([(*rule.body, overridden)]): rule.rank
            for rule in paced(rules, self._deadline)
            if not rule.twin and (overridden := self._overridden.get(rule.head, {}).get(rule.rank))
        }

    def _body(self, rule: GroundRule) -> Sequence[int]:
        return [self._negations.get(x, x) for x in rule.body] if self._negations else rule.body

    def _conclude(self, rule: GroundRule, *body: int) -> None:
        """The rule's head holds when this body does."""
        if self._semantics == "kripke" and rule.head and is_droppable(rule):
            if rule.head > 0:
                self.program.allow(rule.head, *body)
        elif rule.head >= 0 or self._derives_negation:
            self.program.add(self._negations.get(rule.head, rule.head), *body)
        else:
            self.program.forbid(-rule.head, *body)

    def _conflict(self, atom: int, rules: dict[int, list[GroundRule]]) -> None:
        applies = {head: self._applicable(own) for head, own in rules.items()}
        if self._semantics == "refined" and self._residual.order is not None:
            guards = {head: self._threats_met(applies[head], applies[-head]) for head in rules}
        else:
            self._overridden.update(self._overriding(applies))
            guards = {head: {rank: [-x] for rank, x in self._overridden[head].items()} for head in rules}
        for head, own in rules.items():
            if self._semantics == "kripke":  # facts and rules of one rank differ here
                for rule in paced(own, self._deadline):
                    self._conclude(rule, *rule.body, *guards[head].get(rule.rank, ()))
            else:
                for rank, rule in paced({rule.rank: rule for rule in own}.items(), self._deadline):
                    self._conclude(rule, applies[head][rank], *guards[head].get(rank, ()))
        if self._derives_negation:
            negation = self._negations[-atom]
            self.program.add(negation, *(-x for x in applies[atom].values()))
            self.program.forbid(atom, negation)
            self.program.forbid(-atom, -negation)

    def _applicable(self, rules: Sequence[GroundRule]) -> ByRank:
        applies: ByRank = defaultdict(self.program.atom)
        for rule in paced(rules, self._deadline):
            self.program.add(applies[rule.rank], *self._body(rule))
        return dict(applies)

    def _overriding(self, applies: dict[int, ByRank]) -> dict[int, ByRank]:
        """For each head and rank that can be overridden, an atom that says it is."""
        overridden: dict[int, ByRank] = {head: {} for head in applies}
        attacks: dict[int, ByRank] = {head: {} for head in applies}
        for rank in sorted({rank for own in applies.values() for rank in own}, reverse=True):
            self._deadline.check()
            heads = [head for head in applies if rank in applies[head]]
            for head in heads:
                attackers = self._attackers(rank, attacks[-head])
                if self._semantics == "refined" and -head in heads:
                    attackers.append(applies[-head][rank])
                if attackers:
                    overridden[head][rank] = self._either(attackers)
            for head in heads:
                attack = applies[head][rank]
                if self._semantics in ("update", "minimal", "strict") and rank in overridden[head]:
                    attack = self.program.define([(attack, -overridden[head][rank])])
                if self._residual.order is None:
                    attack = self._either([attack, *self._attackers(rank, attacks[head])])
                attacks[head][rank] = attack
        return overridden

    def _attackers(self, rank: int, attacks: ByRank) -> list[int]:
        """The attacks from later ranks. On a sequence, the nearest one stands for those after it."""
        if self._residual.order is None:
            return list(islice(reversed(attacks.values()), 1))
        return [attacks[later] for later in self._after(rank, attacks)]

    def _either(self, atoms: Sequence[int]) -> int:
        return atoms[0] if len(atoms) == 1 else self.program.define((atom,) for atom in atoms)

    def _after(self, rank: int, ranks: Iterable[int]) -> list[int]:
        return [other for other in ranks if self._residual.before(rank, other)]

    def _threats_met(self, own: ByRank, threats: ByRank) -> dict[int, list[int]]:
        """For each rank of a head, the atoms that say a threat to it is idle, or rejected in its turn."""
        met, guards = {}, {}
        for rank, applies in threats.items():
            self._deadline.check()
            met[rank] = self.program.define(
                [(-applies,), *((own[later],) for later in self._after(rank, own))]
            )
        for rank in own:
            self._deadline.check()
            guards[rank] = [met[other] for other in threats if not self._residual.before(other, rank)]
        return guards
