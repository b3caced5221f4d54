"""What the engine holds to be declared, state by state."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from topdown.engine.store import Store
from topdown.engine.uses import fields
from topdown.limits import Deadline
from topdown.places import Place, Source
from topdown.syntax import Declaration

_NOWHERE = Place(Source("<declaration>", ""), 1)


def declarations(store: Store, deadline: Deadline) -> Mapping[int, list[Declaration]]:
    """Those of each state, and of state 0. One of the kind `own` takes a name from the library or a form."""
    found = defaultdict(list)
    for state, declared in store.ask("declarations", deadline):
        name, detail, *note = fields(declared)
        arity, modes = (len(detail), detail) if isinstance(detail, tuple) else (detail, ())
        found[state].append(Declaration(declared.name, name, arity, _NOWHERE, modes, *note))
    return found
