"""Runs each system in a fresh process, for its time, its peak memory and its answers.

A child's peak memory counts its parent's, so this process never holds a workload.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TOPDOWN = Path(sys.executable).with_name("topdown")
SYSTEMS = ("topdown", "clingo", "floor", "transformation")
_TABLE_SPACE = "4g"
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Unfinished(Exception):
    """A process failed, or was stopped at its cap."""


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: Any


def run(*command: object, cap: float | None = None) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdin=subprocess.DEVNULL, stdout=output, stderr=errors, cwd=ROOT
        )
        timer = threading.Timer(cap or threading.TIMEOUT_MAX, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        finally:
            timer.cancel()
            process.kill()
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if cap and seconds >= cap:
            raise Unfinished(f"over {cap:g} s")
        if process.returncode:
            message = errors.read()
            if "table space" in message.replace("_", " ") or "Stack limit" in message:
                raise Unfinished(f"out of memory after {seconds:.0f} s")
            raise RuntimeError(f"{command} ended with status {process.returncode}:\n{message[-2000:]}")
        return Run(seconds, usage.ru_maxrss * _RSS_UNIT / 2**20, output.read())


def generate(name: str, size: float, seed: int, parent: Path) -> Path:
    folder = parent / f"{name}-{size:g}-{seed}"
    run(sys.executable, "-m", "benchmarks.encodings", name, size, seed, folder)
    return folder


def probe(name: str, folder: Path, *arguments: object) -> Run:
    result = run(sys.executable, "-m", "benchmarks.probes", name, folder, *arguments)
    result.output = json.loads(result.output)
    return result


def cold(system: str, folder: Path, cap: float) -> Run:
    """The whole process, with its sorted answers. Only the transformation has a cap."""
    if system == "clingo":
        return probe("clingo_once", folder)
    if system == "topdown":
        goal = json.loads((folder / "plan.json").read_text())["goal"]
        result = run(TOPDOWN, "query", folder / "topdown.dlp", "-q", goal, "--json")
        answers = json.loads(result.output)["answers"]
        values = [(answer["bindings"].get("X", "yes"), answer["truth"]) for answer in answers]
        result.output = sorted(value if truth == "true" else f"{value} ({truth})" for value, truth in values)
        return result
    swipl = [
        "swipl",
        "-f",
        "none",
        "-O",
        f"--table-space={_TABLE_SPACE}",
        "--stack-limit=4g",
        "-g",
        "main",
        "-t",
        "halt",
    ]
    result = run(*swipl, folder / f"{system}.pl", cap=cap if system == "transformation" else None)
    result.output = sorted(result.output.split())
    return result
