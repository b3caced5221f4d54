"""How a caller and the thread that owns Prolog wake each other.

To wake a Python thread takes two switches between threads, since it then waits for the interpreter's lock.
That costs more than most questions do. So short requests and replies go through pipes, which Prolog reads and
writes itself. A message is one line, `NUMBER TEXT`, written at once. An empty line is a bell: it says that
there is something to look at in Python.

To wake a core that has gone idle is slow too, so each end looks for its message some hundreds of times before
it sleeps. Whenever that is in vain, as on a busy machine, it goes without for twice as many messages.
"""

from __future__ import annotations

import os
import select
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from topdown.engine.embedding import Embedding

_PIPE_SIZE = 1 << 16
_STANDARD_STREAMS = 3
_LOOKS = 1_000
_LONGEST_PAUSE = 250  # messages


class Channel:
    """Bells alone, which work on any system."""

    def __init__(self) -> None:
        self._for_worker: SimpleQueue[None] = SimpleQueue()  # its `put` is safe in a finalizer
        self._for_caller: SimpleQueue[None] = SimpleQueue()

    def connect(self, prolog: Embedding) -> None:
        """Called once, by the worker."""

    def send(self, number: int, request: str) -> bool:
        """Hand a request straight to Prolog, if that is possible."""
        return False

    def ring_worker(self) -> None:
        self._for_worker.put(None)

    def listen(self, prolog: Embedding | None) -> str:
        """Let Prolog serve what is sent, until a bell or a message that is too long for it to send back."""
        self._for_worker.get()
        return ""

    def ring_caller(self) -> None:
        self._for_caller.put(None)

    def receive(self, seconds: float) -> list[str]:
        """Wait at most that long for a bell or for messages."""
        with suppress(Empty):
            self._for_caller.get(timeout=seconds)
        return []


class Pipes(Channel):
    def __init__(self, requests: tuple[int, int], replies: tuple[int, int]) -> None:
        self._prolog_in, self._requests = requests
        self._replies, self._prolog_out = replies
        os.set_blocking(self._requests, False)
        os.set_blocking(self._replies, False)
        self._longest = (select.PIPE_BUF - 24) // 4  # characters that are sure to be written at once
        self._connected = False
        self._pause = self._left = 0  # messages in the last pause from looking, and those still to come

    def connect(self, prolog: Embedding) -> None:
        prolog.connect(self._prolog_in, self._prolog_out, self._longest)
        self._connected = True

    def send(self, number: int, request: str) -> bool:
        if not (self._connected and len(request) <= self._longest and request.isprintable()):
            return False
        try:
            os.write(self._requests, f"{number} {request}\n".encode())
        except BlockingIOError:
            return False
        return True

    def ring_worker(self) -> None:
        with suppress(BlockingIOError):  # then it is full of bells
            os.write(self._requests, b"\n")

    def listen(self, prolog: Embedding | None) -> str:
        if prolog:
            return prolog.call("listen", "") or ""
        os.read(self._prolog_in, _PIPE_SIZE)
        return ""

    def ring_caller(self) -> None:
        os.write(self._prolog_out, b"\n")

    def receive(self, seconds: float) -> list[str]:
        waiter = select.poll()  # a new one, since a signal's handler may make a request meanwhile
        waiter.register(self._replies, select.POLLIN)
        if not self._linger(waiter):
            waiter.poll(seconds * 1000)
        try:
            return os.read(self._replies, _PIPE_SIZE).decode("utf-8", "surrogatepass").split("\n")
        except BlockingIOError:
            return []

    def _linger(self, waiter: select.poll) -> bool:
        """Whether a message has come. Only one that it had to look for again shows that looking pays."""
        if self._left:
            self._left -= 1
            return False
        for look in range(_LOOKS):
            if waiter.poll(0):
                self._pause -= bool(look and self._pause)
                return True
        self._pause = self._left = min(2 * self._pause + 8, _LONGEST_PAUSE)
        return False


def fastest() -> Channel:
    """Windows cannot wait for a pipe with a time limit, and its Prolog may not share Python's descriptors."""
    if sys.platform == "win32" or not hasattr(select, "poll"):
        return Channel()
    ends: list[int] = []
    with suppress(OSError):
        while len(ends) < 4:
            ends += os.pipe()
        if min(ends) >= _STANDARD_STREAMS:  # or else one of those is closed, and a pipe would pass for it
            return Pipes((ends[0], ends[1]), (ends[2], ends[3]))
    for end in ends:
        os.close(end)
    return Channel()
