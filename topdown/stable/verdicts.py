"""Which atoms are the same in all models, for the aggregates that range over them.

prolog/topdown/eval/certainty.pl is the other end.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import cast

from topdown.engine.rows import Row
from topdown.errors import EvaluationError
from topdown.places import Place
from topdown.syntax import Value, canonical, compound

Instances = Callable[[tuple[Value, ...]], Sequence[Row]]  # rows of a call's index and an instance of it


class Verdicts:
    """The true instances of each call that an aggregate has made, or one that is undecided."""

    def __init__(self) -> None:
        self._verdicts: dict[str, Value] = {}
        self._waiting: list[frozenset[str]] = []

    def encoded(self) -> str:
        return canonical(tuple(self._verdicts.values()))

    def reach(self, calls: tuple[Value, ...], instances: Instances, place: Place | None) -> None:
        """Finding the instances may need the verdicts on other calls first."""
        keys = [canonical(call) for call in calls]
        if frozenset(keys) in self._waiting:
            hint = "under the wf semantics, the error shows the cycle"
            raise EvaluationError("an aggregate depends on its own result", place, hint)
        self._waiting.append(frozenset(keys))
        rows = instances(calls)
        self._waiting.pop()
        true: list[list[Value]] = [[] for _ in calls]
        undecided: dict[int, Value] = {}
        for (index, atom), truth in rows:
            if truth == "true":
                true[cast(int, index)].append(atom)
            else:
                undecided[cast(int, index)] = compound("undecided", (atom,))
        for index, (key, call) in enumerate(zip(keys, calls, strict=True)):
            self._verdicts[key] = compound("-", (call, undecided.get(index) or tuple(true[index])))
