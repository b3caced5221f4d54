import pytest

from topdown.engine.store import Store
from topdown.limits import NEVER


@pytest.mark.parametrize(
    "bug", [lambda *_: 1 / 0, lambda store, *_: store.ask("no_such_request", NEVER)], ids=["Python", "Prolog"]
)
def test_a_bug_is_not_blamed_on_the_input(topdown, write, monkeypatch, bug):
    monkeypatch.setattr(Store, "answers", bug)
    assert "internal error" in topdown("query", write("kb.dlp", "a.\n?- a.\n")).refusal(70)
