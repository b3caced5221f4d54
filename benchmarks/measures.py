"""Measures a row: runs its jobs by turns, checks that their answers agree, and takes the medians."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from statistics import geometric_mean, median_low

from benchmarks.answers import agree
from benchmarks.rows import Figure, Row
from benchmarks.systems import SYSTEMS, Figures, Job, Runner, Unfinished

_ENOUGH_SECONDS = 4


@dataclass
class Result:
    """A side is a number, a few words on why it has none, or None if its system was left out."""

    ours: float | str | None
    theirs: float | str | None
    details: list[str] = field(default_factory=list)

    @property
    def speed(self) -> float | None:
        if isinstance(self.ours, float) and isinstance(self.theirs, float):
            return self.theirs / self.ours
        return None


@dataclass
class Bench:
    """Rows share the runs of a job. One is repeated until it has run `repeats` times or taken long enough."""

    runner: Runner
    repeats: int = 3
    systems: Collection[str] = SYSTEMS
    _runs: dict[Job, list[Figures]] = field(default_factory=dict)
    _unfinished: dict[Job, str] = field(default_factory=dict)

    def measure(self, row: Row) -> Result:
        jobs = [job for job in jobs_of(row) if job.system in self.systems]
        for _ in range(self.repeats):  # by turns, as a machine's speed drifts
            for job in jobs:
                self._run_if_needed(job)
        results = [self._compare(*pair) for pair in row.pairs]
        whole = min(results, key=_merit)
        if row.mean and all(result.speed for result in results):
            sides = zip(*((result.ours, result.theirs) for result in results), strict=True)
            whole = Result(*map(geometric_mean, sides))
        if len(results) > 1:
            whole.details += [
                f"{_label(ours)}: {_brief(result.ours)} against {_brief(result.theirs)}"
                + (f", a ratio of {result.speed:.2g}" if result.speed else "")
                for (ours, _), result in zip(row.pairs, results, strict=True)
            ]
        return whole

    def _run_if_needed(self, job: Job) -> None:
        runs = self._runs.setdefault(job, [])
        enough = len(runs) >= self.repeats or sum(run["elapsed"] for run in runs) >= _ENOUGH_SECONDS
        if not enough and job not in self._unfinished:
            try:
                runs.append(self.runner.run(job))
            except Unfinished as reason:
                self._unfinished[job] = str(reason)

    def _compare(self, ours: Figure, theirs: Figure) -> Result:
        jobs = dict.fromkeys((ours.job, theirs.job))
        details = [f"{job.system}: {self._unfinished[job]}" for job in jobs if job in self._unfinished]
        answers = [
            (run["answers"], job.system)
            for job in jobs
            for run in self._runs.get(job, ())
            if "answers" in run and job.scale == ours.job.scale
        ]
        if not all(agree(found, answers[0][0]) for found, _ in answers):
            details += [f"{system}: {found}" for found, system in dict.fromkeys(answers)]
            return Result("answers differ", self._value(theirs), details)
        return Result(self._value(ours), self._value(theirs), details)

    def _value(self, figure: Figure) -> float | str | None:
        if figure.job in self._unfinished:
            return self._unfinished[figure.job].partition("\n")[0]
        runs = self._runs.get(figure.job)
        return median_low(run[figure.name] for run in runs) if runs else None


def jobs_of(row: Row) -> list[Job]:
    return list(dict.fromkeys(figure.job for pair in row.pairs for figure in pair))


def _merit(result: Result) -> tuple[bool, float, float]:
    """Least for the pair that is worst for topdown."""
    time = result.ours if isinstance(result.ours, float) else 0
    return not isinstance(result.ours, str), result.speed or 0, -time


def _label(figure: Figure) -> str:
    return " ".join(
        [figure.job.workload or "", *figure.job.arguments, f"goal {figure.job.goal}", figure.name]
    )


def _brief(value: float | str | None) -> str:
    return f"{value:.3g}" if isinstance(value, float) else value or "nothing"
