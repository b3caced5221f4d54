"""Requests to Prolog, from any thread. One lazily started thread owns the engine, and so its tables.

>>> call("echo(['a b',1])")
('a b', 1)
"""

from __future__ import annotations

import atexit
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any

from topdown.engine import discovery, wire
from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline

if TYPE_CHECKING:
    from topdown.engine.embedding import Embedding

_C_STACKS = (1 << 30, 1 << 27, 1 << 24)  # Prolog reads and writes terms recursively; a cap may refuse the largest
_SIGNAL_INTERVAL = 0.02
_LONGEST_WAIT = 3600.0
_PATIENCE_AT_EXIT = 2.0
_NO_MEMORY = "!error(resource_error(memory),_)"
_INTERRUPTED = "!interrupted"


class PrologFault(Exception):
    """A Prolog exception, decoded as `term`."""

    def __init__(self, term: Any) -> None:
        super().__init__(term)
        self.term = term


class _Job:
    """A request. Whoever takes `claim` decides its fate: the worker runs it, or its caller withdraws it."""

    __slots__ = ("claim", "done", "number", "outcome", "request", "texts")
    _numbers = count(1)

    def __init__(self, request: str, texts: Sequence[str] = ()) -> None:
        self.number = next(self._numbers)
        self.request = request
        self.texts = texts
        self.outcome: str | BaseException | None = None
        self.claim = threading.Lock()
        self.done = threading.Lock()
        self.done.acquire()

    def result(self) -> Any:
        if not isinstance(self.outcome, str):
            raise self.outcome or _stopped()
        if self.outcome[0] == "!":
            raise PrologFault(wire.decode(self.outcome[1:]))
        return wire.decode(self.outcome)


class _Worker:
    """A daemon thread with a Prolog engine, which runs jobs in the order that they came."""

    def __init__(self, prepare: Callable[[], Embedding], entry: str) -> None:
        self.jobs: SimpleQueue[_Job | None] = SimpleQueue()  # its `put` is safe in a finalizer
        self.prolog: Embedding | None = None
        self.running: _Job | None = None
        self.refusal: Callable[[], BaseException] | None = None
        self._prepare, self._entry = prepare, entry
        self._engine = 0
        self.thread = threading.Thread(target=self._work, name="topdown-prolog", daemon=True)

    def start(self) -> None:
        for size in _C_STACKS:
            usual = threading.stack_size(size)
            try:
                self.thread.start()
                return
            except RuntimeError:
                if size == _C_STACKS[-1]:
                    raise
            finally:
                threading.stack_size(usual)

    def call(self, job: _Job, deadline: Deadline) -> Any:
        if self.refusal:
            raise self.refusal()
        if threading.get_ident() == self.thread.ident:  # a finalizer, which would wait for itself
            self._run(job)
            return job.result()
        deadline.check()
        try:
            self.jobs.put(job)
            while not job.done.acquire(timeout=_wait(deadline)):
                deadline.check()
        except BaseException as error:
            self.cancel(job)
            if job.outcome == _INTERRUPTED or not _is_timeout(error, deadline):
                raise
        return job.result()

    def cancel(self, job: _Job) -> None:
        """Return once the job is withdrawn, unwound or complete. A second Ctrl-C gives up waiting."""
        if job.claim.acquire(blocking=False):
            job.outcome = _INTERRUPTED
        while job.outcome is None:
            self._signal(job)  # again and again, since a signal that comes before the request is armed is lost
            job.done.acquire(timeout=_SIGNAL_INTERVAL)

    def stop(self) -> None:
        """Refuse further jobs, interrupt the present one and give up the engine."""
        self.refusal = _stopped
        self.jobs.put(None)
        patience = Deadline(_PATIENCE_AT_EXIT)
        while self.thread.is_alive() and patience.remaining():
            if job := self.running:
                self._signal(job)
            self.thread.join(_SIGNAL_INTERVAL)

    def _signal(self, job: _Job) -> None:
        if self.prolog:
            with self.prolog.attached():
                self.prolog.call("interrupt", f"{self._engine}-{job.number}")

    def _work(self) -> None:
        try:
            prolog = self._prepare()
            with prolog.attached() as self._engine:
                self.prolog = prolog
        except Exception as error:
            import copy

            self.refusal = lambda failure=error: copy.copy(failure)  # type: ignore[misc]
        while job := self.jobs.get():
            if job.claim.acquire(blocking=False):
                self.running = job
                self._run(job)
                self.running = None
                job.done.release()
            del job  # it may hold a large text
        if self.prolog:
            self.prolog.detach()

    def _run(self, job: _Job) -> None:
        try:
            if self.refusal:
                raise self.refusal()
            assert self.prolog
            job.outcome = self.prolog.call(self._entry, f"-({job.number},{job.request})", job.texts) or _NO_MEMORY
        except BaseException as error:
            job.outcome = error


_worker: _Worker | None = None
_starting = threading.RLock()
_main_thread_attached = False


def call(request: str, *, texts: Sequence[str] = (), deadline: Deadline = NEVER) -> Any:
    """The decoded reply of `serve/2` to a request in canonical text, or to `request(Term, Texts)`.

    A Prolog exception is raised as `PrologFault`. The deadline and Ctrl-C throw `interrupted` into the
    request and wait for it to end. If it completes all the same, a deadline returns its result, and
    Ctrl-C is raised after it.
    """
    worker = _worker or _started()
    try:
        return worker.call(_Job(request, texts), deadline)
    finally:
        if not _main_thread_attached:
            _attach_main_thread(worker)


def post(request: str) -> None:
    """Queue a request and forget it. Safe in any finalizer; does nothing unless Prolog is running."""
    if _worker and not _worker.refusal:
        _worker.jobs.put(_Job(request))


def warm_up() -> None:
    """Begin starting Prolog in the background. If that fails, the first `call` says why."""
    _started()


def run_agent(path: str | os.PathLike[str], arguments: Sequence[str], callback: Callable[[Any], str]) -> int:
    """Load a Prolog file, run its `main` on a Prolog thread of its own, and return its exit status.

    Meanwhile `topdown_bridge:call_python/2` passes its decoded request to the callback, which returns
    canonical text and may use `call`.
    """
    from topdown.engine import hosting

    engine = _started()
    engine.call(_Job("echo(ready)"), NEVER)
    assert engine.prolog
    with hosting.session(engine.prolog, path, callback) as prepare:
        supervisor = _Worker(prepare, "host")
        supervisor.start()
        try:
            outcome = supervisor.call(_Job("agent", [os.path.abspath(path), *arguments]), NEVER)
        finally:
            supervisor.stop()
    return hosting.status(path, outcome)


def _started() -> _Worker:
    global _worker
    with _starting:
        if _worker is None:
            imported = threading.Event()
            worker = _Worker(lambda: _boot(imported), "exchange")
            worker.start()
            _worker = worker
            # Python joins this thread before its exit hooks, so pyswip's hook is gone by then.
            with suppress(RuntimeError):
                threading.Thread(target=imported.wait, name="topdown-start", daemon=False).start()
        return _worker


def _boot(imported: threading.Event) -> Embedding:
    try:
        from topdown.engine.embedding import Embedding

        prolog = Embedding()
        atexit.register(_leave, prolog.is_guest)
    finally:
        imported.set()
    prolog.load(str(discovery.library_folder() / "topdown" / "bridge.pl"))
    prolog.call("prepare", "")
    prolog.load(str(discovery.library_folder() / "topdown" / "service.pl"))
    return prolog


def _attach_main_thread(worker: _Worker) -> None:
    """pyswip takes it for granted that the main thread, where it is usually imported, has an engine."""
    global _main_thread_attached
    if worker.prolog and not worker.refusal and threading.current_thread() is threading.main_thread():
        _main_thread_attached = True
        worker.prolog.attach()


def _leave(is_guest: bool) -> None:
    if _worker is None or _worker.refusal:
        return
    if is_guest:  # pyswip is about to dismantle Prolog
        _worker.stop()
    elif _worker.prolog:
        with _worker.prolog.attached():
            _worker.prolog.call("flush", "")


def _wait(deadline: Deadline) -> float:
    remaining = deadline.remaining()
    return -1 if remaining is None else min(remaining, _LONGEST_WAIT)


def _is_timeout(error: BaseException, deadline: Deadline) -> bool:
    return deadline.remaining() == 0 and error.args == deadline.error().args


def _stopped() -> BaseException:
    return UsageError("Prolog has stopped, because the process is exiting")


def _forked() -> BaseException:
    hint = "start workers with spawn: multiprocessing.get_context('spawn'), also as an executor's mp_context"
    return UsageError("this process was forked from one that runs Prolog, which does not survive a fork", hint=hint)


def _after_fork() -> None:
    global _starting
    _starting = threading.RLock()
    if _worker:
        _worker.refusal = _forked


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
