import csv
import io
import sqlite3
from contextlib import closing

import pytest

PEOPLE = "Pay;Born;Name;a=b\n10;31.01.1990;Ann;TRUE\n2,50;1 Feb 1991;007;no\n"


def cells(outcome):
    assert (outcome.status, outcome.err) == (0, "")
    return list(csv.reader(io.StringIO(outcome.out, newline="")))


def test_a_table_is_read_by_name_and_type(topdown, write):
    table = "person(name:text,born:date_dmy,pay:float,a=b:boolean)=" + write("year=2024 (1).csv", PEOPLE)
    assert topdown("query", "--facts", table).lines == [
        "person('007','1991-02-01',2.5,false)",
        "person('Ann','1990-01-31',10,true)",
    ]


def test_a_cell_that_does_not_fit_is_pointed_at(topdown, write):
    assert topdown("query", "--facts", "p(born:date_mdy)=" + write("t.csv", PEOPLE)).refusal().splitlines()[
        :3
    ] == [
        "t.csv:2:4: row 2, column Born: `31.01.1990` is no day of the calendar, with the month first",
        "    10;31.01.1990;Ann;TRUE",
        "       ^",
    ]


def test_a_table_of_a_database_is_cited_by_its_row(topdown):
    with closing(sqlite3.connect("club.db")) as connection:
        connection.executescript(
            "CREATE TABLE people(id, name); INSERT INTO people VALUES (1,'al'), (2,'bo');"
        )
    assert "club.db:people:2" in topdown("why", "--facts", "p(name)=club.db:people", "-q", "p(bo)").out


def test_csv_has_a_column_for_each_variable(topdown):
    rules = "p('Lee, A.', -1.5). p(b, f(x,1)) :- not p(b, f(x,1))."
    assert cells(topdown("query", "-u", rules, "-q", "p(Who, N)", "--csv")) == [
        ["Who", "N", "truth"],
        ["Lee, A.", "-1.5", "true"],
        ["b", "f(x,1)", "undefined"],
    ]
    assert topdown("query", "-u", rules, "-q", "p(X, 0)", "--csv").lines == ["X,truth"]
    assert topdown("query", "-u", rules, "-q", "p(a, 0)", "--csv").lines == ["truth", "false"]


@pytest.mark.parametrize("text", ["=1+1", "+44 20", "-5", "@SUM(A1)", " =1", "\t=1", "\n=1", "\uff1d1"])
def test_csv_keeps_text_from_being_a_formula(topdown, text):
    escaped = text.replace("\n", "\\n").replace("\t", "\\t")
    assert cells(topdown("query", "-u", f"p('{escaped}').", "-q", "p(X)", "--csv"))[1] == ["'" + text, "true"]


def test_csv_guards_terms_goals_and_other_separators(topdown):
    rules = "-p(-a). q('a;=1'). q('007')."
    assert topdown("query", "-u", rules, "-q", "-p(X)", "-q", "q(Y)", "-q", "q(b)", "--csv").lines == [
        "query,X,Y,truth",
        "'-p(X),'-a,,true",
        'q(Y),,"007",true',
        'q(Y),,"a;=1",true',
        "q(b),,,false",
    ]
    assert topdown("query", "-u", "-p.", "--csv").lines == ["atom,truth", "'-p,true"]


def test_a_difference_is_written_as_csv(topdown):
    arguments = "diff", "birds.dlp", "--to", "penguins", "--csv"
    assert topdown(*arguments, "-q", "fly(X)").lines == ["change,X,truth", "lost,tweety,true"]
    assert topdown(*arguments).lines[:2] == ["change,instance,truth", "gained,penguin(tweety),true"]
    assert "cannot be used together" in topdown(*arguments, "--json").refusal()


@pytest.mark.parametrize(
    "arguments",
    [
        ["query", "--at", "outage"],
        ["query", "-q", "holds sleep at outage?"],
        ["why", "-q", "sleep", "--at", "2"],
        ["history", "-q", "sleep", "--at", "2"],
        ["diff", "--to", "2"],
        ["models", "--at", "2"],
        ["check", "--at", "2"],
        ["graph", "--at", "2"],
        ["query", "-q", "sleep", "-q", "holds sleep at outage?"],
        ["translate", "--to", "asp", "--at", "2"],
    ],
)
def test_an_update_that_the_state_asked_cannot_see_is_refused(topdown, arguments):
    assert topdown(*arguments, "tv.dlp", "-u", "tv_on.").refusal().splitlines() == [
        "error: -u would have no effect at state 2 (outage), which does not see the state 4 that it adds",
        "hint: use --given, which applies at whichever state is asked",
    ]


def test_a_difference_refuses_facts_that_only_one_law_sees(topdown, write):
    arguments = "diff", "birds.dlp", "--facts", "bird(name)=" + write("t.csv", "name\nrio\n")
    assert topdown(*arguments).lines[1:] == ["  + bird(rio)", "  + fly(rio)"]
    assert "--given-facts" in topdown(*arguments, "--from", "base").refusal()
