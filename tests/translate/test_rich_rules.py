"""Compound bodies, aggregates, the library and declarations mean the same in both translations."""

from datetime import date

import pytest
from translate_support import solved

from topdown import EvaluationError, KnowledgeBase
from topdown.syntax import show

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")

FACTS = "n(1). n(2). n(3). e(1,2). e(1,3). e(2,3). w(a,5). w(b,5). w(c,-2).\n"
CHOICE = "x :- not y. y :- not x.\n"

WITH_VARIABLES = [
    "p(X) :- n(X), (e(X,_) ; X > 2). #state. not e(1,_).",
    "p(X) :- (e(X,3) ; e(1,X)), (X > 2 ; X < 2).",
    "p(X) :- n(X), not (e(X,Y), e(Y,_)). #state. not e(2,3).",
    "p(X) :- n(X), not (e(X,Y), not (e(Y,Z), n(Z))). q(X) :- n(X), not (not e(X,3)).",
    "p(X) :- n(X), forall(e(X,Y), Y > 2). q(X) :- n(X), forall(e(X,Y), e(Y,_)).",
    "p(X,P) :- n(X), (e(X,V) -> P = V ; P = 0). q(X,Z) :- n(X), (X > 2 -> Z = 1 ; X > 1 -> Z = 2), Z < 9.",
    CHOICE
    + "p(X) :- n(X), (x, X > 2 ; not x, e(X,_)). :- p(1), not (y, n(7)), x. #state. not p(3) :- (x ; y).",
    "a :- not (b, n(1)). b :- not (a ; n(7)). c :- (c ; n(7)).",
    "p(X,N) :- n(X), aggregate_all(count, e(X,_), N). q :- aggregate_all(count, n(_), 3). #state. "
    "not e(1,2).",
    "p(S) :- aggregate_all(sum(2*V), w(_,V), S). q(S,T) :- aggregate_all(sum(V), w(z,V), S), T is S+1.",
    "p(X,M) :- n(X), aggregate_all(max(Y), e(X,Y), M). q(M) :- aggregate_all(min(V-1), w(_,V), M).",
    "p(N) :- aggregate_all(count, (n(_) ; n(1) ; e(_,_), not n(7)), N).",
    "p(S) :- aggregate_all(sum(P), (n(X), (e(X,V) -> P = V ; P = 10)), S).",
    "p(M) :- aggregate_all(max(N), (n(X), aggregate_all(count, e(X,_), N)), M).",
    "p(N,S) :- aggregate_all(count, member(_,[a,a,b]), N), aggregate_all(sum(X), member(X,[1,2]), S).",
    "p(X,Y) :- n(X), between(X,3,Y). q(X) :- n(X), not between(2,5,X). "
    "r(N) :- aggregate_all(count, between(1,4,_), N).",
    "p(K) :- w(K,_), member(K,[a,z]). q(K) :- w(K,_), not memberchk(K,[a]). "
    "r(Y) :- n(X), member(Y,[X,f(X)]).",
    "p(X,Y) :- n(X), n(Y), dif(X,Y), X \\== 1, not Y == 3. q(X) :- n(X), X == 2.",
    "member(a,b). member(c,[1]). p(X) :- member(X,b). q(X) :- member(X,[1]).",
    "p(X) :- member(X,[1]). #state. assert member(a,b) when n(7). :- dynamic member/2.",
    ":- dynamic between/3. p(X) :- between(1,2,X).",
    "#functional w/2. #state. w(a,6). #state. w(K,X) :- n(X), X > 2, K = b. #state. retract w(a,6).",
    "#functional r/1. " + CHOICE + "r(1) :- q. q :- not r(1). #state. r(2) :- x. r(3) :- x, n(7).",
    "#functional r/1. r(1). r(2) :- x.\n" + CHOICE,
    "p(X) :- n(X), (e(X,Y), n(Y) ; X > 2). #state. retract (p(1) :- n(1), (e(1,Z), n(Z) ; 1 > 2)).",
    "assert event (p(N) :- aggregate_all(count, (n(X), X > 1), N)). #state.",
    "#state. always assert p(X,N) when n(X), aggregate_all(count, e(X,_), N), (N > 0 ; X > 2). "
    "#state. not e(1,2).",
    "#state. assert (p(X) :- forall(e(X,Y), Y > K)) when n(X), K is X+10. #state. "
    "retract p(3) :- forall(e(3,Z), Z > 13).",
]
ONLY_GROUND = {
    "p(L) :- findall(X, n(X), L).": "findall/3",
    "p(L) :- aggregate_all(set(V), w(_,V), L).": "aggregate_all with set/1",
    "p(M) :- aggregate_all(max(V,K), w(K,V), M).": "aggregate_all with max/2",
    CHOICE + "p(N) :- w(K,_), (x ; n(7)), not (y, n(N)), atom_length(K,N).": "atom_length/2",
    "l([a]). p(X) :- l(L), member(X,L).": "member/2",
    "n(3). p(X) :- n(X), between(1,inf,X).": "between/3",
    "w(d,0.5). p(S) :- aggregate_all(sum(V), w(_,V), S).": "32-bit",
    "w(d,2000000000). w(e,2000000000). p(S) :- aggregate_all(sum(V), w(_,V), S).": "a sum may go beyond",
    "p(X,S) :- n(X), aggregate_all(sum(T), (e(X,Y), p(Y,T)), U), S is U+X.": "through an aggregate",
    ":- table d(_,_,min). d(X,Y,1) :- e(X,Y). d(X,Z,N) :- d(X,Y,M), e(Y,Z), N is M+1.": "`min` table of d/3",
    "#functional r/1. "
    + CHOICE
    + "r(1). #state. r(2) :- x, not r(3).  r(N) :- n(N), not r(1), N = 2.": "functional r/1",
}


def models(kb, at=None):
    return {frozenset(map(show, model)) for model in kb.models(at=at)}


def with_facts(text):
    setting, _, rest = text.partition(". ") if text.startswith(("#functional", ":-")) else ("", "", text)
    return f"{setting}{'.' if setting else ''} {FACTS}{rest}"


@pytest.mark.parametrize("text", WITH_VARIABLES)
def test_clingo_is_given_variables(text):
    for semantics in ("refined", "dynamic", "justified", "update"):
        with KnowledgeBase.from_text(with_facts(text), semantics=semantics) as kb:
            for at in range(1, kb.newest + 1):
                program = kb.translate("asp", at=at)
                assert "is ground" not in program
                assert solved(program) == models(kb, at), f"{semantics} at {at}:\n{program}"
            assert models(kb)


@pytest.mark.parametrize(("text", "construct"), ONLY_GROUND.items())
def test_what_clingo_cannot_say_is_named_and_given_ground(text, construct):
    with KnowledgeBase.from_text(with_facts(text), semantics="refined") as kb:
        program = kb.translate("asp")
        assert program.split("\n")[1].startswith("% The program is ground") and construct in program
        assert solved(program) == models(kb) != set()


def test_an_aggregate_that_differs_between_models_is_refused():
    with pytest.raises(EvaluationError):
        KnowledgeBase.from_text(CHOICE + "p(N) :- aggregate_all(count, x, N).").translate("asp")


def test_an_external_that_is_not_supplied_is_refused_by_name():
    with pytest.raises(EvaluationError, match="external predicate far"):
        KnowledgeBase.from_text("#external far(+). n(1). p(X) :- n(X), far(X).").translate("asp")


@pytest.mark.parametrize("text", [*WITH_VARIABLES, *ONLY_GROUND])
def test_a_rule_file_has_the_same_answers(text):
    def answers(kb, at):
        goals = ("p(X)", "p(X,Y)", "q(X)", "r(X)", "w(X,Y)", "d(X,Y,Z)", "not absent(X)")
        return [[(each.bindings, each.truth) for each in kb.query(goal, at=at)] for goal in goals]

    with (
        KnowledgeBase.from_text(with_facts(text)) as kb,
        KnowledgeBase.from_text(kb.translate("dlp")) as again,
    ):
        for at in range(1, kb.newest + 1):
            assert answers(again, at) == answers(kb, at), f"at {at}:\n{kb.translate('dlp')}"


def test_a_rule_file_keeps_declarations_and_times():
    text = """
        :- dynamic away/1.
        #external far(+,-).
        #functional rate/1.
        #state old on 2013-01-07. rate(1).
        #state on 2024-04-06T09:30:00+02:00. #hide helper/0. assert rate(2).
    """
    with KnowledgeBase.from_text(text) as kb:
        translated = kb.translate("dlp")
    assert {":- dynamic away/1.", "#external far(+,-).", "#hide helper/0."} <= set(translated.split("\n"))
    with KnowledgeBase.from_text(translated) as again:
        assert again.translate("dlp").count("#state") == 2
        assert [
            [x.bindings["R"] for x in again.query("rate(R)", at=date(y, 1, 1))] for y in (2020, 2025)
        ] == [[1], [2]]
