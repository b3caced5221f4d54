from typing import Annotated

from typer import Argument, Option

from topdown.cli.budget import Budget
from topdown.cli.options import GIVEN, Inputs, Json, without
from topdown.cli.output import Output, as_utf8
from topdown.errors import UsageError


@without("files", "updates", "facts", "header", "distinct", *GIVEN)
def update(
    inputs: Inputs,
    file: Annotated[str, Argument(metavar="FILE", help="The rule file or database to append to.")],
    # A list, so that a second -u is refused and does not silently replace the first.
    texts: Annotated[list[str], Option("-u", "--update", metavar="TEXT", help="The new state.")],
    force: Annotated[
        bool, Option("--force", help="Store it though it brings a conflict or violates a constraint.")
    ] = False,
    json: Json = False,
) -> None:
    """Check one more state, then append it to the file, all or nothing."""
    from topdown.saving import append_update

    if texts[1:]:
        raise UsageError(
            "update takes one -u", hint="to add several states at once, put `#state.` between them"
        )
    if file == "-":
        raise UsageError("standard input cannot be updated", hint="name a file")
    # The budget is not enforced by signal, which could report a failure after the file has been replaced.
    budget = Budget(inputs.timeout)
    state = append_update(
        file,
        as_utf8(texts[0]),
        semantics=inputs.semantics,
        encoding=inputs.encoding,
        limits=inputs.limits,
        deadline=budget,
        force=force,
    )
    if json:
        Output().json({"file": file, "state": state})
    else:
        Output().line(("plain", "added "), ("state", f"state {state}"), ("plain", f" to {file}"))
