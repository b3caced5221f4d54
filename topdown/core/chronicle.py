"""The side of a knowledge base that takes in texts, and makes states of them."""

from __future__ import annotations

import os
import stat
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import reduce

from topdown.checks.vocabulary import Vocabulary
from topdown.core import reasoner
from topdown.core.chapters import Chapter, Reading
from topdown.core.documents import named_semantics, read_together, remainder, states_of
from topdown.core.prepared import PreparedGoals
from topdown.engine import runtime
from topdown.engine.externals import Definition, Externals
from topdown.engine.rows import Rows
from topdown.engine.store import Question, Store
from topdown.errors import EvaluationError, LikelyMistake, ParseError, TopdownWarning, UsageError, warn
from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Source
from topdown.syntax import (
    Declaration,
    Document,
    Expectation,
    Goal,
    Settings,
    Time,
    bind_source,
    bulk,
    read_document,
)
from topdown.updates.sequencer import Sequencer
from topdown.updates.sharing import SharedList
from topdown.updates.states import Record, StateReference, Timeline


class Chronicle:
    """The store, the timeline and the texts behind them. Use it while it is `held`.

    `encoding` is the one that the sources' files were read in. While it is `quiet`, texts give no warnings.
    With no `semantics`, it has the one that the sources name, or else the `usual` one.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        semantics: str | None,
        limits: Limits,
        deadline: Deadline,
        *,
        encoding: str | None = None,
        quiet: bool = False,
        usual: str = "wf",
        definitions: Sequence[Definition] = (),
    ) -> None:
        self._chosen = None if semantics is None else reasoner.check_semantics(semantics)
        self.semantics = usual
        self.limits = limits
        self.quiet = quiet
        self.readings: dict[str, Reading] = {}
        self.is_private = False
        for source in sources:
            if os.path.isfile(source.name):
                self.note_reading(source.name, Reading(source.text, encoding))
                self.note_origin(source.name)
        self._lock = threading.RLock()
        self._begin([Chapter(source, 0, False) for source in sources], 0, definitions, deadline)

    def _begin(
        self, chapters: Sequence[Chapter], heard: int, definitions: Sequence[Definition], deadline: Deadline
    ) -> None:
        """Start with a new store, under the settings of all the chapters. The first `heard` have warned."""
        documents = read_together([chapter.source for chapter in chapters], self.limits, deadline)
        settings = reduce(Settings.merged, [document.settings for document in documents], Settings())
        self.semantics = self._chosen = self._chosen or named_semantics(documents, self.semantics)
        store = Store(self.limits, deadline)
        self._adopt(store, settings, Timeline(store), SharedList(), Externals(store, self.limits))
        try:
            with store.collecting() as found:
                store.configure(settings, deadline)
                for definition in definitions:
                    self.externals.define(definition, 0, deadline)
                for number, (chapter, document) in enumerate(zip(chapters, documents, strict=True)):
                    found += document.warnings if number >= heard else ()
                    self._add(replace(chapter, first_state=len(self.timeline) + 1), document, deadline)
                if chapters:
                    store.ask("review(1)", deadline)
            if heard < len(chapters):
                self._report(found, chapters[-1])
        except BaseException:
            store.close()
            raise

    def _adopt(
        self,
        store: Store,
        settings: Settings,
        timeline: Timeline,
        chapters: SharedList[Chapter],
        externals: Externals,
    ) -> None:
        self.store, self.settings, self.timeline, self.chapters = store, settings, timeline, chapters
        self.externals, self.vocabulary = externals, Vocabulary(store, timeline)
        usual = settings.dialect != "revision" and self.limits.digits >= bulk.MAX_DIGITS
        self.prepared = PreparedGoals(self.limits, self.vocabulary.is_sound) if usual else None

    def _begin_again(self, chapters: Sequence[Chapter], heard: int, deadline: Deadline) -> None:
        """A store cannot change its settings. So one that has no state yet, or just one text, is replaced."""
        before = self.store, self.settings, self.timeline, self.chapters, self.externals
        try:
            self._begin(chapters, heard, self.externals.definitions, deadline)
        except BaseException:
            self._adopt(*before)
            raise
        before[0].close()

    def _share(self, origin: Chronicle, deadline: Deadline) -> None:
        """Start as a fork of the origin."""
        self.semantics, self.limits, self.quiet = origin.semantics, origin.limits, False
        self._chosen, self.is_private = origin.semantics, origin.is_private
        self.readings, self._lock = dict(origin.readings), threading.RLock()
        store = origin.store.fork(deadline)
        timeline, chapters = origin.timeline.copy(store), origin.chapters.copy()
        self._adopt(store, origin.settings, timeline, chapters, origin.externals.fork(store))

    def close(self) -> None:
        self.store.close()

    @contextmanager
    def held(self, deadline: Deadline) -> Iterator[None]:
        """Keep other threads out, so that none sees half of an update."""
        runtime.refuse_reentry()
        remaining = deadline.remaining()
        if not self._lock.acquire(timeout=-1 if remaining is None else min(remaining, threading.TIMEOUT_MAX)):
            raise deadline.error()
        try:
            if not self.store.close.alive:
                raise UsageError("the knowledge base is closed")
            yield
        finally:
            self._lock.release()

    def note_reading(self, path: str, reading: Reading) -> None:
        """It is kept under both names of a link, which may come to lead elsewhere."""
        self.readings[os.path.realpath(path)] = self.readings[os.path.abspath(path)] = reading

    def note_origin(self, path: str) -> None:
        """If not everyone may read a file that its content comes from, its copies are private too."""
        with suppress(OSError, ValueError):
            status = os.stat(path)
            self.is_private |= stat.S_ISREG(status.st_mode) and not status.st_mode & stat.S_IROTH

    def last_reading(self, path: str) -> Reading | None:
        return self.readings.get(os.path.realpath(path)) or self.readings.get(os.path.abspath(path))

    @property
    def own(self) -> frozenset[str]:
        """The names of forms that the texts have taken for predicates."""
        document = self.chapters[-1].document if self.chapters else None
        return document.own if document else frozenset()

    @property
    def queries(self) -> list[Goal]:
        """The goals that the texts ask with `?-`."""
        return [goal for each in self.chapters if each.document for goal in each.document.queries]

    @property
    def expectations(self) -> list[Expectation]:
        """The texts' `#expect`s, each with the number of its state."""
        return [
            replace(expectation, state=chapter.first_state - 1 + expectation.state)
            for chapter in self.chapters
            if chapter.document
            for expectation in chapter.document.expectations
        ]

    @property
    def declarations(self) -> list[Declaration]:
        """Those that are in no state, and then those of each state."""
        documents = [chapter.document for chapter in self.chapters if chapter.document]
        blocks = [record.block for record in self.timeline if isinstance(record, Record)]
        return [each for document in documents for each in document.declarations] + [
            each for block in blocks for each in block.declarations
        ]

    def load(self, source: Source, deadline: Deadline) -> None:
        """Add a text as if it were one more file, all or nothing."""
        self._extend(Chapter(source, len(self.timeline) + 1, False), deadline)

    def update(
        self,
        source: Source,
        name: str | None,
        parents: Sequence[StateReference],
        deadline: Deadline,
        time: Time | None = None,
        force: bool = False,
    ) -> int:
        """Only a stored history checks its updates, so only there does `force` matter."""
        numbers = tuple([self.timeline.resolve(parent, deadline) for parent in parents])
        self._extend(Chapter(source, len(self.timeline) + 1, True, name, numbers, time), deadline)
        return len(self.timeline)

    def define(self, definition: Definition) -> None:
        with Chronicle.held(self, NEVER):  # no catching up: the states to come may need the function
            self.externals.define(definition, len(self.chapters), NEVER)

    def bound(self, source: Source, bind: Mapping[str, object], deadline: Deadline) -> Source:
        """An update's text, with the values written in."""
        dialect = self.settings.dialect
        return bind_source(source, bind, dialect=dialect, own=self.own, limits=self.limits, deadline=deadline)

    def undo(self) -> int:
        if not self.chapters or not self.chapters[-1].is_update:
            raise UsageError("there is no update to undo")
        last, count = self.chapters[-1], len(self.chapters) - 1
        if last.document and last.document.settings.place:
            self._begin_again(self.chapters[:count], count, NEVER)
        else:
            self._truncate(count, last.first_state - 1)
        return len(self.timeline)

    def _extend(self, chapter: Chapter, deadline: Deadline) -> None:
        count, dialect, own = len(self.chapters), self.settings.dialect, self.own
        document = read_document(
            chapter.source, dialect=dialect, own=own, limits=self.limits, deadline=deadline
        )
        if chapter.is_update and document.semantics not in (None, self.semantics):
            message = f"an update cannot change the semantics from {self.semantics} to {document.semantics}"
            raise UsageError(message, hint="choose it when the knowledge base is made or loaded")
        if document.settings.place and self.timeline and self.settings.has(document.settings):
            document = replace(document, settings=Settings())
        if document.settings.place:
            if self.timeline:
                message = "a directive about the whole knowledge base cannot be in an update"
                hint = "put it in a file that is loaded with the others, or in the update that adds state 1"
                raise ParseError(message, document.settings.place, hint)
            return self._begin_again([*self.chapters, chapter], count, deadline)
        try:
            with self.store.collecting() as found:
                self._add(chapter, document, deadline)
                if not chapter.is_update:
                    self.store.ask(f"review({chapter.first_state})", deadline)
            self._report([*document.warnings, *found], chapter)
        except BaseException:
            self._truncate(count, chapter.first_state - 1)
            raise

    def _add(self, chapter: Chapter, document: Document, deadline: Deadline) -> None:
        self._sequencer().extend(
            states_of(document, chapter), deadline, document.declarations, chapter.is_update
        )
        kept = remainder(document)
        self.chapters.append(replace(chapter, document=kept) if kept else chapter)

    def _report(self, found: Sequence[TopdownWarning], chapter: Chapter) -> None:
        """A new update is refused for a doubt. A text that was stored only warns of one, even if `quiet`."""
        doubts = [each for each in found if isinstance(each, LikelyMistake) and each.kind == "doubt"]
        if not self.quiet:
            if doubts and chapter.is_update:
                error = EvaluationError(doubts[0].message, doubts[0].place, doubts[0].hint)
                error.__context__ = doubts[0]  # from which a hosted agent gets its error term
                raise error from None
            warn(found)
        elif chapter.first_state and not chapter.is_update:  # as when a database is opened
            warn(doubts)

    def _warn(self, found: Sequence[TopdownWarning]) -> None:
        """This may raise, if the caller has made warnings errors."""
        if found and not self.quiet:
            warn(found)

    def _truncate(self, chapters: int, states: int) -> None:
        self.chapters.truncate(chapters)
        self._sequencer().truncate(states)
        self.externals.rewind(chapters)
        self.vocabulary.forget()
        if self.prepared:
            self.prepared.forget()

    def _sequencer(self) -> Sequencer:
        def ask(question: Question, state: int, deadline: Deadline) -> Rows:
            with self.externals.in_condition():
                store = self.store.within("condition")
                return reasoner.answers(store, question, state, self.semantics, deadline)

        return Sequencer(self.store, self.timeline, self.settings, None if self.semantics == "wf" else ask)
