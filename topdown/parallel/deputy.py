"""A fresh Python process that answers batches, for `--jobs` and for workers that cannot run Prolog.

Unlike a process that multiprocessing spawns, it does not run the user's script again, and it ends as soon as
its parent does.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from queue import SimpleQueue

from topdown.engine import runtime
from topdown.errors import TopdownError, UsageError
from topdown.parallel.work import answer

_START = "import sys; sys.path[:] = sys.argv[1:]; from topdown.parallel.deputy import serve; serve()"


class Deputy:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the parent
        )

    def answer(self, message: bytes, packed: bytes | None) -> bytes:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        with self._lock:
            try:
                pickle.dump((message, packed), requests)
                requests.flush()
                reply: bytes = pickle.load(replies)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                raise ChildProcessError(f"its process ended with status {self._process.wait()}") from None
        return reply

    def stop(self) -> None:
        self._process.kill()
        with self._lock, suppress(OSError), self._process:  # which closes the pipes and waits
            pass


def answer_anywhere(message: bytes, packed: bytes | None) -> bytes:
    """The task that executors run. Prolog does not survive a fork, so a forked worker takes a deputy."""
    deputy = _own_deputy(os.getpid())
    return deputy.answer(message, packed) if deputy else answer(message, packed)


@cache
def _own_deputy(process: int) -> Deputy | None:
    try:
        runtime.call("echo(ready)")
    except TopdownError as error:  # any other is met again, and reported, when the batch is answered
        return Deputy() if isinstance(error, UsageError) else None
    return None


def serve() -> None:
    runtime.warm_up()
    requests: SimpleQueue[tuple[bytes, bytes | None]] = SimpleQueue()

    def listen() -> None:
        try:
            with open(0, "rb") as pipe:
                while True:
                    requests.put(pickle.load(pipe))
        finally:
            os._exit(0)  # the parent has gone, and Prolog may be busy

    threading.Thread(target=listen, daemon=True).start()
    with open(os.dup(1), "wb") as replies:
        os.dup2(2, 1)  # nothing that is printed may pass for a reply
        while True:
            pickle.dump(answer(*requests.get()), replies)
            replies.flush()
