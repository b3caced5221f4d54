"""Measurements taken inside a fresh process. Each gives its figures by name, and a digest of its answers."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

from benchmarks.answers import digest


def read_plan(folder: Path) -> dict[str, Any]:
    return json.loads((folder / "plan.json").read_text())


def clocked(action: Callable[[], Any]) -> tuple[float, Any]:
    start = perf_counter()
    result = action()
    return perf_counter() - start, result


def median_step(step: Callable[[str], Iterable[str]], users: list[str]) -> dict[str, Any]:
    seconds, answers = [], []
    for user in users:
        start = perf_counter()
        found = step(user)
        seconds.append(perf_counter() - start)
        answers += [f"{user},{document}" for document in set(found)]
    return {"seconds": median(seconds), "answers": digest(answers)}


def median_decision(decide: Callable[..., bool], folder: Path) -> dict[str, Any]:
    requests = json.loads((folder / "requests.json").read_text())
    seconds, verdicts = zip(*(clocked(partial(decide, *request)) for request in requests), strict=True)
    allowed = (str(number) for number, verdict in enumerate(verdicts) if verdict)
    return {"seconds": median(seconds), "answers": digest(allowed)}


def expect(found: Iterable[str], expected: Iterable[str]) -> str:
    """The digest of the answers, which must be the expected ones."""
    ours, right = digest(found), digest(expected)
    if ours != right:
        raise SystemExit(f"wrong answers: {ours}, not {right}")
    return ours
