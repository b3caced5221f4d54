"""The benchmarks compare like with like: at a tiny size, every system gives the same answers."""

from dataclasses import replace
from importlib.util import find_spec

import pytest

from benchmarks import report
from benchmarks.answers import agree, digest
from benchmarks.measures import Bench, Result
from benchmarks.rows import ROWS, Figure, select
from benchmarks.systems import ROOT, Job, Runner, Unfinished, process
from benchmarks.workloads import WORKLOADS

BESIDE_CLINGO = ["compounds", "text", "rules", "propositions", "generation", "join", "right-swapped"]


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    return Runner(tmp_path_factory.mktemp("inputs"), size=0.001)


def assert_same_answers(runner, jobs):
    first, *others = (runner.run(job)["answers"] for job in jobs)
    assert others == [first] * len(others)
    assert first != digest([])


@pytest.mark.parametrize("name", WORKLOADS)
def test_every_system_agrees(name, runner):
    jobs = [Job(system, name) for system in ("topdown", "clingo", "floor", "transformation")]
    if name in ("policy", "reach"):
        jobs.append(Job("clingo", name, file="untold.lp"))
    assert_same_answers(runner, jobs)


@pytest.mark.parametrize("name", BESIDE_CLINGO)
def test_clingo_agrees_on_the_same_text(name, runner):
    assert_same_answers(runner, [Job("topdown", name), Job("clingo", name)])


@pytest.mark.parametrize("system", ["sqlite", "cozo"])
def test_the_databases_agree_after_each_update(system, runner):
    if system == "cozo":
        pytest.importorskip("cozo_embedded")
    assert_same_answers(
        runner, [Job("topdown", "policy", "updates"), Job(system, "policy", f"{system}_updates")]
    )


@pytest.mark.parametrize(
    "name",
    [
        *("board.step", "again.read", "totals.prolog", "planner.step", "policy.how", "conflict.repair"),
        *("classics.mean", "law.evaluation", "audit.history"),
    ],
)
def test_a_row_that_checks_its_own_answers(name, runner):
    result = Bench(runner, repeats=1).measure(ROWS[name])
    assert result.speed, result.details


@pytest.mark.parametrize(
    ("name", "module"), [("law.cold", "openfisca_core"), ("attributes.request", "cedarpy")]
)
def test_a_peer_that_only_the_benchmarks_install(name, module, runner):
    if not find_spec(module):
        pytest.skip(f"{module} is not installed")
    result = Bench(runner, repeats=1).measure(ROWS[name])
    assert result.speed, result.details


def test_totals_agree_to_one_part_in_a_million():
    assert agree(1_000_000.0, 1_000_000.5) and not agree(1_000_000.0, 1_000_002.0)


def test_different_answers_give_no_figure(runner):
    pair = Figure(Job("clingo", "pairs")), Figure(Job("clingo", "join"))
    result = Bench(runner, repeats=1).measure(replace(ROWS["join.cold"], pairs=(pair,)))
    assert (result.ours, result.speed) == ("answers differ", None)


def test_a_failure_is_reported_and_outweighs_a_figure(runner):
    good, missing = Figure(Job("clingo", "join")), Figure(Job("topdown", "join", file="missing.dlp"))
    row = replace(ROWS["join.cold"], pairs=((good, good), (missing, good)))
    result = Bench(runner, repeats=1).measure(row)
    assert result.ours == "failed"
    assert "missing.dlp" in result.details[0]


def test_a_process_is_stopped_at_its_cap():
    with pytest.raises(Unfinished, match=r"over 0\.1 s"), process("sleep", 60, cap=0.1):
        pass


def test_rows_are_chosen_by_name_or_by_group():
    assert [row.name for row in select(["load", "join.cold"])] == ["load.rules", "join.cold", "load.facts"]


def test_the_chosen_rows_replace_the_table_of_a_page(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"Before\n\n{report.HEADER}\n| stale |\n\nAfter\n", encoding="utf-8")
    results = {
        "game.cold": Result(4.0, 2.0),
        "history.cold": Result("over 60 s", 1.0),
        "list.time": Result(1.0, 1.0),
    }
    report.publish(results, ["game.cold", "history.cold"], page)
    assert page.read_text(encoding="utf-8").splitlines()[4:] == [
        "| history | over 60 s | clingo | 1.00 s |  |",
        "| game | 4.00 s | clingo | 2.00 s | 0.50 |",
        "",
        "After",
    ]


@pytest.mark.parametrize("page", ["README.md", "docs/benchmarks.md"])
def test_each_page_has_a_table_to_replace(page):
    assert report.HEADER in (ROOT / page).read_text(encoding="utf-8")
