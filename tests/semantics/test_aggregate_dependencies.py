"""When an aggregate depends on itself, and when it only seems to. Also tables that keep the best value."""

import pytest

from topdown import EvaluationError, KnowledgeBase

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")

OPEN_LOOP = """
:- dynamic l/1.
n(a). e(a).
b(X) :- not n(X).
b(X) :- l(X), not e(X).
not e(X) :- b(X).
c(N) :- aggregate_all(count, e(_), N).
"""


@pytest.mark.parametrize(
    "semantics", ["wf", "refined", "dynamic", "justified", "update", "minimal", "strict"]
)
@pytest.mark.parametrize(
    "more", ["", ":- c(7).", ":- c(N), M is N+1, not b(M).", "d :- c(N), not b(N), not d."]
)
def test_the_callers_of_an_aggregate_are_no_part_of_it(semantics, more):
    kb = KnowledgeBase.from_text(OPEN_LOOP + more, semantics=semantics)
    assert [each.bindings["N"] for each in kb.query("c(N)")] == [1]


def test_a_cycle_through_nested_aggregates():
    kb = KnowledgeBase.from_text("""
        b(Y) :- f(Y,Z), findall(D, (c(D,_), d(D), g(Z,D)), _).
        d(D) :- findall(E, c(D,E), _).
        c(D,Y) :- D = none, Y = 2017, not e(Y).
        e(Y) :- not b(Y).
        g(_,B) :- B \\== other.
        f(Y,D) :- date_parts(D,Y,1,1).
    """)
    with pytest.raises(EvaluationError, match="an aggregate depends on itself"):
        kb.query("e(2017)")


@pytest.mark.parametrize("best", ["min", "max"])
def test_the_best_values_outlive_an_unrelated_update(best):
    kb = KnowledgeBase.from_text(f"""
        :- table dist(_,_,{best}).
        dist(X,Y,C) :- road(X,Y,C).
        dist(X,Y,D) :- road(X,Z,C), dist(Z,Y,B), D is B+C.
        {" ".join(f"road({n},{n + 1},1)." for n in range(64))}
    """)

    def distances(**options):
        return [(each.bindings["Y"], each.bindings["D"]) for each in kb.query("dist(0,Y,D)", **options)]

    right = [(n, n) for n in range(1, 65)]
    assert distances() == distances(given="road(reef,island,1).") == right
    kb.update("road(island,reef,1).")
    assert distances() == right
