"""A goal whose shape has come before is not read again, and a small update of facts is never read.

Each must give just what reading gives.
"""

import pickle
import warnings
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from topdown import EvaluationError, KnowledgeBase, Term, TopdownError, TopdownWarning, UsageError
from topdown.core import queries
from topdown.syntax import bulk

RULES = """
owns(ann, book). owns(ann, 7). owns(bob, 'a, b'). owns('Cy (jr)', pen). owns(7, f(ann, 2.5)). owns(mod, is).
owns('2020-01-01', diary). owns('{0}', '{}'). lent(book).
keeps(U, X) :- owns(U, X), not lent(X).
doubt(U) :- owns(U, _), not doubt(U).
twice(X, Y) :- Y is 2 * X.
"""
NAMES = ["ann", "bob", "nobody", "7", "0", "mod", "dynamic", "'Cy (jr)'", '"ann"', "'{0}'", "''", "2.5", "-1"]
GOALS = [
    "keeps(@,X)",
    "keeps(@, X).",
    " keeps(@,X) ",
    "owns(@,book)",
    "owns(X,f(@,Y))",
    "owns(@,_)",
    "owns(@,_X), owns(Y,_X)",
    "owns(U,X), not owns(@,X)",
    "not owns(@,_)",
    "doubt(@)",
    "owns(U,X), U \\= @",
    "owns(U,X), X = 'f(@)'",
    "owns(U,X), X = '(', owns(@,Y), Y \\= ')'",
    "twice(@,Y)",
    "member(X,[a,@,b])",
    "findall(X,owns(@,X),L)",
    "-owns(@,X)",
    "lent(X),@,lent(X)",
    "ownz(@,X)",
    "keeps(@,X) at 1",
]


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase.from_text(RULES) as kb:
        yield kb


def outcome(kb, goal, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answers = kb.query(goal, **options)
        except TopdownError as error:
            return type(error), str(error)
    return answers.query, answers, [each.instance for each in answers], [str(each.message) for each in caught]


def when_read(kb, goal, **options):
    with kb.fork() as fresh:
        return outcome(fresh, goal, **options)


@pytest.mark.parametrize("pattern", GOALS)
def test_other_constants_in_a_known_shape(kb, pattern):
    for name in NAMES * 2:
        goal = pattern.replace("@", name)
        assert outcome(kb, goal) == when_read(kb, goal)


CONSTANTS = st.sampled_from(
    ["ann", 7, 7.0, "Cy (jr)", "{0}", date(2020, 1, 1), "a), halt, owns(b", (1,), None]
)


@settings(max_examples=40, deadline=None)
@given(st.lists(CONSTANTS | st.text() | st.integers() | st.floats(), min_size=3, max_size=6))
@pytest.mark.parametrize(
    "goal", ["keeps(U,X)", "owns(U,X), not owns(U,book)", "owns(X,_), X == U", "twice(U,Y)"]
)
def test_other_values_in_bind(kb, goal, values):
    for value in values:
        assert outcome(kb, goal, bind={"U": value}) == when_read(kb, goal, bind={"U": value})


@pytest.mark.parametrize(
    "ask",
    [
        lambda kb, user: kb.query(f"keeps({user},X)"),
        lambda kb, user: kb.query("keeps(U,X)", bind={"U": user}),
        lambda kb, user: kb.query("keeps(U,X)", bind={"U": user}, given=[Term("lent", 7)], at=1),
        lambda kb, user: kb.holds(Term("keeps", user, 7)),
    ],
)
def test_a_known_shape_is_not_read(kb, monkeypatch, ask):
    expected = ask(kb.fork(), "ann")
    ask(kb, "bob"), ask(kb, "cy")
    monkeypatch.delattr(queries, "read_goal")
    assert ask(kb, "ann") == expected


def test_answers_stand_alone(kb):
    bind = {"U": "ann"}
    answers = [kb.query("keeps(U,X)", bind=bind) for _ in range(3)][-1]
    bind["U"] = "bob"
    pickled = pickle.dumps(answers)
    assert b"prepared" not in pickled
    assert [each.instance for each in [*answers, *pickle.loads(pickled)]] == ["keeps(ann,7)"] * 2


def test_a_known_shape_is_read_once_for_all_instances(kb, monkeypatch):
    first, second = [kb.query("owns(ann,X)") for _ in range(3)][-1]
    assert first.instance == "owns(ann,7)"
    monkeypatch.delattr(queries, "read_goal")
    assert second.instance == "owns(ann,book)"


def test_a_known_shape_is_still_checked(kb):
    assert [kb.query(f"twice({n},Y)")[0].bindings["Y"] for n in range(3)] == [0, 2, 4]
    with pytest.raises(EvaluationError):
        kb.query("twice(ann,Y)")
    with pytest.raises(UsageError, match="brave"):
        kb.query("twice(3,Y)", brave=True)
    assert kb.query("twice(3,Y)", semantics="wf").semantics == "wf"


def test_a_shape_warns_again_once_its_predicate_is_undone():
    with KnowledgeBase.from_text("a.") as kb:
        kb.update("seen(x).")
        assert [bool(kb.holds(f"seen({name})")) for name in "xyx"] == [True, False, True]
        kb.undo()
        with pytest.warns(TopdownWarning, match="seen"):
            kb.holds("seen(x)")


UPDATES = [
    "price(tea, 3).",
    "not price(tea, 3.0).\n",
    "price(tea, -2.50).\nprice('Earl. Grey', \"a%b\").\nnot price(tea, 3).",
    "prise(tea, 4).",
    "price(tea).",
    "member(tea, drinks).\nmember(tea, [tea]).",
    "open.\nnot open.",
    "-open.",
    "ring(1).",
    "dynamic(a).\ntable.",
]
HEADINGS = ["", "#functional price/2.\n", "#transient ring/1.\n", "#dialect lups.\n#transient ring/1.\n"]


def story(heading, path):
    rules = "cheap(X) :- price(X, P), P @< 4, member(X, [tea]). always assert heard(N) when ring(N)."
    with warnings.catch_warnings(record=True) as caught, KnowledgeBase.from_text(heading + rules) as kb:
        warnings.simplefilter("always")
        told = []
        for update in UPDATES:
            kb.update(update)
            told += [[(each.instance, each.truth) for each in answers] for answers in kb.query_all()]
            told += [str(kb.why(goal)) for goal in ("cheap(tea)", "price(tea,3)", "open", "heard(1)")]
        told += [list(map(str, kb.check())), kb.translate("dlp"), kb.translate("prolog")]
        kb.save(path)
    return told, [str(each.message) for each in caught], path.read_text()


@pytest.mark.parametrize("heading", HEADINGS)
def test_small_updates_of_facts(heading, monkeypatch, tmp_path):
    unread = story(heading, tmp_path / "unread.dlp")
    monkeypatch.setattr(bulk, "is_flat_lines", lambda text: False)
    assert unread == story(heading, tmp_path / "read.dlp")
