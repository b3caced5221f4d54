"""What is wanted of a table: `person`, or `person(name:text, born:date_dmy, pay)`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from topdown.errors import UsageError
from topdown.places import Place
from topdown.syntax.diagnosis import excerpt

TYPES = ("text", "integer", "float", "boolean", "date", "date_dmy", "date_mdy", "any", "row")

_FIELD = r"""\s*(?:"([^"]*)"|'([^']*)'|([^,:"'\s][^,:]*))\s*(?::([^,]*))?(,|\Z)"""
_EXAMPLE = "write it as person(name:text, born:date), and quote a name that has a comma or a colon"
_LISTED = 12


class Field(NamedTuple):
    """A column that is asked for. With no type, it is judged by its cells."""

    name: str
    type: str | None


class Schema(NamedTuple):
    """With no fields, a fact has every column, in the table's order."""

    predicate: str
    fields: tuple[Field, ...] = ()

    @property
    def columns(self) -> list[Field]:
        """The fields that come from the table's columns, as a row's number does not."""
        return [field for field in self.fields if field.type != "row"]


def read_schema(text: str) -> Schema:
    predicate, bracket, inside = text.partition("(")
    if not bracket:
        return Schema(text)
    inside = inside.rstrip()
    fields: list[Field] = []
    offset = 0
    while inside.endswith(")") and (found := re.compile(_FIELD).match(inside, offset, len(inside) - 1)):
        name = (found[1] or found[2] or found[3] or "").strip()
        fields.append(Field(name, None if found[4] is None else _known_type(found[4].strip(), name)))
        if not found[5]:
            schema = Schema(predicate.strip(), tuple(fields))
            if not schema.columns:
                raise UsageError(f"{excerpt(text)} has no column of the table", hint="list the others too")
            return schema
        offset = found.end()
    raise UsageError(f"cannot read the columns of {excerpt(text)}", hint=_EXAMPLE)


def _known_type(name: str, column: str) -> str:
    if name.lower() not in TYPES:
        close = get_close_matches(name.lower(), TYPES, n=1, cutoff=0.55)
        hint = (f"did you mean {close[0]}? " if close else "") + f"choose from {', '.join(TYPES)}"
        raise UsageError(f"there is no type `{excerpt(name)}`, for the column {excerpt(column)}", hint=hint)
    return name.lower()


def spelling(name: str) -> str:
    """What is compared of a column's name: not its case, nor whether spaces or `_` part its words."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().replace("_", " ").split())


def positions(fields: Sequence[Field], names: Sequence[str], table: str, place: Place | None) -> list[int]:
    """Where each field is among the table's columns."""
    spellings = [spelling(name) for name in names]
    found = []
    for field in fields:
        matches = [index for index, each in enumerate(spellings) if each == spelling(field.name)]
        if matches[1:]:
            matches = [index for index in matches if names[index] == field.name] or matches
        if not matches:
            raise UsageError(
                f"{table} has no column {excerpt(field.name)}", place, choices(field.name, names)
            )
        if matches[1:]:
            message = f"columns {matches[0] + 1} and {matches[1] + 1} are both named {excerpt(field.name)}"
            raise UsageError(message, place, "rename one of them")
        found.append(matches[0])
    return found


def choices(wanted: str, names: Sequence[str]) -> str:
    """A hint that lists the names which there are."""
    spelt = {spelling(name): excerpt(name) for name in names if name}
    close = get_close_matches(spelling(wanted), spelt, n=1)
    listed = ", ".join(list(spelt.values())[:_LISTED]) + (", ..." if len(spelt) > _LISTED else "")
    return (f"did you mean {spelt[close[0]]}? " if close else "") + f"it has {listed or 'none'}"
