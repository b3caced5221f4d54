"""The rows of the table: each sets topdown beside a peer, or beside itself, and checks their answers."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median_low

from benchmarks import systems
from benchmarks.systems import Run, Unfinished

_COLD_TARGETS = {"policy": 5, "reach": 3, "history": 0.5, "game": 0.5}
_PEERS = {"clingo": "clingo", "floor": "hand-written Prolog", "transformation": "the papers' transformation"}
_FLAT = 1.25


@dataclass
class Row:
    """With `at_least` the ratio is theirs over ours, a speed-up. Otherwise it is ours over theirs, a cost."""

    measure: str
    unit: str
    ours: float | None
    against: str
    theirs: float | str
    at_least: float | None = None
    at_most: float | None = None


@dataclass
class Bench:
    options: Namespace
    scratch: Path
    cold: dict[str, dict[str, float]] = field(default_factory=dict)
    soak: dict[str, list[tuple[int, float]]] = field(default_factory=dict)

    def rows(self) -> Iterator[Row]:
        for name in self.options.workloads:
            if name == "startup":
                yield from self._startup()
            elif name == "soak":
                yield from self._soak()
            else:
                yield from self._workload(name)

    def _workload(self, name: str) -> Iterator[Row]:
        folder = systems.generate(name, self.options.size, self.options.seed, self.scratch)
        runs, unfinished = self._by_turns({each: self._cold(each, folder) for each in self.options.systems})
        _agree(name, {system: run.output for system, run in runs.items()})
        self.cold[name] = {system: run.seconds for system, run in runs.items()}
        ours = runs.get("topdown")
        for peer in (system for system in _PEERS if system in self.options.systems):
            theirs = runs[peer].seconds if peer in runs else unfinished[peer]
            target = _COLD_TARGETS.get(name) if peer == "clingo" else None
            yield Row(f"{name}, start to answer", "s", ours and ours.seconds, _PEERS[peer], theirs, target)
        if "clingo" in runs:
            megabytes, most = runs["clingo"].megabytes, 1 if name == "policy" else None
            yield Row(
                f"{name}, peak memory", "MB", ours and ours.megabytes, "clingo", megabytes, at_most=most
            )
        if name == "policy":
            yield from self._warm(folder)
        if ours:
            yield from self._alone(name, folder, ours)

    def _warm(self, folder: Path) -> Iterator[Row]:
        for measure, kind, peer, against, target in [
            ("policy, an update and a query", "updates", "clingo", "multi-shot clingo", {"at_least": 100}),
            ("policy, a new query", "queries", "floor", "hand-written Prolog through pyswip", {"at_most": 3}),
        ]:
            if peer in self.options.systems:
                present = [system for system in ("topdown", peer) if system in self.options.systems]
                results = {system: systems.probe(f"{system}_{kind}", folder).output for system in present}
                _agree(measure, {system: result["answers"] for system, result in results.items()})
                ours = results.get("topdown", {}).get("seconds")
                yield Row(measure, "s", ours, against, results[peer]["seconds"], **target)

    def _alone(self, name: str, folder: Path, ours: Run) -> Iterator[Row]:
        small = systems.generate(name, self.options.size / 10, self.options.seed, self.scratch)
        tenth = self._by_turns({"tenth": self._cold("topdown", small)})[0]["tenth"]
        yield Row(
            f"{name}, growth in time", "s", ours.seconds, "a tenth of the input", tenth.seconds, at_most=13
        )
        yield Row(
            f"{name}, growth in memory",
            "MB",
            ours.megabytes,
            "a tenth of the input",
            tenth.megabytes,
            at_most=11,
        )
        if name in ("policy", "history"):
            ages = systems.probe("old_states", folder).output
            yield Row(
                f"{name}, a query at an old state",
                "s",
                ages["old"],
                "the newest state",
                ages["newest"],
                at_most=2,
            )
        if name == "agent":
            steps = systems.probe("agent_steps", folder).output
            _agree(name, {"from the file": ours.output, "step by step": steps["answers"]})
            last = steps["steps"]
            yield Row(
                f"agent, step {last:,}",
                "s",
                steps["late"],
                f"step {last // 10:,}",
                steps["early"],
                at_most=1.5,
            )

    def _startup(self) -> Iterator[Row]:
        measures = {
            "ours": lambda: systems.run(systems.TOPDOWN, "query", "examples/tv.dlp"),
            "imports": lambda: systems.run(sys.executable, "-c", "import pyswip, typer"),
        }
        ours, imports = self._by_turns(measures, factor=5)[0].values()
        yield Row(
            "`topdown query examples/tv.dlp`",
            "s",
            ours.seconds,
            "`import pyswip, typer`",
            imports.seconds,
            at_most=3,
        )

    def _soak(self) -> Iterator[Row]:
        for probe, what in [
            ("soak_bases", "knowledge bases made and closed"),
            ("soak_queries", "distinct queries"),
        ]:
            samples = self.soak[what] = systems.probe(probe, self.scratch, self.options.size).output
            # Peaks are compared, since memory rises and falls as tables are evicted.
            early, whole = (max(size for _, size in part) for part in (samples[: len(samples) // 4], samples))
            yield Row(
                f"{samples[-1][0]:,} {what}", "MB", whole, "the first quarter of them", early, at_most=_FLAT
            )

    def _cold(self, system: str, folder: Path) -> Callable[[], Run]:
        return lambda: systems.cold(system, folder, self.options.cap)

    def _by_turns(
        self, measures: dict[str, Callable[[], Run]], factor: int = 1
    ) -> tuple[dict[str, Run], dict[str, str]]:
        """Each measure's median run, or why it has none. They take turns, as a machine's speed drifts."""
        runs: dict[str, dict[float, Run]] = {name: {} for name in measures}
        unfinished = {}
        for _ in range(self.options.repeats * factor):
            for name in list(runs):
                try:
                    run = measures[name]()
                    runs[name][run.seconds] = run
                except Unfinished as reason:
                    unfinished[name] = str(reason)
                    del runs[name]
        return {name: taken[median_low(taken)] for name, taken in runs.items()}, unfinished


def _agree(what: str, answers: dict[str, object]) -> None:
    if any(found != next(iter(answers.values())) for found in answers.values()):
        details = "".join(f"\n  {system}: {str(found)[:500]}" for system, found in answers.items())
        raise SystemExit(f"{what}: the answers differ{details}")
