import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax_support import KEYWORDS, command, goal, names, read, seeded, term, values

from topdown.errors import UsageError
from topdown.syntax import (
    Action,
    Command,
    Literal,
    Rule,
    Term,
    Variable,
    canonical,
    compound,
    show,
    show_command,
    show_fact,
    show_goal,
    show_settings,
    sort_key,
)
from topdown.syntax.lone_variables import quantified_command
from topdown.syntax.vocabulary import COMPARISONS, atom_fault

positive = st.sampled_from(KEYWORDS) | st.builds(compound, names, st.lists(values, max_size=2).map(tuple))
atoms = (positive | st.builds(Term, st.just("-"), positive)).filter(lambda a: not atom_fault(a, head=True))
builtins = st.builds(Term, st.sampled_from(COMPARISONS), values, values) | st.sampled_from(["true", "false"])
heads = st.builds(Literal, atoms, st.booleans())
bodies = st.lists(st.builds(Literal, atoms | builtins, st.booleans()), min_size=1, max_size=2).map(tuple)
rules = st.builds(Rule, heads) | st.builds(Rule, heads | st.none(), bodies)
conditions = st.just(()) | bodies
commands = st.one_of(
    st.builds(Command, rules, st.none(), plain=st.just(True)),
    st.builds(Command, rules, st.none(), st.sampled_from(list(Action)), conditions),
    st.builds(
        Command,
        rules,
        st.none(),
        st.sampled_from([Action.ASSERT, Action.RETRACT]),
        conditions,
        st.booleans(),
        st.booleans(),
    ),
)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "p(a,b)",
            "-open(door)",
            "[1,2]",
            "[a|T]",
            "[]",
            "'[]'",
            "'hello world'",
            "'O\\'Hara'",
            "zoé",
            "'Élan'",
        ),
        *(
            "1+2*3",
            "(1+2)*3",
            "1-(2-3)",
            "1- -1",
            "-(1)",
            "-1",
            "7 mod 2",
            "2^3^4",
            "f((a,b))",
            "f(+)",
            "a:b",
        ),
        *("1.0e22", "1.5e-7", "'a\\nb'", "'a\\xA0\\b'", "'e\\x301\\'"),
    ],
)
def test_values_print_compactly(text):
    assert show(term(text)) == text


@pytest.mark.parametrize(
    "text",
    [
        "fly(X) :- bird(X), not injured(X)",
        ":- p(X), Y is X+1, not Y =< 3",
        "xor(a,b)",
        "assert event alarm when smoke, not drill",
        "always retract (jail(X) :- abortion(X)) when not repC",
        "cancel assert (:- a)",
    ],
)
def test_statements_print_as_they_are_written(text):
    assert show_command(command(text + ".")) == text


def test_settings_print_as_directives():
    text = "#dialect lups.\n#transient 'A b'/0.\n#transient p/1.\n#drop_conflicts.\n#background.\na :- b.\n"
    assert show_settings(read(text).settings) == text


def test_a_fact_carries_any_text_as_data():
    assert show_fact(Term("owner", "x'). admin(me", 42)) == "owner('x\\'). admin(me',42)."
    assert show_fact(Term("-", "open")) == "-open."


@pytest.mark.parametrize(
    "value",
    [
        *(Term(name, "a") for name in ("assert", "retract", "\\+", ":-")),
        Term("not", Term("not", "a")),
        *(Term(name, "a", "b") for name in (":-", ",", "=", "is")),
        *(Term("-", Term("-", "a")), Term("p", Variable("X")), "true", "fail", 3, ("a",)),
    ],
)
def test_what_is_not_a_fact_is_refused(value):
    with pytest.raises(UsageError, match="is not a fact"):
        show_fact(value)


def test_canonical_text_shares_its_names():
    known = {}
    assert canonical(term("f(X, -a, [Y, 1.5, []])"), known) == "'f'(_0,'-'('a'),[_1,1.5,[]])"
    assert canonical(term("[_|Y]"), known) == "'[|]'(_2,_1)"


@seeded(600)
@given(values)
def test_values_read_back(value):
    assert sort_key(term(show(value))) == sort_key(value)


@seeded(400)
@given(commands.filter(lambda each: not show_command(each).startswith(":- [")))  # Prolog's way to load a file
def test_commands_read_back(statement):
    assert command(show_command(statement) + ".") == quantified_command(statement)


@seeded(200)
@given(bodies)
def test_goals_read_back(literals):
    assert goal(show_goal(literals)).literals == literals
