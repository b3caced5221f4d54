"""The record of states: their names, parents, times and statements."""

from __future__ import annotations

import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timezone
from difflib import get_close_matches

from topdown.errors import StateError, UsageError
from topdown.places import Place
from topdown.syntax import Block, StateRun, Time, end_of, read_time, show, show_time, start_of, to_time
from topdown.updates.sharing import SharedList

StateReference = int | str | date  # a number, a name, or a time: a date, a datetime or their text

_BEFORE_ALL = datetime.min.replace(tzinfo=timezone.utc)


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

    def __init__(self) -> None:
        self._records: SharedList[Record | StateRun] = SharedList()  # with the names as keys
        self._times: SharedList[Time | None] = SharedList()  # as given
        self._moments: SharedList[datetime] = SharedList()  # given, or inherited
        self._sequence = 0  # how many of the first states each follow the one before

    def copy(self) -> Timeline:
        """It takes constant time."""
        other = Timeline()
        other._records, other._moments = self._records.copy(), self._moments.copy()
        other._times, other._sequence = self._times.copy(), self._sequence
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

    def next_state(self, block: Block) -> State:
        """The state that the block would add, unless its name, its parents or its time rule that out."""
        count = len(self._records)
        if block.name is None and block.time is None and not block.parents:
            return State(count + 1, None, (count,))
        self.check_name(block.name, block.place)
        named = [self.resolve(parent.state, parent.place) for parent in block.parents]
        state = State(count + 1, block.name, tuple(dict.fromkeys(named)) or (count,), block.time)
        if block.time is not None:
            latest = max(state.parents, key=self._moment)
            if start_of(block.time) < self._moment(latest):
                parent = f"its parent, state {latest}, whose time is {show_time(self._moment(latest))}"
                hint = "put the states in the order of their times, or name an earlier parent with `after`"
                raise StateError(f"a state on {show_time(block.time)} is before {parent}", block.place, hint)
        return state

    def append(self, record: Record) -> None:
        state = record.state
        if state.parents == (self._sequence,) and self._sequence == len(self._records):
            self._sequence += 1
        self._moments.append(start_of(state.time) if state.time else max(map(self._moment, state.parents)))
        self._times.append(state.time)
        self._records.append(record, state.name)

    def next_moments(self, times: Sequence[Time | None]) -> list[datetime] | None:
        """Those of further states in a row with these times, unless one is before its parent."""
        last = self._moment(len(self._records))
        if not any(times):
            return [last] * len(times)
        moments = [last, *[last := start_of(time) if time else last for time in times]]
        return moments[1:] if moments == sorted(moments) else None

    def append_run(self, run: StateRun, times: Sequence[Time | None], moments: Sequence[datetime]) -> None:
        if self._sequence == len(self._records):
            self._sequence += run.count
        self._times.extend(times)
        self._moments.extend(moments)
        self._records.extend([run] * run.count)

    def truncate(self, count: int) -> None:
        self._records.truncate(count)
        self._times.truncate(count)
        self._moments.truncate(count)
        self._sequence = min(self._sequence, count)

    def check_name(self, name: str | None, place: Place | None) -> None:
        if name is not None and (position := self._records.find(name)) is not None:
            message = f"the name {show(name)} is taken by state {position + 1}"
            raise StateError(message, place, "give each state a name of its own, or none")

    def resolve(self, reference: StateReference | None, place: Place | None = None) -> int:
        """The number of a state. `None` is the newest, and text is a name sooner than a time."""
        newest = len(self._records)
        if reference is None:
            return newest
        if isinstance(reference, str):
            return self._named(reference, place)
        if isinstance(reference, date):
            if not self._has_times():
                hint = "give the states times, as in `#state on 2019-04-06.`, or ask by number or name"
                raise StateError(f"no state has a time, so none is at {show_time(reference)}", place, hint)
            return self._at(to_time(reference))
        if type(reference) is not int:
            raise StateError(f"a state is a number, a name or a time, not {reference!r}", place)
        if not 0 <= reference <= newest:
            raise StateError(
                f"there is no state {show(reference)}", place, f"the states so far are 0 to {newest}"
            )
        return reference

    def _named(self, text: str, place: Place | None) -> int:
        for name in (text, unicodedata.normalize("NFC", text)):  # as a file's names are
            if (position := self._records.find(name)) is not None:
                return position + 1
        try:
            time = read_time(text)
        except UsageError as error:
            raise StateError(error.message, place, error.hint) from None
        if time is None or not self._has_times():
            raise StateError(f"there is no state named {show(text)}", place, self._suggest(text))
        return self._at(time)

    def _has_times(self) -> bool:
        return any(self._moment(number) != _BEFORE_ALL for number in range(len(self), 0, -1))

    def _at(self, time: Time) -> int:
        """Of the states that the newest sees, the last that is not later."""
        moment, number = end_of(time), len(self._records)
        waiting = {number}
        while number > self._sequence:
            if self._moment(number) <= moment:
                return number
            waiting.remove(number)
            waiting.update(self.state(number).parents)
            number = max(waiting)
        return bisect_right(self._moments, moment, hi=number)

    def _moment(self, number: int) -> datetime:
        return self._moments[number - 1] if number else _BEFORE_ALL

    def _suggest(self, name: str) -> str:
        names = [each.state.name for each in self if isinstance(each, Record) and each.state.name]
        if close := get_close_matches(name, names, n=1):
            return f"did you mean {show(close[0])}?"
        if not names:
            return f"no state so far has a name; their numbers are 0 to {len(self)}"
        return f"the names so far include {', '.join(map(show, names[-5:]))}"
