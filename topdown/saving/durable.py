"""A knowledge base whose history is in a database, which other processes may be adding to."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress

from topdown.core import Core
from topdown.core.reasoner import check_semantics
from topdown.engine import runtime
from topdown.engine.externals import Definition, is_unsupplied
from topdown.errors import EvaluationError, FileError, TopdownError, UsageError
from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Source, printable
from topdown.saving.admission import admit
from topdown.saving.database import Database, Position
from topdown.saving.loading import stored_semantics
from topdown.saving.replacing import created, make_private
from topdown.saving.text import added_states, chapter_text, due_directives, in_lines, whole_text
from topdown.syntax import Time
from topdown.syntax.files import file_name
from topdown.updates.states import StateReference


class DurableCore(Core):
    """Holding it first reads what others have added. An update is committed before it returns."""

    def __init__(self, database: Database, semantics: str, limits: Limits, deadline: Deadline) -> None:
        super().__init__((), semantics, limits, deadline)
        self.database = database
        self.note_origin(database.name)
        # By the number of chapters, so that no interrupt can come between adding one and noting it.
        self._positions = [Position()]
        self._holds = 0

    @contextmanager
    def held(self, deadline: Deadline) -> Iterator[None]:
        with super().held(deadline):
            holds = self._holds
            try:
                self._holds = holds + 1
                if not holds:
                    self._catch_up(deadline)
                yield
            finally:
                self._holds = holds

    def update(
        self,
        source: Source,
        name: str | None,
        parents: Sequence[StateReference],
        deadline: Deadline,
        time: Time | None = None,
        force: bool = False,
    ) -> int:
        """Commit the update, or else take it back. Other writers wait meanwhile."""
        count = None
        try:
            with self.database.writing(deadline):
                self._catch_up(deadline)
                count, first = len(self.chapters), len(self.timeline) + 1
                state = super().update(source, name, parents, deadline, time)
                if not force:
                    admit(self, first, deadline)
                end = self.database.append(self._positions[count], chapter_text(self, count), deadline)
                self._positions[count + 1 :] = [end]
            return state
        except BaseException:
            # If Ctrl-C came just after the commit, the next request reads the update back.
            while count is not None and len(self.chapters) > count:
                super().undo()
            raise

    def define(self, definition: Definition) -> None:
        """Its declaration is committed at once, or other processes would take the predicate for false."""
        with super().held(NEVER):
            # The history may not load until this function or another is there. The next request says so.
            with suppress(TopdownError):
                self._catch_up(NEVER)
            super().define(definition)
            try:
                self._declare_definitions()
            except FileError:
                if self.database.is_writable:  # else this process stores nothing that could rest on it
                    raise
            except TopdownError:
                pass

    def _declare_definitions(self) -> None:
        self._catch_up(NEVER)
        if not due_directives(self, len(self.chapters)):
            return
        with self.database.writing(NEVER):
            self._catch_up(NEVER)
            count = len(self.chapters)
            if text := due_directives(self, count):
                self.database.append(self._positions[count], text, NEVER)
        self._catch_up(NEVER)

    def undo(self) -> int:
        hint = "make an update that reverses it; to try one out, use `given` or a fork"
        raise UsageError("a database's history only grows, so an update cannot be undone", hint=hint)

    def close(self) -> None:
        runtime.refuse_reentry()
        with self._lock:
            super().close()
            self.database.close()

    def _catch_up(self, deadline: Deadline) -> None:
        count = len(self.chapters)
        text, end = self.database.read(self._positions[count], deadline)
        if not text:
            return
        self._positions[count + 1 :] = [end]
        name = self.database.name
        quiet, self.quiet = self.quiet, True  # the writer has had the warnings
        try:
            self.load(
                Source(f"<{name}, after state {len(self.timeline)}>" if count else name, text), deadline
            )
        finally:
            self.quiet = quiet
        self.externals.postpone(count)


def open_database(
    path: str | os.PathLike[str], semantics: str | None, limits: Limits, deadline: Deadline
) -> DurableCore:
    """The knowledge base of a database, which is made if it is missing."""
    name = file_name(path)
    if name == "-":
        raise UsageError("- stands for standard input, which cannot be a database", hint="name a file")
    if semantics is not None:
        check_semantics(semantics)
    database = Database(name, limits, create=True)
    core = None
    try:
        stored = stored_semantics(database, deadline)
        if stored is None:
            with database.writing(deadline):
                stored = _made(database, semantics or "wf", deadline)
        _require(database, stored, semantics or stored)
        core = DurableCore(database, stored, limits, deadline)
        try:
            with core.held(deadline):
                pass
        except EvaluationError as error:
            if not is_unsupplied(error):  # else `define` can still come before the first request
                raise
        return core
    except BaseException:
        (core or database).close()
        raise


def save_database(core: Core, name: str, deadline: Deadline) -> None:
    """Write a knowledge base to a new database, or add to one that has the first part of its history."""
    if not os.path.exists(name):
        # If it exists after all, another process has made it meanwhile.
        with suppress(FileExistsError), created(name, core.is_private) as draft:
            return _add_history(core, Database(name, core.limits, path=draft), deadline)
    _add_history(core, Database(name, core.limits), deadline)


def _add_history(core: Core, database: Database, deadline: Deadline) -> None:
    with closing(database), database.writing(deadline):
        _require(database, _made(database, core.semantics, deadline), core.semantics)
        if isinstance(core, DurableCore) and os.path.samestat(core.database.status, database.status):
            return
        core.externals.rewind(
            max(len(core.chapters) - 1, 0)
        )  # so that its directives stay where they are now
        text = in_lines(whole_text(core))
        old, end = database.read(Position(), deadline)
        added = added_states(text, old, core, deadline)
        if added is None:
            name = printable(database.name)
            raise FileError(
                f"{name} has a history that this knowledge base does not continue, so it was not overwritten",
                hint="a database only grows: save under another name, or open it and repeat the updates",
            )
        if added and old:
            admit(core, len(core.timeline) - added + 1, deadline)
        if text != old:
            if core.is_private:
                make_private(database.path)
            database.append(end, text[len(old) :], deadline)


def _made(database: Database, semantics: str, deadline: Deadline) -> str:
    """The semantics of the database, which is this one unless it has been made already."""
    stored = stored_semantics(database, deadline)
    if stored is None:
        database.make(semantics, deadline)
    return stored or semantics


def _require(database: Database, stored: str, wanted: str) -> None:
    if stored != wanted:
        hint = "its commands were carried out under that one; a question can still be asked under any"
        raise UsageError(f"{printable(database.name)} has the semantics {stored}, not {wanted}", hint=hint)
