"""Programs on which a short cut is easily wrong, and which random programs seldom hit."""

import pytest
from agreement import assert_agrees

from topdown import KnowledgeBase, UsageError

PROGRAMS = {
    "an overridden fact keeps its twin": "#state.\nknown(a). p(a). -p(a).\n#state.\nnot p(a).\n",
    "a reinstated instance meets a general retraction": """#dialect lups.
#state.
known(a). known(b). assert event (p(b) :- not q(b)).
#state.
retract event (p(Y) :- not q(Y)).
#state.
retract (p(Y) :- not q(Y)).
""",
    "a conflict is settled but for one instance": """#state.
known(a). known(b). assert (p(X) :- not q(X)). retract (p(X) :- not q(X)).
#state.
always assert (p(X) :- not q(X)). cancel assert (p(a) :- not q(a)).
""",
    "a variable does not match a wildcard": """#state.
known(a). q(a). always assert (p(X) :- q(X), not e(X,_)).
#state.
cancel assert (p(X) :- q(X), not e(X,Y)).
#state.
retract (p(X) :- q(X), not e(X,_)).
""",
    "a join brings a retraction to a rule that overrode": """#state.
known(a). p(a).
#state.
not p(a).
#state after 1.
#state after 2.
retract not p(a).
#state after 3, 4.
""",
}


@pytest.mark.parametrize("semantics", ["wf", "refined", "dynamic"])
@pytest.mark.parametrize("name", PROGRAMS)
def test_agrees_with_the_reference(name, semantics):
    assert_agrees(PROGRAMS[name], semantics)


@pytest.mark.parametrize("semantics", ["minimal", "strict"])
def test_a_rejected_rule_for_a_denied_atom_in_an_odd_loop_is_compared(semantics):
    text = "a :- not a, b. b.\n#state.\nnot b :- not b. not a.\n"
    with KnowledgeBase.from_text(text, semantics=semantics) as kb:
        assert {frozenset(model) for model in kb.models()} == {frozenset(), frozenset({"b"})}


def test_a_term_may_be_wider_than_an_atom():
    values, variables = ",".join("a" * 1500), ",".join(f"X{n}" for n in range(1500))
    assert KnowledgeBase.from_text(f"w(f({values})). q(X0) :- w(f({variables})).").holds("q(a)")
    assert len(KnowledgeBase.from_text(f"w(f({values})).").query(f"w(f({variables}))")) == 1
    with pytest.raises(UsageError, match="too many arguments"):
        KnowledgeBase.from_text(f"w({values}).")
