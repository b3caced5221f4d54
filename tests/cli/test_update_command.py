from pathlib import Path

import pytest


def test_a_state_with_no_stable_model_is_refused(topdown, write):
    file = write("v.dlp", "a. :- a, b.\n")
    run = topdown("update", file, "-u", "b.", "-s", "refined")
    assert (run.status, Path(file).read_text()) == (1, "a. :- a, b.\n")
    assert "has no refined model" in run.err


@pytest.mark.parametrize(
    ("update", "status", "cause"),
    [
        ("x. not x.", 1, "x is both concluded and denied in state 2"),
        ("v(2).", 1, "this constraint is violated"),
        ("v(a).", 2, "could not be checked"),
    ],
)
def test_a_contradiction_is_appended_only_by_force(topdown, write, update, status, cause):
    old = ":- v(X), X > 1.\n"
    file = write("v.dlp", old)
    assert cause in topdown("update", file, "-u", update).refusal(status)
    assert Path(file).read_text() == old
    assert topdown("update", file, "-u", update, "--force").status == 0
    assert Path(file).read_text() == f"{old}#state.\n{update}\n"
    assert topdown("update", file, "-u", "v(0).").status == 0


def test_a_second_update_is_not_dropped(topdown, write):
    run = topdown("update", write("v.dlp", "a.\n"), "-u", "b.", "-u", "c.")
    assert run.status == 2
    assert "takes one -u" in run.err
