"""Folding a large tree to what a person will read: its top, its deepest end and its latest changes."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Sequence
from heapq import nlargest

from topdown.explanation.nodes import Line, Node, walk
from topdown.explanation.wording import Wording

_NODES = 80
_DEEPEST = 16  # a tree of more levels shows only the first `_TOP` and the last `_END`
_TOP = 4
_END = 3
_WIDEST = 20  # a node with more children shows only the first `_FIRST`
_FIRST = 8
_CHANGES = 3
_LEAVES = 2


def fold(root: Node, wording: Wording) -> None:
    parents = dict(walk(root))
    depths = {root: 0}
    for node, parent in parents.items():
        if parent:
            depths[node] = depths[parent] + 1
    deepest = max(depths, key=depths.__getitem__)
    is_deep = depths[deepest] > _DEEPEST
    shown = _top(root, _TOP if is_deep else _DEEPEST)
    if len(shown) == len(parents):
        return
    if is_deep:
        shown.update(_ancestry(deepest, parents, _END))
    for node in _changes(list(parents)):
        shown.update(_ancestry(node, parents, 2), node.children[:_FIRST])
    for node in list(shown):  # a fold would be hardly shorter than a few leaves
        leaves = [child for child in node.children if child not in shown and not child.children]
        if len(leaves) <= _LEAVES:
            shown.update(leaves)
    for node in shown:
        node.children = _folded(node.children, shown, wording)


def _top(root: Node, levels: int) -> set[Node]:
    shown = {root}
    waiting = deque([(root, 0)])
    while waiting and len(shown) < _NODES:
        node, depth = waiting.popleft()
        if depth < levels:
            children = node.children if len(node.children) <= _WIDEST else node.children[:_FIRST]
            shown.update(children)
            waiting += ((child, depth + 1) for child in children)
    return shown


def _ancestry(node: Node, parents: dict[Node, Node | None], count: int) -> list[Node]:
    line = [node]
    while len(line) < count and (parent := parents[line[-1]]):
        line.append(parent)
    return line


def _changes(nodes: Sequence[Node]) -> list[Node]:
    """The likeliest answers to "what changed?": the latest overrides, and the rules of the latest state."""
    turns = nlargest(_CHANGES, (node for node in nodes if node.turned_at), key=lambda node: node.turned_at)
    latest = max(node.latest for node in nodes)
    newest = [node for node in nodes if node.latest == latest]
    return turns + (newest if len(newest) <= _CHANGES else [])


def _folded(children: list[Node], shown: set[Node], wording: Wording) -> list[Node]:
    """The children that are shown, and one fold for the rest, above whatever is shown beneath those."""
    kept = [child for child in children if child in shown]
    if len(kept) == len(children):
        return children
    hidden, beneath = [], []
    waiting = [child for child in reversed(children) if child not in shown]
    while waiting:
        node = waiting.pop()
        if node in shown:
            beneath.append(node)
        else:
            hidden.append(node)
            waiting += reversed(node.children)
    # In the place of the first that it hides, so that what is referred to stays above.
    position = next(number for number, child in enumerate(children) if child not in shown)
    return [*kept[:position], Node([_summary(hidden, wording)], beneath), *kept[position:]]


def _summary(hidden: Sequence[Node], wording: Wording) -> Line:
    count = sum(node.is_step for node in hidden)
    noun = "step" if count else "line"
    count = count or len(hidden)
    line = [("note", f"⋮ {count:,} {noun}{'s' * (count != 1)} folded")]
    rules = [node.rule for node in hidden if node.rule]
    for place, uses in Counter(rule.place for rule in rules).most_common(1):
        if uses > 1 and 2 * uses >= len(rules):
            commonest = next(rule for rule in rules if rule.place == place)
            line += [("note", f", with {uses:,} uses of "), *wording.name(commonest)]
    return line
