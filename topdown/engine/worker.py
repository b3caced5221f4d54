"""A thread that owns a Prolog engine, and the jobs that other threads hand to it.

Callers take turns. The one whose turn it is watches the time and the memory, and runs the Python functions
that its request calls. Ctrl-C may strike it between any two steps, and so lose a message that has just come.

Prolog stands still while such a function runs. If that takes long and another caller is waiting, the other
one interrupts the request and takes the turn. The request is made again once its function has returned, and
is given the answers that it has had so far.
"""

from __future__ import annotations

import copy
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import count
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple

from topdown.engine.channels import Channel
from topdown.engine.memory import Allowance, address_space_cap
from topdown.errors import UsageError
from topdown.limits import Deadline

if TYPE_CHECKING:
    from topdown.engine.embedding import Embedding

# Prolog reads and writes terms recursively. Windows, or a cap on memory, refuses the largest stack.
_C_STACKS = (1 << 30, 1 << 27, 1 << 24)
_SIGNAL_INTERVAL = 0.02
_WATCH_INTERVAL = 0.05
_PATIENCE_AT_EXIT = 2.0
_PATIENCE_WITH_FUNCTIONS = 0.1
_NO_MEMORY = "!error(resource_error(memory),_)"
_INTERRUPTED = "!interrupted"
_POSTED = 0  # the number of a job that nobody waits for
_EVERY = -1  # stands for any job's number

_numbers = count(1)
_answering: set[int] = set()  # the threads that Prolog is waiting for


def refuse_reentry() -> None:
    """Raise if Prolog is waiting for this thread, which must then not wait for Prolog or for a lock."""
    if _answering and threading.get_ident() in _answering:
        hint = "ask before the question, and let the function read the result; or write the function as rules"
        raise UsageError("the function of an external predicate cannot use a knowledge base", hint=hint)


@contextmanager
def answering() -> Iterator[None]:
    """Prolog waits for this thread meanwhile."""
    try:
        _answering.add(threading.get_ident())
        yield
    finally:
        _answering.discard(threading.get_ident())


class PrologFault(Exception):
    """A Prolog exception, decoded as `term`."""

    def __init__(self, term: Any) -> None:
        super().__init__(term)
        self.term = term


class _Displaced(Exception):
    """The request was interrupted to let another caller's run."""


class _Job(NamedTuple):
    number: int
    request: str
    texts: Sequence[str] = ()


class _Callback(NamedTuple):
    """What the request with that number asks its caller."""

    number: int
    question: str
    answer: SimpleQueue[str]


class _Absence(NamedTuple):
    """The caller whose turn it is runs a function for the callback."""

    callback: _Callback
    overdue: float


class Worker:
    """A daemon thread that runs jobs in the order that they came, through that entry of bridge.pl.

    `prepare` runs first, on the thread, and attaches its engine.
    """

    def __init__(self, prepare: Callable[[], Embedding], entry: str, channel: Channel) -> None:
        self.prolog: Embedding | None = None
        self.refusal: Callable[[], BaseException] | None = None
        self.respond: Callable[[Any, Deadline], str] | None = None  # to `ask_caller/2`
        self._prepare, self._entry, self._channel = prepare, entry, channel
        self._engine = 0
        self._ended = False  # Ctrl-C can leave `Thread.is_alive` wrong
        self._turn = threading.RLock()  # a finalizer or a signal's handler may call during a call
        self._jobs: deque[_Job | None] = deque()
        self._outcomes: dict[int, str | BaseException | None] = {}  # of the jobs that are waited for
        self._callback: _Callback | None = None
        self._absence: _Absence | None = None
        self._handover = threading.RLock()  # guards the end of an absence
        self.thread = threading.Thread(target=self._work, name="topdown-prolog", daemon=True)

    def start(self) -> None:
        for size in _C_STACKS:
            if size > max(address_space_cap() / 8, _C_STACKS[-1]):
                continue
            usual = threading.stack_size()
            try:
                threading.stack_size(size)
                self.thread.start()
                return
            except (RuntimeError, ValueError):
                if size == _C_STACKS[-1]:
                    raise
            finally:
                threading.stack_size(usual)

    def post(self, request: str) -> None:
        self._queue(_Job(_POSTED, request))

    def call(self, request: str, texts: Sequence[str], deadline: Deadline, memory: int | None = None) -> Any:
        if self.refusal:
            raise self.refusal()
        if _answering:
            refuse_reentry()
        if threading.get_ident() == self.thread.ident:  # a finalizer, which would wait for itself
            return decoded(self._run(_Job(_POSTED, request, texts)))
        outcome = None
        answers: dict[str, str] = {}  # to what the request has asked its caller
        while outcome is None:
            remaining, turn = deadline.remaining(), self._turn
            if remaining == 0:
                raise deadline.error()
            try:
                if not turn.acquire(True, min(remaining or _WATCH_INTERVAL, _WATCH_INTERVAL)):
                    self._displace_absent()
                elif turn is self._turn:
                    outcome = self._exchange(request, texts, deadline, memory, answers)
            finally:
                try:  # noqa: SIM105 (this is on every request's way, where `suppress` is too slow)
                    turn.release()
                except RuntimeError:  # it was not acquired, which only the lock knows after a Ctrl-C
                    pass
        if memory and outcome is _NO_MEMORY and 4 * sum(map(len, (request, *texts))) > memory:
            outcome = "!error(resource_error(allowance),_)"  # the stacks may not grow to hold the request
        return decoded(outcome)

    def stop(self) -> None:
        """Refuse further jobs, interrupt the present one and give up the engine."""
        self.refusal = _stopped
        self._queue(None)
        patience = Deadline(_PATIENCE_AT_EXIT)
        while self.thread.is_alive() and patience.remaining():
            self._interrupt(_EVERY)
            self.thread.join(_SIGNAL_INTERVAL)

    def ask_caller(self, message: str) -> str:
        """The foreign predicate behind the bridge's `ask_caller/2`. It runs on the worker."""
        number, _, question = message.partition(" ")
        callback = _Callback(int(number), question, SimpleQueue())
        with answering():
            self._callback = callback
            self._channel.ring_caller()
            return callback.answer.get()

    def _displace_absent(self) -> None:
        with self._handover:
            if (absence := self._absence) and time.monotonic() > absence.overdue:
                try:
                    self._answer(absence.callback, "interrupted")
                finally:
                    self._absence = None
                    self._turn = threading.RLock()  # only the absent caller could release the old one

    def _exchange(
        self,
        request: str,
        texts: Sequence[str],
        deadline: Deadline,
        memory: int | None,
        answers: dict[str, str],
    ) -> str | BaseException | None:
        """None if another caller has taken the turn."""
        number, outcomes, turn = next(_numbers), self._outcomes, self._turn
        try:
            outcomes[number] = None
            if texts or not self._channel.send(number, request):
                self._queue(_Job(number, request, texts))
            if lacking := self._wait(number, deadline, memory, answers):
                self._cancel(number, number)
        except _Displaced:
            del outcomes[number]
            return None
        except BaseException:
            outcomes.pop(number, None)
            if turn is not self._turn:
                raise
            # Its reply may be lost, but it has ended once a later job has. A second Ctrl-C gives up waiting.
            later = next(_numbers)
            outcomes[later] = None
            self._queue(_Job(later, "echo(ready)"))
            try:
                self._cancel(number, later)
            finally:
                del outcomes[later]
            raise
        outcome = outcomes.pop(number)
        if lacking and outcome == _INTERRUPTED:
            return deadline.error() if lacking == "time" else f"!error(resource_error({lacking}),_)"
        return outcome or _stopped()

    def _wait(
        self, number: int, deadline: Deadline, memory: int | None, answers: dict[str, str]
    ) -> str | None:
        """None once the job is done, or the resource that ran out first."""
        allowance, next_look, start = None, 0.0, time.monotonic()
        while (remaining := deadline.remaining()) != 0:
            self._receive(min(remaining or _WATCH_INTERVAL, _WATCH_INTERVAL))
            if self._outcomes[number] is not None or self._ended:
                return None
            self._respond(number, deadline, answers, start)
            if memory and time.monotonic() >= next_look:
                next_look = time.monotonic() + _WATCH_INTERVAL / 2
                allowance = allowance or Allowance(memory)
                if resource := allowance.overdrawn():
                    return resource
        return "time"

    def _cancel(self, number: int, awaited: int) -> None:
        """Interrupt one job until another, or the same, has ended. One that has not begun never will."""
        while self._outcomes[awaited] is None and not self._ended:
            # Again and again, since a signal that comes before the request is armed is lost.
            if self._interrupt(number):
                self._outcomes[awaited] = _INTERRUPTED
            else:
                self._receive(_SIGNAL_INTERVAL)

    def _receive(self, seconds: float) -> None:
        for message in self._channel.receive(seconds):
            if message:
                self._deliver(message)

    def _deliver(self, message: str) -> None:
        digits, _, outcome = message.partition(" ")
        if (number := int(digits)) in self._outcomes:
            self._outcomes[number] = outcome

    def _respond(self, number: int, deadline: Deadline, answers: dict[str, str], start: float) -> None:
        callback = self._callback
        if callback is None:
            return
        if callback.number != number or not self.respond:  # its own caller has given up
            self._answer(callback, "interrupted")
            return
        if callback.question not in answers:
            # Others wait as long as the request has run, so starting again at most doubles its time.
            now, turn = time.monotonic(), self._turn
            try:
                self._absence = _Absence(callback, now + max(now - start, _PATIENCE_WITH_FUNCTIONS))
                answers[callback.question] = self.respond(decoded(callback.question), deadline)
            finally:
                with self._handover:
                    if turn is self._turn:
                        self._absence = None
            if turn is not self._turn:
                raise _Displaced
        self._answer(callback, answers[callback.question])

    def _answer(self, callback: _Callback, answer: str) -> None:
        try:
            self._callback = None
        finally:
            callback.answer.put(answer)

    def _interrupt(self, number: int) -> bool:
        """Whether the job is withdrawn before it has begun."""
        if callback := self._callback:
            self._answer(callback, "interrupted")
        if not self.prolog:
            return self._withdraw(number)
        with self.prolog.attached():
            return self.prolog.call("interrupt", f"job({self._entry},{self._engine},{number})") == "withdrawn"

    def _withdraw(self, number: int) -> bool:
        """Prolog is still starting, so the job is in the queue unless it has been refused."""
        for job in tuple(self._jobs):
            if job and job.number == number:
                try:
                    self._jobs.remove(job)
                except ValueError:
                    break
                return True
        return False

    def _queue(self, job: _Job | None) -> None:
        self._jobs.append(job)
        self._channel.ring_worker()

    def _work(self) -> None:
        try:
            prolog = self._prepare()
            self._channel.connect(prolog)
            self._engine = prolog.engine()
            self.prolog = prolog
        except Exception as error:
            self.refusal = partial(copy.copy, error)
        while self._drain():
            if message := self._channel.listen(self.prolog):
                self._deliver(message)
                self._channel.ring_caller()
            del message  # it may be large
        if self.prolog:
            self.prolog.detach()
        self._ended = True

    def _drain(self) -> bool:
        """Run the jobs in the queue. False if it is time to stop."""
        while True:
            try:
                job = self._jobs.popleft()
            except IndexError:
                return True
            if job is None:
                return False
            outcome = self._run(job)
            if job.number in self._outcomes:
                self._outcomes[job.number] = outcome
                self._channel.ring_caller()

    def _run(self, job: _Job) -> str | BaseException:
        try:
            if self.refusal:
                raise self.refusal()
            assert self.prolog
            return self.prolog.call(self._entry, f"{job.number} {job.request}", job.texts) or _NO_MEMORY
        except BaseException as error:
            return error


def decoded(outcome: str | BaseException) -> Any:
    """The value of a reply, or else its fault is raised."""
    if not isinstance(outcome, str):
        raise outcome
    if outcome[0] == "!":
        raise PrologFault(_decoder()(outcome[1:]))
    return _decoder()(outcome)


@cache
def _decoder() -> Callable[[str], Any]:
    from topdown.engine.wire import decode  # which brings in the syntax, and need not delay Prolog's start

    return decode


def _stopped() -> BaseException:
    return UsageError("Prolog has stopped, because the process is exiting")
