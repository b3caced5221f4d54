"""A knowledge base in other languages."""

from __future__ import annotations

from topdown.core import Core
from topdown.errors import UsageError
from topdown.limits import Deadline


def translate(core: Core, to: str, at: int | str | None, deadline: Deadline) -> str:
    """The text of a knowledge base that is `held`."""
    state = core.timeline.resolve(at)
    if to == "dlp":
        from topdown.translate.dlp import dynamic_program

        core.store.ask("trust_conditions", deadline)
        return dynamic_program(core, state, deadline)
    if to == "asp":
        from topdown.translate.asp import answer_set_program

        core.store.ask(f"trust({state})", deadline)  # clingo would answer without a word
        return answer_set_program(core, state, deadline)
    if to == "prolog":
        from topdown.translate.prolog import export

        if state != len(core.timeline):
            hint = "choose the state when you ask, as in kb_holds(KB, Goal, State)"
            raise UsageError("the file for Prolog always has every state", hint=hint)
        return export(core, deadline)
    raise UsageError(f"there is no translation to {to!r}", hint="choose from dlp, asp, prolog")
