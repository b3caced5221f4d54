import os
import re
import stat
import sys
import time

import pexpect
import pytest

READY = "\x1b[?2004h"  # each prompt starts by turning on bracketed paste
DONE = "\x1b[?2004l"
UP = "\x1b[A"
RUNAWAY = ":update n(0). n(X) :- n(Y), X is Y+1."


class Terminal:
    def __init__(self, *arguments, **variables):
        environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"} | variables
        command = ["-m", "topdown", "repl", *arguments]
        self.child = pexpect.spawn(sys.executable, command, env=environment, encoding="utf-8", timeout=30)
        self.child.delaybeforesend = None
        self.child.expect_exact(READY)

    def submit(self, keys):
        """Send keys that end a prompt."""
        self.child.send(keys)
        self.child.expect_exact(DONE)

    def reply(self):
        """What is printed before the next prompt."""
        self.child.expect_exact(READY)
        return re.sub(r"\x1b\[[?\d;]*[a-zA-Z]|\r", "", self.child.before).strip()

    def enter(self, keys):
        self.submit(keys + "\r")
        return self.reply()

    def status(self):
        self.child.expect(pexpect.EOF)
        return self.child.wait()


@pytest.fixture
def start():
    terminals = []
    yield lambda *arguments, **variables: terminals.append(Terminal(*arguments, **variables)) or terminals[-1]
    for terminal in terminals:
        terminal.child.close(force=True)


def test_typing(start):
    terminal = start("tv.dlp")
    terminal.child.expect_exact("3 restored")
    assert terminal.enter("tv_on,\rwatch_tv") == "true"
    assert "expected" in terminal.enter("sleep sleep")
    terminal.child.send(":at ou\t")
    terminal.child.expect_exact("tage")
    assert terminal.enter("").startswith("at state 2 (outage)")
    assert terminal.enter(":update\ra.\rb :- a.\r") == "added state 4, branching from state 2 (outage)"
    assert terminal.enter(":update \x1b[200~c :- b.\n\nd :- c.\n\x1b[201~") == "added state 5"
    assert terminal.enter("\x1b[200~d\n:undo\nb\x1b[201~") == "true\nremoved state 5; at state 4\ntrue"
    assert terminal.enter(f":update\re.\rf.{UP}\r") == "added state 5"
    assert terminal.enter("e, f") == "true"


def test_ctrl_c_leaves_everything_intact(start):
    terminal = start("tv.dlp", "--max-steps", "1000000000")
    terminal.enter(RUNAWAY)
    terminal.submit("half a li\x03")
    assert terminal.reply() == ""
    for runaway in ("n(X)", ":update a. #state. assert b when n(X), X < 0."):
        # The first entry's answer shows that the prompt has let go of the terminal.
        terminal.submit(f"\x1b[200~true\n{runaway}\x1b[201~\r")
        terminal.child.expect_exact("true")
        time.sleep(0.3)
        terminal.child.sendintr()
        assert terminal.reply().endswith("interrupted")
        assert terminal.enter(":at") == "at state 4"
        assert terminal.enter("watch_tv") == "true"


def test_leaving_with_unsaved_states_asks_first(start, folder):
    before = (folder / "tv.dlp").read_text()
    terminal = start("tv.dlp")
    terminal.enter(":update a.")
    for request, question, refusal in (
        ("\x04", "Leave", "\r"),
        (":quit\r", "Leave", "\x03"),
        (":load\r", "Load", "n\r"),
    ):
        terminal.submit(request)
        terminal.child.expect_exact(f"1 state is not saved. {question} anyway?")
        terminal.submit(refusal)
        assert terminal.reply() == ""
        assert terminal.enter("a") == "true"
    terminal.submit("\x04")
    terminal.child.expect_exact("anyway?")
    terminal.submit("y\r")
    assert terminal.status() == 0
    assert (folder / "tv.dlp").read_text() == before


def test_saving_asks_only_before_overwriting_another_file(start, folder):
    terminal = start()
    terminal.enter(":update a.")
    terminal.submit(":save tv.dlp\r")
    terminal.child.expect_exact("tv.dlp exists. Overwrite it?")
    assert terminal.enter("n") == ""
    assert "watch_tv" in (folder / "tv.dlp").read_text()
    assert terminal.enter(":save new.dlp") == "saved 1 state to new.dlp"
    assert terminal.enter(":save") == "saved 1 state to new.dlp"
    terminal.submit("\x04")
    assert terminal.status() == 0


def test_entries_are_remembered_privately(start, folder):
    first = start()
    first.enter("X is 6*7")
    first.submit("\x04")
    assert first.status() == 0
    assert stat.S_IMODE((folder / ".local/state/topdown/history").stat().st_mode) == 0o600
    second = start()
    second.child.expect_exact("?-")
    second.child.send(UP)
    second.child.expect_exact("7")
    assert second.enter("") == "X = 42"


def test_history_needs_no_file(start, folder):
    assert start(XDG_STATE_HOME=str(folder / "tv.dlp")).enter("true") == "true"
