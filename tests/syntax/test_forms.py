import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax_support import command, goal, position, read, refusal, seeded, term

from topdown.engine import encoding
from topdown.errors import LimitError
from topdown.syntax import (
    Literal,
    Term,
    Variable,
    answer_variables,
    is_form,
    show,
    show_command,
    show_goal,
    substitute,
)
from topdown.syntax.forms import conjuncts
from topdown.syntax.predicates import literal_predicates


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a :- b, c ; d.", "a :- (b, c ; d)"),
        ("a :- b, (c ; d), e.", "a :- b, (c ; d), e"),
        ("a :- b -> c, d ; e -> f ; g.", "a :- (b -> c, d ; e -> f ; g)"),
        ("a :- (b ; c) ; d.", "a :- ((b ; c) ; d)"),
        ("a :- not b ; \\+ (c, fail).", "a :- (not b ; not (c, false))"),
        ("a :- not(b ; c), \\+ (not d).", "a :- not (b ; c), not (not d)"),
        ("a :- forall(p(X) ; q(X), X!=1).", "a :- forall((p(X) ; q(X)), X \\= 1)"),
        ("a :- not forall((p(X), q(X)), \\+ r(X)).", "a :- not forall((p(X), q(X)), not r(X))"),
        ("a(L) :- findall(X-Y, (p(X),q(Y)), L).", "a(L) :- findall(X-Y, (p(X), q(Y)), L)"),
        ("a(N) :- aggregate_all(max(X,W),p(X,W),N).", "a(N) :- aggregate_all(max(X,W), p(X,W), N)"),
        ("a :- X==1, X\\==Y.", "a :- X == 1, X \\== Y"),
        ("'=='(a,b).", "'=='(a,b)"),
        (":- a ; b.", ":- (a ; b)"),
        ("assert a :- b ; c when d ; e.", "assert (a :- (b ; c)) when (d ; e)"),
        ("retract(a :- b ; c).", "retract (a :- (b ; c))"),
        ("p((a;b), (c->d), ';').", "p((a;b),(c->d),';')"),
    ],
)
def test_bodies_have_prologs_precedence_and_read_back(text, meaning):
    assert show_command(command(text)) == meaning
    assert command(meaning + ".") == command(text)


def test_a_form_is_the_atom_of_one_literal():
    assert goal("not (a, not b)").literals == (Literal(Term(",", "a", Term("not", "b")), True),)
    assert goal("a, b ; c").literals == (Literal(Term(";", Term(",", "a", "b"), "c")),)


def test_the_revision_dialect_reaches_inside_forms():
    found = goal("in(a) ; forall(in(p(X)), out(q(X))), not (out(b), in(c))", dialect="revision")
    assert show_goal(found.literals) == "(a ; forall(p(X), not q(X)), not (not b, c))"


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("a(N) :- b, aggregate_all(med(X), p(X), N).", 26, "med(X) is not an aggregate"),
        ("a(N) :- (b ; aggregate_all(S, p(S), N)).", 28, "S is not an aggregate"),
        ("a :- (p(X) ; q(X), X).", 20, "the variable X"),
        ("a :- forall(p(X), 3).", 19, "a number is not an atom"),
        ("a(L) :- findall(X, Y^p(X,Y), L).", 20, "`^` is an operator"),
        ("a :- (b ; !).", 11, "the cut"),
        ("a :- - (b ; c).", 6, "joins goals"),
        ("a :- -forall(b, c).", 6, "is a compound body"),
        ("a :- b ; .", 10, "expected a term"),
        ("(a ; b) :- c.", 1, "disjunction in a head"),
        ("a -> b.", 3, "expected a full stop"),
        ("p(a;b).", 4, "pool in clingo"),
        ("a :- p(1;2).", 9, "pool in clingo"),
    ],
)
def test_a_faulty_form_is_refused_at_its_place(text, column, message):
    error = refusal(read, text)
    assert message in error.message
    assert position(error) == (1, column)


def test_a_head_takes_the_name_of_a_form_for_the_whole_text():
    document = read("a(X) :- not forall(X, _), findall(Y, p(Y), _).\n" + "p(1).\n" * 20 + "forall(1, 2).\n")
    assert document.own == {"forall"}
    assert [(d.kind, d.name, d.arity, d.place.line) for d in document.declarations] == [
        ("own", "forall", 2, 22)
    ]
    body = document.states[0].statements[0].rule.body
    assert [is_form(literal.atom) for literal in body] == [False, True]
    assert """not('forall'(X,"_"))""" in encoding.goal(body, document.states[0].place, ())


def test_a_name_that_was_taken_stays_taken():
    (literal,) = goal("forall(X, fail)", own=frozenset({"forall"})).literals
    assert literal.atom == term("forall(X, fail)")
    for copy in (substitute(literal, {Variable("X"): 1}), pickle.loads(pickle.dumps(literal))):
        assert not is_form(copy.atom)
    assert read("forall(a, b).", own=frozenset({"forall"})).declarations == ()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("p(X), not q(Y)", "XY"),
        ("p(X) ; not q(Y)", "XY"),
        ("p(X), not (q(X,Y), r(Y))", "X"),
        ("forall(p(X,Y), q(Y)), r(X)", "X"),
        ("aggregate_all(sum(A), p(H,A), T)", "T"),
        ("not findall(A, p(A), L)", ""),
        ("p(X,V) -> Y = V ; Y = 0", "Y"),
        ("q(X), (p(X,V) -> Y = V ; Y = 0)", "XY"),
        ("p(X,V) -> Y = V", "XVY"),
        ("a -> Y = 1 ; p(V) -> Y = V ; Y = 0", "Y"),
    ],
)
def test_answer_variables(text, names):
    assert "".join(variable.name for variable in answer_variables(goal(text).literals)) == names


def test_only_a_blank_under_a_plain_not_is_a_wildcard():
    found = goal("not (p(_), not q(_)), forall(r(_), not s(_))")
    encoded = encoding.goal(found.literals, found.place, ())
    assert [f"""'{name}'("_")""" in encoded for name in "pqrs"] == [False, True, False, True]


def test_the_predicates_of_a_form_are_those_inside_it():
    literals = goal("a ; not (-b, X < 1), findall(t(X), c(X), _)").literals
    assert list(map(str, literal_predicates(literals))) == ["a/0", "-b/0", "c/1"]


def test_forms_nest_as_deep_as_terms_do():
    text = "not (a, " * 480 + "b" + ")" * 480
    assert show_goal(goal(text).literals) == text
    with pytest.raises(LimitError, match="--max-depth"):
        goal(" ; ".join(["a"] * 1100))


_leaves = st.sampled_from(["a", "-b", "p(X,_)", "X = -1", "X == (a;b)", "'not'", "mod", "when", "true"]).map(
    lambda text: term(f"({text})".replace("_", "Y"))
)
_goals = st.recursive(
    _leaves,
    lambda inner: st.one_of(
        st.builds(Term, st.sampled_from([",", ";", "->", "forall"]), inner, inner),
        st.builds(Term, st.just("not"), inner),
        st.builds(Term, st.just("findall"), _leaves, inner, _leaves),
    ),
    max_leaves=8,
)


@seeded(200)
@given(_goals)
def test_any_form_reads_back(whole):
    literals = conjuncts(whole)
    assert goal(show_goal(literals)).literals == literals
    assert term(show(whole)) == whole
