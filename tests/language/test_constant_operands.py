"""The compiler folds constants into arithmetic, which must change neither a value nor an error."""

from itertools import product

import pytest
from asking import ask

from topdown import EvaluationError, LimitError

OPERANDS = ["0", "-1", "7", "0.0", "2.5", "a", "'2024-01-01'", "1.0e300", "100000000000000000000"]


def outcome(program):
    try:
        return ask(program, "p(Z)")
    except (EvaluationError, LimitError) as error:
        return error.place.line


@pytest.mark.parametrize(
    "test",
    ["Z is X*Y", "Z is 1+X/Y", "Z is X//Y", "Z is X mod Y", "Z is X^Y", "Z is round(X,Y)", "X/Y < 1, Z = 0"],
)
def test_operands_known_in_advance_act_as_those_found_later(test):
    for x, y in product(OPERANDS, repeat=2):
        found = f"n(1,{x},{y}).\np(Z) :- m(K), n(K,X,Y), {test}.\nm(1). m(2). n(3,1,1)."
        known = f"n({x},{y}).\np(Z) :- n(X,Y), {test}."
        assert outcome(known) == outcome(found), (x, y)
