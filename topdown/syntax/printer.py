"""Literals, rules, commands and directives as text that reads back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from topdown.errors import UsageError
from topdown.syntax.forms import goal_positions, is_form, to_literal, to_term
from topdown.syntax.notation import show as show
from topdown.syntax.notation import show_operand
from topdown.syntax.operators import ARGUMENT_PRIORITY, CONNECTIVES, INFIX, RELATIONS
from topdown.syntax.quoting import quote, show_atom
from topdown.syntax.statements import Atom, Command, Declaration, Expectation, Literal, Rule, Settings
from topdown.syntax.substitution import is_ground, occurrences, substitute
from topdown.syntax.terms import Term, Value, Variable, to_value
from topdown.syntax.vocabulary import COMMAND_VERBS, PROLOG_DECLARATIONS, PROLOG_LOADERS, atom_fault

_COMMAND_WORDS = frozenset({*COMMAND_VERBS, "event", "when"})
_SEPARATORS = {",": ", ", ";": " ; ", "->": " -> "}


def show_literal(literal: Literal) -> str:
    """A literal of a body or a goal."""
    if is_form(literal.atom):
        return _form_text(to_term(literal))
    text = _atom_text(literal.atom)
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
    text = _command_text(command, command.rule, command.condition)
    head, body, condition = command.rule.head, command.rule.body, command.condition
    if "_" in text and (names := _names_for_shared_blanks(Rule(head, body + condition))):
        condition = tuple(substitute(literal, names) for literal in condition)
        return _command_text(command, substitute(command.rule, names), condition)
    return text


def _command_text(command: Command, rule: Rule, condition: tuple[Literal, ...]) -> str:
    text = _rule_text(rule)
    if rule.body or text in _COMMAND_WORDS:
        text = f"({text})"
    words = ["always"] * command.persistent + [command.action.value] + ["event"] * command.event + [text]
    if condition:
        words += ["when", show_goal(condition)]
    return " ".join(words)


def show_settings(settings: Settings) -> str:
    """The directives, each on a line that ends in a line feed. A `#state` must follow any background."""
    lines = [f"#dialect {settings.dialect}"] if settings.dialect else []
    lines += [f"#transient {show_atom(name)}/{arity}" for name, arity in sorted(settings.transient)]
    lines += [f"#functional {show_atom(name)}/{arity}" for name, arity in sorted(settings.functional)]
    for name, arity, position, order in sorted(settings.best):
        modes = (order if index == position else "_" for index in range(1, arity + 1))
        lines.append(f":- table {show_atom(name)}({','.join(modes)})")
    if settings.drop_conflicts:
        lines.append("#drop_conflicts")
    if settings.background:
        lines += ["#background", *map(show_command, settings.background)]
    return "".join(f"{line}.\n" for line in lines)


def show_declaration(declaration: Declaration) -> str:
    """The declaration, with no final stop. One of the kind `own` is never written, and has no text."""
    name = show_atom(declaration.name)
    if declaration.kind == "external":
        return (
            f"#external {name}({','.join(declaration.modes)})" if declaration.modes else f"#external {name}"
        )
    if declaration.kind == "merged":
        return f"#merged {name}/{declaration.arity} {quote(declaration.note)}"
    word = ":- dynamic" if declaration.kind == "dynamic" else f"#{declaration.kind}"
    return "" if declaration.kind == "own" else f"{word} {name}/{declaration.arity}"


def show_expectation(expectation: Expectation) -> str:
    """The `#expect`, with no final stop."""
    text = f"#expect {show_goal(expectation.goal.literals)}"
    facts = ", ".join(map(show_command, expectation.given))
    return f"{text} given {facts}" if facts else text


def show_fact(data: object) -> str:
    """A ground atom, or `not` of one, as a fact. Whatever would read back as something else is refused."""
    value = to_value(data)
    negated = False
    if isinstance(value, Term) and value.name == "not" and len(value.args) == 1:
        value, negated = value.args[0], True
    fault = atom_fault(value, head=True) or (None if is_ground(value) else "it has a variable")
    if fault is None and isinstance(value, str | Term):
        return _head_text(Literal(value, negated)) + "."
    hint = 'a fact is a str or a Term, such as Term("owner", "ann", 42); write rules and commands as text'
    raise UsageError(f"{show(value)[:200]} is not a fact: {fault}", hint=hint)


def _atom_text(atom: Atom) -> str:
    if isinstance(atom, str):
        return quote(atom) if atom == "not" else show_atom(atom)
    if atom.name not in INFIX:
        return show(atom)
    if atom.name in RELATIONS and len(atom.args) == 2:
        return f" {atom.name} ".join(show_operand(side, INFIX[atom.name][1]) for side in atom.args)
    return _functional_text(atom) if atom.name.isalpha() else show(atom)


def _functional_text(term: Term) -> str:
    return f"{show_atom(term.name)}({','.join(map(show, term.args))})"


def _head_text(head: Literal) -> str:
    atom = head.atom
    text = _functional_text(atom) if isinstance(atom, Term) and atom.name in RELATIONS else _atom_text(atom)
    return "not " + text if head.negated else text


def _form_text(whole: Value) -> str:
    out: list[str] = []
    stack: list[str | tuple[Value, int]] = [(whole, ARGUMENT_PRIORITY)]
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            out.append(piece)
        else:
            stack += _goal_layout(*piece)[::-1]
    return "".join(out)


def _goal_layout(goal: Value, priority: int) -> list[str | tuple[Value, int]]:
    """Finished text, and the (goal, priority) pairs that are still to be laid out."""
    if not is_form(goal):
        return [_atom_text(goal) if isinstance(goal, str | Term) else show(goal)]
    pieces: list[str | tuple[Value, int]] = []
    if goal.name in CONNECTIVES:
        own, left, right = CONNECTIVES[goal.name]
        pieces += [(goal.args[0], left), _SEPARATORS[goal.name], (goal.args[1], right)]
        return pieces if own <= priority else ["(", *pieces, ")"]
    if len(goal.args) == 1:
        inner = (goal.args[0], ARGUMENT_PRIORITY)
        return ["not (", inner, ")"] if to_literal(goal.args[0]).negated else ["not ", inner]
    for position, argument in enumerate(goal.args):
        pieces += [
            ", ",
            (argument, ARGUMENT_PRIORITY) if position in goal_positions(goal) else show(argument),
        ]
    return [f"{goal.name}(", *pieces[1:], ")"]


def _rule_text(rule: Rule) -> str:
    if rule.head is None:
        body = show_goal(rule.body) or "true"
        return f":- ({body})" if _resembles_directive(rule.body) else f":- {body}"
    head = _head_text(rule.head)
    if not rule.body:
        return head
    return f"{quote(head) if head in COMMAND_VERBS else head} :- {show_goal(rule.body)}"


def _resembles_directive(body: tuple[Literal, ...]) -> bool:
    """Whether a constraint could be taken for the likes of `:- dynamic(p/1)`."""
    atom = body[0].atom if len(body) == 1 and not body[0].negated else None
    if not isinstance(atom, Term):
        return False
    declares = atom.name in PROLOG_DECLARATIONS and isinstance(atom.args[0], Term | tuple)
    return declares or atom.name in PROLOG_LOADERS


def _names_for_shared_blanks(rule: Rule) -> dict[Variable, Value]:
    """A substitution can put one `_` in two places, where it needs a name to read back."""
    found = occurrences(rule)
    blanks = [variable.serial for variable in found if variable.name == "_"]
    if len(set(blanks)) == len(blanks):
        return {}
    counts = Counter(found)
    prefix = "_G"
    while any(variable.name.startswith(prefix) for variable in counts):
        prefix += "G"
    return {v: Variable(f"{prefix}{v.serial}") for v, count in counts.items() if v.name == "_" and count > 1}
