from typing import Annotated

from topdown.cli.display.explanations import show_explanation
from topdown.cli.loading import opened
from topdown.cli.options import At, Dot, Goal, Inputs, Json, Picture, count_option
from topdown.cli.output import Output
from topdown.cli.pictures import check_drawing, deliver


def why(
    inputs: Inputs,
    goal: Goal,
    at: At = None,
    depth: Annotated[
        int | None, count_option("--depth", metavar="N", help="Show this many levels. By default, what fits.")
    ] = None,
    json: Json = False,
    dot: Dot = False,
    picture: Picture = None,
) -> None:
    """Explain why a goal is true, false, undefined or contradictory."""
    check_drawing(dot, picture, {"--json": json})
    out = Output()
    with opened(inputs) as run:
        state = run.query(goal, at).state
        explanation = run.kb.why(goal, at=state, given=run.given, depth=depth, timeout=run.budget.left())
        if json:
            out.json(explanation.to_json())
        elif dot or picture is not None:
            deliver(out, explanation.to_dot(), picture, run)
        else:
            show_explanation(out, explanation)
