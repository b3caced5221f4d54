"""Reading rules, commands and goals from the tokens of one statement."""

from __future__ import annotations

import re

from topdown.errors import ParseError, TopdownWarning, UsageError
from topdown.syntax.body_parser import BodyParser
from topdown.syntax.lone_variables import quantified_command
from topdown.syntax.operators import NECKS
from topdown.syntax.pacing import paced
from topdown.syntax.statements import Action, Command, Goal, Literal, Rule
from topdown.syntax.times import TIME, TIME_HINT, Time, read_time, show_time
from topdown.syntax.vocabulary import COMMAND_VERBS

_COMMAND_STARTS = frozenset({*COMMAND_VERBS, "always", "cancel"})
KEYWORDS = frozenset({*_COMMAND_STARTS, "event", "when", "holds", "at"})
_UNREAD_DECLARATIONS = ("multifile", "initialization", "meta_predicate")


class Parser(BodyParser):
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
            return quantified_command(Command(rule, place, plain=True))
        event = self._event(cancel)
        rule = self._rule()
        condition = self.body() if self.accept("when") else ()
        self.stop()
        action = Action("cancel " * cancel + (verb or "assert"))
        return quantified_command(Command(rule, place, action, condition, persistent, event))

    def goal(self) -> Goal:
        """A goal that takes up all the tokens."""
        known = len(self.warnings)
        self.accept("?-")
        kind, _, start = self.tokens[self.index]
        if kind in ("end", "stop"):
            raise self.error("the goal is empty", start, "a goal looks like `fly(X), not penguin(X)`")
        place = self.locator.place(start)
        holds = self._keyword("holds")
        literals = self.body()
        state = self.state() if holds and self.accept("at") else None
        self.accept("?")
        kind, text, _ = self.tokens[self.index]
        if kind not in ("end", "stop"):
            hint = "separate literals with commas"
            if text in NECKS:
                hint = "a goal is not a rule; add rules with an update"
            elif text == "at":
                hint = "name a state with `holds GOAL at STATE`"
            raise self.unexpected("`,` or the end of the goal", hint)
        return Goal(literals, place, state, self.take_warnings(known), self.symbolic)

    def take_warnings(self, known: int) -> tuple[TopdownWarning, ...]:
        """Remove and return the warnings after the first `known`."""
        found = tuple(self.warnings[known:])
        del self.warnings[known:]
        return found

    def state(self) -> int | str:
        """A state's number or name, or the text of a time."""
        if self.tokens[self.index][0] == "number":
            if self.tokens[self.index + 1][1] == "-":
                return show_time(self.time())
            return self.natural("a state's number")
        return self.name("a state's number or name")

    def time(self) -> Time:
        """A time, with or without quotes."""
        token = kind, _, start = self.tokens[self.index]
        if kind == "quoted":
            text = self.atom(token)
            self.index += 1
        else:
            found = re.compile(TIME).match(self.locator.text, start)
            text = found[0] if found else ""
            while self.tokens[self.index][2] < start + len(text):
                self.index += 1
            if self.end_of_previous() != start + len(text) or self._runs_on():
                text = ""
        try:
            when = read_time(text)
        except UsageError as error:
            raise self.error(error.message, start, error.hint) from None
        if when is None:
            raise self.error("expected a time", start, TIME_HINT)
        return when

    def _runs_on(self) -> bool:
        kind, text, _ = self.tokens[self.index]
        return self.touches_next(self.index - 1) and kind not in ("stop", "end") and text not in (",", "?")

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
        return (kind in ("directive", "name", "quoted") or text in (*NECKS, "?-")) and self._on_new_line()

    def _missing_stop(self) -> ParseError:
        if self.lacks_stop():
            hint = "end the statement with `.`, or continue its body with `,`"
            return self.error("missing full stop", self.end_of_previous(), hint)
        hint = "separate the literals of a body with commas, and end each statement with `.`"
        if self.tokens[self.index - 1][1] in _UNREAD_DECLARATIONS:
            hint = "this declaration of Prolog has no meaning here: delete the statement"
        elif self.tokens[self.index][1] == "->":
            hint = "a rule is written `head :- body.`, and `->` is if-then-else inside a body"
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
            if not self._enclosing_parentheses() and self.tokens[self._closers()[0] + 1][1] in NECKS:
                message = f"`{word}` is reserved for commands, and cannot be the head of a rule"
                raise self.error(message, start, f"write `{word} RULE when GOAL.`, or rename the predicate")
        elif self.tokens[self.index + 1][1] in NECKS:
            self.index += 1
        elif not self._keyword(word):
            return None
        return word

    def _event(self, cancel: bool) -> bool:
        _, word, start = self.tokens[self.index]
        if word != "event":
            return False
        if not cancel and self.tokens[self.index + 1][1] in NECKS:
            hint = "write `event (:- BODY)` for a constraint, or `(event :- BODY)` for a rule with that head"
            self.warn("`event :- ...` is read as an event whose rule is a constraint", start, hint)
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
        if self.tokens[closers[0] + 1][1] in NECKS:
            return 0
        return next((i for i, closer in enumerate(closers) if closer != closers[0] - i), len(closers))

    def _rule(self) -> Rule:
        parentheses = self._enclosing_parentheses() if self.tokens[self.index][1] == "(" else 0
        self.index += parentheses
        head = None if self.tokens[self.index][1] in NECKS else self.head()
        body: tuple[Literal, ...] = ()
        if self.tokens[self.index][1] in NECKS:
            self.index += 1
            body = self.body()
        for _ in range(parentheses):
            if not self.accept(")"):
                raise self.unexpected("`)`", "the parentheses of a command hold one rule")
        return Rule(head, body)
