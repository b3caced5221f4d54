from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Annotated

from typer import Option

from topdown.cli import records
from topdown.cli.display.models import show_comparison, show_model
from topdown.cli.loading import opened
from topdown.cli.options import At, Count, Dot, Inputs, Json, Picture, at_most, refuse_together
from topdown.cli.output import Output
from topdown.cli.pictures import check_drawing, deliver
from topdown.cli.run import Run
from topdown.drawing.paths import draw_paths
from topdown.errors import UsageError
from topdown.results.models import Model


def models(
    inputs: Inputs,
    count: Count = 0,
    at: At = None,
    compare: Annotated[
        bool, Option("--compare", help="Show the models of all stable semantics, and which accept each.")
    ] = False,
    rejected: Annotated[bool, Option("--rejected", help="Show the rules that each model rejects.")] = False,
    residue: Annotated[bool, Option("--residue", help="Show the rules that each model keeps.")] = False,
    paths: Annotated[
        bool, Option("--paths", help="Show the kripke models, with a path to each. Drawings are of these.")
    ] = False,
    json: Json = False,
    dot: Dot = False,
    picture: Picture = None,
) -> None:
    """List the stable models: the refined ones, unless -s names others."""
    check_drawing(
        dot, picture, {"--json": json, "--compare": compare, "--rejected": rejected, "--residue": residue}
    )
    refuse_together({"--compare": compare, "--paths": paths})
    drawn = dot or picture is not None
    if (paths or drawn) and inputs.semantics not in (None, "wf", "kripke"):
        raise UsageError(
            f"only kripke models have paths, and not {inputs.semantics} ones", hint="leave out -s"
        )
    details = {"rejected": rejected, "residue": residue, "path": paths}
    out, most = Output(), at_most(count)
    with opened(inputs) as run:
        stable = "refined" if run.kb.semantics == "wf" else run.kb.semantics
        found = _at_least_one(run, run.asked(at), "kripke" if paths or drawn else stable, most, compare)
        if drawn:
            deliver(out, draw_paths([model for model, _ in found]), picture, run)
        elif json:
            for model, accepted in found:
                out.json(records.of_model(model, accepted if compare else None, **details))
        elif compare:
            compared = list(found)
            show_comparison(out, compared)
            for number, (model, _) in enumerate(compared if rejected or residue else (), 1):
                out.lines([[], [("guide", f"under {model.semantics}:")]])
                show_model(out, number, model, **details)
        else:
            for number, (model, _) in enumerate(found, 1):
                show_model(out, number, model, **details)


def _at_least_one(
    run: Run, at: int, semantics: str, most: int | None, compare: bool
) -> Iterator[tuple[Model, Mapping[str, bool]]]:
    """The models as they are found, or else the error that names the rules which leave none."""
    kb, budget = run.kb, run.budget
    found: Iterator[tuple[Model, Mapping[str, bool]]]
    if compare:
        found = iter(kb.compare_models(at=at, given=run.given, count=most, timeout=budget.left()))
    else:
        each = kb.models(at=at, given=run.given, semantics=semantics, timeout=budget.left())
        found = ((model, {}) for model in islice(each, most))
    first = next(found, None)
    if first is None:
        kb.query("true", at=at, given=run.given, semantics=semantics, timeout=budget.left())
        raise AssertionError(f"there is a {semantics} model, yet none was listed")
    yield first
    yield from found
