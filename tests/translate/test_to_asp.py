"""Plain clingo solves the translation to the same models."""

import pytest
from clingo import ast
from reference import Reference
from translate_support import for_programs, loads, solved

from topdown import EvaluationError, KnowledgeBase, Term, UsageError
from topdown.syntax import show

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")
each_semantics = pytest.mark.parametrize("semantics", ["refined", "dynamic", "justified", "update"])

GROUND = "The program is ground"
FORCES_GROUNDING = "#background. :- 1/2 > 1.\n"


def assert_same_models(text, semantics, prefix=""):
    reference = Reference(text, semantics)
    if loads(reference, prefix + text, semantics):
        with KnowledgeBase.from_text(prefix + text, semantics=semantics) as kb:
            for at in {kb.newest // 2, kb.newest}:
                program = kb.translate("asp", at=at)
                assert GROUND in program or not prefix
                assert solved(program) == reference.models(at), f"at {at} of\n{text}\n{program}"


@each_semantics
@pytest.mark.parametrize("prefix", ["", FORCES_GROUNDING], ids=["variables", "ground"])
def test_random_programs(semantics, prefix):
    kinds = "sequence graph strong constraints variables background drop_conflicts everything instances"
    for_programs(
        kinds.split(), 15 if prefix else 30, lambda text: assert_same_models(text, semantics, prefix)
    )


@each_semantics
@pytest.mark.parametrize(
    "text",
    [
        "a. not a. #state. a :- a.",
        "a. #state. not a :- not a.",
        "a. #state. not a. #state. a :- a.",
        "a. #state after 0. not a. #state after 1, 2. a :- a.",
        "a. #state. not a. #state after 1. b. #state after 2, 3. not b :- not b.",
    ],
)
def test_programs_that_tell_the_semantics_apart(text, semantics):
    assert_same_models(text, semantics)


@each_semantics
@pytest.mark.parametrize(
    ("text", "keeps_variables"),
    [
        ("q(-7). q(2). p(Z) :- q(X), q(Y), Z is abs(X) * -Y - X // 2 + X rem -3, not X >= Y.", True),
        ("q(1). q(2). p(Z) :- Z is Y * Y, Y is X + 1, q(X). #state. not p(X) :- q(Y), X is Y + 2.", True),
        ("q(a). p(f(X), [X, []]) :- q(X). r(Y) :- p(Z, _), f(Y) = Z. #state. -r(X) :- p(_, [X, _]).", True),
        ("q(b). q(ab). q(10). q(9). q(aB). p(X, Y) :- q(X), q(Y), X @< Y.", True),
        ("q(a). q(b). e(a, b). p(Élan, _x) :- q(Élan), q(_x), not e(Élan, _), true, not false.", True),
        ("q(a). q(b). r(_). #state. not p(X). p(X) :- not q(X). retract r(a).", True),
        ("q(100000). p(Y) :- q(X), Y is X * X // X.", False),
        ("q(1.5). q(2). q(+(1,2)). p(X) :- q(X), X > 1.", False),
        ("q(-7). p(Y, Z) :- q(X), Y is X mod 2, Z is X / 2.", False),
        ("n(0). stop(3). n(Y) :- n(X), not stop(X), Y is X + 1. #state. not n(2).", False),
        ("l([a, b]). p(H, T) :- l([H|T]).", False),
        ("q('B'). q(a). q(f(a)). p(X, Y) :- q(X), q(Y), X @< Y.", False),
        ("q(a). p(f(X)) :- q(X). #state. not p(X).", False),
        ("q(a). -e(a, b). p(X) :- q(X), not -e(X, _).", False),
    ],
)
def test_variables_are_kept_only_where_clingo_agrees(text, keeps_variables, semantics):
    kb = KnowledgeBase.from_text(text, semantics=semantics)
    program = kb.translate("asp")
    assert solved(program) == {frozenset(map(show, model)) for model in kb.models()}
    assert (GROUND not in program) == keeps_variables


@pytest.mark.parametrize("prefix", ["", FORCES_GROUNDING], ids=["variables", "ground"])
def test_values_and_names_are_data(prefix):
    texts = [
        '"). #include "x". p("',
        "\n#script (python)\n#end.",
        "%* ",
        "\\",
        "a\0b",
        "not",
        "_true",
        "é",
        "",
    ]
    values = [*texts, 2**31, -(2**31) + 1, 1.0, 1, (), ("a",), Term("[|]", "a", "b"), Term("-", "a")]
    values += [Term(text, 1) for text in texts]
    kb = KnowledgeBase.from_text(prefix)
    facts = [*(Term("p", value) for value in values), *texts, *(Term(text, 1, 2) for text in texts)]
    facts = [fact for fact in facts if fact != "not"]
    kb.update(facts, name=texts[1])
    kb.update(f"not {show(texts[0])}. not p(1). -{show(texts[2])}.")
    program = kb.translate("asp")
    kinds = set()
    ast.parse_string(program, lambda statement: kinds.add(statement.ast_type.name))
    assert kinds <= {"Program", "Rule", "ShowSignature", "Defined", "Comment"}
    assert solved(program) == {frozenset(map(show, model)) for model in kb.models()} != set()


def test_wf_gives_the_refined_models():
    program = KnowledgeBase.from_text("a :- not b. b :- not a.").translate("asp")
    assert program.startswith("% The refined models") and solved(program) == {frozenset("a"), frozenset("b")}


@pytest.mark.parametrize("semantics", ["minimal", "strict", "kripke"])
def test_semantics_without_a_translation(semantics):
    with pytest.raises(UsageError, match=f"{semantics} has no translation to clingo"):
        KnowledgeBase.from_text("a.", semantics=semantics).translate("asp")


def test_arithmetic_that_has_no_value_is_an_error_as_in_models():
    with pytest.raises(EvaluationError):
        KnowledgeBase.from_text("q(0). p(Y) :- q(X), Y is 1 // X.").translate("asp")
