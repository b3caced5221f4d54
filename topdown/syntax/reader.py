"""Reading whole texts: documents and goals."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from topdown.errors import ParseError
from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Place, Source
from topdown.syntax import bulk as runs
from topdown.syntax import shortcut
from topdown.syntax.diagnosis import diagnose, excerpt
from topdown.syntax.pacing import paced, without_collections
from topdown.syntax.parser import Parser
from topdown.syntax.statements import Block, Command, Document, FactRun, Goal, Parent, Settings, StateRun
from topdown.syntax.term_parser import Locator
from topdown.syntax.tokens import RawToken, bracket_change, next_token, statement_tokens
from topdown.syntax.vocabulary import DIALECTS, INFIX

_MAX_ERRORS = 20
_DIRECTIVES = ("#state", "#background", "#dialect", "#transient", "#drop_conflicts")
_LIMITS = Limits()


def read_document(
    source: Source,
    *,
    dialect: str | None = None,
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
    bulk: bool = True,
) -> Document:
    """Read a text under the dialect of the texts before it. The settings returned are the text's own."""
    reader = _DocumentReader(source.text, Place(source, 1), dialect, limits, deadline)
    try:
        with without_collections(source.text):
            return reader.read(bulk=bulk and dialect != "revision" and limits.digits >= runs.MAX_DIGITS)
    except _RevisionDeclared:
        return read_document(source, dialect="revision", limits=limits, deadline=deadline)


def expand(run: FactRun) -> list[Command]:
    """The facts of a run, each with its place."""
    return [fact for block in _blocks(run) for fact in block.statements if isinstance(fact, Command)]


def expand_states(run: StateRun) -> list[Block]:
    """The states of a run, with their facts as commands."""
    return _blocks(run)


def read_goal(
    source: Source, *, dialect: str | None = None, limits: Limits = _LIMITS, deadline: Deadline = NEVER
) -> Goal:
    """Read one goal. Its final stop is optional."""
    text = source.text
    parser = Parser(Locator(text, Place(source, 1)), dialect, limits, deadline)
    tokens = statement_tokens(text, 0, limits, deadline)
    parser.start(tokens)
    goal = parser.goal()
    if tokens[-1][0] == "stop" and (rest := next_token(text, tokens[-1][2] + 1, deadline)) < len(text):
        hint = "join literals with commas, or ask the goals one at a time"
        raise parser.error("the goal goes on after its full stop", rest, hint)
    return goal


def read_goals(
    source: Source, *, dialect: str | None = None, limits: Limits = _LIMITS, deadline: Deadline = NEVER
) -> list[Goal]:
    """Read goals that end at a stop, or at the end of a line where they are complete."""
    parser = Parser(Locator(source.text, Place(source, 1)), dialect, limits, deadline)
    goals = []
    errors = []
    for tokens in _goal_tokens(source.text, limits, deadline):
        deadline.check()
        parser.start(tokens)
        try:
            goals.append(parser.goal())
        except ParseError as error:
            errors.append(error)
            if len(errors) == _MAX_ERRORS:
                break
    _raise_together(errors)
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


def _blocks(run: FactRun | StateRun) -> list[Block]:
    document = _DocumentReader(run.text, run.place, None, _LIMITS, NEVER).read(bulk=False)
    return [block for block in document.states if isinstance(block, Block)]


def _raise_together(errors: list[ParseError]) -> None:
    if errors:
        errors[0].others = tuple(errors[1:])
        raise errors[0]


class _RevisionDeclared(Exception):
    """The dialect changes the meaning of what was already read, so the text is read again."""


class _DocumentReader:
    def __init__(
        self, text: str, origin: Place, dialect: str | None, limits: Limits, deadline: Deadline
    ) -> None:
        self._text = text
        self._dialect = dialect
        self._deadline = deadline
        self._locator = Locator(text, origin)
        self._parser = Parser(self._locator, dialect, limits, deadline)
        self._settings = Settings()
        self._transient: set[tuple[str, int]] = set()
        self._background: list[Command] = []
        self._in_background = False
        self._states: list[Block | StateRun] = []
        self._block: Block | None = None  # the open state, whose statements are still being gathered
        self._statements: list[Command | FactRun] = []
        self._errors: list[ParseError] = []

    def read(self, *, bulk: bool) -> Document:
        text = self._text
        bulk = bulk and not runs.is_short(text, 0, len(text))
        position = scanned = 0
        while len(self._errors) < _MAX_ERRORS:
            self._deadline.check()
            position = next_token(text, position, self._deadline)
            if position == len(text):
                break
            if bulk and position >= scanned and (not self._in_background or text[position] == "#"):
                scanned = runs.stretch_end(text, position, self._deadline)
                if not runs.is_short(text, position, scanned):
                    self._add_stretch(position, scanned)
                    position = scanned
                    continue
            position = self._read_statement(position)
        _raise_together(self._errors)
        self._close_state()
        settings = replace(
            self._settings, transient=frozenset(self._transient), background=tuple(self._background)
        )
        return Document(self._locator.source, settings, tuple(self._states), tuple(self._parser.warnings))

    def _read_statement(self, position: int) -> int:
        """Read one statement or note its error, and return where the next one begins."""
        parser = self._parser
        if parser.limits.digits >= shortcut.MAX_DIGITS and (
            simple := shortcut.read_simple_rule(self._text, position)
        ):
            self._add_command(Command(simple[0], self._locator.place(position), plain=True))
            return simple[1]
        tokens = statement_tokens(self._text, position, parser.limits, self._deadline)
        parser.start(tokens)
        try:
            if tokens[0][0] == "directive":
                self._directive()
            else:
                self._add_command(parser.command())
        except ParseError as error:
            self._errors.append(error)
            if parser.lacks_stop():
                return parser.tokens[parser.index][2]
        return tokens[-1][2] + len(tokens[-1][1])

    def _add_command(self, command: Command) -> None:
        if not self._in_background:
            self._add(command)
        elif command.plain:
            self._background.append(command)
        else:
            raise ParseError(
                "the background holds rules, not commands", command.place, "put `#state.` before it"
            )

    def _add(self, statement: Command | FactRun) -> None:
        if self._block is None:
            self._block = Block(statement.place)
        self._statements.append(statement)

    def _open_state(self, block: Block | None) -> None:
        self._close_state()
        self._block = block
        self._in_background = False

    def _close_state(self) -> None:
        if block := self._block:
            self._states.append(Block(block.place, block.name, block.parents, tuple(self._statements)))
        self._block, self._statements = None, []

    def _add_stretch(self, start: int, end: int) -> None:
        text = self._text
        position = runs.first_marker(text, start, end)
        self._add_facts(start, position)
        # The last state is whole only if nothing more can be added to it.
        whole = end == len(text) or text.startswith(("#state.", "#state "), end)
        while position < end:
            if whole and end - position <= runs.STATE_PIECES * runs.PIECE:
                cut = end
            else:
                cut = runs.last_marker(text, position, min(end, position + runs.STATE_PIECES * runs.PIECE))
            place = self._locator.place(position)
            if cut > position:
                self._open_state(None)
                run = text[position:cut]
                self._states.append(StateRun(run, place, runs.count_states(run)))
            else:
                self._open_state(Block(place))
                position += len(runs.MARKER)
                cut = runs.first_marker(text, position, end)
                self._add_facts(position, cut)
            position = cut

    def _add_facts(self, start: int, end: int) -> None:
        text = self._text
        if runs.is_short(text, start, end):
            while (start := next_token(text, start)) < end:
                start = self._read_statement(start)
            return
        for first, last in runs.fact_pieces(text, start, end):
            first = next_token(text, first, self._deadline)
            if first < last:
                self._add(FactRun(text[first:last], self._locator.place(first)))

    def _directive(self) -> None:
        parser = self._parser
        _, word, start = parser.tokens[0]
        place = self._locator.place(start)
        if word not in _DIRECTIVES:
            raise _unknown_directive(parser.tokens[0], place)
        parser.index = 1
        if word == "#state":
            self._state(place)
        elif self._settings.place is None:
            self._settings = replace(self._settings, place=place)
        if word == "#background":
            self._in_background = True
        elif word == "#drop_conflicts":
            self._settings = replace(self._settings, drop_conflicts=True)
        elif word == "#dialect":
            self._declare_dialect()
        elif word == "#transient":
            self._declare_transient()
        parser.stop()

    def _state(self, place: Place) -> None:
        parser = self._parser
        self._in_background = False
        name = None
        kind, word, start = parser.tokens[1]
        names_parents = word == "after" and parser.tokens[2][0] != "stop"
        if names_parents and parser.tokens[2][1] == "after":
            names_parents = not parser.starts_term(3)
        if kind == "number":
            hint = "states are numbered in the order read: write `#state.`, or give a name"
            raise parser.error("a state cannot be given a number", start, hint)
        if kind != "stop" and not names_parents and not parser.lacks_stop():
            name = parser.name("a state's name")
        parents = []
        more = parser.accept("after")
        while more:
            where = self._locator.place(parser.tokens[parser.index][2])
            parents.append(Parent(parser.state(), where))
            more = parser.accept(",")
        self._open_state(Block(place, name, tuple(parents)))

    def _declare_dialect(self) -> None:
        parser = self._parser
        start = parser.tokens[1][2]
        dialect = parser.name("a dialect")
        if dialect not in DIALECTS:
            hint = "the dialects are `lups` and `revision`; with no directive, commands are those of LUPS*"
            raise parser.error(f"unknown dialect `{excerpt(dialect)}`", start, hint)
        if self._dialect not in (None, dialect):
            raise parser.error(
                f"the dialect is already `{self._dialect}`", start, "a knowledge base has one dialect"
            )
        if dialect == "revision" and not parser.revision:
            raise _RevisionDeclared
        self._dialect = dialect
        self._settings = replace(self._settings, dialect=dialect)

    def _declare_transient(self) -> None:
        parser = self._parser
        while True:
            _, text, start = parser.tokens[parser.index]
            if text in ("-", "¬"):
                hint = "assert its rules with `assert event`"
                raise parser.error("a strongly negated predicate cannot be transient", start, hint)
            name = parser.name("a predicate, such as `alarm/1`")
            if not parser.accept("/"):
                raise parser.unexpected(
                    "`/` and the number of arguments", "write it like `#transient alarm/1.`"
                )
            self._transient.add((name, parser.natural("the number of arguments")))
            if not parser.accept(","):
                return


def _unknown_directive(token: RawToken, place: Place) -> ParseError:
    from difflib import get_close_matches

    if found := diagnose(token):
        return ParseError(found[0], place, found[1])
    close = get_close_matches(token[1][:40].lower(), _DIRECTIVES, 1, 0.7)
    hint = f"did you mean {close[0]}?" if close else f"the directives are {', '.join(_DIRECTIVES)}"
    return ParseError(f"unknown directive {excerpt(token[1])}", place, hint)
