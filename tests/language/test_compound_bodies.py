import pytest
from asking import ask

from topdown import EvaluationError, KnowledgeBase, ParseError

STABLE = ["refined", "dynamic", "justified", "update", "minimal", "strict"]
SHOP = "item(a). item(b). item(c). price(a,5). price(b,7). price(b,9). sale(b). "


@pytest.mark.parametrize(
    ("goal", "answers"),
    [
        ("item(X), (sale(X) ; price(X,5))", ["X = a", "X = b"]),
        ("item(X), not (price(X,P), P > 6)", ["X = a", "X = c"]),
        ("item(X), forall(price(X,P), P < 9)", ["X = a", "X = c"]),
        ("item(X), X \\= b, (price(X,V) -> P = V ; P = 0)", ["X = a, P = 5", "X = c, P = 0"]),
        ("(price(b,V) -> P = V ; P = 0)", ["P = 7", "P = 9"]),
        ("(sale(X) -> price(X,P))", ["X = b, P = 7", "X = b, P = 9"]),
        (
            "(P > 8 -> B = high ; P > 6 -> B = mid ; B = low), price(b,P)",
            ["P = 7, B = mid", "P = 9, B = high"],
        ),
        ("not (not sale(b))", ["true"]),
        ("item(X), not (sale(X) ; not price(X,_))", ["X = a"]),
    ],
)
@pytest.mark.parametrize("semantics", ["wf", "refined", "kripke"])
def test_a_goal_may_have_each_form(goal, answers, semantics):
    assert ask("#state. #state. " + SHOP, goal, semantics=semantics) == answers


def test_a_variable_in_two_forms_is_each_forms_own():
    assert ask("p(a). q(b). r :- forall(p(X), not q(X)), forall(q(X), not p(X)).", "r") == ["true"]


def test_recursion_runs_through_forall_and_disjunction():
    program = """child(r,a). child(r,b). child(b,c). node(r). node(a). node(b). node(c). signed(a).
        done(X) :- node(X), (signed(X) ; child(X,_), forall(child(X,C), done(C))).
        #state. signed(c)."""
    assert ask(program, "done(X)", at=1) == ["X = a"]
    assert ask(program, "done(X)") == ["X = a", "X = b", "X = c", "X = r"]


def test_an_undefined_atom_leaves_a_form_undefined():
    assert ask("u :- not u. p :- (u ; false). q :- not (u, true).", "p, q") == ["undefined"]


@pytest.mark.parametrize("semantics", STABLE)
def test_models_have_no_hidden_atoms(semantics):
    program = "a :- not (b, true). b :- not (a ; false). c. #state. not c :- (a ; false)."
    with KnowledgeBase.from_text(program, semantics=semantics) as kb:
        models = {frozenset(model): model for model in kb.models()}
        least = {frozenset("bc")}
        assert set(models) == (least if semantics in ("minimal", "strict") else least | {frozenset("a")})
        for atoms, model in models.items():
            assert [each.rule.instance for each in model.rejected()] == ([] if "c" in atoms else ["c"])
            assert all(use.instance.isprintable() and "form" not in use.instance for use in model.residue())


def test_a_rule_is_retracted_whatever_its_own_variables_are_called():
    program = """n(1). n(2). e(1,2). top(X) :- n(X), not (e(X,A), n(A)), forall(e(A,X), n(A)).
        #state. retract top(Y) :- n(Y), not (e(Y,B), n(B)), forall(e(C,Y), n(C))."""
    assert ask(program, "top(X)", at=1) == ["X = 2"]
    assert ask(program, "top(X)") == []


def test_an_error_inside_a_form_names_its_own_rule():
    program = "n(0).\np(X) :- n(N), (X is 1+N/2 ; X = 5).\np(X) :- n(N), (X is 1+N/0 ; X = 5).\n"
    with pytest.raises(EvaluationError, match="division by zero") as caught:
        ask(program, "p(X)")
    assert caught.value.place.line == 3


@pytest.mark.parametrize("otherwise", ["P = 0", "0 = P", "P is 1+1", "(sale(I) -> P = 1 ; P = 2)"])
def test_an_else_that_sets_a_variable_of_the_condition_is_refused(otherwise):
    with pytest.raises(ParseError, match="P"):
        ask(SHOP + f"cost(I,P) :- item(I), (price(I,P) -> true ; {otherwise}).", "true")


def test_an_else_may_hand_on_what_the_condition_tested():
    assert ask("n(3). n(9). cap(Y) :- n(X), (X > 5 -> Y = 5 ; Y = X).", "cap(Y)") == ["Y = 3", "Y = 5"]


def test_a_form_is_the_users_only_if_defined_before_its_first_use():
    assert ask("p :- forall(a,b). #state. forall(a,b).", "p", at=1) == []
    with KnowledgeBase.from_text("p :- forall(q(X), r(X)).") as kb:
        with pytest.raises(ParseError, match="forall"):
            kb.update("forall(a,b).")
        assert kb.newest == 1
        assert kb.holds("p")


def test_a_shared_variable_that_nothing_binds_is_reported_when_it_feeds_arithmetic():
    with pytest.raises(EvaluationError, match="nothing binds X"):
        KnowledgeBase.from_text("n(1). n(5). big(X) :- (X > 3 ; X < 0).").query("big(X)")


def test_the_search_for_conflicts_does_not_warn_of_the_domain():
    assert ask("n(1). ok(X) :- n(X). not ok(X) :- X > 5.", "ok(1)", semantics="refined") == ["true"]
