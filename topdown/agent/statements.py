"""An agent's updates and goals, from the terms that prolog/topdown/api/hosted.pl sends.

They become text, so that the one reader applies the dialect, and errors have a line to quote.
"""

from __future__ import annotations

from collections.abc import Sequence

from topdown.core import Core
from topdown.engine.store import Question
from topdown.engine.uses import decode_literal, fields
from topdown.places import Place, Source
from topdown.syntax import (
    Action,
    Command,
    Rule,
    Term,
    Value,
    Variable,
    make_source,
    read_document,
    read_goal,
    show_command,
    show_goal,
    substitute,
    variables,
)

_UPDATE = "<update>"
_NOWHERE = Place(Source(_UPDATE, ""), 1)


def update_source(statements: Sequence[Term], core: Core) -> Source:
    lines = []
    for statement in statements:
        if statement.name == "text":
            (text,) = fields(statement)
            if len(statements) > 1:  # an open quote or comment would turn the data after it into text
                read_document(make_source(_UPDATE, text), dialect=core.settings.dialect, limits=core.limits)
            lines.append(text)
        else:
            lines.append(f"{show_command(_command(statement))}.")
    return make_source(_UPDATE, "\n".join(lines))


def question(statement: Term, core: Core) -> Question:
    """The goal is the statement's condition. Every variable is wanted, but for wildcards."""
    source = make_source("<goal>", show_goal(_command(statement).condition))
    goal = read_goal(source, dialect=core.settings.dialect, limits=core.limits)
    wanted = tuple(variable for variable in variables(goal.literals) if variable.name != "_")
    return Question(goal.literals, goal.place, wanted)


def _command(statement: Term) -> Command:
    words, named, head, body, condition = fields(statement)
    names: dict[Variable, Value] = {
        variable: Variable("_", serial) for serial, variable in enumerate(variables((body, condition)), 1)
    }
    names |= {variable: Variable(name) for name, variable in map(fields, named)}
    rule = Rule(None if head == "false" else decode_literal(head), tuple(map(decode_literal, body)))
    return Command(
        substitute(rule, names),
        _NOWHERE,
        Action("cancel " * ("cancel" in words) + ("retract" if "retract" in words else "assert")),
        tuple(substitute(decode_literal(term), names) for term in condition),
        persistent="always" in words,
        event="event" in words,
        plain=not words,
    )
