"""Answering a question under any semantics: `wf` in Prolog, the others with clingo as well."""

from __future__ import annotations

from contextlib import suppress

from topdown.engine.rows import Rows
from topdown.engine.store import Question, Store
from topdown.errors import UsageError
from topdown.limits import Deadline

SEMANTICS = ("wf", "refined", "dynamic", "justified", "update", "minimal", "strict", "kripke")


def check_semantics(name: str) -> str:
    if name not in SEMANTICS:
        from difflib import get_close_matches

        close = get_close_matches(str(name), SEMANTICS, n=1)
        hint = (f"did you mean {close[0]}? " if close else "") + f"choose from {', '.join(SEMANTICS)}"
        raise UsageError(f"there is no semantics {name!r}", hint=hint)
    return name


def answers(
    store: Store, question: Question, state: int, semantics: str, deadline: Deadline, brave: bool = False
) -> Rows:
    """The values and the truth of each instance that is not false."""
    if semantics == "wf":
        if brave:
            hint = "choose a stable semantics, such as refined"
            raise UsageError("brave reasoning asks about stable models, and wf has none", hint=hint)
        return store.answers(question, state, deadline)
    from topdown.stable.program import GroundProgram

    rows = GroundProgram(store, question, state, semantics, deadline).answers(brave)
    return Rows.of(rows, len(question.wanted))


def defined_at(store: Store, state: int, deadline: Deadline) -> list[str]:
    """The stable semantics that the state can be asked under."""
    from topdown.stable.program import applicable

    names = []
    for name in SEMANTICS[1:]:
        with suppress(UsageError):
            applicable(store, state, name, deadline)
            names.append(name)
    return names
