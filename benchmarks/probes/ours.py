"""topdown, through its Python API."""

from __future__ import annotations

from functools import partial
from itertools import islice
from random import Random
from statistics import mean, median

from benchmarks.answers import digest
from benchmarks.law import TABLES
from benchmarks.probes import clocked, expect, median_decision, median_step, read_plan
from topdown import KnowledgeBase, Term
from topdown.tables import read_tables

_SOAK_SAMPLES = 20
_TURN = 50  # queries


def queries(folder, style):
    """The user goes in the goal's text, or in `bind`."""
    plan, kb = _warmed(folder)
    steps = {
        "text": lambda user: _ask(kb, f"access({user},X)"),
        "bind": lambda user: _ask(kb, "access(U,X)", bind={"U": user}),
    }
    return median_step(steps[style], plan["users"])


def given_queries(folder):
    """Different users by turns: some with a given fact that the goal reads, and some without."""
    plan, kb = _warmed(folder)
    seconds = {"given": [], "plain": []}
    for turn, user in enumerate(plan["users"]):
        kind = "given" if turn // _TURN % 2 else "plain"
        given = [Term("member", user, "new")] if kind == "given" else None
        seconds[kind].append(clocked(partial(_ask, kb, "access(U,X)", bind={"U": user}, given=given))[0])
    return {kind: median(times) for kind, times in seconds.items()}


def updates(folder, limit=None):
    plan, kb = _warmed(folder)
    suspended = set(plan["suspended"])

    def step(user):
        kb.update(f"{'not ' if user in suspended else ''}suspended({user}).")
        return _ask(kb, f"access({user},X)")

    return median_step(step, plan["switched"][: limit and int(limit)])


def first_query(folder):
    """The goal's time, loading aside."""
    plan, kb = _loaded(folder)
    seconds, found = clocked(lambda: list(kb.query(plan["goal"])))
    rows = (",".join(map(str, answer.bindings.values())) for answer in found if answer.truth)
    answers = expect(rows, plan["expected"]) if "expected" in plan else digest(rows)
    return {"seconds": seconds, "answers": answers}


def law(folder):
    """The total's time, loading aside."""
    _, kb = _loaded(folder)
    for source in read_tables([(columns, folder / name) for name, columns in TABLES.items()]):
        kb.update(source.text)
    seconds, (found,) = clocked(lambda: _ask(kb, "total(X)"))
    return {"seconds": seconds, "answers": float(found)}


def decisions(folder):
    _, kb = _loaded(folder)

    def decide(user, action, document, context):
        given = [Term("hour", context["hour"]), Term("network", context["network"])]
        given += ["second_factor"] * context["second_factor"]
        return kb.holds("allow(U,A,D)", bind={"U": user, "A": action, "D": document}, given=given)

    return median_decision(decide, folder)


def changes(folder):
    """The history of a ground goal, and the time to load its states."""
    KnowledgeBase().holds("true")  # so that starting the engine does not count as loading
    loading, (plan, kb) = clocked(lambda: _loaded(folder))
    seconds, found = clocked(lambda: kb.history(plan["goal"]))
    expect((str(change.state) for change in found), plan["expected"])
    return {"seconds": seconds, "loading": loading}


def asked_again(folder):
    plan, kb = _loaded(folder)

    def ask(*gained):
        seconds, found = clocked(lambda: _ask(kb, plan["goal"]))
        expect(found, [*plan["expected"], *gained])
        return seconds

    times = {"first": ask()}
    kb.update("edge(island,reef).")
    times["unread"] = ask()
    kb.undo()
    times["undo"] = ask()
    expect(_ask(kb, "path(island,X)", semantics="refined"), ["rock"])
    times["semantics"] = ask()
    kb.update("edge(n1,reef).")
    return times | {"read": ask("reef")}


def proposals(folder):
    """The first three ways to give a user a document of another user's."""
    loading, (plan, kb) = clocked(lambda: _loaded(folder))
    own = set(_ask(kb, plan["goal"]))
    wanted = next(d for user in plan["users"] for d in _ask(kb, f"access({user},X)") if d not in own)
    goal = f"access(u0,{wanted})"
    seconds, found = clocked(lambda: list(islice(kb.how(goal), 3)))
    expect((kb.holds(goal, given=proposal).value for proposal in found), ["true"] * 3)
    return {"seconds": seconds, "loading": loading}


def check(folder):
    """With loading, as on the command line."""
    seconds, findings = clocked(lambda: KnowledgeBase.load(folder / "topdown.dlp").check())
    expect(("error" for finding in findings if finding.is_error), ["error"])
    return {"seconds": seconds}


def repairs(folder):
    """With loading, as on the command line."""
    seconds, found = clocked(lambda: list(KnowledgeBase.load(folder / "topdown.dlp").repairs()))
    expect((" and ".join(use.text for use in repair) for repair in found), read_plan(folder)["expected"])
    return {"seconds": seconds}


def old_states(folder):
    """Distinct goals, asked by turns at the newest state and at a random one. No goal is warmed up."""
    plan, kb = _loaded(folder)
    random, seconds = Random(plan["seed"]), {"newest": [], "old": []}
    for turn, goal in enumerate(plan["goals"]):
        kind, state = ("old", random.randint(1, plan["states"])) if turn % 2 else ("newest", plan["states"])
        seconds[kind].append(clocked(lambda goal=goal, state=state: _ask(kb, goal, at=state))[0])
    return {kind: median(times) for kind, times in seconds.items()}


def agent_steps(folder):
    """The mean cost of the steps that lead up to a tenth of the run, and of as many that end it."""
    goal = read_plan(folder)["goal"]
    first, *later = (folder / "topdown.dlp").read_text().split("#state.\n")[1:]
    kb = KnowledgeBase.from_text(first)

    def step(update):
        kb.update(update)
        return _ask(kb, goal)

    seconds, answers = zip(*(clocked(lambda update=update: step(update)) for update in later), strict=True)
    tenth = len(seconds) // 10
    early, late = seconds[tenth // 2 : tenth], seconds[tenth // 2 - tenth :]
    expect(answers[-1], _ask(KnowledgeBase.load(folder / "topdown.dlp"), goal))
    return {"early": mean(early), "late": mean(late), "answers": digest(answers[-1])}


def soak_bases(_folder, size):
    def step(n):
        with KnowledgeBase.from_text(f"p(X) :- q(X), not r(X). q(a{n}). q(b). #state. r(b).") as kb:
            assert _ask(kb, "p(X)") == [f"a{n}"]

    return _memory(step, round(10_000 * float(size)))


def soak_queries(_folder, size):
    kb = KnowledgeBase.from_text(
        "free(X) :- not taken(X). taken(k0). #state. not free(X) :- held(X). held(k1)."
    )

    def step(n):
        assert bool(kb.holds(f"free(k{n})")) == (n > 1)

    return _memory(step, round(1_000_000 * float(size)))


def _memory(step, count):
    """Peaks of resident megabytes, since memory rises and falls as tables are evicted."""
    import psutil

    samples, stride = [], max(1, count // _SOAK_SAMPLES)
    for n in range(stride * _SOAK_SAMPLES):
        step(n)
        if (n + 1) % stride == 0:
            samples.append(psutil.Process().memory_info().rss / 2**20)
    return {"quarter": max(samples[: _SOAK_SAMPLES // 4]), "whole": max(samples)}


def _loaded(folder):
    return read_plan(folder), KnowledgeBase.load(folder / "topdown.dlp")


def _warmed(folder):
    plan, kb = _loaded(folder)
    _ask(kb, plan["goal"])
    return plan, kb


def _ask(kb, goal, **options):
    return [answer.bindings.get("X", "true") for answer in kb.query(goal, **options) if answer.truth]
