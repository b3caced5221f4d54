"""A statement that is read by its outline must be, also for Prolog, just what the parser makes of it."""

import pickle
from dataclasses import replace
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax_support import read, seeded, spelled_out

from topdown.engine import encoding
from topdown.errors import TopdownError
from topdown.limits import Limits
from topdown.syntax import outlines

# Each of @, $ and & stands for a cell, which is filled in afresh for each copy of the statement.
FILLINGS = {
    "@": [
        "p",
        "q1",
        "zed",
        "a_B",
        "e",
        "x",
        "table",
        "dynamic",
        "end_of_file",
        "after",
        "count",
        "mod",
        "event",
    ],
    "$": ["0", "1", "7", "12", "30", "2024", "999999999999", "007"],
    "&": ["A b", "Z", "/a/b", "2024-01-02", "A, b) :- {0}", "9", "a", "+", "A.", "Ab % c"],
}
cells = st.sampled_from(
    [
        *("@", "@", "$", "'&'", '"&"', "'@'", "'@ $'", "X", "Y", "_", "_Z", "É", "@é", "é@", "@\u0316"),
        *(
            "-$",
            "- $",
            "$.$",
            "$e$",
            "$.$e+$",
            "$e-$",
            "$_$",
            "0x$",
            "0'@",
            "X+$",
            "X- $",
            "$ - $",
            "$*$",
            "@-$",
        ),
        *(
            "$-$-$",
            "2024-01-$",
            "$ - $ - $",
            "2024-01-02T$:$+$",
            "@:$",
            "-@",
            "'it''&'",
            "'& '/$",
            "'\\x$\\@'",
        ),
        *(
            "[X|_]",
            "[@, $]",
            "@(X, @($))",
            "mod($,$)",
            "/* @ */ $",
            "@(",
            ")",
            "q071942386000",
            "X071942386000",
        ),
    ]
)
atoms = st.builds(
    lambda name, args: name + (f"({', '.join(args)})" if args else ""),
    st.sampled_from(
        ["@"] * 12 + ["-@", "'&'", "not", "when", "assert", "holds", "fail", "in", "out", "forall"]
    ),
    st.lists(cells, max_size=3),
)
tests = st.builds("{} {} {}".format, cells, st.sampled_from(["=", "is", "<", "==", "<-", "!="]), cells)
forms = st.builds(
    str.format,
    st.sampled_from(["({}, {})", "{} ; {}", "forall({}, {})", "({} -> {})", "aggregate_all({}, {}, N)"]),
    atoms,
    atoms,
)
signs = st.sampled_from(["", "", "not ", "\\+ "])
literals = st.builds(str.__add__, signs, st.one_of(atoms, atoms, tests, forms))
bodies = st.lists(literals, min_size=1, max_size=2).map(",\n".join)
statements = st.builds(
    "{}{}{}{}.\n".format,
    st.sampled_from(["", "", "", "assert ", "always retract event ", "cancel assert ", ":- ", "?- "]),
    signs,
    atoms,
    st.just("") | bodies.map(" :- ".__add__) | bodies.map(" when ".__add__),
)


def commands(document):
    return [each for block in document.states for each in block.statements]


def outcome(text, **options):
    try:
        document = read(text, bulk=False, **options)
    except TopdownError as error:
        return str(error)
    encoded = [encoding.command(each, 1) for each in commands(document)]
    return encoded, spelled_out(document), list(map(str, document.warnings)), len(document.queries)


def assert_agreement(text, **options):
    with mock.patch.object(outlines.Models, "read", return_value=None):
        parsed = outcome(text, **options)
    assert outcome(text, **options) == parsed


@seeded(400)
@given(statements, st.randoms(use_true_random=True), st.sampled_from([None, None, "revision"]))
def test_statements_read_the_same_both_ways(statement, random, dialect):
    for _ in range(6):
        text = "".join(random.choice(FILLINGS.get(c, c)) for c in statement)
        assert_agreement(text * 2, dialect=dialect)


def test_rules_that_differ_in_names_and_constants_share_a_model():
    text = "".join(f"p{n}(X,'A {n}') :- q(X,_), X > {n}, not r{n}([X]).\n" for n in range(4))
    *_, third, fourth = commands(read(text))
    assert third.outline[0] is fourth.outline[0]
    assert str(fourth.rule.head.atom) == "p3(X,'A 3')"
    assert replace(third, event=True).outline is None
    assert pickle.loads(pickle.dumps(third)) == third


@pytest.mark.parametrize("limits", [Limits(digits=3), Limits(depth=1)])
def test_limits_hold_for_a_known_outline(limits):
    text = "p(1) :- q.\n" * 3 + "p(f(g(1))) :- q.\n" * 3 + "p(1234) :- q.\n"
    assert_agreement(text)
    assert_agreement(text, limits=limits)
    assert "raise the limit" in outcome(text, limits=limits)


def test_a_blank_in_a_head_is_no_wildcard():
    (command,) = commands(read("not p(_) :- not p(_)."))
    assert encoding.command(command, 0).count('"_"') == 1
