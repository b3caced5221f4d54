import json

import pytest


@pytest.fixture
def check(topdown, write):
    def check(text, *options):
        outcome = topdown("check", write("kb.dlp", text), *options)
        assert outcome.err == ""
        return outcome.status, outcome.out.splitlines()

    return check


def test_an_override_is_no_problem(topdown):
    assert topdown("check", "tv.dlp").lines == ["no problems found"]
    assert topdown("check", "birds.dlp", "--at", "penguins").lines == ["no problems found"]


def test_a_conflict_has_both_rules_and_their_states(topdown):
    status, out, _ = topdown("check", "birds.dlp")
    assert status == 1
    assert out.splitlines() == [
        "birds.dlp:5:1: fly(tweety) is both concluded and denied in states 2 and 3, "
        "neither of which outranks the other",
        "    fly(tweety)  (birds.dlp:8, state 3)",
        "    not fly(tweety) :- penguin(tweety)  (birds.dlp:5, state 2)",
        "hint: a later state can settle it",
        "1 error, 0 warnings",
    ]


@pytest.mark.parametrize(
    ("text", "options", "kind", "message", "rules"),
    [
        ("a. not a.", (), "conflict", "a is both concluded and denied in state 1", ["a", "not a"]),
        ("a. -a.", (), "conflict", "a is both concluded and denied in state 1", ["a", "-a"]),
        ("assert a. retract a.", (), "conflict", "a is both asserted and retracted in state 1", ["a", "a"]),
        ("p(1). p(2). :- p(X), X > 1.", (), "constraint", "is violated", [":- p(2), 2 > 1"]),
        ("a :- not a.", ("-s", "refined"), "no-model", "state 1 has no refined model", ["a :- not a"]),
    ],
)
def test_errors(check, text, options, kind, message, rules):
    status, (line,) = check(text, "--json", *options)
    (finding,) = json.loads(line)["findings"]
    assert (status, finding["kind"], finding["severity"]) == (1, kind, "error")
    assert finding["message"].endswith(message)
    assert [rule["instance"] for rule in finding["rules"]] == rules


def test_a_doubt_is_pointed_at_and_is_an_error(check):
    assert check("bird(a).\nfly(X) :-\n  brid(X).\n") == (
        1,
        [
            "kb.dlp:3:3: brid/1 is used, but no rule or fact defines it",
            "      brid(X).",
            "      ^",
            "hint: did you mean bird/1? If not, declare `:- dynamic brid/1.`",
            "1 error, 0 warnings",
        ],
    )


@pytest.mark.parametrize(
    ("text", "kind", "message", "where"),
    [
        (
            "p(1).\np(1, 2).",
            "arity",
            "p/2 has a different number of arguments from p/1 at kb.dlp:1:1",
            [2, 1],
        ),
        ("p(1, 2). q(X) :- p(X, Y), p(_, _Z).", "singleton", "the variable Y occurs only once", [1, 23]),
        ("assert a when b.", "undefined", "b/0 is used, but no rule or fact defines it", [1, 15]),
        ("#background. a :- b.", "undefined", "b/0 is used, but no rule or fact defines it", [1, 19]),
    ],
)
def test_warnings(check, text, kind, message, where):
    status, (line,) = check(text, "--json")
    (finding,) = json.loads(line)["findings"]
    assert (status, finding["kind"], finding["severity"], finding["message"]) == (0, kind, "warning", message)
    assert [finding["place"]["line"], finding["place"]["column"]] == where


def test_a_table_defines_its_predicate(check, write):
    table = write("t.csv", "".join(f"a,{age}\n" for age in range(20)))
    assert check("old(X) :- age(X, _).", "--facts", f"age={table}") == (0, ["no problems found"])
