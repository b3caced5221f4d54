"""Fitting the documents that were read into one knowledge base."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from topdown.core.chapters import Chapter
from topdown.core.reasoner import check_semantics
from topdown.errors import UsageError
from topdown.limits import Deadline, Limits
from topdown.places import Place, Source
from topdown.syntax import (
    Block,
    Document,
    Parent,
    StateRun,
    expand_states,
    read_document,
)


def read_together(
    sources: Sequence[Source], limits: Limits, deadline: Deadline, dialect: str | None = None
) -> list[Document]:
    documents: list[Document] = []
    for source in sources:
        own = documents[-1].own if documents else frozenset()
        documents.append(read_document(source, dialect=dialect, own=own, limits=limits, deadline=deadline))
        if dialect is None and documents[-1].settings.dialect == "revision" and sources[1:]:
            return read_together(sources, limits, deadline, "revision")  # which changes how all read
    return documents


def named_semantics(documents: Sequence[Document], usual: str) -> str:
    named = sorted({document.semantics for document in documents if document.semantics}) or [usual]
    if named[1:]:
        message = f"the files have different semantics: {' and '.join(named)}"
        raise UsageError(message, hint="choose one with --semantics, or semantics= in Python")
    return check_semantics(named[0])


def states_of(document: Document, chapter: Chapter) -> tuple[Block | StateRun, ...]:
    """The states that the chapter adds. The first has whatever was given apart from the text."""
    states, name, time = document.states, chapter.name, chapter.time
    if chapter.is_update and not states:
        states = (Block(Place(chapter.source, 1)),)
    if name is None and time is None and not chapter.parents:
        return states
    if name is not None and not (isinstance(name, str) and name):
        raise UsageError(f"a state's name is text, not {name!r}")
    first, *rest = (*expand_states(states[0]), *states[1:]) if isinstance(states[0], StateRun) else states
    assert isinstance(first, Block)
    if (name and first.name is not None) or (time and first.time) or (chapter.parents and first.parents):
        raise UsageError(
            "the update's `#state` already gives what the call does", first.place, "keep one of the two"
        )
    parents = tuple(Parent(parent, first.place) for parent in chapter.parents) or first.parents
    return (replace(first, name=name or first.name, parents=parents, time=time or first.time), *rest)


def remainder(document: Document) -> Document | None:
    """What must be kept of a document besides its states, if anything."""
    if (
        document.declarations
        or document.expectations
        or document.queries
        or document.own
        or document.semantics
    ):
        return replace(document, states=(), warnings=())
    return Document(document.source, document.settings, ()) if document.settings.place else None
