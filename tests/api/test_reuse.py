"""Tables and answers that outlive an update are still right. tests/prolog/states.plt counts the work."""

import random
from itertools import combinations, pairwise

import pytest

from topdown import EvaluationError, KnowledgeBase, Term

RULES = """
:- dynamic closed/1.
path(X,Y) :- open(X,Y).
path(X,Y) :- path(X,Z), open(Z,Y).
open(X,Y) :- edge(X,Y), not closed(Y).
"""
FIRST_STEP = ":- dynamic closed/1.\npath(X,Y) :- edge(X,Y), not closed(Y).\n"
LEFT = FIRST_STEP + "path(X,Y) :- path(X,Z), edge(Z,Y), not closed(Y)."
RIGHT = FIRST_STEP + "path(X,Y) :- edge(X,Z), not closed(Z), path(Z,Y)."
CHAINS = {"a": 1100, "b": 20, "c": 20}


def reached(edges, closed, start):
    found, waiting = set(), [start]
    while waiting:
        for end in edges.get(waiting.pop(), set()) - closed - found:
            found.add(end)
            waiting.append(end)
    return found


def random_change(rng, edges, closed, with_twins):
    """A statement, and the graph after it."""

    def node():
        chain = rng.choice("abbccc")
        return f"{chain}{CHAINS[chain] - rng.randrange(15)}"

    start, end, kind = node(), node(), rng.random()
    ends = edges.get(start, set())
    if kind < 0.15:
        return f"{'not ' * (start in closed)}closed({start}).", edges, closed ^ {start}
    if kind < 0.3:
        return f"not edge({start},_).", edges | {start: set()}, closed
    if kind < 0.45 and ends and with_twins:
        return f"-edge({start},{min(ends)}).", edges | {start: ends - {min(ends)}}, closed
    return f"edge({start},{end}).", edges | {start: ends | {end}}, closed


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("rules", [RULES, LEFT, RIGHT], ids=["through a rule", "left", "right"])
def test_reachability_through_updates_undo_and_given(rules, seed):
    rng = random.Random(seed)
    edges = {f"{name}{n}": {f"{name}{n + 1}"} for name, size in CHAINS.items() for n in range(size)}
    graphs = [(edges, set())]
    kb = KnowledgeBase.from_text(rules)
    kb.update([Term("edge", start, end) for start, ends in edges.items() for end in ends])
    for _ in range(40):
        statement, *graph = random_change(rng, *graphs[-1], with_twins=seed == 0)
        action, given = rng.random(), None
        if action < 0.2 and graphs[1:]:
            kb.undo()
            graphs.pop()
        elif action < 0.4:
            given = statement
        else:
            kb.update(statement)
            graphs.append(graph)
        back = 0 if given else rng.choice((0, 0, 0, rng.randrange(len(graphs))))
        for start in rng.sample(("a0", "a0", "b0", "c5", "c15"), 2):
            answers = kb.query(f"path({start},Y)", at=kb.newest - back, given=given)
            expected = reached(*(graph if given else graphs[-1 - back]), start)
            assert {answer.bindings["Y"] for answer in answers} == expected


def test_an_impure_external_is_asked_afresh_and_costs_no_other_table():
    hours, asked = iter([9, 20, 10]), []
    kb = KnowledgeBase()
    kb.define("hour(-)", lambda: [(next(hours),)])
    kb.define("staff(+)", lambda user: asked.append(user) is None, pure=True)
    kb.update(
        "user(ann). cleared(U) :- user(U), staff(U). open :- hour(H), H < 18. may(U) :- cleared(U), open."
    )
    assert [bool(kb.holds("may(ann)")) for _ in range(3)] == [True, False, True]
    assert asked == ["ann"]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("ignore")
def test_a_functional_value_is_the_latest_that_is_not_retracted(seed):
    rng = random.Random(seed)
    kb = KnowledgeBase.from_text("#functional rate/2. rate(k,0).")
    histories = {1: [0]}
    for _ in range(60):
        parent = max(1, kb.newest - rng.choice((0, 0, 1, 2)))
        values, value, kind = histories[parent], rng.randrange(4), rng.random()
        if kind < 0.35:
            state = kb.update(f"retract rate(k,{value}).", after=parent)
            histories[state] = [each for each in values if each != value]
        else:
            run = [rng.randrange(4) for _ in range(10 if kind > 0.9 else 1)]
            state = kb.update("".join(f"#state.\nrate(k,{each}).\n" for each in run), after=parent)
            histories.update({state - back: values + run[: len(run) - back] for back in range(len(run))})
        for at in (state, rng.randint(1, state)):
            assert [answer.bindings["V"] for answer in kb.query("rate(k,V)", at=at)] == histories[at][-1:]


def test_a_question_that_scans_a_large_predicate_misses_no_later_update():
    kb = KnowledgeBase.from_text("paid(X) :- n(X), amount(X, _).")
    kb.add_facts("n", [(number,) for number in range(50_000)])
    kb.add_facts("amount", [(number, 1) for number in range(2_000)])
    assert len(kb.query("paid(X)")) == 2_000
    kb.update("amount(40000, 1).")
    assert len(kb.query("paid(X)")) == 2_001


def test_answers_that_are_kept_are_the_callers_own():
    kb = KnowledgeBase()
    kb.add_facts("n", [(number,) for number in range(1000)])
    first = kb.query("n(X)")
    first.pop().bindings.clear()
    assert [answer.bindings["X"] for answer in kb.query("n(X)")] == list(range(1000))
    kb.update("n(-1).")
    assert len(kb.query("n(X)")) == 1001


def test_a_table_that_ranged_over_the_domain_is_not_lent():
    kb = KnowledgeBase.from_text("path(X,X). path(X,Y) :- path(X,Z), edge(Z,Y).")
    kb.add_facts("edge", [(number // 1500 * 1500, number) for number in range(3000)])
    assert len(kb.query("path(0,X)")) == 1500
    kb.update("edge(reef,reef).")
    assert len(kb.query("path(0,X)")) == 1500
    assert len(kb.query("path(X,X)", at=2)) == 3000
    assert len(kb.query("path(X,X)")) == 3001


@pytest.mark.parametrize("goal", ["total(N)", "aggregate_all(count, on(_), N)"])
@pytest.mark.parametrize("order", [("wf", "refined", "wf"), ("refined", "wf", "refined")])
def test_a_total_is_not_kept_across_semantics_that_differ_on_it(goal, order):
    """Under the stable semantics the constraint decides `on(1)`, which `wf` leaves undefined."""
    kb = KnowledgeBase.from_text("""
        on(1) :- not off. off :- not on(1). :- off. on(X) :- between(2, 400, X).
        total(N) :- aggregate_all(count, on(_), N).""")
    for semantics in order:
        if semantics == "wf":
            with pytest.raises(EvaluationError):
                kb.query(goal)
        else:
            assert kb.query(goal, semantics=semantics)[0].bindings == {"N": 400}


@pytest.mark.parametrize("goal", ["total(N)", "aggregate_all(count, on(_), N)"])
def test_nor_is_one_that_wf_found_with_no_solver(goal):
    """Under `update`, the last rule may override the denial by supporting itself."""
    kb = KnowledgeBase.from_text("""
        on(X) :- between(1, 400, X). total(N) :- aggregate_all(count, on(_), N).
        #state. not on(1).
        #state. on(1) :- on(1).""")
    for _ in range(2):
        assert kb.query(goal)[0].bindings == {"N": 399}
        with pytest.raises(EvaluationError):
            kb.query(goal, semantics="update")


def test_a_search_that_began_before_its_facts_were_many_misses_no_later_one():
    kb = KnowledgeBase.from_text("p(0). p(Y) :- p(X), next(X,Y). p(Y) :- p(X), jump(X,Y). jump(0,1).")
    kb.add_facts("next", [(number, number + 1) for number in range(3000)])
    assert len(kb.query("p(X)")) == 3001
    kb.add_facts("jump", [(-number, 0) for number in range(1, 100)])
    assert len(kb.query("p(X)")) == 3001
    kb.update("jump(7,reef).")
    assert len(kb.query("p(X)")) == 3002


@pytest.mark.parametrize("body", ["path(X,Z), edge(Z,Y)", "edge(X,Z), path(Z,Y)"])
def test_all_pairs_in_order_when_found_recalled_and_extended(body):
    nodes = [2.5, *range(3, 40), *sorted(f"n{number}" for number in range(40)), Term("f", 1), Term("f", "a")]
    kb = KnowledgeBase.from_text(f"path(X,Y) :- edge(X,Y). path(X,Y) :- {body}.")
    kb.update([Term("edge", *pair) for pair in pairwise(nodes[:-1])])
    for count in (len(nodes) - 1, len(nodes)):
        expected = list(combinations(nodes[:count], 2))
        for goal in ("path(X,Y)", "path(A,B)", "path(X,Y), X \\= Y"):
            assert [tuple(answer.bindings.values()) for answer in kb.query(goal)] == expected
        kb.update([Term("edge", *nodes[-2:])])
