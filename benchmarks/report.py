"""The Markdown table and the plot."""

from __future__ import annotations

from pathlib import Path

from benchmarks.measures import Bench, Row

HEADER = "| Measure | topdown | Against | Theirs | Ratio | Target | Met |\n" + "| --- " * 7 + "|"


def line(row: Row) -> str:
    ratio = target = met = ""
    if row.at_least:
        target = f"at least {row.at_least:g} times the speed"
    elif row.at_most:
        target = f"at most {row.at_most:g} times the cost"
    if row.ours and not isinstance(row.theirs, str):
        cost = row.ours / row.theirs
        is_cost = row.at_most or row.unit == "MB"
        ratio = f"{cost:,.2f} times the cost" if is_cost else f"{1 / cost:,.2f} times the speed"
        if target:
            met = "yes" if cost <= (row.at_most or 1 / row.at_least) else "**no**"
    cells = [
        row.measure,
        _figure(row.ours, row.unit),
        row.against,
        _figure(row.theirs, row.unit),
        ratio,
        target,
        met,
    ]
    return f"| {' | '.join(cells)} |"


def plot(bench: Bench, file: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    panels = [draw for draw, data in [(_cold_panel, bench.cold), (_soak_panel, bench.soak)] if data]
    if panels:
        figure = Figure(figsize=(6 * len(panels), 4), layout="constrained")
        for draw, axes in zip(panels, figure.subplots(1, len(panels), squeeze=False)[0], strict=True):
            draw(bench, axes)
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=4, frameon=False)
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": "topdown"}):
            figure.savefig(file, metadata={"Date": None, "Creator": None})


def _cold_panel(bench: Bench, axes) -> None:
    systems = bench.options.systems
    width = 0.8 / len(systems)
    for offset, system in enumerate(systems):
        seconds = [times.get(system, float("nan")) for times in bench.cold.values()]
        axes.bar(
            [n - 0.4 + (offset + 0.5) * width for n in range(len(seconds))], seconds, width, label=system
        )
    axes.set_xticks(range(len(bench.cold)), list(bench.cold))
    axes.set(yscale="log", ylabel="seconds", title="Process start to answer (no bar: did not finish)")


def _soak_panel(bench: Bench, axes) -> None:
    for what, samples in bench.soak.items():
        total = samples[-1][0]
        axes.plot(
            [100 * done / total for done, _ in samples],
            [size for _, size in samples],
            label=f"{total:,} {what}",
        )
    axes.set(xlabel="% of the run", ylabel="resident MB", ylim=(0, None), title="Memory over a long run")


def _figure(value: float | str | None, unit: str) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if unit == "MB":
        return f"{value:,.0f} MB"
    if value >= 0.1:
        return f"{value:,.2f} s"
    return f"{value * 1e3:.1f} ms" if value >= 1e-3 else f"{value * 1e6:.0f} µs"
