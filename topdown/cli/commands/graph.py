from topdown.cli import records
from topdown.cli.loading import opened
from topdown.cli.options import GIVEN, At, Dot, Inputs, Json, Picture, without
from topdown.cli.output import Output
from topdown.cli.pictures import check_drawing, deliver
from topdown.drawing.states import draw_states
from topdown.updates.states import State


@without(*GIVEN)
def graph(
    inputs: Inputs, at: At = None, json: Json = False, dot: Dot = False, picture: Picture = None
) -> None:
    """Draw the graph of states, as DOT or into a file.

    With --at, draw only that state and those that it sees.
    """
    check_drawing(dot, picture, {"--json": json})
    with opened(inputs) as run:
        states = run.kb.states
        if at is not None:
            states = _seen_from(run.asked(at), states)
        if json:
            Output().json(records.of_states(states))
        else:
            deliver(Output(), draw_states(states), picture, run)


def _seen_from(number: int, states: list[State]) -> list[State]:
    seen = {number}
    for state in reversed(states):
        if state.number in seen:
            seen.update(state.parents)
    return [state for state in states if state.number in seen]
