"""Looking for conflicts, violated constraints and likely typos."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from topdown.checks.vocabulary import mentions
from topdown.engine.faults import narrowed, warning_for
from topdown.engine.store import Store
from topdown.engine.uses import RuleUse, fields
from topdown.errors import LikelyMistake
from topdown.limits import Deadline
from topdown.places import Place
from topdown.results.findings import Finding
from topdown.syntax import Command, Rule, Term, show
from topdown.syntax.predicates import Predicate
from topdown.syntax.substitution import occurrences


def contradictions(store: Store, state: int, deadline: Deadline) -> Iterator[Finding]:
    return _worded(store, store.findings(state, deadline))


def new_contradictions(store: Store, first: int, last: int, deadline: Deadline) -> Iterator[Finding]:
    """Those that an update has brought, which added the states from `first` to `last`."""
    return _worded(store, store.ask(f"new_findings({first},{last})", deadline))


def _worded(store: Store, findings: Sequence[Term]) -> Iterator[Finding]:
    seen: set[frozenset[RuleUse]] = set()
    for finding in findings:
        if finding.name == "violated":
            use = store.use(fields(finding)[0])
            yield Finding("constraint", "this constraint is violated", use.place, (use,))
            continue
        first, second = map(store.use, fields(finding)[-2:])
        if (pair := frozenset((first, second))) in seen:  # `p` and `-p` each deny the other
            continue
        seen.add(pair)
        earlier, later = sorted((first.state, second.state))
        where = (
            f"in state {earlier}"
            if earlier == later
            else f"in states {earlier} and {later}, neither of which outranks the other"
        )
        if finding.name == "conflict":
            message = f"{show(fields(finding)[0])} is both concluded and denied {where}"
        else:
            message = f"the rule {first.instance} is both asserted and retracted {where}"
        yield Finding("conflict", message, second.place, (first, second), "a later state can settle it")


def mistakes(store: Store, state: int, commands: Sequence[Command], deadline: Deadline) -> Iterator[Finding]:
    """The doubts, and what is too often meant to be one: singletons, and any name with no rule."""
    places = set()
    for worded in store.ask(f"likely_mistakes({state})", deadline):
        mistake = warning_for(worded, store.sources, None)
        assert isinstance(mistake, LikelyMistake)
        places.add(mistake.place)
        yield Finding(mistake.kind, mistake.message, mistake.place, hint=mistake.hint)
    for command in deadline.watch(commands):
        yield from (each for each in _singletons(command) if each.place not in places)
    written = (each for each in mentions(store, deadline) if each.role in ("head", "use"))
    yield from _arity_clashes({each.predicate: each.place for each in written})


def _singletons(command: Command) -> Iterator[Finding]:
    # A model has the same variables as the statements that are like it, which then need not be parsed.
    like = command.outline[0].command if command.outline else command
    body = like.rule.body + like.condition
    for variable, count in Counter(occurrences(Rule(like.rule.head, body))).items():
        if count == 1 and not variable.name.startswith("_"):
            hint = f"if that is meant, write _{variable.name}"
            place = narrowed(command.place, variable.name)
            yield Finding("singleton", f"the variable {variable.name} occurs only once", place, hint=hint)


def _arity_clashes(places: dict[Predicate, Place]) -> Iterator[Finding]:
    by_name: defaultdict[str, dict[int, Predicate]] = defaultdict(dict)
    for predicate in sorted(places, key=lambda each: (places[each].source.name, places[each].line)):
        by_name[predicate.name].setdefault(predicate.arity, predicate)
    for first, *others in (arities.values() for arities in by_name.values()):
        for other in others:
            message = f"{other} has a different number of arguments from {first} at {places[first]}"
            yield Finding("arity", message, places[other])
