"""`topdown repl`: goals and commands, from a terminal or a pipe."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterable

from topdown.cli.output import Output
from topdown.cli.repl.commands import carry_out
from topdown.cli.repl.entries import entries
from topdown.cli.repl.workspace import Workspace
from topdown.core.given import Given
from topdown.knowledge_base import KnowledgeBase


def run(
    kb: KnowledgeBase,
    *,
    path: str | None = None,
    at: int | str | None = None,
    given: Given | None = None,
    encoding: str | None = None,
    timeout: float | None = None,
) -> int:
    """Read entries until the user leaves. `path` is where `:save` writes, and `timeout` is for each entry."""
    workspace = Workspace(kb, path, at, encoding, timeout, Output(), Output(sys.stderr))
    workspace.given = workspace.given_by_options = given
    if sys.stdin is not None and sys.stdin.isatty():
        from topdown.cli.repl.terminal import converse

        converse(workspace)
        return 0
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(encoding="utf-8-sig", errors="surrogateescape", newline=None)
    return _follow(workspace, sys.stdin or ())


def _follow(workspace: Workspace, lines: Iterable[str]) -> int:
    status = 0
    for entry in entries(line.removesuffix("\n") for line in lines):
        status = carry_out(workspace, entry) or status
        if workspace.is_over:
            return status
    workspace.may_discard("Leave")
    return status
