"""The order of states, as the timeline has it."""

from __future__ import annotations

from topdown.updates.states import Timeline


def is_before(timeline: Timeline, earlier: int, later: int) -> bool:
    waiting = [later]
    seen: set[int] = set()
    while waiting and earlier not in seen:
        parents = {each for each in timeline.state(waiting.pop()).parents if each >= earlier} - seen
        seen |= parents
        waiting += parents
    return earlier in seen


def direct_parents(timeline: Timeline, state: int) -> list[int]:
    """The state's parents, the latest first, less any that another of them already sees."""
    direct: list[int] = []
    for parent in sorted(timeline.state(state).parents, reverse=True):
        if not any(is_before(timeline, parent, other) for other in direct):
            direct.append(parent)
    return direct
