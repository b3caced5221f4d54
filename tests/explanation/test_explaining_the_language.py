"""Explanations of compound bodies, aggregates and declared predicates, and how they fit."""

import json
import re
from random import Random
from textwrap import dedent

import pytest
from reference.language import LANGUAGE
from reference.programs import goals

from topdown import EvaluationError, KnowledgeBase, NoModelError, UsageError
from topdown.drawing.states import draw_states

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")

EARNINGS = "e(p,100). e(q,50).\ntotal(T) :- aggregate_all(sum(A), e(_,A), T).\nrich :- total(T), T > 1000."
PATHS = ":- table d(_,min). e(a,b,1). e(b,c,1). e(a,c,5). d(a,0). d(Y,N) :- d(X,M), e(X,Y,W), N is M+W."


def why(text, goal, **options):
    return KnowledgeBase.from_text(text).why(goal, **options)


def test_a_failed_test_shows_the_total_behind_it():
    assert str(why(EARNINGS, "rich")) == dedent("""\
        rich is false at state 1
        │  `rich :- total(T), T > 1000` fails  [<text>:3, state 1]
        └─ 150 > 1000 does not hold
           └─ total(150) is true
              │  by `total(T) :- aggregate_all(sum(A), e(_,A), T)`  [<text>:2, state 1]
              └─ aggregate_all(sum(A), e(_,A), 150), over 2 solutions
                 ├─ 100 from e(p,100) ⋮
                 └─ 50 from e(q,50) ⋮""")


def test_a_total_in_json():
    step = why(EARNINGS, "total(T)").to_json()["steps"][2]
    assert (step["atom"], step["role"]) == ("aggregate_all(sum(A), e(_,A), 150)", "aggregate")
    assert [(each["kind"], each["value"], each["premises"][0]["literal"]) for each in step["reasons"]] == [
        ("contribution", "100", "e(p,100)"),
        ("contribution", "50", "e(q,50)"),
    ]


def test_a_failed_forall_has_a_counter_example():
    assert str(why("t(1). t(2). ok(1).", "forall(t(N), ok(N))")) == dedent("""\
        forall(t(N), ok(N)) is false at state 1
        │  a counter-example: `t(2), not ok(2)`
        ├─ t(2) is a fact  [<text>:1, state 1]
        └─ ok(2) is false: no rule or fact gives it""")


@pytest.mark.parametrize(
    ("text", "goal", "phrase"),
    [
        ("r. a :- (q ; r).", "a", "└─ r is a fact"),
        ("r(1). r(2). a :- not (r(Y), s(Y)).", "a", "(r(Y), s(Y)) is false"),
        ("t(1). a :- forall(t(N), N > 0).", "a", "there is no counter-example"),
        ("i(9). a(X) :- i(T), (T > 50 -> X = 1 ; X = 0).", "a(X)", "where not 9 > 50"),
        ("a(N) :- aggregate_all(count, between(1,100,_), N).", "a(N)", "⋮ 97 more, folded"),
        ("a(N) :- aggregate_all(count, member(_,[x,x]), N).", "a(N)", "member(x,[x,x])"),
        ("a(N) :- aggregate_all(min(X), e(X), N).", "a(N)", "is false: it has no solution"),
        ("a(R) :- member(R,[y]).", "a(x)", "member(x,[y]) does not hold"),
        ("#functional r/1. r(1). #state. r(2).", "r(1)", "is replaced by `r(2)`"),
        ("#functional r/1. r(1). #state. r(X) :- X is 1+1.", "r(1)", "which gives r(2)"),
        (PATHS, "d(c,5)", "which gives d(c,2)"),
        ("a :- b. #background. b.", "a", "b is a fact  [<text>:1, background]"),
        ("#state s on 2019-04-06. a.", "a", "at state 1 (s, 2019-04-06)"),
        ("b. #state. assert a when b.", "a", "which fired because b is true at state 1"),
        ("a. b. #state. retract a when b.", "a", "which fired because b is true at state 1"),
        ("n(1). a :- n(X), X > 0, X < 5, X < 6.", "a", "where its 3 tests hold"),
        ("n(1). a :- n(X), Y is X+1, Y < 5, Y < 6.", "a", "where 2 is 1+1, and 2 more tests hold"),
    ],
)
def test_each_construct(text, goal, phrase):
    assert phrase in str(why(text, goal))


def test_given_rules_and_externals():
    kb = KnowledgeBase.from_text("#external far(+,-). a(X) :- on, far(X,D), D < 5.")
    kb.define("far(+,-)", lambda place: [(3,)] * (place == "here"))
    text = str(kb.why("a(here)", given="on."))
    assert "on is a fact  [<given>:1, given]" in text
    assert "far(here,3) is an external's answer" in text
    assert "its external gives no such answer" in str(kb.why("a(there)", given="on."))


def test_a_hidden_helper_is_passed_over_unless_it_is_asked_or_overridden():
    kb = KnowledgeBase.from_text("#hide h/1. a :- h(_). h(X) :- q(X). q(1).")
    assert "└─ q(1) is a fact" in str(kb.why("a"))
    assert "h(1)" not in str(kb.why("a"))
    assert "by `h(X) :- q(X)`" in str(kb.why("h(1)"))
    assert "is overridden by `not h(1)`" in str(kb.why("a", given="not h(1)."))


def test_the_deciding_override_comes_first():
    direct = why("a :- x. a :- y. a. #state. not a.", "a")
    assert [reason.kind for reason in direct.steps[1].reasons] == ["overridden", "failed", "failed"]
    assert "`a :- b`" in str(why("a :- x. a :- b. b. #state. retract b.", "a")).split("\n")[1]


def test_depth():
    chain = "a :- b. b :- c. c :- d. d."
    assert str(why(chain, "a", depth=1)).endswith("└─ b is true ⋮")
    assert str(why(chain, "a", depth=2)).endswith("└─ c is true ⋮")
    assert len(why(chain, "a", depth=1).to_json()["steps"]) == 5
    with pytest.raises(UsageError, match="positive integer"):
        why(chain, "a", depth=0)


def test_a_bushy_proof_fits_two_screens_and_a_page():
    rules = "".join(f"p{n} :- p{3 * n + 1}, p{3 * n + 2}, p{3 * n + 3}.\n" for n in range(40))
    found = why(rules + "".join(f"p{n}.\n" for n in range(40, 121)), "p0")
    assert 30 < str(found).count("\n") < 50
    assert "->" not in found.to_dot()


def test_a_long_history_is_drawn_downwards_with_its_times():
    dot = draw_states(KnowledgeBase.from_text("#state on 2019-04-06." + " #state." * 9).states)
    assert "rankdir=TB" in dot
    assert "2019-04-06" in dot


def test_history_looks_inside_compound_bodies():
    text = "#functional r/1. t(N) :- aggregate_all(count, (e(_) ; r(1)), N)."
    text += " #state. e(a). #state. r(1). #state. r(2)."
    assert [change.state for change in KnowledgeBase.from_text(text).history("t(N)")] == [1, 2, 3, 4]
    taken = KnowledgeBase.from_text("a :- member(1,[1]). #state. #state. member(x,[y]).")
    assert [change.state for change in taken.history("a")] == [1, 3]


@pytest.mark.parametrize("semantics", ["wf", "refined"])
@pytest.mark.parametrize("generator", LANGUAGE)
def test_no_hidden_atom_shows_in_a_random_program(generator, semantics):
    for seed in range(4):
        text = LANGUAGE[generator](Random(seed))
        kb = KnowledgeBase.from_text(text)
        for goal in goals(text):
            try:
                truth = kb.holds(goal, semantics=semantics)
            except (EvaluationError, NoModelError):
                continue
            found = kb.why(goal, semantics=semantics)
            assert found.truth is truth, (text, goal)
            shown = [str(found), json.dumps(found.to_json()), found.to_dot(), found._repr_html_()]
            assert not any(re.search(r"form\d", each) for each in shown), (text, goal)


def test_why_not_passes_an_external_only_what_the_rule_would():
    roads = {"a": [("b", 3)], "b": [("c", 4)], "c": []}
    kb = KnowledgeBase.from_text("#external e(+,-,-). d(a,0). d(Y,N) :- d(X,M), e(X,Y,C), N is M+C.")
    kb.define("e(+,-,-)", roads.__getitem__)
    assert "8 is 3+4 does not hold" in str(kb.why("d(c,8)"))
