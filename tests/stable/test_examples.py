"""Blame and paths on programs worked out by hand."""

import pytest

from stable.residuals import Case
from topdown import stable
from topdown.errors import UsageError
from topdown.limits import NEVER


def written(rule):
    def text(literal):
        return literal[0] if literal[1] else f"not {literal[0]}"

    body = ", ".join(map(text, rule.body))
    return f"{text(rule.head) if rule.head else ''}{' :- ' if body else ''}{body}".strip()


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        ("a. b :- a. c. d :- c. :- b.", {"a", "b :- a", ":- b"}),
        ("c. a. not a :- c. d.", {"c", "a", "not a :- c"}),
        ("a :- not b. b :- not c. c :- not a. d.", {"a :- not b", "b :- not c", "c :- not a"}),
        ("a. #state. not a :- t. t. :- not a.", {"not a :- t", "t", ":- not a"}),
        ("a. #state. not a. #state. a :- b. b. :- a.", {"a :- b", "b", ":- a"}),
    ],
)
@pytest.mark.parametrize("semantics", ["refined", "dynamic", "strict"])
def test_culprits(text, blamed, semantics):
    case = Case(text)
    assert {written(case.origins[x]) for x in stable.culprits(case.residual, semantics, NEVER)} == blamed


@pytest.mark.parametrize(
    ("text", "world", "root", "edges"),
    [
        ("s :- not t. a :- t. t. #state. not t :- p. p.", "p s", "", ["1 p", "1 -t", "1 s", "2 -a"]),
        ("a. b :- a. #state. not b :- c. c :- not a. a :- not c.", "c", "-a", ["1 c", "1 -b"]),
        ("a. #state.", "", "-a", []),
    ],
)
def test_distinguished_path(text, world, root, edges):
    case = Case(text)
    names = {sign * n: mark + name for name, n in case.numbers.items() for sign, mark in ((1, ""), (-1, "-"))}
    path = stable.distinguished_path(case.residual, case.atoms(world.split()))
    assert [names[literal] for literal in path.root] == root.split()
    assert [f"{edge.kind} {' '.join(names[x] for x in edge.literals)}" for edge in path.edges] == edges


def test_an_unknown_semantics_is_refused():
    with pytest.raises(UsageError, match="unknown stable semantics 'wf'"):
        stable.consequences(Case("a.").residual, "wf", [], NEVER)
