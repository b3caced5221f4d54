"""Python's values in an update: statements spelt as `Term`s, and `bind=`. Both become text."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from topdown.errors import UsageError
from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Place, Source
from topdown.syntax.forms import conjuncts, plain_literals, to_literal
from topdown.syntax.notation import show
from topdown.syntax.printer import show_command, show_fact
from topdown.syntax.quoting import quote, starts_variable
from topdown.syntax.reader import read_document
from topdown.syntax.statements import Action, Command, Literal, Rule
from topdown.syntax.substitution import is_ground, occurrences
from topdown.syntax.terms import Term, Value, check_value, to_value
from topdown.syntax.tokens import Token, tokenize
from topdown.syntax.vocabulary import COMMAND_VERBS, atom_fault, indicator, is_builtin

_NOWHERE = Place(Source("<update>", ""), 1)
_WRAPPERS = (("when", 2), ("always", 1), ("cancel", 1), ("event", 1))
_SPELLING = "the spellings are assert(R), event(assert(R)), when(always(retract(R)), G) and cancel(assert(R))"
_SHORT = 2_000  # characters of a text whose reading is worth keeping
_LIMITS = Limits()


def show_statement(data: object) -> str:
    """A fact, a rule or a command, spelt as `kb_update/3` takes it in Prolog, as text with its stop.

    >>> show_statement(Term("when", Term("event", Term("assert", "alarm")), Term("not", "drill")))
    'assert event alarm when not drill.'
    """
    value = inner = data if isinstance(data, Term) else to_value(data)
    wrappers: list[Term] = []
    while isinstance(inner, Term) and indicator(inner) in _WRAPPERS:
        wrappers.append(inner)
        inner = inner.args[0]
    if isinstance(inner, Term) and inner.name in COMMAND_VERBS and len(inner.args) == 1:
        command = _command(inner, wrappers, value)
    elif indicator(value) in ((":-", 1), (":-", 2)):
        command = Command(_rule(value, value), _NOWHERE, plain=True)
    else:
        return show_fact(value)
    for variable in occurrences(value):
        if not (variable.name.isidentifier() and starts_variable(variable.name)):
            raise _refusal(value, f"{variable.name!r} is not the name of a variable")
    return show_command(command) + "."


def _command(verb: Term, wrappers: list[Term], whole: Value) -> Command:
    words = [wrapper.name for wrapper in wrappers]
    if len(set(words)) < len(words) or ("cancel" in words and {"always", "event"}.intersection(words)):
        raise _refusal(whole, f"{' and '.join(words)} do not go together")
    action = Action("cancel " * ("cancel" in words) + verb.name)
    command = Command(_rule(verb.args[0], whole), _NOWHERE, action, (), "always" in words, "event" in words)
    if "when" not in words:
        return command
    return replace(command, condition=_body(wrappers[words.index("when")].args[1], whole))


def _rule(term: Value, whole: Value) -> Rule:
    parts = term.args if isinstance(term, Term) and term.name == ":-" else ()
    if len(parts) == 1:
        return Rule(None, _body(parts[0], whole))
    head = to_literal(parts[0] if len(parts) == 2 else term)
    if fault := atom_fault(head.atom, head=True):
        raise _refusal(whole, fault)
    return Rule(head, _body(parts[1], whole) if len(parts) == 2 else ())


def _body(term: Value, whole: Value) -> tuple[Literal, ...]:
    literals = conjuncts(term)
    for literal in plain_literals(literals):
        if not is_builtin(literal.atom) and (fault := atom_fault(literal.atom, head=False)):
            raise _refusal(whole, fault)
    return literals


def _refusal(whole: Value, fault: str) -> UsageError:
    return UsageError(f"{show(whole)[:200]} is not a rule or a command: {fault}", hint=_SPELLING)


def bind_source(
    source: Source,
    bind: Mapping[str, object],
    *,
    dialect: str | None = None,
    own: frozenset[str] = frozenset(),
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
) -> Source:
    """The text with a value in place of each of the named variables, in every statement.

    The text must read as it is, so that a variable stands only where data can: no value adds a statement.
    """
    text = source.text
    if len(text) <= _SHORT:
        slots = _kept_slots(source.name, text, dialect, own, limits)
    else:
        slots = _slots(source.name, text, dialect, own, limits, deadline)
    known = dict.fromkeys(token.text for token, _ in slots)
    values = {}
    for name, data in bind.items():
        if name not in known:
            hint = f"its variables are {', '.join(known)}" if known else None
            raise UsageError(f"the update has no variable {name!r} to bind", hint=hint)
        values[name] = value = check_value(data, limits)
        if not is_ground(value):
            raise UsageError(f"the value for {name} has a variable in it")
    pieces: list[str] = []
    position = 0
    for (_, name, start), is_argument in slots:
        if name in values:
            pieces += (text[position:start], show(values[name]) if is_argument else _operand(values[name]))
            position = start + len(name)
            if not is_argument and text[start - 1] not in " \n(,":
                pieces[-2] += " "  # or `-X` could become a negative number
            if isinstance(values[name], int) and text.startswith("-", position):
                pieces.append(" ")  # or `Y-12-31` could become a date
    return Source(source.name, "".join(pieces) + text[position:])


def _slots(
    name: str, text: str, dialect: str | None, own: frozenset[str], limits: Limits, deadline: Deadline = NEVER
) -> list[tuple[Token, bool]]:
    """Each named variable of a text, and whether it is a whole argument."""
    read_document(Source(name, text), dialect=dialect, own=own, limits=limits, deadline=deadline)
    tokens = [token for token in tokenize(text) if token.kind != "comment"]
    return [
        (token, tokens[index - 1].kind == tokens[index + 1].kind == "punctuation")
        for index, token in enumerate(tokens)
        if token.kind == "variable" and token.text != "_"
    ]


_kept_slots = lru_cache(maxsize=128)(_slots)  # a service binds the same few texts over and over


def _operand(value: Value) -> str:
    if isinstance(value, str):
        return quote(value)
    return f"({show(value)})" if isinstance(value, Term) else show(value)
