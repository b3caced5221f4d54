"""Holding the engine against itself, with some of its rewritings switched off."""

from random import Random

from agreement import answers, goals, quietly

from topdown import EvaluationError, KnowledgeBase, NoModelError
from topdown.knowledge_base import core_of
from topdown.limits import NEVER

REWRITINGS = (
    "specialisation",
    "propagation",
    "unfolding",
    "merging",
    "caching",
    "reuse",
    "saturation",
    "estimates",
    "projection",
    "first_proof",
    "hoisting",
    "memo",
    "factoring",
    "descent",
    "inlining",
)


def outcomes(text, semantics, off):
    """The answers to each goal at each state, asked in an order that the text decides."""
    with quietly(), KnowledgeBase(semantics=semantics) as kb:
        core_of(kb).store.ask(f"switch_off([{','.join(off)}])", NEVER)
        try:
            kb.update(text)
        except (EvaluationError, NoModelError) as error:
            return {"loading": type(error)}
        questions = [(goal, at) for goal in goals(text) for at in range(1, kb.newest + 1)]
        Random(text).shuffle(questions)
        return {question: outcome(kb, *question) for question in questions}


def outcome(kb, goal, at):
    try:
        return answers(kb, goal, at)
    except EvaluationError:
        return EvaluationError


def assert_rewritings_agree(text, semantics):
    """With each rewriting off in turn, and with all off."""
    expected = outcomes(text, semantics, ())
    for off in (*([name] for name in REWRITINGS), REWRITINGS):
        found = outcomes(text, semantics, off)
        assert found.keys() == expected.keys(), f"loading without {off} of\n{text}"
        for question, value in found.items():
            assert value == expected[question], f"{question} without {off} of\n{text}"
