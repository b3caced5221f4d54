"""From files and bytes to text, and back."""

from __future__ import annotations

import codecs
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

from topdown.errors import FileError, LimitError, ParseError, UsageError
from topdown.limits import NEVER, Deadline, Limits, exceeded
from topdown.places import Place, Source, printable
from topdown.syntax.pacing import WINDOW

_NO_BREAK_SPACES = "\u00a0\u2007\u202f"
_MAX_ACCENTS = 100
_MEGABYTE = 1 << 20
_LIMITS = Limits()


@dataclass(frozen=True, slots=True)
class Layout:
    """How a file stores its text. The `encoding` never writes a byte-order mark itself."""

    encoding: str = "utf-8"
    bom: bytes = b""
    newline: str = "\n"


def make_source(name: str, text: str, deadline: Deadline = NEVER) -> Source:
    """A source with no byte-order mark, line feeds for line ends, plain spaces and composed accents."""
    text = _with_line_feeds(text)
    if text.isascii():
        return Source(name, text)
    # A mark at the start of a line is left over from joining files.
    text = text.lstrip("\ufeff").replace("\n\ufeff", "\n")
    for space in _NO_BREAK_SPACES:
        text = text.replace(space, " ")
    text = "".join(_composed(name, text, deadline))
    try:
        text.encode()
    except UnicodeEncodeError as error:
        place = _place_after(name, text[: error.start], text.encode(errors="replace").decode())
        raise ParseError("the text is not valid Unicode", place, "give it in UTF-8") from None
    return Source(name, text)


def file_name(path: str | os.PathLike[str]) -> str:
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"a file's name is text or a path, not {type(path).__name__}")
    return os.fsdecode(path)


def read_source(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
) -> Source:
    """The text of a file, or of standard input for `-`."""
    name = "<stdin>" if path == "-" else file_name(path)
    text, _ = decode(read_bytes(path, limits, deadline), name, encoding)
    deadline.check()
    return make_source(name, text, deadline)


def read_bytes(path: str | os.PathLike[str], limits: Limits = _LIMITS, deadline: Deadline = NEVER) -> bytes:
    try:
        if path == "-":
            if sys.stdin is None:
                raise FileError("cannot read standard input: it is closed")
            return _read_within(sys.stdin.buffer, "<stdin>", limits, deadline)
        with open(os.fspath(path), "rb") as file:
            if os.fstat(file.fileno()).st_size > limits.file_size * _MEGABYTE:
                raise _too_large(os.fspath(path), limits)
            return _read_within(file, os.fspath(path), limits, deadline)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise FileError(f"cannot read {printable(os.fspath(path))}: {cause[:1].lower()}{cause[1:]}") from None


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, Layout]:
    """The text, with line feeds for line ends. It is in Unicode, or else in `encoding` or Windows-1252."""
    from charset_normalizer import from_bytes

    # With no chunks to sample, the library takes the first encoding in which all the bytes are valid.
    # Its statistics would misread short files, even valid UTF-8.
    found = from_bytes(
        data, steps=1, chunk_size=0, cp_isolation=_allowed(encoding, data), preemptive_behaviour=False
    ).best()
    if found is None:
        hint = "save it as plain text in UTF-8, or name its encoding with --encoding (encoding= in Python)"
        raise ParseError(f"{printable(name)} is not text in {encoding or 'UTF-8 or Windows-1252'}", hint=hint)
    text, codec = str(found), codecs.lookup(found.encoding).name
    if "\0" in text:
        raise ParseError(
            "the file is not text, or is UTF-16 with no byte-order mark: it has a NUL byte",
            _place_after(name, text[: text.index("\0")], text),
            "save it as plain text in UTF-8, or name its encoding, as in --encoding utf-16-le",
        )
    if codec in ("utf-16", "utf-32"):
        codec += "-le" if data.startswith(codecs.BOM_LE) else "-be"
    return _with_line_feeds(text), Layout(
        codec, "\ufeff".encode(codec) if found.bom else b"", _line_end(text)
    )


def encode(text: str, layout: Layout) -> bytes:
    """Bytes to append to a file of that layout. A whole file is `layout.bom` and these."""
    try:
        return _with_line_feeds(text).replace("\n", layout.newline).encode(layout.encoding)
    except UnicodeEncodeError as error:
        character = printable(error.object[error.start])
        message = f"the file's encoding, {layout.encoding}, has no character {character}"
        raise FileError(message, hint="convert the file to UTF-8") from None


def _composed(name: str, text: str, deadline: Deadline) -> Iterator[str]:
    """The text in NFC, in pieces."""
    start = 0
    while start < len(text):
        deadline.check()
        end = start + WINDOW
        while end < min(len(text), start + 2 * WINDOW) and _may_join(text[end]):
            end += 1
        piece = text[start:end]
        if not unicodedata.is_normalized("NFC", piece):
            _check_accents(name, text, start, end)
            piece = unicodedata.normalize("NFC", piece)
        yield piece
        start = end


def _may_join(character: str) -> bool:
    """Whether it may compose with what comes before: a mark, or the vowel or end of a Korean syllable."""
    return unicodedata.category(character)[0] == "M" or "\u1161" <= character <= "\u11c2"


def _check_accents(name: str, text: str, start: int, end: int) -> None:
    """Normalising takes time that is quadratic in the number of accents on one letter."""
    for run in re.compile(rf"[^\x00-\u02ff]{{{_MAX_ACCENTS},}}").finditer(text, start, end):
        index = "".join([unicodedata.category(c)[0] for c in run[0]]).find("M" * _MAX_ACCENTS)
        if index >= 0:
            place = _place_after(name, text[: run.start() + index], text)
            raise ParseError(f"a letter has {_MAX_ACCENTS} accents or more", place, "the text is damaged")


def _read_within(file: BinaryIO, name: str, limits: Limits, deadline: Deadline) -> bytes:
    # `read` would wait on, past a Ctrl-C that came between two of its system calls, and past one Ctrl-D.
    read = getattr(file, "read1", file.read)
    pieces, size = [], 0
    while piece := read(_MEGABYTE):
        deadline.check()
        pieces.append(piece)
        size += len(piece)
        if size > limits.file_size * _MEGABYTE:
            raise _too_large(name, limits)
    return b"".join(pieces)


def _too_large(name: str, limits: Limits) -> LimitError:
    error = exceeded(limits, "file_size")
    return LimitError(f"cannot read {printable(name)}: {error.message}", hint=error.hint, limit=error.limit)


def _allowed(encoding: str | None, data: bytes) -> list[str]:
    """The encodings that a file may have. The library takes `utf_16` and `utf_32` only with their marks."""
    if encoding is None:
        return ["utf_16", "utf_32", "utf_8", "cp1252"]
    try:
        b"a".decode(encoding, "replace")  # unlike a look-up, this refuses codecs that are not for files
        codec = codecs.lookup(encoding).name.removesuffix("-sig")
    except (LookupError, TypeError, ValueError):
        hint = "common ones are utf-8, utf-16-le, cp1252, cp1251 and shift_jis"
        raise UsageError(f"unknown encoding {encoding!r}", hint=hint) from None
    if codec in ("utf-16", "utf-32"):
        codec += "-le"
    # One encoding is named for all the files, and must not garble those among them that are in UTF-8.
    return ["utf_16", "utf_32", codec, *([] if data.isascii() or codec.startswith("utf") else ["utf_8"])]


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _line_end(text: str) -> str:
    """The line end of the first line."""
    carriage = text.find("\r")
    if carriage < 0 or text.find("\n", 0, carriage) >= 0:
        return "\n"
    return "\r\n" if text.startswith("\r\n", carriage) else "\r"


def _place_after(name: str, before: str, text: str) -> Place:
    before = _with_line_feeds(before)
    return Place(
        Source(name, _with_line_feeds(text)), before.count("\n") + 1, len(before) - before.rfind("\n")
    )
