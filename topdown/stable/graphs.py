"""Strongly connected components, without recursion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from topdown.limits import Deadline


def components(edges: Mapping[int, Iterable[int]], deadline: Deadline) -> Iterator[list[int]]:
    """The components of a graph over positive nodes, by Gabow's path-based search."""
    position: dict[int, int] = {}  # on the stack, or -1 once the node has its component
    stack: list[int] = []
    starts: list[int] = []
    path = [(0, iter(edges))]
    while path:
        deadline.check()
        node, successors = path[-1]
        for successor in successors:
            if successor not in position:
                position[successor] = len(stack)
                starts.append(len(stack))
                stack.append(successor)
                path.append((successor, iter(edges.get(successor, ()))))
                break
            while starts and 0 <= position[successor] < starts[-1]:
                starts.pop()
        else:
            path.pop()
            if node and starts[-1] == position[node]:
                component = stack[starts.pop() :]
                del stack[-len(component) :]
                position.update(dict.fromkeys(component, -1))
                yield component
