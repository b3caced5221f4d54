"""The knowledge base at the prompt: the state that is asked, and what has not been saved."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TypedDict

from topdown.cli.display.reports import show_warning
from topdown.cli.output import Output, counted
from topdown.cli.repl.arguments import state_of
from topdown.core import Chapter, Core, replay
from topdown.core.given import Given
from topdown.errors import TopdownWarning, UsageError
from topdown.knowledge_base import KnowledgeBase, core_of, from_core
from topdown.limits import Deadline
from topdown.saving.loading import read_files
from topdown.syntax import make_source
from topdown.updates.states import State

# Asks a question, and is told the answer to give at the end of input.
Confirm = Callable[[str, bool], bool]


class Asking(TypedDict):
    """The arguments that every question gets."""

    at: int
    given: Given | None
    timeout: float | None


class Workspace:
    """Each change is made in full or not at all. With no `confirm`, there is nobody to ask."""

    def __init__(
        self,
        kb: KnowledgeBase,
        path: str | None,
        at: int | str | None,
        encoding: str | None,
        timeout: float | None,
        out: Output,
        err: Output,
    ) -> None:
        self.kb = kb
        self.path = path
        self.timeout = timeout
        self.out = out
        self.err = err
        self.confirm: Confirm | None = None
        self.given: Given | None = None
        self.given_by_options: Given | None = None
        self.last_goal: str | None = None
        self.is_over = False
        self._encoding = encoding
        self._at = self.core.timeline.resolve(at)
        self._safe: set[Chapter] = set(self.core.chapters)

    @property
    def core(self) -> Core:
        return core_of(self.kb)

    @property
    def at(self) -> int:
        return min(self._at, self.kb.newest)

    def state(self, number: int) -> State:
        return self.core.timeline.state(number)

    @property
    def asking(self) -> Asking:
        return {"at": self.at, "given": self.given, "timeout": self.timeout}

    def resolve(self, text: str) -> int:
        return self.core.timeline.resolve(state_of(text))

    def go_to(self, state: int | str | None) -> None:
        self._at = self.core.timeline.resolve(state)

    def give(self, rules: str) -> None:
        """Replace what was given at the prompt. What the command line gave stays."""
        kept = self.given_by_options.sources if self.given_by_options else ()
        self.given = self.core.read_given([*kept, make_source("<given>", rules)], self.deadline())

    def unsaved(self) -> int:
        """The number of states that would be lost."""
        starts = (each.first_state for each in self.core.chapters if each not in self._safe)
        return self.kb.newest + 1 - next(starts, self.kb.newest + 1)

    def may_discard(self, deed: str, at_end_of_input: bool = False) -> bool:
        count = self.unsaved()
        fact = f"{counted(count, 'state')} {'is' if count == 1 else 'are'} not saved"
        if count and self.confirm:
            return self.confirm(f"{fact}. {deed} anyway?", at_end_of_input)
        if count:
            show_warning(self.err, TopdownWarning(fact, hint=":save FILE keeps updates"))
        return True

    def update(self, text: str, names_parents: bool) -> range:
        """Add states after the one that is asked, unless the text says otherwise, and go to the last."""
        first = self.kb.newest + 1
        parents = () if names_parents or self.at == self.kb.newest else (self.at,)
        self._at = self.core.update(make_source(f"<update {first}>", text), None, parents, self.deadline())
        return range(first, self._at + 1)

    def undo(self) -> range:
        """Take back the last update. From any of its states, go to where it was made."""
        chapters, last = self.core.chapters, self.kb.newest
        parents = self.state(chapters[-1].first_state).parents if chapters and chapters[-1].is_update else ()
        newest = self.kb.undo()
        if self._at > newest:
            self._at = max(parents)
        return range(newest + 1, last + 1)

    def files(self) -> list[str]:
        return [chapter.source.name for chapter in self.core.chapters if not chapter.is_update]

    def load(self, paths: Sequence[str]) -> None:
        if "-" in paths:
            raise UsageError("standard input is already being read", hint="name a file")
        limits, encoding = self.core.limits, self._encoding
        chosen = self.kb.semantics if list(paths) == self.files() else None
        sources, semantics = read_files(paths, chosen, encoding, limits, self.deadline())
        core = Core(sources, semantics, limits, self.deadline(), encoding=encoding, usual=self.kb.semantics)
        if not self.may_discard("Load"):
            core.close()
            return
        self.path = paths[0] if len(paths) == 1 else None
        self._safe, self._at = set(core.chapters), len(core.timeline)
        self._adopt(core)

    def choose_semantics(self, name: str) -> None:
        """The states are made again, because their commands' conditions may now have other answers."""
        old = self.core
        if name != old.semantics:
            core = replay(old.chapters, name, old.limits, self.deadline())
            core.readings, core.is_private = old.readings, old.is_private
            self._adopt(core)

    def save(self, path: str) -> bool:
        is_foreign = os.path.isfile(path) and self.core.last_reading(path) is None
        if is_foreign and self.confirm and not self.confirm(f"{path} exists. Overwrite it?", False):
            return False
        self.kb.save(path, timeout=self.timeout)
        self.path, self._safe = path, set(self.core.chapters)
        return True

    def _adopt(self, core: Core) -> None:
        old, self.kb = self.kb, from_core(core)
        old.close()

    def deadline(self) -> Deadline:
        return Deadline(self.timeout)
