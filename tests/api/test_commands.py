import warnings

import pytest

from topdown import EvaluationError, KnowledgeBase, NoModelError, ParseError, TopdownError, TopdownWarning
from topdown.engine import runtime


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


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_the_conditions_of_a_join_and_of_a_cancellation(semantics):
    text = """
        q(1). q(2). always assert event p(X) when q(X).
        #state left. stop(1). assert event e.
        #state right after 1. q(3).
        #state after left, right. cancel assert p(X) when stop(X), q(3). assert p(event) when e.
    """
    with KnowledgeBase.from_text(text, semantics=semantics) as kb:
        assert [answer.bindings["X"] for answer in kb.query("p(X)")] == [2, 3]
        assert kb.newest == 4


def test_the_condition_of_a_cancelled_command_is_not_asked():
    text = "always assert r(R) when d(D), R is 1/D. #state. d(0). #state. cancel assert r(_)."
    assert timeline(text, "r(_)") == "fff"


def test_a_file_of_events_takes_few_requests(monkeypatch):
    requests = []
    call = runtime.call
    monkeypatch.setattr(
        runtime, "call", lambda request, **more: requests.append(request) or call(request, **more)
    )
    events = "".join(f"#state.\nassert event press({number % 7}).\n" for number in range(1500))
    rules = "always assert on(X) when press(X), not on(X).\nalways retract on(X) when press(X), on(X).\n"
    kb = KnowledgeBase.from_text(rules + events)
    assert len(requests) < 10
    assert [answer.bindings["X"] for answer in kb.query("on(X)")] == [0]


def test_states_of_plain_facts_fire_commands_too():
    states = "".join(f"#state.\nq({number}).\n" for number in range(20))
    kb = KnowledgeBase.from_text(f"always assert p(X) when q(X).\n{states}#state.\n")
    assert len(kb.query("p(X)", at=11)) == 9


def test_a_rule_shows_the_values_that_its_condition_put_in():
    kb = KnowledgeBase.from_text(
        "key('K 1'). #state. assert (opens(K, D) :- door(D), not shut(D, _)) when key(K)."
    )
    assert "opens('K 1',D) :- door(D), not shut(D,_)" in [rule.text for rule in kb.rules()]


def test_a_value_is_never_run_as_arithmetic_that_the_language_lacks():
    kb = KnowledgeBase.from_text("q(random(9)). #state. assert (p(Y) :- Y is X) when q(X).")
    with pytest.raises(TopdownError, match="random"):
        kb.query("p(Y)")


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_a_condition_may_use_only_a_pure_external(semantics):
    with KnowledgeBase(semantics=semantics) as kb:
        kb.define("sensor(-)", lambda: [(1,)])
        with pytest.raises(TopdownError, match="sensor"):
            kb.update("always assert seen(X) when never, sensor(X).")
        assert kb.newest == 0


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_a_variable_of_the_rule_is_not_an_aggregates_own(semantics):
    kb = KnowledgeBase.from_text("e(a,1). e(a,2). e(b,5).", semantics=semantics)
    with pytest.raises(EvaluationError, match="nothing binds K"):
        kb.update("assert t(K,T) when aggregate_all(sum(V), e(K,V), T), T > 0.")
    kb.update("assert t(K,T) when aggregate_all(sum(V), e(K,V), T), e(K,_).")
    assert [tuple(answer.bindings.values()) for answer in kb.query("t(K,T)")] == [("a", 3), ("b", 5)]


def test_a_compound_bodys_own_variable_stands_for_no_value_in_a_cancellation():
    text = """
        q(1). always assert event (p :- forall(q(1), true)).
        #state. cancel assert (p :- forall(q(X), true)).
    """
    with pytest.warns(TopdownWarning, match="to cancel"):
        assert timeline(text, "p") == "tt"


def test_a_variable_that_the_condition_fills_is_not_a_compound_bodys_own():
    text = """
        d(1). d(2). always assert event (p :- not (q(X), r(X))) when d(X). q(2). r(2).
        #state. #state. cancel assert (p :- not (q(1), r(1))).
    """
    assert timeline(text, "p") == "ftf"


@pytest.mark.parametrize("semantics", ["wf", "refined"])
@pytest.mark.parametrize("update", ["d(b,1) :- not d(c,1).", "#state.\nnot d(a,1).\n" * 10])
def test_an_update_that_spoils_a_best_table_is_refused(update, semantics):
    kb = KnowledgeBase.from_text(":- table d(_,min).\nd(a,1). d(a,2).", semantics=semantics)
    with pytest.raises(ParseError, match="d/2"):
        kb.update(update)
    assert (kb.newest, [answer.bindings["N"] for answer in kb.query("d(a,N)")]) == (1, [1])
