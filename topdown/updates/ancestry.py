"""Which states a state sees."""

from __future__ import annotations

from functools import lru_cache

from topdown.updates.states import Timeline


class Ancestry:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._floor = [0]  # a state sees every state up to its floor, which on a sequence is itself
        for number in range(1, len(timeline) + 1):
            floor = max(self._floor[parent] for parent in timeline.state(number).parents)
            self._floor.append(number if floor == number - 1 else floor)
        self._above_floor = lru_cache(maxsize=64)(self._search)

    def sees(self, later: int, earlier: int) -> bool:
        return earlier <= self._floor[later] or (earlier <= later and earlier in self._above_floor(later))

    def seen(self, state: int) -> list[int]:
        """The state and its ancestors from 1 on, in order."""
        return [*range(1, self._floor[state] + 1), *sorted(self._above_floor(state))]

    def direct_parents(self, state: int) -> list[int]:
        """The state's parents, the latest first, less any that another of them already sees."""
        direct: list[int] = []
        for parent in sorted(self._timeline.state(state).parents, reverse=True):
            if not any(self.sees(other, parent) for other in direct):
                direct.append(parent)
        return direct

    def _search(self, state: int) -> set[int]:
        found: set[int] = set()
        waiting = [state]
        while waiting:
            if (number := waiting.pop()) > self._floor[state] and number not in found:
                found.add(number)
                waiting += self._timeline.state(number).parents
        return found
