"""What a knowledge base is made of. `KnowledgeBase` is the public face of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext

from topdown.checks.vocabulary import Vocabulary
from topdown.core import queries, reasoner
from topdown.core.chapters import Chapter
from topdown.core.chronicle import Chronicle
from topdown.core.given import Given, GivenRules, read_given
from topdown.core.prepared import is_plain
from topdown.core.queries import Query, collate
from topdown.engine.externals import Definition
from topdown.engine.rows import Rows
from topdown.engine.store import Question, Store
from topdown.errors import warn
from topdown.limits import NEVER, Deadline, Limits
from topdown.results.answers import Answers, answers_of
from topdown.syntax import (
    Goal,
    Term,
    show_fact,
    show_goal,
)
from topdown.updates.states import StateReference


class Core(Chronicle):
    """A chronicle that can be asked. Use it while it is `held`."""

    def fork(self, deadline: Deadline) -> Core:
        fork = Core.__new__(Core)
        fork._share(self, deadline)
        return fork

    def read_given(self, given: GivenRules | None, deadline: Deadline = NEVER) -> Given | None:
        if given is None or isinstance(given, Given):
            return given
        read = read_given(given, self.settings.dialect, self.own, self.limits, deadline)
        if read and read.warnings:
            self._warn(read.warnings)
        return read

    def read_query(
        self,
        goal: str | Term | Goal,
        at: StateReference | None,
        bind: Mapping[str, object] | None,
        deadline: Deadline = NEVER,
        *,
        quiet: bool = False,
        given: GivenRules | None = None,
    ) -> Query:
        return self.read_queries([goal], at, bind, deadline, quiet=quiet, given=given)[0]

    def read_queries(
        self,
        goals: Iterable[str | Term | Goal],
        at: StateReference | None,
        bind: Mapping[str, object] | None,
        deadline: Deadline = NEVER,
        *,
        quiet: bool = False,
        given: GivenRules | None = None,
    ) -> list[Query]:
        state, assumed = self.timeline.resolve(at, deadline), self.read_given(given, deadline)
        found: list[Query] = []
        doubtful: list[Question] = []
        for goal in deadline.watch(goals):
            read = queries.as_goal(goal, self.settings.dialect, self.own, self.limits, deadline)
            # A goal's own `at` is the more particular.
            asked = state if read.state is None else self.timeline.resolve(read.state, deadline, read.place)
            question = queries.question_of(read, bind, self.limits)
            as_written = isinstance(goal, str) and read.state is None and not bind
            text = str(goal).strip() if as_written else show_goal(question.literals)
            found.append(Query(question, text, asked, assumed))
            if not quiet:
                doubts = self.vocabulary.warnings(question, deadline)
                doubtful += [question] if doubts and assumed else []
                warn(read.warnings if assumed else [*read.warnings, *doubts])
        if doubtful:  # what is given may have the names that the states lack
            with self.asking(state, assumed, deadline) as store:
                vocabulary = Vocabulary(store, self.timeline)
                warn([each for question in doubtful for each in vocabulary.warnings(question, deadline)])
        return found

    def asking(self, state: int, given: Given | None, deadline: Deadline) -> AbstractContextManager[Store]:
        """A store to put questions to, in which the state has what is given."""
        return self.store.assuming(state, given.statements, deadline) if given else nullcontext(self.store)

    def rows(self, query: Query, semantics: str, deadline: Deadline, brave: bool = False) -> Rows:
        question, state, given = query.question, query.state, query.given
        if given and semantics != "wf":
            with self.asking(state, given, deadline) as store:
                return reasoner.answers(store, question, state, semantics, deadline, brave)
        store = self.store.assuming_each_time(state, given.statements) if given else self.store
        return reasoner.answers(store, question, state, semantics, deadline, brave)

    def answers(self, query: Query, semantics: str, deadline: Deadline, brave: bool = False) -> Answers:
        return collate(query, semantics, self.rows(query, semantics, deadline, brave))

    def prepared_answers(
        self,
        goal: str | Term,
        at: StateReference | None,
        bind: Mapping[str, object] | None,
        given: GivenRules | None,
        deadline: Deadline,
    ) -> Answers | None:
        """The answers under `wf`, if the goal need not be read."""
        if type(goal) is Term and is_plain(goal.name):
            goal = show_fact(goal).removesuffix(".")
        question = self.prepared.fill(goal, bind) if self.prepared and type(goal) is str else None
        if question is None:
            return None
        state, store = self.timeline.resolve(at, deadline), self.store
        if given is not None and (assumed := self.read_given(given, deadline)):
            store = store.assuming_each_time(state, assumed.statements)
        rows = store.answers(question, state, deadline)
        return Answers(
            answers_of(question, question.names, rows.columns, rows.truths), question.text, state, "wf"
        )

    def require_model(self, state: int, semantics: str, deadline: Deadline, brave: bool = False) -> None:
        """Raise whatever any query at the state would, such as `NoModelError`."""
        self.rows(queries.trivial(state), semantics, deadline, brave)


def replay(
    chapters: Sequence[Chapter],
    semantics: str,
    limits: Limits,
    deadline: Deadline,
    definitions: Sequence[Definition] = (),
) -> Core:
    """The knowledge base of these chapters, under any semantics. Their warnings are not given again."""
    loaded = next((number for number, chapter in enumerate(chapters) if chapter.is_update), len(chapters))
    core = Core(
        [chapter.source for chapter in chapters[:loaded]],
        semantics,
        limits,
        deadline,
        quiet=True,
        definitions=definitions,
    )
    try:
        for chapter in chapters[loaded:]:
            if chapter.is_update:
                core.update(chapter.source, chapter.name, chapter.parents, deadline, chapter.time)
            else:
                core.load(chapter.source, deadline)
    except BaseException:
        core.close()
        raise
    core.quiet = False
    return core
