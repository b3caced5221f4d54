"""What goes to Prolog comes back the same."""

import math
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scripting import install, run

from topdown.engine import runtime
from topdown.syntax.terms import CONS, Term, Variable

atoms = st.text() | st.sampled_from(
    ["a", "b1", "A b", "-", ".", "[]", "{}", ",", "|", "],[", "1", "_", "é", "٣", ""]
)
constants = atoms | st.integers() | st.floats(allow_nan=False, allow_infinity=False)
values = st.recursive(
    constants,
    lambda inner: (
        st.lists(inner, max_size=4).map(tuple)
        | st.builds(
            lambda name, args: Term(name, *args),
            atoms.filter(CONS.__ne__),
            st.lists(inner, min_size=1, max_size=3),
        )
    ),
)
simple = st.sampled_from(["a", "user_17", "A b", "é", "-", "7", "٣", 0, -12, 10**30, 2.5, 1e100])
tables = st.lists(st.lists(simple, min_size=1, max_size=3).map(tuple), min_size=1, max_size=4)


def written(value):
    if isinstance(value, str):
        return "'" + "".join(c if c > "~" else f"\\x{ord(c):x}\\" for c in value) + "'"
    if isinstance(value, tuple):
        return f"[{','.join(map(written, value))}]"
    if isinstance(value, Term):
        return f"{written(value.name)}({','.join(map(written, value.args))})"
    return f"{value:.17e}" if isinstance(value, float) else str(value)


def shape(value):
    """The value with its types, since 1 == 1.0."""
    if isinstance(value, Term):
        return {value.name: shape(value.args)}
    return [shape(item) for item in value] if isinstance(value, tuple) else (type(value), value)


def echo(text):
    return runtime.call(f"echo({text})")


@given(values)
@settings(max_examples=300, deadline=None, derandomize=True)
def test_any_value_comes_back(value):
    assert shape(echo(written(value))) == shape(value)


@given(tables)
@settings(max_examples=200, deadline=None, derandomize=True)
def test_long_tables_come_back_whether_ragged_or_not(rows):
    for value in (tuple(rows * 60), rows[0] * 120):
        assert shape(echo(written(value))) == shape(value)


@given(st.lists(st.text(), min_size=1, max_size=3))
@settings(deadline=None, derandomize=True)
def test_raw_texts_need_no_escaping(texts):
    install()
    texts.append("\0'\"\\\r\n. halt. 😀")
    assert runtime.call("echo(texts)", texts=texts) == tuple(texts)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("'é'(a)", Term("é", "a")),
        (str(2**70), 2**70),
        ("[a,b|c]", Term(CONS, "a", Term(CONS, "b", "c"))),
        ('"a string"', "a string"),
        ("{}(','(a,b))", Term("{}", Term(",", "a", "b"))),
        ("-(1)", Term("-", 1)),
        ("'$VAR'(1)", Term("$VAR", 1)),
        ("[[],[a],'[]']", ((), ("a",), "[]")),
        ("-1.0Inf", -math.inf),
    ],
)
def test_terms_that_are_easily_mangled(text, value):
    assert shape(echo(text)) == shape(value)


def test_variables_keep_their_identity():
    first, second, third = echo("[X,Y,X]")
    assert isinstance(first, Variable)
    assert first == third != second


def test_integers_pass_pythons_limit_on_digits():
    limit = getattr(sys, "get_int_max_str_digits", int)()
    assert run("N is 7**20000, M is -N, findall([I], between(1, 99, I), L), Result = [[N],[M]|L]")[:3] == (
        (7**20000,),
        (-(7**20000),),
        (1,),
    )
    assert getattr(sys, "get_int_max_str_digits", int)() == limit


def test_deep_terms():
    term, depth = echo("f([" * 10_000 + "a" + "])" * 10_000), 0
    while term != "a":
        ((term,),), depth = term.args, depth + 1
    assert depth == 10_000


def test_a_list_of_a_million():
    assert run("numlist(1, 1000000, Result)") == tuple(range(1, 1_000_001))
