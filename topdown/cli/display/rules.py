"""Rules, each with its file, line and state."""

from __future__ import annotations

from collections.abc import Iterable

from topdown.cli.output import Line, Output
from topdown.engine.uses import RuleUse


def show_rules(out: Output, uses: Iterable[RuleUse], indent: str = "") -> None:
    out.lines(rule_line(use, indent) for use in uses)


def rule_line(use: RuleUse, before: str = "") -> Line:
    origin = f", by {use.command}" if use.command else ""
    return [("guide", before), ("rule", use.instance), ("place", f"  ({use.where()}{origin})")]
