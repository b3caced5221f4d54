"""Measurements taken inside a fresh process: `python -m benchmarks.probes NAME FOLDER [SIZE]` prints JSON.

Each probe imports only the system that it measures.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from random import Random
from statistics import mean, median
from time import perf_counter

_SOAK_SAMPLES = 20


def clingo_once(folder):
    control = _grounded(folder / "clingo.lp")
    with control.solve(yield_=True) as models:
        return sorted(map(str, next(iter(models)).symbols(shown=True)))


def clingo_updates(folder):
    from clingo import Function

    plan, control = _plan(folder), _grounded(folder / "multishot.lp")
    documents = {atom.symbol.arguments[1] for atom in control.symbolic_atoms.by_signature("grant", 2)}
    candidates = {}
    for user in plan["switched"]:  # looked up ahead, so that only the update and the solving are timed
        atoms = (Function("access", [Function(user), document]) for document in documents)
        candidates[user] = [atom for atom in atoms if control.symbolic_atoms[atom] is not None]
    for user in plan["suspended"]:
        control.assign_external(Function("now_suspended", [Function(user)]), True)
    control.solve()

    def step(user):
        control.assign_external(Function("now_suspended", [Function(user)]), user not in suspended)
        with control.solve(yield_=True) as models:
            model = next(iter(models))
            return [str(atom.arguments[1]) for atom in candidates[user] if model.contains(atom)]

    suspended = set(plan["suspended"])
    return _timed(step, plan["switched"])


def topdown_updates(folder):
    plan, kb = _loaded(folder)
    suspended = set(plan["suspended"])

    def step(user):
        kb.update(f"{'not ' if user in suspended else ''}suspended({user}).")
        return _ask(kb, f"access({user},X)")

    return _timed(step, plan["switched"])


def floor_queries(folder):
    from pyswip import Prolog

    def ask(goal):
        return [answer["X"] for answer in Prolog.query(goal)]

    plan = _plan(folder)
    Prolog.consult(str(folder / "floor.pl"))
    ask(plan["goal"])
    return _timed(ask, plan["goals"])


def topdown_queries(folder):
    plan, kb = _loaded(folder)
    return _timed(lambda goal: _ask(kb, goal), plan["goals"])


def old_states(folder):
    """Distinct goals, asked by turns at the newest state and at a random one. No goal is warmed up."""
    from topdown import KnowledgeBase

    plan, kb = _plan(folder), KnowledgeBase.load(folder / "topdown.dlp")
    random, seconds = Random(plan["seed"]), {"newest": [], "old": []}
    for turn, goal in enumerate(plan["goals"]):
        kind, state = ("old", random.randint(1, plan["states"])) if turn % 2 else ("newest", plan["states"])
        start = perf_counter()
        _ask(kb, goal, at=state)
        seconds[kind].append(perf_counter() - start)
    return {kind: median(times) for kind, times in seconds.items()}


def agent_steps(folder):
    """The mean cost of the steps that lead up to a tenth of the run, and of as many that end it."""
    from topdown import KnowledgeBase

    goal = _plan(folder)["goal"]
    first, *updates = (folder / "topdown.dlp").read_text().split("#state.\n")[1:]
    kb, seconds = KnowledgeBase.from_text(first), []
    for update in updates:
        start = perf_counter()
        kb.update(update)
        answers = _ask(kb, goal)
        seconds.append(perf_counter() - start)
    tenth = len(seconds) // 10
    early, late = seconds[tenth // 2 : tenth], seconds[tenth // 2 - tenth :]
    return {"steps": len(seconds), "early": mean(early), "late": mean(late), "answers": sorted(answers)}


def soak_bases(_folder, size):
    from topdown import KnowledgeBase

    def step(n):
        with KnowledgeBase.from_text(f"p(X) :- q(X), not r(X). q(a{n}). q(b). #state. r(b).") as kb:
            assert _ask(kb, "p(X)") == [f"a{n}"]

    return _memory(step, round(10_000 * float(size)))


def soak_queries(_folder, size):
    from topdown import KnowledgeBase

    kb = KnowledgeBase.from_text(
        "free(X) :- not taken(X). taken(k0). #state. not free(X) :- held(X). held(k1)."
    )

    def step(n):
        assert bool(kb.holds(f"free(k{n})")) == (n > 1)

    return _memory(step, round(1_000_000 * float(size)))


def _memory(step, count):
    """Pairs of steps done and resident megabytes."""
    import psutil

    samples, stride = [], max(1, count // _SOAK_SAMPLES)
    for n in range(stride * _SOAK_SAMPLES):
        step(n)
        if (n + 1) % stride == 0:
            samples.append((n + 1, psutil.Process().memory_info().rss / 2**20))
    return samples


def _timed(step, inputs):
    seconds, answers = [], []
    for item in inputs:
        start = perf_counter()
        found = step(item)
        seconds.append(perf_counter() - start)
        answers.append(sorted(set(found)))
    return {"seconds": median(seconds), "answers": answers}


def _grounded(file):
    from clingo import Control

    control = Control()
    control.load(str(file))
    control.ground([("base", [])])
    return control


def _loaded(folder):
    from topdown import KnowledgeBase

    plan, kb = _plan(folder), KnowledgeBase.load(folder / "topdown.dlp")
    _ask(kb, plan["goal"])
    return plan, kb


def _ask(kb, goal, **options):
    return [answer.bindings.get("X", "yes") for answer in kb.query(goal, **options) if answer.truth]


def _plan(folder):
    return json.loads((folder / "plan.json").read_text())


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])))
