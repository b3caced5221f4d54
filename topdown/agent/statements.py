"""An agent's updates and goals, from the terms that prolog/topdown/api/hosted.pl sends.

They become text, so that the one reader applies the dialect, and errors have a line to quote.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from topdown.core import Core
from topdown.engine.store import Question
from topdown.engine.uses import decode_literal, fields
from topdown.places import Place, Source
from topdown.syntax import (
    Action,
    Command,
    Declaration,
    Literal,
    Rule,
    Settings,
    Term,
    Value,
    Variable,
    answer_variables,
    make_source,
    read_document,
    read_goal,
    show_command,
    show_declaration,
    show_goal,
    show_settings,
    substitute,
    variables,
)

_NOWHERE = Place(Source("", ""), 1)


def statements_source(name: str, statements: Sequence[Term], core: Core) -> Source:
    """A line for each statement, unless it is text."""
    lines = []
    for statement in statements:
        if statement.name == "text":
            (text,) = fields(statement)
            if len(statements) > 1:  # an open quote or comment would turn the data after it into text
                source = make_source(name, text)
                read_document(source, dialect=core.settings.dialect, own=core.own, limits=core.limits)
            lines.append(text)
        elif statement.name == "directive":
            lines.append(directives(*fields(statement)))
        else:
            lines.append(f"{show_command(_command(statement))}.")
    return make_source(name, "\n".join(lines))


def directives(effects: Iterable[str | Term]) -> str:
    """The settings and declarations of prolog/topdown/api/directives.pl, on one line."""
    return " ".join(map(_directive, effects))


def _directive(effect: str | Term) -> str:
    kind, details = (effect, ()) if isinstance(effect, str) else (effect.name, fields(effect))
    match kind:
        case "dynamic" | "hide" | "required" | "symbolic":
            return f"{show_declaration(Declaration(kind, details[0], details[1], _NOWHERE))}."
        case "external":
            name, modes = details
            return f"{show_declaration(Declaration(kind, name, len(modes), _NOWHERE, modes))}."
        case "dialect":
            settings = Settings(dialect=details[0])
        case "drop_conflicts":
            settings = Settings(drop_conflicts=True)
        case _:
            chosen: dict[str, Any] = {kind: frozenset({details})}
            settings = Settings(**chosen)
    return show_settings(settings).strip()


def question(goal: Term, core: Core) -> Question:
    """Every variable that has a name and an answer is wanted."""
    named, terms = fields(goal)
    source = make_source("<goal>", show_goal(_literals(terms, _names(named, terms))))
    read = read_goal(source, dialect=core.settings.dialect, own=core.own, limits=core.limits)
    wanted = tuple(variable for variable in answer_variables(read.literals) if variable.name != "_")
    return Question(read.literals, read.place, wanted)


def _command(statement: Term) -> Command:
    named, head, body, *manner = fields(statement)
    names = _names(named, (body, *manner))
    rule = Rule(None if head == "false" else substitute(decode_literal(head), names), _literals(body, names))
    if not manner:
        return Command(rule, _NOWHERE, plain=True)
    condition, action, persistence, life = manner
    verb = action if isinstance(action, str) else f"cancel {fields(action)[0]}"
    return Command(
        rule, _NOWHERE, Action(verb), _literals(condition, names), persistence == "always", life == "event"
    )


def _names(named: Sequence[Term], terms: Value) -> dict[Variable, Value]:
    """A variable of the terms that is not `named` is a wildcard."""
    names: dict[Variable, Value] = {
        variable: Variable("_", serial) for serial, variable in enumerate(variables(terms), 1)
    }
    return names | {variable: Variable(name) for name, variable in map(fields, named)}


def _literals(terms: Sequence[Value], names: dict[Variable, Value]) -> tuple[Literal, ...]:
    return tuple(substitute(decode_literal(term), names) for term in terms)
