"""An explanation in Graphviz's language, no wider than a page.

A narrow tree is drawn with arrows, and a step that is used twice has two arrows to it. In any other,
each box has the boxes of its premises inside it.
"""

from __future__ import annotations

from collections.abc import Iterator

from topdown.drawing.dot import markup
from topdown.explanation.graph import Graph
from topdown.explanation.text import COLOURS, Line, Node, tree

_PAGE = 110  # characters
_BOX = 52
_NESTED_BOX = 80
_GAP = 8
_FILLS = {"true": "#effaf1", "false": "#fdf1f0", "undefined": "#fff9e5", "contradictory": "#f9f0fd"}
_PREAMBLE = """digraph why {
  graph [nodesep=0.3, ranksep=0.35, pad=0.2];
  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11, margin="0.14,0.06"];
  edge [color="#80868d", arrowsize=0.7, fontname="Helvetica", fontsize=10];"""


def as_dot(explanation: Graph) -> str:
    root = tree(explanation, _BOX)
    if _width(root) <= _PAGE:
        statements = list(_boxes_and_arrows(root))
    else:
        statements = [f'  n0 [shape=plain, style="", label=<{_nested(tree(explanation, _NESTED_BOX))}>];']
    return "\n".join([_PREAMBLE, *statements, "}\n"])


def _width(node: Node) -> int:
    """About how many characters wide the boxes and arrows would be."""
    own = max(
        max(
            sum(len(text) for role, text in row if (role == "place") == is_place)
            for is_place in (True, False)
        )
        for row in node.lines
    )
    return max(own + _GAP, sum(map(_width, node.children)))


def _boxes_and_arrows(node: Node, parent: str = "") -> Iterator[str]:
    """A fold has no id, so it is named after its parent."""
    name = f"n{node.target or node.id}" if node.id else f"{parent}f"
    if node.target is None:
        edge, fill = _colours(node)
        label = f'<table border="0" cellspacing="0" cellpadding="1">{_cells(node, _BOX, True)}</table>'
        yield f'  {name} [color="{edge}", fillcolor="{fill}", label=<{label}>];'
    if parent:
        loop = ' [style=dashed, constraint=false, label=" loop "]' * node.is_loop
        yield f"  {parent} -> {name}{loop};"
    for child in node.children:
        yield from _boxes_and_arrows(child, name)


def _nested(node: Node) -> str:
    edge, fill = _colours(node)
    inner = "".join(f'\n<tr><td cellpadding="2">{_nested(child)}</td></tr>' for child in node.children)
    look = f'style="rounded" color="{edge}" bgcolor="{fill}" cellborder="0" cellspacing="3" cellpadding="0"'
    return f"<table {look}>{_cells(node, _NESTED_BOX, False)}{inner}</table>"


def _colours(node: Node) -> tuple[str, str]:
    if node.truth is None:
        return COLOURS["guide"], "white"
    return COLOURS[node.truth], _FILLS[node.truth]


def _cells(node: Node, width: int, is_narrow: bool) -> str:
    rows = (row for line in node.lines for row in _rows(line, width, is_narrow))
    return "".join(f'<tr><td align="left"> {row} </td></tr>' for row in rows)


def _rows(line: Line, width: int, is_narrow: bool) -> Iterator[str]:
    """The line, with its place beneath it if there is no room beside it."""
    words = "".join(_fragment(role, markup(text)) for role, text in line if role not in ("place", "guide"))
    places = [
        f'<font point-size="9" color="{COLOURS[role]}">{markup(text[1:-1])}</font>'
        for role, text in line
        if role == "place"
    ]
    if is_narrow or sum(len(text) for _, text in line) > width * 5 // 4:
        yield from (words, *places)
    else:
        yield "".join([words, *places])


def _fragment(role: str, text: str) -> str:
    if role == "atom" and text:
        return f"<b>{text}</b>"
    return f'<font color="{COLOURS[role]}">{text}</font>' if role in COLOURS and text else text
