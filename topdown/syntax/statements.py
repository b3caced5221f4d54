"""What the reader makes of a text."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum

from topdown.errors import TopdownWarning
from topdown.places import Place, Source
from topdown.syntax.terms import Term

Atom = str | Term  # strong negation is Term("-", atom)


@dataclass(frozen=True, slots=True)
class Literal:
    """An atom or a built-in (under its Prolog name), or its default negation."""

    atom: Atom
    negated: bool = False


@dataclass(frozen=True, slots=True)
class Rule:
    """A rule, a fact, or with no head a constraint."""

    head: Literal | None
    body: tuple[Literal, ...] = ()


class Action(Enum):
    ASSERT = "assert"
    RETRACT = "retract"
    CANCEL_ASSERT = "cancel assert"
    CANCEL_RETRACT = "cancel retract"


@dataclass(frozen=True, slots=True)
class Command:
    """An update command. A rule that stands alone is a `plain` assertion."""

    rule: Rule
    place: Place = field(compare=False)
    action: Action = Action.ASSERT
    condition: tuple[Literal, ...] = ()
    persistent: bool = False
    event: bool = False
    plain: bool = False


@dataclass(frozen=True, slots=True)
class FactRun:
    """A stretch of ground facts so simple that Prolog's reader can take the text as it is."""

    text: str
    place: Place


@dataclass(frozen=True, slots=True)
class Parent:
    """A state that `after` names."""

    state: int | str
    place: Place


@dataclass(frozen=True, slots=True)
class Block:
    """The statements of one state. With no `parents`, it follows the state before it."""

    place: Place
    name: str | None = None
    parents: tuple[Parent, ...] = ()
    statements: tuple[Command | FactRun, ...] = ()


@dataclass(frozen=True, slots=True)
class StateRun:
    """`count` whole states in a row, each a bare `#state.` and the text of a `FactRun`."""

    text: str
    place: Place
    count: int


@dataclass(frozen=True, slots=True)
class Settings:
    """The directives that describe a whole knowledge base, and the place of the first of them."""

    dialect: str | None = None  # "lups" or "revision"
    transient: frozenset[tuple[str, int]] = frozenset()
    drop_conflicts: bool = False
    background: tuple[Command, ...] = ()
    place: Place | None = None


@dataclass(frozen=True, slots=True)
class Document:
    """One text, read."""

    source: Source
    settings: Settings
    states: tuple[Block | StateRun, ...]
    warnings: tuple[TopdownWarning, ...] = ()


@dataclass(frozen=True, slots=True)
class Goal:
    """A conjunction, with the state that `holds ... at` names."""

    literals: tuple[Literal, ...]
    place: Place
    state: int | str | None = None
    warnings: tuple[TopdownWarning, ...] = ()
