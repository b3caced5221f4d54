"""Shorthands and Hypothesis strategies for the tests of the syntax layer."""

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from topdown.errors import ParseError
from topdown.syntax import (
    FactRun,
    StateRun,
    Variable,
    compound,
    expand,
    expand_states,
    make_list,
    make_source,
    read_document,
    read_goal,
)
from topdown.syntax.operators import INFIX, PREFIX, SPELLINGS
from topdown.syntax.terms import to_value


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def read(text, **options):
    return read_document(make_source("kb.dlp", text), **options)


def goal(text, **options):
    return read_goal(make_source("goal", text), **options)


def term(text):
    return goal(f"p({text})").literals[0].atom.args[0]


def command(text, **options):
    (block,) = read(text, bulk=False, **options).states
    (statement,) = block.statements
    return statement


def refusal(reader, *args, **options):
    with pytest.raises(ParseError) as caught:
        reader(*args, **options)
    return caught.value


def position(item):
    return item.place.line, item.place.column


def spelled_out(document):
    """Every state and command with its position, whichever route read it."""
    states = []
    for state in document.states:
        blocks = expand_states(state) if isinstance(state, StateRun) else [state]
        assert len(blocks) == getattr(state, "count", 1)
        for block in blocks:
            commands = [c for s in block.statements for c in (expand(s) if isinstance(s, FactRun) else [s])]
            parents = [parent.state for parent in block.parents]
            states.append((position(block), block.name, parents, [(c, position(c)) for c in commands]))
    return states


KEYWORDS = ["assert", "retract", "always", "cancel", "event", "when", "holds", "at", "after", "not"]
AWKWARD = [
    "",
    "[]",
    "[|]",
    "{}",
    ".",
    "|",
    ";",
    "A",
    "_",
    "a b",
    "e\u0301",
    "\n\u0303",
    "\u00a0",
    "\ufeff",
    "\r",
]

names = st.one_of(
    st.sampled_from(["a", "p", "zoé", "東京", "true", "fail", "end_of_file", "dynamic"]),
    st.sampled_from(KEYWORDS),
    st.sampled_from([*INFIX, *PREFIX, *SPELLINGS]),
    st.sampled_from(AWKWARD),
    st.text(max_size=4),
)
named_variables = st.sampled_from([Variable("X"), Variable("_y"), Variable("Élan")])
values = st.recursive(
    names | st.integers() | st.floats(allow_nan=False, allow_infinity=False).map(to_value) | named_variables,
    lambda inner: st.one_of(
        st.builds(compound, names, st.lists(inner, min_size=1, max_size=3).map(tuple)),
        st.builds(compound, st.sampled_from(list(INFIX)), st.tuples(inner, inner)),
        st.builds(compound, st.sampled_from(list(PREFIX)), st.tuples(inner)),
        st.builds(make_list, st.lists(inner, max_size=3), st.just(()) | inner),
    ),
    max_leaves=8,
)

_PLAIN_LINES = [
    *("p(a).", "not p(a, b).", "-q(1,-2).", "not -r.", "f(1.5,-0.0,0).", "s('Zoë', '', '%', '[]').", "a. b."),
    *("p(not,is,dynamic).", "table(x).", "mod(1,2).", "cancel(x).", "always.", "p(end_of_file).", "#state."),
    *(
        "#state.",
        "#state. a.",
        "% #state. it's",
        "",
        "  ",
        "\tp(x). % note",
        "p('#state. a').",
        "p('\u2028\x85').",
    ),
]
_PLAIN_LINES += [
    *(
        "p(f(x),[1,[],g([not,a])],-1).",
        "p([not],not,-1,mod(1,2)).",
        "p('a''b','\\n\\'\\\\', ')', '. ').",
        '% ("',
    ),
    *('p("s", "it\'s", "a""b\\"", "[]", "1.5", "%").', "-p([1.5, f(0.25)]). % ]"),
]
_OTHER_LINES = [
    *(
        "end_of_file.",
        "p(0'c).",
        "p(1_000).",
        "p(007).",
        "p(1e3).",
        "p(1.0e3).",
        "a.%",
        "assert(a).",
        "p(X).",
    ),
    *('p("s").', "p('a''b').", "p('\\n').", "p([]).", "p(- 1).", "zoé.", "p(a,\nb).", "a :- b.", "a :-\nb."),
    *(
        "/*\n#state.\na.\n*/",
        "#state s.",
        "#state after 0.",
        "  #state.",
        "a. #state.",
        "#background.",
        "not(a).",
    ),
    *(
        "assert\na.",
        f"p({'9' * 50}).",
        f"p(1.{'3' * 50}).",
        "p(f(x)).",
        "'q'(a).",
        "#drop_conflicts.",
        "% \0",
    ),
]
_FAULTY_LINES = [
    "true.",
    "is(a,b).",
    "not not a.",
    "--a.",
    "p(1.e).",
    "a.b.",
    "p(a)",
    "not fail.",
    "p().",
    "p('a).",
    *(
        "p(f(a).",
        "p([a).",
        "p(a),q(b).",
        "p(a)).",
        "p(a,).",
        "p(f()).",
        "p([a]].",
        "p([a)]).",
        "p(a),[b]).",
        "p(a[b]).",
    ),
]


def _texts(lines):
    line = st.sampled_from(_PLAIN_LINES * 12 + lines)
    return st.builds(
        lambda found, end: "\n".join(found) + end,
        st.lists(line, min_size=12, max_size=50),
        st.sampled_from(["", "\n"]),
    )


fact_texts = _texts(_OTHER_LINES)
faulty_fact_texts = _texts(_OTHER_LINES + _FAULTY_LINES)
