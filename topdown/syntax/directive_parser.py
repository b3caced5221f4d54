"""Reading the directives that begin with `#`, and Prolog's declarations."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from topdown.places import Place
from topdown.syntax.body_parser import NameTaken
from topdown.syntax.builtins import FORMS, Indicator
from topdown.syntax.diagnosis import diagnose, excerpt
from topdown.syntax.forms import operands
from topdown.syntax.notation import show
from topdown.syntax.parser import Parser
from topdown.syntax.statements import Block, Command, Declaration, Expectation, Goal, Parent, Rule
from topdown.syntax.terms import Term, Value, Variable, compound
from topdown.syntax.vocabulary import (
    DIALECTS,
    PROLOG_DECLARATIONS,
    PROLOG_LOADERS,
    atom_fault,
    indicator,
    unsigned,
)

_Item = TypeVar("_Item")

DIRECTIVES = (
    *("#state", "#background", "#dialect", "#transient", "#drop_conflicts", "#semantics"),
    *("#functional", "#external", "#hide", "#expect", "#required", "#merged", "#symbolic"),
)
_LOAD_HINT = "name every file when loading: `topdown query first.dlp second.dlp`"
_MOST_ARGUMENTS = 100_000


class PrologDirective(NamedTuple):
    """What a `:- dynamic` or the like says. One that `is_statement` has the syntax of a constraint."""

    declarations: tuple[Declaration, ...] = ()
    best: tuple[tuple[str, int, int, str], ...] = ()
    is_statement: bool = False


class DirectiveParser(Parser):
    def directive_word(self) -> str:
        token = _, word, start = self.tokens[0]
        if word in DIRECTIVES:
            self.index = 1
            return word
        from difflib import get_close_matches

        if found := diagnose(token):
            raise self.error(found[0], start, found[1])
        close = get_close_matches(word[:40].lower(), DIRECTIVES, 1, 0.7)
        hint = f"did you mean {close[0]}?" if close else f"the directives are {', '.join(DIRECTIVES)}"
        raise self.error(f"unknown directive {excerpt(word)}", start, hint)

    def state_heading(self, place: Place) -> Block:
        """What follows `#state`: `[NAME] [on TIME] [after PARENT, ...]`. A name may be `on` or `after`."""
        kind, word, start = self.tokens[1]
        if kind == "number" and self.tokens[2][1] == "-":
            raise self.error("a state's time follows `on`", start, "write it like `#state on 2019-04-06.`")
        if kind == "number":
            hint = "states are numbered in the order read: write `#state.`, or give a name"
            raise self.error("a state cannot be given a number", start, hint)
        names_parents = word == "after" and self.tokens[2][0] != "stop" and not self._starts_time(2)
        if names_parents and self.tokens[2][1] == "after":
            names_parents = not self.starts_term(3) or self._starts_time(3)
        unnamed = kind == "stop" or names_parents or self._starts_time(1) or self.lacks_stop()
        name = None if unnamed else self.name("a state's name")
        time = self.time() if self.accept("on") else None
        parents = self._several(self._parent) if self.accept("after") else []
        if time is None and self.accept("on"):
            time = self.time()
        return Block(place, name, tuple(parents), time=time)

    def dialect(self) -> str:
        start = self.tokens[self.index][2]
        dialect = self.name("a dialect")
        if dialect not in DIALECTS:
            hint = "the dialects are `lups` and `revision`; with no directive, commands are those of LUPS*"
            raise self.error(f"unknown dialect `{excerpt(dialect)}`", start, hint)
        return dialect

    def predicates(self, directive: str) -> list[Indicator]:
        """The `name/arity, ...` after a directive such as `#hide`."""
        return self._several(lambda: self._predicate(directive))

    def merged(self, place: Place) -> Declaration:
        """What follows `#merged`: a predicate, and a text that says which rows of its table merged."""
        name, arity = self._predicate("#merged")
        return Declaration("merged", name, arity, place, note=self.name("a text in quotes"))

    def externals(self) -> list[Declaration]:
        return self._several(self.external)

    def external(self) -> Declaration:
        """A predicate with a mode for each argument, such as `distance(+,+,-)`."""
        start = self.tokens[self.index][2]
        signature = self.term()
        modes = signature.args if isinstance(signature, Term) else ()
        found = indicator(signature)
        if found is None or not all(mode in ("+", "-") for mode in modes):
            hint = "write it like `distance(+,+,-)`, with `+` for each input and `-` for each output"
            raise self.error("an external predicate needs the modes of its arguments", start, hint)
        self._check_predicate(found, start)
        return Declaration("external", *found, self.locator.place(start), tuple(map(str, modes)))

    def expectation(self, place: Place) -> Expectation:
        known = len(self.warnings)
        start = self.locator.place(self.tokens[self.index][2])
        goal = Goal(self.body(), start, None, self.take_warnings(known), self.symbolic)
        return Expectation(goal, tuple(self._several(self._fact) if self.accept("given") else ()), place)

    def prolog_directive(self) -> PrologDirective | None:
        """The statement that begins with `:-`, with its stop. None if it is a constraint."""
        _, word, start = self.tokens[1]
        if word == "[":
            raise self.error("`:- [file].` cannot load a file", start, _LOAD_HINT)
        if word not in PROLOG_DECLARATIONS and word not in PROLOG_LOADERS:
            return None
        if self.is_functor(1):
            self.index = 1
            call = self.term()
            whole = self.tokens[self.index][0] == "stop" and isinstance(call, Term) and call.name == word
            directive = self._called(call, start) if whole and isinstance(call, Term) else None
            if directive is None:
                self.start(self.tokens)
            return directive
        if word in PROLOG_LOADERS or not self.starts_term(2):
            return None
        if self.tokens[2][0] != "name" and self.tokens[2][1] in ("-", "+") and not self.touches_next(2):
            return None
        if self.tokens[2][1] in ("is", "mod", "rem", "div", "xor") and not self.touches_next(2):
            return None
        self.index = 2
        items = [item for some in self._several(self._declared) for item in some]
        self.stop()
        return self._declaring(word, items)

    def _called(self, call: Term, start: int) -> PrologDirective | None:
        """A directive such as `:- dynamic(p/1).` With other arguments, `:- table(T).` is a constraint."""
        first = call.args[0]
        if call.name in PROLOG_LOADERS:
            return PrologDirective(is_statement=True) if indicator(first) == ("library", 1) else None
        items = [item for argument in call.args for item in _listed(argument)]
        if items and all(_as_indicator(item) or (call.name == "table" and _best(item)) for item in items):
            return self._declaring(call.name, [(item, start) for item in items])._replace(is_statement=True)
        return None

    def _declared(self) -> list[tuple[Value, int]]:
        start = self.tokens[self.index][2]
        items = _listed(self.term())
        if self.accept("as"):  # Prolog's options, such as `incremental`, change no answer
            self.term()
        return [(item, start) for item in items]

    def _declaring(self, word: str, items: list[tuple[Value, int]]) -> PrologDirective:
        declarations, best = [], []
        for item, start in items:
            if found := _as_indicator(item):
                if word == "dynamic":
                    self._check_predicate(found, start)
                    if found in FORMS and found[0] not in self.own:
                        raise NameTaken(*found, start)
                    declarations.append(Declaration(word, *found, self.locator.place(start)))
            elif word == "table" and (table := _best(item)):
                self._check_predicate(table[:2], start)
                best.append(table)
            elif word == "table" and isinstance(item, Term) and item.name != "/":
                if not all(map(_is_index, item.args)):
                    hint = "write `min` or `max` for one argument and `_` for the others: `dist(_,_,min)`"
                    raise self.error(f"the modes of {excerpt(show(item))} are not supported", start, hint)
            else:
                message = f"expected a predicate, found {excerpt(show(item))}"
                raise self.error(message, start, f"write it like `:- {word} edge/2.`")
        return PrologDirective(tuple(declarations), tuple(best))

    def _several(self, read: Callable[[], _Item]) -> list[_Item]:
        items = [read()]
        while self.accept(","):
            self.deadline.check()
            items.append(read())
        return items

    def _starts_time(self, index: int) -> bool:
        return self.tokens[index][1] == "on" and self.tokens[index + 1][0] in ("number", "quoted")

    def _parent(self) -> Parent:
        place = self.locator.place(self.tokens[self.index][2])
        return Parent(self.state(), place)

    def _fact(self) -> Command:
        place = self.locator.place(self.tokens[self.index][2])
        return Command(Rule(self.head()), place, plain=True)

    def _predicate(self, directive: str) -> Indicator:
        _, text, start = self.tokens[self.index]
        if text in ("-", "¬"):
            if directive == "#transient":
                hint = "assert its rules with `assert event`"
                raise self.error("a strongly negated predicate cannot be transient", start, hint)
            raise self.error(
                f"{directive} cannot name a strongly negated predicate", start, "delete the sign"
            )
        name = self.name("a predicate, such as `alarm/1`")
        if not self.accept("/"):
            raise self.unexpected("`/` and the number of arguments", f"write it like `{directive} alarm/1.`")
        found = name, self.natural("the number of arguments")
        if directive not in ("#transient", "#symbolic"):
            self._check_predicate(found, start)
        if directive in ("#functional", "#required") and not found[1]:
            hint = f"its last argument is the value, as in `{directive} rate/1.`"
            raise self.error(f"a {directive[1:]} predicate needs an argument", start, hint)
        return found

    def _check_predicate(self, predicate: Indicator, start: int) -> None:
        name, arity = predicate
        if arity > _MOST_ARGUMENTS:
            raise self.error("no predicate has so many arguments", start, "the number is its arity")
        fault = (
            "it is a sign" if predicate == ("-", 1) else atom_fault(compound(name, ("a",) * arity), head=True)
        )
        if fault:
            message = f"{excerpt(show(name))}/{arity} cannot be declared: {fault}"
            raise self.error(message, start, "name a predicate of your own")


def _listed(value: Value) -> list[Value]:
    return list(value) if isinstance(value, tuple) else operands(value, ",")


def _as_indicator(item: Value) -> Indicator | None:
    if isinstance(item, Term) and indicator(item) == ("/", 2):
        name, arity = unsigned(item.args[0]), item.args[1]
        if isinstance(name, str) and isinstance(arity, int) and arity >= 0:
            return name, arity
    return None


def _is_index(mode: Value) -> bool:
    return isinstance(mode, Variable) or mode in ("index", "+")


def _best(item: Value) -> tuple[str, int, int, str] | None:
    """The name, arity, position and order of a table such as `dist(_,_,min)`."""
    if not isinstance(item, Term):
        return None
    modes = [(position, mode) for position, mode in enumerate(item.args, 1) if not _is_index(mode)]
    if len(modes) != 1 or modes[0][1] not in ("min", "max"):
        return None
    return item.name, len(item.args), modes[0][0], str(modes[0][1])
