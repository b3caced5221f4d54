"""Statements that differ only in their names and numbers, and so are parsed once between them.

`p1(X) :- q(X,5).` and `p2(X) :- r(X,7).` have one *outline*, and their *cells* are `p1 q 5` and `p2 r 7`.
When an outline comes a second time, the parser reads it with a marker in each cell, and that is its *model*.
A statement with a model goes to Prolog as the model's text with its own cells, and is parsed only if
something asks for its rule. What the parser would fault or warn of has no model.
"""

from __future__ import annotations

import re
import string
from functools import lru_cache, partial

from topdown.errors import TopdownError
from topdown.limits import NEVER, Limits
from topdown.places import Place, Source
from topdown.syntax.body_parser import NameTaken
from topdown.syntax.builtins import KINDS
from topdown.syntax.forms import AGGREGATES
from topdown.syntax.operators import INFIX, PREFIX
from topdown.syntax.parser import KEYWORDS, Parser
from topdown.syntax.printer import show_command
from topdown.syntax.statements import Command, Model, unparsed
from topdown.syntax.term_parser import Locator
from topdown.syntax.tokens import statement_tokens

_LONGEST = 1_000  # characters
_MOST_OUTLINES = 4_000
_STATEMENT = re.compile(
    r"""((?![:<←?])[^.'"%#]*(?:(?:\.[0-9]|'[^'\\\n]*'|"[^"\\\n]*")[^.'"%#]*)*\.)(?!\S)\s*"""
)
# A cell is a name, an integer that is no part of a float or a date, or text that always needs its quotes.
_CELL = re.compile(
    r"""(\b[a-z][A-Za-z0-9_]*\b"""
    r"""|(?<=[(, ]['"])(?:[A-Z0-9]|/\b)[ !#-&(-\[\]-~]*(?=['"])"""
    r"""|(?<![\w.:+-])(?:0|[1-9][0-9]{0,11})(?![\w:-]|\.[0-9]))"""
)
_SPECIAL = frozenset({*(name for name, _ in (*KINDS, *AGGREGATES)), *INFIX, *PREFIX, *KEYWORDS, "in", "out"})
# A marker has the kind of its cell, which the first character shows.
_KIND = {
    **dict.fromkeys(string.ascii_lowercase, "q"),
    **dict.fromkeys(string.ascii_uppercase + "/", "Q"),
    **dict.fromkeys(string.digits, "9"),
}
_MARK = "071942386"
MARKER = re.compile(f"[qQ9]{_MARK}([0-9]{{3}})")


class Models:
    """The outlines that have come under one dialect, set of taken names and limits."""

    def __init__(self, dialect: str | None, own: frozenset[str], limits: Limits) -> None:
        self._parse = partial(_parse, dialect, own, limits)
        self._known: dict[tuple[str, ...], Model | bool] = {}  # or else whether to try for a model

    def read(self, locator: Locator, position: int) -> tuple[Command, int] | None:
        """The statement at a position and the offset after it, or None if it has no model."""
        found = _STATEMENT.match(locator.text, position, position + _LONGEST)
        if found is None or found.end() == position + _LONGEST:
            return None
        pieces = _CELL.split(found[1])
        cells = pieces[1::2]
        pieces[1::2] = [cell if cell in _SPECIAL else _KIND[cell[0]] for cell in cells]
        model = self._known.get(outline := tuple(pieces))
        if model is None:
            if len(self._known) >= _MOST_OUTLINES:
                self._known.clear()
            self._known[outline] = True
        elif model is True:
            model = self._known[outline] = self._model(pieces) or False
        if not isinstance(model, Model):
            return None
        return unparsed(model, cells, found[1], locator.place(position)), found.end()

    def _model(self, pieces: list[str]) -> Model | None:
        if _MARK in "".join(pieces):
            return None
        kinds = enumerate(pieces[1::2])
        pieces[1::2] = [kind if kind in _SPECIAL else f"{kind}{_MARK}{index:03}" for index, kind in kinds]
        try:
            command = self._parse("".join(pieces))
        except (TopdownError, NameTaken):
            return None
        # How a subtraction such as 2024-1-2 is printed depends on whether its digits could be a date's.
        if command is None or re.search("[0-9]-[0-9]+-[0-9]", show_command(command)):
            return None
        return Model(command, self._parse)


def _parse(dialect: str | None, own: frozenset[str], limits: Limits, text: str) -> Command | None:
    """None if there is a warning or a declaration, or the statement ends before the text does."""
    parser = Parser(Locator(text, Place(Source("", text), 1)), dialect, own, limits, NEVER)
    parser.start(tokens := statement_tokens(text, 0, limits, NEVER))
    command = parser.command()
    return None if parser.warnings or parser.symbolic or tokens[-1][2] != len(text) - 1 else command


models_for = lru_cache(maxsize=8)(Models)
