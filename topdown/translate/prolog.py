"""A knowledge base as a file for kb_load/2. prolog/topdown/api/saving.pl writes it."""

from __future__ import annotations

from topdown.core import Core
from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline
from topdown.syntax import Term, canonical


def export(core: Core, deadline: Deadline = NEVER) -> str:
    """Every state, with its commands carried out."""
    if core.semantics != "wf":
        hint = "export it with -s wf, or run the agent under any semantics with `topdown agent`"
        raise UsageError(f"an export answers under wf, not under {core.semantics}", hint=hint)
    with core.held(deadline):
        names = (source.name.encode(errors="replace").decode() for source in core.store.sources)
        files = tuple(Term("-", number, name) for number, name in enumerate(names))
        text: str = core.store.ask(f"export({canonical(files)})", deadline)
        return text
