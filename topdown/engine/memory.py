"""How much memory a request has taken.

Prolog bounds its stacks and its tables, but each on its own, and not its tries or clauses at all. It aborts
the process when the system refuses it memory, so a request is stopped some way short of the system's cap.
"""

from __future__ import annotations

import sys
from contextlib import suppress

_USABLE = 0.8
_M_TOP_PAD, _M_MMAP_THRESHOLD = -2, -3
_STEP = 1 << 24  # bytes
_CONTAINER_CAPS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class Allowance:
    """Bytes by which the process may grow from now on."""

    def __init__(self, size: int) -> None:
        address_space, resident = _usage()
        self._ceiling = resident + size
        self._most_address_space = _short_of(address_space_cap(), address_space)
        self._most_resident = _short_of(_container_cap(), resident)

    def overdrawn(self) -> str | None:
        """The resource that has run out, if one has: the `allowance`, or the system's `memory`."""
        address_space, resident = _usage()
        if address_space > self._most_address_space or resident > self._most_resident:
            return "memory"
        return "allowance" if resident > self._ceiling else None


def allocate_in_large_steps() -> None:
    """For the whole process. glibc grows a thread's heap a page at a time, with a system call for each."""
    import ctypes

    with suppress(OSError, AttributeError):
        if sys.platform == "linux" and address_space_cap() == float("inf"):
            for option in (_M_TOP_PAD, _M_MMAP_THRESHOLD):  # setting the first stops the second from adapting
                ctypes.CDLL(None).mallopt(option, _STEP)


def address_space_cap() -> float:
    with suppress(ImportError):
        import resource

        if (cap := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
            return cap
    return float("inf")


def _container_cap() -> float:
    for path in _CONTAINER_CAPS:
        with suppress(OSError, ValueError), open(path, "rb") as cap:
            return int(cap.read())
    return float("inf")


def _short_of(cap: float, used: int) -> float:
    """Freed memory stays with the process, so one that is already near the cap gets half of what is left."""
    return max(_USABLE * cap, (used + cap) / 2)


def _usage() -> tuple[int, int]:
    import psutil  # which only a slow request needs

    usage = psutil.Process().memory_info()
    return usage.vms, usage.rss
