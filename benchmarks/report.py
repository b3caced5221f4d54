"""Keeps results between runs, and shows them as a Markdown table."""

from __future__ import annotations

import json
import re
from collections.abc import Collection
from pathlib import Path

from benchmarks.measures import Result
from benchmarks.rows import ROWS, Row

HEADER = "| Workload | topdown | Against | Theirs | Their time over ours |\n" + "| --- " * 5 + "|"

Results = dict[str, Result]


def load(file: Path, size: float, seed: int) -> Results:
    """The file's results, if they are of this size and seed."""
    saved = json.loads(file.read_text()) if file.exists() else {}
    if (saved.get("size"), saved.get("seed")) != (size, seed):
        return {}
    return {name: Result(*sides) for name, sides in saved["rows"].items() if name in ROWS}


def save(file: Path, size: float, seed: int, results: Results) -> None:
    rows = {row.name: [result.ours, result.theirs] for row, result in _in_order(results)}
    file.write_text(json.dumps({"size": size, "seed": seed, "rows": rows}, indent=1) + "\n")


def publish(results: Results, names: Collection[str], page: Path) -> None:
    """Puts the rows with these names in place of the page's table."""
    text = page.read_text(encoding="utf-8")
    old = re.search(rf"{re.escape(HEADER)}\n(\|.*\n)*", text)
    if old is None:
        raise SystemExit(f"{page} has no table of results")
    new = table({name: result for name, result in results.items() if name in names})
    page.write_text(text[: old.start()] + new + text[old.end() :], encoding="utf-8")


def table(results: Results) -> str:
    return "\n".join([HEADER, *(line(row, result) for row, result in _in_order(results))]) + "\n"


def line(row: Row, result: Result) -> str:
    ratio = result.speed
    shown = "" if ratio is None else f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:#.2g}"
    ours, theirs = (_figure(side, row.unit) for side in (result.ours, result.theirs))
    return f"| {' | '.join([row.title, ours, row.against, theirs, shown])} |"


def _in_order(results: Results) -> list[tuple[Row, Result]]:
    return [(row, results[name]) for name, row in ROWS.items() if name in results]


def _figure(value: float | str | None, unit: str) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if unit == "MB":
        return f"{value:,.0f} MB"
    if value >= 0.1:
        return f"{value:,.2f} s"
    return f"{value * 1e3:.1f} ms" if value >= 1e-3 else f"{value * 1e6:.0f} µs"
