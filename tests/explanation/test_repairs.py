from random import Random

import changeable_programs
import pytest
from reference import Reference, repairs

from topdown import KnowledgeBase, NoModelError

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")


def texts(text, semantics="wf", **options):
    found = KnowledgeBase.from_text(text, semantics=semantics).repairs(**options)
    return sorted(sorted(use.text for use in repair) for repair in found)


@pytest.mark.parametrize(
    "semantics", ["wf", "refined", "dynamic", "justified", "update", "minimal", "strict"]
)
def test_random_programs_against_brute_force(semantics):
    needed_repair = 0
    for seed in range(60 if semantics == "wf" else 12):
        text = changeable_programs.faulty(Random(f"{semantics} {seed}"))
        expected = repairs(Reference(text, semantics), keep=[1])
        kb = KnowledgeBase.from_text(text, semantics=semantics)
        before = kb.query_all(semantics="wf")
        found = [frozenset(use.place.line for use in repair) for repair in kb.repairs(keep=[1])]
        assert sorted(found, key=sorted) == sorted(expected, key=sorted), text
        assert list(map(len, found)) == sorted(map(len, found))
        assert kb.query_all(semantics="wf") == before
        needed_repair += any(expected)
    assert needed_repair


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a.", [[]]),
        ("a. -a.", [["-a"], ["a"]]),
        (":- true.", []),
        ("a. #state. a. :- a.", [["a", "a"]]),
        ("a. #state. not a. :- not a.", [["not a"]]),
        ("assert a. retract a.", [["a"]]),
        ("n(1). #state. assert p(X) when n(X). :- p(1).", [["p(1)"]]),
        ("#functional r/1. r(1). r(2).", [["r(1)"], ["r(2)"]]),
        ("#functional r/1. r(1). #state. r(2). :- not r(1).", [["r(2)"]]),
        ("v(1). v(2). :- aggregate_all(count, v(_), N), N > 1.", [["v(1)"], ["v(2)"]]),
        ("x. y. :- (x ; y).", [["x", "y"]]),
        ("d(a). :- not q(X), not r(X).", [["d(a)"]]),
        ("a. #state after 0. not a. #state after 1, 2.", [["a"], ["not a"]]),
        ("a. #background. not a.", [["a"], ["not a"]]),
    ],
)
def test_repairs(text, expected):
    assert texts(text) == expected


@pytest.mark.parametrize("semantics", ["refined", "minimal", "kripke"])
def test_a_fact_that_lets_an_odd_loop_bite_is_a_repair(semantics):
    assert texts("d. #state. a :- not a, c. c.", semantics) == [["a :- not a, c"], ["c"]]


def test_kept_states_and_given_rules_stay():
    text = "#state old. a. #state new. b. :- a, b."
    assert texts(text, keep=["new"]) == [["a"]]
    assert texts(text, keep=["old", "new"]) == []
    assert texts("a. :- a, b.", given="b.") == [["a"]]


def test_many_separate_conflicts_are_repaired_at_once():
    kb = KnowledgeBase.from_text("".join(f"p({n}).\nnot p({n}).\n" for n in range(200)))
    assert len(next(kb.repairs())) == 200


def test_a_fork_is_not_disturbed():
    kb = KnowledgeBase.from_text("a. :- a, b.")
    with kb.fork() as fork:
        fork.update("b.")
        search = fork.repairs()
        assert [use.text for use in next(search)] == ["b"]
        assert kb.holds("a")
        assert [use.text for use in next(search)] == ["a"]
    assert kb.holds("a")


def test_a_rule_that_is_beside_the_point_is_not_blamed():
    with pytest.raises(NoModelError) as raised:
        KnowledgeBase.from_text("a. not a. #state. a :- a.", semantics="refined").query("a")
    assert [use.text for use in raised.value.rules] == ["a", "not a"]


def test_a_long_odd_loop_is_blamed_with_no_rule_to_spare():
    loop = "".join(f"p{n} :- not p{(n + 1) % 251}.\n" for n in range(251))
    spare = "".join(f"q{n} :- not q{n}, not p{n}, p{n}.\n" for n in range(50))
    with pytest.raises(NoModelError, match="topdown repair") as raised:
        KnowledgeBase.from_text(spare + loop, semantics="refined").query("true")
    assert sorted(use.place.line for use in raised.value.rules) == list(range(51, 302))
