"""A ground normal program over integers, and clingo's search for its stable models."""

from __future__ import annotations

import atexit
import threading
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple, TypeVar, cast

from topdown.limits import Deadline

if TYPE_CHECKING:
    from clingo import Model, SolveHandle

T = TypeVar("T")

_POLL_SECONDS = 0.05
_OPTIONS = ["--models=0", "--heuristic=Domain", "--opt-strategy=usc", "--opt-mode=opt", "--warn=none"]


def paced(items: Iterable[T], deadline: Deadline) -> Iterator[T]:
    """The items, for as long as there is time."""
    for count, item in enumerate(items):
        if not count & 1023:
            deadline.check()
        yield item


class Clause(NamedTuple):
    head: int  # 0 for a constraint
    body: Sequence[int]
    choice: bool


class Program:
    """Clauses that only ever grow. Atoms up to `atoms` are taken."""

    def __init__(self, atoms: int, clauses: Iterable[Clause] = ()) -> None:
        self.atoms = atoms
        self.clauses = list(clauses)
        self.preferences: list[tuple[int, int]] = []
        self.costs: list[int] = []  # as few of these as possible are to hold

    def atom(self) -> int:
        self.atoms += 1
        return self.atoms

    def add(self, head: int, *body: int) -> None:
        self.clauses.append(Clause(head, body, False))

    def forbid(self, *body: int) -> None:
        self.add(0, *body)

    def allow(self, head: int, *body: int) -> None:
        self.clauses.append(Clause(head, body, True))

    def define(self, bodies: Iterable[Sequence[int]]) -> int:
        """A new atom that holds when one of the bodies does."""
        atom = self.atom()
        for body in bodies:
            self.add(atom, *body)
        return atom

    def option(self, *body: int) -> int:
        """A new atom that may hold when the body does."""
        atom = self.atom()
        self.allow(atom, *body)
        return atom

    def prefer(self, literal: int, priority: int) -> None:
        """Try the literal first. This guides the search and changes no model."""
        self.preferences.append((literal, priority))


class Solver:
    """Searches a program, which may grow between one search and the next."""

    def __init__(self, program: Program, deadline: Deadline) -> None:
        import clingo

        self.program = program
        self.core: list[int] = []  # assumptions that were enough to make the last search fail
        self._deadline = deadline
        self._control = clingo.Control(_OPTIONS)
        self._loaded = 0

    def find(self, assumptions: Sequence[int], wanted: Iterable[int]) -> frozenset[int] | None:
        """The wanted atoms that hold in one model, or None when there is none."""
        with closing(self.each(assumptions, wanted)) as found:
            return next(found, None)

    def each(
        self, assumptions: Sequence[int], wanted: Iterable[int]
    ) -> Generator[frozenset[int], None, None]:
        """The wanted atoms of each model in turn. With costs, each model is cheaper than the one before."""
        self._load()
        with closing(_Run(lambda: self._start(assumptions))) as run:
            while True:
                run.call(lambda handle: handle.resume())
                self._wait(run)
                found = run.call(lambda handle: self._read(handle, wanted))
                if found is None:
                    return
                yield found

    def possible(self, atoms: Collection[int]) -> frozenset[int]:
        """Those of the atoms that hold in some model. There must be one, and this must be the last search."""
        self._load()
        with self._control.backend() as backend:
            backend.add_project(list(atoms))
        self._control.configuration.solve.enum_mode = "brave"  # type: ignore[union-attr]
        with closing(_Run(lambda: self._control.solve(async_=True))) as run:
            self._wait(run)
            return run.call(
                lambda handle: frozenset(filter(cast("Model", handle.last()).is_consequence, atoms))
            )

    def _wait(self, run: _Run) -> None:
        self._deadline.check()
        while not run.call(lambda handle: handle.wait(_POLL_SECONDS)):
            self._deadline.check()

    def _start(self, assumptions: Sequence[int]) -> SolveHandle:
        # clingo searches on a thread of its own, so that this one can notice Ctrl-C and the deadline.
        return self._control.solve(assumptions, yield_=True, async_=True)

    def _read(self, handle: SolveHandle, wanted: Iterable[int]) -> frozenset[int] | None:
        model = handle.model()
        if model is None:
            self.core = handle.core()
            return None
        return frozenset(filter(model.is_true, paced(wanted, self._deadline)))

    def _load(self) -> None:
        from clingo import HeuristicType

        program = self.program
        with self._control.backend() as backend:
            for head, body, choice in paced(program.clauses[self._loaded :], self._deadline):
                backend.add_rule([head] if head else [], body, choice)
            for literal, priority in paced(program.preferences, self._deadline):
                kind = HeuristicType.True_ if literal > 0 else HeuristicType.False_
                backend.add_heuristic(abs(literal), kind, priority, 1, [])
            if program.costs:
                backend.add_minimize(0, [(literal, 1) for literal in program.costs])
        self._loaded = len(program.clauses)
        program.preferences.clear()
        program.costs.clear()


class _Run:
    """One search under way. Its thread calls back into Python, so it must end before the interpreter does."""

    def __init__(self, start: Callable[[], SolveHandle]) -> None:
        self._lock = threading.RLock()
        self._handle: SolveHandle | None = None
        with self._lock:
            _running.add(self)
            if not _exiting.is_set():
                self._handle = start()

    def call(self, action: Callable[[SolveHandle], T]) -> T:
        with self._lock:
            if self._handle is None or _exiting.is_set():
                raise SystemExit  # ends a daemon thread quietly
            return action(self._handle)

    def close(self) -> None:
        with self._lock:
            handle, self._handle = self._handle, None
            if handle is not None:
                handle.__exit__(None, None, None)  # type: ignore[no-untyped-call]
            _running.discard(self)


_running: set[_Run] = set()
_exiting = threading.Event()


@atexit.register
def _stop_all() -> None:
    _exiting.set()
    for run in list(_running):
        run.close()
