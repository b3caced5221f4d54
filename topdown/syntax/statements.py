"""What the reader makes of a text."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import TYPE_CHECKING

from topdown.errors import ParseError, TopdownWarning
from topdown.places import Place, Source
from topdown.syntax.notation import show
from topdown.syntax.terms import Term
from topdown.syntax.times import Time

Atom = str | Term  # strong negation is Term("-", atom)

_PARSED_FIELDS = ("rule", "action", "condition", "persistent", "event")
_set = object.__setattr__


@dataclass(frozen=True, slots=True)
class Literal:
    """An atom, a built-in (under its Prolog name) or a form (see forms.py), or its default negation."""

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
    """An update command. A rule that stands alone is a `plain` assertion.

    If it was read by its outline (outlines.py), `outline` has its model, its cells and its text.
    """

    rule: Rule
    place: Place = field(compare=False)
    action: Action = Action.ASSERT
    condition: tuple[Literal, ...] = ()
    persistent: bool = False
    event: bool = False
    plain: bool = False
    outline: tuple[Model, list[str], str] | None = field(default=None, init=False, compare=False, repr=False)

    if not TYPE_CHECKING:  # or a misspelt field would pass the type checker

        def __getattr__(self, name: str) -> object:
            """Fill in the fields that `unparsed` left out."""
            if name not in _PARSED_FIELDS:
                raise AttributeError(name)
            model, _, text = self.outline
            parsed = model.parse(text)
            for each in _PARSED_FIELDS:
                _set(self, each, getattr(parsed, each))
            return getattr(self, name)


@dataclass(frozen=True, slots=True, eq=False)
class Model:
    """A statement with a marker in each cell, and the way to parse the statements that are like it."""

    command: Command
    parse: Callable[[str], Command | None]


def unparsed(model: Model, cells: list[str], text: str, place: Place) -> Command:
    """A command that is parsed when its rule is first asked for."""
    command = object.__new__(Command)
    _set(command, "outline", (model, cells, text))
    _set(command, "place", place)
    _set(command, "plain", model.command.plain)
    return command


@dataclass(frozen=True, slots=True)
class FactRun:
    """A stretch of ground facts so simple that Prolog's reader can take the text as it is."""

    text: str
    place: Place


@dataclass(frozen=True, slots=True)
class Declaration:
    """What a text says about one predicate.

    The `kind` is `dynamic`, `hide`, `required`, `symbolic`, `merged`, `external` or `own`. An external has
    `modes`, each `+` or `-`, and `merged` has a `note` that says which rows merged. `own` is not written:
    it notes the first head that takes `forall/2`, `findall/3` or `aggregate_all/3` for the user.
    """

    kind: str
    name: str
    arity: int
    place: Place = field(compare=False)
    modes: tuple[str, ...] = ()
    note: str = ""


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
    declarations: tuple[Declaration, ...] = ()
    time: Time | None = None


@dataclass(frozen=True, slots=True)
class StateRun:
    """`count` whole states in a row, each a `#state` with at most a time, and the text of a `FactRun`."""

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
    functional: frozenset[tuple[str, int]] = frozenset()
    best: frozenset[tuple[str, int, int, str]] = frozenset()  # name, arity, position from 1, "min" or "max"

    def has(self, later: Settings) -> bool:
        """Whether the later settings only repeat these."""
        return replace(self.merged(later), place=self.place) == self

    def merged(self, later: Settings) -> Settings:
        """These settings and those of a later text. Where they disagree, it is a `ParseError`."""
        if self.dialect and later.dialect and self.dialect != later.dialect:
            message = f"the dialect is {self.dialect} in an earlier file, and cannot also be {later.dialect}"
            raise ParseError(message, later.place, "a knowledge base has one dialect")
        tabled = {table[:2] for table in self.best}
        for name, arity, _, _ in later.best - self.best:
            if (name, arity) in tabled:
                message = f"{show(name)}/{arity} is already tabled with another `min` or `max`"
                raise ParseError(message, later.place, "keep one of the two declarations")
        return Settings(
            self.dialect or later.dialect,
            self.transient | later.transient,
            self.drop_conflicts or later.drop_conflicts,
            self.background + later.background,
            self.place or later.place,
            self.functional | later.functional,
            self.best | later.best,
        )


@dataclass(frozen=True, slots=True)
class Document:
    """One text, read. Its own `declarations` are those written in no state, which come before its states.

    `own` has the names of forms that this text or an earlier one has taken for predicates.
    """

    source: Source
    settings: Settings
    states: tuple[Block | StateRun, ...]
    warnings: tuple[TopdownWarning, ...] = ()
    declarations: tuple[Declaration, ...] = ()
    expectations: tuple[Expectation, ...] = ()
    queries: tuple[Goal, ...] = ()
    own: frozenset[str] = frozenset()
    semantics: str | None = None  # of its last `#semantics`


@dataclass(frozen=True, slots=True)
class Goal:
    """A conjunction, with the state that `holds ... at` names."""

    literals: tuple[Literal, ...]
    place: Place
    state: int | str | None = None
    warnings: tuple[TopdownWarning, ...] = ()
    symbolic: bool = False  # it has a term such as `+(U,V)`, and so means its arithmetic as terms


@dataclass(frozen=True, slots=True)
class Expectation:
    """`#expect GOAL given FACTS`, in the text's state number `state`, where 0 is the one before the text."""

    goal: Goal
    given: tuple[Command, ...]
    place: Place
    state: int = 0
