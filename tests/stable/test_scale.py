"""Searches that would never end if they listed models, and searches that must be stopped."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, islice
from pathlib import Path

import pytest

from topdown import stable
from topdown.errors import LimitError
from topdown.limits import NEVER, Deadline
from topdown.stable.residual import GroundRule, Residual

SOME, ALL, NONE = (True, False), (True, True), (False, False)
PATIENCE = 120  # turns a search that lists 2**60 models into a failure


class Builder:
    def __init__(self):
        self.atoms = 0
        self.rules = []

    def atom(self):
        self.atoms += 1
        return self.atoms

    def rule(self, head, *body, state=2):
        self.rules.append(GroundRule(head, body, 2 * state, len(self.rules), fact=not body))

    def choice(self, *condition):
        one, other = self.atom(), self.atom()
        self.rule(one, -other, *condition)
        self.rule(other, -one, *condition)
        return one, other

    def rejection(self, *body):
        """The body rejects a fact of its own."""
        fact = self.atom()
        self.rule(fact, state=1)
        self.rule(-fact, *body)

    def residual(self):
        return Residual(self.atoms, self.rules, frozenset(range(1, self.atoms + 1)))


def choices(count, incomparable, link=None):
    """Choices whose first option rejects a fact, and if `incomparable` whose second does too."""
    builder = Builder()
    condition = builder.choice()[:1] if link == "condition" else ()
    pairs = [builder.choice(*condition) for _ in range(count)]
    firsts = [one for one, _ in pairs]
    for one, other in pairs:
        builder.rejection(one)
        if incomparable:
            builder.rejection(other)
    wasteful, _ = builder.choice(*condition)  # only in models that are not minimal
    builder.rejection(wasteful)
    if link == "condition":
        builder.rule(0, -condition[0])
    elif link == "constraint":
        builder.rule(0, wasteful, *firsts)
    elif link == "atom":
        shared = builder.atom()
        for atom in (wasteful, *firsts):
            builder.rule(shared, atom)
    elif link == "chain":
        for three in zip([wasteful, *firsts], firsts, firsts[1:], strict=False):
            builder.rule(0, three[0], -three[1], three[2])
    return builder.residual(), firsts, wasteful


def pigeonhole(holes=13):
    builder = Builder()
    places = [[builder.choice()[0] for _ in range(holes)] for _ in range(holes + 1)]
    for pigeon in places:
        builder.rule(0, *(-place for place in pigeon))
    for hole in zip(*places, strict=True):
        for two in combinations(hole, 2):
            builder.rule(0, *two)
    return builder.residual()


@pytest.mark.parametrize("link", [None, "condition", "constraint", "atom", "chain"])
@pytest.mark.parametrize("incomparable", [False, True])
@pytest.mark.parametrize("semantics", stable.SEMANTICS)
def test_sixty_choices(semantics, incomparable, link):
    residual, firsts, wasteful = choices(60, incomparable, link)
    goals = [
        [(firsts[0],)],
        [tuple(firsts)],
        [(-x,) for x in firsts],
        [(wasteful,)],
        [(wasteful,), (-wasteful,)],
    ]
    if semantics not in ("minimal", "strict"):
        expected = [SOME, SOME, SOME, SOME, ALL]
    else:
        expected = [SOME, SOME, SOME, NONE, ALL] if incomparable else [NONE, NONE, ALL, NONE, ALL]
    assert stable.consequences(residual, semantics, goals, Deadline(PATIENCE)) == expected


@pytest.mark.parametrize("semantics", ["refined", "minimal"])
def test_ten_thousand_goals(semantics):
    residual, firsts, _ = choices(1_000, incomparable=True)
    goals = [[(firsts[i], -firsts[i - gap])] for i in range(1_000) for gap in range(10)]
    expected = ([NONE] + [SOME] * 9) * 1_000
    assert stable.consequences(residual, semantics, goals, Deadline(PATIENCE)) == expected


@pytest.mark.parametrize("semantics", stable.SEMANTICS)
def test_goals_that_exclude_each_other(semantics):
    builder = Builder()
    pairs = [builder.choice()]
    for _ in range(199):
        pairs.append(builder.choice(pairs[-1][1]))
    options = [one for one, _ in pairs]
    for option in options[::3]:
        builder.rule(0, option)
    goals = [[(sign * option,)] for option in options for sign in (1, -1)]
    expected = [verdict for i in range(200) for verdict in ((SOME, SOME) if i % 3 else (NONE, ALL))]
    assert stable.consequences(builder.residual(), semantics, goals, Deadline(PATIENCE)) == expected


@pytest.mark.parametrize("semantics", stable.SEMANTICS)
def test_models_stream_and_pass_between_threads(semantics):
    residual, _, _ = choices(60, incomparable=True)
    streams = [stable.models(residual, semantics, Deadline(PATIENCE)) for _ in range(2)]
    first = [next(stream) for stream in streams]
    with ThreadPoolExecutor(2) as pool:
        rest = list(pool.map(lambda stream: list(islice(stream, 20)), streams))
    assert [len({one, *more}) for one, more in zip(first, rest, strict=True)] == [21, 21]


@pytest.mark.parametrize(
    "search",
    [
        lambda deadline: next(stable.models(pigeonhole(), "refined", deadline)),
        lambda deadline: stable.consequences(pigeonhole(), "minimal", [[(1,)]], deadline),
        lambda deadline: stable.witness(pigeonhole(), "kripke", [(1,)], True, deadline),
        lambda deadline: stable.culprits(pigeonhole(), "dynamic", deadline),
        lambda deadline: sum(map(len, stable.models(choices(60, True)[0], "strict", deadline))),
    ],
)
def test_a_deadline_stops_the_search(search):
    with pytest.raises(LimitError, match=r"time limit of 0\.2 s"):
        search(Deadline(0.2))


def test_ctrl_c_stops_the_search():
    residual = pigeonhole()
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            stable.consequences(residual, "refined", [], Deadline(PATIENCE))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert next(stable.models(Residual(0, [], frozenset()), "refined", NEVER)) == frozenset()


@pytest.mark.parametrize(
    "script",
    [
        "assert 'clingo' not in sys.modules",
        "left = stable.models(choices(60, True)[0], 'refined', NEVER); next(left)",
        "left = stable.models(choices(60, True)[0], 'minimal', NEVER); next(left)",
        "hard = stable.models(pigeonhole(), 'refined', NEVER)\n"
        "threading.Thread(target=next, args=[hard], daemon=True).start(); threading.Event().wait(0.3)",
    ],
)
def test_the_process_ends_cleanly(script):
    command = [sys.executable, "-c", f"from stable.test_scale import *\n{script}"]
    done = subprocess.run(
        command, cwd=Path(__file__).parents[1], capture_output=True, text=True, timeout=PATIENCE
    )
    assert (done.returncode, done.stderr) == (0, "")
