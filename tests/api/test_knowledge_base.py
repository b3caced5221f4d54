import asyncio
import gc
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from topdown import (
    EvaluationError,
    KnowledgeBase,
    ParseError,
    State,
    StateError,
    Term,
    TopdownWarning,
    Truth,
    UsageError,
)
from topdown.engine import runtime
from topdown.knowledge_base import core_of
from topdown.limits import NEVER

TEXTS = [
    "a'). halt. b('",
    'x" , "y',
    "%p ~w \\",
    "Ünï 東京 🙂",
    "",
    "X",
    "_",
    "[]",
    "not a",
    "a\nb.\n",
    "\0",
    "007",
]
VALUES = [*TEXTS, 2**200, -1, 1.5, 1e20, (), (1, ("a",)), Term("é", Term(":-", "a", "b"))]


@pytest.fixture
def kb():
    with KnowledgeBase.from_text("#state start.\nsleep :- not tv_on. tv_on.") as made:
        yield made


def test_an_update_leaves_earlier_states_as_they_were(kb):
    assert kb.update("not tv_on.", name="off") == 2
    assert [kb.holds("sleep", at=at) for at in (0, "start", "off", None)] == [
        Truth.FALSE,
        Truth.FALSE,
        Truth.TRUE,
        Truth.TRUE,
    ]
    assert kb.holds("holds sleep at 1?") is Truth.FALSE


def test_only_true_is_truthy():
    assert [truth.value for truth in Truth if truth] == ["true"]


def test_branches_and_joins(kb):
    kb.update("not tv_on.", name="off")
    kb.update("tv_on.", after="start")
    assert kb.holds("tv_on")
    kb.update(after=["off", 3])
    assert kb.holds("tv_on") is Truth.CONTRADICTORY
    assert kb.states[1:] == [State(2, "off", (1,)), State(3, None, (1,)), State(4, None, (2, 3))]


@pytest.mark.parametrize(
    ("update", "options", "error", "message"),
    [
        ("not tv_on. oops(", {}, ParseError, "<update>:1:"),
        ("not tv_on. #drop_conflicts.", {}, ParseError, "cannot be in an update"),
        ("not tv_on. p(X) :- X is foo(1).", {}, ParseError, "foo/1 is not an arithmetic function"),
        ("not tv_on. #state start.", {}, StateError, "taken by state 1"),
        ("not tv_on.", {"name": "start"}, StateError, "taken by state 1"),
        ("not tv_on.", {"after": "strat"}, StateError, "did you mean start"),
        (
            "always assert not tv_on. #state. assert p when 1 / 0 > 1.",
            {},
            EvaluationError,
            "division by zero",
        ),
        ("retract tv_on. #state after 9.", {}, StateError, "there is no state 9"),
    ],
)
def test_a_failed_update_changes_nothing(kb, update, options, error, message):
    assert kb.holds("tv_on")
    with pytest.raises(error, match=message):
        kb.update(update, **options)
    assert kb.update() == 2
    assert kb.holds("tv_on")


def test_undo(kb):
    kb.update("not tv_on.", name="off")
    assert kb.holds("sleep")
    assert kb.undo() == 1
    kb.update(name="off")
    assert not kb.holds("sleep")


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_values_are_data(semantics):
    text = "kept(X) :- v(X), not lost(X), a. a :- not b. b :- not a. lost(none)."
    with KnowledgeBase.from_text(text, semantics=semantics) as kb:
        kb.update([Term("v", value) for value in VALUES])
        kb.add_facts("row", [(value, 1) for value in VALUES])
        found = [answer.bindings["X"] for answer in kb.query("kept(X), row(X, 1)")]
        assert sorted(map(repr, found)) == sorted(map(repr, VALUES))
        for value in VALUES:
            assert kb.holds("v(X)", bind={"X": value})
            assert kb.holds(Term("row", value, 1))
        kept = {Term("kept", value) for value in VALUES}
        assert [kept <= model for model in kb.models()].count(True) == 1


def test_bind_refuses_a_variable_that_the_goal_lacks(kb):
    with pytest.raises(UsageError, match="no variable 'Y'"):
        kb.query("X = 1", bind={"Y": 1})


def test_arguments_of_the_wrong_kind_are_refused(kb):
    with pytest.raises(UsageError, match="positive number of seconds"):
        kb.query("sleep", timeout="1")
    with pytest.raises(UsageError, match="text or a path, not list"):
        KnowledgeBase.load(["tv.dlp"])
    with pytest.raises(UsageError, match="unknown encoding"):
        KnowledgeBase.load(__file__, encoding="idna")


def test_a_goal_on_an_unknown_predicate_gets_a_suggestion(kb):
    with pytest.warns(TopdownWarning, match="did you mean sleep"):
        assert kb.holds("slep") is Truth.FALSE


def test_all_that_holds(kb):
    kb.update("p(2). p(1). u :- not u.")
    found = [(answer.instance, answer.truth.value) for answers in kb.query_all() for answer in answers]
    assert found == [("p(1)", "true"), ("p(2)", "true"), ("tv_on", "true"), ("u", "undefined")]


@pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")
def test_knowledge_bases_are_independent():
    first, second = (KnowledgeBase.from_text(f"p(X) :- q(X). q({n}).") for n in (1, 2))
    assert [str(kb.query("p(X)")[0]) for kb in (first, second)] == ["X = 1", "X = 2"]
    first.close()
    assert not KnowledgeBase.from_text("r.").query("p(X)")
    assert second.holds("p(2)")


def test_a_closed_knowledge_base_says_so(kb):
    kb.close()
    with pytest.raises(UsageError, match="closed"):
        kb.holds("sleep")


def test_also_to_a_thread_that_was_waiting_for_it(kb):
    kb.update("tv_on.")
    with ThreadPoolExecutor(1) as pool, core_of(kb).held(NEVER):
        waiting = pool.submit(kb.undo)
        assert not wait([waiting], timeout=0.1).done
        kb.close()
    with pytest.raises(UsageError, match="closed"):
        waiting.result()


def test_garbage_collection_frees_the_prolog_side():
    kb = KnowledgeBase.from_text("a.")
    request = kb._core.store._prefix + "vocabulary)"
    assert runtime.call(request)
    del kb
    gc.collect()
    with pytest.raises(runtime.PrologFault, match="knowledge_base"):
        runtime.call(request)


def test_threads_share_one_knowledge_base():
    kb = KnowledgeBase.from_text("whole(N) :- left(N), right(N). half(N) :- left(N), not right(N).")

    def work(number):
        state = kb.update(f"left({number}). right({number}).")
        assert not kb.query("half(N)")
        return state, len(kb.query("whole(N)", at=state))

    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(work, range(60))) == [(count + 1, count) for count in range(1, 61)]


def test_many_knowledge_bases_from_asyncio():
    def work(number):
        with KnowledgeBase.from_text(f"a :- not b. b :- not a. n({number}).", semantics="dynamic") as kb:
            return kb.query("n(N), a")[0].bindings["N"]

    async def main():
        return await asyncio.gather(*(asyncio.to_thread(work, number) for number in range(30)))

    assert asyncio.run(main()) == list(range(30))
