"""Reading goals: one on its own, or a file of them."""

from __future__ import annotations

from collections.abc import Iterator

from topdown.errors import ParseError
from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Place, Source
from topdown.syntax.diagnosis import MAX_ERRORS, raise_together
from topdown.syntax.operators import INFIX
from topdown.syntax.pacing import paced
from topdown.syntax.parser import Parser
from topdown.syntax.statements import Goal
from topdown.syntax.term_parser import Locator
from topdown.syntax.tokens import RawToken, bracket_change, next_token, statement_tokens

_LIMITS = Limits()


def read_goal(
    source: Source,
    *,
    dialect: str | None = None,
    own: frozenset[str] = frozenset(),
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
) -> Goal:
    """Read one goal. Its final stop is optional."""
    text = source.text
    parser = Parser(Locator(text, Place(source, 1)), dialect, own, limits, deadline)
    tokens = statement_tokens(text, 0, limits, deadline)
    parser.start(tokens)
    goal = parser.goal()
    if tokens[-1][0] == "stop" and (rest := next_token(text, tokens[-1][2] + 1, deadline)) < len(text):
        hint = "join literals with commas, or ask the goals one at a time"
        raise parser.error("the goal goes on after its full stop", rest, hint)
    return goal


def read_goals(
    source: Source,
    *,
    dialect: str | None = None,
    own: frozenset[str] = frozenset(),
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
) -> list[Goal]:
    """Read goals that end at a stop, or at the end of a line where they are complete."""
    parser = Parser(Locator(source.text, Place(source, 1)), dialect, own, limits, deadline)
    goals = []
    errors = []
    for tokens in _goal_tokens(source.text, limits, deadline):
        deadline.check()
        parser.start(tokens)
        try:
            goals.append(parser.goal())
        except ParseError as error:
            errors.append(error)
            if len(errors) == MAX_ERRORS:
                break
    raise_together(errors)
    return goals


def _goal_tokens(text: str, limits: Limits, deadline: Deadline) -> Iterator[list[RawToken]]:
    position = 0
    while position < len(text):
        tokens = statement_tokens(text, position, limits, deadline)
        goal: list[RawToken] = []
        brackets = 0
        for token in paced(tokens, deadline):
            if goal and brackets <= 0 and _between_goals(text, goal, token):
                yield [*goal, ("end", "", token[2])]
                goal, brackets = [], 0
            goal.append(token)
            brackets += bracket_change(token)
        if goal[0][0] != "end":
            yield goal
        position = tokens[-1][2] + len(tokens[-1][1])


def _between_goals(text: str, goal: list[RawToken], token: RawToken) -> bool:
    kind, last, start = goal[-1]
    if last == "?":
        return token[0] != "stop"
    if kind == "operator" or last in INFIX or last in ("not", "?-") or text.find("\n", start, token[2]) < 0:
        return False
    continues = token[1] in INFIX and token[1] != "-" and token[0] != "name"
    return not continues and token[0] != "stop"
