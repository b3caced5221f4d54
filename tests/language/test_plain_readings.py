"""Spellings that have one sensible reading get it."""

import os
import subprocess
import sys

import pytest
from asking import ask

from topdown import KnowledgeBase, Truth

BANS = "u(al). u(bo). ban(bo,fraud). e(al,bo). e(bo,bo). "


@pytest.mark.parametrize(
    "statement",
    [
        "may(U) :- u(U), not ban(U,Why).",
        "may(U) :- not ban(U,_Why), u(U).",
        "may(U) :- u(U), (not ban(U,Why) ; U = nobody).",
        "may(U) :- u(U), forall(u(U), not ban(U,Why)).",
        "may(U) :- u(U), not t(U,X,X). t(bo,1,1). t(al,1,2).",
        "may(U) :- u(U), not member(U-Why, [bo-fraud]).",
        "may(U) :- u(U), not f(U,Why) = f(bo,fraud).",
        "#state. assert may(U) when u(U), not ban(U,Why).",
        "#state. assert (may(U) :- not ban(U,Why)) when u(U).",
        "#background. may(U) :- u(U), not ban(U,Why).",
    ],
)
def test_a_lone_variable_under_not_means_no_value(statement):
    assert ask(BANS + statement, "may(U)") == ["U = al"]


def test_a_variable_that_occurs_elsewhere_is_not_lone():
    assert ask(BANS + "may(U) :- u(U), not ban(U,Why), not u(Why).", "may(U)") == ["U = al"]
    assert ask(BANS + "clear(Why) :- not ban(bo,Why).", "clear(W)") == ["W = al", "W = bo"]


def test_any_spelling_retracts_the_rule():
    text = BANS + "may(U) :- u(U), not ban(U,Why). #state. retract may(V) :- u(V), not ban(V,_)."
    assert ask(text, "may(U)") == []


def test_a_goal_answers_its_variables_unless_they_start_with_an_underscore():
    with KnowledgeBase.from_text(BANS) as kb:
        for _ in range(3):
            assert kb.holds("not ban(al,_Why)") and not kb.holds("not ban(bo,_Why)")
            assert kb.holds("not ban(bo,_Why)", bind={"_Why": "theft"})
        assert not kb.holds("not e(_X,_X)") and kb.holds("not ban(_X,_X)")
        assert [each.bindings["Why"] for each in kb.query("not ban(bo,Why)")] == ["al", "bo"]
        assert kb.holds("aggregate_all(count, (u(U), not ban(U,Why)), 1)")
        assert not kb.why("not ban(bo,_Why)").truth


@pytest.mark.parametrize(
    ("text", "goal", "answers"),
    [
        ("", "memberchk(k-X, [j-0,k-1,k-2])", ["X = 1"]),
        ("", "memberchk(X, [b,a])", ["X = b"]),
        ("", "memberchk(k-2, [k-1,k-2])", ["true"]),
        ("", "not memberchk(_-1, [k-2])", ["true"]),
        ("get(K,V) :- memberchk(K-V, [k-1,k-2,j-3]).", "get(k,V), W is V+1", ["V = 1, W = 2"]),
        ("r(al,b). r(bo,c). r(cy,d).", "memberchk(_R, [a,b]), r(U,_R)", ["U = al"]),
        ("r(al,b). r(bo,c). r(cy,d). staff(R) :- memberchk(R, [a,b]).", "staff(_R), r(U,_R)", ["U = al"]),
        ("u(al). v(2). v(3).", "u(_U), v(V), memberchk(_U-V, [al-1,al-2])", ["V = 2"]),
    ],
)
def test_memberchk_gives_the_first_match_and_loses_none_that_is_tested(text, goal, answers):
    assert ask(text, goal) == answers


def test_case_ignores_the_locale():
    script = (
        "from topdown import KnowledgeBase as K\n"
        "print(K().holds('upcase_atom(A,B), downcase_atom(B,A)', bind={'A': 'i\\xe9\\xff\\u03c3', "
        "'B': 'I\\xc9\\u0178\\u03a3'}))"
    )
    environment = os.environ | {"LC_ALL": "C"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert done.stdout.strip() == b"true", done.stderr


def test_answers_are_truthy_only_if_one_is_true():
    text = "#background. u :- not u. #state. c. not c. p(1). p(2) :- u. #state. not u."
    with KnowledgeBase.from_text(text) as kb:
        assert [bool(kb.query(goal, at=1)) for goal in ("u", "c", "p(3)", "p(X)")] == [False] * 3 + [True]
        assert [bool(answer) for answer in kb.query("p(X)", at=1)] == [True, False]
        changes = [(each.state, len(each.gained), len(each.lost)) for each in kb.history("u")]
        assert changes == [(0, 1, 0), (2, 1, 1)]
        assert [each.truth for each in kb.diff(0, 1, "c").gained] == [Truth.CONTRADICTORY]
        assert "undefined" in kb.query("u", at=1)._repr_html_()


@pytest.mark.parametrize(
    ("body", "values"),
    [
        ("memberchk(k-V, [k-1, k-2]), rate(V, _)", []),
        ("rate(V, _), memberchk(k-V, [k-1, k-2])", [2]),
    ],
)
def test_memberchk_takes_its_match_before_a_later_literal_binds_it(body, values):
    kb = KnowledgeBase.from_text(f"rate(2, low). rate(3, high). p(V) :- {body}.")
    assert [answer.bindings["V"] for answer in kb.query("p(V)")] == values
