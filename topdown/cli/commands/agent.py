from typing import Annotated

from typer import Argument, Option

from topdown.cli.budget import Budget
from topdown.cli.loading import opened
from topdown.cli.options import GIVEN, Inputs, without
from topdown.knowledge_base import from_core
from topdown.saving.database import is_database
from topdown.saving.durable import open_database


@without(*GIVEN)
def agent(
    inputs: Inputs,
    path: Annotated[str, Argument(metavar="AGENT.pl", help="A Prolog program that defines main.")],
    arguments: Annotated[
        list[str] | None, Option("--arg", metavar="TEXT", help="An argument for the agent. May be repeated.")
    ] = None,
) -> int:
    """Run a Prolog agent, with update commands and the stable semantics at its service.

    If the one FILE is a database, the agent's updates are committed to it.
    """
    from topdown.agent import run

    databases = [file for file in inputs.files or () if is_database(file)]
    if len(databases) == 1 and inputs.files == databases and not (inputs.updates or inputs.facts):
        budget = Budget(inputs.timeout)
        with budget.enforced():
            kb = from_core(open_database(databases[0], inputs.semantics, inputs.limits, budget))
            return run(path, kb, arguments or [])
    with opened(inputs, may_be_empty=True) as loaded:
        return run(path, loaded.kb, arguments or [], is_copy=bool(databases))
