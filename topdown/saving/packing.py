"""A knowledge base as plain data, for pickles and for workers.

Pickles are stored, so a version may gain optional keys but never changes otherwise.
"""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from topdown.core import Chapter, Core, Reading, replay
from topdown.core.documents import read_together
from topdown.engine.externals import Definition
from topdown.errors import UsageError
from topdown.limits import Deadline, Limits
from topdown.places import Source

_VERSION = 2  # which adds a chapter's time, and the externals


def pack(core: Core) -> dict[str, Any]:
    """The texts and the options of a knowledge base that is `held`."""
    return {
        "version": _VERSION,
        "semantics": core.semantics,
        "limits": asdict(core.limits),
        "chapters": [
            (x.source.name, x.source.text, x.first_state, x.is_update, x.name, x.parents, x.time)
            for x in core.chapters
        ],
        "externals": [tuple(definition) for definition in core.externals.definitions],
        "private": core.is_private,
        "readings": {path: tuple(reading) for path, reading in core.readings.items()},
    }


def unpack(data: dict[str, Any], deadline: Deadline) -> Core:
    if data["version"] > _VERSION:
        raise UsageError("the knowledge base was pickled by a later topdown", hint="upgrade topdown")
    chapters = [Chapter(Source(name, text), *rest) for name, text, *rest in data["chapters"]]
    limits = Limits(**data["limits"])
    if data["version"] == 1:
        chapters[:0] = _claims(chapters, limits, deadline)
    definitions = [Definition(*each) for each in data.get("externals", ())]
    core = replay(chapters, data["semantics"], limits, deadline, definitions)
    core.readings = {path: Reading(*reading) for path, reading in data["readings"].items()}
    core.is_private = data.get("private", core.is_private)
    return core


def _claims(chapters: list[Chapter], limits: Limits, deadline: Deadline) -> list[Chapter]:
    """Version 1 had no forms, so a name such as `findall` that a later text defines is the user's in all."""
    if len(chapters) < 2:
        return []
    documents = read_together([chapter.source for chapter in chapters], limits, deadline)
    taken = [each for document in documents[1:] for each in document.declarations if each.kind == "own"]
    text = "".join(f":- dynamic {each.name}/{each.arity}.\n" for each in taken)
    return [Chapter(Source("<pickle>", text), 0, False)] if text else []
