from typing import Annotated

from topdown.cli import records
from topdown.cli.display.differences import show_difference
from topdown.cli.display.spreadsheets import write_difference
from topdown.cli.loading import opened
from topdown.cli.options import Csv, Inputs, Json, refuse_together, text_option
from topdown.cli.output import Output


def diff(
    inputs: Inputs,
    start: Annotated[
        str | None,
        text_option(
            "--from", metavar="STATE", help="The first state. By default the second's latest parent."
        ),
    ] = None,
    end: Annotated[
        str | None,
        text_option("--to", "--at", metavar="STATE", help="The second state. By default the newest."),
    ] = None,
    goal: Annotated[
        str | None, text_option("-q", "--query", metavar="GOAL", help="Compare only this goal's answers.")
    ] = None,
    json: Json = False,
    csv: Csv = False,
) -> None:
    """Show what is gained and lost from one state to another."""
    refuse_together({"--json": json, "--csv": csv})
    with opened(inputs) as run:
        timeline, last = run.core.timeline, run.resolve(end)
        first = max(timeline.state(last).parents, default=0) if start is None else run.resolve(start)
        run.refuse_unseen([first, last])
        # Comparing an older law without the data to a newer one with it is hardly what was meant.
        if run.additions and min(first, last) < run.additions[0].state - 1 < max(first, last):
            run.refuse_unseen([min(first, last)], ["--facts"])
        change = run.kb.diff(first, last, goal, given=run.given, timeout=run.budget.left())
        query = None if goal is None else run.core.read_query(goal, last, None, run.budget, quiet=True)
        if json:
            Output().json(records.of_difference(query.text if query else None, run.kb.semantics, change))
        elif csv:
            write_difference(Output(), change, query)
        else:
            show_difference(Output(), change, timeline.state)
