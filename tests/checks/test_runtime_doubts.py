"""The doubts that show only while a question runs, and `#required`."""

import pytest

from topdown import EvaluationError, KnowledgeBase


def answers(text, goal, **options):
    return sorted(each.bindings["X"] for each in KnowledgeBase.from_text(text).query(goal, **options))


def refused(text, goal, words, semantics="wf", **options):
    kb = KnowledgeBase.from_text(text, semantics=semantics)
    for _ in range(2):
        with pytest.raises(EvaluationError) as caught:
            kb.query(goal, **options)
        assert words in caught.value.message and caught.value.place and caught.value.hint


@pytest.mark.parametrize("semantics", ["wf", "refined"])
@pytest.mark.parametrize(
    ("text", "goal", "words"),
    [
        ("n(7). square(X,Y) :- Y is X*X.", "square(X,49)", "nothing binds X"),
        ("f(1,1). f(N,F) :- N > 1, M is N-1, f(M,G), F is N*G.", "f(X,6)", "nothing binds N"),
        ("n(7). any(_). big(X) :- any(X), X > 3.", "big(X)", "nothing binds X"),
        ("year(2015). child(al,_). n(N) :- aggregate_all(count, child(al,_), N).", "n(X)", "nothing binds"),
        ("e(a,1). n(L) :- findall(Y, not e(Y,1), L).", "n(X)", "nothing binds"),
        ("e(a,1). n(P,N) :- aggregate_all(count, e(P,_), N).", "n(P,X)", "nothing binds P"),
        ("deny :- length(L,N), N > 3, is_list(L). allow :- not deny.", "allow", "an input of the library's"),
        ("allow :- not member(a,_).", "allow", "an input of the library's member/2"),
    ],
)
def test_what_nothing_binds(text, goal, words, semantics):
    refused(text, goal, words, semantics)


def test_what_is_bound_first_or_feeds_nothing_is_answered():
    assert answers("square(X,Y) :- Y is X*X.", "square(X,49), between(1,9,X)") == [7]
    assert answers("n(7). any(_).", "any(X)") == [7]
    chain = "d(0). next(N,M) :- M is N+1. d(X) :- next(N,M), d(N), M < 3, X is M."
    assert answers(chain, "d(X)") == [0, 1, 2]
    assert answers("child(al,_). year(1). year(2).", "aggregate_all(count,(child(al,Y),year(Y)),X)") == [2]


@pytest.mark.parametrize("goal", ["w", "ban(X)"])
def test_an_input_of_an_external_does_not_range_over_the_domain(goal):
    kb = KnowledgeBase.from_text("#external ban(+). u(a). w :- not ban(_). v(X) :- not ban(X), u(X).")
    kb.define("ban(+)", lambda name: name == "zed")
    with pytest.raises(EvaluationError, match="an input of the external ban/1"):
        kb.query(goal)
    assert kb.holds("v(a)") and not kb.holds("ban(X), u(X)")


@pytest.mark.parametrize(
    ("value", "call"),
    [
        ("'22'", "between(22,23,V)"),
        ("['/admin/x']", "wildcard_match('/admin/*',V)"),
        ("admin", "member(admin,V)"),
        ("admin", "memberchk(admin,V)"),
        ("[a|b]", "length(V,_)"),
        ("[]", "atom_length(V,_)"),
        ("f(x)", "sub_atom(V,_,_,_,x)"),
        ("a", "append([a],V,_)"),
        ("a", "append([a],_,V)"),
        ("[a,[b]]", "atomic_list_concat(V,_)"),
        ("['1']", "max_list(V,_)"),
        ("'1'", "succ(V,_)"),
        ("'1'", "nth1(V,[a],_)"),
        ("a", "subtract([a],V,_)"),
        ("'2024'", "date_parts(_,V,1,1)"),
    ],
)
def test_a_wrong_type_is_an_error_where_the_rest_of_the_body_holds(value, call):
    name = call.split("(")[0]
    for literal in (call, f"not {call}"):
        refused(f"p(V) :- {literal}.", f"p({value})", f"the library's {name}/")
        text = f"v({value}). ok(x,1). p(X) :- v(V), {literal}, ok(V,X)."
        assert answers(text, "p(X)") == []


def test_a_range_does_not_pass_over_a_value_that_was_read_before_it():
    refused("hour('22'). deny :- hour(H), between(22,23,H). allow :- not deny.", "allow", "between/3")


def test_a_value_of_the_right_type_is_just_false():
    for goal in ("nth0(-1,[a],X)", "atom_number(abc,X)", "succ(X,0)", "max_list([],X)", "X = a, number(X)"):
        assert answers("#state.", goal) == []


def test_a_computed_list_is_only_compared():
    assert answers("v(2).", "v(X), (reverse([3],X) ; intersection([1],[1],X) ; append([],[],X))") == []


def test_a_name_that_a_later_state_takes_is_just_false():
    text = "u(a). in(X) :- member(X,staff). out(X) :- u(X), not member(X,staff). #state. member(a,staff)."
    assert answers(text, "in(X)", at=1) == [] and answers(text, "out(X)", at=1) == ["a"]


LAW = """
#required rate/2, floor/1.
#state on 2014-01-01. band(ann,low). band(bob,high). pay(ann,10). pay(bob,20). rate(low,1).
#state on 2015-01-01. rate(high,2). floor(5).
"""


@pytest.mark.parametrize("semantics", ["wf", "refined"])
@pytest.mark.parametrize(
    ("body", "call"),
    [
        ("band(P,B), rate(B,X)", "rate(high,_)"),
        ("rate(B,X), band(P,B)", "rate(high,_)"),
        ("aggregate_all(sum(A*R), (rate(B,R), pay(P,A), band(P,B)), X)", "rate(high,_)"),
        ("band(X,B), not rate(B,2)", "rate(high,_)"),
        ("pay(_,X), floor(F), X > F", "floor(_)"),
        ("X = 1, (floor(5) ; true)", "floor(_)"),
    ],
)
def test_a_required_value_that_is_missing(body, call, semantics):
    text = f"{LAW} #background. p(X) :- {body}."
    words = f"{call} is required, and has no value at state 1, which is in force from 2014-01-01"
    refused(text, "p(X)", words, semantics, at="2014-06-01")
    assert answers(text, "p(X)")


def test_a_required_value_is_missed_only_where_it_is_needed():
    assert answers(LAW, "rate(_,X)", at=1) == [1]
    assert answers(LAW, "band(X,low), not rate(low,9)", at=1) == ["ann"]
    assert answers(LAW, "floor(X), band(_,middle)", at=1) == []
    assert answers(LAW, "rate(B,X), band(P,B), pay(P,A), A < 15", at=1) == [1]
    assert answers(LAW, "floor(X)", at=1, given="floor(3).") == [3]
    refused(LAW, "floor(X)", "floor(_) is required", at=1)


@pytest.mark.parametrize("later", ["#state.", ""])
def test_a_denial_requires_no_value_where_there_is_nothing_to_deny(later):
    text = f"""#required rate/2. rate(ann,1). bill(ann,10). person(ann). person(bob).
               owes(P,X) :- bill(P,X). {later} not owes(P,_) :- rate(P,0)."""
    assert answers(text, "person(P), owes(P,X)") == [10]
    assert answers(text, "owes(bob,X)") == []


def test_a_rule_misses_a_value_beside_the_only_one():
    text = "#required rate/2. rate(low,1). band(ann,low). band(bob,high). due(P,X) :- band(P,B), rate(B,X)."
    refused(text, "due(P,X)", "rate(high,_)")


def test_an_update_may_require_a_value_from_then_on(tmp_path):
    kb = KnowledgeBase.from_text(":- dynamic rate/1. tax(T) :- aggregate_all(sum(R), rate(R), T).")
    assert kb.holds("tax(0)")
    kb.update("#required rate/1.")
    kb.update("#required rate/1, rate/1.")
    kb.save(tmp_path / "law.dlp")
    for each in (kb, KnowledgeBase.load(tmp_path / "law.dlp"), KnowledgeBase.from_text(kb.translate("dlp"))):
        assert each.holds("tax(0)", at=1)
        with pytest.raises(EvaluationError, match="has no value at state 3"):
            each.holds("tax(0)")
    with pytest.raises(EvaluationError, match="is required"):
        kb.update("assert due when rate(_).")
    kb.undo()
    kb.undo()
    assert kb.holds("tax(0)")


@pytest.mark.parametrize("directive", ["#functional rate/1.", "#transient ping/0.", ":- table d(_,min)."])
def test_repeating_a_directive_is_harmless(directive):
    kb = KnowledgeBase.from_text(f"{directive} rate(1).")
    kb.update(f"{directive} other.")
    assert kb.holds("rate(1), other")
    kb.undo()
    assert kb.newest == 1
