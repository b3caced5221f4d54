"""States, with their names and parents."""

from __future__ import annotations

from collections.abc import Sequence

from topdown.cli.output import Line, Output, padding, width
from topdown.syntax import show
from topdown.updates.states import State


def state_title(state: State) -> str:
    return f"state {state.number}" + ("" if state.name is None else f" ({show(state.name)})")


def show_states(out: Output, states: Sequence[State], current: int | None = None) -> None:
    """A line for each state, with a star at the `current` one. Obvious parents are left out."""
    names = ["" if state.name is None else show(state.name) for state in states]
    name_columns = max(map(width, names), default=0)
    digits = len(str(states[-1].number)) if states else 0

    def line(state: State, name: str) -> Line:
        fragments = [
            ("true", "* " if state.number == current else "  "),
            ("state", f"{state.number:{digits}}"),
        ]
        if name:
            fragments.append(("heading", f"  {name}"))
        if state.parents != (state.number - 1,):
            gap = padding(name, name_columns) if name else " " * (name_columns and name_columns + 2)
            fragments.append(("guide", f"{gap}  after {', '.join(map(str, state.parents))}"))
        return fragments

    out.lines(map(line, states, names))
