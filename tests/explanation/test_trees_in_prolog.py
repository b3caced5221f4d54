"""kb_print_why prints the tree that Python does, for every kind of reason."""

import os
import pickle
import re
import subprocess
from pathlib import Path

import pytest

from topdown import KnowledgeBase

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")

PROLOG = Path(__file__).parents[2] / "prolog"
PROGRAM = """
#functional rate/1.
:- table d(min).
d(1).
d(2).
rate(1).
over.
gone.
assert event past.
always assert idle when never.
always assert dead when never.
not denied.
c.
not c.
u :- not u.
upheld :- c.
upheld :- u.
threatened.
opposed :- u.
not opposed.
assert contested.
retract contested.
n(1).
total :- aggregate_all(count, between(1, 30, _), N), N > 40.
all :- forall(n(X), X > 1).
#state middle on 2020-01-01.
assert fired when n(1), not absent(_).
rate(2).
not over.
retract gone.
not threatened :- u.
cancel assert dead.
"""
GOALS = [
    "rate(1)",
    "d(2)",
    "over",
    "gone",
    "past",
    "idle",
    "dead",
    "denied",
    "c",
    "upheld",
    "threatened",
    "opposed",
    "contested",
    "total",
    "all",
    "fired",
    "(n(1), not(over))",
]


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """For each goal, the tree and the kinds of its reasons. The locale has no characters to draw it with."""
    export = tmp_path_factory.mktemp("trees") / "kb.pl"
    export.write_text(KnowledgeBase.from_text(PROGRAM).translate("prolog"))
    show = "kb_why(KB, G, E), E = explanation(_, Ss, _), kb_print_why(E), put(11), "
    show += "forall((member(step(_, _, _, Rs), Ss), member(reason(K, _, _), Rs)), writeln(K)), put(12)"
    script = f"kb_load('kb.pl', KB), forall(member(G, [{','.join(GOALS)}]), ({show}))"
    command = ["swipl", "-f", "none", "-p", f"library={PROLOG}", "-g", "use_module(library(topdown))"]
    output = subprocess.check_output(
        [*command, "-g", script, "-t", "halt"], cwd=export.parent, env={**os.environ, "LC_ALL": "C"}
    )
    return dict(zip(GOALS, (each.split("\v") for each in output.decode().split("\f")), strict=False))


@pytest.mark.parametrize("goal", GOALS)
def test_both_give_the_same_tree_and_reasons(printed, goal):
    found = KnowledgeBase.from_text(PROGRAM).why(goal)
    tree, kinds = printed[goal]
    assert tree == f"{found}\n"
    assert kinds.split() == [each.kind for step in found.steps for each in step.reasons]


def test_every_kind_of_reason_is_documented(printed):
    kinds = {kind for _, found in printed.values() for kind in found.split()}
    page = (PROLOG.parent / "docs/explanations.md").read_text()
    assert len(kinds) == 18 and kinds <= set(re.findall(r"`(\w+)`", page))


def test_an_explanation_outlives_its_knowledge_base():
    with KnowledgeBase.from_text(PROGRAM) as kb:
        found = kb.why("fired")
    assert "which fired because" in str(pickle.loads(pickle.dumps(found)))
