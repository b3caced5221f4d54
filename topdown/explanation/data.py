"""An explanation as JSON."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from topdown.engine.uses import RuleUse
from topdown.explanation.graph import Graph, Premise, Reason, Step

_SOURCES = ("background", "given")


def as_data(graph: Graph) -> dict[str, Any]:
    def rule(use: RuleUse | None, source: str | None) -> dict[str, Any] | None:
        if use is None:
            return None
        return {
            "text": use.text,
            "instance": use.instance,
            "state": use.state,
            "state_name": graph.state_names.get(use.state),
            "file": use.place.source.name,
            "line": use.place.line,
            "column": use.place.column,
            "command": use.command,
        } | _present(
            state_time=graph.state_times.get(use.state),
            source=source if source in _SOURCES else None,
        )

    def reason(found: Reason) -> dict[str, Any]:
        return {
            "kind": found.kind,
            "rule": rule(found.rule, found.source),
            "premises": _premises(found.premises),
            "other": rule(found.other, found.other_source),
            "other_premises": _premises(found.other_premises),
            "condition": found.condition and as_data(found.condition),
        } | _present(
            other_condition=found.other_condition and as_data(found.other_condition),
            value=found.value,
            external=found.source == "external" or None,
        )

    def step(number: int, found: Step) -> dict[str, Any]:
        own = {"atom": found.atom, "truth": found.truth.value, "reasons": list(map(reason, found.reasons))}
        return own | _present(role=found.role if number and found.role != "atom" else None)

    return {
        "query": graph.query,
        "state": graph.state,
        "semantics": graph.semantics,
        "truth": graph.truth.value,
        "model": None if graph.model is None else list(graph.model),
        "outside": None if graph.outside is None else list(graph.outside),
        "steps": [step(number, each) for number, each in enumerate(graph.steps)],
    }


def _premises(found: Iterable[Premise]) -> list[dict[str, Any]]:
    return [{"literal": premise.literal, "step": premise.step} for premise in found]


def _present(**fields: object) -> dict[str, Any]:
    """The fields that most objects have no use for, and that are left out of those."""
    return {name: value for name, value in fields.items() if value is not None}
