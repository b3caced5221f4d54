"""What Prolog needs to word an explanation. prolog/topdown/narrate/graph.pl lists the parts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from topdown.engine.store import Store
from topdown.explanation.graph import Graph
from topdown.limits import Deadline
from topdown.syntax import Term, Value, compound
from topdown.updates.ancestry import Ancestry


def account(
    graph: Graph, steps: Sequence[Term], details: Sequence[Term], store: Store, deadline: Deadline
) -> Value:
    """`steps` are those of the graph, as Prolog gave them, and `details` are further properties."""
    reasons = [reason for step in graph.steps for reason in step.reasons]
    places = {use.place.source: use.place for each in reasons for use in (each.rule, each.other) if use}
    conflicts = {
        (each.rule.state, each.other.state)
        for each in reasons
        if each.kind == "conflict" and each.rule and each.other and each.rule.state != each.other.state
    }
    names, times, ancestry = graph.state_names, graph.state_times, Ancestry(store, deadline)
    states = [
        Term("-", Term("-", each, names.get(each, ())), times.get(each, ())) for each in {*names, *times}
    ]
    properties = [
        Term("state", graph.state),
        Term("semantics", graph.semantics),
        Term("truth", graph.truth.value),
        Term("files", [Term("-", store.source_number(each), each.source.name) for each in places.values()]),
        Term("states", states),
        Term("ordered", [Term("-", one, other) for one, other in conflicts if ancestry.sees(other, one)]),
        Term("conditions", list(_conditions(graph))),
        *details,
    ]
    return compound("account", (tuple(steps), tuple(properties)))


def _conditions(graph: Graph) -> Iterator[Value]:
    for number, step in enumerate(graph.steps):
        for position, reason in enumerate(step.reasons, 1):
            for side, condition in (("rule", reason.condition), ("other", reason.other_condition)):
                if condition:
                    yield compound("-", (Term("at", number, position, side), condition.account))
