import warnings

import pytest

from topdown import KnowledgeBase, NoModelError, TopdownWarning


def timeline(text, goal, **options):
    """A letter for the goal's truth at each state."""
    with KnowledgeBase.from_text(text, **options) as kb:
        return "".join(kb.holds(goal, at=state.number).value[0] for state in kb.states)


@pytest.mark.parametrize(
    ("updates", "expected"),
    [
        (["assert a.", "", "retract a.", "", "a."], "ttfft"),
        (["assert event a.", ""], "tf"),
        (["a.", "assert event a.", ""], "ttt"),
        (["a.", "retract event a.", ""], "tft"),
        (["always assert a when b.", "b.", "", "not b.", ""], "ffttt"),
        (["always assert event a when b.", "b.", "not b.", ""], "fftf"),
        (["a. always retract a when b.", "b.", "not b.", ""], "ttff"),
        (["a. always retract event a when b.", "b.", "not b.", ""], "ttft"),
        (["always assert event a.", "", "cancel assert a.", ""], "ttff"),
        (["a.", "always retract event a.", "cancel retract a when b.", "cancel retract a."], "tfft"),
        (["assert a. retract a.", "", "a."], "cct"),
        (["#transient a/0. a.", ""], "tf"),
        (["#drop_conflicts. a. not a.", ""], "cf"),
        (["#dialect lups. a.", "assert event a.", ""], "ttf"),
        (["#dialect revision. in(a).", "out(a) :- out(b)."], "tf"),
    ],
)
def test_forms(updates, expected):
    assert timeline("\n#state.\n".join(updates), "a") == expected


def test_one_instance_of_a_general_rule_is_retracted():
    text = "p(X) :- q(X). q(a). q(b). #state. retract p(a) :- q(a). #state. q(c)."
    assert [timeline(text, f"p({name})") for name in "abc"] == ["tff", "ttt", "fft"]


def test_a_variable_that_the_condition_leaves_stays_a_variable():
    text = "key(k). #state. assert (opens(K, D) :- door(D)) when key(K). #state. door(new). key(late)."
    assert [timeline(text, f"opens({key}, new)") for key in ("k", "late")] == ["fft", "fff"]


def test_conditions_use_the_semantics_of_the_knowledge_base():
    text = "a :- not b. b :- not a. c :- a. c :- b. #state. assert d when c."
    assert timeline(text, "d", semantics="refined") == "ft"
    with pytest.warns(TopdownWarning, match="<text>:1:49: .*the condition c is undefined"):
        assert timeline(text, "d") == "ff"
    with pytest.raises(NoModelError):
        KnowledgeBase.from_text("a :- not a. #state. assert d when a.", semantics="refined")


@pytest.mark.parametrize(
    ("update", "message"),
    [
        ("retract p :- r, q.", "no rule in force matches p :- r, q"),
        ("cancel assert p.", "there is no `always assert` of p to cancel"),
        ("assert z when c.", "the condition c is contradictory"),
    ],
)
def test_warnings(update, message):
    kb = KnowledgeBase.from_text("p :- q, r. c. not c.")
    with pytest.warns(TopdownWarning, match=f"<update>:1:1: .*{message}"):
        kb.update(update)


def test_commands_that_match_give_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        kb = KnowledgeBase.from_text("p(X) :- q(X). always assert event e. always retract z.")
        kb.update("retract p(a) :- q(a). cancel assert e. retract y when q(a).")
    assert kb.newest == 2
