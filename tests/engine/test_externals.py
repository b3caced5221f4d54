"""Python functions as external predicates."""

import copy
import multiprocessing
import operator
import pickle
import sqlite3
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count

import pytest

from topdown import (
    EvaluationError,
    KnowledgeBase,
    LimitError,
    Limits,
    ParseError,
    Term,
    UsageError,
)

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")

TEXT = """
    #external double(+,-).
    n(1). n(2). n(3).
    big(X) :- Y > 3, double(X, Y), n(X).
    small(X) :- n(X), not big(X).
"""


def double(n):
    return [(2 * n,)]


def values(kb, goal, **options):
    return [answer.bindings["X"] for answer in kb.query(goal, **options)]


@pytest.fixture
def kb():
    with KnowledgeBase.from_text(TEXT) as kb:
        yield kb


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_inputs_are_bound_whatever_the_order_and_later_rules_override(kb, semantics):
    kb.define("double(+,-)", double)
    kb.update("not double(3, 6). double(1, 9).")
    assert values(kb, "big(X)", at=1, semantics=semantics) == [2, 3]
    assert values(kb, "big(X)", semantics=semantics) == [1, 2]
    assert values(kb, "n(X), not double(X, _)", semantics=semantics) == [3]


def test_one_that_is_reached_and_not_supplied_is_an_error(kb):
    for goal in ("big(X)", "small(1)", "not double(1, 2)"):
        with pytest.raises(EvaluationError, match=r"double\(\+,-\) is reached, but nothing supplies it"):
            kb.query(goal)
    assert kb.holds("n(1)")
    kb.define("double(+,-)", double)
    assert values(kb, "small(X)") == [1]


def test_values_cross_as_data_on_the_thread_that_asks():
    kb, table = KnowledgeBase(), sqlite3.connect(":memory:")
    table.row_factory = sqlite3.Row
    kb.define("same(+,-)", lambda value: [[value]])
    kb.define("pair(-,+,-)", lambda n: table.execute("SELECT ?, 'a'", (n + 1,)))
    kb.define("up", lambda: threading.current_thread() is threading.main_thread())
    for value in ("it's\n). halt.", 2**70, -1.5, (), Term("f", ("é", 1))):
        assert values(kb, "same(V, X)", bind={"V": value}) == [value]
    assert values(kb, "up, pair(X, 1, a)") == [2]


@pytest.mark.parametrize(("pure", "calls"), [(False, [1, 2, 3] * 3), (True, [1, 2, 3])])
def test_answers_last_for_one_question_unless_pure(kb, pure, calls):
    seen = []
    kb.define("double(+,-)", lambda n: seen.append(n) or double(n), pure=pure)
    for _ in range(3):
        assert values(kb, "big(X), not small(X), double(X, _), n(Y), double(Y, 2)") == [2, 3]
    assert sorted(seen) == sorted(calls)


def test_whatever_depends_on_an_impure_one_follows_it():
    kb = KnowledgeBase.from_text("r(X) :- at(X). r(Y) :- r(X), e(X, Y). e(1, 2). w(X) :- r(X), not w(X).")
    assert not kb.query("r(X)")
    place = [1]
    kb.define("at(-)", lambda: [place])
    assert values(kb, "r(X)") == values(kb, "w(X)") == [1, 2]
    place[0] = 5
    assert values(kb, "r(X)") == values(kb, "w(X)") == [5]


def test_a_new_function_replaces_the_old_and_a_fork_has_its_own(kb):
    kb.define("double(+,-)", double, pure=True)
    kb.update("seen(X) :- extra(X).")
    with kb.fork() as fork:
        assert values(fork, "big(X)") == [2, 3]
        fork.define("double(+,-)", lambda n: [(n + 1,)], pure=True)
        fork.define("extra(-)", lambda: [(7,)], pure=True)
        for _ in range(2):
            assert (values(fork, "big(X)"), values(fork, "seen(X)")) == ([3], [7])
            assert (values(kb, "big(X)"), values(kb, "seen(X)")) == ([2, 3], [])
        kb.define("double(+,-)", lambda n: [], pure=True)
        assert (values(kb, "big(X)"), values(fork, "big(X)")) == ([], [3])


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_only_a_pure_one_may_be_in_a_condition(semantics):
    kb = KnowledgeBase.from_text(TEXT, semantics=semantics)
    kb.define("double(+,-)", double)
    assert kb.holds("big(2)")
    for update in ("assert a when big(2).", "always assert a when never, double(1, 2)."):
        with pytest.raises(UsageError, match="not pure"):
            kb.update(update)
    assert kb.newest == 1 and kb.holds("big(2)")
    kb.define("double(+,-)", double, pure=True)
    assert kb.update("assert a when big(2).") == 2 and kb.holds("a")


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_a_declaration_holds_for_the_conditions_of_its_own_update(semantics):
    kb = KnowledgeBase.from_text("calm :- not alarm.", semantics=semantics)
    assert kb.holds("calm")
    with pytest.raises(EvaluationError, match="nothing supplies it"):
        kb.update("assert a when calm. #external alarm.")
    assert kb.holds("calm")


def test_a_function_outlasts_a_declaration_that_is_undone(tmp_path):
    kb = KnowledgeBase.from_text("calm :- not alarm.")
    kb.update("#external alarm.")
    kb.define("alarm", lambda: True)
    kb.undo()
    assert not kb.holds("calm")
    kb.save(tmp_path / "kb.dlp")
    assert (tmp_path / "kb.dlp").read_text() == "calm :- not alarm.\n#external alarm.\n"


def test_a_database_whose_conditions_need_a_function_waits_for_it(tmp_path):
    with KnowledgeBase.open(tmp_path / "kb.db") as kb:
        kb.define("double(+,-)", double, pure=True)
        kb.update("assert a(X) when double(2, X).")
    with KnowledgeBase.open(tmp_path / "kb.db") as kb:
        with pytest.raises(EvaluationError, match="nothing supplies it"):
            kb.holds("a(4)")
        kb.define("double(+,-)", double, pure=True)
        assert kb.holds("a(4)") and kb.newest == 1


@pytest.mark.parametrize("name", ["kb.dlp", "kb.db"])
def test_what_was_only_defined_is_saved_as_a_declaration(tmp_path, name):
    kb = KnowledgeBase.from_text("safe :- not alarm.")
    kb.define("alarm", lambda: True)
    for _ in range(2):
        kb.save(tmp_path / name)
        with pytest.raises(EvaluationError, match="nothing supplies it"):
            KnowledgeBase.load(tmp_path / name).holds("safe")
        kb.update("a.")


@pytest.mark.parametrize("lazily", [False, True])
def test_an_exception_is_the_cause_and_leaves_the_engine_usable(kb, lazily):
    kb.define("double(+,-)", lambda n: ((n // 0,) for _ in "a") if lazily else n // 0)
    with pytest.raises(EvaluationError, match=r"double\(2, ?_\) raised ZeroDivisionError") as caught:
        kb.holds("big(2)")
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    kb.define("double(+,-)", double)
    assert kb.holds("big(2)")


@pytest.mark.parametrize(
    ("spec", "result", "message"),
    [
        ("f(-)", None, "returned None"),
        ("f(-)", True, "returned True"),
        ("f(-)", "ab", "returned 'ab'"),
        ("f(-)", {"a": 1}, "returned {'a': 1}"),
        ("f(-)", (4,), "gave the row 4"),
        ("f(-)", ["a"], "gave the row 'a'"),
        ("f(-)", [(1, 2)], r"gave the row \(1, 2\)"),
        ("f(-)", [(object(),)], "gave a bad value"),
        ("f(-)", [(float("nan"),)], "gave a bad value"),
        ("f(+)", None, "returned None"),
        ("f(+)", "yes", "returned 'yes'"),
    ],
)
def test_bad_rows(spec, result, message):
    kb = KnowledgeBase()
    kb.define(spec, lambda *_: result)
    with pytest.raises(EvaluationError, match=message):
        kb.holds("f(1)")


def test_bad_definitions(kb):
    with pytest.raises(UsageError, match=r"does not agree with the earlier declaration double\(\+,-\)"):
        kb.define("double(-,+)", double)
    with pytest.raises(UsageError, match="needs a function"):
        kb.define("double(+,-)", 3)
    with pytest.raises(ParseError, match="modes"):
        kb.define("double/2", double)


def test_a_call_back_into_any_knowledge_base_is_an_error(kb):
    other = KnowledgeBase.from_text("a.")
    for call in (lambda: kb.holds("n(1)"), kb.update, kb.undo, lambda: other.holds("a"), KnowledgeBase):
        kb.define("double(+,-)", lambda n, call=call: call())
        with pytest.raises(EvaluationError, match="cannot use a knowledge base") as caught:
            kb.holds("big(2)", timeout=30)
        assert isinstance(caught.value.__cause__, UsageError)
    assert kb.newest == 1 and other.holds("a")


def test_limits_and_ctrl_c():
    def interrupted():
        raise KeyboardInterrupt

    kb = KnowledgeBase.from_text("n(0). n(Y) :- n(X), next(X, Y).", limits=Limits(steps=2000))
    kb.define("slow(-)", lambda: (time.sleep(0.01) or (n,) for n in count()))
    kb.define("endless(-)", lambda: ((n,) for n in count()))
    kb.define("next(+,-)", lambda n: [(n + 1,)])
    kb.define("interrupted", interrupted)
    with pytest.raises(LimitError, match="time limit"):
        kb.query("slow(X)", timeout=0.1)
    for goal in ("endless(X)", "n(X)"):
        with pytest.raises(LimitError) as caught:
            kb.query(goal, timeout=30)
        assert caught.value.limit == "steps"
    with pytest.raises(KeyboardInterrupt):
        kb.holds("interrupted")
    assert kb.holds("next(1, 2)")


def test_each_of_many_threads_has_its_own_answers():
    kb, local = KnowledgeBase.from_text("me(X) :- user(X)."), threading.local()
    kb.define("user(-)", lambda: [(local.user,)])

    def ask(user):
        local.user = user
        return values(kb, "me(X)")

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(60))) == [[n] for n in range(60)]


def test_pickles_and_workers_take_the_functions_along():
    kb = KnowledgeBase.from_text("n(1). n(2).")
    kb.define("less(+,+)", operator.lt, pure=True)
    kb.update("assert least(X) when n(X), less(X, 2).")
    for each in (copy.copy(kb), pickle.loads(pickle.dumps(kb))):
        assert values(each, "least(X), less(0, X)") == [1]
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
        ThreadPoolExecutor() as threads,
    ):
        assert kb.query_many(["less(1, 2)"], executor=pool, timeout=60)[0].truth
        with pytest.raises(EvaluationError) as caught:
            kb.query_many(["less(1, a)"], executor=pool, timeout=60)
        assert isinstance(caught.value.__cause__, TypeError)
        kb.define("local(+)", lambda _: True)
        assert kb.query_many(["local(1)"], executor=threads, timeout=60)[0].truth
        with pytest.raises(UsageError, match=r"local\(\+\) cannot be sent"):
            kb.query_many(["local(1)"], executor=pool, timeout=60)


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_a_forks_definitions_leave_its_parent_alone(semantics):
    text = "u(a). ok(X) :- u(X), member(X, [a]). t(X) :- u(X), s(X)."
    kb = KnowledgeBase.from_text(text, semantics=semantics)
    before = kb.translate("dlp")
    with kb.fork() as fork:
        fork.define("member(+,+)", lambda *_: False, pure=True)
        fork.define("s(+)", lambda _: True, pure=True)
        for _ in range(2):
            assert (values(kb, "ok(X)"), values(kb, "t(X)")) == (["a"], [])
            assert (values(fork, "ok(X)"), values(fork, "t(X)")) == ([], ["a"])
        assert kb.translate("dlp") == before
        kb.define("s(-)", lambda: [("b",)], pure=True)
        for _ in range(2):
            assert (values(kb, "s(X)"), values(kb, "t(X)")) == (["b"], [])
            assert values(fork, "t(X)") == ["a"]
    assert (values(kb, "ok(X)"), values(kb, "s(X)")) == (["a"], ["b"])


@pytest.mark.parametrize("semantics", ["wf", "refined"])
@pytest.mark.parametrize(
    ("condition", "spec"),
    [("not s(X)", "s(+)"), ("calm(X)", "s(+)"), ("(calm(X) ; X = b)", "s(+)"), ("listed(X)", "member(+,+)")],
)
def test_what_a_condition_has_read_cannot_become_external(semantics, condition, spec):
    rules = "u(a). calm(X) :- u(X), (not s(X) ; X = c). listed(X) :- member(X, [a])."
    kb = KnowledgeBase.from_text(rules, semantics=semantics)
    fork = kb.fork()
    kb.update(f"assert ok(X) when u(X), {condition}.")
    with pytest.raises(UsageError, match="too late to define"):
        kb.define(spec, lambda *_: True, pure=True)
    kb.define("other(+)", lambda _: True)
    fork.define(spec, lambda *_: True)
    assert kb.holds("ok(a)")
    kb.undo()
    kb.define(spec, lambda *_: True)


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize("setting", ["", "#functional f/2."])
def test_a_database_records_a_definition_at_once(tmp_path, first, setting):
    path = tmp_path / "kb.db"
    with KnowledgeBase.open(path) as kb, KnowledgeBase.open(path) as early:
        if first:
            kb.define("sensor(+)", lambda _: True)
        kb.update(f"{setting} u(a). ok(X) :- u(X), not sensor(X).")
        assert early.holds("u(a)")
        kb.define("sensor(+)", lambda _: True)
        with KnowledgeBase.open(path) as late:
            for other in (early, late):
                with pytest.raises(EvaluationError, match="nothing supplies it"):
                    other.holds("ok(a)")
                assert other.newest == 1
        assert kb.update("u(b).") == 2 and not kb.holds("ok(b)")
        kb.save(tmp_path / "kb.dlp")
    assert (tmp_path / "kb.dlp").read_text().count("#external") == 1
    assert KnowledgeBase.load(path).newest == 2


def test_a_file_whose_conditions_need_a_function_is_read_as_an_update(tmp_path):
    kb, again, path = KnowledgeBase.from_text("n(2)."), KnowledgeBase(), tmp_path / "kb.dlp"
    kb.define("double(+,-)", double, pure=True)
    kb.update("assert a(X) when n(N), double(N, X).")
    with pytest.raises(UsageError, match=r"depends on double\(\+,-\)"):
        kb.save(path)
    assert not path.exists()
    path.write_text("n(2).\n#external double(+,-).\n#state.\nassert a(X) when n(N), double(N, X).\n")
    with pytest.raises(EvaluationError, match="nothing supplies it") as caught:
        KnowledgeBase.load(path)
    assert "kb.update" in caught.value.hint
    again.define("double(+,-)", double, pure=True)
    assert again.update(path.read_text()) == 2 and again.holds("a(4)")
