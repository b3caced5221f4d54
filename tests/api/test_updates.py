"""What an update can bring besides its text: a time, values, and the first settings."""

import pickle
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

import pytest

from topdown import KnowledgeBase, ParseError, StateError, Term, UsageError

LAW = """
#state first on 2013-01-07.
rate(1).
#state.
rate(2).
#state draft on 2015-01-01.
rate(3).
#state reform on 2019-04-06T09:30:00+02:00 after 2.
rate(4).
"""


@pytest.mark.parametrize(
    ("at", "state"),
    [
        (date(2013, 1, 6), 0),
        (date(2013, 1, 7), 2),
        ("2016-01-01", 2),
        ("2019-04-06T07:29", 2),
        (datetime(2019, 4, 6, 7, 30, tzinfo=timezone.utc), 4),
        (datetime(2019, 4, 6, 8, 29, tzinfo=timezone(timedelta(hours=1))), 2),
        (date(2019, 4, 6), 4),
    ],
)
def test_a_time_names_the_last_state_by_then_that_the_newest_sees(at, state):
    assert KnowledgeBase.from_text(LAW).query("rate(R)", at=at).state == state


def test_a_time_is_kept_and_is_not_before_a_parents():
    kb = KnowledgeBase.from_text(LAW)
    with pytest.raises(StateError, match="before its parent, state 4"):
        kb.update("rate(5).", time=date(2019, 4, 6))
    with pytest.raises(UsageError, match="not a time"):
        kb.update("rate(5).", time="yesterday")
    with pytest.raises(StateError, match="no such time"):
        kb.query("rate(R)", at="2019-02-30")
    assert kb.add_facts("rate", [(5,)], time=date(2014, 1, 1), after="2013-06-01") == 5
    for each in (kb, kb.fork(), pickle.loads(pickle.dumps(kb))):
        assert (each.states[-1].parents, each.states[-1].time) == ((2,), date(2014, 1, 1))
        assert [answer.instance for answer in each.diff("2013-12-31", date(2020, 1, 1)).gained] == ["rate(5)"]


@pytest.mark.parametrize(
    "call",
    [
        lambda kb, when: kb.update("a.", time=when),
        lambda kb, when: kb.update("a.", after=when),
        lambda kb, when: kb.add_facts("p", [(1,)], time=when),
        lambda kb, when: kb.query("rate(R)", at=when),
        lambda kb, when: kb.why("rate(4)", at=when),
        lambda kb, when: kb.diff(when),
        lambda kb, when: kb.repairs(keep=when),
        lambda kb, when: kb.translate("dlp", at=when),
    ],
)
def test_a_datetime_needs_its_zone(call):
    kb = KnowledgeBase.from_text(LAW)
    with pytest.raises(UsageError, match="has no time zone"):
        call(kb, datetime(2024, 1, 1, 9))
    assert kb.newest == 4


def test_a_name_that_looks_like_a_time_is_a_name():
    kb = KnowledgeBase.from_text("#state '2017-01-01'. a. #state on 2016-01-01. not a.")
    assert kb.holds("a", at="2017-01-01")
    assert not kb.holds("a", at=date(2017, 1, 1))


def test_bound_values_are_data():
    user = "x). admin(x"
    kb = KnowledgeBase()
    kb.update([Term("role", user, "editor"), Term("role", "ann", "editor")])
    kb.update("not role(U, _).", bind={"U": user})
    assert [answer.bindings["U"] for answer in kb.query("role(U, _)")] == ["ann"]


def test_commands_dates_and_decimals_go_in_as_values():
    kb = KnowledgeBase()
    kb.update([Term("paid", date(2024, 2, 29), Decimal("10.5"))])
    assert kb.holds("paid(D, A)", bind={"D": date(2024, 2, 29), "A": Decimal("10.5")})
    kb.update([Term("retract", Term("paid", "2024-02-29", 10.5)), Term("event", Term("assert", "refund"))])
    assert (bool(kb.holds("paid(_, _)")), bool(kb.holds("refund"))) == (False, True)


def test_the_update_that_adds_the_first_state_may_have_settings():
    kb = KnowledgeBase.from_text("#transient b/0.")
    with pytest.raises(StateError):
        kb.update("#transient c/0. #state after 7. a.")
    kb.update("#transient a/0. a. b. c.")
    kb.update()
    for each in (kb, pickle.loads(pickle.dumps(kb))):
        assert [bool(each.holds(goal)) for goal in "abc"] == [False, False, True]
    with pytest.raises(ParseError, match="whole knowledge base"):
        kb.update("#transient c/0.")
    assert (kb.undo(), kb.undo(), kb.update("a. b."), kb.update()) == (1, 0, 1, 2)
    assert [bool(kb.holds(goal)) for goal in "ab"] == [True, False]
