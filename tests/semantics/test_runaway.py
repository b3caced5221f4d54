import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import repeat
from time import sleep

import pytest

from topdown import KnowledgeBase, LimitError, Limits

DIGITS = "".join(f"d({n}).\n" for n in range(300))
PIGEONS = """
pigeon(0). pigeon(Y) :- pigeon(X), X < 14, Y is X + 1.
hole(H) :- pigeon(H), H > 0.
in(P, H) :- pigeon(P), hole(H), not out(P, H).
out(P, H) :- pigeon(P), hole(H), not in(P, H).
housed(P) :- in(P, _).
:- pigeon(P), not housed(P).
:- in(P, H), in(Q, H), P < Q.
"""


@pytest.mark.parametrize(
    ("rule", "goal", "option"),
    [
        ("n(s(X)) :- n(X).", "n(X)", "depth"),
        ("n(X) :- n(s(X)). n(t(_)).", "n(a)", "depth"),
        ("n(X) :- not n(s(X)).", "n(a)", "depth"),
        ("n(Y) :- n(X), Y is X + 1.", "n(X)", "steps"),
        ("n(X) :- Y is X + 1, n(Y).", "n(1)", "steps"),
        ("n(X) :- Y is X + 1, not n(Y).", "n(1)", "steps"),
        ("n([a|X]) :- n(X).", "n(X)", "steps"),
        ("n(f(X, X)) :- n(X).", "n(X)", "steps"),
        ("j(A, B, C, D) :- not e(A, B, C, D).", "j(A, B, C, D)", "steps"),
        ("n(X) :- X is 9 ** (9 ** 9).", "n(X)", "digits"),
        ("n(X) :- X is 1 << 10 ** 10.", "n(X)", "digits"),
        ("n(Y) :- n(X), Y is X * X + 2.", "n(X)", "digits"),
    ],
)
def test_the_error_names_the_rule_and_the_option(rule, goal, option):
    with KnowledgeBase.from_text(f"n(0).\n{rule}\n{DIGITS}", limits=Limits(steps=50_000, depth=100)) as kb:
        with pytest.raises(LimitError, match=f"--max-{option}") as caught:
            kb.query(goal)
        assert str(caught.value).startswith("<text>:2:1: ")
        assert len(kb.query("d(X)")) == 300


def test_a_shortest_path_by_an_aggregate_is_told_of_the_table_that_answers_it():
    text = """road(a,b,1). road(b,a,1). road(b,c,2).
        dist(X,Y,C) :- road(X,Y,C). dist(X,Y,D) :- dist(X,Z,A), road(Z,Y,B), D is A+B.
        least(X,Y,D) :- aggregate_all(min(C), dist(X,Y,C), D).
    """
    with pytest.raises(LimitError) as caught:
        KnowledgeBase.from_text(text, limits=Limits(steps=5000)).query("least(a,c,D)")
    cure = ":- table dist(_,_,min)."
    assert cure in caught.value.hint
    assert KnowledgeBase.from_text(f"{cure}\n{text}").holds("least(a,c,3)")


def test_a_limit_can_be_raised():
    text = "n(0). n(Y) :- n(X), X < 999, Y is X + 1."
    with pytest.raises(LimitError, match="more than 500 steps"):
        KnowledgeBase.from_text(text, limits=Limits(steps=500)).query("n(X)")
    assert len(KnowledgeBase.from_text(text, limits=Limits(steps=5000)).query("n(X)")) == 1000


@pytest.mark.parametrize("goal", ["triple(A, B, C)", "d(A), d(B), d(C)"])
def test_memory(goal):
    text = DIGITS + "triple(A, B, C) :- d(A), d(B), d(C)."
    with KnowledgeBase.from_text(text, limits=Limits(memory=30)) as kb:
        with pytest.raises(LimitError, match=r"more than 30 MB of memory(.|\n)*--max-memory"):
            kb.query(goal)
        assert len(kb.query("triple(1, 2, C)")) == 300


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_cap_that_the_system_sets_does_not_abort_the_process(tmp_path):
    (tmp_path / "join.dlp").write_text(DIGITS + "triple(A, B, C) :- d(A), d(B), d(C).")
    script = 'ulimit -v 1000000; exec "$0" -m topdown query join.dlp -q "triple(A, B, C)"'
    done = subprocess.run(["sh", "-c", script, sys.executable], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 3
    assert "the process ran out of memory" in done.stderr


@pytest.mark.parametrize("loop", ["", ", not wide(C, B, A)"])
def test_no_half_built_table_survives_a_timeout(loop):
    text = f"""{DIGITS}
        near(0, 0). near(X, Y) :- near(X, Z), Y is Z + 1, d(Y).
        wide(A, B, C) :- near(0, A), d(B), d(C), d(D), A + B + C + D < 0{loop}.
    """
    with KnowledgeBase.from_text(text) as kb:
        for timeout in (0.001, 0.003, 0.01, 0.1):
            with pytest.raises(LimitError, match="--timeout"):
                kb.query("wide(A, B, C)", timeout=timeout)
            assert len(kb.query("near(0, Y)")) == 300
            assert not kb.query("wide(1, 1, 1)")


def test_a_hard_stable_search_stops():
    with KnowledgeBase.from_text(PIGEONS, semantics="refined") as kb:
        with pytest.raises(LimitError, match="--timeout"):
            kb.query("housed(1)", timeout=0.5)
        kb.update("retract :- in(P, H), in(Q, H), P < Q.")
        assert kb.holds("housed(1)")


def test_an_update_that_times_out_leaves_nothing():
    with KnowledgeBase.from_text(DIGITS + "never :- d(A), d(B), d(C), d(D), A + B + C + D < 0.") as kb:
        with pytest.raises(LimitError, match="--timeout"):
            kb.update("d(extra). always assert alarm when never.", timeout=0.05)
        assert kb.update() == 2
        assert not kb.holds("d(extra)")


def test_endless_rows_time_out():
    with KnowledgeBase() as kb:
        with pytest.raises(LimitError, match="--timeout"):
            kb.add_facts("p", repeat((1,)), timeout=0.05)
        with pytest.raises(LimitError, match="--timeout"):
            kb.update(repeat("p"), timeout=0.05)
        assert kb.newest == 0


def test_a_timeout_holds_while_another_thread_has_the_engine():
    busy, idle = KnowledgeBase.from_text(DIGITS), KnowledgeBase.from_text("a.")
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(busy.query, "d(A), d(B), d(C), d(D), d(E), A + B + C + D + E < 0", timeout=4)
        sleep(0.5)
        for request in (partial(idle.holds, "a"), idle.query_all, partial(KnowledgeBase.from_text, "a.")):
            with pytest.raises(LimitError, match="--timeout"):
                request(timeout=0.05)
        assert not slow.done()
    assert idle.holds("a")


def test_a_limit_can_be_as_large_as_one_likes():
    limits = Limits(**dict.fromkeys(("file_size", "depth", "digits", "steps", "memory"), 10**30))
    assert KnowledgeBase.from_text("n(0). n(Y) :- n(X), X < 99, Y is X + 1.", limits=limits).holds("n(99)")


def test_a_text_too_large_for_the_stacks_names_the_option():
    with pytest.raises(LimitError, match="raise the limit with --max-memory"):
        KnowledgeBase.from_text("member(user, group).\n" * 200_000, limits=Limits(memory=3))
