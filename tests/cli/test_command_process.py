"""What only a real process shows: terminals, pipes, signals and start-up."""

import os
import pty
import signal
from contextlib import suppress
from pathlib import Path

import pytest

from topdown.cli.app import COMMANDS
from topdown.version import __version__


def on_a_terminal(start, *arguments, **environment):
    ours, theirs = pty.openpty()
    process = start(*arguments, environment={"TERM": "xterm"} | environment, stdout=theirs, stderr=theirs)
    os.close(theirs)
    shown = b""
    with suppress(OSError):  # which is how Linux reports the end
        while piece := os.read(ours, 4096):
            shown += piece
    os.close(ours)
    assert process.wait(60) == 0
    return shown.decode()


def test_colour_is_only_for_a_terminal(start, spawn):
    arguments = "query", "tv.dlp", "-q", "tv_on"
    assert on_a_terminal(start, *arguments) == "\x1b[32mtrue\x1b[0m\r\n"
    assert on_a_terminal(start, *arguments, NO_COLOR="1") == "true\r\n"
    assert spawn(*arguments, TERM="xterm") == (0, "true\n", "")


def test_a_terminal_is_told_that_nothing_holds(start):
    assert on_a_terminal(start, "query", "-u", "not a.", TERM="dumb") == "nothing holds\r\n"


def test_models_stream_and_a_closed_pipe_ends_them_quietly(start):
    process = start("models", "-u", " ".join(f"a{i} :- not b{i}. b{i} :- not a{i}." for i in range(60)))
    assert process.stdout.readline().startswith(b"model 1: {")
    process.stdout.close()
    assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize(("command", "status"), [("query", 0), ("check", 1)])
def test_a_closed_pipe_leaves_the_status_as_it_is(start, command, status):
    reading, writing = os.pipe()
    os.close(reading)
    process = start(command, "birds.dlp", stdout=writing)
    os.close(writing)
    assert (process.wait(60), process.stderr.read()) == (status, b"")


def test_a_timeout_ends_the_wait_for_standard_input(start):
    process = start("query", "-", "--timeout", "0.2")
    assert process.wait(60) == 3
    assert b"the time limit of 0.2 s was reached" in process.stderr.read()


def test_ctrl_c_ends_reading_quietly(start):
    # A shell's background job inherits an ignored SIGINT.
    process = start("query", "-", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    process.stdin.write(b"a.\n" * 100_000)  # more than a pipe holds, so reading has begun
    process.stdin.flush()
    process.send_signal(signal.SIGINT)
    assert (process.communicate(timeout=60), process.returncode) == ((b"", b""), 130)


def test_one_ctrl_d_ends_typed_rules(start):
    ours, theirs = pty.openpty()
    process = start("query", "-", stdin=theirs)
    os.write(ours, b"a.\n\x04")
    assert process.communicate(timeout=60) == (b"a\n", b"")
    os.close(ours)
    os.close(theirs)


@pytest.fixture
def old_prolog(write, tmp_path):
    """The environment of a machine whose swipl is old, and leaves a trace when it is run."""
    script = write("swipl", "#!/bin/sh\n: > ran\necho 'PLVERSION=\"80402\";'\n")
    os.chmod(script, 0o755)
    return {"PATH": str(tmp_path), "LIBSWIPL_PATH": ""}


def test_an_old_prolog(spawn, old_prolog):
    message = spawn("query", "tv.dlp", **old_prolog).refusal(4)
    assert "SWI-Prolog 8.4.2 is too old: topdown needs 9.0.4 or newer" in message
    assert "install SWI-Prolog with: " in message
    assert Path("ran").exists()


@pytest.mark.skipif(os.path.exists("/Applications/SWI-Prolog.app"), reason="it is found without the PATH")
def test_a_missing_prolog(spawn, tmp_path):
    message = spawn("query", "tv.dlp", PATH=str(tmp_path), LIBSWIPL_PATH="").refusal(4)
    assert "SWI-Prolog was not found" in message
    assert "install SWI-Prolog with: " in message


@pytest.mark.parametrize(
    ("arguments", "beginning"),
    [("--version", f"topdown {__version__}\n"), ("--help", "Usage: topdown"), ("query --help", "Usage: ")],
)
def test_help_and_the_version_start_no_prolog(spawn, old_prolog, arguments, beginning):
    status, out, imports = spawn(*arguments.split(), PYTHONPROFILEIMPORTTIME="1", **old_prolog)
    assert (status, out[: len(beginning)]) == (0, beginning)
    assert "typer" in imports
    assert "pyswip" not in imports
    assert "clingo" not in imports
    assert not Path("ran").exists()


def test_help_lists_every_command_in_full(topdown):
    lines = topdown("--help").lines
    assert set(COMMANDS) <= {line.split()[0] for line in lines if line.strip()}
    assert not any(line.endswith("...") for line in lines[1:])
    assert topdown().refusal().splitlines() == lines


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help_with_no_python_types(topdown, command):
    text = "\n".join(topdown(command, "-h").lines)
    assert text.startswith(f"Usage: topdown {command} ")
    assert "str>" not in text
    assert "<list" not in text
