"""Ways to drive the runtime with any Prolog goal, here or in a fresh process."""

import os
import subprocess
import sys
import textwrap
from functools import cache
from pathlib import Path

from topdown.engine import runtime
from topdown.limits import NEVER

HERE = Path(__file__).parent
PRELUDE = f"""
import os, sys, threading, time
sys.path.insert(0, {str(HERE)!r})
from scripting import run
from topdown.engine import runtime
"""


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


@cache
def install():
    runtime.call("echo(ready)")
    prolog = runtime._worker.prolog
    with prolog.attached():
        prolog.load_file(str(HERE / "scripted.pl"))


def run(goal, deadline=NEVER):
    """The value of `Result` after the goal has run on the engine's thread."""
    install()
    return runtime.call(f"run({quoted(goal)})", deadline=deadline)


def start(script, *arguments, before="", **environment):
    source = textwrap.dedent(before) + PRELUDE + textwrap.dedent(script)
    return subprocess.Popen(
        [sys.executable, "-c", source, *map(str, arguments)],
        env={**os.environ, **environment},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def finish(process):
    """The exit status, standard output and standard error."""
    try:
        output, errors = process.communicate(timeout=30)
    finally:
        process.kill()
    return process.returncode, output, errors


def python(script, *arguments, **options):
    return finish(start(script, *arguments, **options))
