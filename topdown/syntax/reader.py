"""Reading a whole text into states."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from topdown.errors import ParseError
from topdown.limits import NEVER, Deadline, Limits
from topdown.places import Place, Source
from topdown.syntax import bulk as runs
from topdown.syntax.body_parser import NameTaken
from topdown.syntax.diagnosis import MAX_ERRORS, raise_together
from topdown.syntax.directive_parser import DirectiveParser, PrologDirective
from topdown.syntax.operators import NECKS
from topdown.syntax.outlines import models_for
from topdown.syntax.predicates import Predicate
from topdown.syntax.statements import (
    Block,
    Command,
    Declaration,
    Document,
    Expectation,
    FactRun,
    Goal,
    Settings,
    StateRun,
)
from topdown.syntax.term_parser import Locator
from topdown.syntax.tokens import next_token, statement_tokens

_LIMITS = Limits()
_BARE_STATE = runs.MARKER + "\n"
_STATE_OF_COMMANDS = (_BARE_STATE + "assert ", _BARE_STATE + "retract ")  # which no run can begin with
_BATCH = 256  # statements between looks at the deadline
_NO_SETTINGS = Settings()


def read_document(
    source: Source,
    *,
    dialect: str | None = None,
    own: frozenset[str] = frozenset(),
    limits: Limits = _LIMITS,
    deadline: Deadline = NEVER,
    bulk: bool = True,
) -> Document:
    """Read a text under the `dialect` and the `own` of the texts before it. The settings are its own."""
    bulk = bulk and limits.digits >= runs.MAX_DIGITS
    if bulk and dialect != "revision" and runs.is_flat_lines(source.text):  # as most updates are
        run = FactRun(source.text.removesuffix("\n") + "\n", Place(source, 1))
        return Document(source, _NO_SETTINGS, (Block(run.place, None, (), (run,)),), own=own)
    taken: list[Declaration] = []
    while True:
        locator = Locator(source.text, Place(source, 1))
        reader = _DocumentReader(DirectiveParser(locator, dialect, own, limits, deadline), dialect, taken)
        try:
            return reader.read(bulk=bulk and dialect != "revision")
        except _RevisionDeclared:
            dialect = "revision"
        except NameTaken as head:
            own |= {head.name}
            taken.append(Declaration("own", head.name, head.arity, locator.place(head.offset)))


def read_external(source: Source) -> Declaration:
    """Read what would follow `#external`, such as `distance(+,+,-)`."""
    parser = DirectiveParser(Locator(source.text, Place(source, 1)), None, frozenset(), _LIMITS, NEVER)
    parser.start(statement_tokens(source.text, 0, _LIMITS, NEVER))
    declaration = parser.external()
    if parser.tokens[parser.index][0] != "end":
        raise parser.unexpected("the end of the text")
    return declaration


def expand(run: FactRun) -> list[Command]:
    """The facts of a run, each with its place."""
    return [fact for block in _blocks(run) for fact in block.statements if isinstance(fact, Command)]


def expand_states(run: StateRun) -> list[Block]:
    """The states of a run, with their facts as commands."""
    return _blocks(run)


def _blocks(run: FactRun | StateRun) -> list[Block]:
    parser = DirectiveParser(Locator(run.text, run.place), None, frozenset(), _LIMITS, NEVER)
    document = _DocumentReader(parser, None, []).read(bulk=False)
    return [block for block in document.states if isinstance(block, Block)]


class _RevisionDeclared(Exception):
    """The dialect changes the meaning of what was already read, so the text is read again."""


class _DocumentReader:
    def __init__(self, parser: DirectiveParser, dialect: str | None, taken: list[Declaration]) -> None:
        self._parser = parser
        self._locator = parser.locator
        self._text = parser.locator.text
        self._deadline = parser.deadline
        self._dialect = dialect
        self._models = models_for(dialect, parser.own, parser.limits)
        self._settings = _NO_SETTINGS
        self._background: list[Command] = []
        self._in_background = False
        self._states: list[Block | StateRun] = []
        self._block: Block | None = None  # the open state, whose statements are still being gathered
        self._statements: list[Command | FactRun] = []
        self._count = 0  # of the states begun
        self._declarations: list[Declaration] = []  # of the open state
        self._stateless = list(taken)
        self._expectations: list[Expectation] = []
        self._queries: list[Goal] = []
        self._semantics: str | None = None
        self._errors: list[ParseError] = []

    def read(self, *, bulk: bool) -> Document:
        text = self._text
        bulk = bulk and not runs.is_short(text, 0, len(text))
        position = scanned = 0
        while position < len(text) and len(self._errors) < MAX_ERRORS:
            self._deadline.check()
            position = next_token(text, position, self._deadline)
            if position == len(text):
                break
            if bulk and position >= scanned and (not self._in_background or text[position] == "#"):
                flat, scanned = runs.stretch_ends(text, position, self._deadline)
                if not runs.is_short(text, position, scanned) and self._is_well_bracketed(flat, scanned):
                    self._add_stretch(position, scanned)
                    position = scanned
                    continue
            position = self._read_statement(position)
        raise_together(self._errors)
        self._close_state()
        if self._background:
            self._settings = replace(self._settings, background=tuple(self._background))
        return Document(
            self._locator.source,
            self._settings,
            tuple(self._states),
            tuple(self._parser.warnings),
            tuple(self._stateless),
            tuple(self._expectations),
            tuple(self._queries),
            self._parser.own,
            self._semantics,
        )

    def _is_well_bracketed(self, start: int, end: int) -> bool:
        return runs.is_well_bracketed(self._text, start, end, self._parser.limits.depth, self._deadline)

    def _read_by_outlines(self, position: int) -> int:
        """Read the statements that have models, up to a fact, which may begin a run. Returns their end."""
        for _ in range(_BATCH):
            if self._text.startswith(_STATE_OF_COMMANDS, position):
                self._open_state(Block(self._locator.place(position)))
                position += len(_BARE_STATE)
            found = self._models.read(self._locator, position)
            if found is None or (self._in_background and not found[0].plain):
                break
            command, position = found
            self._add_command(command)
            if command.outline and command.plain and not command.outline[0].command.rule.body:
                break
        return position

    def _read_statement(self, position: int) -> int:
        """Read at least one statement or note its error, and return where the next one begins."""
        parser = self._parser
        if self._text.startswith(_BARE_STATE, position):
            self._open_state(Block(self._locator.place(position)))
            return position + len(_BARE_STATE)
        if (end := self._read_by_outlines(position)) > position:
            return end
        tokens = statement_tokens(self._text, position, parser.limits, self._deadline)
        parser.start(tokens)
        try:
            kind, first, start = tokens[0]
            if kind == "directive":
                self._directive(self._locator.place(start))
            elif first == "?-":
                self._queries.append(parser.goal())
                parser.stop()
            elif first in NECKS and (directive := parser.prolog_directive()):
                self._add_prolog_directive(directive, self._locator.place(start))
            else:
                self._add_command(command := parser.command())
                if parser.symbolic:
                    head = Predicate.of(command.rule.head.atom if command.rule.head else "false")
                    self._declare([Declaration("symbolic", head.name, head.arity, command.place)])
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
            self._open_first_state(statement.place)
        self._statements.append(statement)

    def _open_first_state(self, place: Place) -> None:
        """The statements before any `#state` make a state, and what was expected among them is in it."""
        self._open_state(Block(place))
        self._expectations = [replace(each, state=self._count) for each in self._expectations]

    def _open_state(self, block: Block | None) -> None:
        self._close_state()
        self._block = block
        self._count += block is not None
        self._in_background = False

    def _close_state(self) -> None:
        if block := self._block:
            contents = tuple(self._statements), tuple(self._declarations)
            self._states.append(Block(block.place, block.name, block.parents, *contents, block.time))
        self._block, self._statements, self._declarations = None, [], []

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
                count = runs.count_states(run)
                self._states.append(StateRun(run, place, count))
                self._count += count
            else:
                if text.startswith(runs.MARKER, position):
                    self._open_state(Block(place))
                    position += len(runs.MARKER)
                else:
                    position = self._read_statement(position)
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

    def _directive(self, place: Place) -> None:
        parser = self._parser
        word = parser.directive_word()
        if word == "#state":
            self._in_background = False
            self._open_state(parser.state_heading(place))
        elif word == "#expect":
            self._expectations.append(replace(parser.expectation(place), state=self._count))
        elif word == "#semantics":
            self._semantics = parser.name("a semantics, such as `refined`")
        elif word == "#external":
            self._declare(parser.externals())
        elif word in ("#hide", "#required", "#symbolic"):
            self._declare([Declaration(word[1:], *each, place) for each in parser.predicates(word)])
        elif word == "#merged":
            self._declare([parser.merged(place)])
        else:
            settings = self._with_setting(word)
            self._settings = replace(settings, place=settings.place or place)
        parser.stop()

    def _with_setting(self, word: str) -> Settings:
        settings = self._settings
        if word == "#drop_conflicts":
            return replace(settings, drop_conflicts=True)
        if word == "#dialect":
            return replace(settings, dialect=self._read_dialect())
        if word == "#transient":
            return replace(settings, transient=settings.transient.union(self._parser.predicates(word)))
        if word == "#functional":
            return replace(settings, functional=settings.functional.union(self._parser.predicates(word)))
        self._in_background = True
        return settings

    def _read_dialect(self) -> str:
        parser = self._parser
        dialect = parser.dialect()
        if self._dialect not in (None, dialect):
            message = f"the dialect is already `{self._dialect}`"
            raise parser.error(message, parser.tokens[1][2], "a knowledge base has one dialect")
        if dialect == "revision" and not parser.revision:
            raise _RevisionDeclared
        self._dialect = dialect
        return dialect

    def _add_prolog_directive(self, directive: PrologDirective, place: Place) -> None:
        if directive.is_statement and self._block is None and not self._in_background:
            self._open_first_state(place)
        self._declare(directive.declarations)
        for table in directive.best:
            self._settings = self._settings.merged(Settings(place=place, best=frozenset({table})))

    def _declare(self, declarations: Iterable[Declaration]) -> None:
        in_state = self._block is not None and not self._in_background
        (self._declarations if in_state else self._stateless).extend(declarations)
