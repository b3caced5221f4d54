import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax_support import KEYWORDS, command, goal, position, read, refusal, seeded, term

from topdown.errors import LimitError, TopdownError
from topdown.limits import Deadline, Limits
from topdown.syntax import (
    Literal,
    Term,
    is_builtin,
    is_complete,
    make_source,
    read_goals,
    show_command,
    show_goal,
    tokenize,
)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('"text"', "text"),
        ("'it''s \\x41\\\\u00e9\\n'", "it's Aé\n"),
        ("[0x1F, 0b11, 0'a, 0''', 1_000, 007, 1e3, -2.5]", (31, 3, 97, 39, 1000, 7, 1000.0, -2.5)),
        ("[a|[b|[]]]", ("a", "b")),
        ("1-2-3", Term("-", Term("-", 1, 2), 3)),
        ("2 -1", Term("-", 2, 1)),
        ("- 1", Term("-", 1)),
        ("2** -1*3", Term("*", Term("**", 2, -1), 3)),
        ("हिन्दी /* a, b */", "हिन्दी"),
    ],
)
def test_terms(text, value):
    assert Term("p", term(text)) == Term("p", value)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a <- \\+ b, not(c), (d, e).", "a :- not b, not c, d, e"),
        ("not ¬a ← ¬b.", "not -a :- -b"),
        ("a:-X!=1,X<=2,X=-1,fail.", "a :- X \\= 1, X =< 2, X = -1, false"),
        ("assert a :- b when c.", "assert (a :- b) when c"),
        ("assert(a :- b, c).", "assert (a :- b, c)"),
        ("retract(((a :- b))) when c.", "retract (a :- b) when c"),
        ("retract :- a, b.", "retract (:- a, b)"),
        ("always a when b.", "always assert a when b"),
        ("always event -a.", "always assert event -a"),
        ("always retract event (not a).", "always retract event not a"),
        ("cancel a :- b.", "cancel assert (a :- b)"),
        ("cancel retract a.", "cancel retract a"),
        ("cancel(order1).", "cancel(order1)"),
        ("cancel :- late.", "cancel :- late"),
        ("when(x) :- event, holds, at, after.", "when(x) :- event, holds, at, after"),
        ("assert event(x).", "assert event(x)"),
        ("assert event when a.", "assert (event) when a"),
        ("assert event when.", "assert event (when)"),
        ("assert event when when when.", "assert event (when) when when"),
    ],
)
def test_spellings(text, meaning):
    assert show_command(command(text)) == meaning


def test_builtins_are_the_listed_ones_only():
    literals = goal("true, X is 1, not X @< a, halt, shell(X), is(X)").literals
    assert [is_builtin(literal.atom) for literal in literals] == [True] * 3 + [False] * 3


def test_states_and_settings():
    document = read(
        "#transient p/1, q/0.\na.\n#state base.\n#background.\nb :- c.\n"
        "#state after after 0, base.\nd.\n#state after 2.\n#state after.\n#drop_conflicts."
    )
    found = [(s.place.line, s.name, [p.state for p in s.parents], len(s.statements)) for s in document.states]
    assert found == [
        (2, None, [], 1),
        (3, "base", [], 0),
        (6, "after", [0, "base"], 1),
        (8, None, [2], 0),
        (9, "after", [], 0),
    ]
    assert position(document.states[2].parents[1]) == (6, 23)
    settings = document.settings
    assert (settings.transient, settings.drop_conflicts, position(settings)) == (
        {("p", 1), ("q", 0)},
        True,
        (1, 1),
    )
    assert [show_command(rule) for rule in settings.background] == ["b :- c"]


def test_a_text_with_no_statement_has_no_state():
    assert read("% nothing\n#dialect lups.\n/* yet */").states == ()


def test_the_revision_dialect_applies_to_the_whole_text():
    document = read("out(a).\n" * 20 + "in(b) <- out(c), in(-d).\n#dialect revision.")
    assert [show_command(c) for c in document.states[0].statements[-2:]] == ["not a", "b :- not c, -d"]
    assert goal("out(a)", dialect="revision").literals == (Literal("a", True),)
    assert show_command(command("out(a).")) == "out(a)"


@pytest.mark.parametrize(
    ("text", "where", "message"),
    [
        ("a :- b\nc.", (1, 7), "missing full stop"),
        ("a.\nb(1)", (2, 5), "missing full stop"),
        ("#state\np(a).", (1, 7), "missing full stop"),
        ("p('abc).\nq.", (1, 3), "quote is never closed"),
        ("a. /* b.\nc.", (1, 4), "comment is never closed"),
        ("p(a, f(b).", (1, 2), "`(` is never closed"),
        ("p(a b).", (1, 5), "expected `,` or `)`, found `b`"),
        ("a :- b, !.", (1, 9), "the cut is not supported"),
        ("a ; b :- c.", (1, 3), "disjunction"),
        ("a | b.", (1, 3), "disjunction"),
        ("a :- (b *-> c).", (1, 9), "`*->` is not an operator"),
        ("{a}.", (1, 1), "choice rules"),
        ("1 {a; b} 1.", (1, 3), "choice rules"),
        ("a :- N = #count{X : p(X)}.", (1, 10), "aggregates"),
        ("a :- 2 {b}.", (1, 8), "aggregates"),
        ("p(1..3).", (1, 4), "intervals"),
        ("X == 1 :- a.", (1, 1), "`==` is a built-in"),
        ("p(\u2018a\u2019).", (1, 3), "curly quote"),
        ("p(o\u2019hara).", (1, 4), "curly quote"),
        ("p(a\u200b).", (1, 4), "U+200B ZERO WIDTH SPACE"),
        ("p(example.com).", (1, 10), "followed by a space"),
        ("p('C:\\data').", (1, 6), "unknown escape sequence \\d"),
        ("p(1e999).", (1, 3), "too large"),
        ("#stat.", (1, 1), "unknown directive #stat"),
        ("#dialect prolog.", (1, 10), "unknown dialect `prolog`"),
        ("#dialect lups. #dialect revision.", (1, 25), "already `lups`"),
        ("#transient -p/1.", (1, 12), "strongly negated"),
        ("#state 3.", (1, 8), "cannot be given a number"),
        ("#background.\nassert a.", (2, 1), "rules, not commands"),
        ("assert(a) :- b.", (1, 1), "reserved"),
        ("a when b.", (1, 3), "only a command"),
        ("cancel assert event a.", (1, 15), "takes no `event`"),
        ("X < 1 :- a.", (1, 1), "cannot be the head"),
        ("a :- b, X.", (1, 9), "the variable X"),
        ("a :- not not b.", (1, 6), "negated again"),
        ("not (b, c) :- a.", (1, 1), "joins literals"),
        ("my-fact.", (1, 1), "an operator, not a predicate"),
    ],
)
def test_errors_have_a_cause_and_a_place(text, where, message):
    error = refusal(read, text)
    assert message in error.message
    assert position(error) == where
    assert error.hint
    assert not error.others


def test_an_error_quotes_its_line():
    assert str(refusal(read, "#stat.")).splitlines() == [
        "kb.dlp:1:1: unknown directive #stat",
        "    #stat.",
        "    ^",
        "hint: did you mean #state?",
    ]


def test_errors_are_reported_together_up_to_a_cap():
    error = refusal(read, "a\nb ; c.\nok.\np('x).\nq(.")
    assert [e.place.line for e in (error, *error.others)] == [1, 2, 4, 5]
    assert len(refusal(read, "!.\n" * 100).others) == 19


def test_the_limit_on_depth_is_exact():
    assert read(f"-p({'s(' * 1000}z{')' * 1000}).").states
    for text in ("s(" * 1001 + "z" + ")" * 1001, "[" * 200_000, "- " * 20_000 + "a", "1+" * 1001 + "1"):
        with pytest.raises(LimitError, match="--max-depth"):
            read(f"p({text}).")


@pytest.mark.parametrize("number", ["1000", "0x3E8"])
def test_the_limit_on_digits_holds_on_every_route(number):
    with pytest.raises(LimitError, match=r"kb\.dlp:21:3: an integer has more than 3 digits"):
        read("p(999).\n" * 20 + f"p({number}).\n", limits=Limits(digits=3))


def test_reading_stops_at_the_deadline():
    with pytest.raises(LimitError, match="--timeout"):
        read("a :- b.\n" * 100, deadline=Deadline(1e-9))


@pytest.mark.parametrize(
    ("text", "literals", "state"),
    [
        ("?- a, not b.", "a, not b", None),
        ("holds fly(X), not a at 2?", "fly(X), not a", 2),
        ("holds -a at base", "-a", "base"),
        ("holds at(x) at at?", "at(x)", "at"),
        ("holds(x), holds", "holds(x), holds", None),
    ],
)
def test_goals(text, literals, state):
    found = goal(text)
    assert (show_goal(found.literals), found.state) == (literals, state)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "the goal is empty"),
        ("a. b.", "goes on after"),
        ("a :- b", "a goal is not a rule"),
        ("a,", "expected a term"),
    ],
)
def test_bad_goals(text, message):
    assert message in str(refusal(goal, text))


def test_a_file_of_goals():
    text = "a\n-b % note\n\nc,\n  d(1,\n2). e.\nholds f at 2?\nnot g\n"
    found = [(show_goal(g.literals), g.place.line) for g in read_goals(make_source("goals", text))]
    assert found == [("a", 1), ("-b", 2), ("c, d(1,2)", 4), ("e", 6), ("f", 7), ("not g", 8)]


def test_an_open_bracket_or_operator_asks_for_more():
    assert all(map(is_complete, ["", "fly(X)", "a :- b.", "p(')')", "a % b,", "p('a"]))
    assert not any(map(is_complete, ["p(a,", "a :-", "a, % more", "a /* b"]))


def test_tokens_have_kinds_and_offsets():
    assert list(tokenize("p(É) % c\n'x")) == [
        *(("name", "p", 0), ("punctuation", "(", 1), ("variable", "É", 2), ("punctuation", ")", 3)),
        *(("comment", "% c", 5), ("open_quote", "'x", 9)),
    ]


FRAGMENTS = [
    *KEYWORDS,
    *"()[]|,.'\"\\%-=?\n X1a",
    ":-",
    ". ",
    "/*",
    "0'",
    "#state",
    "#dialect",
    "#transient",
    "revision",
]


@seeded(1000)
@given(
    st.text()
    | st.lists(st.sampled_from(FRAGMENTS)).map("".join)
    | st.lists(st.sampled_from(FRAGMENTS)).map(" ".join)
)
def test_any_text_is_read_or_refused_with_a_place(text):
    assert "".join("".join(token.text for token in tokenize(text)).split()) == "".join(text.split())
    for reader in (read, goal, lambda text: read_goals(make_source("goals", text))):
        try:
            reader(text)
        except TopdownError as error:
            assert 1 <= error.place.column <= len(error.place.source.lines[error.place.line - 1]) + 1


def test_a_comparison_with_a_negative_number_is_not_taken_for_a_neck():
    assert "write `< -`" in refusal(read, "p(X) :- q(X), X<-1.").hint
