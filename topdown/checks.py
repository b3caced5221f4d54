"""Looking for conflicts, violated constraints and likely typos."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from topdown.engine.store import Store
from topdown.engine.uses import RuleUse, fields
from topdown.limits import Deadline
from topdown.places import Place
from topdown.predicates import Predicate, literal_predicates, suggestion
from topdown.syntax import Action, Command, Rule, show
from topdown.syntax.substitution import occurrences

_ERRORS = ("conflict", "constraint", "no-model")


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong, or probably wrong, and the rules that it is about.

    `kind` is one of the errors `conflict`, `constraint` and `no-model`, or one of the likely typos
    `undefined`, `arity` and `singleton`.
    """

    kind: str
    message: str
    place: Place | None
    rules: tuple[RuleUse, ...] = ()
    hint: str | None = None

    @property
    def is_error(self) -> bool:
        return self.kind in _ERRORS

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}" if self.place else self.message]
        lines += (f"    {use.command or use.instance}  ({use.where()})" for use in self.rules)
        return "\n".join(lines + [f"hint: {self.hint}"] * bool(self.hint))


def contradictions(store: Store, state: int, deadline: Deadline) -> Iterator[Finding]:
    for finding in store.findings(state, deadline):
        if finding.name == "violated":
            use = store.use(fields(finding)[0])
            yield Finding("constraint", "this constraint is violated", use.place, (use,))
            continue
        first, second = map(store.use, fields(finding)[-2:])
        where = (
            f"in state {first.state}"
            if first.state == second.state
            else f"in states {first.state} and {second.state}, neither of which is later"
        )
        if finding.name == "conflict":
            message = f"{show(fields(finding)[0])} is both concluded and denied {where}"
        else:
            message = f"the rule {first.instance} is both asserted and retracted {where}"
        yield Finding("conflict", message, second.place, (first, second), "a later state can settle it")


def typos(store: Store, commands: Sequence[Command]) -> Iterator[Finding]:
    defined = {Predicate.of(atom): use.place for atom, use in store.predicates() if use}
    used: dict[Predicate, Place] = {}
    for command in commands:
        if command.action is Action.ASSERT:
            defined.update(
                dict.fromkeys(set(literal_predicates([command.rule.head])) - set(defined), command.place)
            )
        for predicate in literal_predicates((*command.rule.body, *command.condition)):
            used.setdefault(predicate, command.place)
        yield from _singletons(command)
    for predicate, place in used.items():
        if predicate not in defined:
            message = f"{predicate} is used, but no rule or fact defines it"
            yield Finding("undefined", message, place, hint=suggestion(predicate, defined))
    yield from _arity_clashes(used | defined)


def _singletons(command: Command) -> Iterator[Finding]:
    whole = Rule(command.rule.head, command.rule.body + command.condition)
    for variable, count in Counter(occurrences(whole)).items():
        if count == 1 and not variable.name.startswith("_"):
            hint = f"if that is meant, write _{variable.name}"
            yield Finding(
                "singleton", f"the variable {variable.name} occurs only once", command.place, hint=hint
            )


def _arity_clashes(places: dict[Predicate, Place]) -> Iterator[Finding]:
    by_name: defaultdict[str, dict[int, Predicate]] = defaultdict(dict)
    for predicate in sorted(places, key=lambda each: (places[each].source.name, places[each].line)):
        by_name[predicate.name].setdefault(predicate.arity, predicate)
    for first, *others in (arities.values() for arities in by_name.values()):
        for other in others:
            message = f"{other} has a different number of arguments from {first} at {places[first]}"
            yield Finding("arity", message, places[other])
