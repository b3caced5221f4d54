"""A workload with updates, as a user of each system would write it."""

from __future__ import annotations

import json
from collections import defaultdict
from datetime import datetime, timedelta

from benchmarks.answers import shown_name
from benchmarks.workloads import Workload

_UPDATES = 200
_INHERITANCE = """\
:- table holds/2, fails/2, asserted/2, denied/2.
holds(A,S) :- asserted(A,S).
holds(A,S) :- S > 0, R is S-1, holds(A,R), tnot(denied(A,S)).
fails(_,0).
fails(A,S) :- denied(A,S).
fails(A,S) :- S > 0, R is S-1, fails(A,R), tnot(asserted(A,S)).
"""
# Asserting the rest of the file is several times faster than compiling it.
BULK_LOAD = """\
:- prolog_load_context(stream, In), repeat, read(In, Fact), (Fact == end_of_file -> ! ; assertz(Fact), fail).
"""


def topdown(workload: Workload) -> str:
    states = workload.source or workload.states
    return "".join("#state.\n" + "".join(f"{statement}.\n" for statement in state) for state in states)


def timed(workload: Workload) -> str:
    """With a time on each state, as a database has."""
    start = datetime(2020, 1, 1)
    return "".join(
        f"#state on {(start + timedelta(seconds=number)).isoformat()}.\n" + "".join(f"{s}.\n" for s in state)
        for number, state in enumerate(workload.states)
    )


def clingo(workload: Workload, rules: str) -> str:
    """One-shot. Only the predicates that are negated carry a state, and the newest denial is found once."""
    facts, changing = _peer_facts(workload)
    inertia = [
        f"denied_{p}({xs}) :- unset_{p}({xs},_).\n"
        f"now_{p}({xs}) :- set_{p}({xs},_), not denied_{p}({xs}).\n"
        f"now_{p}({xs}) :- denied_{p}({xs}), Last = #max {{ T : unset_{p}({xs},T) }},"
        f" set_{p}({xs},U), U > Last."
        for p, xs in changing.items()
    ]
    return "\n".join([*facts, *inertia, rules, shown([workload.goal])])


def shown(goals: list[str]) -> str:
    """Has clingo print only answers."""
    lines = ["#show."]
    for number, goal in enumerate(goals):
        name = shown_name(goal, number)
        lines.append(
            f"#show {name}/2." if goal == f"{name}(X,Y)" else f"#show {name}({_answer(goal)}) : {goal}."
        )
    return "\n".join([*lines, ""])


def clingo_multishot(workload: Workload) -> str:
    """The policy as it now stands, with each user's suspension left external, for updates to assign."""
    facts = [fact for fact in _standing(workload) if not fact.startswith("suspended")]
    lines = [f"{'now_' if fact.startswith('member') else ''}{fact}." for fact in facts]
    return "\n".join([*lines, "#external now_suspended(U) : now_member(U,_).", workload.clingo, "#show.\n"])


def floor(workload: Workload) -> str:
    """Prolog written for this workload alone."""
    facts, changing = _peer_facts(workload)
    inertia = [
        f"now_{p}({xs}) :- set_{p}({xs},T), \\+ (unset_{p}({xs},U), U > T)." for p, xs in changing.items()
    ]
    return "\n".join([workload.floor, *inertia, _main(workload, workload.goal), BULK_LOAD, *facts, ""])


def transformation(workload: Workload) -> str:
    """The papers' transformation, with the state as an argument, under SWI-Prolog's own tabled negation."""
    newest = len(workload.states)
    clauses: dict[str, list[str]] = {"asserted": [], "denied": []}
    for number, state in enumerate(workload.states, 1):
        for statement in state:
            head, _, body = statement.partition(" :- ")
            calls = [
                f"fails({literal[4:]},{newest})"
                if literal.startswith("not ")
                else f"holds({literal},{newest})"
                for literal in body.split(", ")
                if body
            ]
            name = "denied" if head.startswith("not ") else "asserted"
            neck = " :- " if body else ""
            clauses[name].append(f"{name}({head.removeprefix('not ')},{number}){neck}{', '.join(calls)}.")
    main = _main(workload, f"holds({workload.goal},{newest})")
    return "\n".join([_INHERITANCE, *clauses["asserted"], *clauses["denied"], main])


def history_rows(workload: Workload) -> str:
    """For the databases: each predicate's rows of arguments, state and whether the fact then holds."""
    rows = defaultdict(list)
    for number, state in enumerate(workload.states, 1):
        for fact in state:
            if ":-" not in fact:
                name, _, arguments = fact.removeprefix("not ").rstrip(")").partition("(")
                rows[name].append([*arguments.split(","), number, not fact.startswith("not ")])
    return json.dumps(rows)


def suspensions(workload: Workload) -> dict[str, list[str]]:
    """Who is suspended now, and the users whose suspension the timed updates will switch."""
    standing = _standing(workload)
    members = dict.fromkeys(
        fact[len("member(") :].partition(",")[0] for fact in standing if fact.startswith("member")
    )
    suspended = [fact[len("suspended(") : -1] for fact in standing if fact.startswith("suspended")]
    suspended = [user for user in suspended if user in members]
    # Most updates lift a suspension, so that the median query has answers.
    switched = [*suspended[: _UPDATES * 3 // 4], *list(members)[: _UPDATES // 4]]
    return {"suspended": suspended, "switched": list(dict.fromkeys(switched))}


def _standing(workload: Workload) -> list[str]:
    facts = (statement for state in workload.states for statement in state if ":-" not in statement)
    newest = {fact.removeprefix("not "): not fact.startswith("not ") for fact in facts}
    return [atom for atom, holds in newest.items() if holds]


def _peer_facts(workload: Workload) -> tuple[list[str], dict[str, str]]:
    """The facts, grouped by predicate, and variables for the arguments of each predicate that is negated."""
    states = workload.peer_facts or workload.states
    facts = [(fact, number) for number, state in enumerate(states, 1) for fact in state if ":-" not in fact]
    negated = {
        fact[4:].partition("(")[0]: fact.count(",") + 1 for fact, _ in facts if fact.startswith("not ")
    }
    groups = defaultdict(list)
    for fact, number in facts:
        atom = fact.removeprefix("not ")
        if atom.partition("(")[0] in negated:
            atom = f"{'set' if atom == fact else 'unset'}_{atom[:-1]},{number})"
        groups[atom.partition("(")[0]].append(f"{atom}.")
    variables = {name: ",".join(f"X{n}" for n in range(arity)) for name, arity in negated.items()}
    return [fact for group in groups.values() for fact in group], variables


def _answer(goal: str) -> str:
    return ",".join(name for name in "XY" if name in goal) or "true"


def _main(workload: Workload, goal: str) -> str:
    show = "sort(All, Set), forall(member(A, Set), writeln(A))"
    return f"main :- findall({_answer(goal)}, {goal}, All), {show}.\n"
