import copy
import pickle

import pytest

from topdown import FileError, KnowledgeBase, LimitError, Limits, Term, TopdownError, UsageError


def again(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("duplicate", [again, copy.copy, copy.deepcopy])
def test_a_knowledge_base_keeps_its_states_commands_and_options(duplicate):
    kb = KnowledgeBase.from_text("always assert b when a.", semantics="dynamic", limits=Limits(depth=3))
    kb.update("c.")
    kb.update("a.", name="x", after=1)
    other = duplicate(kb)
    assert (other.states, other.semantics) == (kb.states, "dynamic")
    other.update()
    assert other.holds("b") and kb.newest == 3
    kb.close()
    assert [other.undo(), other.undo()] == [3, 2]
    with pytest.raises(LimitError, match="nested more than 3"):
        other.update("p(f(f(f(f(f(a)))))).")
    with pytest.raises(UsageError, match="closed"):
        duplicate(kb)


def test_a_copy_does_not_save_over_a_changed_file(tmp_path):
    file = tmp_path / "kb.dlp"
    file.write_text("a.")
    pickled = pickle.dumps(KnowledgeBase.load(file))
    file.write_text("b.")
    with pytest.raises(FileError, match="has changed"):
        pickle.loads(pickled).save(file)


def test_the_first_layout_still_loads_and_a_later_one_is_refused():
    chapters = [("f", "a.", 1, False, None, ()), ("<update>", "b.", 2, True, "two", (0,))]
    state = {"version": 1, "semantics": "wf", "limits": {"depth": 9}, "chapters": chapters, "readings": {}}
    kb = KnowledgeBase.__new__(KnowledgeBase)
    kb.__setstate__(state)
    assert kb.holds("b, not a", at="two")
    with pytest.raises(UsageError, match="later topdown"):
        kb.__setstate__({"version": 99})


def test_answers():
    kb = KnowledgeBase.from_text("p(f(1.5, [a])). p(b) :- not p(b).")
    answers = kb.query("p(X)")
    other = again(answers)
    assert other == answers and (other.query, other.state, other.semantics) == ("p(X)", 1, "wf")
    assert [x.instance for x in other] == ["p(b)", "p(f(1.5,[a]))"]
    assert other[1].bindings["X"] == Term("f", 1.5, ("a",))


@pytest.mark.parametrize("text", ["a :- . b :- .", "a :- not a.", "a :- 1 / 0 > 1.", "#state after x."])
def test_errors(text):
    with pytest.raises(TopdownError) as raised:
        KnowledgeBase.from_text(text, semantics="refined").query("a")
    error, other = raised.value, again(raised.value)
    assert (type(other), str(other)) == (type(error), str(error))
    assert list(map(str, getattr(other, "rules", ()))) == list(map(str, getattr(error, "rules", ())))
