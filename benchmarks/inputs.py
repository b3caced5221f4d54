"""Writes a workload's files for every system: `python -m benchmarks.inputs NAME SIZE SEED FOLDER`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from random import Random

from benchmarks import attributes, classics, encodings, law
from benchmarks.programs import PROGRAMS, Program
from benchmarks.workloads import WORKLOADS, Workload

_WRITERS = {"law": law.files, "attributes": attributes.files}


def write(name: str, size: float, seed: int, folder: Path) -> None:
    """`plan.json` is for the probes. `goals.txt` has those of the cold runs, one to a line."""
    random = Random(seed)
    if name in WORKLOADS:
        files, plan = _with_updates(name, WORKLOADS[name](size, random))
    elif name.startswith("classic-"):
        files, plan = classics.files(name.removeprefix("classic-"), size, random), {"goal": "answer(X)"}
    elif name in _WRITERS:
        files, plan = _WRITERS[name](size, random), {}
    else:
        files, plan = _of_one_state(name, PROGRAMS[name](size, random))
    folder.mkdir(parents=True, exist_ok=True)
    for file, text in (files | {"plan.json": json.dumps(plan | {"seed": seed})}).items():
        (folder / file).write_text(text)


def _with_updates(name: str, workload: Workload) -> tuple[dict[str, str], dict]:
    files = {
        "topdown.dlp": encodings.topdown(workload),
        "clingo.lp": encodings.clingo(workload, workload.told or workload.clingo),
        "floor.pl": encodings.floor(workload),
        "transformation.pl": encodings.transformation(workload),
        "goals.txt": workload.goal,
    }
    plan = {"goal": workload.goal, "goals": workload.goals, "states": len(workload.states)}
    if workload.told:
        files["untold.lp"] = encodings.clingo(workload, workload.clingo)
    if name == "history":
        files["timed.dlp"] = encodings.timed(workload)
    if name == "policy":
        files["multishot.lp"] = encodings.clingo_multishot(workload)
        files["rows.json"] = encodings.history_rows(workload)
        plan |= encodings.suspensions(workload)
        plan["users"] = [goal.removeprefix("access(").partition(",")[0] for goal in workload.goals]
    return files, plan


def _of_one_state(name: str, program: Program) -> tuple[dict[str, str], dict]:
    rules, facts = ("".join(f"{line}.\n" for line in lines) for lines in (program.rules, program.facts))
    files = {"topdown.dlp": rules + facts, "goals.txt": "\n".join(program.goals)}
    if program.expected is None:
        files["clingo.lp"] = rules + facts + encodings.shown(program.goals)
    if name == "totals":
        files["floor.pl"] = rules + encodings.BULK_LOAD + facts
    return files, {"goal": next(iter(program.goals), None), "expected": program.expected}


if __name__ == "__main__":
    write(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]), Path(sys.argv[4]))
