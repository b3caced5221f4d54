"""Results as JSON. These fields are public: docs/command-line.md describes them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from topdown.answers import Answer, Answers
from topdown.cli.display.answers import value_texts

Record = dict[str, Any]


def of_answers(answers: Answers) -> Record:
    return {
        "query": answers.query,
        "state": answers.state,
        "semantics": answers.semantics,
        "answers": _of_instances(answers),
    }


def _of_instances(answers: Sequence[Answer]) -> list[Record]:
    texts = iter(value_texts([value for answer in answers for value in answer.bindings.values()]))
    return [
        {"bindings": dict(zip(answer.bindings, texts, strict=False)), "truth": answer.truth.value}
        for answer in answers
    ]
