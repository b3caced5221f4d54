"""Writing a knowledge base to its file, as text or as a database, all or nothing."""

from __future__ import annotations

import os
import re
from contextlib import closing, suppress
from itertools import islice, takewhile

from topdown.core import Core, Reading
from topdown.errors import FileError, ParseError, UsageError
from topdown.limits import Deadline, Limits, exceeded
from topdown.places import printable
from topdown.saving.admission import admit
from topdown.saving.database import SUFFIXES, is_database
from topdown.saving.durable import open_database, save_database
from topdown.saving.loading import read_files
from topdown.saving.locking import locked
from topdown.saving.replacing import replace
from topdown.saving.text import rule_file_text, whole_text
from topdown.syntax import Layout, Time, decode, encode, make_source, read_bytes, read_document
from topdown.syntax.files import file_name

_MEGABYTE = 1 << 20


def save(core: Core, path: str | os.PathLike[str], deadline: Deadline) -> None:
    """Write the knowledge base, which is `held`. A file that it was read from or saved to keeps its form."""
    name = file_name(path)
    if name == "-":
        raise UsageError("- stands for standard input, which cannot be saved to", hint="name a file")
    if _is_for_a_database(core, name):
        save_database(core, name, deadline)
        return
    if needed := core.externals.in_conditions(deadline):
        message = f"a command's condition depends on {', '.join(needed)}, which `load` cannot supply"
        raise UsageError(message, hint="save to a .db, which `open` reads once you `define` the function")
    text = rule_file_text(core)
    with locked(name, deadline) as target:
        data, layout = b"", Layout()
        if os.path.exists(target):
            if known := core.last_reading(name):
                data, layout = _unchanged(name, target, known, text, core.limits)
            elif not _has_rules(target, core.limits, deadline):
                message = f"{printable(name)} is not a file of rules, so it was not overwritten"
                raise FileError(message, hint="save under another name, or delete the file first")
        _write(target, _revised(data, name, layout, text), core, deadline)
        core.note_reading(name, Reading(text, layout.encoding))


def _has_rules(path: str, limits: Limits, deadline: Deadline) -> bool:
    try:
        read_document(
            read_files([path], None, None, limits, deadline)[0][0], limits=limits, deadline=deadline
        )
    except (ParseError, UsageError):
        return False
    return True


def _is_for_a_database(core: Core, name: str) -> bool:
    """A file of rules stays one, whatever its name, once it has been read as such."""
    if is_database(name):
        return True
    with suppress(OSError, ValueError):
        if os.path.getsize(name) and core.last_reading(name):
            return False
    return name.lower().endswith(SUFFIXES)


def append_update(
    path: str,
    text: str,
    *,
    semantics: str | None,
    encoding: str | None,
    limits: Limits,
    deadline: Deadline,
    time: Time | None = None,
    force: bool = False,
) -> int:
    """Check one more update of the file, append it, and return the number of the newest state."""
    source = make_source("<update>", text)
    if is_database(path):
        durable = open_database(path, semantics, limits, deadline)
        with closing(durable), durable.held(deadline):
            return durable.update(source, None, (), deadline, time, force)
    with locked(path, deadline) as target:
        data = read_bytes(path, limits)
        old, layout = decode(data, path, encoding)
        with closing(Core([make_source(path, old)], semantics, limits, deadline)) as core:
            first = len(core.timeline) + 1
            state = core.update(source, None, (), deadline, time)
            if not force:
                admit(core, first, deadline)
            _write(target, _revised(data, path, layout, whole_text(core)), core, deadline)
    return state


def _unchanged(name: str, target: str, known: Reading, text: str, limits: Limits) -> tuple[bytes, Layout]:
    """The content of the file, unless it has something that writing the text would lose."""
    data = read_bytes(target, limits)
    with suppress(ParseError):
        found, layout = decode(data, name, known.encoding)
        if make_source(name, found).text in (known.text, text):
            return data, layout
    raise FileError(
        f"{printable(name)} has changed since it was last loaded or saved, so it was not overwritten",
        hint="save under another name, or load the file again and repeat the updates",
    )


def _revised(data: bytes, name: str, layout: Layout, text: str) -> bytes:
    """The file with this text, and with the very bytes that it has now as far as its text is the same."""
    old = _text_of(data, name, layout)
    if not text.startswith(old):  # an update was undone, or the file was not the first
        pairs = zip(old.split("\n")[:-1], text.split("\n")[:-1], strict=False)
        same = [line for line, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)]
        raw = data[len(layout.bom) :].decode(layout.encoding)
        end = max((each.end() for each in islice(re.finditer("\r\n?|\n", raw), len(same))), default=0)
        data, old = layout.bom + raw[:end].encode(layout.encoding), "".join(f"{line}\n" for line in same)
    revised = data + encode(text[len(old) :], layout)
    if _text_of(revised, name, layout) != make_source(name, text).text:  # as ¥ is \ in Shift JIS
        message = f"the file's encoding, {layout.encoding}, cannot hold this text exactly"
        raise FileError(message, hint="convert the file to UTF-8")
    return revised


def _text_of(data: bytes, name: str, layout: Layout) -> str:
    return make_source(name, decode(data, name, layout.encoding)[0]).text


def _write(target: str, data: bytes, core: Core, deadline: Deadline) -> None:
    if len(data) > core.limits.file_size * _MEGABYTE:  # it could not be loaded again
        raise exceeded(core.limits, "file_size")
    deadline.check()
    replace(target, data, core.is_private)
