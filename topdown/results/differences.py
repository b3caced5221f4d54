"""How answers change from state to state."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from topdown.results.answers import Answer, by_instance
from topdown.updates.ancestry import Ancestry


@dataclass(frozen=True, slots=True)
class Difference:
    """The answers that `state` has and `previous` lacks, and the other way round.

    An instance whose truth changes is in both. `has_model` is false if `state` has no stable model.
    """

    previous: int
    state: int
    gained: tuple[Answer, ...]
    lost: tuple[Answer, ...]
    has_model: bool = True

    def __bool__(self) -> bool:
        return bool(self.gained or self.lost)


def difference(
    previous: int, before: Sequence[Answer] | None, state: int, after: Sequence[Answer] | None
) -> Difference:
    old, new = (by_instance(() if answers is None else answers) for answers in (before, after))
    gained = tuple(answer for key, answer in new.items() if key not in old)
    lost = tuple(answer for key, answer in old.items() if key not in new)
    return Difference(previous, state, gained, lost, after is not None)


def history(
    ancestry: Ancestry, relevant: Sequence[int], ask: Callable[[int], Sequence[Answer] | None]
) -> Iterator[Difference]:
    """The changes at the `relevant` states. `ask` gives a state's answers, or `None` if it has no model."""
    answers = {0: ask(0)}
    if change := difference(0, (), 0, answers[0]):  # from the background, or from `not`
        yield change
    for state, parents in zip(relevant, ancestry.predecessors(relevant), strict=True):
        now = answers[state] = ask(state)
        for parent, source in parents:
            before = answers[source]
            change = difference(parent, before, state, now)
            if change or (before is None) != (now is None):
                yield change
                break
