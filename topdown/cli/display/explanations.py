"""The result of `why`."""

from __future__ import annotations

from topdown.cli.output import Output
from topdown.explanation import Explanation
from topdown.explanation.text import lines


def show_explanation(out: Output, explanation: Explanation) -> None:
    out.lines(lines(explanation))
