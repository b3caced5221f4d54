"""Stable models of programs that compute, where grounding too little or too much is easy."""

import pytest
from agreement import models

from topdown import KnowledgeBase, NoModelError, TopdownWarning, Truth

CHOICE = "day(1). on(T) :- not off(T). off(T) :- not on(T). next :- day(T), U is T + 1, on(U). "
SEMANTICS = ["refined", "dynamic", "justified", "update", "minimal", "strict"]


@pytest.mark.parametrize("semantics", SEMANTICS)
@pytest.mark.parametrize("constraint", [":- on(T), T > 1.", "late(T) :- on(T), T > 1. :- late(T)."])
def test_a_constraint_holds_beyond_the_domain(constraint, semantics):
    with KnowledgeBase.from_text(CHOICE + constraint, semantics=semantics) as kb:
        assert models(kb) == {frozenset({"day(1)", "off(2)", each}) for each in ("on(1)", "off(1)")}
        assert (kb.holds("next"), kb.holds("on(7)")) == (Truth.FALSE, Truth.FALSE)


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        ("p(X). not p(X) :- X > 1. r :- d(X), Y is X + 1, p(Y).", {"p(X)", "not p(X) :- X > 1"}),
        ("p(X). -p(X) :- X > 1. q(X) :- p(X). r :- d(X), Y is X + 1, not q(Y).", {"p(X)", "-p(X) :- X > 1"}),
        ("p(X) :- not p(X), not d(X). r :- d(X), p(f(X)).", {"p(X) :- not p(X), not d(X)"}),
        (CHOICE + ":- on(T), T > 1. :- off(T), T > 1.", {":- on(T), T > 1", ":- off(T), T > 1"}),
    ],
)
def test_a_computed_atom_that_the_goal_does_not_reach_removes_models(text, blamed):
    with KnowledgeBase.from_text("d(1). " + text, semantics="refined") as kb:
        with pytest.raises(NoModelError) as caught:
            kb.holds("d(1)")
        assert blamed <= {use.text for use in caught.value.rules}
        assert models(kb) == set()


def test_a_conflict_on_the_goal_s_own_value_names_its_rules():
    with pytest.raises(NoModelError) as caught:
        KnowledgeBase.from_text("p(X). -p(X).", semantics="refined").holds("p(a)")
    assert {use.text for use in caught.value.rules} == {"p(X)", "-p(X)"}


def test_check_finds_a_conflict_beyond_the_domain():
    with KnowledgeBase.from_text("d(1). p(X). not p(X) :- X > 1. r :- d(X), Y is X + 1, p(Y).") as kb:
        assert [each.kind for each in kb.check() if "p(2)" in each.message] == ["conflict"]


def test_history_sees_the_state_that_first_asks_for_a_conflict():
    text = "a. d(1). p(X). not p(X) :- X > 1. r :- go, d(X), Y is X + 1, p(Y). #state. go."
    with KnowledgeBase.from_text(text, semantics="refined") as kb:
        assert [(change.state, change.has_model) for change in kb.history("a")] == [(1, True), (2, False)]


@pytest.mark.parametrize("semantics", SEMANTICS)
def test_nothing_is_built_on_what_an_update_plainly_denies(semantics):
    counting = "n(0). n(Y) :- n(X), Y is X + 1. #state. not n(3)."
    assert models(KnowledgeBase.from_text(counting, semantics=semantics)) == {
        frozenset({"n(0)", "n(1)", "n(2)"})
    }
    corrected = """age(bob, unknown). adult(P) :- age(P, A), A >= 18.
        #state. not age(bob, unknown). age(bob, 20).
        #state. not age(bob, 20) :- x. x :- not y. y :- not x."""
    assert KnowledgeBase.from_text(corrected, semantics=semantics).query("adult(P)", brave=True)[0].truth


def test_a_retraction_does_not_match_a_rule_through_an_infinite_term():
    with pytest.warns(TopdownWarning, match="retract"):
        kb = KnowledgeBase.from_text("d(a). assert (p(X, X) :- d(X)). retract (p(Y, f(Y)) :- d(Y)).")
    assert models(kb) == {frozenset({"d(a)", "p(a,a)"})}


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_a_fact_guards_a_division_inside_a_loop_through_negation(semantics):
    text = "d(0). d(2). z(0). z(X) :- r(X), X > 9. r(Y) :- d(X), not z(X), Y is 4 / X."
    assert list(map(str, KnowledgeBase.from_text(text, semantics=semantics).query("r(Y)"))) == ["Y = 2"]
