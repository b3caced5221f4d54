"""Which instances of a rule were in force, for the original LUPS to bring back after `retract event`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from topdown.limits import Deadline
from topdown.syntax import Value, Variable, is_ground, match, sort_key, substitute, unify, variables
from topdown.translate.names import Arguments
from topdown.updates.ancestry import Ancestry
from topdown.updates.states import State


class Instances(NamedTuple):
    """Those of a name's `arguments` that are instances of none of the `exceptions`."""

    arguments: Arguments
    exceptions: tuple[Arguments, ...] = ()

    def include(self, pattern: Arguments) -> bool:
        """The pattern's variables stand for values that nothing mentions."""
        return _covers(self.arguments, pattern) and not any(_covers(x, pattern) for x in self.exceptions)


class NameFact(NamedTuple):
    """`N(R).` or `not N(R).` An `ending` takes back an event of a parent."""

    instances: Instances
    holds: bool
    state: int
    ending: bool


class NameHistory:
    """The facts about the names of one shape."""

    def __init__(self, ancestry: Ancestry) -> None:
        self._ancestry = ancestry
        self._ground: defaultdict[Hashable, list[NameFact]] = defaultdict(list)
        self._general: list[NameFact] = []

    def add(self, fact: NameFact) -> None:
        values = fact.instances.arguments
        (self._ground[sort_key(values)] if is_ground(values) else self._general).append(fact)

    def in_force(self, wanted: Instances, before: State, deadline: Deadline) -> Iterator[Instances]:
        """The part of the instances whose names are true where that state's conditions are asked."""
        true: list[Arguments] = []
        false: list[Arguments] = []
        for case in self._cases(wanted, deadline):
            deadline.check()
            (true if wanted.include(case) and self._holds(case, before) else false).append(case)
        for case in true:
            yield Instances(case, () if is_ground(case) else tuple(x for x in false if _covers(case, x)))

    def _cases(self, wanted: Instances, deadline: Deadline) -> Sequence[Arguments]:
        """Patterns such that the facts treat an instance as they do the narrowest one that covers it."""
        if is_ground(wanted.arguments):
            return [wanted.arguments]
        known = [
            wanted,
            *(x.instances for x in self._general),
            *(x[0].instances for x in self._ground.values()),
        ]
        whole = renamed(wanted.arguments)
        general: dict[Hashable, Arguments] = {sort_key(whole): whole}
        ground: dict[Hashable, Arguments] = {}
        for pattern in (pattern for each in known for pattern in (each.arguments, *each.exceptions)):
            deadline.check()
            apart = renamed(pattern, "Y")
            for case in list(general.values()):
                if (unifier := unify(case, apart)) is not None:
                    both = renamed(filled(case, unifier))
                    (ground if is_ground(both) else general)[sort_key(both)] = both
        return [*general.values(), *ground.values()]

    def _holds(self, case: Arguments, before: State) -> bool:
        sees = self._ancestry.sees
        facts = [
            fact
            for fact in (*self._general, *self._ground.get(sort_key(case), ()))
            if fact.instances.include(case)
            and (
                any(sees(parent, fact.state) for parent in before.parents)
                or (len(before.parents) > 1 and fact.state == before.number and fact.ending)  # in the join
            )
        ]
        asserted = sorted((fact.state for fact in facts if fact.holds), reverse=True)
        return bool(asserted) and all(
            any(state != fact.state and sees(state, fact.state) for state in asserted)
            for fact in facts
            if not fact.holds
        )


def filled(values: Arguments, bindings: dict[Variable, Value]) -> Arguments:
    return tuple(substitute(value, bindings) for value in values)


def renamed(values: Arguments, letter: str = "X") -> Arguments:
    """With the variables X1, X2 and so on."""
    return filled(values, {old: Variable(f"{letter}{n}") for n, old in enumerate(variables(values), 1)})


def _covers(pattern: Arguments, values: Arguments) -> bool:
    return match(pattern, values) is not None
