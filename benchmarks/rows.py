"""What is measured, and against what."""

from __future__ import annotations

from dataclasses import dataclass, replace

from benchmarks.classics import CLASSICS
from benchmarks.systems import Job


@dataclass(frozen=True)
class Figure:
    """One of the numbers that a job gives."""

    job: Job
    name: str = "seconds"


@dataclass(frozen=True)
class Row:
    """Ours beside theirs. The ratio is theirs over ours, so more is always better for topdown.

    Of several pairs, the one that is worst for topdown is reported, or with `mean` their geometric mean.
    """

    name: str
    title: str
    against: str
    pairs: tuple[tuple[Figure, Figure], ...]
    mean: bool = False
    unit: str = "s"


def _ours(workload: str | None, task: str = "cold", *arguments: str, **options) -> Job:
    return Job("topdown", workload, task, arguments, **options)


def _row(name, title, against, *pairs, **options) -> Row:
    figures = tuple(tuple(x if isinstance(x, Figure) else Figure(x) for x in pair) for pair in pairs)
    return Row(name, title, against, figures, **options)


def _memory(name, title, against, jobs) -> Row:
    return _row(name, title, against, [Figure(job, "megabytes") for job in jobs], unit="MB")


def _within(job: Job, ours: str, theirs: str) -> tuple[Figure, Figure]:
    return Figure(job, ours), Figure(job, theirs)


def _and_a_tenth(job: Job) -> tuple[Job, Job]:
    return job, replace(job, scale=0.1)


def _clingo(*workloads: str, **options) -> list[tuple[Job, Job]]:
    return [(_ours(workload), Job("clingo", workload, **options)) for workload in workloads]


def _closures(*recursions: str, peer: str | None = None) -> list[tuple[Job, Job]]:
    return [
        (_ours(name, goal=end), Job("clingo", peer or name, goal=end))
        for recursion in recursions
        for name in (recursion, f"{recursion}-swapped")
        for end in (0, 1)
    ]


def _queries(system: str) -> list[tuple[Job, Job]]:
    peer = Job(system, "policy", f"{system}_queries")
    return [(_ours("policy", "queries", style), peer) for style in ("text", "bind")]


def _updates(system: str, *limit: str) -> list[tuple[Job, Job]]:
    return [(_ours("policy", "updates", *limit), Job(system, "policy", f"{system}_updates", limit))]


def _board(engine: str) -> tuple[Job, Job]:
    return _ours(None, "board.pl", engine), Job("floor", None, "board.pl", ("plain",))


def _evaluation(workload: str, probe: str = "first_query") -> tuple[Job, Job]:
    return _ours(workload, probe), Job("floor", workload, "evaluate.pl")


_TOLD, _PROLOG = "clingo, told the goal", "plain Prolog"
_CLASSICS = {name: _evaluation(f"classic-{name}") for name in CLASSICS}
_AGAIN, _LIST = _ours("again", "asked_again"), _and_a_tenth(_ours("lists", "first_query"))
_LOOK = _ours(None, "planner.pl", "look", scale=0.5)
_WITH_UPDATES = ("policy", "history", "reach", "game", "agent")

# fmt: off
PUBLISHED = (
    _row("classics.mean", "Twelve classic programs, geometric mean", _PROLOG, *_CLASSICS.values(), mean=True),
    _row("classics.worst", "The worst of the twelve", _PROLOG, *_CLASSICS.values()),
    _row("law.evaluation", "A law on 100,000 households, evaluation", "plain Prolog, in floats",
         _evaluation("law", "law")),
    _row("law.cold", "The law, from CSV files to the total", "OpenFisca",
         (_ours("law"), Job("openfisca", "law"))),
    _row("attributes.request", "A request to a policy of 15 rules", "Cedar",
         (_ours("attributes", "decisions"), Job("cedar", "attributes", "cedar_decisions"))),
    _row("policy.query", "A query among 100,000 users", "Cozo", *_queries("cozo")),
    _row("policy.update", "An update and that query", "Cozo", *_updates("cozo")),
    _row("policy.cold", "One of 100,000 users, from start to answer", _TOLD, *_clingo("policy")),
    _row("reach.cold", "What a node reaches, after 1,000 updates", _TOLD, *_clingo("reach")),
    _row("closure.bound", "A closure with one end bound", "clingo", *_closures("left")[:2]),
    _row("load.rules", "20,000 rules", "clingo", *_clingo("rules", "propositions")),
    _row("board.step", "A step of a board game", _PROLOG, _board("events"), _board("facts")),
    _row("agent.cold", "10,000 events under commands", "clingo", *_clingo("agent")),
    _row("audit.history", "One goal's history over 30,000 states", "loading them",
         _within(_ours("audit", "changes"), "seconds", "loading")),
)
HEADLINES = ("classics.mean", "law.cold", "attributes.request", "policy.cold", "agent.cold")

FURTHER = (
    *(_row(f"classic.{name}", name, _PROLOG, pair) for name, pair in _CLASSICS.items()),
    *(
        _row(f"{name}.untold", name, "clingo, not told the goal", *_clingo(name, file="untold.lp"))
        for name in ("policy", "reach")
    ),
    *(_row(f"{name}.cold", name, "clingo", *_clingo(name)) for name in ("history", "game", "join")),
    _row("load.facts", "200,000 compound or quoted facts", "clingo", *_clingo("compounds", "text")),
    _row("closure.linear", "closure, in any order", "clingo", *_closures("left", "right")),
    _row("closure.double", "closure, doubly recursive", "clingo, linear", *_closures("double", peer="left")),
    _row("closure.pairs", "250,000 answers, printed", "clingo", *_clingo("pairs", "generation")),
    _row("policy.query-sqlite", "policy: a query", "SQLite", *_queries("sqlite")),
    _row("policy.update-sqlite", "policy: update and query", "SQLite", *_updates("sqlite")),
    _row("policy.multishot", "policy: update and query", "multi-shot clingo", *_updates("clingo", "20")),
    _row("policy.pyswip", "policy: a query", "plain Prolog through pyswip", _queries("floor")[0]),
    _row("policy.given", "policy: a query with `given`", "without",
         _within(_ours("policy", "given_queries"), "given", "plain")),
    _row("policy.how", "policy: three proposals", "loading",
         _within(_ours("policy", "proposals"), "seconds", "loading")),
    _row("again.unread", "reachability again", "first asking",
         *(_within(_AGAIN, after, "first") for after in ("unread", "undo", "semantics"))),
    _row("again.read", "again, after a new edge", "first asking", _within(_AGAIN, "read", "first")),
    _row("list.time", "list of 100,000", "10,000", _LIST),
    _memory("list.memory", "list of 100,000, memory", "10,000", _LIST),
    _row("totals.growth", "100,000 totals", "10,000", _and_a_tenth(_ours("totals", "first_query"))),
    _row("totals.prolog", "100,000 totals", _PROLOG, _evaluation("totals")),
    _row("planner.step", "planner, step 20,000", "step 1,000",
         _within(_ours(None, "planner.pl", "walk"), "late", "early")),
    _memory("planner.memory", "20,000 forks, memory", "5,000", (_LOOK, replace(_LOOK, scale=0.125))),
    _row("history.reopen", "history with times, from a database", "the same text",
         (_ours("history", file="timed.db"), _ours("history", file="timed.dlp"))),
    _row("history.times", "history with times", "without",
         (_ours("history", file="timed.dlp"), _ours("history"))),
    _row("conflict.repair", "`repair`, 100,000 facts", "`check`",
         (_ours("conflict", "repairs"), _ours("conflict", "check"))),
    _row("agent.step", "agent, step 10,000", "step 1,000",
         _within(_ours("agent", "agent_steps"), "late", "early")),
    _row("startup.query", "`topdown query examples/tv.dlp`", "`import pyswip, typer`",
         (_ours(None, "start", "query", "examples/tv.dlp"),
          Job("floor", None, "start", ("-c", "import pyswip, typer")))),
    *(
        row
        for name in _WITH_UPDATES
        for row in (
            _row(f"{name}.floor", name, _PROLOG, (_ours(name), Job("floor", name))),
            _row(f"{name}.transformation", name, "the papers' transformation",
                 (_ours(name), Job("transformation", name))),
            _memory(f"{name}.memory", f"{name}, memory", "clingo", _clingo(name)[0]),
            _row(f"{name}.growth", name, "a tenth of the input", _and_a_tenth(_ours(name))),
            _memory(f"{name}.growth-memory", f"{name}, memory", "a tenth of the input",
                    _and_a_tenth(_ours(name))),
        )
    ),
    *(
        _row(f"{name}.old", f"{name}: a query at an old state", "the newest state",
             _within(_ours(name, "old_states"), "old", "newest"))
        for name in ("policy", "history")
    ),
    *(
        _row(f"soak.{name}", title, "the first quarter of them",
             _within(_ours(None, f"soak_{name}"), "whole", "quarter"), unit="MB")
        for name, title in (("bases", "10,000 knowledge bases made and closed"),
                            ("queries", "1,000,000 distinct queries"))
    ),
)
# fmt: on

ROWS = {row.name: row for row in (*PUBLISHED, *FURTHER)}


def select(names: list[str]) -> list[Row]:
    """The rows with these names. The part of a name before its dot stands for every row that has it."""
    return [row for name, row in ROWS.items() if name in names or name.partition(".")[0] in names]
