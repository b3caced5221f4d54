"""Holding the engine against the brute-force reference."""

import re
import warnings
from contextlib import suppress

from reference import Reference, programs

from topdown import KnowledgeBase, NoModelError
from topdown.syntax import show


def goals(text):
    if "known(" in text:
        return ["p(X)", "q(X)", "r(X)", "-p(X)", "t(X,Y)", "e(X,Y)", "t(a,Y)", "p(a)", "not p(X)"]
    return programs.goals(text)


def answers(kb, goal, at=None, **options):
    """In the form that the reference gives."""
    try:
        found = kb.query(goal, at=at, **options)
    except NoModelError:
        return None
    return {
        (tuple(sorted((k, show(v)) for k, v in each.bindings.items())), each.truth.value) for each in found
    }


def models(kb, at=None, **options):
    return {frozenset(map(show, model)) for model in kb.models(at=at, **options)}


def assert_state_agrees(kb, reference, text, at):
    for goal in goals(text):
        assert answers(kb, goal, at) == reference.answers(goal, at), f"{goal} at {at} of\n{text}"
    if kb.semantics != "wf":
        assert models(kb, at) == reference.models(at), f"models at {at} of\n{text}"


def assert_agrees(text, semantics, states=None):
    """At each state, both when the text is loaded whole and when it arrives a state at a time."""
    reference = Reference(text, semantics)
    if not reference.loads():
        return
    states = states or range(reference.newest + 1)
    first, *later = re.split(r"(?m)^(?=#state)", text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with KnowledgeBase.from_text(text, semantics=semantics) as kb:
            for at in states:
                assert_state_agrees(kb, reference, text, at)
        if any(re.search(r"#(?!state)", update) for update in later):
            return
        with KnowledgeBase.from_text(first, semantics=semantics) as kb:
            for update in later:
                # Code and tables of the states so far, and of one that was taken back, must do no harm.
                with suppress(NoModelError):
                    kb.update(re.sub(r"^#state.*", "", later[-1]))
                    answers(kb, goals(text)[0], semantics="wf")
                    kb.undo()
                if kb.update(update) in states:
                    assert_state_agrees(kb, reference, text, kb.newest)
            for at in states:
                assert_state_agrees(kb, reference, text, at)
