import sys
from collections.abc import Generator, Iterable, Sequence
from contextlib import ExitStack, closing
from itertools import starmap
from typing import Annotated

from typer import Option

from topdown.cli import records
from topdown.cli.answers import AnswerColumns
from topdown.cli.display.answers import show_all, show_answers, show_goal_heading
from topdown.cli.display.spreadsheets import write_answers, write_atoms, write_goals
from topdown.cli.loading import opened
from topdown.cli.options import At, Csv, Inputs, Json, count_option, refuse_together, text_option
from topdown.cli.output import Output
from topdown.cli.progress import with_progress
from topdown.cli.run import Run
from topdown.core import Query, questions
from topdown.syntax import Goal, read_goals, read_source


def query(
    inputs: Inputs,
    texts: Annotated[
        list[str] | None, text_option("-q", "--query", metavar="GOAL", help="A goal.", repeated=True)
    ] = None,
    goal_file: Annotated[
        str | None, Option("--goals", metavar="FILE", help="A file of goals, one on each line.")
    ] = None,
    at: At = None,
    brave: Annotated[bool, Option("--brave", help="Count as true what holds in some stable model.")] = False,
    json: Json = False,
    csv: Csv = False,
    jobs: Annotated[
        int | None, count_option("--jobs", metavar="N", help="Share the goals among processes.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Share the goals among the workers of a Dask cluster.")
    ] = None,
) -> None:
    """Answer goals, or with no goal list all that holds.

    Without -q or --goals, the goals are those of the files' ?- lines.
    """
    refuse_together({"--json": json, "--csv": csv})
    out = Output()
    with opened(inputs, also_read=goal_file) as run, ExitStack() as stack:
        core, goals = run.core, _goals(run, inputs, texts, goal_file)
        if not goals and goal_file is None:
            _list_all(out, run, run.asked(at), brave, json, csv)
            return
        state = run.resolve(at)
        # All are read first, so that a bad goal is refused before any answer.
        queries = core.read_queries(goals, state, None, run.budget, given=run.given)
        for asked in {each.state for each in queries} or {state}:
            run.refuse_unseen([asked])
        results = stack.enter_context(closing(_answered(run, queries, goals, state, brave, jobs, scheduler)))
        if goal_file is not None or jobs or scheduler:
            results = stack.enter_context(closing(with_progress(results, len(goals))))
        are_several = goal_file is not None or len(goals) > 1
        if json:
            _write_json(out, results, core.semantics)
        elif csv and are_several:
            write_goals(out, queries, results)
        elif csv:
            write_answers(out, next(results))
        else:
            _show(out, results, state if are_several or not texts else None)


def _goals(run: Run, inputs: Inputs, texts: list[str] | None, goal_file: str | None) -> list[Goal | str]:
    goals: list[Goal | str] = [*(texts or (run.core.queries if goal_file is None else ()))]
    if goal_file is not None:
        source = read_source(goal_file, encoding=inputs.encoding, limits=inputs.limits, deadline=run.budget)
        goals += read_goals(
            source,
            dialect=run.core.settings.dialect,
            own=run.core.own,
            limits=inputs.limits,
            deadline=run.budget,
        )
    return goals


def _answered(
    run: Run,
    queries: Sequence[Query],
    goals: Sequence[Goal | str],
    at: int,
    brave: bool,
    jobs: int | None,
    scheduler: str | None,
) -> Generator[AnswerColumns, None, None]:
    if scheduler is None and (jobs or 1) == 1:
        for query, rows in questions.rows_of_each(run.core, queries, run.core.semantics, brave, run.budget):
            yield AnswerColumns.of_rows(query, rows)
        return
    from topdown.parallel import answers_in_order

    timeout = run.budget.left()
    shared = answers_in_order(
        run.core, goals, at=at, given=run.given, brave=brave, timeout=timeout, jobs=jobs, scheduler=scheduler
    )
    with closing(shared):
        yield from map(AnswerColumns.of_answers, queries, shared)


def _list_all(out: Output, run: Run, state: int, brave: bool, json: bool, csv: bool) -> None:
    context = questions.Context(run.core, state, run.given, run.budget)
    everything = [
        *starmap(AnswerColumns.of_rows, questions.rows_of_everything(context, run.core.semantics, brave))
    ]
    if json:
        _write_json(out, everything, run.core.semantics)
    elif csv:
        write_atoms(out, everything)
    elif everything or not out.is_terminal:
        show_all(out, everything)
    else:
        Output(sys.stderr).line(("guide", "nothing holds"))


def _write_json(out: Output, results: Iterable[AnswerColumns], semantics: str) -> None:
    for answers in results:
        out.painted([records.answers_line(answers, semantics)])


def _show(out: Output, results: Iterable[AnswerColumns], usual_state: int | None) -> None:
    """With a `usual_state`, each goal has a heading."""
    for number, answers in enumerate(results):
        if number:
            out.line()
        if usual_state is not None:
            show_goal_heading(out, answers.query, usual_state)
        show_answers(out, answers)
