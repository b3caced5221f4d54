"""Values and statements as text: for people and our reader, and for Prolog's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from topdown.errors import UsageError
from topdown.syntax.numerals import show_float, show_integer
from topdown.syntax.quoting import quote, show_atom
from topdown.syntax.statements import Command, Literal, Rule, Settings
from topdown.syntax.substitution import is_ground, occurrences, substitute
from topdown.syntax.terms import CONS, Term, Value, Variable, split_list, to_value
from topdown.syntax.vocabulary import (
    ARGUMENT_PRIORITY,
    COMMAND_VERBS,
    INFIX,
    PREFIX,
    atom_fault,
    is_builtin,
)

_SIGNS = ("-", "+", "\\")
_SYMBOL_CHARACTERS = frozenset("+-*/\\^<>=:@")
_BARE_SYMBOLS = frozenset(INFIX) - {",", ":-"}
_QUOTED_OPERANDS = frozenset({*INFIX, *PREFIX, "holds"})
_COMMAND_WORDS = frozenset({*COMMAND_VERBS, "event", "when"})

# What a layout gives: finished text, and (value, priority) pairs that are still to be laid out.
_Pieces = list[str | tuple[Value, int]]


def show(value: Value) -> str:
    """The source text of a value, as compact as Prolog's `writeq`."""
    if isinstance(value, str):
        return value if value in _BARE_SYMBOLS else show_atom(value)
    return _flat(value) or _render(value, ARGUMENT_PRIORITY, _source_layout)


def _flat(value: Value) -> str | None:
    """A quick way for the commonest terms: a name that is no operator, over constants."""
    if type(value) is int:
        return _number(value)
    if type(value) is not Term or value.name in INFIX or not value.name.isidentifier():
        return None
    cells = []
    for argument in value.args:
        if type(argument) is int:
            cells.append(_number(argument))
        elif type(argument) is str:
            cells.append(show(argument))
        else:
            return None
    return f"{show_atom(value.name)}({','.join(cells)})"


def show_python(value: Value) -> str:
    """The Python expression for a value."""
    return _render(value, ARGUMENT_PRIORITY, _python_layout)


def show_literal(literal: Literal) -> str:
    atom = literal.atom
    if isinstance(atom, str):
        text = quote(atom) if atom == "not" else show_atom(atom)
    elif is_builtin(atom):
        text = f" {atom.name} ".join(_render(side, INFIX[atom.name][1], _source_layout) for side in atom.args)
    elif atom.name.isalpha() and atom.name in INFIX:
        text = f"{atom.name}({','.join(map(show, atom.args))})"
    else:
        text = show(atom)
    return "not " + text if literal.negated else text


def show_goal(literals: Iterable[Literal]) -> str:
    return ", ".join(map(show_literal, literals))


def show_rule(rule: Rule) -> str:
    """The rule, with no final stop."""
    text = _rule_text(rule)
    if "_" in text and (names := _names_for_shared_blanks(rule)):
        return _rule_text(substitute(rule, names))
    return text


def show_command(command: Command) -> str:
    """The command, with no final stop."""
    if command.plain:
        return show_rule(command.rule)
    names = _names_for_shared_blanks(Rule(command.rule.head, command.rule.body + command.condition))
    rule = substitute(command.rule, names)
    text = _rule_text(rule)
    if rule.body or text in _COMMAND_WORDS:
        text = f"({text})"
    words = ["always"] * command.persistent + [command.action.value] + ["event"] * command.event + [text]
    if command.condition:
        words += ["when", show_goal(substitute(literal, names) for literal in command.condition)]
    return " ".join(words)


def show_settings(settings: Settings) -> str:
    """The directives, each on a line that ends in a line feed. A `#state` must follow any background."""
    lines = [f"#dialect {settings.dialect}"] if settings.dialect else []
    lines += [f"#transient {show_atom(name)}/{arity}" for name, arity in sorted(settings.transient)]
    if settings.drop_conflicts:
        lines.append("#drop_conflicts")
    if settings.background:
        lines += ["#background", *map(show_command, settings.background)]
    return "".join(f"{line}.\n" for line in lines)


def show_fact(data: object) -> str:
    """A ground atom, or `not` of one, as a fact. Whatever would read back as something else is refused."""
    value = to_value(data)
    negated = False
    if isinstance(value, Term) and value.name == "not" and len(value.args) == 1:
        value, negated = value.args[0], True
    fault = atom_fault(value, head=True) or (None if is_ground(value) else "it has a variable")
    if fault is None and isinstance(value, str | Term):
        return show_literal(Literal(value, negated)) + "."
    hint = 'a fact is a str or a Term, such as Term("owner", "ann", 42); write rules and commands as text'
    raise UsageError(f"{show(value)[:200]} is not a fact: {fault}", hint=hint)


def canonical(value: Value, names: dict[Variable, str] | None = None) -> str:
    """Text for SWI-Prolog's `read_term`, with no operators. New variables are added to `names`."""
    if isinstance(value, str):
        return quote(value)
    if names is None:
        names = {}
    out: list[str] = []
    stack: list[tuple[Iterator[Value], str]] = [(iter((value,)), "")]
    while stack:
        # Every value is followed by a comma, which a closing bracket or a bar then replaces.
        for part in stack[-1][0]:
            if isinstance(part, str):
                out += (quote(part), ",")
            elif isinstance(part, Term):
                out.append(quote(part.name) + "(")
                stack.append((iter(part.args), ")"))
                break
            elif isinstance(part, Variable):
                out += (names.setdefault(part, f"_{len(names)}"), ",")
            elif not isinstance(part, tuple):
                out += (_number(part), ",")
            elif part:
                out.append("[")
                stack.append((iter(part), "]"))
                break
            else:
                out += ("[]", ",")
        else:
            out[-1] = stack.pop()[1]
            out.append(",")
    out.pop()
    return "".join(out)


def _rule_text(rule: Rule) -> str:
    if rule.head is None:
        return f":- {show_goal(rule.body) or 'true'}"
    head = show_literal(rule.head)
    if not rule.body:
        return head
    return f"{quote(head) if head in COMMAND_VERBS else head} :- {show_goal(rule.body)}"


def _names_for_shared_blanks(rule: Rule) -> dict[Variable, Value]:
    """A substitution can put one `_` in two places, where it needs a name to read back."""
    counts = Counter(occurrences(rule))
    prefix = "_G"
    while any(variable.name.startswith(prefix) for variable in counts):
        prefix += "G"
    return {v: Variable(f"{prefix}{v.serial}") for v, count in counts.items() if v.name == "_" and count > 1}


def _render(value: Value, priority: int, layout: Callable[[Value, int], _Pieces]) -> str:
    out = [""]
    stack: _Pieces = [(value, priority)]
    while stack:
        piece = stack.pop()
        if isinstance(piece, tuple):
            stack += layout(*piece)[::-1]
        elif piece[0] in _SYMBOL_CHARACTERS and out[-1][-1:] in _SYMBOL_CHARACTERS:
            out.append(" " + piece)
        else:
            out.append(piece)
    return "".join(out)


def _source_layout(value: Value, priority: int) -> _Pieces:
    if isinstance(value, str):
        return [quote(value) if priority != ARGUMENT_PRIORITY and value in _QUOTED_OPERANDS else show(value)]
    if isinstance(value, Variable):
        return [f"{value.name}_{value.serial}" if value.serial and value.name != "_" else value.name]
    if isinstance(value, int | float):
        return [_number(value)]
    if isinstance(value, tuple) or (value.name == CONS and len(value.args) == 2):
        items, tail = split_list(value)
        rest: _Pieces = [] if tail == () else ["|", (tail, ARGUMENT_PRIORITY)]
        return ["[", *_separated(items, ","), *rest, "]"]
    name, args = value.name, value.args
    if len(args) == 2 and name in INFIX:
        own, left, right = INFIX[name]
        pieces: _Pieces = [(args[0], left), f" {name} " if name.isalpha() else name, (args[1], right)]
        if name == "**":  # Prolog does not chain it, so the grouping is shown
            pieces[2] = (args[1], left)
    elif len(args) == 1 and name in _SIGNS:
        if not _is_primary(args[0]):
            return [name + "(", (args[0], ARGUMENT_PRIORITY), ")"]
        own = PREFIX[name]
        pieces = [name, (args[0], own)]
    else:
        return [show_atom(name) + "(", *_separated(args, ","), ")"]
    return pieces if own <= priority else ["(", *pieces, ")"]


def _python_layout(value: Value, priority: int) -> _Pieces:
    if isinstance(value, Term):
        return ["Term(", *_separated((value.name, *value.args), ", "), ")"]
    if isinstance(value, tuple):
        return ["(", *_separated(value, ", "), ",)" if len(value) == 1 else ")"]
    return [show_integer(value) if isinstance(value, int) else repr(value)]


def _separated(values: Sequence[Value], separator: str) -> _Pieces:
    pieces: list[Any] = [separator] * (2 * len(values) - 1)
    pieces[::2] = [(value, ARGUMENT_PRIORITY) for value in values]
    return pieces


def _is_primary(value: Value) -> bool:
    """Whether a sign can stand directly before the value's text."""
    if isinstance(value, Term):
        return value.name not in INFIX and value.name not in PREFIX
    return not isinstance(value, int | float)


def _number(number: int | float) -> str:
    return show_integer(number) if isinstance(number, int) else show_float(number)
