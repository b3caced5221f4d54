"""Hosting a Prolog agent, whose calls to library(topdown) are carried out here."""

from __future__ import annotations

import os
from collections.abc import Sequence

from topdown.agent.requests import Host
from topdown.engine import runtime
from topdown.knowledge_base import KnowledgeBase, core_of


def run(
    path: str | os.PathLike[str], kb: KnowledgeBase, arguments: Sequence[str], is_copy: bool = False
) -> int:
    """Run the agent's `main`, with `kb` for kb_current/1, and return its exit status.

    If `kb` is a copy of a database, it refuses updates, which the agent would expect to be stored.
    """
    return runtime.run_agent(path, arguments, Host(core_of(kb), is_copy).reply)
