"""Compiled code and reused answers follow a random program through its updates.

The same calls go to a knowledge base that has every rewriting switched off.
"""

from random import Random

import pytest
from agreement import quietly
from switches import REWRITINGS
from thresholds import lowered

from topdown import EvaluationError, KnowledgeBase
from topdown.knowledge_base import core_of
from topdown.limits import NEVER

STORED = {"e": 2, "f": 2, "u": 1, "v": 1, "k": 2}
DERIVED = {"a": 2, "b": 2, "c": 1, "d": 2, "g": 1, "h": 2}
ARITY = STORED | DERIVED

# `one` and `two` are lower predicates of that arity, `own` is the head's, and `n` is a number.
BODIES = {
    1: ["{one}(X)", "{two}(X,_)", "{two}({n},X)", "{two}(X,X)", "{two}(X,Z), {own}(Z)"],
    2: [
        "{two}(X,Y)",
        "{two}(Y,X)",
        "{two}(X,Z), {two}(Z,Y)",
        "{one}(X), {two}({n},Y)",
        "{one}(X), aggregate_all(count, {two}(X,_), Y)",
        "{one}(X), aggregate_all(sum(W), {two}(W,X), Y)",
        "{one}(X), ({two}(X,W) -> Y = W ; Y = {n})",
        "{two}(X,Z), {own}(Z,Y)",
        "{own}(X,Z), {two}(Z,Y)",
        "{own}(X,Z), {own}(Z,Y)",
        "{two}(X,Z), ({own}(Z,Y) ; Y = Z)",
        "{two}(X,A), {own}(A,B), {two}(Y,B)",
        "{own}(X,Z), Z < 4, Y is Z+1",
        "{one}(X), X > 0, M is X-1, {own}(M,Y)",
    ],
}
TESTS = [
    "{one}(X)",
    "not {one}(X)",
    "not -{one}(X)",
    "X > {n}",
    "X =< {n}",
    "not {two}(X,_)",
    "({one}(X) ; {two}(X,{n}))",
    "forall({two}(X,Q), {one}(Q))",
]


def atom(name, arguments):
    return f"{name}({','.join(map(str, arguments[: ARITY[name]]))})"


def fact(rng, names=(*STORED, "e", "e", "f", "a", "c")):
    return atom(rng.choice(names), rng.choices(range(5), k=2))


def rule(rng, own, signs=("",)):
    lower = list(ARITY)[: list(ARITY).index(own)]

    def filled(shape):
        one, two = (rng.choice([name for name in lower if ARITY[name] == arity]) for arity in (1, 2))
        return shape.format(one=one, two=two, own=own, n=rng.randrange(5))

    body = rng.choice(BODIES[ARITY[own]])
    sign = "" if "{own}" in body else rng.choice(signs)
    return (
        f"{sign}{atom(own, 'XY')} :- {', '.join(map(filled, [body, *rng.sample(TESTS, rng.randrange(2))]))}"
    )


def statement(rng):
    if rng.random() < 0.2:
        return rule(rng, rng.choice(list(DERIVED)), ("", "", "not ", "-"))
    return rng.choice(["", "", "", "not ", "-"]) + fact(rng)


def calls(rng):
    """Each is the name of a method, with its arguments and its options."""
    said = [fact(rng, "eefuv") for _ in range(rng.choice([8, 30]))]
    said += [rule(rng, own) for own in DERIVED for _ in range(rng.randint(1, 3))]
    declared = ", ".join(f"{sign}{name}/{arity}" for name, arity in ARITY.items() for sign in ("", "-"))
    yield "update", [f":- dynamic {declared}. #functional k/2. {'. '.join(said)}."], {}
    goals = [atom(name, [rng.choice([free, rng.randrange(5)]) for free in "XY"]) for name in DERIVED]
    states = 1
    for _ in range(25):
        if states > 1 and rng.random() < 0.1:
            states -= 1
            yield "undo", [], {}
        else:
            said.append(statement(rng))
            text = rng.choice([*[said[-1]] * 5, f"retract ({rng.choice(said)})", f"assert event {fact(rng)}"])
            parents = rng.sample(range(1, states + 1), min(states, rng.randint(1, 2)))
            states += 1
            yield "update", [f"{text}."], {"after": parents} if rng.random() < 0.15 else {}
        for goal in rng.sample(goals, 4):
            options = {"at": rng.randint(1, states), "given": f"{statement(rng)}."}
            yield "query", [goal], {name: value for name, value in options.items() if rng.random() < 0.15}


def outcome(kb, method, arguments, options):
    try:
        result = getattr(kb, method)(*arguments, **options)
    except EvaluationError:
        return EvaluationError
    return sorted(map(str, result)) if method == "query" else None


@pytest.mark.parametrize("seed", range(12))
def test_the_rewritings_change_no_answer_while_the_rules_change(seed):
    rng = Random(seed)
    with lowered(rng), quietly(), KnowledgeBase() as fast, KnowledgeBase() as plain:
        core_of(plain).store.ask(f"switch_off([{','.join(REWRITINGS)}])", NEVER)
        outcomes = []
        for call in calls(rng):
            outcomes.append(outcome(plain, *call))
            assert outcome(fast, *call) == outcomes[-1], call
    assert any(isinstance(each, list) and each for each in outcomes)
