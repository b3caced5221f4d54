"""What Python and Prolog must both say, they say alike."""

import subprocess
from pathlib import Path

import pytest

from topdown import EvaluationError, KnowledgeBase, LimitError, Limits
from topdown.limits import exceeded

LIBRARY = Path(__file__).parents[2] / "prolog"


def swipl(goal):
    command = ["swipl", "-f", "none", "-p", f"library={LIBRARY}", "-g", "use_module(library(topdown))"]
    run = subprocess.run(
        [*command, "-g", goal, "-t", "halt"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout + run.stderr


def test_the_limits_have_the_same_defaults():
    printed = swipl("forall(topdown_base:default_limit(Name, Value), format('~w ~w~n', [Name, Value]))")
    defaults = {name: int(value) for name, value in map(str.split, printed.splitlines())}
    assert defaults == {name: getattr(Limits(), name) for name in ("depth", "digits", "steps")}


@pytest.mark.parametrize(
    ("name", "text"), [("depth", "p(z). p(s(X)) :- p(X)."), ("digits", "p(X) :- X is 10**5000.")]
)
def test_the_reader_and_the_engine_word_a_limit_alike(name, text):
    limits = Limits(depth=1_200, digits=1_200)
    with KnowledgeBase.from_text(text, limits=limits) as kb, pytest.raises(LimitError) as caught:
        kb.query("p(X)")
    error, readers = caught.value, exceeded(limits, name)
    assert (error.limit, error.message) == (name, readers.message) and "1,200" in error.message


@pytest.mark.parametrize("expression", ["1.5 mod 2", "1/0", "sqrt(-1)", "a+1", "exp(1000)"])
def test_an_error_has_the_same_words_and_hint_in_both_languages(expression):
    with KnowledgeBase() as kb, pytest.raises(EvaluationError) as caught:
        kb.query(f"X is {expression}")
    printed = swipl(f"kb_create(KB), catch(kb_holds(KB, _ is {expression}), E, print_message(warning, E))")
    assert caught.value.message in printed and f"hint: {caught.value.hint}" in printed


def test_a_huge_culprit_is_cut_short():
    with KnowledgeBase() as kb, pytest.raises(EvaluationError) as caught:
        kb.query("Y = L, X is Y + 1", bind={"L": list(range(50_000))})
    assert caught.value.message.startswith("arithmetic on [0,1,2,") and len(caught.value.message) < 200


def test_a_doubt_has_the_same_words_in_plain_prolog():
    with KnowledgeBase() as kb, pytest.raises(EvaluationError) as caught:
        kb.update("suspended(a). may :- not suspnded(a).")
    update = "kb_update(KB, [suspended(a), (may :- not(suspnded(a)))], _)"
    printed = swipl(f"kb_create(KB), catch({update}, E, print_message(warning, E))")
    assert caught.value.message in printed and f"hint: {caught.value.hint}" in printed


def test_the_hint_cures_an_aggregate_that_asks_for_all_of_its_own_predicate():
    text = "k(1). k(2). level(X,N) :- k(X), aggregate_all(count, ({}), N)."
    with (
        KnowledgeBase.from_text(text.format("level(Y,_), Y < X")) as kb,
        pytest.raises(EvaluationError) as caught,
    ):
        kb.query("level(2,N)")
    assert "bind the inner call's arguments" in caught.value.hint
    with KnowledgeBase.from_text(text.format("k(Y), Y < X, level(Y,_)")) as kb:
        assert kb.holds("level(2,1)")
