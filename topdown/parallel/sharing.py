"""Sharing queries among workers, with the answers in order.

An executor cannot be told which worker to use. So a batch goes out with the knowledge base's key alone, and
is sent again with the knowledge base if its worker turns out not to have it.
"""

from __future__ import annotations

import hashlib
import pickle
import uuid
import zlib
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import count
from queue import Empty, SimpleQueue
from typing import TypeVar

from topdown.core import Core, Query, collate
from topdown.engine.rows import Rows
from topdown.errors import TopdownError, TopdownWarning, UsageError, warn
from topdown.limits import Deadline
from topdown.parallel.work import FUNCTIONS_HINT, Done, Request, Unloaded, lending, pickled
from topdown.places import Source
from topdown.results.answers import Answers
from topdown.saving.packing import pack

Submit = Callable[[bytes, bytes | None], Future[bytes]]
_Report = TypeVar("_Report", TopdownError, TopdownWarning)

_BATCHES = 64  # enough to even out the work
_LARGEST_BATCH = 256
_AHEAD = 256  # batches that may be out, or waiting for their turn
_PROBE_INTERVAL = 0.05
_CLOSED = "it may have been closed, or have lost its scheduler; give one that is running"
_NOWHERE = Source("", "")  # a goal's own place would take the whole file of goals with it


class Sharing:
    """One run of queries. Make it while the knowledge base is `held`, and take the `answers` afterwards.

    The queries are all given the same.
    """

    def __init__(
        self, core: Core, queries: Sequence[Query], semantics: str, brave: bool, deadline: Deadline
    ) -> None:
        # Threads of this process need nothing sent, so a function that cannot be is no error yet.
        self._unsendable = [each.spec for each in core.externals.definitions if not pickled(each.function)]
        self._data = b"" if self._unsendable else pickle.dumps({**pack(core), "readings": {}})
        self._key = hashlib.sha256(self._data).hexdigest()
        self._core, self._loan = core, uuid.uuid4().hex
        self._semantics, self._brave, self._deadline = semantics, brave, deadline
        size = max(1, min(len(queries) // _BATCHES, _LARGEST_BATCH))
        self.batches = [queries[start : start + size] for start in range(0, len(queries), size)]
        self._serials = count()
        self._out: dict[Future[bytes], tuple[int, str | None]] = {}  # the batch, and whom it is to load
        self._finished: SimpleQueue[Future[bytes]] = SimpleQueue()
        self._waiting: list[int] = []  # batches that came back from a worker which is being loaded
        self._done: dict[int, Done] = {}

    @cached_property
    def _packed(self) -> bytes:
        if self._unsendable:
            message = f"the function for {self._unsendable[0]} cannot be sent to another process"
            raise UsageError(message, hint=FUNCTIONS_HINT)
        return zlib.compress(self._data, 1)

    def answers(self, submit: Submit) -> Generator[Answers, None, None]:
        try:
            with lending(self._loan, self._core):
                yield from self._in_order(submit)
        finally:
            for future in self._out:
                future.cancel()

    def _in_order(self, submit: Submit) -> Generator[Answers, None, None]:
        told: set[str] = set()
        for number in range(min(_AHEAD, len(self.batches))):
            self._send(submit, number)
        for number, batch in enumerate(self.batches):
            while number not in self._done:
                self._receive(submit)
            if number + _AHEAD < len(self.batches):
                self._send(submit, number + _AHEAD)
            found, warned, error, cause = self._done.pop(number)
            for query, rows, warnings in zip(batch, found, warned, strict=False):
                for warning in warnings:  # each worker gives its own once
                    if (words := str(_placed(warning, query))) not in told:
                        told.add(words)
                        warn([warning])
                yield collate(query, self._semantics, Rows.of(rows, len(query.question.wanted)))
            if error:
                self._deadline.check()  # a worker knows only the seconds that were left
                with suppress(Exception):  # not every exception that can be pickled can be unpickled
                    error.__cause__ = pickle.loads(cause) if cause else None
                raise _placed(error, batch[len(found)])

    def _send(self, submit: Submit, number: int, to_load: str | None = None) -> None:
        if (timeout := self._deadline.remaining()) == 0:
            raise self._deadline.error()
        questions = [
            (replace(query.question, place=replace(query.question.place, source=_NOWHERE)), query.state)
            for query in self.batches[number]
        ]
        given = self.batches[number][0].given
        request = Request(
            self._key,
            self._loan,
            questions,
            given.sources if given else (),
            self._semantics,
            self._brave,
            timeout,
            next(self._serials),
        )
        packed = self._packed if to_load else None
        try:
            future = submit(pickle.dumps(request), packed)
        except BrokenExecutor as failure:
            raise _worker_failed(failure) from failure
        except Exception as failure:  # each kind of executor has its own for being closed
            message = f"the executor takes no tasks: {_described(failure)}"
            raise UsageError(message, hint=_CLOSED) from failure
        self._out[future] = number, to_load
        future.add_done_callback(self._finished.put)

    def _receive(self, submit: Submit) -> None:
        self._deadline.check()
        try:
            future = self._finished.get(timeout=_PROBE_INTERVAL)
        except Empty:
            if self._waiting:  # another worker may have started, and could be loading too
                self._send(submit, self._waiting.pop())
            return
        number, loaded = self._out.pop(future)
        try:
            reply: Done | Unloaded = pickle.loads(future.result())
        except CancelledError as failure:
            raise TopdownError("the executor cancelled the goals", hint=_CLOSED) from failure
        except Exception as failure:
            raise _worker_failed(failure) from failure
        if isinstance(reply, Done):
            self._done[number] = reply
            if loaded:
                waiting, self._waiting = self._waiting, []
                for each in sorted(waiting):
                    self._send(submit, each)
        elif any(worker == reply.worker for _, worker in self._out.values()):
            self._waiting.append(number)
        else:
            self._send(submit, number, reply.worker)


def _placed(error: _Report, query: Query) -> _Report:
    """The error or warning, with its place back in the goal's text if that is where it was."""
    if error.place and error.place.source.name == _NOWHERE.name:
        error.place = replace(error.place, source=query.question.place.source)
        error.args = error.message, error.place, error.hint
    return error


def _worker_failed(failure: BaseException) -> TopdownError:
    hint = "each worker needs this version of topdown, SWI-Prolog, and memory for the whole knowledge base"
    return TopdownError(f"a worker failed: {_described(failure)}", hint=hint)


def _described(failure: BaseException) -> str:
    return " ".join(f"{type(failure).__name__}: {failure}".split())[:300]
