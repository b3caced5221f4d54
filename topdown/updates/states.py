"""The states as they were written. What follows from their parents and times is Prolog's to say."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches

from topdown.engine.store import Store
from topdown.errors import StateError, UsageError
from topdown.limits import NEVER, Deadline
from topdown.places import Place
from topdown.syntax import Block, StateRun, Time, read_time, show, show_time, to_time
from topdown.updates.sharing import SharedList

StateReference = int | str | date  # a number, a name, or a time: a date, a datetime or their text


@dataclass(frozen=True, slots=True)
class State:
    """A state of a knowledge base. A root has the one parent 0. `time` is the one that it was given."""

    number: int
    name: str | None
    parents: tuple[int, ...]
    time: Time | None = None


@dataclass(frozen=True, slots=True)
class Record:
    """A state and its statements as they were written."""

    state: State
    block: Block


class Timeline:
    """The states from 1 on. The states of a `StateRun` share it, and have no record of their own."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._records: SharedList[Record | StateRun] = SharedList()  # with the names as keys
        self._times: SharedList[Time | None] = SharedList()

    def copy(self, store: Store) -> Timeline:
        """The timeline of a fork of the store. It takes constant time."""
        other = Timeline(store)
        other._records, other._times = self._records.copy(), self._times.copy()
        return other

    def __len__(self) -> int:
        return len(self._records)

    def __iter__(self) -> Iterator[Record | StateRun]:
        """The records in order, and each run once."""
        last = None
        for record in self._records:
            if record is not last:
                yield record
            last = record

    def record(self, number: int) -> Record | None:
        record = self._records[number - 1] if number else None
        return record if isinstance(record, Record) else None

    def state(self, number: int) -> State:
        if record := self.record(number):
            return record.state
        return State(number, None, (number - 1,), self._times[number - 1]) if number else State(0, None, ())

    def next_state(self, block: Block, deadline: Deadline) -> State:
        """The state that the block would add, unless its name or its parents rule that out."""
        count = len(self._records)
        if block.name is None and not block.parents:
            return State(count + 1, None, (count,), block.time)
        self.check_name(block.name, block.place)
        named = [self.resolve(parent.state, deadline, parent.place) for parent in block.parents]
        return State(count + 1, block.name, tuple(dict.fromkeys(named)) or (count,), block.time)

    def append(self, record: Record) -> None:
        self._times.append(record.state.time)
        self._records.append(record, record.state.name)

    def append_run(self, run: StateRun, times: Sequence[Time | None]) -> None:
        self._times.extend(times)
        self._records.extend([run] * run.count)

    def truncate(self, count: int) -> None:
        self._records.truncate(count)
        self._times.truncate(count)

    def has_name(self, name: str) -> bool:
        return self._records.find(name) is not None

    def check_name(self, name: str | None, place: Place | None) -> None:
        if name is not None and (position := self._records.find(name)) is not None:
            message = f"the name {show(name)} is taken by state {position + 1}"
            raise StateError(message, place, "give each state a name of its own, or none")

    def resolve(
        self, reference: StateReference | None, deadline: Deadline = NEVER, place: Place | None = None
    ) -> int:
        """The number of a state. `None` is the newest, and text is a name sooner than a time."""
        newest = len(self._records)
        if reference is None:
            return newest
        if isinstance(reference, str):
            return self._named(reference, deadline, place)
        if isinstance(reference, date):
            if (number := self._at(to_time(reference), deadline)) is None:
                hint = "give the states times, as in `#state on 2019-04-06.`, or ask by number or name"
                raise StateError(f"no state has a time, so none is at {show_time(reference)}", place, hint)
            return number
        if type(reference) is not int:
            raise StateError(f"a state is a number, a name or a time, not {reference!r}", place)
        if not 0 <= reference <= newest:
            raise StateError(
                f"there is no state {show(reference)}", place, f"the states so far are 0 to {newest}"
            )
        return reference

    def _named(self, text: str, deadline: Deadline, place: Place | None) -> int:
        for name in (text, unicodedata.normalize("NFC", text)):  # as a file's names are
            if (position := self._records.find(name)) is not None:
                return position + 1
        try:
            time = read_time(text)
        except UsageError as error:
            raise StateError(error.message, place, error.hint) from None
        if time is None or (number := self._at(time, deadline)) is None:
            raise StateError(f"there is no state named {show(text)}", place, self._suggest(text))
        return number

    def _at(self, time: Time, deadline: Deadline) -> int | None:
        """Of the states that the newest sees, the last that is not later. None if no state has a time."""
        found = self._store.ask(f"state_at('{time.isoformat()}')", deadline)
        return None if found == "none" else int(found)

    def _suggest(self, name: str) -> str:
        names = [each.state.name for each in self if isinstance(each, Record) and each.state.name]
        if close := get_close_matches(name, names, n=1):
            return f"did you mean {show(close[0])}?"
        if not names:
            return f"no state so far has a name; their numbers are 0 to {len(self)}"
        return f"the names so far include {', '.join(map(show, names[-5:]))}"
