from datetime import date, datetime, timedelta, timezone

import pytest
from syntax_support import command, goal, position, read, refusal

from topdown.engine import encoding
from topdown.errors import UsageError
from topdown.syntax import (
    make_source,
    read_external,
    read_time,
    show_command,
    show_declaration,
    show_expectation,
    show_settings,
    show_time,
    start_of,
    to_time,
)

UTC = timezone.utc


def declared(holder):
    return [show_declaration(each) for each in holder.declarations]


def test_settings_about_predicates():
    text = "#functional rate/1.\n#functional v/2.\n:- table dist(_,_,min).\n:- table top(max,_).\n"
    settings = read(":- table top(max,+), p/2, dist(X,Y,min).\n#functional v/2, rate/1.").settings
    assert (show_settings(settings), position(settings)) == (text, (1, 1))
    assert show_settings(read(text).settings) == text
    assert encoding.predicate_settings(settings)[1:3] == ["functional('v',2)", "'best'('dist',3,3,'min')"]


def test_a_declaration_belongs_to_the_open_state_and_opens_none():
    document = read(
        ":- dynamic a/1, 'B'/0.\n:- table p/2 as incremental.\n:- discontiguous [p/2, q/1].\n"
        "#state.\n#hide h/3.\n#external d(+,+,-), up.\n#background.\n:- dynamic c/2.\n"
    )
    (block,) = document.states
    assert declared(document) == [":- dynamic a/1", ":- dynamic 'B'/0", ":- dynamic c/2"]
    assert declared(block) == ["#hide h/3", "#external d(+,+,-)", "#external up"]
    assert encoding.declaration(block.declarations[1], 7) == (
        "declare(external('d',['+','+','-']),origin(7,6,11,[],[],[],[]))"
    )


@pytest.mark.parametrize(
    "text", [":- use_module(library(lists)).", ":- dynamic(p/1).", ":- table((p/1, q/2))."]
)
def test_a_declaration_with_the_syntax_of_a_constraint_is_a_statement_of_the_first_state(text):
    document = read(text + "\n#state.\na.")
    assert [len(block.statements) for block in document.states] == [0, 1]
    assert not document.warnings


@pytest.mark.parametrize(
    "text",
    [
        ":- table(T), block(T)",
        ":- table(t1)",
        ":- table(_)",
        ":- table",
        ":- dynamic, table",
        ":- table = X",
        ":- table is X",
        ":- dynamic(p/1), a",
        ":- (dynamic(p/1))",
        "table(p/1)",
    ],
)
def test_constraints_may_use_the_words_of_declarations(text):
    assert show_command(command(text + ".")) == text


@pytest.mark.parametrize("call", ["include(foo)", "consult(foo)", "initialization(main)", "module(a,[])"])
def test_a_constraint_may_look_like_a_directive(call):
    assert show_command(command(f":- {call}.")) == f":- {call}"


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (":- [other].", 4, "`:- [file].` cannot load"),
        (":- dynamic p.", 12, "expected a predicate, found p"),
        (":- dynamic a/1, (is)/2.", 17, "is a built-in"),
        (":- table p(_,sum).", 10, "modes of p(_,sum)"),
        (":- table p(min,max).", 10, "modes of"),
        (":- table p(_,min). :- table p(_,max).", 20, "already tabled"),
        ("#functional on/0.", 13, "needs an argument"),
        ("#functional -p/1.", 13, "strongly negated"),
        ("#hide p.", 8, "expected `/`"),
        ("#hide p/99999999999.", 7, "so many arguments"),
        ("#external d/3.", 11, "needs the modes"),
        ("#expect.", 8, "expected a term"),
        ("#expect a given X < 1.", 17, "is a built-in"),
        ("?- a", 5, "missing full stop"),
        ("#state on 2019-02-30.", 11, "no such time"),
        ("#state a on 2019-4-6.", 13, "expected a time"),
        ("#state a on 2019-04-06T9.", 13, "expected a time"),
        ("#state a on 2019-04-061.", 13, "expected a time"),
        ("#state a on.", 12, "expected a time"),
        ("#state 2019-04-06.", 8, "follows `on`"),
    ],
)
def test_a_faulty_directive_is_refused_at_its_place(text, column, message):
    error = refusal(read, text)
    assert message in error.message
    assert position(error) == (1, column)
    assert not error.others


def test_expectations_and_queries():
    document = read(
        "#expect a.\na.\n"
        + "#state.\nb.\n" * 20
        + "#expect given given given, not -p(1).\n?- b ; X = 2024-02-30.\n"
    )
    found = [(show_expectation(each), each.state, each.place.line) for each in document.expectations]
    assert found == [("#expect a", 1, 1), ("#expect given given given, not -p(1)", 21, 43)]
    (query,) = document.queries
    assert (len(query.literals), len(query.warnings), document.warnings) == (1, 1, ())


def test_expectations_and_queries_make_no_state():
    document = read("#expect a.\n?- a.\n")
    assert (document.states, document.expectations[0].state) == ((), 0)


@pytest.mark.parametrize(
    ("text", "name", "time", "parents"),
    [
        ("reform on 2019-04-06 after 2", "reform", "2019-04-06", [2]),
        ("on 2019-04-06T09:30:00+02:00", None, "2019-04-06T09:30:00+02:00", []),
        ("on '2019-04-06 09:30'", None, "2019-04-06T09:30:00Z", []),
        ("after 1, b on 2019-04-06T09:30:00.25Z", None, "2019-04-06T09:30:00.250000Z", [1, "b"]),
        ("on", "on", None, []),
        ("on after on", "on", None, ["on"]),
        ("on on 2019-04-06", "on", "2019-04-06", []),
        ("after on", None, None, ["on"]),
        ("after on 2019-04-06", "after", "2019-04-06", []),
        ("after after on 2019-04-06", None, "2019-04-06", ["after"]),
        ("after 2019-04-06", None, None, ["2019-04-06"]),
    ],
)
def test_headings_of_states(text, name, time, parents):
    (block,) = read(f"#state {text}.").states
    assert (block.name, block.time and show_time(block.time)) == (name, time)
    assert [parent.state for parent in block.parents] == parents


def test_a_goal_may_name_a_time():
    assert goal("holds a at 2019-06-01?").state == "2019-06-01"


def test_times():
    assert read_time("2019-04-06") == date(2019, 4, 6)
    assert read_time("2019-04-06T09:30-0130") == datetime(2019, 4, 6, 11, tzinfo=UTC)
    assert read_time("reform") is None
    assert to_time("2019-04-06T09:00") == datetime(2019, 4, 6, 9, tzinfo=UTC)
    assert start_of(date(2019, 4, 7)) == datetime(2019, 4, 7, tzinfo=timezone.utc)
    odd = datetime(1900, 1, 1, tzinfo=timezone(timedelta(seconds=561)))
    assert read_time(show_time(odd)) == odd
    for bad in ("2019-04-06T25:00", "0001-01-01T00:00+05:00", "2019-04-06T09:00+99:00", "soon", 2019):
        with pytest.raises(UsageError):
            to_time(bad)


def test_the_signature_of_an_external():
    found = read_external(make_source("<define>", "distance(+, +, -)"))
    assert (found.name, found.arity, found.modes) == ("distance", 3, ("+", "+", "-"))
    assert "the end of the text" in refusal(read_external, make_source("<define>", "a(+). b")).message
