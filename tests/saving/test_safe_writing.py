"""Nothing damages the user's file, or changes more of it than was asked."""

import codecs
import fcntl
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from topdown import FileError, KnowledgeBase, LimitError, Limits, ParseError, StateError
from topdown.limits import NEVER, Deadline
from topdown.saving import append_update
from topdown.saving.locking import locked


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "it's é.dlp"
    path.write_text("a.\n")
    return path


def append(path, text, encoding=None, deadline=NEVER, **limits):
    return append_update(
        str(path), text, semantics="wf", encoding=encoding, limits=Limits(**limits), deadline=deadline
    )


def load_and_save(path, text, encoding=None):
    with KnowledgeBase.load(path, encoding=encoding) as kb:
        kb.update(text)
        kb.save(path)


either_way = pytest.mark.parametrize("add", [append, load_and_save])


@either_way
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("codec", "bom", "named"),
    [
        ("utf-8", b"", None),
        ("utf-8", codecs.BOM_UTF8, None),
        ("utf-16-be", codecs.BOM_UTF16_BE, None),
        ("utf-16-le", b"", "utf-16-le"),
        ("cp1252", b"", None),
        ("cp1252", b"", "cp1252"),
    ],
)
def test_the_old_bytes_stay_and_the_new_match_them(file, add, newline, codec, bom, named):
    old = f"% café{newline}a\u00a0:- b.\n% no line end"
    file.write_bytes(bom + old.encode(codec))
    add(file, "zoé.\nb.", named)
    assert file.read_bytes() == bom + (old + "\n#state.\nzoé.\nb.\n".replace("\n", newline)).encode(codec)


@either_way
def test_a_link_stays_a_link_and_the_mode_is_kept(file, add):
    link = file.with_name("link.dlp")
    link.symlink_to(file.name)
    file.chmod(0o640)
    add(link, "b.")
    assert link.is_symlink() and file.stat().st_mode & 0o777 == 0o640
    assert file.read_text() == "a.\n#state.\nb.\n"
    assert sorted(file.parent.iterdir()) == [file, link]


@either_way
@pytest.mark.parametrize(
    ("text", "encoding", "error", "message"),
    [
        ("b :- .", None, ParseError, "<update>:1:6"),
        ("#state after nowhere.", None, StateError, "no state named nowhere"),
        ("#drop_conflicts.", None, ParseError, "cannot be in an update"),
        ("p('東').", "cp1252", FileError, "has no character 東"),
        ("p('¥n').", "shift_jis", FileError, "cannot hold this text exactly"),
    ],
)
def test_a_refused_update_leaves_the_file(file, add, text, encoding, error, message):
    with pytest.raises(error, match=message):
        add(file, text, encoding)
    assert file.read_text() == "a.\n"


def test_a_file_does_not_grow_past_what_can_be_loaded(file):
    with pytest.raises(LimitError, match="max-file-size"):
        append(file, "%" + "x" * 2**20, file_size=1)
    assert file.read_text() == "a.\n"


def test_a_missing_file_is_not_made_by_an_update(tmp_path):
    with pytest.raises(FileError, match="no such file"):
        append(tmp_path / "typo.dlp", "a.")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("", "not a regular file"),
        ("pipe", "not a regular file"),
        ("no/kb.dlp", "no such"),
        ("no/", "no such"),
    ],
)
def test_what_cannot_be_saved_to(tmp_path, name, message):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(FileError, match=message):
        KnowledgeBase().save(f"{tmp_path}/{name}")


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write any file")
@either_way
def test_a_read_only_file_is_refused(file, add):
    file.chmod(0o444)
    with pytest.raises(FileError, match="permission denied"):
        add(file, "b.")


@pytest.mark.parametrize("saved_before", [False, True])
def test_a_change_by_someone_else_is_not_overwritten(file, monkeypatch, saved_before):
    monkeypatch.chdir(file.parent)
    kb = KnowledgeBase.from_text("a.") if saved_before else KnowledgeBase.load(file.name)
    if saved_before:
        kb.save(file.name)
    monkeypatch.chdir(file.parent.parent)
    kb.update("mine.")
    append(file, "theirs.")
    with pytest.raises(FileError, match="has changed since"):
        kb.save(file)
    assert file.read_text() == "a.\n#state.\ntheirs.\n"


def test_saving_again_after_an_undo(file):
    old = "% e\u0301\r\na.\n".encode()
    file.write_bytes(old)
    kb = KnowledgeBase.load(file)
    for update in ("b.", "c."):
        kb.update(update)
        kb.save(file)
        assert file.read_bytes() == old + f"#state.\r\n{update}\r\n".encode()
        kb.undo()


def test_updates_at_once_all_land(file):
    command = [sys.executable, "-m", "topdown", "update", file, "-u"]
    with locked(str(file), NEVER):  # so that they start together, with a file that is about to be replaced
        runs = [subprocess.Popen([*command, f"p({n})."], stdout=subprocess.DEVNULL) for n in (0, 1)]
        pool = ThreadPoolExecutor(6)
        states = pool.map(lambda n: append(file, f"p({n})."), range(2, 20))
    assert len(set(states)) == 18 and [run.wait(60) for run in runs] == [0, 0]
    pool.shutdown()
    assert [answer.bindings["N"] for answer in KnowledgeBase.load(file).query("p(N)")] == list(range(20))


def test_waiting_for_another_writer_ends_at_the_timeout(file):
    with locked(str(file), NEVER), pytest.raises(LimitError, match="time limit"):
        append(file, "b.", deadline=Deadline(0.05))


def update_after(prelude, file):
    script = f"import os, resource, signal\n{prelude}\nfrom topdown.cli import main\nmain()"
    command = [sys.executable, "-B", "-c", script, "update", file, "-u", "b."]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize(("step", "added"), [("chown", ""), ("replace", ""), ("fsync", "#state.\nb.\n")])
def test_a_kill_leaves_the_old_file_or_the_new(file, step, added):
    # The kill comes before the draft is written, before the rename, or at the folder's sync after it.
    spared = "os.path.isfile(first) or " if step == "fsync" else ""
    run = update_after(f"os.{step} = lambda first, *_: {spared}os.kill(os.getpid(), signal.SIGKILL)", file)
    assert run.returncode == -signal.SIGKILL
    assert file.read_text() == "a.\n" + added
    append(file, "c.")
    assert list(file.parent.iterdir()) == [file]


def test_a_write_that_runs_out_of_room_leaves_the_old_file(file):
    run = update_after("resource.setrlimit(resource.RLIMIT_FSIZE, (8, 8))", file)
    assert run.returncode == 2 and "cannot write" in run.stderr and "file too large" in run.stderr
    assert file.read_text() == "a.\n" and list(file.parent.iterdir()) == [file]


def test_a_writer_of_the_first_release_is_waited_for(file):
    with file.open("r+") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        with pytest.raises(LimitError, match="time limit"):
            append(file, "b.", deadline=Deadline(0.05))
    with locked(str(file), NEVER), file.open("r+") as held, pytest.raises(BlockingIOError):
        fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
