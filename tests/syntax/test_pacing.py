"""Large texts are read in steps: the result is the same, and a deadline is looked at between them."""

import sys
import unicodedata

import pytest
from syntax_support import command, goal, read, term

from topdown.engine import runtime
from topdown.errors import LimitError
from topdown.limits import Deadline
from topdown.syntax import canonical, make_source, read_goals, read_source, show
from topdown.syntax.pacing import WINDOW
from topdown.tables import facts_source, read_tables

LONG = 40 * WINDOW


class Patience(Deadline):
    """A deadline that comes at its twentieth check, however fast the machine is."""

    def __init__(self):
        super().__init__(3600)
        self.checks = 0

    def check(self):
        self.checks += 1
        if self.checks >= 20:
            raise self.error()


ONE_TOKEN = {
    "name": "a" * LONG,
    "accented name": "é" * LONG,
    "variable": f"p({'X' * LONG})",
    "quoted": f"'{'a b ' * (LONG // 4)}'",
    "doubled quotes": "'" * (LONG + 2),
    "escapes": "'" + "\\n" * 100 + "'",
    "open quote": "'" + "a" * LONG,
    "spaces": "a" + " " * LONG,
    "list": f"p([{'a,' * (LONG // 2)}a])",
}


@pytest.mark.parametrize("kind", ONE_TOKEN)
@pytest.mark.parametrize(
    "reader", [read, goal, lambda text, deadline: read_goals(make_source("goals", text), deadline=deadline)]
)
def test_the_deadline_is_looked_at_within_one_token(reader, kind):
    with pytest.raises(LimitError, match="--timeout"):
        reader(ONE_TOKEN[kind] + ".", deadline=Patience())


TABLES = {"rows": "a,1\n" * 100, "cell": f'a,"{"x" * LONG}"', "wide": "a," * LONG}


@pytest.mark.parametrize("kind", TABLES)
def test_the_deadline_stops_a_table(tmp_path, kind):
    (tmp_path / "t.csv").write_text(TABLES[kind])
    with pytest.raises(LimitError, match="--timeout"):
        read_tables([("p", tmp_path / "t.csv")], header=False, deadline=Patience())


def test_the_deadline_stops_rows_that_never_end():
    with pytest.raises(LimitError, match="--timeout"):
        facts_source("p", iter(lambda: (1,), None), Patience())


def test_the_deadline_stops_the_composing_of_accents(tmp_path):
    (tmp_path / "kb.dlp").write_text("e\u0301" * LONG, encoding="utf-8")
    with pytest.raises(LimitError, match="--timeout"):
        read_source(tmp_path / "kb.dlp", deadline=Patience())


@pytest.mark.parametrize("shift", range(8))
def test_a_step_may_end_anywhere_in_an_escape(shift):
    start = "a" * (WINDOW - shift)
    assert term(f"'{start}\\x41\\''\\101\\'") == start + "A'A"


@pytest.mark.parametrize("shift", range(5))
def test_a_step_may_end_anywhere_in_a_letter(shift):
    start, letters = "é" * (WINDOW - shift), "ệ각"
    assert make_source("kb", start + unicodedata.normalize("NFD", letters)).text == start + letters


def test_long_tokens_are_read_whole():
    name = "a" * LONG
    text = f"{name} /*{name}*/ :- {' ' * LONG} %{name}\n b."
    rule = command(text).rule
    assert (rule.head.atom, rule.body[0].atom) == (name, "b")


@pytest.mark.parametrize("numeral", ["9" * LONG, "1_" * LONG + "1", "0x" + "f" * LONG], ids=len)
def test_a_long_numeral_is_refused_at_once(numeral):
    with pytest.raises(LimitError, match="--max-digits"):
        read(f"p({numeral}).")


def test_characters_of_every_plane_reach_prolog_and_come_back():
    codes = [*range(0x300), *range(0x300, sys.maxunicode, 0x7F), 0xD8000, 0xDFFFF, sys.maxunicode]
    text = "".join(chr(code) for code in codes if not 0xD800 <= code <= 0xDFFF)
    assert runtime.call(f"echo({canonical(text)})") == text
    assert term(show(text)) == text
