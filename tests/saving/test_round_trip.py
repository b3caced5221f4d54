"""What is saved loads as the same knowledge base."""

import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from reference import programs

from topdown import KnowledgeBase, State, Term, Truth
from topdown.core import replay
from topdown.knowledge_base import core_of, from_core
from topdown.limits import NEVER, Limits

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")
seeded = settings(max_examples=40, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))

NAMES = ("after", "not", "x", "Big name", "it's", "é\u0301", "1", "+", "a\nb", "[]", "mod", "\0")
ENDINGS = ("", "\n", " % the end", " /* the end */", "\n\n")


def reloaded(kb, folder):
    kb.save(folder / "saved.dlp")
    return KnowledgeBase.load(folder / "saved.dlp")


def everything(kb):
    return kb.states, [kb.query_all(at=state) for state in range(kb.newest + 1)]


def in_pieces(rng, text, folder):
    """The text as some files and then updates, with headings left out or given apart."""
    first, *states = re.split(r"(?m)^(?=#state)", text)
    loaded, names = rng.randint(0, len(states)), rng.sample(NAMES, len(NAMES))
    files = [each.removeprefix("#state.\n" * rng.randint(0, 1)) or each for each in states[:loaded]]
    files.insert(rng.randint(0, len(files)), first)
    for number, each in enumerate(files):
        (folder / f"{number}.dlp").write_text(each.rstrip() + rng.choice(ENDINGS))
    kb = KnowledgeBase.load(*(folder / f"{number}.dlp" for number in range(len(files))))
    for update in states[loaded:]:
        heading, _, rest = update.partition("\n")
        after = None
        if rng.random() < 0.6:
            after = list(map(int, re.findall(r"\d+", heading)))
            update = rng.choice(("", "#state. ", "% #state\n #state /* . */ . ")) + rest
        kb.update(update.rstrip() + rng.choice(ENDINGS), name=rng.choice((None, names.pop())), after=after)
    return kb


@seeded
@given(text=programs.programs(programs.everything), rng=st.randoms(use_true_random=True))
def test_any_history_comes_back_and_takes_the_next_update_alike(tmp_path_factory, text, rng):
    folder = tmp_path_factory.mktemp("history")
    kb = in_pieces(rng, text, folder)
    copies = reloaded(kb, folder), from_core(replay(core_of(kb).chapters, "wf", Limits(), NEVER))
    for each in (kb, *copies):
        each.update("a. p(a). not b.")
        each.update()
    assert everything(copies[0]) == everything(copies[1]) == everything(kb)


characters = st.characters(codec="utf-8")
values = st.recursive(
    st.text(characters) | st.integers() | st.floats(allow_nan=False, allow_infinity=False),
    lambda inner: (
        st.lists(inner, max_size=3).map(tuple)
        | st.builds(Term, st.sampled_from(["f", "-", "not", "#state.", ":-"]), inner)
    ),
    max_leaves=5,
)


@seeded
@given(value=values, name=st.text(characters, min_size=1))
def test_any_value_and_any_name_come_back(tmp_path_factory, value, name):
    kb = KnowledgeBase()
    kb.update([Term("p", value)], name=name)
    kb.add_facts("q", [(value,)], after=name)
    again = reloaded(kb, tmp_path_factory.mktemp("value"))
    assert again.states == [State(1, name, (0,)), State(2, None, (1,))]
    assert [Term("v", answer.bindings["X"]) for answer in again.query("p(X), q(X)")] == [Term("v", value)]


@pytest.mark.parametrize("options", [{}, {"name": "first"}, {"after": 0}])
@pytest.mark.parametrize("heading", ["", "#state.\n", "% note\n#state.\n"])
def test_an_update_that_is_read_in_bulk(tmp_path, heading, options):
    kb = KnowledgeBase.from_text("a.")
    kb.update(heading + "#state.\n".join(f"p({n}).\nq({n}).\n" for n in range(9)), **options)
    assert everything(reloaded(kb, tmp_path)) == everything(kb)


def test_a_later_file_declares_the_revision_dialect(tmp_path):
    (tmp_path / "one").write_text("in(a). in(b).")
    (tmp_path / "two").write_text("#dialect revision.\nout(a).")
    again = reloaded(KnowledgeBase.load(tmp_path / "one", tmp_path / "two"), tmp_path)
    assert [again.holds("a", at=1), again.holds("a"), again.holds("b")] == [
        Truth.TRUE,
        Truth.FALSE,
        Truth.TRUE,
    ]


def test_text_with_a_nul(tmp_path):
    kb = KnowledgeBase.from_text("p('\\x41\0', 0'\0). % \0")
    assert reloaded(kb, tmp_path).holds(Term("p", "A\0", 0))


def test_no_states(tmp_path):
    assert reloaded(KnowledgeBase(), tmp_path).states == []


def test_a_replay_asks_conditions_under_its_own_semantics_and_repeats_no_warning(recwarn):
    kb = KnowledgeBase.from_text("a :- not b. b :- not a. c :- a. c :- b.")
    kb.update("assert d when c. retract e.")
    assert len(recwarn) == 2 and not kb.holds("d")
    again = from_core(replay(core_of(kb).chapters, "refined", Limits(), NEVER))
    assert len(recwarn) == 2 and again.holds("d")
    again.update("retract f.")
    assert len(recwarn) == 3


def test_the_first_saved_file_still_opens():
    """Never regenerate the fixture: it stands for the files that users have."""
    kb = KnowledgeBase.load(Path(__file__).parents[1] / "fixtures" / "saved-1.dlp")
    assert [(state.name, state.parents) for state in kb.states] == [
        ("base", (0,)),
        ("open day", (1,)),
        (None, (2,)),
        ("after", (1,)),
        ("both", (3, 4)),
        (None, (5,)),
    ]

    def instances(goal, at=None):
        return [answer.instance for answer in kb.query(goal, at=at) if answer.truth]

    assert instances("allowed(P,F)", "open day") == ["allowed(mary,second)"]
    assert instances("allowed(P,lobby)", 3) == ["allowed(john,lobby)", "allowed(mary,lobby)"]
    assert instances("allowed(P,F)", "both") == []
    assert [kb.holds("locked", at=at) for at in (4, 5)] == [Truth.CONTRADICTORY, Truth.FALSE]
    assert [instances("visitor(P)", at) for at in (1, 6)] == [["visitor(john)", "visitor(mary)"], []]
    assert kb.holds(Term("note", "O'Hara\n", 2**70, -1.5, ("é", "e\u0301", ()), Term("-", 1)))
    kb.update("open_day. #state.")
    assert instances("allowed(P,F)") == ["allowed(mary,lobby)"]


@settings(seeded, max_examples=12)
@given(text=programs.programs(programs.everything), rng=st.randoms(use_true_random=True))
def test_any_history_is_the_same_to_all_who_share_a_database(tmp_path_factory, text, rng):
    path = tmp_path_factory.mktemp("history") / "kb.db"
    first, *updates = re.split(r"(?m)^(?=#state)", text)
    KnowledgeBase.from_text(first).save(path)
    writers = KnowledgeBase.open(path), KnowledgeBase.open(path)
    for update in updates:
        rng.choice(writers).update(update.rstrip() + rng.choice(ENDINGS), force=True)
    expected = everything(KnowledgeBase.from_text(text))
    assert [everything(kb) for kb in (*writers, KnowledgeBase.open(path))] == [expected] * 3
