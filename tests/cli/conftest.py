"""The command, run in a scratch folder: in this process, unless a test is about the process itself."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from topdown.cli.app import run

ROOT = Path(__file__).resolve().parents[2]
FILES = {
    "tv.dlp": """\
#state start.
sleep :- not tv_on.
watch_tv :- tv_on.
tv_on.
#state outage.
not tv_on :- power_failure.
power_failure.
#state restored.
not power_failure.
""",
    "birds.dlp": """\
#state base.
fly(X) :- bird(X).
bird(tweety). bird(duffy).
#state penguins.
not fly(X) :- penguin(X).
penguin(tweety).
#state partner after 0.
fly(tweety).
#state joint after penguins, partner.
""",
    "sky.dlp": """\
day :- not night.
night :- not day.
stars :- night, not cloudy.
not stars.
#state.
stars :- stars.
""",
}


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def lines(self):
        """The output of a run that had nothing to complain of."""
        assert (self.status, self.err) == (0, "")
        return self.out.splitlines()

    @property
    def records(self):
        return list(map(json.loads, self.lines))

    def refusal(self, status=2):
        """The messages of a run that gave no result."""
        assert (self.status, self.out) == (status, "")
        return self.err


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    for name, text in FILES.items():
        write(name, text)
    return write


@pytest.fixture
def topdown(write, capsys, monkeypatch):
    def call(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return Outcome(run(arguments), *capsys.readouterr())

    return call


@pytest.fixture
def start(write):
    """Starts a process. `environment` adds to this one's."""
    started = []

    def start(*arguments, environment=(), **streams):
        inherited = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        process = subprocess.Popen(
            [sys.executable, "-m", "topdown", *arguments],
            env=inherited | {"PYTHONPATH": str(ROOT)} | dict(environment),
            **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams,
        )
        started.append(process)
        return process

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def spawn(start):
    def spawn(*arguments, **environment):
        process = start(*arguments, environment=environment)
        out, err = process.communicate(timeout=120)
        return Outcome(process.returncode, out.decode(), err.decode())

    return spawn
