"""An external that hangs keeps to the timeout, and holds up no other knowledge base."""

import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar

import pytest

from topdown import EvaluationError, KnowledgeBase, LimitError, UsageError
from topdown.engine import discovery

PATIENCE = 60  # seconds, which only a failure takes


@pytest.fixture
def gate():
    """A function that hangs for the input 2 until the gate opens."""

    class Gate:
        entered, opened, calls = threading.Event(), threading.Event(), []

        def __call__(self, number):
            self.calls.append(number)
            if number == 2:
                self.entered.set()
                assert self.opened.wait(PATIENCE)
            return [(10 * number,)]

    yield Gate()
    Gate.opened.set()


def priced(gate, pure=False):
    kb = KnowledgeBase.from_text("n(1). n(2). n(3). cost(C) :- n(X), price(X,C).")
    kb.define("price(+,-)", gate, pure=pure)
    return kb


def costs(kb, goal="cost(C)", **options):
    return [each.bindings["C"] for each in kb.query(goal, **options)]


def test_the_timeout_holds_on_any_thread(gate):
    kb = priced(gate, pure=True)
    with pytest.raises(LimitError, match="time limit"):
        costs(kb, timeout=0.3)
    with ThreadPoolExecutor() as pool, pytest.raises(LimitError, match="time limit"):
        pool.submit(kb.update, "assert paid(C) when cost(C).", timeout=0.3).result()
    assert (kb.newest, costs(kb, "price(3,C)", timeout=PATIENCE)) == (1, [30])
    gate.opened.set()
    assert costs(kb, timeout=PATIENCE) == [10, 20, 30]


@pytest.mark.parametrize("timeout", [None, PATIENCE])
def test_others_go_on_and_no_call_is_repeated(gate, timeout):
    kb = priced(gate)
    fork = kb.fork()
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(costs, kb, timeout=timeout, given="n(4).")
        assert gate.entered.wait(PATIENCE)
        assert KnowledgeBase.from_text("p(1).").holds("p(1)")
        fork.update("n(5).")
        assert costs(fork, "price(5,C)") == [50]
        assert not waiting.done()
        gate.opened.set()
        assert waiting.result() == [10, 20, 30, 40]
    assert sorted(gate.calls) == [1, 2, 3, 4, 5]


def test_an_update_that_was_set_aside_happens_once(gate):
    kb = priced(gate, pure=True)
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(kb.update, "#state.\nn(4).\n#state.\nassert paid(C) when cost(C).")
        assert gate.entered.wait(PATIENCE)
        assert KnowledgeBase.from_text("p(1).").holds("p(1)")
        gate.opened.set()
        assert waiting.result() == 3
    assert (costs(kb, "paid(C)"), costs(kb, "n(C)", at=2)) == ([10, 20, 30, 40], [1, 2, 3, 4])


def test_what_a_function_may_use_under_a_timeout():
    kb, user, connection = KnowledgeBase(), ContextVar("user"), sqlite3.connect(":memory:")
    user.set("ann")
    kb.define("user(-)", lambda: [(user.get(),)])
    kb.define("row(-)", lambda: connection.execute("select 1"))
    kb.define("nested", lambda: kb.holds("user(ann)"))
    assert kb.holds("user(ann)", timeout=PATIENCE)
    assert kb.holds("row(1)")
    with pytest.raises(EvaluationError, match="check_same_thread=False"):
        kb.holds("row(1)", timeout=PATIENCE)
    with pytest.raises(EvaluationError) as caught:
        kb.holds("nested", timeout=PATIENCE)
    assert isinstance(caught.value.__cause__, UsageError)
    connection.close()


def test_a_function_that_never_returns_lets_the_process_exit():
    program = """if True:
        import threading, topdown
        kb = topdown.KnowledgeBase()
        kb.define("never", threading.Event().wait)
        try:
            kb.holds("never", timeout=0.2)
        except topdown.LimitError as error:
            print(error.limit)
    """
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=PATIENCE)
    assert (run.returncode, run.stdout) == (0, "time\n")


AGENT = """
:- use_module(library(topdown)).
:- use_module(library(time)).
hang(1) :- thread_send_message(entered, yes), sleep(1000).
ask(Seconds, KB, Goal) :-
    catch(( call_with_time_limit(Seconds, kb_holds(KB, Goal)), writeln(yes) ), Error, writeln(Error)).
main :-
    message_queue_create(_, [alias(entered)]),
    kb_create(KB), kb_define(KB, hang(-), hang, []), kb_update(KB, [p], _),
    kb_create(Other), kb_update(Other, [p], _),
    thread_create(ask(3, KB, hang(_)), Thread),
    thread_get_message(entered, _),
    ask(50, Other, p), ask(0.2, KB, p), thread_join(Thread), ask(50, KB, p).
"""


@pytest.mark.parametrize("hosted", [False, True])
def test_an_agents_closure_that_hangs(tmp_path, hosted):
    agent = tmp_path / "agent.pl"
    agent.write_text(AGENT, encoding="utf-8")
    plain = ["swipl", "-f", "none", "-p", f"library={discovery.library_folder()}", "-g", "main", "-t", "halt"]
    command = [sys.executable, "-m", "topdown", "agent"] if hosted else plain
    run = subprocess.run([*command, agent], capture_output=True, text=True, timeout=PATIENCE)
    assert (run.stdout.split(), run.stderr) == (["yes", *["time_limit_exceeded"] * 2, "yes"], "")
