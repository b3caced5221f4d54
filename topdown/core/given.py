"""Rules that are given with a question."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from topdown.engine.store import Assumption
from topdown.errors import ParseError, TopdownWarning, UsageError
from topdown.limits import Deadline, Limits
from topdown.places import Place, Source
from topdown.syntax import (
    Block,
    Command,
    Declaration,
    Document,
    Term,
    make_source,
    read_document,
    show_statement,
)

Statements = str | Iterable[str | Term]

_HINT = "`given` takes rules and facts; make anything else an update, of a fork if it is only to be tried"


@dataclass(frozen=True, slots=True, eq=False)
class Given:
    """The texts that were given, and what they say."""

    sources: tuple[Source, ...]
    statements: tuple[Assumption, ...]
    warnings: tuple[TopdownWarning, ...]


GivenRules = str | Source | Given | Iterable[str | Term | Source]


def statements_source(name: str, statements: Statements, deadline: Deadline) -> Source:
    """Text as it is, or a line for each fact, rule or command that is a value."""
    if not isinstance(statements, str):
        statements = "".join([f"{show_statement(each)}\n" for each in deadline.watch(statements)])
    return make_source(name, statements, deadline)


def read_given(
    given: GivenRules, dialect: str | None, own: frozenset[str], limits: Limits, deadline: Deadline
) -> Given | None:
    """`None` if it has no statement."""
    if isinstance(given, Given):
        return given
    sources = _sources(given, deadline)
    statements: list[Assumption] = []
    warnings: list[TopdownWarning] = []
    for source in sources:
        document = read_document(source, dialect=dialect, own=own, limits=limits, deadline=deadline)
        statements += _assumptions(document)
        warnings += document.warnings
        own = document.own
    return Given(sources, tuple(statements), tuple(warnings)) if statements else None


def _sources(given: str | Source | Iterable[str | Term | Source], deadline: Deadline) -> tuple[Source, ...]:
    if isinstance(given, Source):
        return (given,)
    if isinstance(given, str):
        return (make_source("<given>", given, deadline),)
    if not isinstance(given, Iterable) or isinstance(given, bytes):
        hint = "put it in a list" if isinstance(given, Term) else None
        raise UsageError(f"what is given is text or a list of facts, not {type(given).__name__}", hint=hint)
    sources: list[Source] = []
    values: list[str | Term] = []
    for each in deadline.watch(given):
        if isinstance(each, Source):
            sources.append(each)
        else:
            values.append(each)
    return (*sources, statements_source("<given>", values, deadline)) if values else tuple(sources)


def _assumptions(document: Document) -> Iterator[Assumption]:
    if document.settings.place:
        raise _refusal("a directive about the whole knowledge base", document.settings.place)
    for goal in (*document.queries, *(expectation.goal for expectation in document.expectations)):
        raise _refusal("a question", goal.place)
    yield from map(_harmless, document.declarations)
    for number, state in enumerate(document.states):
        if number or not isinstance(state, Block) or state.name or state.parents or state.time:
            raise _refusal("a state", state.place)
        yield from map(_harmless, state.declarations)
        for statement in state.statements:
            if isinstance(statement, Command) and not statement.plain:
                raise _refusal("a command", statement.place)
            yield statement


def _harmless(declaration: Declaration) -> Declaration:
    if declaration.kind == "external":
        raise _refusal("an external predicate", declaration.place)
    return declaration


def _refusal(what: str, place: Place) -> ParseError:
    return ParseError(f"{what} cannot be given", place, _HINT)
