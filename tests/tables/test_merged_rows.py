"""Rows that become one fact, from every source: a sum over them is refused, and never comes out short."""

import sqlite3
from contextlib import closing

import pytest

from topdown import EvaluationError, KnowledgeBase, LimitError
from topdown.tables import facts_source

SUM = "aggregate_all(sum(A), pay(_,A), S)"
ROWS = [("ann", 10), ("bo", 5), ("ann", 10.0)]


def cursor():
    connection = sqlite3.connect(":memory:")
    connection.execute("CREATE TABLE t(name, amount)")
    connection.executemany("INSERT INTO t VALUES (?, ?)", ROWS)
    return connection.execute("SELECT * FROM t")


def frame(library):
    return lambda: pytest.importorskip(library).DataFrame(
        {"name": ["ann", "bo", "ann"], "amount": [10, 5, 10]}
    )


@pytest.fixture(params=[lambda: ROWS, cursor, frame("pandas"), frame("polars")])
def rows(request):
    return request.param()


@pytest.fixture
def kb():
    with KnowledgeBase() as kb:
        yield kb


def test_a_sum_is_refused_and_other_questions_are_answered(kb, rows):
    kb.add_facts("pay", rows)
    assert kb.holds("pay(ann,10)")
    with pytest.raises(EvaluationError, match="rows 1 and 3 of <rows of pay> are one fact"):
        kb.query(SUM)


def test_distinct_says_that_they_are_one(kb, rows):
    kb.add_facts("pay", rows, distinct=True)
    assert kb.query(SUM)[0].bindings["S"] == 15


def test_a_row_column_keeps_them_apart(kb, rows):
    kb.add_facts("pay(n:row, name, amount)", rows)
    assert kb.query("aggregate_all(sum(A), pay(_,_,A), S)")[0].bindings["S"] == 25


@pytest.mark.parametrize("name", ["kb.db", "kb.dlp"])
def test_the_merge_is_saved(kb, tmp_path, name):
    kb.add_facts("pay", ROWS)
    kb.save(tmp_path / name)
    with KnowledgeBase.load(tmp_path / name) as loaded, pytest.raises(EvaluationError, match="one fact"):
        loaded.query(SUM)


def test_a_reopened_database_knows_of_the_merge(tmp_path):
    with KnowledgeBase.open(tmp_path / "kb.db") as kb:
        kb.update("pay(cy,1).")
        kb.add_facts("pay", ROWS)
    with closing(KnowledgeBase.open(tmp_path / "kb.db")) as kb:
        assert kb.query(SUM, at=1)[0].bindings["S"] == 1
        with pytest.raises(EvaluationError, match="one fact"):
            kb.query(SUM)


def test_the_directive_names_the_arity_of_the_rows_that_merged():
    text = facts_source("It's", [(1,), (1, 2), (1, 2)]).text
    assert text.splitlines()[3:] == [r"#merged 'It\'s'/2 'rows 2 and 3 of <rows of It\'s> are one fact'."]


def test_running_out_of_memory_is_a_limit(kb):
    def rows():
        yield (1,)
        raise MemoryError

    with pytest.raises(LimitError, match="ran out of memory"):
        kb.add_facts("p", rows())
    assert kb.newest == 0


@pytest.mark.parametrize("stored", [False, True])
def test_consecutive_calls_are_one_table(tmp_path, stored):
    kb = KnowledgeBase.open(tmp_path / "kb.db") if stored else KnowledgeBase()
    kb.add_facts("pay", ROWS[:1])
    kb.add_facts("other", ROWS[:1])
    kb.add_facts("pay", ROWS[1:2])
    kb.add_facts("pay", ROWS[1:2], distinct=True)
    assert kb.query(SUM)[0].bindings["S"] == 15
    kb.add_facts("pay(name:text, amount:float)", ROWS[2:])
    for each in [kb, KnowledgeBase.load(tmp_path / "kb.db")] if stored else [kb]:
        with pytest.raises(EvaluationError, match=r"two calls of add_facts have the row pay\(ann,10\)"):
            each.query(SUM)


def test_a_row_may_come_again_once_it_has_been_taken_away(kb):
    for take_away in (kb.undo, lambda: kb.update("retract pay(_,_)."), lambda: None):
        kb.add_facts("pay", ROWS[:2])
        assert kb.query(SUM)[0].bindings["S"] == 15
        take_away()


def test_an_external_may_repeat_names_but_not_amounts(kb):
    kb.define("pay(-,-)", lambda: ROWS)
    kb.define("role(-)", lambda: [("staff",), ("staff",)])
    assert len(kb.query("role(R)")) == 1
    with pytest.raises(EvaluationError, match=r"row \(ann,10\) twice"):
        kb.query(SUM)
    kb.define("pay(-,-)", lambda: set(ROWS))
    assert kb.query(SUM)[0].bindings["S"] == 15
