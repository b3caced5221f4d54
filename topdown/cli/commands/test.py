from contextlib import suppress

from topdown.cli import records
from topdown.cli.display.outcomes import show_outcomes
from topdown.cli.loading import opened
from topdown.cli.options import Inputs, Json
from topdown.cli.output import Output
from topdown.errors import UsageError
from topdown.expectations import outcomes


def test(inputs: Inputs, json: Json = False) -> int:
    """Ask every #expect, at the state that it is written in.

    The exit status is 1 if one fails.
    """
    with opened(inputs) as run:
        found = list(outcomes(run.kb, run.given, run.budget))
        if not found:
            raise UsageError("there is no expectation to test", hint="write one as #expect GOAL given FACTS.")
        # An update that holds an expectation has had its effect, whichever state that is asked at.
        updates = (each for each in run.core.chapters if each.is_update)
        holders = [each.first_state for each in updates if each.document and each.document.expectations]
        run.refuse_unseen([*holders, *(outcome.state for outcome in found)])
        with suppress(BrokenPipeError):  # the verdict stands, whether or not anyone reads on
            if json:
                Output().json(records.of_outcomes(run.kb.semantics, found))
            else:
                show_outcomes(Output(), found, run.core.timeline.state)
        return int(not all(outcome.passed for outcome in found))
