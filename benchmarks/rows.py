"""What is measured, against what, and the targets."""

from __future__ import annotations

from dataclasses import dataclass, replace

from benchmarks.systems import Job


@dataclass(frozen=True)
class Figure:
    """One of the numbers that a job gives."""

    job: Job
    name: str = "seconds"


@dataclass(frozen=True)
class Row:
    """Ours beside theirs. Of several pairs, the one that is worst for topdown is reported.

    The ratio is theirs over ours, a speed-up, and the targets are lower bounds. For a `cost` it is ours over
    theirs, and they are upper bounds.
    """

    name: str
    title: str
    against: str
    pairs: tuple[tuple[Figure, Figure], ...]
    must: float | None = None
    aim: float | None = None
    cost: bool = False
    unit: str = "s"


def _ours(workload: str | None, task: str = "cold", *arguments: str, **options) -> Job:
    return Job("topdown", workload, task, arguments, **options)


def _speed(name, title, against, pairs, must=None, aim=None) -> Row:
    figures = tuple(tuple(x if isinstance(x, Figure) else Figure(x) for x in pair) for pair in pairs)
    return Row(name, title, against, figures, must, aim)


def _cost(name, title, against, pair, must=None) -> Row:
    return replace(_speed(name, title, against, [pair], must), cost=True)


def _memory(name, title, against, jobs, must=None) -> Row:
    pair = [Figure(job, "megabytes") for job in jobs]
    return replace(_cost(name, title, against, pair, must), unit="MB")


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


def _board(engine: str) -> list[tuple[Job, Job]]:
    return [(_ours(None, "board.pl", engine), Job("floor", None, "board.pl", ("plain",)))]


_TOLD, _FREE, _PROLOG = "clingo, told the goal", "goal direction for free", "plain Prolog"
_AGAIN, _LIST = _ours("again", "asked_again"), _and_a_tenth(_ours("lists", "first_query"))
_TOTALS, _LOOK = _ours("totals", "first_query"), _ours(None, "planner.pl", "look", scale=0.5)
_DATABASE = _ours("history", file="timed.db")

# fmt: off
PUBLISHED = (
    _speed("policy.cold", "policy", _TOLD, _clingo("policy"), 2, 4),
    _speed("reach.cold", "reach", _TOLD, _clingo("reach"), 1.5, 4),
    _speed("policy.untold", f"policy: {_FREE}", "clingo, not told", _clingo("policy", file="untold.lp")),
    _speed("reach.untold", f"reach: {_FREE}", "clingo, not told", _clingo("reach", file="untold.lp")),
    _speed("history.cold", "history", "clingo", _clingo("history"), 0.5),
    _speed("game.cold", "game", "clingo", _clingo("game"), 0.5),
    _speed("agent.cold", "10,000 events under commands", "clingo", _clingo("agent"), 0.15, 1),
    _speed("load.facts", "200,000 compound or quoted facts", "clingo",
           _clingo("compounds", "text"), 0.7, 1.5),
    _speed("load.rules", "20,000 rules", "clingo", _clingo("rules"), 0.7, 1.5),
    _speed("closure.linear", "closure, one end bound", "clingo", _closures("left", "right"), 8, 30),
    _speed("closure.double", "the same, doubly recursive", "clingo, linear",
           _closures("double", peer="left"), aim=30),
    _speed("closure.pairs", "250,000 answers, printed", "clingo", _clingo("pairs", "generation"), 0.7, 1.5),
    _speed("join.cold", "four-way join with `_`", "clingo", _clingo("join"), 0.7, 1.5),
    _speed("policy.query", "policy: a query", "Cozo", _queries("cozo"), 0.7, 2),
    _speed("policy.query-sqlite", "policy: a query", "SQLite", _queries("sqlite")),
    _speed("policy.update", "policy: update and query", "Cozo", _updates("cozo"), 0.5, 1.5),
    _speed("policy.update-sqlite", "policy: update and query", "SQLite", _updates("sqlite")),
    _speed("board.events", "board game, a step", _PROLOG, _board("events"), 0.1, 0.5),
    _speed("again.unread", "reachability again", "first asking",
           [_within(_AGAIN, after, "first") for after in ("unread", "undo", "semantics")], 10),
    _speed("again.read", "again, after a new edge", "first asking",
           [_within(_AGAIN, "read", "first")], aim=10),
    _cost("list.time", "list of 100,000", "10,000", _LIST, 13),
    _memory("list.memory", "list of 100,000, memory", "10,000", _LIST, 13),
    _cost("totals.growth", "100,000 totals", "10,000", _and_a_tenth(_TOTALS), 13),
    _cost("totals.prolog", "100,000 totals", _PROLOG, (_TOTALS, Job("floor", "totals", "totals.pl")), 3),
    _cost("planner.step", "planner, step 20,000", "step 1,000",
          _within(_ours(None, "planner.pl", "walk"), "late", "early"), 1.5),
    _memory("planner.memory", "20,000 forks, memory", "5,000", (_LOOK, replace(_LOOK, scale=0.125)), 1.25),
    _cost("policy.given", "policy: a query with `given`", "without",
          _within(_ours("policy", "given_queries"), "given", "plain"), 2),
    _cost("history.reopen", "history with times, from a database", "the same text",
          (_DATABASE, _ours("history", file="timed.dlp")), 2),
    _cost("policy.how", "policy: three proposals", "loading",
          _within(_ours("policy", "proposals"), "seconds", "loading"), 2),
    _cost("conflict.repair", "`repair`, 100,000 facts", "`check`",
          (_ours("conflict", "repairs"), _ours("conflict", "check")), 1.5),
)

_WITH_UPDATES = ("policy", "history", "reach", "game", "agent")
FURTHER = (
    *(
        row
        for name in _WITH_UPDATES
        for row in (
            _speed(f"{name}.floor", name, "hand-written Prolog", [(_ours(name), Job("floor", name))]),
            _speed(f"{name}.transformation", name, "the papers' transformation",
                   [(_ours(name), Job("transformation", name))]),
            _memory(f"{name}.memory", f"{name}, memory", "clingo", _clingo(name)[0]),
            _cost(f"{name}.growth", name, "a tenth of the input", _and_a_tenth(_ours(name)), 13),
            _memory(f"{name}.growth-memory", f"{name}, memory", "a tenth of the input",
                    _and_a_tenth(_ours(name)), 11),
        )
    ),
    *(
        _cost(f"{name}.old", f"{name}: a query at an old state", "the newest state",
              _within(_ours(name, "old_states"), "old", "newest"), 2)
        for name in ("policy", "history")
    ),
    _speed("policy.multishot", "policy: update and query", "multi-shot clingo",
           _updates("clingo", "20"), 100),
    _cost("policy.pyswip", "policy: a query", "hand-written Prolog through pyswip", _queries("floor")[0], 3),
    _cost("history.times", "history with times", "without",
          (_ours("history", file="timed.dlp"), _ours("history"))),
    _cost("agent.step", "agent, step 10,000", "step 1,000",
          _within(_ours("agent", "agent_steps"), "late", "early"), 1.5),
    _speed("board.facts", "board game by overriding, a step", _PROLOG, _board("facts")),
    _cost("startup.query", "`topdown query examples/tv.dlp`", "`import pyswip, typer`",
          (_ours(None, "start", "query", "examples/tv.dlp"),
           Job("floor", None, "start", ("-c", "import pyswip, typer"))), 3),
    *(
        replace(_cost(f"soak.{name}", title, "the first quarter of them",
                      _within(_ours(None, f"soak_{name}"), "whole", "quarter"), 1.25), unit="MB")
        for name, title in (("bases", "10,000 knowledge bases made and closed"),
                            ("queries", "1,000,000 distinct queries"))
    ),
)
# fmt: on

ROWS = {row.name: row for row in (*PUBLISHED, *FURTHER)}


def select(names: list[str]) -> list[Row]:
    """The rows with these names. The part of a name before its dot stands for every row that has it."""
    return [row for name, row in ROWS.items() if name in names or name.partition(".")[0] in names]
