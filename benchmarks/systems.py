"""Runs a job in a fresh process, for its figures and a digest of its answers.

A child's peak memory counts its parent's, so this process never holds a workload or its answers.
"""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from benchmarks.answers import digest, shown_name, total
from benchmarks.law import TABLES

ROOT = Path(__file__).resolve().parent.parent
SYSTEMS = ("topdown", "clingo", "cozo", "sqlite", "cedar", "openfisca", "floor", "transformation")
_TOPDOWN = Path(sys.executable).with_name("topdown")
_SWIPL = ("swipl", "-f", "none", "--table-space=4g", "--stack-limit=4g")
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

Figures = dict[str, Any]


class Unfinished(Exception):
    """A process failed, or was stopped at its cap."""


@dataclass(frozen=True)
class Job:
    """What one process does. The task is `cold`, `start`, a probe, or a file in `prolog/`.

    A cold job answers the workload's goal number `goal` from `file`, which by default is the system's own.
    """

    system: str
    workload: str | None = None
    task: str = "cold"
    arguments: tuple[str, ...] = ()
    scale: float = 1
    file: str | None = None
    goal: int = 0


@dataclass
class Runner:
    """Runs jobs at one size and seed, writing their inputs under `scratch` when they are first needed."""

    scratch: Path
    size: float = 1
    seed: int = 1
    cap: float = 60

    def run(self, job: Job) -> Figures:
        """`elapsed` and `megabytes` are the whole process's. So is `seconds`, unless the job times itself."""
        summary = total if job.workload == "law" else digest
        with process(*self.command(job), cap=self.cap) as (figures, output):
            if job.task == "cold" and job.system == "clingo":
                start = f"{shown_name(self._goal(job), job.goal)}("
                figures["answers"] = digest(
                    x.rstrip()[len(start) : -1] for x in output if x.startswith(start)
                )
            elif job.task == "cold":
                figures["answers"] = summary(output)
            elif job.task != "start":
                figures |= json.loads(output.readline())
                if job.task == "evaluate.pl":
                    figures["answers"] = summary(output)
            return figures

    def command(self, job: Job) -> list[object]:
        """The job's command line, with its inputs written."""
        folder, size = self._inputs(job), self.size * job.scale
        if job.task == "cold":
            return self._cold(job, folder)
        if job.task == "start":
            return [*([_TOPDOWN] if job.system == "topdown" else [sys.executable]), *job.arguments]
        if job.task.endswith(".pl"):
            inputs = [folder] if job.workload else [size, self.seed]
            script = ROOT / "benchmarks" / "prolog" / job.task
            return [*_SWIPL, "-p", f"library={ROOT / 'prolog'}", script, "--", *inputs, *job.arguments]
        side = "ours" if job.system == "topdown" else "peers"
        arguments = job.arguments if job.workload else [size]
        return [sys.executable, "-m", "benchmarks.probes", side, job.task, folder, *arguments]

    def _cold(self, job: Job, folder: Path) -> list[object]:
        if job.system == "clingo":
            return [
                sys.executable,
                "-m",
                "clingo",
                "-V0",
                "--out-ifs=\\n",
                folder / (job.file or "clingo.lp"),
            ]
        if job.system == "openfisca":
            return [sys.executable, "-m", "benchmarks.law.fisca", folder]
        if job.system != "topdown":
            return [*_SWIPL, "-O", "-g", "main", "-t", "halt", folder / f"{job.system}.pl"]
        file = folder / (job.file or "topdown.dlp")
        if file.suffix == ".db" and not file.exists():
            _prepare(_TOPDOWN, "save", file.with_suffix(".dlp"), "-o", file, cap=self.cap)
        tables = TABLES.items() if job.workload == "law" else ()
        given = [f"--given-facts={columns}={folder / name}" for name, columns in tables]
        return [_TOPDOWN, "query", file, *given, "-q", self._goal(job)]

    def _goal(self, job: Job) -> str:
        return (self._inputs(job) / "goals.txt").read_text().splitlines()[job.goal]

    def _inputs(self, job: Job) -> Path:
        if job.workload is None:
            return self.scratch
        size = self.size * job.scale
        folder = self.scratch / f"{job.workload}-{size:g}-{self.seed}"
        if not (folder / "plan.json").exists():
            _prepare(sys.executable, "-m", "benchmarks.inputs", job.workload, size, self.seed, folder)
        return folder


@contextmanager
def process(*command: object, cap: float | None = None) -> Iterator[tuple[Figures, IO[str]]]:
    """The time and peak memory of a command that has succeeded, and its output."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        child = subprocess.Popen(
            list(map(str, command)),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            cwd=ROOT,
            start_new_session=True,
        )
        timer = threading.Timer(cap or threading.TIMEOUT_MAX, _stop, [child.pid])
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        except BaseException:
            _stop(child.pid)
            raise
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if cap and seconds >= cap:
            raise Unfinished(f"over {cap:g} s")
        if child.returncode:
            raise Unfinished(f"failed\nstatus {child.returncode}: {errors.read()[-600:].strip()}")
        yield (
            {"seconds": seconds, "elapsed": seconds, "megabytes": usage.ru_maxrss * _RSS_UNIT / 2**20},
            output,
        )


def _prepare(*command: object, cap: float | None = None) -> None:
    with process(*command, cap=cap):
        pass


def _stop(group: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)
