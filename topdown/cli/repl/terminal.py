"""The prompt itself."""

from __future__ import annotations

import os
from contextlib import suppress

from platformdirs import user_state_path
from prompt_toolkit import PromptSession
from prompt_toolkit.application import create_app_session
from prompt_toolkit.filters import is_searching
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.output import create_output

from topdown.cli.output import counted, harmless
from topdown.cli.repl.commands import carry_out
from topdown.cli.repl.completion import EntryCompleter
from topdown.cli.repl.entries import entries, is_finished, opens_block
from topdown.cli.repl.highlighting import EntryLexer
from topdown.cli.repl.workspace import Workspace
from topdown.syntax import show, show_time
from topdown.version import __version__

_LONGEST_NAME = 24


def converse(workspace: Workspace) -> None:
    """Prompt until the user leaves. If results go to a file, the prompt stays on the terminal."""
    with create_app_session(output=create_output(always_prefer_tty=True)):
        session: PromptSession[str] = PromptSession(
            multiline=True,
            prompt_continuation=lambda width, _, wrapped: (
                "" if wrapped else [("ansibrightblack", "|  ".rjust(width))]
            ),
            history=_history(),
            completer=EntryCompleter(workspace),
            complete_while_typing=False,
            lexer=EntryLexer(),
            key_bindings=_keys(),
            enable_suspend=True,
        )
        workspace.confirm = _confirm
        _greet(workspace)
        while not workspace.is_over:
            with suppress(KeyboardInterrupt):
                _turn(workspace, session)


def _turn(workspace: Workspace, session: PromptSession[str]) -> None:
    try:
        text = session.prompt(_prompt(workspace))
    except EOFError:
        text = ":quit"
    try:
        for entry in entries(text.split("\n")):
            if (
                carry_out(workspace, entry) or workspace.is_over
            ):  # what was pasted after a mistake may rest on it
                break
    except KeyboardInterrupt:
        workspace.err.lines([[], [("warning", "interrupted")]])


def _greet(workspace: Workspace) -> None:
    files = ", ".join(workspace.files())
    content = f"{counted(workspace.kb.newest, 'state')}{f' from {files}' if files else ''}"
    workspace.err.line(("heading", f"topdown {__version__}"), ("plain", f": {content}"))
    workspace.err.line(
        ("guide", "Type a goal to ask it, :update TEXT to add a state, or :help. Ctrl-D leaves.")
    )


def _prompt(workspace: Workspace) -> StyleAndTextTuples:
    state, semantics = workspace.state(workspace.at), workspace.kb.semantics
    label = show(state.name) if state.name is not None else state.time and show_time(state.time)
    name = f" {harmless(label)}" if label else ""
    return [
        ("ansiblue", f"{state.number}{name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + '…'}"),
        ("ansibrightblack", "" if semantics == "wf" else f" ({semantics})"),
        ("ansimagenta", " given" if workspace.given else ""),
        ("ansiyellow", "*" if workspace.unsaved() else ""),
        ("bold", " ?- "),
    ]


def _confirm(question: str, at_end_of_input: bool) -> bool:
    try:
        answer = PromptSession[str]().prompt(f"{harmless(question)} [y/N] ")
    except EOFError:
        return at_end_of_input
    except KeyboardInterrupt:
        return False
    return answer.strip().lower() in ("y", "yes")


def _keys() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        document = buffer.document
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif opens_block(document.lines[0]) and not (document.on_last_line or document.current_line.strip()):
            buffer.text = "\n".join(filter(str.strip, document.lines))  # or the rest would be read as goals
            buffer.validate_and_handle()
        elif is_finished(buffer.text):
            buffer.text = buffer.text.rstrip()
            buffer.validate_and_handle()
        else:
            buffer.cursor_position += document.get_end_of_line_position()
            buffer.insert_text("\n")

    @keys.add(Keys.BracketedPaste)
    def paste(event: KeyPressEvent) -> None:
        buffer, lines = event.current_buffer, event.data.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        if (
            opens_block(buffer.document.lines[0]) and lines[1:]
        ):  # a program, which its empty lines must not end
            lines = (
                [""] * bool(buffer.document.current_line) + [line for line in lines if line.strip()] + [""]
            )
        buffer.insert_text("\n".join(lines))

    return keys


class _KeptHistory(FileHistory):
    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):  # a full disk is no reason to lose the entry itself
            super().store_string(string)


def _history() -> History:
    """Entries may be private, so the file is its owner's alone. Without one, they are kept in memory."""
    try:
        path = user_state_path("topdown", appauthor=False) / "history"
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return _KeptHistory(path)
