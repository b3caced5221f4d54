"""Which states a state sees. prolog/topdown/python/graph_requests.pl is the other end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from topdown.engine.store import Store
from topdown.limits import Deadline
from topdown.syntax import canonical


@dataclass(frozen=True)
class Ancestry:
    store: Store
    deadline: Deadline

    def sees(self, later: int, earlier: int) -> bool:
        if later <= self._sequence:  # A translation may ask this of every pair of states.
            return earlier <= later
        return bool(self._ask(f"sees({later},{earlier})"))

    def seen(self, state: int) -> list[int]:
        """The state and its ancestors from 1 on, in order."""
        return list(self._ask(f"seen({state})"))

    def predecessors(self, states: Sequence[int]) -> Sequence[Sequence[tuple[int, int]]]:
        """For each of the states, its parents, the latest first, less any that another of them sees.

        Each parent comes with the last of the states that it sees, or 0. The states are in order, and
        include each join that any of them sees.
        """
        return list(self._ask(f"predecessors({canonical(tuple(states))})"))

    @cached_property
    def _sequence(self) -> int:
        """How many of the first states each follow the one before."""
        return int(self._ask("sequence"))

    def _ask(self, request: str) -> Any:
        return self.store.ask(request, self.deadline)
