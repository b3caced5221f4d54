from typing import Annotated

from topdown.cli import records
from topdown.cli.display.differences import show_difference
from topdown.cli.loading import opened
from topdown.cli.options import Inputs, Json, state_reference, text_option
from topdown.cli.output import Output
from topdown.knowledge_base import core_of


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
) -> None:
    """Show what is gained and lost from one state to another."""
    with opened(inputs) as (kb, budget):
        core = core_of(kb)
        last = core.timeline.resolve(state_reference(end))
        first = state_reference(start)
        if first is None:
            first = max(core.timeline.state(last).parents, default=0)
        change = kb.diff(first, last, goal, timeout=budget.left())
        if json:
            query = None if goal is None else core.read_query(goal, last, None).text
            Output().json(records.of_difference(query, kb.semantics, change))
        else:
            show_difference(Output(), change, core.timeline.state)
