"""What a worker does with a batch. Requests and replies are bytes, which any executor can carry."""

from __future__ import annotations

import os
import pickle
import threading
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from topdown.core import Core, reasoner
from topdown.core.given import read_given
from topdown.engine.rows import Row, Rows
from topdown.engine.store import Question
from topdown.errors import TopdownError, TopdownWarning, UsageError
from topdown.limits import Deadline
from topdown.places import Source
from topdown.saving.packing import unpack
from topdown.syntax import Term, Value

FUNCTIONS_HINT = "define it at the top level of a module that the workers can import, or use threads"

_KEPT = 2  # knowledge bases


class Request(NamedTuple):
    """Questions, each with its state, for the knowledge base that has this `key`."""

    key: str
    loan: str
    questions: list[tuple[Question, int]]
    given: tuple[Source, ...]
    semantics: str
    brave: bool
    timeout: float | None
    serial: int  # so that no executor takes a second try for a task whose result it has


class Unloaded(NamedTuple):
    """The reply of a worker that must be sent the knowledge base first."""

    worker: str


class Done(NamedTuple):
    """The rows and the warnings of each question, up to one that raised the `error`."""

    rows: list[list[Row]]
    warnings: list[list[TopdownWarning]]
    error: TopdownError | None
    cause: bytes | None  # pickled apart, since an exception's own pickle leaves its cause out


@dataclass(frozen=True, slots=True)
class _Values:
    """A row's values, which pickle as a term does: a deep list by itself would overflow the stack."""

    values: tuple[Value, ...]

    def __reduce__(self) -> tuple[object, ...]:
        return getattr, (Term("row", *self.values), "args")


class _Process:
    """What this process has loaded. A forked child starts afresh."""

    def __init__(self) -> None:
        self.name = uuid.uuid4().hex
        self.lock = threading.Lock()
        self.loaded: dict[str, Core] = {}
        self.lent: dict[str, Core] = {}


_process = _Process()


@contextmanager
def lending(loan: str, core: Core) -> Iterator[None]:
    """Let threads of this process use the caller's own knowledge base, for requests with this `loan`."""
    _process.lent[loan] = core
    try:
        yield
    finally:
        del _process.lent[loan]


def pickled(value: object) -> bytes | None:
    try:
        return pickle.dumps(value)
    except Exception:  # of any kind, since the object is the user's
        return None


def answer(message: bytes, packed: bytes | None) -> bytes:
    request: Request = pickle.loads(message)
    found: list[list[tuple[object, str]]] = []
    warned, error = [], None
    try:
        deadline = Deadline(request.timeout)
        if (core := _process.lent.get(request.loan) or _loaded(request.key, packed, deadline)) is None:
            return pickle.dumps(Unloaded(_process.name))
        for rows, warnings in _rows(core, request, deadline):
            warned.append(warnings)
            found.append([(_Values(x) if tuple in map(type, x) else x, truth) for x, truth in rows])
    except TopdownError as failure:
        error = failure
    cause = pickled(error.__cause__) if error and error.__cause__ else None
    return pickle.dumps(Done(found, warned, error, cause))  # type: ignore[arg-type]


def _rows(core: Core, request: Request, deadline: Deadline) -> Iterator[tuple[Rows, list[TopdownWarning]]]:
    given = None
    if request.given:
        given = read_given(request.given, core.settings.dialect, core.own, core.limits, deadline)
    semantics, brave = request.semantics, request.brave
    for state, group in groupby(request.questions, itemgetter(1)):
        with core.held(deadline):
            core.timeline.resolve(state)  # a lent one may have had it undone
            with core.asking(state, given, deadline) as store:
                for question, _ in group:
                    with store.collecting() as warnings:
                        yield reasoner.answers(store, question, state, semantics, deadline, brave), warnings


def _loaded(key: str, packed: bytes | None, deadline: Deadline) -> Core | None:
    with _process.lock:
        loaded = _process.loaded
        core = loaded.pop(key, None)
        if core is None and packed is not None:
            try:
                data = pickle.loads(zlib.decompress(packed))
            except (AttributeError, ImportError) as error:
                message = f"a worker cannot load the function of an external predicate: {error}"
                raise UsageError(message, hint=FUNCTIONS_HINT) from None
            core = unpack(data, deadline)
        if core is not None:
            loaded[key] = core
        if len(loaded) > _KEPT:
            del loaded[next(iter(loaded))]
        return core


def _after_fork() -> None:
    global _process
    _process = _Process()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
