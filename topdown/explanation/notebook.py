"""An explanation as a collapsible tree of HTML."""

from __future__ import annotations

from html import escape

from topdown.explanation.graph import Graph
from topdown.explanation.text import COLOURS, Line, Node, tree
from topdown.results.answers import NOT_MATHEMATICS

_OPEN_LEVELS = 6
# Styles are inline, because notebooks that are not trusted lose their style sheets.
_WHOLE = "font-family:monospace;white-space:pre-wrap;line-height:1.5"
_BRANCH = "margin-left:0.3em;padding-left:1.2em;border-left:1px solid #80868d66"


def as_html(explanation: Graph) -> str:
    classes = f"topdown-explanation {NOT_MATHEMATICS}"
    return f'<div class="{classes}" style="{_WHOLE}">{_tree(tree(explanation), 0)}</div>'


def _tree(node: Node, depth: int) -> str:
    heading, *others = map(_line, node.lines)
    if not others and not node.children:
        return f"<div>{heading}</div>"
    inside = [f"<div>{line}</div>" for line in others] + [_tree(child, depth + 1) for child in node.children]
    return (
        f"<details{' open' * (depth != _OPEN_LEVELS)}>"
        f'<summary style="display:list-item;cursor:pointer">{heading}</summary>'
        f'<div style="{_BRANCH}">{"".join(inside)}</div></details>'
    )


def _line(line: Line) -> str:
    return "".join(_fragment(role, escape(text)) for role, text in line)


def _fragment(role: str, text: str) -> str:
    if role == "atom":
        return f"<b>{text}</b>"
    return f'<span style="color:{COLOURS[role]}">{text}</span>' if role in COLOURS else text
