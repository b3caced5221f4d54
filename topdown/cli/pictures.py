"""What `--dot` and `-o` do, in every command that draws."""

from __future__ import annotations

import re
from contextlib import suppress

from topdown.cli.options import refuse_together
from topdown.cli.output import Output
from topdown.cli.run import Run
from topdown.drawing.graphviz import picture, picture_format
from topdown.errors import FileError
from topdown.places import printable
from topdown.saving.locking import locked
from topdown.saving.replacing import replace

_MARKS = {"dot": rb"graph\b[^{(]*\{", "svg": rb"<svg\b", "png": rb"^\x89PNG"}


def check_drawing(dot: bool, path: str | None, rivals: dict[str, object]) -> None:
    """Before any work is done, refuse a drawing that cannot be made, or that another option rules out."""
    for name, value in rivals.items():
        refuse_together({name: value, "--dot" if dot else "-o": dot or path is not None})
    if path is not None and path != "-":
        picture_format(path)


def deliver(out: Output, dot: str, path: str | None, run: Run) -> None:
    """The file is not touched unless the picture has been made."""
    if path is None or path == "-":
        out.document(dot)
        return
    data = picture(dot, path, run.budget)
    with locked(path, run.budget) as target:
        with suppress(FileNotFoundError), open(target, "rb") as file:
            if (start := file.read(4096)) and not re.search(_MARKS[picture_format(path)], start):
                message = f"{printable(path)} is not a picture, so it was not overwritten"
                raise FileError(message, hint="give another name, or delete the file first")
        replace(target, data, run.core.is_private)
