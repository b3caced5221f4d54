"""What the reader makes of a text."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from topdown.errors import ParseError, TopdownWarning
from topdown.places import Place, Source
from topdown.syntax.notation import show
from topdown.syntax.terms import Term, Variable
from topdown.syntax.times import Time

Atom = str | Term  # strong negation is Term("-", atom)


class Spelling(NamedTuple):
    """A literal as it is printed and as Prolog is to read it, with what is known of its variables."""

    text: str
    prolog: str
    occurrences: tuple[Variable, ...]
    names: tuple[str, ...]  # for each named variable, the Prolog text of `Name = Variable`
    blanks: int  # how many are `_`


class _Spelt:
    """`spelling` is set only by `spelt_literal`. It is no field, so that no changed copy inherits it."""

    __slots__ = ("spelling",)

    spelling: Spelling


@dataclass(frozen=True, slots=True)
class Literal(_Spelt):
    """An atom, a built-in (under its Prolog name) or a form (see forms.py), or its default negation."""

    atom: Atom
    negated: bool = False


def spelt_literal(atom: Atom, negated: bool, spelling: Spelling) -> Literal:
    literal = Literal(atom, negated)
    object.__setattr__(literal, "spelling", spelling)
    return literal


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
class Declaration:
    """What a text says about one predicate.

    The `kind` is `dynamic`, `hide`, `required`, `merged`, `external` or `own`. An external has `modes`, each
    `+` or `-`, and `merged` has a `note` that says which rows merged. `own` is not written: it notes the
    first head that takes `forall/2`, `findall/3` or `aggregate_all/3` for the user.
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


@dataclass(frozen=True, slots=True)
class Expectation:
    """`#expect GOAL given FACTS`, in the text's state number `state`, where 0 is the one before the text."""

    goal: Goal
    given: tuple[Command, ...]
    place: Place
    state: int = 0
