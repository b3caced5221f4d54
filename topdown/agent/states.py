"""A hosted agent's requests to add and to list states."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from topdown.agent.refusals import Refusal
from topdown.agent.statements import statements_source
from topdown.core import Core
from topdown.engine.uses import fields
from topdown.errors import StateError, UsageError
from topdown.limits import Deadline
from topdown.places import Source
from topdown.syntax import StateRun, Term, Time, Value, read_document, to_time

Reference = int | str | Term  # a number, a name, a time as text, or date(Year, Month, Day)


def resolve(core: Core, reference: Reference) -> int:
    try:
        return core.timeline.resolve(date(*fields(reference)) if isinstance(reference, Term) else reference)
    except (StateError, ValueError, OverflowError):
        raise Refusal(Term("existence_error", "state", reference)) from None


def newest(core: Core, deadline: Deadline) -> Value:
    return len(core.timeline)


def listed(core: Core, deadline: Deadline) -> Value:
    def described(number: int) -> Value:
        state = core.timeline.state(number)
        name = [] if state.name is None else [Term("name", state.name)]
        time = [] if state.time is None else [Term("time", state.time.isoformat())]
        return Term("state", number, [*name, *time, Term("after", sorted(state.parents))])

    return tuple(map(described, range(1, len(core.timeline) + 1)))


def update(
    core: Core, statements: Sequence[Term], heading: Term, expected: Sequence[int], deadline: Deadline
) -> Value:
    """The number of the last state of the update, which is not added if another number is `expected`."""
    name, when, after = fields(heading)
    parents = [resolve(core, reference) for reference in after]
    try:
        core.timeline.check_name(name or None, None)
    except StateError:
        raise Refusal(Term("permission_error", "reuse", "state_name", name)) from None
    source = statements_source("<update>", statements, core)
    time = _time(when) if when else None
    if expected and (last := len(core.timeline) + _count(core, source, deadline)) != expected[0]:
        return last
    return core.update(source, name or None, parents, deadline, time)


def _time(when: str | Term) -> Time:
    try:
        return date(*fields(when)) if isinstance(when, Term) else to_time(when)
    except (UsageError, ValueError, OverflowError):
        raise Refusal(Term("domain_error", "time", when)) from None


def _count(core: Core, source: Source, deadline: Deadline) -> int:
    """How many states the text adds."""
    dialect, limits = core.settings.dialect, core.limits
    states = read_document(source, dialect=dialect, own=core.own, limits=limits, deadline=deadline).states
    return sum(state.count if isinstance(state, StateRun) else 1 for state in states) or 1
