"""Arithmetic is held to Python's fractions, in rules and goals, and a whole number is one term."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from topdown import KnowledgeBase, Term


def exact(number):
    return Fraction(repr(number))


def nearest(fraction):
    number = int(fraction) if fraction.denominator == 1 else float(fraction)
    return int(number) if number == int(number) and abs(number) < 1e15 else number


def rounded(x, places=0):
    whole = math.floor(abs(x) * 10**places + Fraction(1, 2))
    return Fraction(whole if x > 0 else -whole, 10**places)


FUNCTIONS = {"round": rounded, "floor": math.floor, "ceiling": math.ceil, "truncate": math.trunc}
SHAPES = [
    *("({}+{})", "({}-{})", "({}*{})", "({}/{})", "min({},{})", "max({},{})", "abs({})", "(-({}))"),
    *("round({})", "round({},2)", "floor({})", "ceiling({})", "truncate({})", "({}**2)"),
]


def random_number(rng):
    digits = rng.choice([1, 2, 4, 7, 7, 10, 13, 15, 16, 17, 20])
    return nearest(
        Fraction(rng.randrange(-(10**digits), 10**digits), 10 ** rng.choice([0, 0, 1, 2, 2, 4, 6, 9]))
    )


def random_expression(rng, depth):
    """The same expression for topdown, and for Python."""
    if not depth or rng.random() < 0.2:
        leaf = rng.choice(["A", "B", "C", "A", "B", "0.15", "12", "0", "2.5"])
        return leaf, leaf if leaf.isalpha() else f"F('{leaf}')"
    shape, parts = rng.choice(SHAPES), [random_expression(rng, depth - 1) for _ in "xy"]
    ours, theirs = zip(*parts, strict=True)
    return shape.format(*ours), f"F({shape.format(*theirs)})"


@pytest.mark.parametrize("seed", range(4))
def test_expressions_and_comparisons_agree_with_fractions(seed):
    rng = random.Random(seed)
    rows = [(number, *(random_number(rng) for _ in "ABC")) for number in range(150)]
    for _ in range(40):
        (ours, theirs), (other, others) = random_expression(rng, 3), random_expression(rng, 1)
        values = {}
        for number, *row in rows:
            names = {**FUNCTIONS, "F": Fraction, **dict(zip("ABC", map(exact, row), strict=True))}
            try:
                values[number] = eval(theirs, names), eval(others, names)
            except ZeroDivisionError:
                continue
        with KnowledgeBase.from_text(":- dynamic v/4.") as kb:
            kb.add_facts("v", [rows[number] for number in values])
            found = {a.bindings["N"]: a.bindings["X"] for a in kb.query(f"v(N,A,B,C), X is {ours}")}
            for number, (value, _) in values.items():
                wanted = nearest(value)
                assert found[number] == wanted or exact(found[number]) == value, (ours, rows[number])
                assert abs(wanted) >= 1e15 or type(found[number]) is type(wanted), (ours, rows[number])
            less = {a.bindings["N"] for a in kb.query(f"v(N,A,B,C), not {ours} >= {other}")}
            assert less == {number for number, (left, right) in values.items() if left < right}, (ours, other)


def test_money_times_a_rate_is_never_a_penny_out():
    with KnowledgeBase.from_text("tax(C,T) :- between(1,10000,C), P is C/100, T is round(P*0.15, 2).") as kb:
        found = [answer.bindings["T"] for answer in kb.query("tax(C,T)")]
    assert found == [nearest(rounded(Fraction(15 * cents, 10_000), 2)) for cents in range(1, 10_001)]


@pytest.mark.parametrize(
    ("goal", "value"),
    [
        ("X is 0.1+0.2", 0.3),
        ("X is floor(19.99*100)", 1999),
        ("X is 2.5*4", 10),
        ("X is 1/3*3", 1),
        ("X is float(10)", 10),
        ("X is sqrt(16)", 4),
        ("X is 1.05**2", 1.1025),
        ("X is 2** -2", 0.25),
        ("X is 4**0.5", 2),
        ("X is log(10,0.001)", -3),
        ("X is 2.5*4 mod 3", 1),
        ("X is 1.0e-300*1.0e-300", 0),
        ("X is 1.0e20+1", 10**20 + 1),
        ("X is round(1.0e-320, 400)", 1e-320),
        ("X is 0.5**(10**12)", 0),
        ("X = 1.0e15", 1e15),
        ("X = -0.0", 0),
        ("X = 1, 1.0e23 =:= 10**23, 0.34+0.01 =< 0.35", 1),
        ("sum_list([0.1,0.2,0.7],X)", 1),
        ("atom_number('10.00',X)", 10),
        ("aggregate_all(sum(V), member(V,[0.1,0.2,1.0e-9]), X)", 0.300000001),
        ("aggregate_all(sum(V/3), member(V,[1,1,1]), X)", 1),
        ("aggregate_all(avg(V), member(V,[0.1,0.2,0.3]), X)", 0.2),
        ("X = 1, not aggregate_all(avg(V), member(V,[]), _)", 1),
    ],
)
def test_values(goal, value):
    with KnowledgeBase() as kb:
        assert [repr(answer.bindings["X"]) for answer in kb.query(goal)] == [repr(value)]


@pytest.mark.parametrize(
    "written", ["10.0", "10.000", "1.0e1", "9.99999999999999999999", "10.0000000000000000001"]
)
@pytest.mark.parametrize("others", [0, 20])
def test_a_whole_number_is_an_integer_in_text(written, others):
    padding = "".join(f"q({n}.5,'1.0',a1). % 2.0 isn't\n" for n in range(others))
    with KnowledgeBase.from_text(f"{padding}p({written},[-{written}]).\np({written},'1.0').\n") as kb:
        kb.update(f"r({written}).")
        assert [str(each) for each in kb.query("p(X,Y)")] == ["X = 10, Y = '1.0'", "X = 10, Y = [-10]"]
        assert kb.holds("r(10)") and kb.holds("s(10)", given=f"s({written}).")


@pytest.mark.parametrize("ten", [10.0, Decimal("10.00"), Decimal("1E+1")])
def test_a_whole_number_is_an_integer_from_python(ten):
    with KnowledgeBase.from_text("#external e(-). p(10).") as kb:
        kb.define("e(-)", lambda: [(ten,)])
        kb.add_facts("q", [(ten,)])
        kb.update("r(X).", bind={"X": ten})
        kb.update([Term("s", ten)])
        assert kb.holds("e(10), q(10), r(10), s(10)")
        assert all(kb.holds("p(X)", bind={"X": ten}) for _ in range(3))
        kb.update("not p(10.0).")
        assert not kb.holds("p(10)")
