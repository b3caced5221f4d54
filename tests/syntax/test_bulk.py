"""The quick routes must give what the parser gives, and Prolog must read their text the same way."""

import subprocess
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax_support import fact_texts, faulty_fact_texts, read, seeded, spelled_out, term, values

from topdown import KnowledgeBase
from topdown.errors import LimitError, ParseError, StateError
from topdown.limits import Limits
from topdown.syntax import (
    FactRun,
    StateRun,
    Term,
    Variable,
    bulk,
    canonical,
    make_source,
    outlines,
    pacing,
    read_document,
    show_rule,
    sort_key,
    variables,
)

# Writes each term of standard input, with its line, in a form that does not depend on quoting or operators.
DESCRIBE = r"""
main :-
    set_stream(user_input, encoding(utf8)),
    read_string(user_input, _, Text), open_string(Text, In),
    repeat,
    read_term(In, Term, [term_position(Position)]),
    (   Term == end_of_file
    ->  !
    ;   stream_position_data(line_count, Position, Line),
        term_variables(Term, Variables), describe(Variables, Term, Description),
        format("~q~n", [[Line, Description]]), fail
    ).

describe(Vs, T, [var, N]) :- var(T), !, once((nth0(N, Vs, V), V == T)).
describe(_, T, T) :- ( number(T) ; T == [] ), !.
describe(_, T, [name, Codes]) :- atom(T), !, atom_codes(T, Codes).
describe(Vs, T, [term|Parts]) :-
    compound_name_arguments(T, Name, Args), maplist(describe(Vs), [Name|Args], Parts).
"""


def described(value, order):
    if isinstance(value, Variable):
        return "var", order.index(value)
    if isinstance(value, str):
        return "name", tuple(map(ord, value))
    if isinstance(value, Term):
        return "term", *(described(part, order) for part in (value.name, *value.args))
    if isinstance(value, tuple) and value:
        return "term", *(described(part, order) for part in ("[|]", value[0], value[1:]))
    return value


@pytest.fixture(scope="module")
def assert_prolog_reads(tmp_path_factory):
    script = tmp_path_factory.mktemp("prolog") / "describe.pl"
    script.write_text(DESCRIBE)

    def check(text, expected):
        arguments = ["swipl", "-f", "none", "-g", "main", "-t", "halt", script]
        done = subprocess.run(arguments, input=text.encode(), capture_output=True, timeout=60)
        assert done.stderr == b""
        found = [sort_key(term(line)) for line in done.stdout.decode().splitlines()]
        assert found == [sort_key((line, described(value, variables(value)))) for line, value in expected]

    return check


def examples(strategy, count):
    found = []
    seeded(count)(given(strategy)(lambda example: found.append(example)))()
    return found


def outcome(text, **options):
    try:
        document = read(text, **options)
    except ParseError as error:
        return str(error)
    return spelled_out(document), document.settings.background


def outcome_of_the_parser(text):
    with mock.patch.object(outlines.Models, "read", return_value=None):
        return outcome(text, bulk=False)


def test_facts_make_a_run_between_other_statements():
    (block,) = read("a :- b.\n" + "p(1, x).\n" * 100 + "c :- d.\nq.\n").states
    *before, run, _, _ = block.statements
    # The first fact may be read with the rule, if an earlier text had statements like them.
    assert len(before) <= 2
    assert run.text == "p(1, x).\n" * (101 - len(before))


def test_only_whole_states_make_a_run():
    run, last = read("#state.\nnot hot(s1).\n" * 10 + "a :- b.").states
    assert (run.count, run.text, len(last.statements)) == (9, "#state.\nnot hot(s1).\n" * 9, 2)


def test_long_runs_are_cut_into_pieces():
    (block,) = read("#state first.\n" + "member(user, group).\n" * 15_000).states
    assert [run.place.line for run in block.statements] == [2, 6_244, 12_486]
    assert [run.count for run in read("#state.\nhot(s1).\n" * 200_000).states] == [123_361, 76_639]


@seeded(300)
@given(fact_texts | faulty_fact_texts, st.sampled_from([30, bulk.PIECE]), st.sampled_from([64, 1 << 15]))
def test_bulk_and_general_routes_agree(text, piece, window):
    with mock.patch.multiple(bulk, PIECE=piece, WINDOW=window), mock.patch.object(pacing, "WINDOW", window):
        assert outcome(text) == outcome_of_the_parser(text)


def test_the_limit_on_depth_holds_in_a_run():
    text = "p(f([g(a)])).\n" * 20
    assert isinstance(read(text, limits=Limits(depth=3)).states[0].statements[0], FactRun)
    with pytest.raises(LimitError, match="--max-depth"):
        read(text, limits=Limits(depth=2))


@pytest.mark.filterwarnings("ignore::topdown.errors.TopdownWarning")
def test_prolog_stores_runs_as_the_same_facts_on_the_same_lines():
    kinds = set()
    for text in examples(fact_texts.filter(lambda t: "#back" not in t and t.count("#state s.") < 2), 150):
        kinds |= {type(run) for state in read(text).states for run in getattr(state, "statements", [state])}
        blocks = enumerate(read_document(make_source("<text>", text), bulk=False).states, 1)
        facts = [(number, fact) for number, block in blocks for fact in block.statements]
        with KnowledgeBase.from_text(text) as kb:
            uses = [use for state in kb.states for use in kb.rules(at=state.number)]
        stored = {(use.state, use.place.line, use.text) for use in uses}
        assert stored == {(number, fact.place.line, show_rule(fact.rule)) for number, fact in facts}, text
    assert {FactRun, StateRun} <= kinds


def test_prolog_reads_canonical_text_as_the_same_terms(assert_prolog_reads):
    extremes = [
        5e-324,
        1.7976931348623157e308,
        -(10**5000),
        "\0\x7f\U000d8000\U000dffff\U0010ffff",
        Term(".", "a", "b"),
        Term("[]", 1),
    ]
    terms = [Term("t", value) for value in examples(values, 400) + extremes]
    assert_prolog_reads("".join(f"{canonical(t)}.\n" for t in terms), enumerate(terms, 1))


def test_text_and_compounds_in_a_run_are_the_values_that_a_goal_names():
    with KnowledgeBase.from_text('note(1, "It\'s ""here"". 2", [at(x), []]).\n' * 10) as kb:
        assert kb.holds("note(1, 'It''s \"here\". 2', [at(x), []])")


def dated_states(headings):
    return "".join(f"#state{heading}.\np({n}).\nnot p({n - 1}).\n" for n, heading in enumerate(headings))


DAYS = [f" on 2020-01-{day:02}" for day in range(1, 13)]
MOMENTS = [" on 2020-02-01T09:30:00", "", " on 2020-02-01T09:30:00.250000Z", " on 2020-02-02T00:00:00Z"]


@pytest.mark.parametrize("piece", [4, bulk.PIECE])
def test_states_with_times_load_in_bulk_as_they_do_one_by_one(piece):
    text = dated_states(["", *DAYS, "", *MOMENTS, ""])
    with mock.patch.object(bulk, "PIECE", piece):
        assert any(isinstance(state, StateRun) for state in read(text).states)
        fast = KnowledgeBase.from_text(text)
    slow = KnowledgeBase.from_text(text, limits=Limits(digits=bulk.MAX_DIGITS - 1))
    assert list(fast.states) == list(slow.states)
    assert fast.translate("dlp") == slow.translate("dlp")
    assert fast.translate("prolog").split("\nstate(")[1:] == slow.translate("prolog").split("\nstate(")[1:]
    assert [use.place.line for use in fast.rules()] == [use.place.line for use in slow.rules()]
    assert [str(answer) for answer in fast.query("p(X)", at="2020-01-05")] == ["X = 5"]
    assert [str(answer) for answer in fast.query("p(X)", at="2020-02-01T09:30:00.1")] == ["X = 15"]
    assert fast.update("#state on 2020-02-02T00:00:00Z. q.") == 20


@pytest.mark.parametrize(
    ("heading", "error", "message"),
    [(" on 2020-02-30", ParseError, "no such time"), (" on 2019-01-01", StateError, "before its parent")],
)
def test_a_wrong_time_in_a_run_is_an_error_at_its_line(heading, error, message):
    with pytest.raises(error, match=message) as caught:
        KnowledgeBase.from_text(dated_states([*DAYS[:6], heading, *DAYS[6:]]))
    assert caught.value.place.line == 19
