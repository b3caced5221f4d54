"""Writing a drawing to a file, in the format that the file's name asks for."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys

from topdown.errors import FileError, UsageError
from topdown.limits import Deadline

_FORMATS = {".dot": "dot", ".gv": "dot", ".svg": "svg", ".png": "png"}
_INSTALL = {"darwin": "brew install graphviz", "win32": "winget install Graphviz.Graphviz"}
_LONGEST_WAIT = 1e6


def picture_format(path: str) -> str:
    """`dot`, `svg` or `png`, provided that it can be made here."""
    kind = _FORMATS.get(os.path.splitext(path)[1].lower())
    if kind is None:
        raise UsageError(f"the name {path!r} gives no picture format", hint="end it in .dot, .svg or .png")
    if kind != "dot" and shutil.which("dot") is None:
        command = _INSTALL.get(sys.platform, "sudo apt-get install graphviz")
        raise UsageError(
            f"{kind.upper()} needs Graphviz, and there is no dot on the PATH",
            hint=f"write a .dot file, or install Graphviz with: {command}",
        )
    return kind


def picture(dot: str, path: str, deadline: Deadline) -> bytes:
    """What a file of that name is to hold."""
    kind = picture_format(path)
    return dot.encode() if kind == "dot" else _render(dot, kind, deadline)


def _render(dot: str, kind: str, deadline: Deadline) -> bytes:
    remaining = deadline.remaining()
    timeout = remaining if remaining is not None and remaining < _LONGEST_WAIT else None
    try:
        run = subprocess.run(["dot", f"-T{kind}"], input=dot.encode(), capture_output=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        raise deadline.error() from None
    if run.returncode:
        cause = run.stderr.decode(errors="replace").strip() or f"it ended with status {run.returncode}"
        raise FileError(
            f"Graphviz could not draw the picture: {cause}", hint="a .dot file can still be written"
        )
    return run.stdout
