"""Reading literals and bodies, and checking that each part of them can be a goal."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise
from typing import cast

from topdown.errors import ParseError
from topdown.limits import Deadline, Limits
from topdown.syntax import forms
from topdown.syntax.builtins import FORMS
from topdown.syntax.diagnosis import DISJUNCTIVE_HEAD, excerpt
from topdown.syntax.notation import show
from topdown.syntax.operators import CONNECTIVES, INFIX, RELATIONS
from topdown.syntax.statements import Atom, Literal
from topdown.syntax.term_parser import Locator, TermParser
from topdown.syntax.terms import OwnAtom, Term, Value, Variable, depth
from topdown.syntax.vocabulary import NEGATIONS, atom_fault, indicator, is_builtin, unsigned

_ARITHMETIC = frozenset(name for name, (priority, _, _) in INFIX.items() if priority <= 500)
_MOST_TRIES = 200  # of finding the part of a form that a message is about


class NameTaken(Exception):
    """A head has the name of a form, which changes the meaning of what was already read."""

    def __init__(self, name: str, arity: int, offset: int) -> None:
        self.name, self.arity, self.offset = name, arity, offset


class BodyParser(TermParser):
    """`own` has the names of the forms that are the user's predicates."""

    def __init__(
        self, locator: Locator, dialect: str | None, own: frozenset[str], limits: Limits, deadline: Deadline
    ) -> None:
        super().__init__(locator, limits, deadline)
        self.revision = dialect == "revision"
        self.own = own
        self._first = 0  # the index of the first token of the literal being checked

    def head(self) -> Literal:
        value = self._operand()
        _, text, offset = self.tokens[self.index]
        if text == "{":
            raise self.unexpected("`:-`")
        if text == ";" or indicator(value) == (";", 2):
            raise self.error(
                DISJUNCTIVE_HEAD[0], offset if text == ";" else self._start(), DISJUNCTIVE_HEAD[1]
            )
        return self._plain(forms.to_literal(value), head=True)

    def body(self) -> tuple[Literal, ...]:
        start = self.tokens[self.index][2]
        alternatives: list[list[list[Literal]]] = [[[]]]  # joined by `;`, by `->`, and by `,`
        while True:
            value = self._operand()
            kind, text, _ = self.tokens[self.index]
            if kind == "other" and text != "?":
                raise self.unexpected("`,`")
            alternatives[-1][-1] += map(self._literal, forms.conjuncts(value))
            if text not in CONNECTIVES:
                break
            if text == ";":
                alternatives.append([[]])
            elif text == "->":
                alternatives[-1].append([])
            self.index += 1
            self.deadline.check()
        if len(alternatives) == len(alternatives[0]) == 1:
            return tuple(alternatives[0][0])
        whole = forms.joined([forms.joined([*map(_conjunction, each)], "->") for each in alternatives], ";")
        self._check_depth(whole, start)
        return (Literal(cast(Term, whole)),)

    def _operand(self) -> Value:
        self._first = self.index
        return self.term()

    def _start(self) -> int:
        return self.tokens[self._first][2]

    def _literal(self, literal: Literal) -> Literal:
        if not forms.is_form(literal.atom):
            return self._plain(literal)
        self._check_depth(literal.atom, self._start())
        for (_, first, _), (_, second, _) in pairwise(self.tokens[self._first : self.index]):
            if first in NEGATIONS and second in NEGATIONS:
                hint = "for the negation of a negation, write `not (not GOAL)`"
                raise self.error(f"`{second}` cannot be negated again", self._start(), hint)
        return forms.map_literals(literal, self._plain, self._checked_form)

    def _checked_form(self, form: Term) -> Term:
        self.deadline.check()
        if form.name in self.own:
            return OwnAtom(form.name, *form.args)
        if form.name == "aggregate_all" and indicator(form.args[0]) not in forms.AGGREGATES:
            hint = "write count, sum(E), avg(E), min(E), max(E), min(E,W), max(E,W), bag(T) or set(T)"
            spec = form.args[0]
            raise self.error(f"{excerpt(show(spec))} is not an aggregate", self._offset_of(spec), hint)
        return form

    def _plain(self, literal: Literal, *, head: bool = False) -> Literal:
        """The literal under its usual spelling, once it is known to be an atom or a built-in."""
        written = literal
        if self.revision and _is_revision_literal(literal.atom):
            literal = self._revised(literal)
        atom = literal.atom
        self._check_depth(atom, self._start())
        if not head and is_builtin(atom):
            return Literal("false", literal.negated) if atom == "fail" else literal
        if fault := atom_fault(atom, head=head):
            if self.tokens[self.index][1] == "<-" and self.tokens[self.index + 1][0] == "number":
                raise self.unexpected("a comparison")
            if head and is_builtin(atom):
                fault += ", and cannot be the head of a rule"
            raise self.error(fault, self._offset_of(forms.to_term(written)), _hint(atom, head))
        term = unsigned(atom)
        if isinstance(term, Term) and (term.name in forms.FORM_NAMES or term.name in RELATIONS):
            return self._specially_named(literal, term, head)
        return literal

    def _specially_named(self, literal: Literal, term: Term, head: bool) -> Literal:
        name = term.name
        if indicator(term) in FORMS:
            if name in self.own:
                return (
                    Literal(OwnAtom(name, *term.args), literal.negated) if term is literal.atom else literal
                )
            if head:
                raise NameTaken(name, len(term.args), self._start())
            message = f"`{name}` is a compound body, and cannot stand where an atom is needed"
            raise self.error(message, self._offset_of(literal.atom), f"to deny it, write `not {name}(...)`")
        if head and name in RELATIONS and len(term.args) == 2 and self._has_infix(name):
            message = f"`{name}` is a built-in, and cannot be the head of a rule"
            raise self.error(message, self._start(), "a constraint is a rule with no head, `:- BODY.`")
        return literal

    def _has_infix(self, operator: str) -> bool:
        texts = [text for _, text, _ in self.tokens[self._first : self.index]]
        return operator in texts and "(" not in texts[: texts.index(operator) + 2]

    def _revised(self, literal: Literal) -> Literal:
        term = cast(Term, literal.atom)
        if literal.negated and term.name == "out":
            offset = self._offset_of(forms.to_term(literal))
            raise self.error("`out` cannot be negated again", offset, "write in(...) for `not out(...)`")
        if _is_revision_literal(term.args[0]):
            offset = self._offset_of(forms.to_term(literal))
            raise self.error("`in` and `out` cannot be nested", offset, "rename the inner predicate")
        return Literal(cast(Atom, term.args[0]), literal.negated or term.name == "out")

    def _check_depth(self, atom: Value, start: int) -> None:
        # The limit is on the terms, so the predicate around them and its sign do not count.
        if self.index > self.limits.depth and depth(unsigned(atom), self.deadline) - 1 > self.limits.depth:
            raise self.too_much("depth", start)

    def _offset_of(self, part: Value) -> int:
        """Where a part of the term just read is written. Terms keep no offsets, so it is read again."""
        wanted, end, warnings = show(part), self.index, len(self.warnings)
        try:
            for index in islice(self._goal_starts(end), _MOST_TRIES):
                self.index = index
                with suppress(ParseError):
                    if show(self.term()) == wanted:
                        return self.tokens[index][2]
        finally:
            self.index = end
            del self.warnings[warnings:]
        return self._start()

    def _goal_starts(self, end: int) -> Iterator[int]:
        """The tokens that begin the term just read, a goal in it, or an argument of a form in it."""
        yield self._first
        inside_data = 0
        for index in range(self._first, end):
            text = self.tokens[index][1]
            if text in ("(", "["):
                kind, name, _ = self.tokens[index - 1]
                of_atom = index > self._first and kind in ("name", "quoted") and name not in forms.FORM_NAMES
                inside_data += bool(inside_data or of_atom or text == "[")
            elif text in (")", "]") and inside_data:
                inside_data -= 1
            if not inside_data and (text == "(" or text in CONNECTIVES or text in NEGATIONS):
                yield index + 1


def _conjunction(literals: list[Literal]) -> Value:
    return forms.joined([*map(forms.to_term, literals)], ",")


def _is_revision_literal(value: Value) -> bool:
    return isinstance(value, Term) and value.name in ("in", "out") and len(value.args) == 1


def _hint(value: Value, head: bool) -> str:
    if isinstance(value, Variable):
        return "a predicate starts with a lower-case letter, or is in quotes"
    if isinstance(value, Term):
        if value.name == "^" and not head:
            return "delete `Var^`: a variable that occurs only inside an aggregate is already its own"
        if value.name in (*CONNECTIVES, *NEGATIONS):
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
