"""No answer rests on a doubt, whatever was stored opens, and each doubt has a way to say that it is meant."""

import pickle
import warnings
from collections.abc import Iterator

import pytest

from topdown import EvaluationError, KnowledgeBase, Term, TopdownWarning
from topdown.core.reasoner import SEMANTICS


def loaded(text, **options):
    """The knowledge base, and the warnings that loading it gave."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", TopdownWarning)
        kb = KnowledgeBase.from_text(text, **options)
    return kb, [each.message for each in caught]


def refusal(ask, *arguments, **options):
    with pytest.raises(EvaluationError) as caught:
        if isinstance(found := ask(*arguments, **options), Iterator):
            list(found)
    return caught.value


# What is sound, what is in doubt, a goal that needs it, words of the error, and the same as it is meant.
DOUBTS = [
    ("q(1).", "p(Y) :- q(Y), not nonvar(Y).", "p(1)", "nonvar/1 is SWI-Prolog's", ":- dynamic nonvar/1."),
    ("q(1).", "p :- not tab(_,_).", "p", "tab/2 is SWI-Prolog's", ":- dynamic tab/2."),
    ("q(1).", "p :- not ord_memberchk(1,[1]).", "p", "ord_memberchk/2 is SWI", ":- dynamic ord_memberchk/2."),
    ("suspended(a).", "may :- not suspnded(a).", "may", "mean suspended/1", ":- dynamic suspnded/1."),
    ("bird(a).", "p :- forall(brid(_), false).", "p", "mean bird/1", ":- dynamic brid/1."),
    ("bird(a).", "p :- not ibrd(a).", "p", "mean bird/1", "ibrd(b)."),
    ("role(a,b).", "p :- not role(a).", "p", "mean role/2", ":- dynamic role/1."),
    ("has_role(a).", "p :- hasRole(a).", "p", "mean has_role/1", ":- dynamic hasRole/1."),
    ("élève(a).", "p :- élve(a).", "p", "mean élève/1", ":- dynamic élve/1."),
    (":- dynamic banned/1.", "p :- not baned(a).", "p", "mean banned/1", ":- dynamic baned/1."),
    ("may :- not suspnded(a).", "suspended(a).", "may", "mean suspended/1", ":- dynamic suspnded/1."),
    ("q(1).", "p :- not membr(a,[a]).", "p", "mean member/2", ":- dynamic membr/2."),
    ("a. b.", "p :- not(a, b).", "p", "negates nothing", "'not'(c, d)."),
    ("editor(bob).", "not editr(bob).", "editor(bob)", "overrides nothing", ":- dynamic editr/1."),
    ("open(d).", "-opne(d).", "open(d)", "overrides nothing", ":- dynamic opne/1."),
    ("role(a,b).", "not role(X) :- role(X,_).", "role(a,b)", "mean role/2", ":- dynamic role/1."),
    ("editor(bob).", "retract editr(bob).", "editor(bob)", "withdraws nothing", ":- dynamic editr/1."),
    ("n(1).", "after(Y+1) :- n(Y).", "after(2)", "Y+1 stays a term", "#symbolic after/1."),
    ("n(1).", "top(Y) :- n(Y), not n(Y+1).", "top(1)", "Y+1 stays", "is_sum(_+_)."),
    ("n(1).", "p(Z) :- n(Y), Z = Y*2.", "p(2)", "Y*2 stays", "#symbolic p/1."),
    ("n(1).", "due(max(0,Y)) :- n(Y).", "due(1)", "meant, declare `#symbolic due/1", "#symbolic due/1."),
    ("n(1).", "due(round(Y,2)) :- n(Y).", "due(1)", "round(Y,2) stays", "#symbolic due/1."),
    ("n(1). key(K-_,K).", "after(Y+1) :- n(Y).", "after(2)", "Y+1 stays", "#symbolic after/1."),
    ("n(1). pair(K-V) :- n(K), n(V).", "low(Y-1) :- n(Y).", "low(0)", "Y-1 stays", "key(K-_,K)."),
    ("n(1).", "price(10*12).", "price(120)", "10*12 stays", "#symbolic price/1."),
    ("n(3).", "assert m(N*2) when n(N).", "m(6)", "N*2 stays", "#symbolic m/1."),
    ("n(3).", "assert m(N) when n(N), not n(N+1).", "m(3)", "N+1 stays", "#symbolic m/1."),
    ("l(a,b,1).", "t(A,B,U+V) :- t(A,C,U), t(C,B,V).", "t(a,b,_)", "U+V stays", "#symbolic t/3."),
    ("member(a,b).", "p :- not member(a,[a]).", "p", "member/2 is called with", ":- dynamic member/2."),
    ("p :- not member(a,[a]).", "member(a,b).", "p", "member/2 is called with", "member(X,[X|_])."),
    ("n(N) :- findall(X,q(X),L), length(L,N).", "length(a,1).", "n(_)", "length/2", "length([],0)."),
    ("q(1).", ":- consult(bans).", "q(1)", "loads nothing", ":- dynamic consult/1."),
    ("q(1).", ":- ensure_loaded(bans).", "q(1)", "loads nothing", ":- dynamic ensure_loaded/1."),
    ("n(1).", "p(X) :- n(Y), (false ; X = Y+1).", "p(_)", "Y+1 stays", "#symbolic p/1."),
    ("admin(bob).", "admin(Alice).", "admin(mallory)", "Alice is a variable", None),
    ("admin(bob).", "not admin(Alice).", "admin(bob)", "Alice is a variable", None),
    ("admin(bob).", "assert admin(Alice) when true.", "admin(eve)", "Alice is a variable", None),
    ("p(1,5).", "s(S) :- aggregate_all(sum(Amt),p(_,Amount),S).", "s(_)", "binds Amt", None),
    ("age(a,1).", "y(P) :- aggregate_all(min(A),age(P,A),N), age(P,N).", "y(_)", "for each P", None),
    ("age(a,1).", "y(A) :- aggregate_all(max(A),age(_,A),A).", "y(_)", "for each A", None),
    ("age(a,1).", "y(P) :- aggregate_all(max(A,P),age(P,A),max(_,P)).", "y(_)", "for each P", None),
]
each_doubt = pytest.mark.parametrize(("sound", "doubtful", "goal", "words", "meant"), DOUBTS)


@each_doubt
def test_loading_warns_and_only_a_question_that_needs_it_is_refused(sound, doubtful, goal, words, meant):
    kb, told = loaded(f"other. {sound}\n#state.\n{doubtful}")
    error = refusal(kb.holds, goal)
    assert words in str(error) and error.place.source.name == "<text>" and error.hint
    assert (error.message, error.place) in [(each.message, each.place) for each in told]
    assert [(each.kind, each.message) for each in kb.check() if each.is_error] == [("doubt", error.message)]
    assert kb.holds("other", at=1) and not any(each.is_error for each in kb.check(at=1))
    kb.update("unrelated.")
    assert words == "loads nothing" or kb.holds("other")
    assert words in str(refusal(kb.fork().holds, goal))
    assert words in str(refusal(pickle.loads(pickle.dumps(kb)).holds, goal))
    if meant:
        kb.update(meant)
        kb.query(goal, at=2)
        assert not any(each.is_error for each in kb.check())


@each_doubt
def test_an_update_that_brings_one_is_refused_every_time(sound, doubtful, goal, words, meant):
    kb = KnowledgeBase.from_text(f"other. {sound}")
    for each in (kb.fork(), kb, kb):
        assert words in str(refusal(each.update, doubtful)) and each.newest == 1
    assert not any(each.is_error for each in kb.check())
    if meant:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*nothing is retracted")
            kb.update(f"{meant} {doubtful}")
        kb.query(goal)


TYPO = "user(a). suspended(a). may(U) :- user(U), not suspnded(U). #state. user(b)."


@pytest.mark.parametrize("semantics", SEMANTICS)
def test_every_kind_of_question_under_every_semantics(semantics):
    kb, _ = loaded(TYPO, semantics=semantics)
    asks = [kb.query, kb.holds, kb.why, kb.history, lambda goal: kb.diff(1, 2, goal)]
    for ask in asks + [kb.how] * (semantics == "wf"):
        assert "suspnded/1" in refusal(ask, "may(a)").message
        ask("user(a)")
    assert "suspnded/1" in refusal(kb.diff, 1, 2).message
    assert "suspnded/1" in refusal(kb.repairs).message
    if semantics != "wf":
        assert "suspnded/1" in refusal(kb.models).message
        assert "suspnded/1" in refusal(kb.translate, "asp").message


@pytest.mark.parametrize("rule", [":- user(U), suspnded(U).", "odd :- suspnded(a), not odd."])
def test_a_stable_semantics_needs_whatever_can_remove_models(rule):
    text = f"user(a). suspended(a). {rule}"
    assert loaded(text)[0].holds("user(a)")
    assert "suspnded/1" in refusal(loaded(text, semantics="refined")[0].holds, "user(a)").message


def test_a_question_needs_only_the_rules_that_its_constants_reach():
    kb, _ = loaded("suspended(a). may(_,read). may(U,write) :- not suspnded(U). can(U,A) :- may(U,A).")
    assert kb.holds("can(a,read)")
    refusal(kb.holds, "can(a,write)")
    refusal(kb.holds, "can(a,_)")


def test_a_question_needs_the_rules_against_its_atoms():
    for rival in ("not rate(1)", "-rate(1)", "rate(2)"):
        kb, _ = loaded(f"#functional rate/1. rate(1). raised. #state. {rival} :- not raisd.")
        refusal(kb.holds, "rate(1)")


@pytest.mark.parametrize("rule", ["admin(Alice)", "admin(U) :- user(U), not baned(U)", "not admn(a)"])
def test_a_retraction_mends_it(rule):
    kb, _ = loaded(f"user(a). banned(a). admin(b). {rule}.")
    kb.update(f"retract ({rule}).")
    assert not kb.holds("admin(z)") and not any(each.is_error for each in kb.check())
    refusal(kb.holds, "admin(b)", at=1)


def test_a_later_state_does_not_put_an_earlier_answer_in_doubt():
    kb, _ = loaded("may :- not suspnded(a). #state. suspended(a).")
    assert kb.holds("may", at=1)


def test_an_undone_or_foreign_fact_does_not_define_a_name():
    kb = KnowledgeBase.from_text("editor(bob).")
    with kb.fork() as fork:
        fork.update("editr(ann).")
        kb.update("editr(cy).")
        kb.undo()
        refusal(kb.update, "not editr(bob).")


@pytest.mark.parametrize("declared", ["", ":- dynamic amount/1."])
@pytest.mark.parametrize("given", ["amout(5000).", [Term("amout", 5000)], "amount(5000, usd)."])
def test_a_given_fact_that_nearly_has_the_name(declared, given):
    kb = KnowledgeBase.from_text(f"{declared} other. allow :- not deny. deny :- amount(A), A > 1000.")
    for _ in range(2):
        assert "amount/1" in str(refusal(kb.holds, "allow", given=given))
        assert kb.holds("other", given=given)
        assert kb.holds("allow", given="amount(5). colour(red).") and kb.holds("allow")
    assert any(each.kind == "doubt" for each in kb.check(given=given))


def test_what_is_given_can_bring_or_settle_one():
    kb, _ = loaded(TYPO)
    assert kb.holds("may(a)", given=":- dynamic suspnded/1.")
    refusal(kb.holds, "may(a)")
    refusal(kb.holds, "user(z)", given="user(Zed).")
    assert not kb.holds("user(z)")


@pytest.mark.parametrize(
    "goal",
    ["not suspnded(a)", "n(X), nonvar(X)", "n(X), not n(X+1)", "n(0+1)", "findall(Nme,n(Name),L)"],
)
def test_a_goal_is_held_to_the_same(goal):
    kb = KnowledgeBase.from_text("n(1). suspended(a).")
    assert refusal(kb.query, goal).place.source.name == "<goal>"


def test_a_term_that_is_written_with_its_operator_first_is_meant(tmp_path):
    kb = KnowledgeBase.from_text("n(1). after(+(Y,1)) :- n(Y). half(mod(X,2)) :- n(X). :- n(+(1,1)).")
    kb.update("twice(*(2,3)). rest(mod(7,2)).")
    for each in (kb, KnowledgeBase.from_text(kb.translate("dlp"))):
        assert [str(answer.bindings["X"]) for answer in each.query("after(X)")] == ["1+1"]
        assert each.holds("after(1+1), half(_), twice(_)") and not each.check()
    refusal(kb.update, "before(Y-1) :- n(Y).")
    assert KnowledgeBase.from_text("n(1).").holds("not n(+(0,1))")


CONDITIONS = [
    ("suspended(a).", "not suspnded(a)", "suspnded/1"),
    ("suspended(a). free :- not suspnded(a).", "free", "suspnded/1"),
    ("admin(Alice).", "admin(eve)", "Alice"),
    ("hour('22').", "hour(H), not between(22,23,H)", "between/3"),
]


@pytest.mark.parametrize("semantics", ["wf", "refined"])
@pytest.mark.parametrize("always", ["", "always"])
@pytest.mark.parametrize(("rules", "condition", "words"), CONDITIONS)
def test_a_condition_that_needs_one(rules, condition, words, always, semantics, tmp_path):
    command = f"{always} assert door when {condition}."
    kb, _ = loaded(f"other. {rules}", semantics=semantics)
    assert words in refusal(kb.update, command).message and kb.newest == 1

    kb, told = loaded(f"other. inside :- door. {rules} #state. {command} #state.", semantics=semantics)
    assert any(words in each.message for each in told)
    kb.save(tmp_path / "kb.db")
    with pytest.warns(TopdownWarning):
        opened = KnowledgeBase.open(tmp_path / "kb.db")
    for each in (kb, opened):
        assert words in refusal(each.holds, "inside").message
        assert each.holds("other") and not each.holds("inside", at=1)
    assert words in refusal(kb.translate, "dlp").message
    opened.close()


@pytest.mark.parametrize("semantics", ["wf", "refined"])
@pytest.mark.parametrize("later", [":- dynamic injured/1.", "injured(b)."])
def test_a_later_state_may_show_that_a_condition_was_meant(later, semantics):
    text = f"insured(a). #state. assert fit when not injured(a). #state. {later}"
    assert KnowledgeBase.from_text(text, semantics=semantics).holds("fit", at=2)


@pytest.mark.parametrize(
    "command", ["assert not opne(d)", "assert (p :- opne(d))", "assert admin(Alice)", "assert p(1+2)"]
)
def test_a_persistent_command_is_refused_before_it_fires(command):
    refusal(KnowledgeBase.from_text("open(d).").update, f"always {command} when open(e).")


PAY = "person(ann). #state. pay(ann,10). #merged pay/2 'lines 1 and 2 are one fact'. paid(P,A) :- pay(P,A)."


@pytest.mark.parametrize("spec", ["count", "sum(A)", "avg(A)", "bag(A)"])
def test_merged_rows_cannot_be_counted(spec):
    kb = KnowledgeBase.from_text(PAY)
    goal = f"aggregate_all({spec}, (person(P), (paid(P,A) ; false)), N)"
    error = refusal(kb.query, goal)
    assert "lines 1 and 2" in error.message and "`row`" in error.hint and "distinct" in error.hint
    kb.query(goal, at=1)
    with pytest.warns(TopdownWarning, match="lines 1 and 2"):
        kb.update(f"total(N) :- {goal}.")
    refusal(kb.query, "total(N)")
    assert [each.kind for each in kb.check() if each.is_error] == ["doubt"]


def test_merged_rows_do_not_matter_to_other_questions():
    kb = KnowledgeBase.from_text(PAY)
    assert kb.holds("aggregate_all(max(A), pay(_,A), 10), aggregate_all(set(A), pay(_,A), [10]), paid(_,10)")
    assert kb.holds("aggregate_all(count, (person(P), not pay(P,5)), 1)")


@pytest.mark.parametrize(
    "text",
    [
        "fly(B) :- bird(B), not injured(B). bird(duffy).",
        ":- dynamic birds/1. bird(a). p(X) :- birds(X).",
        "#external birds(+). bird(a). p(X) :- bird(X), birds(X).",
        "bird(a). p(X) :- birds(X). assert birds(b) when bird(z).",
        "format(a,b). p(X) :- format(X,_).",
        "level1. employer(a). typical(a). repC. p(X) :- level2, employee(X), atypical(X), repP.",
        "open(d). p(X) :- open(X), not -open(X). not closed(d). -locked(d).",
        "may(U) :- member(U,staff). #state. member(ann,staff).",
        "#background. p(X) :- member(X,[a]). #state. member(X,[X|_]).",
        "reverse(L,R) :- rev(L,[],R). rev([],R,R). rev([H|T],A,R) :- rev(T,[H|A],R). p(R) :- reverse([a],R).",
        "key(a). pair(K-V) :- key(K), key(V). score(2-1). shows(p/2). half(1/2). tally([K-1]) :- key(K).",
        "v(N,N) :- number(N). v(A+B,V) :- v(A,X), v(B,Y), V is X+Y. e(1+2*3).",
        "v(E,V) :- E = A+B, V is A+B. e(1+2).",
        "simple(X*1,X). e(2*1).",
        "w(a). first(W-1) :- w(W). count(W,N) :- first(W-N).",
        "move(X/Y,Z/Y) :- Z is X+1. start(X/1) :- between(1,3,X).",
        "left(A,B) :- e(A+B). e(1+2).",
        "drop(Item,[],[]). same(Thing,Thing). may(_Anyone,read). p(X). assert seen(Thing) when p(Thing).",
        "p(1). q(K,L) :- findall(K-X,p(X),L). r :- forall(p(K), findall(K,p(_),[_])).",
        "age(a,1). y(P) :- age(P,N), aggregate_all(min(A),age(P,A),N).",
        "age(a,1). who(a). y(P,N) :- aggregate_all(min(A),age(P,A),N), who(P).",
        "age(a,1). who(a). assert (y(P,N) :- aggregate_all(min(A),age(P,A),N), age(P,N)) when who(P).",
    ],
)
def test_a_correct_program_has_none(text):
    kb, told = loaded(text)
    assert told == [] and not any(each.is_error for each in kb.check())


@pytest.mark.parametrize("padding", ["", "n(1).\n" * 10])
@pytest.mark.parametrize(
    "statement",
    [
        *("retractall(ban(_))", "assertz(ban(a))", "asserta(alarm)", "abolish(ban/1)", ":- assert(ban(a))"),
        *("always(assert(ban(a)))", "assert(always(ban(a)))", "assert(event(alarm))", "event(assert(alarm))"),
    ],
)
def test_a_misspelt_command_in_a_text(statement, padding):
    sound, text = "may :- not ban(a), not alarm. other.", f"{padding}{statement}.\n{padding}"
    kb, told = loaded(f"{sound}\n#state.\n{text}")
    assert "is no command here" in refusal(kb.holds, "may").message and told
    assert kb.holds("other") and kb.holds("may", at=1)
    refusal(KnowledgeBase.from_text(sound).update, text)


@pytest.mark.parametrize("goal", ["background", "functional(rate/1)", "required(rate/1)"])
def test_a_directive_written_as_a_constraint(goal):
    kb, _ = loaded(f":- {goal}. rate(1).")
    assert "is no directive here" in refusal(kb.holds, "rate(_)").message
    kb.update(f"retract (:- {goal}).")
    assert kb.holds("rate(1)")


@pytest.mark.parametrize(
    "text",
    [
        "tax. abolish(tax). gone(X) :- abolish(X).",
        "tax. abolish(tax) :- true.",
        "tax. :- dynamic abolish/1. abolish(tax).",
        "tax. cancel(tax). event(tax). abolish(duty).",
        "tax. background :- not tax. :- background.",
    ],
)
def test_a_word_of_a_command_may_be_the_users(text):
    assert KnowledgeBase.from_text(text).holds("tax")


def test_a_short_name_has_few_near_misses():
    for name in ("bans", "bann"):
        assert "ban/1" in str(refusal(loaded(f"ban(a). may :- not {name}(a).")[0].holds, "may"))
    assert KnowledgeBase.from_text("ban(a). may :- not band(a).").holds("may")
