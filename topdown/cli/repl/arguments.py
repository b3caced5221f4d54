"""Reading what follows a command's name."""

from __future__ import annotations

import os
import shlex
from contextlib import suppress

from topdown.cli.options import state_reference
from topdown.cli.repl.entries import significant
from topdown.errors import UsageError
from topdown.syntax import Token
from topdown.syntax.quoting import EscapeError, unquote


def words(text: str) -> list[Token]:
    """The tokens, less comments and a final stop."""
    tokens = significant(text)
    return tokens[:-1] if tokens and tokens[-1].kind == "stop" else tokens


def bare(text: str) -> str:
    """The text from its first word to its last."""
    tokens = words(text)
    return text[tokens[0].start : tokens[-1].start + len(tokens[-1].text)] if tokens else ""


def name_of(token: Token) -> str:
    with suppress(EscapeError):  # then nothing has this name, which the caller reports
        if token.kind == "quoted":
            return unquote(token.text)
    return token.text


def state_of(token: Token) -> int | str | None:
    return name_of(token) if token.kind == "quoted" else state_reference(token.text)


def paths(text: str) -> list[str]:
    """File names, quoted as in a shell."""
    try:
        return [os.path.expanduser(path) for path in shlex.split(text)]
    except ValueError:
        raise UsageError(
            "a file's name has a quote that is not closed",
            hint="""quote it as in a shell: "it's here.dlp\"""",
        ) from None


def with_stop(text: str) -> str:
    """Statements whose last has its full stop, which the prompt does not insist on."""
    last = significant(text)[-1]
    if last.kind not in ("name", "variable", "number", "quoted", "directive") and last.text not in ")]":
        return text
    end = last.start + len(last.text)
    return f"{text[:end]}.{text[end:]}"


def names_parents(text: str) -> bool:
    """Whether the statements begin with `#state after ...` or `#state NAME after ...`."""
    heading = []
    for token in significant(text):
        if token.kind == "stop":
            break
        heading.append(token.text)
    return heading[:1] == ["#state"] and "after" in heading[:-1]
