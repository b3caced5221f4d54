"""Measures topdown beside its peers, checks that their answers agree, and writes a table and a plot."""

import argparse
import tempfile
from pathlib import Path

from benchmarks import report
from benchmarks.measures import Bench
from benchmarks.systems import ROOT, SYSTEMS
from benchmarks.workloads import WORKLOADS


def main() -> None:
    everything = [*WORKLOADS, "startup", "soak"]
    parser = argparse.ArgumentParser("./dev bench", description=__doc__)
    option = parser.add_argument
    option("-w", "--workloads", nargs="+", choices=everything, default=everything, help="default: all")
    option("--systems", nargs="+", choices=SYSTEMS, default=SYSTEMS, help="default: all")
    option("--size", type=float, default=1, help="a multiple of the full size (default: 1)")
    option("--seed", type=int, default=1)
    option("--repeats", type=int, default=7, help="runs of each cold measure, for their median (default: 7)")
    option(
        "--cap", type=float, default=60, help="seconds allowed to the papers' transformation (default: 60)"
    )
    option(
        "--output", type=Path, default=ROOT / "build", help="the folder for benchmarks.md and benchmarks.svg"
    )
    options = parser.parse_args()
    if min(options.size, options.repeats, options.cap) <= 0:
        parser.error("--size, --repeats and --cap must be positive")
    options.output.mkdir(parents=True, exist_ok=True)
    lines = [report.HEADER]
    print(report.HEADER, flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for row in bench.rows():
            lines.append(report.line(row))
            print(lines[-1], flush=True)
    (options.output / "benchmarks.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
    report.plot(bench, options.output / "benchmarks.svg")


if __name__ == "__main__":
    main()
