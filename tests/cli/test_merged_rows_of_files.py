import sqlite3
from contextlib import closing

import pytest

SUM = "-q", "aggregate_all(sum(A), pay(_,A), S)"
PAY = "month,name,amount\njan,ann,10.5\nfeb,ann,10.50\n"


@pytest.fixture(params=["pay.csv", "pay.db:t"])
def table(request, topdown, write):
    write("pay.csv", PAY)
    with closing(sqlite3.connect("pay.db")) as connection:
        connection.executescript(
            "CREATE TABLE t(month, name, amount); INSERT INTO t VALUES ('jan','ann',10.5), ('feb','ann',10.5)"
        )
    return request.param


@pytest.mark.parametrize("option", ["--facts", "--given-facts"])
def test_rows_merge_when_the_column_that_told_them_apart_is_left_out(topdown, table, option):
    merged = "query", option, f"pay(name, amount)={table}"
    outcome = topdown(*merged, *SUM)
    assert (outcome.status, outcome.out) == (2, "")
    assert f"of {table} are one fact" in outcome.err
    assert topdown(*merged, "-q", "pay(ann, A)").lines == ["A = 10.5"]
    assert topdown(*merged, *SUM, "--distinct").lines == ["S = 10.5"]
    assert topdown("query", option, f"pay(n:row, amount)={table}", *SUM).lines == ["S = 21"]


def test_rows_of_two_tables_merge_too(topdown, write):
    tables = [f"--facts=pay={write(name, 'ann,10')}" for name in ("jan.csv", "feb.csv")]
    assert "rows 1 of jan.csv and 1 of feb.csv are one fact" in topdown("query", *tables, *SUM).err
    assert topdown("query", *tables, *SUM, "--distinct").lines == ["S = 10"]
