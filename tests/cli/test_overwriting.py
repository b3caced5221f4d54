"""What `-o` may replace, who may read the result, and what a saved file remembers."""

import os
import stat
from pathlib import Path

import pytest

from topdown import FileError, KnowledgeBase, UsageError


def mode(name):
    return stat.S_IMODE(os.stat(name).st_mode)


@pytest.fixture(autouse=True)
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


@pytest.mark.parametrize("content", [b"name,age\nann,3\n", b"ann\nbob\n", b"PK\3\4\0\0\xff", b"Dear Ann,\n"])
def test_saving_replaces_only_rules(topdown, write, content):
    write("data.csv", content)
    assert "not a file of rules" in topdown("save", "tv.dlp", "-o", "data.csv").refusal()
    assert "not a file of rules" in topdown("repl", "tv.dlp", stdin=":save data.csv\n").refusal()
    with pytest.raises(FileError, match="not a file of rules"):
        KnowledgeBase.load("tv.dlp").save("data.csv")
    assert Path("data.csv").read_bytes() == content
    assert topdown("save", "tv.dlp", "-o", "birds.dlp").lines == ["saved 3 states to birds.dlp"]


def test_a_picture_replaces_only_a_picture(topdown, write):
    assert "not a picture" in topdown("graph", "tv.dlp", "-o", write("letter.dot", "Dear Ann,")).refusal()
    for _ in range(2):
        assert topdown("graph", "tv.dlp", "-o", "states.dot").lines == []


@pytest.mark.parametrize("target", ["copy.dlp", "copy.db", "copy.dot", "birds.dlp"])
@pytest.mark.parametrize("secret", ["tv.dlp", "tv.db", "pay.csv", None])
def test_a_copy_of_a_private_file_is_private(topdown, write, secret, target):
    write("pay.csv", "name,pay\nann,10\n")
    topdown("save", "tv.dlp", "-o", "tv.db")
    if secret:
        os.chmod(secret, 0o640)
    inputs = ["tv.db" if secret == "tv.db" else "tv.dlp", "--facts", "pay=pay.csv"]
    assert topdown("graph" if target.endswith(".dot") else "save", *inputs, "-o", target).status == 0
    assert mode(target) == (0o600 if secret else 0o644)


def test_a_fork_of_a_private_database_is_private(write):
    KnowledgeBase.load("tv.dlp").save("tv.db")
    os.chmod("tv.db", 0o600)
    with KnowledgeBase.open("tv.db") as kb:
        kb.fork().save("copy.dlp")
    assert mode("copy.dlp") == 0o600


def test_a_saved_file_keeps_its_semantics(topdown):
    topdown("save", "sky.dlp", "-s", "refined", "-o", "sky.db")
    topdown("save", "sky.db", "-o", "copy.dlp")
    topdown("update", "copy.dlp", "-u", "cloudy.")
    topdown("save", "copy.dlp", "-o", "sky.db")
    for name in ("copy.dlp", "sky.db"):
        kb = KnowledgeBase.load(name)
        assert (kb.semantics, kb.newest) == ("refined", 3)
    assert KnowledgeBase.from_text(kb.translate("dlp")).semantics == "refined"
    topdown("save", "copy.dlp", "-s", "wf", "-o", "plain.dlp")
    assert KnowledgeBase.load("plain.dlp").semantics == "wf"
    assert "different semantics" in topdown("query", "copy.dlp", "plain.dlp").refusal()
    with pytest.raises(UsageError, match="cannot change the semantics"):
        kb.update("#semantics wf.")


@pytest.mark.parametrize(
    "arguments",
    ["why -q a -q b", "how -q a --query b", "history -q a -q b", "diff -q a -q b", "query --at 1 --at 2"],
)
def test_a_second_value_is_refused_where_one_is_used(topdown, arguments):
    assert " takes one -" in topdown(*arguments.split(), "tv.dlp").refusal()
