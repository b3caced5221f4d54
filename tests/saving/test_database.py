"""A knowledge base in SQLite: what is kept, who sees it, and which files are refused."""

import pickle
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, datetime, timezone
from pathlib import Path

import pytest

from topdown import (
    EvaluationError,
    FileError,
    KnowledgeBase,
    LimitError,
    Limits,
    NoModelError,
    ParseError,
    StateError,
    Term,
    UsageError,
)
from topdown.limits import NEVER
from topdown.saving import append_update

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "it's é?#%20.db"


@pytest.fixture
def filled(path):
    with KnowledgeBase.open(path) as kb:
        kb.update("".join(f"n({n}).\n" for n in range(3000)))
        kb.update("not n(7).")
    return path


def everything(kb):
    return kb.semantics, kb.states, [kb.query_all(at=state) for state in range(kb.newest + 1)]


def build(kb):
    kb.update("#functional rate/1. #background. seen(X) :- rate(X). #state first. rate(1). % open end")
    kb.update("always assert event tick when rate(2).", time=date(2019, 4, 6), name="on")
    kb.update(
        "rate(R). note(N).",
        bind={"R": 2, "N": "it's\n#state.\0"},
        time=datetime(2020, 1, 2, 3, tzinfo=timezone.utc),
    )
    kb.update([Term("big", 2**70, [1.5, "é"])], after="first", name="after")
    kb.add_facts("row", [(n, f"r {n}") for n in range(20)], after=[3, "after"])
    kb.update("#state after 5. a. #state two. b.", time=date(2021, 1, 1))
    kb.update()
    return kb


def sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def append(path, text, semantics=None):
    return append_update(str(path), text, semantics=semantics, encoding=None, limits=Limits(), deadline=NEVER)


def test_every_kind_of_update_comes_back(path):
    expected = everything(build(KnowledgeBase(semantics="refined")))
    with KnowledgeBase.open(path, semantics="refined") as writer, KnowledgeBase.open(path) as reader:
        assert everything(build(writer)) == everything(reader) == expected
        assert everything(pickle.loads(pickle.dumps(reader))) == expected
    assert everything(KnowledgeBase.open(path)) == everything(KnowledgeBase.load(path)) == expected
    assert list(path.parent.iterdir()) == [path]


def test_two_that_write_in_turn_have_one_history(path):
    one, two = KnowledgeBase.open(path), KnowledgeBase.open(path)
    one.update("#functional n/1. n(0). always assert n(M) when n(N), M is N + 1.")
    assert [kb.update() for kb in (two, two, one, two, one)] == [2, 3, 4, 5, 6]
    assert two.holds("n(5)") and two.newest == 6
    one.update(name="taken")
    with pytest.raises(StateError, match="is taken"):
        two.update(name="taken")
    assert everything(one) == everything(two) == everything(KnowledgeBase.open(path))


def test_threads_may_share_one_or_open_their_own(path):
    shared = KnowledgeBase.open(path)

    def add(n):
        return (shared if n % 2 else KnowledgeBase.open(path)).update([Term("p", n)])

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(add, range(24))) == list(range(1, 25))
    assert len(shared.query("p(N)")) == 24


def test_conversion_both_ways_loses_nothing(path):
    text, again = path.with_name("kb.dlp"), path.with_name("again.dlp")
    original = build(KnowledgeBase())
    original.save(text)
    KnowledgeBase.load(text).save(path)
    with KnowledgeBase.open(path) as kb:
        assert everything(kb) == everything(original)
        kb.save(again)
        kb.save(path)
    assert again.read_bytes() == text.read_bytes()


def test_saving_adds_to_a_database_and_never_rewrites_it(path):
    kb = KnowledgeBase.from_text("a.")
    kb.save(path)
    reader = KnowledgeBase.open(path)
    kb.update("b.")
    kb.save(path)
    assert reader.newest == 2 and reader.holds("b")
    before = path.read_bytes()
    old = "a.\n#state.\nb.\n"
    for text in ("a.", "c.", f"{old}more.", f"{old}#state.\n#background.\nc."):
        with pytest.raises(FileError, match="does not continue"):
            KnowledgeBase.from_text(text).save(path)
    with pytest.raises(UsageError, match="has the semantics wf, not dynamic"):
        KnowledgeBase.from_text(old, semantics="dynamic").save(path)
    assert path.read_bytes() == before


def test_a_file_of_rules_that_is_named_like_a_database_stays_text(path):
    path.write_text("a.\n")
    kb = KnowledgeBase.load(path)
    kb.update("b.")
    kb.save(path)
    assert path.read_text() == "a.\n#state.\nb.\n"


def test_a_failed_update_leaves_nothing(filled):
    before = filled.read_bytes()
    kb = KnowledgeBase.open(filled, limits=Limits(file_size=1))
    for text, error in [
        ("a :- .", ParseError),
        ("a. #state. assert b when n(X), Y is 1 / X.", EvaluationError),
        ("a. %" + "x" * 2**20, LimitError),
    ]:
        with pytest.raises(error):
            kb.update(text)
    with pytest.raises(UsageError, match="only grows"):
        kb.undo()
    assert (kb.newest, filled.read_bytes()) == (2, before) and not kb.holds("a")
    assert kb.update("a.") == KnowledgeBase.open(filled).newest == 3


def test_forks_and_given_never_reach_the_file(filled):
    before = filled.read_bytes()
    with KnowledgeBase.open(filled) as kb, kb.fork() as trial:
        trial.update("tried.")
        assert kb.holds("asked", given="asked.") and filled.read_bytes() == before
        KnowledgeBase.open(filled).update("later.")
        assert kb.holds("later") and not trial.holds("later") and trial.undo() == 2


def test_a_checked_update_is_kept_only_if_it_has_a_model(path):
    KnowledgeBase.open(path, semantics="refined").close()
    assert append(path, "a.") == 1
    with pytest.raises(NoModelError):
        append(path, "b :- not b.")
    assert KnowledgeBase.open(path).newest == 1
    with pytest.raises(UsageError, match="has the semantics refined, not wf"):
        append(path, "b.", "wf")


def test_a_writer_is_waited_for_until_the_timeout_and_readers_go_on(filled):
    kb = KnowledgeBase.open(filled)
    with closing(sqlite3.connect(filled, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert kb.holds("n(1)")
        with pytest.raises(LimitError, match="time limit"):
            kb.update("a.", timeout=0.1)
    assert kb.update("a.") == 3


def overwrite(path, start, data):
    content = path.read_bytes()
    start = content.index(start) if isinstance(start, bytes) else start
    path.write_bytes(content[:start] + data + content[start + len(data) :])


def foreign(path):
    path.unlink()
    sql(path, "PRAGMA journal_mode = WAL; CREATE TABLE history (text)")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (foreign, "another program's database"),
        (lambda path: sql(path, "PRAGMA user_version = 2"), "a later topdown, in format version 2"),
        (lambda path: overwrite(path, 0, bytes(30)), "not a database, or its header is damaged"),
        (lambda path: overwrite(path, 16, b"\3\3"), "is damaged"),
        (lambda path: overwrite(path, 8192, b"\xff" * 4096), "is damaged"),
        (lambda path: overwrite(path, b"n(1234)", b"n(4321)"), "does not match its checksum"),
        (lambda path: path.write_bytes(path.read_bytes()[:50]), "is damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-4096]), "is damaged"),
        (lambda path: sql(path, "DELETE FROM history WHERE number = 2"), "does not match its checksum"),
        (lambda path: sql(path, "DROP TABLE summary"), "is damaged"),
        (lambda path: sql(path, "UPDATE summary SET semantics = 'other'"), "unknown semantics"),
    ],
)
def test_a_file_that_is_not_a_sound_knowledge_base_is_refused_and_untouched(filled, spoil, message):
    spoil(filled)
    before = filled.read_bytes()
    for use in (
        KnowledgeBase.open,
        KnowledgeBase.load,
        KnowledgeBase().save,
        lambda path: append(path, "a."),
    ):
        with pytest.raises(FileError, match=message):
            use(filled)
    assert filled.read_bytes() == before and list(filled.parent.iterdir()) == [filled]


def test_what_cannot_be_opened(tmp_path):
    (tmp_path / "rules.dlp").write_text("a.\n")
    for name, message in [
        ("rules.dlp", "not a database"),
        ("", "regular file"),
        ("no/kb.db", "no such file"),
    ]:
        with pytest.raises(FileError, match=message):
            KnowledgeBase.open(tmp_path / name)
    with pytest.raises(UsageError, match="no semantics"):
        KnowledgeBase.open(tmp_path / "kb.db", semantics="best")
    assert [file.name for file in tmp_path.iterdir()] == ["rules.dlp"]


@pytest.mark.parametrize(("swap", "message"), [(shutil.move, "was replaced"), (shutil.copy, "no longer has")])
def test_a_file_that_is_swapped_while_it_is_open_is_noticed(filled, swap, message):
    kb = KnowledgeBase.open(filled)
    KnowledgeBase.from_text("other.").save(filled.with_name("other.db"))
    swap(filled.with_name("other.db"), filled)
    with pytest.raises(FileError, match=message):
        kb.holds("n(1)")


def test_the_first_version_of_the_format_opens(tmp_path):
    with KnowledgeBase.open(shutil.copy(FIXTURES / "stored-1.db", tmp_path)) as kb:
        assert (kb.semantics, kb.newest) == ("refined", 8)
        assert [state.name for state in kb.states] == ["first", "on", None, "after", None, None, "two", None]
        assert kb.holds("rate(1), not tick", at=date(2019, 6, 1))
        assert kb.holds("rate(2), seen(2), not rate(1), tick, row(19, 'r 19'), big(_, [1.5, é]), a, b")
        assert kb.update("rate(3).") == 9 and kb.holds("tick")
