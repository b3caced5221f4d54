"""Requests to Prolog, from any thread. One lazily started thread owns the engine, and so its tables.

>>> call("echo(['a b',1])")
('a b', 1)
"""

from __future__ import annotations

import atexit
import os
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

from topdown.engine import channels
from topdown.engine.memory import allocate_in_large_steps
from topdown.engine.worker import PrologFault, Worker, decoded, refuse_reentry
from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline

if TYPE_CHECKING:
    from topdown.engine.embedding import Embedding

__all__ = [
    "PrologFault",
    "ask_agent",
    "call",
    "post",
    "refuse_reentry",
    "respond_with",
    "run_agent",
    "warm_up",
]

_HEAD_START = 0.2  # seconds
_TURN = 0.0005  # seconds that the starting thread may wait for the interpreter's lock, each time

_worker: Worker | None = None
_starting = threading.RLock()
_main_thread_attached = False


def call(
    request: str, *, texts: Sequence[str] = (), deadline: Deadline = NEVER, memory: int | None = None
) -> Any:
    """The decoded reply of `serve/2` to a request in canonical text, or to `request(Term, Texts)`.

    A Prolog exception is raised as `PrologFault`. The deadline and Ctrl-C throw `interrupted` into the
    request and wait for it to end. If it completes all the same, a deadline returns its result, and
    Ctrl-C is raised after it. A request that grows the process by more than `memory` bytes ends likewise.
    """
    worker = _worker or _started()
    try:
        return worker.call(request, texts, deadline, memory)
    finally:
        if not _main_thread_attached:
            _attach_main_thread(worker)


def post(request: str) -> None:
    """Queue a request and forget it. Safe in any finalizer; does nothing unless Prolog is running."""
    if _worker and not _worker.refusal:
        _worker.post(request)


def respond_with(function: Callable[[Any, Deadline], str]) -> None:
    """Answer `ask_caller/2` with a function, which runs on the caller's thread and returns canonical text.

    If it raises, the request is interrupted, and `call` raises the same.
    """
    _started().respond = function


def warm_up(*, alone: bool = False) -> None:
    """Begin starting Prolog in the background. If that fails, the first `call` says why.

    Starting changes the locale, the environment and `sys.exit` for a moment, and this waits until that is
    over. A caller that is `alone` in its process, and needs none of them, can use that time. The process
    is then tuned for Prolog too.
    """
    if alone:
        # Python's part goes first, or the two threads would only take turns at it.
        for module in ("shutil", "subprocess", "topdown.engine.quickload"):
            import_module(module)
        sys.setswitchinterval(_TURN)
        allocate_in_large_steps()
    _started(0 if alone else _HEAD_START)


def run_agent(path: str | os.PathLike[str], arguments: Sequence[str], callback: Callable[[Any], str]) -> int:
    """Load a Prolog file, run its `main` on a Prolog thread of its own, and return its exit status.

    Meanwhile `topdown_bridge:call_python/2` passes its decoded request to the callback, which returns
    canonical text and may use `call`.
    """
    from topdown.engine import hosting

    call("echo(ready)")
    assert _worker and _worker.prolog
    return hosting.run(_worker.prolog, os.fspath(path), arguments, callback)


def ask_agent(request: str) -> Any:
    """As `call`, but to api/definitions.pl, on the agent's thread whose callback this is."""
    assert _worker and _worker.prolog
    with _worker.prolog.attached():
        return decoded(_worker.prolog.call("agent", f"0 {request}") or MemoryError())


def _started(patience: float = _HEAD_START) -> Worker:
    global _worker
    with _starting:
        if _worker is None:
            imported = threading.Event()
            worker = Worker(lambda: _boot(imported), "exchange", channels.fastest())
            worker.start()
            _worker = worker
            # Python joins this thread before its exit hooks, so pyswip's hook is gone by then.
            with suppress(RuntimeError):
                threading.Thread(target=imported.wait, name="topdown-start", daemon=False).start()
            imported.wait(patience)  # Prolog then loads its files on the other core
        return _worker


def _boot(imported: threading.Event) -> Embedding:
    try:
        from topdown.engine.embedding import Embedding

        prolog = Embedding()
        atexit.register(_leave, prolog)
    finally:
        imported.set()
    from topdown.engine.quickload import load_engine

    load_engine(prolog)
    prolog.define("foreign_ask_caller", _ask_caller)
    return prolog


def _ask_caller(message: str) -> str:
    assert _worker
    return _worker.ask_caller(message)


def _attach_main_thread(worker: Worker) -> None:
    """pyswip takes it for granted that the main thread, where it is usually imported, has an engine."""
    global _main_thread_attached
    if worker.prolog and not worker.refusal and threading.current_thread() is threading.main_thread():
        _main_thread_attached = True
        worker.prolog.attach()


def _leave(prolog: Embedding) -> None:
    if _worker is None or _worker.refusal:
        return
    if prolog.is_guest:  # the program that started Prolog expects it to be shut down
        _worker.stop()
        prolog.clean_up()
    elif _worker.prolog:
        with prolog.attached():
            prolog.call("flush", "")


def _forked() -> BaseException:
    hint = "start workers with spawn: multiprocessing.get_context('spawn'), also as an executor's mp_context"
    return UsageError(
        "this process was forked from one that runs Prolog, which does not survive a fork", hint=hint
    )


def _after_fork() -> None:
    global _starting
    _starting = threading.RLock()
    if _worker:
        _worker.refusal = _forked


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
