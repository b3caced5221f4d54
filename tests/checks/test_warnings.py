"""The warnings that are not doubts. A correct program hears nothing."""

import warnings
from contextlib import contextmanager
from pathlib import Path

import pytest

from topdown import EvaluationError, KnowledgeBase, TopdownWarning
from topdown.engine import runtime

EXAMPLES = Path(__file__).parents[2] / "examples"


@contextmanager
def heard():
    told = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", TopdownWarning)
        yield told
    told += [each.message for each in caught]


@pytest.mark.parametrize("path", [*EXAMPLES.rglob("*.dlp"), *EXAMPLES.rglob("*.lups")], ids=lambda p: p.name)
def test_the_examples_have_no_warning(path):
    with heard() as told:
        KnowledgeBase.load(path).close()
    assert told == []


@pytest.mark.parametrize("rule", ["b", "p(Y) :- q(Y), not r(Y,_)", "not q(2) :- (b ; q(1))"])
def test_a_background_rule_cannot_be_retracted(rule):
    text = "#background. b. p(X) :- q(X), not r(X,_). not q(2) :- (b ; q(1)). #state. q(1)."
    with heard() as told, KnowledgeBase.from_text(text) as kb:
        kb.update(f"retract {rule}.")
    assert ["background rules cannot be retracted" in each.message for each in told] == [True]


def test_a_later_file_may_define_a_name(tmp_path):
    (tmp_path / "rules.dlp").write_text("bird(a). p(X) :- birds(X).")
    (tmp_path / "facts.dlp").write_text("birds(b).")
    with heard() as told:
        KnowledgeBase.load(tmp_path / "rules.dlp", tmp_path / "facts.dlp").close()
    assert told == []


def test_an_update_that_its_warning_stopped_is_stopped_again():
    with KnowledgeBase.from_text("member(a,b).") as kb, warnings.catch_warnings():
        warnings.simplefilter("error", TopdownWarning)
        for _ in range(2):
            with pytest.raises(TopdownWarning):
                kb.update("retract member(c,d).")
        assert kb.newest == 1 and kb.check() == []


def test_a_goal_on_a_predicate_that_nothing_mentions():
    with KnowledgeBase.from_text("n(1). present.") as kb, heard() as told:
        assert kb.holds("(n(1) ; absent)") and not kb.holds("presence")
        assert kb.holds("hour(19)", given="hour(19).")
    assert [(each.message[-20:], each.hint) for each in told] == [
        ("er mentions absent/0", "did you mean present/0?"),
        (" mentions presence/0", "did you mean present/0?"),
    ]


def test_check_lists_a_predicate_with_no_rules_as_a_warning():
    (finding,) = KnowledgeBase.from_text("bird(a). fly(B) :- bird(B), not injured(B).").check()
    assert (finding.kind, finding.is_error, str(finding.place)) == ("undefined", False, "<text>:1:33")


def test_a_small_update_and_a_known_goal_take_one_request_each(monkeypatch):
    with KnowledgeBase.from_text("at(1). p(X) :- at(X), not away(X).") as kb:
        kb.holds("p(1)")
        requests, call = [], runtime.call
        monkeypatch.setattr(
            runtime, "call", lambda request, **more: requests.append(request) or call(request, **more)
        )
        kb.update("not at(1). at(2). new(2).")
        assert kb.holds("p(2)") and len(requests) == 2


def test_what_is_known_to_need_no_doubt_is_judged_again_after_an_update_or_an_undo():
    with heard():
        kb = KnowledgeBase.from_text("suspended(a). ok. may :- not suspnded(a).")
    assert kb.holds("ok")
    kb.update(":- dynamic suspnded/1.")
    assert kb.holds("may", at=1) and kb.fork().holds("may", at=1)
    kb.undo()
    for each in (kb, kb.fork()):
        with pytest.raises(EvaluationError, match="suspnded/1"):
            each.holds("may", at=1)
