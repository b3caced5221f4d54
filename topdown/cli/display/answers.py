"""The answers to a goal, and all that holds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from topdown.cli.answers import AnswerColumns, joined, joined_lines, keyed_texts
from topdown.cli.output import Output, harmless, width
from topdown.core import Query
from topdown.results.answers import Truth
from topdown.syntax import Value

_WIDEST_COLUMN = 40  # a longer value pushes its own line along, and not every line


def show_goal_heading(out: Output, query: Query, usual_state: int) -> None:
    where = "" if query.state == usual_state else f"  (at state {query.state})"
    out.line(("guide", "?- "), ("heading", query.text), ("state", where))


def show_answers(out: Output, answers: AnswerColumns) -> None:
    """A truth value alone, or a line of aligned bindings for each answer, marked unless it is true."""
    if not answers or not answers.values:
        out.line((answers.truth.value, answers.truth.value))
        return
    all_true = answers.truths.count("true") == len(answers)
    columns = []
    for name, values in zip(answers.names, answers.values, strict=True):
        is_last = name == answers.names[-1]
        opening, closing = out.paint("variable", name) + " = ", "" if is_last else ", "
        columns.append(_cells(values, opening, closing, padded=not (is_last and all_true)))
    if all_true:
        out.painted(joined_lines(columns, len(answers)))
    else:
        out.painted(row.rstrip(" ") for row in joined([*columns, _marks(out, answers)]))


def show_all(out: Output, everything: Iterable[AnswerColumns]) -> None:
    """Each answer as an instance of its goal, marked unless it is true."""
    for answers in everything:
        out.painted(joined([map(harmless, answers.instances()), _marks(out, answers)]))


def _cells(values: Sequence[Value], opening: str, closing: str, padded: bool) -> Iterable[str]:
    keys, shown = keyed_texts(values)
    distinct = {key: harmless(text) for key, text in shown.items()}
    widths = {key: width(safe) for key, safe in distinct.items()} if padded else {}
    room = max((columns for columns in widths.values() if columns <= _WIDEST_COLUMN), default=0)
    cells = {
        key: opening + safe + closing + " " * (room - widths.get(key, 0)) for key, safe in distinct.items()
    }
    return map(cells.__getitem__, keys)


def _marks(out: Output, answers: AnswerColumns) -> Iterable[str]:
    marks = {truth.value: "" if truth else "  " + out.paint(truth.value, f"({truth})") for truth in Truth}
    return map(marks.__getitem__, answers.truths)
