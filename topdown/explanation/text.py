"""Asking Prolog for the tree of an explanation. prolog/topdown/narrate/ words it, for agents too."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from topdown.engine.store import Store
from topdown.engine.uses import fields
from topdown.explanation.graph import Graph
from topdown.limits import NEVER, Limits
from topdown.places import printable
from topdown.syntax import Value, canonical, compound

Line = list[tuple[str, str]]  # a role and a text for each fragment

# The roles are plain, guide, note, atom, rule, place and the truth values. These are dark enough for a white
# page and light enough for a black one.
COLOURS = {
    "true": "#1a8f3c",
    "false": "#d6403a",
    "undefined": "#b07d00",
    "contradictory": "#b04ad6",
    "rule": "#2b7bd0",
    "place": "#80868d",
    "guide": "#80868d",
    "note": "#80868d",
}


class Node(NamedTuple):
    """A heading and the lines under it. One that mentions a step has the `id` of its node as its `target`."""

    id: int
    truth: str | None
    target: int | None
    is_loop: bool
    lines: list[Line]
    children: list[Node]


def lines(explanation: Graph) -> Iterator[Line]:
    """The tree as text. No fragment has a control character."""
    return map(_line, _ask("account_lines", explanation))


def tree(explanation: Graph, width: int | None = None) -> Node:
    """The tree, with its lines in pieces of about that width."""
    return _node(_ask("account_tree", explanation, width or ()))


def _ask(request: str, explanation: Graph, *more: Value) -> Any:
    """An empty store will do, so an explanation outlives its knowledge base."""
    arguments = (explanation.account, explanation.depth or (), *more)
    with closing(Store(Limits(), NEVER)) as store:
        return store.ask(canonical(compound(request, arguments)), NEVER)


def _node(term: Any) -> Node:
    number, truth, target, rows, children = fields(term)
    other, is_loop = (None, False) if target == "none" else (target.args[0], target.name == "loop")
    known = None if truth == "none" else truth
    return Node(number, known, other, is_loop, list(map(_line, rows)), list(map(_node, children)))


def _line(fragments: Any) -> Line:
    return [(role, printable(text)) for role, text in map(fields, fragments)]
