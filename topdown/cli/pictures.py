"""What `--dot` and `-o` do, in every command that draws."""

from __future__ import annotations

from topdown.cli.options import refuse_together
from topdown.cli.output import Output
from topdown.drawing.graphviz import picture_format, write_picture
from topdown.limits import Deadline


def check_drawing(dot: bool, picture: str | None, rivals: dict[str, object]) -> None:
    """Before any work is done, refuse a drawing that cannot be made, or that another option rules out."""
    for name, value in rivals.items():
        refuse_together({name: value, "--dot" if dot else "-o": dot or picture is not None})
    if picture is not None and picture != "-":
        picture_format(picture)


def deliver(out: Output, dot: str, picture: str | None, deadline: Deadline) -> None:
    if picture is None or picture == "-":
        out.document(dot)
    else:
        write_picture(dot, picture, deadline)
