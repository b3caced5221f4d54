"""The times of states: a day such as `2019-04-06`, or a moment such as `2019-04-06T09:30:00+02:00`."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta, timezone

from topdown.errors import UsageError

Time = date | datetime

TIME = (
    r"([0-9]{4})-([0-9]{2})-([0-9]{2})"
    r"(?:[T ]([0-9]{2}):([0-9]{2})(?::([0-9]{2})(?:\.([0-9]{1,9}))?)?(Z|[-+][0-9]{2}(?::?[0-5][0-9])?)?)?"
)
TIME_HINT = "write a day as 2019-04-06, and a moment as 2019-04-06T09:30:00+02:00"


def read_time(text: str) -> Time | None:
    """A `date`, a `datetime` with a zone, or None for text that does not have the shape of a time.

    A day or an hour that does not exist is a `UsageError`.
    """
    found = re.fullmatch(TIME, text)
    if not found:
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in found.groups()[:6])
    try:
        if not found[4]:
            return date(year, month, day)
        microsecond = int((found[7] or "").ljust(6, "0")[:6])
        return to_time(datetime(year, month, day, hour, minute, second, microsecond, _zone(found[8])))
    except ValueError:
        raise UsageError(f"there is no such time as {text}", hint=TIME_HINT) from None


def to_time(data: object) -> Time:
    """A `date`, a `datetime` or their text as a time that `show_time` can write.

    Text with no zone is UTC. A `datetime` with none is refused, since Python takes it for local time.
    """
    if isinstance(data, date) and data != data:
        raise UsageError(f"{data} stands for a missing time", hint=TIME_HINT)
    if isinstance(data, datetime):
        offset = data.utcoffset()
        if offset is None:
            hint = "use datetime.now(timezone.utc), or .astimezone() if it is this machine's local time"
            raise UsageError(f"the datetime {data.isoformat()} has no time zone", hint=hint)
        moment = datetime.combine(data.date(), data.time(), timezone(offset))
        try:
            universal = moment.astimezone(timezone.utc)
        except OverflowError:
            raise UsageError(f"the time {moment.isoformat()} is out of range") from None
        return universal if offset % timedelta(minutes=1) else moment
    if isinstance(data, date):
        return date(data.year, data.month, data.day)
    if isinstance(data, str) and (found := read_time(data)):
        return found
    raise UsageError(f"{data!r:.80} is not a time", hint=TIME_HINT)


def show_time(when: Time) -> str:
    """Text that `read_time` and `#state ... on` read back."""
    return to_time(when).isoformat().replace("+00:00", "Z")


def start_of(when: Time) -> datetime:
    """The moment at which a state with this time begins."""
    return when if isinstance(when, datetime) else datetime.combine(when, time.min, timezone.utc)


def _zone(text: str | None) -> timezone:
    if not text or text == "Z":
        return timezone.utc
    offset = timedelta(hours=int(text[1:3]), minutes=int(text[3:].lstrip(":") or 0))
    return timezone(-offset if text[0] == "-" else offset)
