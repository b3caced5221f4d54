"""The source text of a table's facts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline
from topdown.places import Source
from topdown.syntax.diagnosis import excerpt
from topdown.syntax.numerals import show_integer
from topdown.syntax.pacing import paced
from topdown.syntax.printer import show
from topdown.syntax.quoting import quote, show_atom
from topdown.syntax.substitution import is_ground
from topdown.syntax.terms import compound, to_value
from topdown.syntax.vocabulary import atom_fault
from topdown.tables.schema import Schema


class Facts(NamedTuple):
    """The text of each row's fact, and the line by which `why` is to cite the row."""

    table: str
    indicator: str  # such as pay/2
    texts: Sequence[str]
    lines: Sequence[int]


def predicate_text(predicate: str, arity: int) -> str:
    name = to_value(predicate)
    if not isinstance(name, str) or not name:
        raise UsageError(f"the name of a predicate must be text that is not empty, not {predicate!r}")
    if fault := atom_fault(compound(name, (0,) * arity), head=True):
        raise UsageError(f"{excerpt(name)}/{arity} cannot have facts: {fault}", hint="choose another name")
    return quote(name) if name == "not" else show_atom(name)


def value_text(data: Any) -> str:
    if type(data) is str and data.isascii():
        return show_atom(data)
    if type(data) is int:
        return show_integer(data)
    value = to_value(data)
    if not is_ground(value):
        raise UsageError("a fact cannot hold a variable")
    return atom_text(value) if isinstance(value, str) else show(value)


def atom_text(atom: str, deadline: Deadline = NEVER) -> str:
    # The bulk route takes letters beyond ASCII only inside quotes.
    return show_atom(atom) if atom.isascii() and atom.isprintable() else quote(atom, deadline)


def table_facts(
    table: str, schema: Schema, columns: Sequence[Sequence[str]], lines: Sequence[int], deadline: Deadline
) -> Facts:
    """`columns` has the texts of the terms in each column. Those of type `row` are added here."""
    columns = list(columns)
    for index, field in enumerate(schema.fields):
        if field.type == "row":
            columns.insert(index, list(map(str, range(1, len(lines) + 1))))
    opening = predicate_text(schema.predicate, len(columns))
    rows = map(",".join, paced(zip(*columns, strict=True), deadline))
    return Facts(table, f"{opening}/{len(columns)}", [f"{opening}({row})." for row in rows], lines)


def facts_text(facts: Facts, distinct: bool, deadline: Deadline, earlier: Sequence[Facts] = ()) -> Source:
    """Each fact on its line. Unless rows are to be `distinct`, a `#merged` follows if two are one fact.

    `earlier` has the tables that were loaded along with this one, whose rows may merge with its own.
    """
    lines = [""] * (facts.lines[-1] if facts.lines else 0)
    for line, text in paced(zip(facts.lines, facts.texts, strict=True), deadline):
        lines[line - 1] = text
    if not distinct:
        lines += merged(facts, [each for each in earlier if each.indicator == facts.indicator], deadline)
    return Source(facts.table, "\n".join([*lines, ""]))


def merged(facts: Facts, earlier: Sequence[Facts], deadline: Deadline) -> list[str]:
    """The directive that names the first two rows that are one fact, if any are."""
    unique = set(paced(facts.texts, deadline))
    if len(unique) == len(facts.texts) and all(unique.isdisjoint(each.texts) for each in earlier):
        return []
    seen = {text: each for each in earlier for text in paced(each.texts, deadline)}
    for line, text in paced(zip(facts.lines, facts.texts, strict=True), deadline):
        if other := seen.get(text):
            first = f"{other.lines[other.texts.index(text)]}{'' if other is facts else f' of {other.table}'}"
            note = f"rows {first} and {line} of {facts.table} are one fact"
            return [f"#merged {facts.indicator} {quote(note)}."]
        seen[text] = facts
    return []
