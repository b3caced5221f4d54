"""Each likely mistake is told once, with its place and its cure, and a correct program hears nothing."""

import warnings
from contextlib import contextmanager
from pathlib import Path

import pytest

from topdown import KnowledgeBase, TopdownWarning
from topdown.engine import runtime

EXAMPLES = Path(__file__).parents[2] / "examples"


@contextmanager
def heard():
    told = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", TopdownWarning)
        yield told
    told += [each.message for each in caught]


# The text, the line and column, words of the message, words of the hint, and the kind that `check` gives.
MISTAKES = [
    ("q(1). p(L) :- setof(Y,q(Y),L).", "1:15", "setof/3 is Prolog's", "aggregate_all(set", "undefined"),
    ("q(1). p(Y) :- q(Y), (nonvar(Y) ; Y > 1).", "1:22", "nonvar/1", "ground", "undefined"),
    ("a. assert p when format('~w', [a]).", "1:18", "format/2", "atomic_list_concat", "undefined"),
    (
        "suspended(a).\nmay(U) :- u(U), not suspnded(U). u(a).",
        "2:21",
        "suspnded/1",
        "suspended/1?",
        "undefined",
    ),
    ("p(U) :- forall(brid(U), true). #state. bird(a).", "1:16", "brid/1", "bird/1?", "undefined"),
    ("role(a,b). p(U) :- role(U).", "1:20", "role/1 is used", "role/2?", "undefined"),
    ("has_role(a). p(U) :- hasRole(U).", "1:22", "hasRole/1", "has_role/1?", "undefined"),
    ("p(X) :- membr(X,[a]).", "1:9", "membr/2", "member/2?", "undefined"),
    ("élève(a). p(X) :- élve(X).", "1:19", "élve/1", "élève/1?", "undefined"),
    (
        "member(bob,editor).\n#state.\nnot membr(bob,editor).",
        "3:5",
        "overrides nothing",
        "member/2?",
        "undefined",
    ),
    ("role(a,b). #state. not role(X) :- role(X,_).", "1:20", "defines role/1", "role/2?", "undefined"),
    ("open(d).\n#state.\n-opne(d).", "3:2", "defines opne/1", "open/1?", "undefined"),
    ("open(d). always assert not opne(d) when open(e).", "1:28", "defines opne/1", "open/1?", "undefined"),
    ("n(1). after(Y+1) :- n(Y).", "1:7", "Y+1 stays a term", "is Y+1", "arithmetic"),
    ("n(1). top(Y) :- n(Y), not n(Y+1).", "1:7", "Y+1", "is Y+1", "arithmetic"),
    ("n(1). p(at(Y-1,0)) :- n(Y).", "1:7", "Y-1", "is Y-1", "arithmetic"),
    ("n(1). total(X+Y) :- n(X), n(Y).", "1:7", "X+Y", "is X+Y", "arithmetic"),
    ("n(3). p(X) :- n(N), between(1,N-1,X).", "1:7", "N-1", "is N-1", "arithmetic"),
    ("n(3). assert n(N*2) when n(N).", "1:7", "N*2", "is N*2", "arithmetic"),
    ("p(1,5). s(S) :- aggregate_all(sum(Amt),p(_,Amount),S).", "1:35", "binds Amt", "goal", "singleton"),
    ("p(1). s :- findall(X,p(X),L), (p(2) ; findall(X,p(_),L)).", "1:7", "binds X", "goal", "singleton"),
    (
        "bad(R) :- member(R,[x]).\n#state.\nmember(a,b).",
        "3:1",
        "`bad(R) :- member(R,[x])`",
        "name",
        "library",
    ),
    ("n(N) :- findall(X,n(X),L), length(L,N).\n#state.\nlength(a,1).", "3:1", "length/2", "name", "library"),
]


@pytest.mark.parametrize(("text", "place", "message", "hint", "kind"), MISTAKES)
def test_a_mistake_is_told_once_and_check_lists_it(text, place, message, hint, kind):
    with heard() as told, KnowledgeBase.from_text(text) as kb:
        kb.update("something_else.")
        findings = kb.check() if kind != "library" else kb.check(at=0)
    (warning,) = told
    assert str(warning.place) == f"<text>:{place}" and message in warning.message and hint in warning.hint
    assert [each.kind for each in findings if each.message == warning.message] == [kind]


@pytest.mark.parametrize(
    "text",
    [
        "fly(B) :- bird(B), not injured(B). bird(duffy).",
        "may(U) :- suspended(U), not suspend(U). suspended(a). #state. suspend(b).",
        ":- dynamic birds/1. bird(a). p(X) :- birds(X).",
        "#external birds(+). bird(a). p(X) :- bird(X), birds(X).",
        "bird(a). p(X) :- birds(X). assert birds(b) when bird(z).",
        "format(a,b). p(X) :- format(X,_).",
        "level1. employer(a). typical(a). repC. p(X) :- level2, employee(X), atypical(X), repP.",
        "open(d). p(X) :- open(X), not -open(X). not closed(d). -locked(d).",
        "may(U) :- member(U,staff). #state. member(ann,staff).",
        "p(X) :- member(X,[a]). member(X,[X|_]).",
        "#background. p(X) :- member(X,[a]). #state. member(X,[X|_]).",
        "key(a). pair(K-V) :- key(K), key(V). score(2-1). shows(p/2). half(1/2).",
        "v(N,N) :- number(N). v(A+B,V) :- v(A,X), v(B,Y), V is X+Y. e(1+2*3). s(X*1,X) :- e(X).",
        "e(1,2). p(X) :- e(X,Y), not e(Y,_), Z is X+1, Z > 2000-10, not (e(X,W), e(W,_)).",
        "e(1,2). p(X) :- not e(X,1). assert q(X) when not e(X,X). q(N) :- findall(Y, not e(Y,1), N).",
        "p(1). q(K,L) :- findall(K-X,p(X),L). r :- forall(p(K), findall(K,p(_),[_])).",
        "price(a,10.0). price(a,10). price(b,1.5). #state. not price(a,10). not price(b,1).",
    ],
)
def test_a_correct_program_has_no_warning(text):
    with heard() as told:
        KnowledgeBase.from_text(text).close()
    assert told == []


@pytest.mark.parametrize("path", [*EXAMPLES.rglob("*.dlp"), *EXAMPLES.rglob("*.lups")], ids=lambda p: p.name)
def test_the_examples_have_no_warning(path):
    with heard() as told:
        KnowledgeBase.load(path).close()
    assert told == []


def test_a_goal_may_mistype_what_it_collects():
    with heard() as told, KnowledgeBase.from_text("p(1,a).") as kb:
        list(kb.query("findall(Nme,p(_,Name),L)"))
    assert ["nothing binds Nme" in each.message for each in told] == [True]


@pytest.mark.parametrize(
    ("goal", "count"), [("w", 1), ("aggregate_all(count,ban(_),N)", 1), ("ban(X), u(X)", 0), ("v(X)", 0)]
)
def test_an_input_of_an_external_that_ranges_over_the_domain(goal, count):
    text = "#external ban(+). u(a). w :- not ban(_). v(X) :- not ban(X), u(X)."
    with heard() as told, KnowledgeBase.from_text(text) as kb:
        kb.define("ban(+)", lambda name: name == "zed")
        list(kb.query(goal))
    assert ["an input of the external ban/1" in each.message for each in told] == [True] * count


@pytest.mark.parametrize("rule", ["b", "p(Y) :- q(Y), not r(Y,_)", "not q(2) :- (b ; q(1))"])
def test_a_background_rule_cannot_be_retracted(rule):
    text = "#background. b. p(X) :- q(X), not r(X,_). not q(2) :- (b ; q(1)). #state. q(1)."
    with heard() as told, KnowledgeBase.from_text(text) as kb:
        kb.update(f"retract {rule}.")
    assert ["background rules cannot be retracted" in each.message for each in told] == [True]


def test_a_later_file_may_define_a_name(tmp_path):
    (tmp_path / "rules.dlp").write_text("bird(a). p(X) :- birds(X).")
    (tmp_path / "facts.dlp").write_text("birds(b).")
    with heard() as told:
        KnowledgeBase.load(tmp_path / "rules.dlp", tmp_path / "facts.dlp").close()
    assert told == []


def test_an_update_can_make_an_earlier_typo_plain():
    with KnowledgeBase.from_text("u(a).\nmay(U) :- u(U), not suspnded(U).") as kb, heard() as told:
        kb.update("suspended(a).")
        kb.update("suspended(b). other.")
    assert [(str(each.place), each.hint) for each in told] == [("<text>:2:21", "did you mean suspended/1?")]


@pytest.mark.parametrize("update", ["not membr(a,b).", "p :- membr(a,b).", "p(1+2)."])
def test_an_update_that_its_warning_stopped_is_stopped_again(update):
    with KnowledgeBase.from_text("member(a,b).") as kb, warnings.catch_warnings():
        warnings.simplefilter("error", TopdownWarning)
        for _ in range(2):
            with pytest.raises(TopdownWarning):
                kb.update(update)
        assert kb.newest == 1 and kb.check() == []


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ("n(X), n(X+1)", "X+1 stays a term"),
        ("n(X), nonvar(X)", "nonvar/1 is Prolog's"),
        ("(n(1) ; absent)", "never mentions absent/0"),
        ("f(N,6)", "nothing binds N, so it ranged over the domain"),
        ("length(L,N)", "nothing binds an input of the library's length/2"),
    ],
)
def test_goals(goal, words):
    with KnowledgeBase.from_text("n(1). e(1,2). f(1,1). f(N,F) :- N > 1, M is N-1, f(M,G), F is N*G.") as kb:
        with heard() as told:
            for sound in (
                "1-2-3 < 4-5-6",
                "n(X), n(X)",
                "(n(1) ; n(2))",
                "not e(1,Y)",
                "member(X,[1])",
                "f(3,6)",
            ):
                kb.query(sound)
        assert told == []
        with heard() as told:
            kb.query(goal)
        assert told and all(words in each.message for each in told)


def test_a_small_update_and_a_known_goal_take_one_request_each(monkeypatch):
    with KnowledgeBase.from_text("at(1). p(X) :- at(X), not away(X).") as kb:
        kb.holds("p(1)")
        requests, call = [], runtime.call
        monkeypatch.setattr(
            runtime, "call", lambda request, **more: requests.append(request) or call(request, **more)
        )
        kb.update("not at(1). at(2). new(2).")
        assert kb.holds("p(2)") and len(requests) == 2


def test_a_fork_keeps_its_mistakes_to_itself():
    with KnowledgeBase.from_text("bird(a).") as kb, kb.fork() as one, kb.fork() as other:
        for fork in (one, other):
            with heard() as told:
                fork.update("p(X) :- brid(X). due(1+2).")
            assert len(told) == 2 and [each.kind for each in fork.check()] == ["undefined", "arithmetic"]
        assert kb.check() == []


def test_what_is_given_is_reviewed_and_leaves_nothing_behind():
    with KnowledgeBase.from_text("member(bob,editor).") as kb:
        for _ in range(2):
            with heard() as told:
                kb.holds("member(bob,editor)", given="not membr(bob,editor).")
            assert [each.hint for each in told] == ["did you mean member/2?"]
        with heard() as told:
            assert kb.holds("hour(19)", given="hour(19).") and kb.check() == []
        assert told == []
