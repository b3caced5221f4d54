"""What the first release ran or stored means the same. Never regenerate its pickles."""

import pickle
from datetime import date
from pathlib import Path

import pytest

from topdown import EvaluationError, KnowledgeBase, StateError, TopdownWarning, UsageError

FIXTURES = Path(__file__).parents[1] / "fixtures"


def unpickled(name):
    return pickle.loads((FIXTURES / name).read_bytes())


def test_a_pickled_knowledge_base_opens():
    kb = unpickled("knowledge-base-2.pickle")
    assert [str(*kb.query("rate(R)", at=state)) for state in (1, "raised", 3)] == ["R = 1", "R = 2", "R = 3"]
    assert (kb.states[1].time.isoformat(), kb.states[2].parents) == ("2020-01-01T09:00:00+00:00", (1,))


def test_a_pickle_may_define_the_name_of_a_form_after_using_it(tmp_path):
    kb = unpickled("own-findall-1.pickle")
    kb.save(tmp_path / "saved.dlp")
    for each in (kb, pickle.loads(pickle.dumps(kb)), KnowledgeBase.load(tmp_path / "saved.dlp")):
        assert [bool(each.holds("p", at=x.number)) for x in each.states] == [False, True]


@pytest.mark.parametrize("at", ["2023-01-15", date(2024, 1, 1)])
def test_a_time_is_no_state_when_no_state_has_one(at):
    kb = KnowledgeBase.from_text("#state '2024-01-01'.\na.\n#state '2024-02-01'.\nnot a.")
    assert kb.holds("a", at="2024-01-01")
    with pytest.raises(StateError, match="no state"):
        kb.query("a", at=at)


@pytest.mark.parametrize("word", ["use_module", "ensure_loaded"])
def test_a_constraint_may_use_the_name_of_a_loader(word):
    kb = KnowledgeBase.from_text(f"{word}(gpl).\n:- {word}(gpl).")
    assert [finding.kind for finding in kb.check()] == ["constraint"]


@pytest.mark.parametrize("name", ["exported-1.pl", "exported-2.pl"])
def test_an_export_is_not_read_as_facts(name):
    with pytest.raises(UsageError, match="an export for Prolog"):
        KnowledgeBase.load(FIXTURES / name)


@pytest.mark.parametrize("name", ["stored-1-doubts.db", "stored-1-doubts-refined.db"])
def test_a_database_opens_though_it_has_doubts_and_computes_with_bare_dates(name):
    with pytest.warns(TopdownWarning):
        kb = KnowledgeBase.load(FIXTURES / name)
    assert kb.newest == 3 and kb.holds("last, joined(ann, '2024-01-15'), price(a, 10)")
    for goal in ("admin(eve)", "may(ann)", "recent(_)", "due(_)", "short"):
        with pytest.raises(EvaluationError):
            kb.holds(goal)
