"""A stored history refuses the conflicts and violations that an update brings, and no others."""

import random
import shutil

import pytest

from topdown import EvaluationError, FileError, IntegrityError, KnowledgeBase, NoModelError
from topdown.knowledge_base import core_of
from topdown.limits import NEVER

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")

POLICY = """
#functional boss/2.
:- dynamic member/2, banned/1, boss/2.
may(U, R) :- member(U, G), grant(G, R).
grant(clerks, pay). grant(auditors, audit).
:- may(U, pay), may(U, audit).
"""


@pytest.fixture
def kb(tmp_path):
    with KnowledgeBase.open(tmp_path / "policy.db") as kb:
        kb.update(POLICY)
        kb.update("member(ann, clerks).")
        yield kb


@pytest.mark.parametrize(
    ("update", "kind"),
    [
        ("member(ann, auditors).", "constraint"),
        ("grant(clerks, audit).", "constraint"),
        (":- member(ann, _).", "constraint"),
        ("banned(bo). not banned(bo).", "conflict"),
        ("banned(bo). -banned(bo).", "conflict"),
        ("boss(ann, bo). boss(ann, cy).", "conflict"),
        ("assert banned(bo). retract banned(bo).", "conflict"),
        ("#state a. member(ann, auditors). #state b after 2. x.", "constraint"),
        (
            "#state a. member(bo, auditors). #state b after 2. member(bo, clerks). #state after a, b.",
            "constraint",
        ),
    ],
)
def test_an_update_is_refused_unless_forced(kb, tmp_path, update, kind):
    with pytest.raises(IntegrityError, match=r"(?s)not stored.*--force") as refusal:
        kb.update(update)
    assert refusal.value.findings[0].kind == kind
    assert kb.newest == KnowledgeBase.load(tmp_path / "policy.db").newest == 2
    assert kb.fork().update(update) == kb.update(update, force=True)
    assert KnowledgeBase.load(tmp_path / "policy.db").newest > 2


@pytest.mark.parametrize("others", [0, 2000])
def test_rows_are_checked_too(kb, others):
    rows = [("ann", "auditors"), *((f"u{number}", "clerks") for number in range(others))]
    with pytest.raises(IntegrityError):
        kb.add_facts("member", rows)
    assert kb.add_facts("member", rows, force=True) == 3


def test_what_was_wrong_before_stops_no_update(kb):
    kb.update("member(ann, auditors). x. not x.", force=True)
    assert kb.update("member(bo, clerks). member(ann, cooks).") == 4
    with pytest.raises(IntegrityError, match=r"may\(bo"):
        kb.update("member(bo, auditors).")


def test_the_end_of_an_event_can_violate_a_constraint(kb):
    kb.update("assert event excused(ann). :- member(U, _), not excused(U).")
    with pytest.raises(IntegrityError):
        kb.update("unrelated.")


def test_an_update_that_cannot_be_checked_is_refused(kb):
    with pytest.raises(EvaluationError, match=r"(?s)could not be checked.*--force"):
        kb.update("n(0). :- n(X), 1 / X > 1.")
    assert kb.newest == 2


def test_an_update_may_not_take_the_last_model(tmp_path):
    with KnowledgeBase.open(tmp_path / "stable.db", semantics="refined") as kb:
        with pytest.raises(NoModelError, match="--force"):
            kb.update("p :- not p.")
        assert (kb.update("p :- not p.", force=True), kb.update("q.")) == (1, 2)


def test_saving_adds_nothing_that_update_would_refuse(kb, tmp_path):
    copy = KnowledgeBase.load(tmp_path / "policy.db")
    copy.update("member(ann, auditors).")
    with pytest.raises(IntegrityError):
        copy.save(tmp_path / "policy.db")
    assert kb.newest == 2


@pytest.mark.parametrize("request_", [lambda kb: kb.update("x."), lambda kb: kb.query("may(U)")])
def test_a_file_that_is_copied_over_an_open_database_is_noticed(tmp_path, request_):
    KnowledgeBase.from_text("may(bo).").save(tmp_path / "old.db")
    KnowledgeBase.from_text("may(cy).").save(tmp_path / "new.db")
    with KnowledgeBase.open(tmp_path / "old.db") as kb:
        kb.query("may(U)")
        shutil.copyfile(tmp_path / "new.db", tmp_path / "old.db")
        with pytest.raises(FileError, match="no longer has the history"):
            request_(kb)
    assert (tmp_path / "old.db").read_bytes() == (tmp_path / "new.db").read_bytes()


def statement(choose):
    def atom(terms):
        return choose(["p({})", "q({})", "-q({})", "r({},{})", "f({},{})"]).format(
            choose(terms), choose(terms)
        )

    body = choose(["p(X)", "q(X)", "r(X,_)", "f(_,X)"])
    more = choose(["", f", {atom('Xab')}", f", not {atom('Xa_')}", f", not ({atom('XY')}, p(Y))"])
    fact = choose(["", "", "not "]) + atom("abc")
    return choose(
        [
            *[fact] * 4,
            *[f"{choose(['', 'not '])}{atom('XXaZ')} :- {body}{more}"] * 2,
            f"assert event {fact}",
            f"retract {fact}",
            f":- {body}{more}",
            f":- not {atom('X')}, {atom('ab')}",
        ]
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_check_agrees_with_a_check_of_everything(seed):
    def wrongs(findings):
        return {
            each.args[0] if each.name == "conflict" else store.use(each.args[0]).instance for each in findings
        }

    choose = random.Random(seed).choice
    settings = choose(["", "", "#drop_conflicts.", "#dialect lups.", "#background. not p(X) :- r(X,a)."])
    kb = KnowledgeBase.from_text(f"#functional f/2. :- dynamic p/1, q/1, r/2, f/2. {settings}")
    store = core_of(kb).store
    for _ in range(12):
        before = wrongs(store.findings(kb.newest, NEVER))
        state = kb.update("".join(f"{statement(choose)}.\n" for _ in range(choose([1, 2, 4]))))
        brought = wrongs(store.ask(f"new_findings({state},{state})", NEVER))
        assert brought == wrongs(store.findings(state, NEVER)) - before
