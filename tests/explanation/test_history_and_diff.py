import pytest
from hypothesis import HealthCheck, given, settings
from reference.programs import GENERATORS, goals, programs

from topdown import KnowledgeBase, NoModelError, StateError, Truth
from topdown.core import Core

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")


def pairs(answers):
    return {(answer.instance, answer.truth) for answer in answers}


def asked(kb, goal, state):
    try:
        return pairs(kb.query(goal, at=state))
    except NoModelError:
        return None


def expected_history(kb, answers):
    """From the answers at every state: those that differ from a parent, with the latest such parent."""
    ancestors = {0: set()}
    for state in kb.states:
        ancestors[state.number] = set(state.parents).union(*map(ancestors.get, state.parents))
    seen = {kb.newest, *ancestors[kb.newest]}
    found = [(0, 0, answers[0], set(), True)] if answers[0] else []
    for state in kb.states:
        now = answers[state.number]
        direct = set(state.parents).difference(*map(ancestors.get, state.parents))
        parent = max((each for each in direct if answers[each] != now), default=None)
        if state.number in seen and parent is not None:
            new, old = now or set(), answers[parent] or set()
            found.append((parent, state.number, new - old, old - new, now is not None))
    return found


def assert_as_if_every_state_were_asked(text, semantics):
    try:
        kb = KnowledgeBase.from_text(text, semantics=semantics)
    except NoModelError:  # a condition is asked at a state that has none
        return
    with kb:
        for goal in goals(text):
            answers = [asked(kb, goal, state) for state in range(kb.newest + 1)]
            found = [
                (d.previous, d.state, pairs(d.gained), pairs(d.lost), d.has_model) for d in kb.history(goal)
            ]
            assert found == expected_history(kb, answers), goal
            old, new = answers[1], answers[-1]
            if old is not None and new is not None:
                change = kb.diff(1, goal=goal)
                assert (pairs(change.gained), pairs(change.lost)) == (new - old, old - new)
        if semantics == "wf":
            old, new = (
                pairs(each for found in kb.query_all(at=at) for each in found) for at in (kb.newest, 1)
            )
            change = kb.diff(kb.newest, 1)
            assert (pairs(change.gained), pairs(change.lost)) == (new - old, old - new)


def check(generators, semantics, examples):
    @settings(max_examples=examples, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
    @given(programs(*(GENERATORS[name] for name in generators)))
    def agrees(text):
        assert_as_if_every_state_were_asked(text, semantics)

    agrees()


@pytest.mark.parametrize("generator", GENERATORS)
def test_wf(generator):
    check([generator], "wf", 6)


@pytest.mark.parametrize("semantics", ["refined", "dynamic", "justified", "update", "minimal"])
def test_stable(semantics):
    check(["constraints", "everything", "preferences", "strong"], semantics, 6)


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_history_asks_only_where_the_goal_can_change(monkeypatch, semantics):
    updates = {
        1: "fly(X) :- bird(X), not hurt(X).",
        50: "bird(a).",
        100: "hurt(a).",
        150: "assert event not hurt(a).",
    }
    text = "".join(f"#state.\n{updates.get(n, f'bird(b{n}). noise({n}).')}\n" for n in range(1, 201))
    states, answers = [], Core.answers

    def recording(core, query, *rest):
        states.append(query.state)
        return answers(core, query, *rest)

    monkeypatch.setattr(Core, "answers", recording)
    with KnowledgeBase.from_text(text, semantics=semantics) as kb:
        changes = kb.history("fly(a)")
    assert [(each.state, bool(each.gained)) for each in changes] == [
        (50, True),
        (100, False),
        (150, True),
        (151, False),
    ]
    assert set(states) <= {0, 1, 50, 100, 101, 150, 151}


def test_history_follows_values_through_joins_and_recursion(monkeypatch):
    updates = {
        1: "may(U,D) :- grant(G,D), in(U,G). in(U,G) :- member(U,G). in(U,G) :- in(U,H), sub(H,G).",
        2: "member(bob,team).",
        20: "member(ann,team).",
        40: "grant(staff,plans).",
        60: "sub(team,staff).",
        80: "not member(ann,team).",
    }
    others = "member(u{0},g{0}). sub(g{0},staff). grant(staff,d{0})."
    text = "".join(f"#state.\n{updates.get(n, others.format(n))}\n" for n in range(1, 101))
    states, answers = [], Core.answers
    monkeypatch.setattr(Core, "answers", lambda *args: states.append(args[1].state) or answers(*args))
    changes = KnowledgeBase.from_text(text).history("may(ann,plans)")
    assert [(each.state, bool(each.gained)) for each in changes] == [(60, True), (80, False)]
    assert set(states) <= {0, *updates}


@pytest.mark.parametrize("joining", ["", "a."])
def test_a_parent_that_another_parent_sees_makes_no_change(joining):
    kb = KnowledgeBase.from_text(f"#state. #state. a. #state after 1, 2. {joining} #state. a.")
    assert [each.state for each in kb.history("a")] == [2]


def test_a_change_of_truth_is_both_gained_and_lost():
    change = KnowledgeBase.from_text("a. #state. not a :- u. u :- not u.").diff(1, 2, "a")
    assert (pairs(change.gained), pairs(change.lost)) == ({("a", Truth.UNDEFINED)}, {("a", Truth.TRUE)})


def test_history_goes_on_past_a_state_with_no_model():
    kb = KnowledgeBase.from_text("a. #state. b. not b. #state. b.", semantics="refined")
    assert [(each.state, each.has_model) for each in kb.history("a")] == [(1, True), (2, False), (3, True)]


def test_diff_refuses_an_unknown_state():
    with pytest.raises(StateError):
        KnowledgeBase.from_text("a.").diff("first")


@pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")
def test_history_before_and_after_a_name_is_taken_from_the_library():
    kb = KnowledgeBase.from_text("ok :- member(a,[a,b]), on(a).")
    for update in ("on(a).", "not on(a).", "on(a).", ":- dynamic member/2.", "not on(a)."):
        kb.update(update)
    assert [(each.state, bool(each.gained)) for each in kb.history("ok")] == [
        (2, True),
        (3, False),
        (4, True),
        (5, False),
    ]
