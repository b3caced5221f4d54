"""Running the user's code within a deadline.

Python cannot stop a thread that is blocked. So the code runs on a deputy of the calling thread, which
is left behind if the time runs out.
"""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from queue import SimpleQueue
from typing import Any, TypeVar

from topdown.limits import Deadline

_Result = TypeVar("_Result")
_Job = tuple[Callable[[], Any], "Future[Any]"]

_callers = threading.local()


class _Deputy:
    """A thread that ends with this object. An executor's would keep the process from exiting."""

    def __init__(self) -> None:
        self.jobs: SimpleQueue[_Job | None] = SimpleQueue()
        weakref.finalize(self, self.jobs.put, None)
        threading.Thread(target=_serve, args=(self.jobs,), name="topdown-external", daemon=True).start()


def call_within(deadline: Deadline, function: Callable[[], _Result]) -> _Result:
    """The function's result. It sees the caller's context variables."""
    remaining = deadline.remaining()
    if remaining is None:
        return function()
    deputy = vars(_callers).pop("deputy", None) or _Deputy()
    context, outcome = copy_context(), Future[_Result]()
    deputy.jobs.put((lambda: context.run(function), outcome))
    if not wait([outcome], min(remaining, threading.TIMEOUT_MAX)).done:
        raise deadline.error()
    _callers.deputy = deputy  # it serves again, with any connections that it has opened
    return outcome.result()


def _serve(jobs: SimpleQueue[_Job | None]) -> None:
    for function, outcome in iter(jobs.get, None):
        try:
            outcome.set_result(function())
        except BaseException as error:
            outcome.set_exception(error)
        del function, outcome  # they would keep the knowledge base's functions and rows alive
