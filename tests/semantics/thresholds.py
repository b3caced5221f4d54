"""Lowering the sizes at which the engine changes its method, so that tiny programs take every path."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from topdown import KnowledgeBase
from topdown.knowledge_base import core_of
from topdown.limits import NEVER

LOW = (0, 1, 2, 3)
# A low value of one of these closes a path, where that of any other opens one.
CEILINGS = {
    "table_bytes",
    "keys_walked",
    "kept_heads",
    "search_calls",
    "recursion_branches",
    "listed_entries",
    "listed_facts",
    "listed_edits",
    "tried_templates",
    "hoisted_rules",
    "reads_checked",
}
IN_PYTHON = ("topdown.engine.store._INLINE", "topdown.updates.sequencer._BATCH")


def exchange(values):
    """Set these rows of store/thresholds.pl, and return all as they were."""
    rows = ",".join(f"[{name},{value}]" for name, value in values.items())
    with KnowledgeBase() as kb:
        return dict(core_of(kb).store.ask(f"thresholds([{rows}])", NEVER))


@contextmanager
def lowered(rng):
    """Some keep their usual value, since one low threshold can hide the path behind another."""
    usual = exchange({})
    names = (*sorted(usual), *IN_PYTHON)
    chosen = {name: rng.choice(LOW) for name in names if rng.random() < (0.15 if name in CEILINGS else 0.85)}
    with ExitStack() as stack:
        stack.callback(exchange, usual)
        exchange({name: value for name, value in chosen.items() if name in usual})
        for name in chosen.keys() - usual.keys():
            stack.enter_context(patch(name, chosen[name]))
        yield chosen
