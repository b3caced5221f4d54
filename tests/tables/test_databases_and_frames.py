import sqlite3
from contextlib import closing
from datetime import date, datetime, timezone
from decimal import Decimal
from pathlib import Path

import pytest
from tables_support import facts, read_table, refusal

from topdown import KnowledgeBase
from topdown.errors import LimitError
from topdown.limits import Deadline, Limits
from topdown.tables import facts_source

pytestmark = pytest.mark.filterwarnings("error")
SCRIPT = """
CREATE TABLE "the ""staff" (Name TEXT, born TEXT, pay, code TEXT);
INSERT INTO "the ""staff" VALUES ('Ann', '31.01.1990', 10, '007'), ('bo', '1 Feb 1991', 2.5, NULL);
CREATE VIEW names AS SELECT name, 1 FROM "the ""staff";
CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n;
CREATE VIEW idle AS SELECT count(*) FROM endless;
"""
STAFF = 'a #1?.db:the "staff'


def texts(source):
    return [fact for fact, _ in facts(source)]


@pytest.fixture
def connection(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with closing(sqlite3.connect("a #1?.db")) as connection:
        connection.executescript(SCRIPT)
        yield connection


def test_a_table_is_read_by_name_and_type_and_left_as_it_was(connection):
    before = Path("a #1?.db").read_bytes()
    source = read_table(STAFF, "p(pay:float, name, born:date_dmy, code:text)")
    assert facts(source) == [("p(10,'Ann','1990-01-31','007')", 1), ("p(2.5,bo,'1991-02-01','')", 2)]
    assert texts(read_table("a #1?.db:NAMES", "p")) == ["p('Ann',1)", "p(bo,1)"]
    assert Path("a #1?.db").read_bytes() == before


def test_a_table_without_types_keeps_its_own_but_for_dates(connection):
    assert texts(read_table(STAFF, "p(born, pay, code:any)")) == [
        "p('1990-01-31',10,'007')",
        "p('1991-02-01',2.5,'')",
    ]


@pytest.mark.parametrize(
    ("source", "predicate", "message"),
    [
        (STAFF, "p(pay:integer)", f"row 2 of {STAFF}, column pay: `2.5` is not a whole number"),
        (STAFF, "p(code:integer)", "column code: the cell is empty"),
        (STAFF, "p", f"row 2 of {STAFF}, column code: the value is missing"),
        (STAFF, "p(wage)", "has no column wage"),
        ("a #1?.db:name", "p", "did you mean names?"),
        ("a #1?.db:names; DROP VIEW names", "p", "has no table"),
        ("a #1?.db", "p", "name one, as in a #1?.db:TABLE"),
        ("missing.db:t", "p", "cannot read missing.db: no such file"),
        ("text.db:t", "p", "cannot read text.db: file is not a database"),
    ],
)
def test_bad_sources_are_refused(connection, source, predicate, message):
    Path("text.db").write_text("a,1\n" * 100)
    assert message in str(refusal(read_table, source, predicate))
    assert not Path("missing.db").exists()


def test_limits_stop_an_endless_view(connection):
    with pytest.raises(LimitError, match="--max-file-size"):
        read_table("a #1?.db:endless", "p", limits=Limits(file_size=1))
    with pytest.raises(LimitError, match="--timeout"):
        read_table("a #1?.db:idle", "p", deadline=Deadline(0.05))


@pytest.mark.parametrize("factory", [None, sqlite3.Row, lambda _, row: dict(enumerate(row))])
def test_a_cursor_gives_its_rows(connection, factory):
    connection.row_factory = factory
    assert texts(facts_source("p", connection.execute("SELECT * FROM names"))) == ["p('Ann',1)", "p(bo,1)"]
    cursor = connection.execute("SELECT i FROM endless LIMIT 2500")
    assert texts(facts_source("p(I:float)", cursor))[-1] == "p(2500)"
    assert "has no result" in refusal(facts_source, "p", connection.cursor()).message


def test_a_cursor_of_mappings_needs_a_name_for_each_column(connection):
    connection.row_factory = lambda cursor, row: dict(
        zip([c[0] for c in cursor.description], row, strict=True)
    )
    error = refusal(facts_source, "p(b)", connection.execute("SELECT 1 AS a, 2 AS b, 3 AS b, 4 AS c"))
    assert "a name of its own" in error.hint
    connection.row_factory = lambda _, row: {"b": row[1], "a": row[0]}
    assert texts(facts_source("p", connection.execute("SELECT 1 AS a, 2 AS b"))) == ["p(1,2)"]


def test_the_columns_of_plain_rows_go_by_position():
    assert texts(facts_source("p(n:row, a:text)", iter([(7,), (7,)]))) == ["p(1,'7')", "p(2,'7')"]
    assert "row 1 has 2 values, for 1 columns" in refusal(facts_source, "p(a:text)", [(1, 2)]).message


DATA = {
    "name": ["Ann", "bo"],
    "age": [34, 7],
    "pay": [10.5, 2.5],
    "member": [True, False],
    "born": [date(1990, 1, 31), date(2017, 2, 1)],
    "joined": [datetime(2020, 1, 1), datetime(2021, 1, 1)],
    "seen": [datetime(2024, 1, 1, tzinfo=timezone.utc), datetime(2024, 1, 1, 9, 30, tzinfo=timezone.utc)],
}


@pytest.fixture(params=["pandas", "polars"])
def frame(request):
    return pytest.importorskip(request.param).DataFrame


def test_a_frame_gives_its_rows(frame):
    assert texts(facts_source("p", frame(DATA))) == [
        "p('Ann',34,10.5,true,'1990-01-31','2020-01-01','2024-01-01T00:00:00+00:00')",
        "p(bo,7,2.5,false,'2017-02-01','2021-01-01','2024-01-01T09:30:00+00:00')",
    ]
    assert texts(facts_source("p(age:float, Name)", frame(DATA))) == ["p(34,'Ann')", "p(7,bo)"]


@pytest.mark.parametrize("value", [1.5, "a", datetime(2020, 1, 1)])
def test_a_missing_value_of_a_frame_needs_a_type(frame, value):
    error = refusal(facts_source, "p", frame({"x": [value, None]}))
    assert error.message == "row 2 of the frame, column x: the value is missing"
    assert texts(facts_source("p(x:any)", frame({"x": [value, None]})))[1] == "p('')"
    error = refusal(facts_source, "p(x:float)", frame({"x": [1.5, None]}))
    assert error.message == "row 2 of the frame, column x: the cell is empty"


def test_pandas_keeps_a_named_index_and_its_nullable_types():
    frame = pytest.importorskip("pandas").DataFrame(DATA).convert_dtypes()
    assert texts(facts_source("p", frame.groupby("name")[["age"]].sum())) == ["p('Ann',34)", "p(bo,7)"]
    assert texts(facts_source("p", frame[["member"]])) == ["p(true)", "p(false)"]


def test_pandas_keeps_every_index_that_holds_keys():
    pd = pytest.importorskip("pandas")
    keyed = pd.DataFrame({"pay": [10, 10]}, index=["ann", "bo"])
    assert texts(facts_source("p", keyed)) == ["p(ann,10)", "p(bo,10)"]
    dated = keyed.set_axis(pd.date_range("2024-01-01", periods=2))
    assert texts(facts_source("p(index)", dated)) == ["p('2024-01-01')", "p('2024-01-02')"]
    frame = pd.DataFrame({"job": ["cook", "cook", "maid"], "pay": [1, 2, 3]})
    assert texts(facts_source("p", frame.groupby("job").agg({"job": "count"}))) == ["p(cook,2)", "p(maid,1)"]
    assert texts(facts_source("p", frame.set_index("job", drop=False)))[0] == "p(cook,1)"
    assert texts(facts_source("p", frame.iloc[[2, 0, 1]][:1])) == ["p(maid,3)"]


def test_the_margin_of_a_pivot_table_is_a_total():
    frame = pytest.importorskip("pandas").DataFrame({"job": ["cook", "maid"], "pay": [1, 2]})
    table = frame.pivot_table("pay", "job", aggfunc="sum", margins=True)
    assert "looks like a total" in refusal(facts_source, "p", table).message


def test_integers_with_a_gap_are_read_as_their_digits(frame):
    assert texts(facts_source("p(x:text)", frame({"x": [123, None]}))) == ["p('123')", "p('')"]
    assert "may have lost digits" in refusal(facts_source, "p(x:text)", frame({"x": [2.0**60]})).message


@pytest.mark.parametrize("predicate", ["p", "p(x:float)"])
def test_a_narrow_float_is_the_decimal_that_it_prints_as(predicate):
    pd, pl, np = map(pytest.importorskip, ["pandas", "polars", "numpy"])
    narrow = pd.DataFrame({"x": [19.99]}, dtype="float32")
    for frame in (
        narrow,
        narrow.astype("Float32"),
        narrow.astype("category"),
        narrow.set_index("x"),
        pd.DataFrame({"x": pd.Series([np.float32(19.99)], dtype=object)}),
        pl.DataFrame({"x": [19.99]}, schema={"x": pl.Float32}),
    ):
        assert texts(facts_source(predicate, frame)) == ["p(19.99)"]
    assert texts(facts_source(predicate, pd.DataFrame({"x": [0.1]}, dtype="float16"))) == ["p(0.1)"]


def test_times_keep_their_nanoseconds():
    pd, pl = map(pytest.importorskip, ["pandas", "polars"])
    for frame in (
        pd.DataFrame({"x": pd.to_datetime([0, 1], unit="ns", utc=True)}),
        pl.DataFrame({"x": [0, 1]}).cast(pl.Datetime("ns", "UTC")),
    ):
        assert texts(facts_source("p", frame)) == [
            "p('1970-01-01T00:00:00+00:00')",
            "p('1970-01-01T00:00:00.000000001+00:00')",
        ]
    for frame in (
        pd.DataFrame({"x": pd.to_datetime([0, 1], unit="ns")}),
        pl.DataFrame({"x": [0, 1]}).cast(pl.Datetime("ns")),
    ):
        assert "has no zone" in refusal(facts_source, "p", frame).message
        assert texts(facts_source("p(x:text)", frame))[1] == "p('1970-01-01T00:00:00.000000001')"


def test_not_a_time_is_refused_wherever_it_is():
    pd, np = map(pytest.importorskip, ["pandas", "numpy"])
    for value in (pd.NaT, np.datetime64("NaT", "s"), pd.NA, Decimal("sNaN")):
        column = pd.Series([value], dtype=object)
        for rows in ([(value,)], [([value],)], pd.DataFrame({"x": pd.Series([[value]])})):
            assert "row 1" in refusal(facts_source, "p", rows).message
        assert "row 1" in refusal(facts_source, "p(x:date)", [(column[0],)]).message
    with KnowledgeBase() as kb:
        assert "a missing time" in refusal(kb.add_facts, "p", [(1,)], time=pd.NaT).message


def test_an_external_may_return_a_frame(frame):
    with KnowledgeBase() as kb:
        kb.define("pair(-,-)", lambda: frame({"a": [1, 2], "b": [True, False]}))
        assert [(each.bindings["A"], each.bindings["B"]) for each in kb.query("pair(A,B)")] == [
            (1, "true"),
            (2, "false"),
        ]
        kb.define("twice(-)", lambda: frame({"a": [10, 10]}))
        assert "the row (10) comes twice" in refusal(kb.query, "aggregate_all(sum(A), twice(A), S)").message
        kb.define("gap(-)", lambda: frame({"a": [1.5, None]}))
        assert "gave a bad value" in refusal(kb.query, "gap(A)").message
