"""What a command works with once its inputs are loaded."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from topdown.cli.budget import Budget
from topdown.cli.display.states import state_title
from topdown.cli.options import state_reference
from topdown.core import Query
from topdown.errors import TopdownWarning, UsageError, warn
from topdown.knowledge_base import KnowledgeBase, core_of
from topdown.places import Source
from topdown.updates.ancestry import Ancestry

_AT_ANY_STATE = {"-u": "--given", "--facts": "--given-facts"}


class Addition(NamedTuple):
    """An option that added states after those of the files, and the first of them."""

    option: str
    state: int


class Run:
    def __init__(
        self, kb: KnowledgeBase, budget: Budget, additions: Sequence[Addition], given: Sequence[Source]
    ) -> None:
        self.kb = kb
        self.core = core_of(kb)
        self.budget = budget
        self.additions = additions
        self.given = self.core.read_given(given, budget)

    def resolve(self, text: str | None) -> int:
        """The state that an option names, and by default the newest."""
        reference = state_reference(text)
        state = self.core.timeline.resolve(reference)
        if isinstance(reference, str) and not state:
            warn([TopdownWarning(f"{reference} is before every state, so it means state 0, which is empty")])
        return state

    def asked(self, text: str | None) -> int:
        """As `resolve`, for the one state that the command is about."""
        state = self.resolve(text)
        self.refuse_unseen([state])
        return state

    def query(self, goal: str, at: str | None) -> Query:
        """As `asked`, for a goal, which may name a state itself. Its warnings come when it is asked."""
        query = self.core.read_query(goal, self.resolve(at), None, self.budget, quiet=True, given=self.given)
        self.refuse_unseen([query.state])
        return query

    def refuse_unseen(self, states: Sequence[int], options: Sequence[str] = ("--facts", "-u")) -> None:
        """Refuse any of these options that added a state which none of the `states` sees."""
        ancestry = Ancestry(self.core.store, self.budget)
        for option, added in self.additions:
            if option in options and not any(ancestry.sees(state, added) for state in states):
                last = max(states)
                message = (
                    f"{option} would have no effect at {state_title(self.core.timeline.state(last))}, "
                    f"which does not see the state {added} that it adds"
                )
                hint = f"use {_AT_ANY_STATE[option]}, which applies at whichever state is asked"
                raise UsageError(message, hint=hint)
