"""Measures topdown beside its peers, checks that their answers agree, and writes a table."""

import argparse
import shlex
import sys
import tempfile
import textwrap
from pathlib import Path

from benchmarks import report
from benchmarks.measures import Bench, jobs_of
from benchmarks.rows import HEADLINES, PUBLISHED, ROWS, Row, select
from benchmarks.systems import ROOT, SYSTEMS, Runner, Unfinished


def main() -> int:
    options = _options()
    rows = (
        select(options.workloads) if options.workloads else list(ROWS.values() if options.all else PUBLISHED)
    )
    if options.inputs:
        _write_inputs(rows, Runner(options.inputs.resolve(), options.size, options.seed, options.cap))
        return 0
    return _measure(rows, options)


def _options() -> argparse.Namespace:
    names = [*ROWS, *(name.partition(".")[0] for name in ROWS)]
    parser = argparse.ArgumentParser("./dev bench", description=__doc__, epilog=f"rows: {' '.join(ROWS)}")
    option = parser.add_argument
    option(
        "-w",
        "--workloads",
        nargs="+",
        choices=dict.fromkeys(names),
        metavar="ROW",
        help="rows, or what comes before their dot (default: the published rows)",
    )
    option("--all", action="store_true", help="also the rows that are not published")
    option("--systems", nargs="+", choices=SYSTEMS, default=SYSTEMS, help="default: all")
    option("--size", type=float, default=1, help="a multiple of the full size (default: 1)")
    option("--seed", type=int, default=1)
    option("--repeats", type=int, default=3, help="the most runs of a job, for their median (default: 3)")
    option("--cap", type=float, default=60, help="seconds allowed to a process (default: 60)")
    option("--output", type=Path, default=ROOT / "build", help="the folder in which results gather")
    option("--inputs", type=Path, metavar="FOLDER", help="only write the inputs, and print the commands")
    option(
        "--publish", action="store_true", help="then put the gathered results in the manual and the README"
    )
    options = parser.parse_args()
    if min(options.size, options.repeats, options.cap) <= 0:
        parser.error("--size, --repeats and --cap must be positive")
    if options.publish and (options.size, options.seed, options.systems) != (1, 1, SYSTEMS):
        parser.error("--publish takes the full size, the first seed and every system")
    return options


def _write_inputs(rows: list[Row], runner: Runner) -> None:
    for row in rows:
        print(f"# {row.name}")
        for job in jobs_of(row):
            try:
                print(shlex.join(map(str, runner.command(job))))
            except Unfinished as reason:
                print(textwrap.indent(str(reason), "# "))


def _measure(rows: list[Row], options: argparse.Namespace) -> int:
    """The status is 1 if topdown gave no figure for some row."""
    options.output.mkdir(parents=True, exist_ok=True)
    record = options.output / "benchmarks.json"
    results = report.load(record, options.size, options.seed)
    print(report.HEADER, flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), options.size, options.seed, options.cap)
        bench = Bench(runner, options.repeats, options.systems)
        for row in rows:
            result = results[row.name] = bench.measure(row)
            print(report.line(row, result), flush=True)
            for detail in result.details:
                print(textwrap.indent(detail, "    "), file=sys.stderr, flush=True)
            report.save(record, options.size, options.seed, results)
    record.with_suffix(".md").write_text(report.table(results), encoding="utf-8")
    if options.publish:
        if lacking := [row.name for row in PUBLISHED if row.name not in results]:
            sys.exit(f"nothing is published, because these are not measured yet: {' '.join(lacking)}")
        report.publish(results, [row.name for row in PUBLISHED], ROOT / "docs/benchmarks.md")
        report.publish(results, HEADLINES, ROOT / "README.md")
    return int(any(isinstance(results[row.name].ours, str) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
