"""The reference itself, on results worked out by hand."""

import pytest
from hypothesis import given, settings

from reference import Reference, UnanswerableCondition
from reference.programs import goals, programs

TAUTOLOGY = "a. #state. not a :- not a."
SELF_SUPPORT = "a. not a. #state. a :- a."
CHOICE = "a. #state. not a :- b. b :- not c. c :- not b."
TWO_AGES = "a. #state. b. #state. not a :- c. not b :- d. c :- not d. d :- not c."


def truth(text, goal, at=None):
    return {truth for _, truth in Reference(text).answers(goal, at)} or {"false"}


@pytest.mark.parametrize(
    ("text", "semantics", "expected"),
    [
        (SELF_SUPPORT, "refined", []),
        (SELF_SUPPORT, "dynamic", ["a"]),
        (TAUTOLOGY, "dynamic", ["a"]),
        (TAUTOLOGY, "justified", ["a", ""]),
        (CHOICE, "update", ["b", "a c"]),
        (CHOICE, "minimal", ["a c"]),
        (TWO_AGES, "minimal", ["b c", "a d"]),
        (TWO_AGES, "strict", ["b c"]),
        ("a. #state.", "kripke", ["a", ""]),
        ("a. #state. -a. #state.", "refined", ["-a"]),
        ("assert a :- b. retract a :- b.", "refined", []),
    ],
)
def test_models(text, semantics, expected):
    assert Reference(text, semantics).models() == {frozenset(model.split()) for model in expected}


@pytest.mark.parametrize(
    ("text", "goal", "expected"),
    [
        ("a. not a. b :- a. d.", "b", "contradictory"),
        ("a. not a. b :- a. d.", "d", "true"),
        ("a :- not a.", "a", "undefined"),
        ("#drop_conflicts. a. not a. #state.", "a", "false"),
        ("#transient a/0. a. #state.", "a", "false"),
        ("a. #state. assert event a. #state.", "a", "true"),
        ("#dialect lups. a. #state. assert event a. #state.", "a", "false"),
        ("#dialect lups. always event a. #state.", "a", "contradictory"),
        ("p(X) :- q(X). q(a). q(b). #state. retract p(a) :- q(a).", "p(b), not p(a)", "true"),
        ("p(X). q :- not p(Y).", "p(new), not q", "true"),
        ("owns(a,b). poor(X) :- not owns(X,_).", "poor(b), not poor(a)", "true"),
        ("n(1). n(2). small(X) :- X < 2, n(X).", "small(1), not small(2)", "true"),
        ("assert event a. #state after 0. #state after 1, 2. assert b when a.", "b", "false"),
        ("#background. b :- a. #state. a. #state. not b.", "b", "contradictory"),
    ],
)
def test_well_founded_truth(text, goal, expected):
    assert truth(text, goal) == {expected}


def test_a_condition_needs_a_model():
    reference = Reference("a :- not a. #state. assert b when a.", "refined")
    assert not reference.loads()
    with pytest.raises(UnanswerableCondition):
        reference.models()


@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(programs())
def test_every_generated_program_has_answers(text):
    reference = Reference(text)
    for goal in goals(text):
        assert {truth for _, truth in reference.answers(goal)} <= {"true", "undefined", "contradictory"}
