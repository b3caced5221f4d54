"""Reading literals, rules, commands and goals from the tokens of one statement."""

from __future__ import annotations

from typing import cast

from topdown.errors import ParseError, TopdownWarning
from topdown.limits import Deadline, Limits
from topdown.syntax.diagnosis import excerpt
from topdown.syntax.pacing import paced
from topdown.syntax.printer import show
from topdown.syntax.statements import Action, Atom, Command, Goal, Literal, Rule
from topdown.syntax.term_parser import Locator, TermParser
from topdown.syntax.terms import Term, Value, Variable, depth
from topdown.syntax.vocabulary import COMMAND_VERBS, INFIX, NEGATIONS, atom_fault, is_builtin

_NECKS = (":-", "<-", "←")
_COMMAND_STARTS = frozenset({*COMMAND_VERBS, "always", "cancel"})
_PROLOG_DECLARATIONS = ("dynamic", "table", "discontiguous", "multifile")
_ARITHMETIC = frozenset(name for name, (priority, _, _) in INFIX.items() if priority <= 500)


class Parser(TermParser):
    def __init__(self, locator: Locator, dialect: str | None, limits: Limits, deadline: Deadline) -> None:
        super().__init__(locator, limits, deadline)
        self.revision = dialect == "revision"
        self.warnings: list[TopdownWarning] = []

    def command(self) -> Command:
        """A command or a plain rule, with its stop."""
        _, first, start = self.tokens[0]
        place = self.locator.place(start)
        persistent = cancel = False
        verb = None
        if first in _COMMAND_STARTS:
            persistent = self._keyword("always")
            cancel = not persistent and self._keyword("cancel")
            verb = self._verb()
        if not (verb or persistent or cancel):
            rule = self._rule()
            if self.tokens[self.index][1] == "when" and not self._on_new_line():
                hint = "write `assert RULE when GOAL.`, or make the condition a body with `:-`"
                raise self.error("only a command can have a `when`", self.tokens[self.index][2], hint)
            self.stop()
            return Command(rule, place, plain=True)
        event = self._event(cancel)
        rule = self._rule()
        condition = self._conjunction() if self.accept("when") else ()
        self.stop()
        action = Action("cancel " * cancel + (verb or "assert"))
        return Command(rule, place, action, condition, persistent, event)

    def goal(self) -> Goal:
        """A goal that takes up all the tokens."""
        self.warnings = []
        self.accept("?-")
        kind, _, start = self.tokens[self.index]
        if kind in ("end", "stop"):
            raise self.error("the goal is empty", start, "a goal looks like `fly(X), not penguin(X)`")
        place = self.locator.place(start)
        holds = self._keyword("holds")
        literals = self._conjunction()
        state = self.state() if holds and self.accept("at") else None
        self.accept("?")
        kind, text, _ = self.tokens[self.index]
        if kind not in ("end", "stop"):
            hint = "separate literals with commas"
            if text in _NECKS:
                hint = "a goal is not a rule; add rules with an update"
            elif text == "at":
                hint = "name a state with `holds GOAL at STATE`"
            raise self.unexpected("`,` or the end of the goal", hint)
        return Goal(literals, place, state, tuple(self.warnings))

    def state(self) -> int | str:
        """A state's number or name."""
        if self.tokens[self.index][0] == "number":
            return self.natural("a state's number")
        return self.name("a state's number or name")

    def name(self, expected: str) -> str:
        token = self.tokens[self.index]
        if token[0] not in ("name", "quoted"):
            raise self.unexpected(expected, "a name starts with a lower-case letter, or is in quotes")
        self.index += 1
        return self.atom(token)

    def natural(self, expected: str) -> int:
        kind, text, _ = self.tokens[self.index]
        if kind != "number" or not text.isdigit() or len(text) > 18:
            raise self.unexpected(expected)
        self.index += 1
        return int(text)

    def stop(self) -> None:
        if self.tokens[self.index][0] != "stop":
            raise self._missing_stop()

    def lacks_stop(self) -> bool:
        """Whether the next statement seems to begin at the cursor."""
        kind, text, _ = self.tokens[self.index]
        if not self.index or kind == "end":
            return bool(self.index)
        return (kind in ("directive", "name", "quoted") or text in _NECKS) and self._on_new_line()

    def _missing_stop(self) -> ParseError:
        if self.lacks_stop():
            hint = "end the statement with `.`, or continue its body with `,`"
            return self.error("missing full stop", self.end_of_previous(), hint)
        hint = "separate the literals of a body with commas, and end each statement with `.`"
        if self.tokens[self.index - 1][1] in _PROLOG_DECLARATIONS:
            hint = "predicates need no declaration: delete this statement"
        elif self.tokens[self.index][1] == ",":
            hint = "a rule has one head, and each fact ends with `.`"
        return self.unexpected("a full stop", hint)

    def _on_new_line(self) -> bool:
        return self.locator.text.find("\n", self.end_of_previous(), self.tokens[self.index][2]) >= 0

    def _keyword(self, word: str) -> bool:
        """Take the word if what follows shows that it is not an ordinary name."""
        index = self.index
        if self.tokens[index][1] != word or self.is_functor(index) or not self.starts_term(index + 1):
            return False
        if word != "holds" and index and self._starts_condition(index + 1):
            return False
        self.index += 1
        return True

    def _starts_condition(self, index: int) -> bool:
        if self.tokens[index][1] != "when" or self.is_functor(index) or not self.starts_term(index + 1):
            return False
        return not (self.tokens[index + 1][1] == "when" and self.starts_term(index + 2))

    def _verb(self) -> str | None:
        _, word, start = self.tokens[self.index]
        if word not in COMMAND_VERBS:
            return None
        if self.is_functor(self.index):
            self.index += 1
            if not self._enclosing_parentheses() and self.tokens[self._closers()[0] + 1][1] in _NECKS:
                message = f"`{word}` is reserved for commands, and cannot be the head of a rule"
                raise self.error(message, start, f"write `{word} RULE when GOAL.`, or rename the predicate")
        elif self.tokens[self.index + 1][1] in _NECKS:
            self.index += 1
        elif not self._keyword(word):
            return None
        return word

    def _event(self, cancel: bool) -> bool:
        _, word, start = self.tokens[self.index]
        if word != "event":
            return False
        if not cancel and self.tokens[self.index + 1][1] in _NECKS:
            hint = "write `event (:- BODY)` for a constraint, or `(event :- BODY)` for a rule with that head"
            self._warn("`event :- ...` is read as an event whose rule is a constraint", start, hint)
            return self.accept("event")
        event = self._keyword("event")
        if event and cancel:
            raise self.error(
                "`cancel` takes no `event`", start, "delete it: `cancel` also ends a recurring event"
            )
        return event

    def _closers(self) -> list[int]:
        """For each of the `(` in a row at the cursor, the index of its `)`, or of the last token."""
        leading = 0
        while self.tokens[self.index + leading][1] == "(":
            leading += 1
        closers = [len(self.tokens) - 2] * leading
        level = leading
        for index in paced(range(self.index + leading, len(self.tokens)), self.deadline):
            text = self.tokens[index][1]
            level += (text == "(") - (text == ")")
            if level < leading:
                leading = level
                closers[level] = index
            if not level:
                break
        return closers

    def _enclosing_parentheses(self) -> int:
        """How many pairs of parentheses enclose the whole rule at the cursor."""
        closers = self._closers()
        if self.tokens[closers[0] + 1][1] in _NECKS:
            return 0
        return next((i for i, closer in enumerate(closers) if closer != closers[0] - i), len(closers))

    def _rule(self) -> Rule:
        parentheses = self._enclosing_parentheses() if self.tokens[self.index][1] == "(" else 0
        self.index += parentheses
        _, text, start = self.tokens[self.index]
        head = None
        if text not in _NECKS:
            value = self.term()
            if self.tokens[self.index][1] == "{":
                raise self.unexpected("`:-`")
            head = self._literal(value, start, head=True)
        body: tuple[Literal, ...] = ()
        if self.tokens[self.index][1] in _NECKS:
            self.index += 1
            body = self._conjunction()
        for _ in range(parentheses):
            if not self.accept(")"):
                raise self.unexpected("`)`", "the parentheses of a command hold one rule")
        return Rule(head, body)

    def _conjunction(self) -> tuple[Literal, ...]:
        literals = []
        while True:
            start = self.tokens[self.index][2]
            values = [self.term()]
            if self.tokens[self.index][0] == "other" and self.tokens[self.index][1] != "?":
                raise self.unexpected("`,`")
            while values:
                value = values.pop()
                if isinstance(value, Term) and value.name == "," and len(value.args) == 2:
                    values += value.args[::-1]
                else:
                    literals.append(self._literal(value, start, head=False))
            if not self.accept(","):
                return tuple(literals)
            self.deadline.check()

    def _literal(self, value: Value, start: int, *, head: bool) -> Literal:
        negated = isinstance(value, Term) and value.name in NEGATIONS and len(value.args) == 1
        if negated:
            value = cast(Term, value).args[0]
        if self.revision and _is_revision_literal(value):
            value, negated = self._revised(cast(Term, value), negated, start)
        if self.index > self.limits.depth:
            self._check_depth(value, start)
        if not head and is_builtin(value):
            if isinstance(value, Term) and value.name in ("=", "\\="):
                self._check_equation(value, start)
            return Literal("false" if value == "fail" else cast(Atom, value), negated)
        if fault := atom_fault(value, head=head):
            if self.tokens[self.index][1] == "<-" and self.tokens[self.index + 1][0] == "number":
                raise self.unexpected("a comparison")
            if head and is_builtin(value):
                fault += ", and cannot be the head of a rule"
            raise self.error(fault, start, _hint(value, head))
        return Literal(cast(Atom, value), negated)

    def _revised(self, term: Term, negated: bool, start: int) -> tuple[Value, bool]:
        if negated and term.name == "out":
            raise self.error("`out` cannot be negated again", start, "write in(...) for `not out(...)`")
        if _is_revision_literal(term.args[0]):
            raise self.error("`in` and `out` cannot be nested", start, "rename the inner predicate")
        return term.args[0], negated or term.name == "out"

    def _check_depth(self, atom: Value, start: int) -> None:
        # The limit is on the terms, so the predicate around them and its sign do not count.
        signed = isinstance(atom, Term) and atom.name == "-" and len(atom.args) == 1
        if depth(atom, self.deadline) - 1 - signed > self.limits.depth:
            raise self.too_much("depth", start)

    def _check_equation(self, equation: Term, start: int) -> None:
        for side in equation.args:
            if _looks_like_arithmetic(side):
                message = f"`{equation.name}` takes {excerpt(show(side))} as a term, and does not evaluate it"
                better = "`is`" if equation.name == "=" else "`=\\=`"
                self._warn(message, start, f"for arithmetic, use {better}")
                return

    def _warn(self, message: str, offset: int, hint: str) -> None:
        self.warnings.append(TopdownWarning(message, self.locator.place(offset), hint))


def _is_revision_literal(value: Value) -> bool:
    return isinstance(value, Term) and value.name in ("in", "out") and len(value.args) == 1


def _looks_like_arithmetic(value: Value) -> bool:
    """An operator over numbers and variables. A pair such as `key-V` is plainly meant as a term."""
    if not (isinstance(value, Term) and value.name in _ARITHMETIC and len(value.args) == 2):
        return False
    return not any(isinstance(operand, str | tuple) for operand in value.args)


def _hint(value: Value, head: bool) -> str:
    if isinstance(value, Variable):
        return "a predicate starts with a lower-case letter, or is in quotes"
    if isinstance(value, Term):
        if value.name in (",", *NEGATIONS):
            return "define a new predicate for that part, and use it here"
        if value.name == "-" and len(value.args) == 2:
            return (
                "write a name with `_` in place of `-`, or in quotes; or is a full stop missing before `-`?"
            )
        if value.name in _ARITHMETIC and len(value.args) == 2:
            return "evaluate arithmetic in a body, with `X is ...`"
    if head and is_builtin(value):
        return "rename the predicate; a constraint is a rule with no head, `:- BODY.`"
    return "an atom looks like `open` or `owner(ann, 42)`"
