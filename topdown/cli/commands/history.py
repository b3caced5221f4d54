from topdown.cli import records
from topdown.cli.display.differences import show_history
from topdown.cli.loading import opened
from topdown.cli.options import At, Goal, Inputs, Json, state_reference
from topdown.cli.output import Output
from topdown.knowledge_base import core_of


def history(inputs: Inputs, goal: Goal, at: At = None, json: Json = False) -> None:
    """List the states at which a goal's answers change."""
    with opened(inputs) as (kb, budget):
        core, state = core_of(kb), state_reference(at)
        changes = kb.history(goal, at=state, timeout=budget.left())
        if json:
            query = core.read_query(goal, state, None)
            Output().json(
                records.of_history(query.text, query.state, kb.semantics, changes, core.timeline.state)
            )
        else:
            show_history(Output(), changes, core.timeline.state)
