"""An explanation as JSON."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from topdown.engine.uses import RuleUse
from topdown.explanation.graph import Explanation, Premise, Reason


def as_data(explanation: Explanation) -> dict[str, Any]:
    def rule(use: RuleUse | None) -> dict[str, Any] | None:
        if use is None:
            return None
        return {
            "text": use.text,
            "instance": use.instance,
            "state": use.state,
            "state_name": explanation.state_names.get(use.state),
            "file": use.place.source.name,
            "line": use.place.line,
            "column": use.place.column,
            "command": use.command,
        }

    def premises(found: Iterable[Premise]) -> list[dict[str, Any]]:
        return [{"literal": premise.literal, "step": premise.step} for premise in found]

    def reason(found: Reason) -> dict[str, Any]:
        return {
            "kind": found.kind,
            "rule": rule(found.rule),
            "premises": premises(found.premises),
            "other": rule(found.other),
            "other_premises": premises(found.other_premises),
            "condition": found.condition and as_data(found.condition),
        }

    return {
        "query": explanation.query,
        "state": explanation.state,
        "semantics": explanation.semantics,
        "truth": explanation.truth.value,
        "model": None if explanation.model is None else list(explanation.model),
        "outside": None if explanation.outside is None else list(explanation.outside),
        "steps": [
            {"atom": step.atom, "truth": step.truth.value, "reasons": list(map(reason, step.reasons))}
            for step in explanation.steps
        ],
    }
