import calendar
import fnmatch
import itertools
import random
from datetime import date, timedelta

import pytest
from asking import ask

from topdown import EvaluationError, KnowledgeBase, LimitError, Limits


@pytest.mark.parametrize(
    ("goal", "values"),
    [
        ("X > 1, between(1,3,X)", "2 3"),
        ("succ(X,1)", "0"),
        ("succ(X,0)", ""),
        ("numlist(2,4,X)", "[2,3,4]"),
        ("member(X,_L), _L = [b,a,b]", "a b"),
        ("memberchk(k-X,[j-1,k-2])", "2"),
        ("append(X,[c],[a,b,c])", "[a,b]"),
        ("reverse(X,[1,2])", "[2,1]"),
        ("permutation(X,[1,2])", "[1,2] [2,1]"),
        ("select(a,X,[b])", "[a,b] [b,a]"),
        ("nth0(X,[a,b,a],a)", "0 2"),
        ("subtract([1,2,1,3],[1],X)", "[2,3]"),
        ("max_list([1,2.5],X)", "2.5"),
        ("atom_concat(X,b,ab)", "a"),
        ("sub_atom('a/b',X,_,_,'/')", "1"),
        ("atomic_list_concat(X,', ','a, b')", "[a,b]"),
        ("atomic_list_concat(X,'',ab)", ""),
        ("atom_number('1.5',X)", "1.5"),
        ("atom_number(X,12)", "'12'"),
        ("member(_A,['1r3',inf,nan,'1.0Inf','1e999',a]), atom_number(_A,X)", ""),
        ("atom_chars(X,[a,b])", "ab"),
        ("downcase_atom('AbC',X)", "abc"),
        ("member(X,[1,a,1.0,1.5]), X \\== 1, not atom(X)", "1.5"),
        ("member(X,[[],[a]]), not member(_,X)", "[]"),
    ],
)
def test_answers(goal, values):
    assert ask("", goal) == [f"X = {value}" for value in values.split()]


@pytest.mark.parametrize("goal", ["max_list([cputime],X)", "length(a,X)", "between(a,3,X)"])
def test_a_wrong_type_is_an_error(goal):
    with pytest.raises(EvaluationError, match="needs a"):
        ask("", goal)


def test_a_name_is_the_librarys_until_a_state_takes_it():
    with KnowledgeBase.from_text("in(X) :- member(X,[a]). #state. member(b,[a]). #state after 1. q.") as kb:
        for _ in range(2):
            assert [str(kb.query("in(X)", at=state)[0]) for state in (1, 2, 3)] == ["X = a", "X = b", "X = a"]


def test_dynamic_takes_a_name():
    assert ask(":- dynamic member/2. p :- not member(a,[a]).", "p") == ["true"]


@pytest.mark.parametrize("body", ["atom_length(X,1)", "not atom(X)", "member(X,L), L \\= []"])
def test_an_input_never_ranges_over_the_domain(body):
    with (
        pytest.raises(EvaluationError, match="nothing binds an input"),
        KnowledgeBase.from_text(f"d(a). d(1). d([a]). p(X) :- {body}.") as kb,
    ):
        kb.query("p(X)")


def test_a_wildcard_for_an_input_is_an_error_unless_a_later_state_takes_the_name():
    with pytest.raises(EvaluationError, match="member/2"), KnowledgeBase() as kb:
        kb.holds("not member(ann,_)")
    assert ask("idle :- not member(ann,_). #state. member(ann,staff).", "idle", at=1) == ["true"]


def test_a_wide_range_lets_a_relation_bind_its_variable():
    assert ask("n(7). n(0). p(X) :- between(1,inf,X), n(X).", "p(X)") == ["X = 7"]


@pytest.mark.parametrize(
    ("program", "goal"),
    [
        ("", "between(1,inf,X)"),
        ("", "numlist(1,1000000000,X)"),
        ("", "numlist(1,20,L), permutation(L,X)"),
        ("t(a). t(B) :- t(A), atom_concat(A,A,B).", "t(X)"),
        ("t(a). t(B) :- t(A), atomic_list_concat([A,A,A],B).", "t(X)"),
        ("t([a]). t(B) :- t(A), append(A,A,B).", "t(X)"),
        ("t(0,a). t(N,f(T,T)) :- N > 0, M is N-1, t(M,T).", "t(200,X)"),
        ("n(0). n(Y) :- n(X), (Y is X+1 ; Y = 0).", "n(X)"),
    ],
)
def test_the_limit_on_steps_bounds_it(program, goal):
    with pytest.raises(LimitError) as caught:
        ask(program, goal, limits=Limits(steps=20_000))
    assert ("--max-steps" in caught.value.hint) == ("inf" not in goal)


def test_a_hostile_pattern_is_answered():
    assert ask("", f"wildcard_match('{'*a' * 40}*b', {'a' * 200})") == []
    assert ask("", f"wildcard_match('{'{a,aa}' * 60}', {'a' * 90})") == ["true"]


def test_patterns_match_as_a_shell_would():
    rng = random.Random(2)
    patterns = {
        "".join(rng.choices(["a", "b", "*", "?", "[ab]", "[b-c]"], k=rng.randrange(5))) for _ in range(60)
    }
    texts = ["".join(each) for size in range(4) for each in itertools.product("abc", repeat=size)]
    with KnowledgeBase() as kb:
        kb.add_facts("pair", itertools.product(patterns, texts))
        found = {tuple(each.bindings.values()) for each in kb.query("pair(P,T), wildcard_match(P,T)")}
    assert found == {
        (pattern, text) for pattern in patterns for text in texts if fnmatch.fnmatchcase(text, pattern)
    }


def months_later(day, count):
    year, month = divmod(12 * day.year + day.month - 1 + count, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def test_dates_agree_with_pythons_calendar():
    rng = random.Random(3)
    starts = [
        date(2000, 2, 29),
        date(1900, 1, 31),
        *(date.fromordinal(rng.randrange(50_000, 3_000_000)) for _ in range(200)),
    ]
    goal = """case(D,N), date_add(D,days(N),Days), date_add(D,months(N),Months), date_weekday(D,W),
        date_diff(D,Days,days,N), date_diff(D,Days,months,Whole), date_parts(D,Y,M,Day),
        date_parts(Same,Y,M,Day)"""
    with KnowledgeBase() as kb:
        kb.add_facts("case", [(day.isoformat(), rng.randrange(-900, 900)) for day in starts])
        answers = kb.query(goal)
    assert len(answers) == len(starts)
    for found in (answer.bindings for answer in answers):
        day, count = date.fromisoformat(found["D"]), found["N"]
        later = day + timedelta(count)
        first, last = sorted((day, later))
        whole = max(months for months in range(32) if months_later(first, months) <= last)
        assert (found["Days"], found["Months"]) == (later.isoformat(), months_later(day, count).isoformat())
        assert (found["W"], found["Same"]) == (day.isoweekday(), found["D"])
        assert found["Whole"] == (whole if count >= 0 else -whole)


@pytest.mark.parametrize(
    "goal",
    [
        "date_weekday('2023-02-29',X)",
        "date_add('2024-01-01',weeks(1),X)",
        "date_add('9999-12-31',days(1),X)",
        "date_diff('2024-01-01','2024-01-02',hours,X)",
        "'2024-01-01' < soon",
        "'2024-01-01' < 5",
        "sum_list([1,a],X)",
    ],
)
def test_what_is_no_date_or_no_number_is_an_error(goal):
    with pytest.raises(EvaluationError):
        ask("", goal)
