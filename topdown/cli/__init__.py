"""The `topdown` command."""

from __future__ import annotations

import gc
import io
import os
import sys
from contextlib import suppress

_WITHOUT_PROLOG = ("library",)


def main() -> None:
    """Run the command line of this process, and exit."""
    try:
        # Nearly all that a run allocates lives to its end, so frequent collections would find nothing.
        gc.set_threshold(200_000, 20, 100)
        _use_utf8()
        arguments = sys.argv[1:]
        if _needs_prolog(arguments):
            from topdown.engine.runtime import warm_up

            warm_up(alone=True)
        from topdown.cli.app import run

        status = run(arguments)
    except KeyboardInterrupt:
        status = 130
    _drain()
    gc.freeze()  # spares the collections that Python makes as it shuts down
    sys.exit(status)


def _needs_prolog(arguments: list[str]) -> bool:
    """Judged before the options are parsed, so that Prolog starts while Typer is imported."""
    if not arguments or arguments[0].startswith("-") or arguments[0] in _WITHOUT_PROLOG:
        return False
    return "--help" not in arguments and "-h" not in arguments


def _use_utf8() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _drain() -> None:
    """Drop what cannot be written, or Python would complain of it at exit."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
