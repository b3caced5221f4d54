import itertools
import random
from contextlib import suppress
from decimal import ROUND_HALF_UP, Decimal

import pytest
from asking import ask

from topdown import EvaluationError, KnowledgeBase, LimitError

UNARY = """- + \\ abs sign sqrt exp log log2 sin cos tan asin acos atan
    float integer truncate round ceiling floor msb"""
BINARY = "+ - * / // ** ^ << >> /\\ \\/ mod rem div xor gcd min max atan2 log round"
EDGES = [0, 1, -1, 2, -3, 0.0, -0.0, 0.5, -2.5, 1e308, 5e-324, 2**63, -(2**63), 10**400, "a"]


@pytest.mark.parametrize(
    ("name", "arity"), [*((x, 1) for x in UNARY.split()), *((x, 2) for x in BINARY.split())]
)
def test_each_function_at_its_edges_has_a_number_or_a_plain_error(name, arity):
    goal = f"X is '{name.replace(chr(92), chr(92) * 2)}'({', '.join('AB'[:arity])})"
    numbers = 0
    with KnowledgeBase() as kb:
        for values in itertools.product(EDGES, repeat=arity):
            with suppress(EvaluationError, LimitError):
                (answer,) = kb.query(goal, bind=dict(zip("AB", values, strict=False)), timeout=30)
                assert type(answer.bindings["X"]) in (int, float), values
                numbers += 1
    assert numbers


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("log(2,8)", "3"),
        ("log(10,1000)", "3"),
        ("log(4,2)", "0.5"),
        ("round(2.675,2)", "2.68"),
        ("round(-0.125,2)", "-0.13"),
        ("round(1250,-2)", "1300"),
        ("round(7,2)", "7"),
        ("round(1.0e-7,7)", "1.0e-07"),
    ],
)
def test_values(expression, value):
    with KnowledgeBase() as kb:
        assert repr(kb.query(f"X is {expression}")[0].bindings["X"]) == repr(
            float(value) if "." in value else int(value)
        )


@pytest.mark.parametrize("expression", ["msb(0)", "msb(-1)", "log(1,2)", "log(2,0)", "round(1.5,0.5)"])
def test_undefined_values(expression):
    with pytest.raises(EvaluationError):
        ask("", f"X is {expression}")


def test_round_agrees_with_decimal():
    rng = random.Random(4)
    cases = [(round(rng.uniform(-999, 999), rng.randrange(5)), rng.randrange(-2, 4)) for _ in range(500)]
    with KnowledgeBase() as kb:
        kb.add_facts("case", cases)
        answers = kb.query("case(V,P), X is round(V,P)")
    assert len(answers) == len(set(cases))
    for value, places, rounded in (answer.bindings.values() for answer in answers):
        assert rounded == float(
            Decimal(repr(value)).quantize(
                Decimal(10) ** -places if places > 0 else Decimal(f"1e{-places}"), ROUND_HALF_UP
            )
        )
