"""What a fork, a branch or a later state says never makes a question fail that does not see it."""

import pytest

from topdown import EvaluationError, KnowledgeBase, Limits, TopdownError

ROADS = """
:- table dist(_,_,min).
:- dynamic toll/2, open/1.
road(a,b,1). road(b,c,1).
dist(X,Y,C) :- road(X,Y,C).
dist(X,Y,D) :- dist(X,Z,B), road(Z,Y,C), D is B+C.
"""
# Together, these two put the table in a loop through negation.
READS = "dist(X,Y,1) :- toll(X,Y)."
DENIES = "toll(a,d) :- not dist(a,c,1)."


def values(kb, goal, **options):
    return [tuple(each.bindings.values()) for each in kb.query(goal, **options)]


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_a_fork_and_its_parent_each_have_half_of_a_loop(semantics):
    kb = KnowledgeBase.from_text(ROADS, semantics=semantics)
    fork = kb.fork()
    fork.update(DENIES)
    kb.update(f"{READS} toll(a,c).")
    for _ in range(2):
        assert values(kb, "dist(a,Y,D)") == [("b", 1), ("c", 1)]
        assert values(fork, "dist(a,Y,D)") == [("b", 1), ("c", 2)]
        assert values(fork, "toll(X,Y)") == [("a", "d")]
    with pytest.raises(TopdownError, match="dist/3"):
        kb.update(DENIES)
    assert values(kb, "dist(a,c,D)") == [(1,)]


def test_two_branches_each_have_half_of_a_loop():
    kb = KnowledgeBase.from_text(f"{ROADS}#state after 1.\n{DENIES}\n#state after 1.\n{READS}\n")
    assert values(kb, "toll(X,Y)", at=2) == [("a", "d")]
    assert values(kb, "dist(a,c,D)", at=3) == [(2,)]
    with pytest.raises(TopdownError, match="dist/3"):
        kb.update("joined.", after=[2, 3])


def test_a_conflict_that_a_fork_has_met():
    kb = KnowledgeBase.from_text(f"{ROADS} open(a).")
    fork = kb.fork()
    fork.update("open(b). not open(b).")
    assert fork.query("open(b)").truth.value == "contradictory"
    kb.update("open(Y) :- dist(a,Y,_). dist(X,z,7) :- open(X).")
    assert values(kb, "dist(b,Y,D)") == [("c", 1), ("z", 7)]


def test_a_fork_closes_a_loop_through_an_aggregate():
    kb = KnowledgeBase.from_text("p(1). p(X) :- p(Y), e(Y,X). e(1,2). c(N) :- aggregate_all(count, p(_), N).")
    fork = kb.fork()
    fork.update("p(N) :- c(N).")
    with pytest.raises(EvaluationError, match="depends on itself"):
        fork.query("c(N)")
    assert (
        values(kb, "c(N)") == values(kb, "c(N)", semantics="refined") == values(fork, "c(N)", at=1) == [(2,)]
    )


def test_a_forks_recursion_does_not_spend_its_parents_steps():
    edges = "".join(f"e({n},{n + 1}). " for n in range(60))
    kb = KnowledgeBase.from_text(
        f"{edges} r(X,Y) :- e(X,Y). r(X,Y) :- r(X,Z), r(Z,Y).", limits=Limits(steps=100)
    )
    fork = kb.fork()
    fork.update("r(X,f(Y)) :- r(X,Y), Y == none.")
    assert len(kb.query("r(X,Y)")) == 1830


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("written", [False, True])
def test_a_forks_external_is_ordinary_to_its_parent(written):
    kb = KnowledgeBase.from_text("price(tea,3). dear(X) :- price(X,P), P > 2.")
    fork = kb.fork()
    if written:
        fork.update("#external price(+,-).")
    fork.define("price(+,-)", lambda item: [(9,)])
    assert fork.holds("dear(gin)")
    assert values(kb, "dear(X)") == [("tea",)]
    kb.define("price(-,-)", lambda: [("rum", 5)])
    assert values(kb, "dear(X)") == [("rum",), ("tea",)]
    assert values(fork, "price(tea,P)") == [(3,), (9,)]
