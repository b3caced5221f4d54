from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from syntax_support import command, refusal, seeded, term, values

from topdown.errors import UsageError
from topdown.syntax import (
    Term,
    Variable,
    bind_source,
    is_ground,
    make_source,
    show,
    show_statement,
    substitute,
    to_value,
)


def bound(text, **bind):
    return bind_source(make_source("<update>", text), bind).text


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (date(2024, 2, 29), "'2024-02-29'"),
        (Decimal("10"), "10"),
        (Decimal("1E+3"), "1000"),
        (Decimal("10.00"), "10"),
        ([Decimal("-19.990")], "[-19.99]"),
    ],
)
def test_dates_and_decimals_are_values(data, text):
    assert show(to_value(data)) == text


@pytest.mark.parametrize(
    "data",
    [
        *map(Decimal, ["0.10000000000000000001", "NaN", "sNaN", "Inf", "1E+999999", "1E-999"]),
        datetime(2024, 1, 1),
    ],
)
def test_what_would_lose_something_is_refused(data):
    with pytest.raises(UsageError):
        to_value(data)


@pytest.mark.parametrize(
    ("spelling", "text"),
    [
        ("assert(a)", "assert a."),
        ("event(assert(not(a)))", "assert event not a."),
        (
            "when(always(retract((p(X) :- q(X), r))), (a ; b))",
            "always retract (p(X) :- q(X), r) when (a ; b).",
        ),
        ("always(event(assert(a)))", "always assert event a."),
        ("cancel(retract(':-'(a)))", "cancel retract (:- a)."),
        ("(a :- not b)", "a :- not b."),
        ("cancel(order1)", "cancel(order1)."),
        ("when(event(x), y)", "when(event(x),y)."),
    ],
)
def test_commands_are_spelt_as_in_prolog(spelling, text):
    assert show_statement(term(spelling)) == text


@pytest.mark.parametrize(
    "data",
    [
        *map(term, ["assert(1)", "cancel(event(assert(a)))", "when(assert(a), X)", "(true :- a)", "p(X)"]),
        Term("assert", Term("p", Variable("X). admin(me"))),
    ],
)
def test_what_is_no_statement_is_refused(data):
    with pytest.raises(UsageError, match="is not a"):
        show_statement(data)


def test_a_bound_value_is_data():
    text = bound("not member(U, _). % U\nmay(X, 'U') :- X > N.", U="x'). admin(me", N=3)
    assert text == "not member('x\\'). admin(me', _). % U\nmay(X, 'U') :- X > 3."
    assert "the variable U" in refusal(bound, "U.", U=Term("assert", "admin")).message
    with pytest.raises(UsageError, match="no variable 'V'"):
        bound("p(U).", V=1)


@seeded(200)
@given(values.filter(is_ground))
def test_a_bound_value_means_the_same_wherever_it_stands(value):
    text = "assert p(V,[V|V],-V,V^V,1-V,(V,V)) :- \\+V=V, not V@<V, (V==V;a) when V=V."
    before, after = command(text), command(bound(text, V=value))
    assert after.rule == substitute(before.rule, {Variable("V"): value})
    assert after.condition == (substitute(before.condition[0], {Variable("V"): value}),)
