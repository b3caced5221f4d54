import enum
import pickle

import pytest
from hypothesis import given
from syntax_support import command, seeded, term, values

from topdown.errors import LimitError, UsageError
from topdown.limits import Limits
from topdown.syntax import (
    CONS,
    Term,
    Variable,
    canonical,
    check_value,
    depth,
    is_ground,
    make_list,
    match,
    show,
    show_rule,
    sort_key,
    substitute,
    unify,
    variables,
)

X, Y = Variable("X"), Variable("Y")


def nested(levels, wrap, value="z"):
    for _ in range(levels):
        value = wrap(value)
    return value


def test_a_whole_number_is_one_term_below_ten_to_the_fifteenth():
    assert Term("p", 1) == Term("p", 1)
    assert len({Term("p", 1), Term("p", 1.0), Term("p", (1,)), Term("p", (1.0,)), Term("p", [1])}) == 2
    assert Term("p", 0.0) == Term("p", -0.0)
    assert Term("p", 1e15) != Term("p", 10**15)


def test_a_term_cannot_be_changed():
    with pytest.raises(AttributeError):
        Term("p", 1).name = "q"


def test_repr_is_the_python_expression():
    assert repr(Term("p", "a", [1], Term("f", 2.5, ()))) == "Term('p', 'a', (1,), Term('f', 2.5, ()))"


def test_enums_count_as_their_values():
    colour = enum.Enum("Colour", {"RED": "red"}, type=str).RED
    assert str(Term("p", colour, enum.IntEnum("Size", "SMALL").SMALL)) == "p(red,1)"


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (("p", True), "True cannot be a term"),
        (("p", [[None]]), "None cannot be a term"),
        (("p", float("nan")), "nan cannot be a term"),
        (("p", "\ud800"), "lone surrogate"),
        (("p", b"a"), "type bytes"),
        (("p",), "at least one argument"),
        ((1, 2), "must be a str"),
        ((CONS, 1, ()), "a list is not a Term"),
    ],
)
def test_bad_arguments_are_refused(args, message):
    with pytest.raises(UsageError, match=message):
        Term(*args)


def test_a_cyclic_list_is_refused():
    cycle = []
    cycle.append(cycle)
    with pytest.raises(UsageError, match="contains itself"):
        Term("p", cycle)


def test_standard_order():
    ordered = term("[X, -3, 1.0, 1, 1.5, [], 'A', '[]', a, z(b), [a], [a,b], [b], a(a,a), a(a,b), a(a,a,a)]")
    assert show(tuple(sorted(ordered[3:] + ordered[2::-1], key=sort_key))) == show(ordered)
    assert Term("p", 2) < Term("p", "a") <= Term("p", "a")


@pytest.mark.parametrize(
    ("make", "levels"),
    [
        (lambda: nested(999, lambda inner: Term("s", inner), X), 999),
        (lambda: nested(999, lambda inner: (inner,), X), 999),
        (lambda: nested(999, lambda inner: Term("-", 1, inner), X), 999),
        (lambda: make_list(range(100_000), X), 1),
    ],
)
def test_large_terms_overflow_nothing(make, levels):
    value = Term("p", make())
    assert depth(value) == levels + 1
    copy = pickle.loads(pickle.dumps(value))
    assert copy == value == term(str(value))
    assert hash(copy) == hash(value)
    assert repr(value).startswith("Term('p', ")
    assert canonical(value).count("_0") == 1
    ground = substitute(value, {X: ()})
    assert is_ground(ground)
    assert match(value, ground) == unify(ground, value) == {X: ()}


def test_integers_of_any_length_read_and_print():
    number = -(10**20_000 + 7)
    assert show(number) == "-1" + "0" * 19_999 + "7"
    assert term(show(number)) == number


def test_limits_on_values():
    assert check_value([[999]], Limits(depth=2, digits=3)) == ((999,),)
    with pytest.raises(LimitError, match="--max-depth"):
        check_value(nested(200_000, lambda inner: [inner]), Limits())
    with pytest.raises(LimitError, match="more than 3 digits"):
        check_value(Term("p", -1000), Limits(digits=3))


def test_variables_come_in_order_of_first_occurrence():
    rule = command("p(Y, _) :- q(X, Y), not r(_).").rule
    assert variables(rule) == (Y, Variable("_", 1), X, Variable("_", 2))
    assert variables(rule.body) == (X, Y, Variable("_", 2))


def test_substitution_is_simultaneous_and_closes_lists():
    rule = command("p([a|X], Y) :- not q(X).").rule
    assert substitute(rule, {X: (Y,), Y: 1}) == command("p([a,Y], 1) :- not q([Y]).").rule


def test_a_blank_that_is_shared_gets_a_name():
    rule = substitute(command("p(X, X, _).").rule, {X: Variable("_", 7)})
    assert show_rule(rule) == "p(_G7,_G7,_)"


def test_match_is_one_way():
    assert match(term("f(X, [a|Y])"), term("f(Y, [a,b])")) == {X: Y, Y: ("b",)}
    assert match(term("f(a)"), term("f(X)")) is None
    assert match(term("f(X, X)"), term("f(1, 1.5)")) is None
    assert match(term("[X]"), term("[a,b]")) is None


def test_unify():
    assert unify(term("f(X, Y)"), term("f(g(Y), a)")) == {X: Term("g", "a"), Y: "a"}
    assert unify(term("f(X, Y)"), term("f(g(Y), [X])")) is None
    assert unify(X, X) == {}


@seeded(200)
@given(values, values)
def test_a_unifier_makes_both_sides_equal(a, b):
    assert unify(a, substitute(a, {X: "c"})) is not None
    if (unifier := unify(a, b)) is not None:
        assert sort_key(substitute(a, unifier)) == sort_key(substitute(b, unifier))
