"""The knowledge base: a graph of states that can be updated, and asked at any of them.

>>> with KnowledgeBase.from_text("sleep :- not tv_on. tv_on.") as kb:
...     kb.update("not tv_on.")
...     kb.holds("sleep"), kb.holds("sleep", at=1)
2
(<Truth.TRUE: 'true'>, <Truth.FALSE: 'false'>)
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any

from topdown.core import Core, questions, reasoner
from topdown.core.given import GivenRules, Statements, statements_source
from topdown.core.questions import Context
from topdown.engine import runtime
from topdown.engine.externals import Definition
from topdown.engine.uses import RuleUse
from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline, Limits, out_of_memory
from topdown.places import Source
from topdown.results.answers import Answers, Truth
from topdown.results.differences import Difference
from topdown.results.findings import Finding
from topdown.results.models import Model
from topdown.saving.durable import open_database
from topdown.saving.loading import read_files
from topdown.syntax import Goal, Term, make_source, to_time
from topdown.updates.states import State, StateReference

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Self

    from topdown.abduction import Proposals
    from topdown.explanation import Explanation
    from topdown.tables import Batches, Rows

_LIMITS = Limits()


class KnowledgeBase:
    """States, each with a program, in which later rules override earlier ones.

    A state is named by its number, its name or a time, and is the newest by default. A goal is text, or a
    ground `Term`. `given` has rules or facts that hold for one question only, and outrank all others.
    `timeout` is in seconds. Any thread may call any method.
    """

    _batches: Batches | None = None

    def __init__(self, *, semantics: str = "wf", limits: Limits = _LIMITS) -> None:
        self._core = Core((), semantics, limits, NEVER)

    @classmethod
    def load(
        cls,
        *paths: str | os.PathLike[str],
        semantics: str | None = None,
        encoding: str | None = None,
        limits: Limits = _LIMITS,
        timeout: float | None = None,
    ) -> Self:
        """Read files of rules, or databases, in order. Each starts a new state.

        The semantics is by default the files' own, or else `wf`.
        """
        deadline = Deadline(timeout)
        runtime.warm_up()
        sources, chosen = read_files(paths, semantics, encoding, limits, deadline)
        return cls._of(Core(sources, chosen, limits, deadline, encoding=encoding))

    @classmethod
    def open(
        cls,
        path: str | os.PathLike[str],
        *,
        semantics: str | None = None,
        limits: Limits = _LIMITS,
        timeout: float | None = None,
    ) -> Self:
        """Keep the history in a SQLite file, which is made if it is missing. Processes may share it.

        An update is on the disk when it returns. The semantics is that of a new file, by default `wf`.
        """
        deadline = Deadline(timeout)
        runtime.warm_up()
        return cls._of(open_database(path, semantics, limits, deadline))

    @classmethod
    def from_text(
        cls,
        text: str,
        *,
        semantics: str | None = None,
        limits: Limits = _LIMITS,
        timeout: float | None = None,
    ) -> Self:
        """Read the text of a file."""
        if not isinstance(text, str):
            raise UsageError(f"a program is text, not {type(text).__name__}", hint="`load` reads a file")
        deadline = Deadline(timeout)
        runtime.warm_up()
        return cls._of(Core([make_source("<text>", text, deadline)], semantics, limits, deadline))

    @classmethod
    def _of(cls, core: Core) -> Self:
        kb = cls.__new__(cls)
        kb._core = core
        return kb

    def close(self) -> None:
        """Free the rules and tables now. Garbage collection does it too."""
        self._core.close()

    def fork(self, *, timeout: float | None = None) -> Self:
        """A knowledge base in memory that starts with the same states. It takes constant time."""
        deadline = Deadline(timeout)
        with self._core.held(deadline):
            return self._of(self._core.fork(deadline))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        """A pickle or a copy has the texts, and loads them again."""
        from topdown.saving.packing import pack

        with self._core.held(NEVER):
            return pack(self._core)

    def __setstate__(self, state: dict[str, Any]) -> None:
        from topdown.saving.packing import unpack

        self._core = unpack(state, NEVER)

    def __repr__(self) -> str:
        return f"<KnowledgeBase: states 0 to {len(self._core.timeline)}, under {self.semantics}>"

    @property
    def semantics(self) -> str:
        """The semantics of commands' conditions, and by default of everything else."""
        return self._core.semantics

    @property
    def newest(self) -> int:
        """The number of the newest state."""
        with self._core.held(NEVER):
            return len(self._core.timeline)

    @property
    def states(self) -> list[State]:
        """The states from 1 on."""
        with self._core.held(NEVER):
            return [self._core.timeline.state(number) for number in range(1, self.newest + 1)]

    def update(
        self,
        update: Statements = "",
        *,
        name: str | None = None,
        after: StateReference | Iterable[StateReference] | None = None,
        bind: Mapping[str, object] | None = None,
        time: date | str | None = None,
        force: bool = False,
        timeout: float | None = None,
    ) -> int:
        """Add a state, all or nothing, and return its number. `after` gives its parents.

        The update is text, or facts, rules and commands as values. `bind` gives values to its variables.
        Without `force`, a database refuses one that brings a conflict or violates a constraint.
        """
        if not isinstance(update, Iterable) or isinstance(update, bytes):
            raise UsageError(f"an update is text or a list of facts, not {type(update).__name__}")
        deadline = Deadline(timeout)
        return self._update(
            statements_source("<update>", update, deadline), name, after, bind, time, force, deadline
        )

    def add_facts(
        self,
        predicate: str,
        rows: Rows,
        *,
        distinct: bool = False,
        name: str | None = None,
        after: StateReference | Iterable[StateReference] | None = None,
        time: date | str | None = None,
        force: bool = False,
        timeout: float | None = None,
    ) -> int:
        """As `update`, with a fact of the predicate for each row of values, of a frame or of a cursor.

        Equal rows become one fact, and a sum over them is an error unless `distinct` says that this is meant.
        """
        from topdown.tables import Batches, facts_source

        deadline, core = Deadline(timeout), self._core
        try:
            source = facts_source(predicate, rows, deadline, distinct=distinct)
            with core.held(deadline):
                batches, last = self._batches, core.chapters[-1].source if core.chapters else None
                if not batches or batches.last is not last or after is not None:
                    batches = Batches()
                source = source if distinct else batches.with_merge(source, deadline)
                state = self._update(source, name, after, None, time, force, deadline)
                batches.add(core.chapters[-1].source)
                self._batches = batches
                return state
        except MemoryError:
            raise out_of_memory() from None

    def _update(
        self,
        source: Source,
        name: str | None,
        after: StateReference | Iterable[StateReference] | None,
        bind: Mapping[str, object] | None,
        time: date | str | None,
        force: bool,
        deadline: Deadline,
    ) -> int:
        parents = [] if after is None else _references(after)
        core = self._core
        with core.held(deadline):
            source = core.bound(source, bind, deadline) if bind else source
            return core.update(
                source, name, parents, deadline, None if time is None else to_time(time), force
            )

    def undo(self) -> int:
        """Take back the last update, of whichever thread, and return the number of the newest state."""
        with self._core.held(NEVER):
            return self._core.undo()

    def define(self, predicate: str, function: Callable[..., Any], *, pure: bool = False) -> None:
        """Supply an external predicate, such as `"distance(+,+,-)"`.

        The function takes the `+` arguments, and returns rows of the `-` ones; with none, a bool. Unless it
        is `pure`, its answers last for one question.
        """
        self._core.define(Definition(predicate, function, pure))

    def save(self, path: str | os.PathLike[str], *, timeout: float | None = None) -> None:
        """Write every state to a file, all or nothing. A loaded file that has changed since is refused."""
        from topdown.saving import save

        deadline = Deadline(timeout)
        with self._core.held(deadline):
            save(self._core, path, deadline)

    def translate(self, to: str, *, at: StateReference | None = None, timeout: float | None = None) -> str:
        """The text in `dlp` (rules without commands), `asp` (for clingo) or `prolog` (for kb_load/2)."""
        from topdown.translate import translate

        deadline = Deadline(timeout)
        with self._core.held(deadline):
            return translate(
                self._core, to, None if at is None else self._core.timeline.resolve(at), deadline
            )

    def query(
        self,
        goal: str | Term,
        *,
        at: StateReference | None = None,
        bind: Mapping[str, object] | None = None,
        given: GivenRules | None = None,
        brave: bool = False,
        semantics: str | None = None,
        timeout: float | None = None,
    ) -> Answers:
        """The instances of the goal that are not false. `bind` gives values to its variables, as data."""
        deadline = NEVER if timeout is None else Deadline(timeout)
        core = self._core
        with core.held(deadline):
            if not brave and (core.semantics if semantics is None else semantics) == "wf":
                answers = core.prepared_answers(goal, at, bind, given, deadline)
                if answers is not None:
                    return answers
            query = core.read_query(goal, at, bind, deadline, given=given)
            return core.answers(query, self._chosen(semantics), deadline, brave)

    def holds(
        self,
        goal: str | Term,
        *,
        at: StateReference | None = None,
        bind: Mapping[str, object] | None = None,
        given: GivenRules | None = None,
        brave: bool = False,
        semantics: str | None = None,
        timeout: float | None = None,
    ) -> Truth:
        """The truth of the goal; with variables, of its best instance."""
        return self.query(
            goal, at=at, bind=bind, given=given, brave=brave, semantics=semantics, timeout=timeout
        ).truth

    def query_many(
        self,
        goals: Iterable[str | Term],
        *,
        executor: Executor | None = None,
        at: StateReference | None = None,
        given: GivenRules | None = None,
        brave: bool = False,
        semantics: str | None = None,
        timeout: float | None = None,
    ) -> list[Answers]:
        """The answers of each goal, in order, from the executor's workers. `timeout` is for them all."""
        if isinstance(goals, str | bytes) or not isinstance(goals, Iterable):
            raise UsageError(
                f"the goals are a list, not {type(goals).__name__}", hint="`query` asks one goal"
            )
        deadline, core, chosen = Deadline(timeout), self._core, self._chosen(semantics)
        with core.held(deadline):
            queries = core.read_queries(goals, at, None, deadline, given=given)
            if executor is None:
                return questions.each(core, queries, chosen, brave, deadline)
        from topdown.parallel import answers_from

        return answers_from(executor, core, queries, chosen, brave, deadline)

    def query_all(
        self,
        *,
        at: StateReference | None = None,
        given: GivenRules | None = None,
        brave: bool = False,
        semantics: str | None = None,
        timeout: float | None = None,
    ) -> list[Answers]:
        """All that holds: the answers of each predicate that has any."""
        return questions.everything(self._context(at, given, timeout), self._chosen(semantics), brave)

    def why(
        self,
        goal: str | Term | Goal,
        *,
        at: StateReference | None = None,
        bind: Mapping[str, object] | None = None,
        given: GivenRules | None = None,
        depth: int | None = None,
        semantics: str | None = None,
        timeout: float | None = None,
    ) -> Explanation:
        """Why the goal has its truth value; with variables, its best instance. `depth` levels are shown."""
        from topdown.explanation.finding import explain

        deadline, core, chosen = Deadline(timeout), self._core, self._chosen(semantics)
        with core.held(deadline):
            query = core.read_query(goal, at, bind, deadline, given=given)
            asked = query.question, query.text, query.state
            with core.asking(query.state, query.given, deadline) as store:
                return explain(store, *asked, chosen, deadline, core.timeline, core.semantics, depth=depth)

    def how(
        self,
        goal: str | Term,
        *,
        changing: str | Term | Iterable[str | Term] | None = None,
        at: StateReference | None = None,
        bind: Mapping[str, object] | None = None,
        given: GivenRules | None = None,
        timeout: float | None = None,
    ) -> Proposals:
        """The minimal sets of facts that would make the goal true, smallest first, found on demand."""
        from topdown.abduction import proposals

        deadline, core = Deadline(timeout), self._core
        with core.held(deadline):
            query = core.read_query(goal, at, bind, deadline, given=given)
        context = Context(core, query.state, query.given, deadline)
        return proposals(context.store, query.state, query.question, changing, core.semantics, deadline)

    def repairs(
        self,
        *,
        keep: StateReference | Iterable[StateReference] = (),
        at: StateReference | None = None,
        given: GivenRules | None = None,
        semantics: str | None = None,
        timeout: float | None = None,
    ) -> Iterator[tuple[RuleUse, ...]]:
        """The minimal sets of rules, none of the states `keep`, without which `check` finds no error."""
        from topdown.abduction import repairs

        context = self._context(at, given, timeout)
        with self._core.held(context.deadline):
            kept = [self._core.timeline.resolve(state) for state in _references(keep)]
        return repairs(context.store, context.state, kept, self._chosen(semantics), context.deadline)

    def history(
        self,
        goal: str | Term,
        *,
        at: StateReference | None = None,
        bind: Mapping[str, object] | None = None,
        given: GivenRules | None = None,
        timeout: float | None = None,
    ) -> list[Difference]:
        """Each state, of those that `at` sees, where the goal's answers differ from a parent's."""
        deadline = Deadline(timeout)
        core = self._core
        with core.held(deadline):
            return questions.history(core, core.read_query(goal, at, bind, deadline, given=given), deadline)

    def diff(
        self,
        start: StateReference,
        end: StateReference | None = None,
        goal: str | Term | None = None,
        *,
        bind: Mapping[str, object] | None = None,
        given: GivenRules | None = None,
        timeout: float | None = None,
    ) -> Difference:
        """What is gained and lost from one state to another: of the goal's answers, or of all that holds."""
        return questions.difference(self._context(end, given, timeout), start, goal, bind)

    def models(
        self,
        *,
        at: StateReference | None = None,
        given: GivenRules | None = None,
        semantics: str | None = None,
        timeout: float | None = None,
    ) -> Iterator[Model]:
        """The stable models, found as they are asked for: `refined` ones under `wf`. There may be none."""
        chosen = self._chosen(semantics)
        return questions.models(self._context(at, given, timeout), "refined" if chosen == "wf" else chosen)

    def compare_models(
        self,
        *,
        at: StateReference | None = None,
        given: GivenRules | None = None,
        count: int | None = None,
        timeout: float | None = None,
    ) -> list[tuple[Model, dict[str, bool]]]:
        """Up to `count` models of the stable semantics defined at the state, and which accept each."""
        return questions.compare_models(self._context(at, given, timeout), count)

    def check(
        self,
        *,
        at: StateReference | None = None,
        given: GivenRules | None = None,
        timeout: float | None = None,
    ) -> list[Finding]:
        """The conflicts and violated constraints at the state, and then the likely typos in any state."""
        return questions.check(self._context(at, given, timeout))

    def rules(
        self,
        *,
        at: StateReference | None = None,
        given: GivenRules | None = None,
        timeout: float | None = None,
    ) -> list[RuleUse]:
        """The rules and facts at the state, overridden or not, less those retracted as a whole."""
        context = self._context(at, given, timeout)
        with context.store() as store:
            return store.rules(context.state, context.deadline)

    def _context(self, at: StateReference | None, given: GivenRules | None, timeout: float | None) -> Context:
        return Context.of(self._core, at, given, Deadline(timeout))

    def _chosen(self, semantics: str | None) -> str:
        return self._core.semantics if semantics is None else reasoner.check_semantics(semantics)


def _references(states: StateReference | Iterable[StateReference]) -> list[StateReference]:
    return list(states) if isinstance(states, Iterable) and not isinstance(states, str) else [states]


def from_core(core: Core) -> KnowledgeBase:
    """For topdown's own front ends, which read sources and updates in ways of their own."""
    return KnowledgeBase._of(core)


def core_of(kb: KnowledgeBase) -> Core:
    return kb._core
