from pathlib import Path


def test_a_state_with_no_stable_model_is_refused(topdown, write):
    file = write("v.dlp", "a. :- a, b.\n")
    run = topdown("update", file, "-u", "b.", "-s", "refined")
    assert (run.status, Path(file).read_text()) == (1, "a. :- a, b.\n")
    assert "has no refined model" in run.err


def test_a_conflict_is_appended_with_a_warning(topdown, write):
    file = write("v.dlp", "a.\n")
    run = topdown("update", file, "-u", "x. not x.")
    assert (run.status, Path(file).read_text()) == (0, "a.\n#state.\nx. not x.\n")
    assert "warning: x is both concluded and denied in state 2" in run.err


def test_a_constraint_that_cannot_be_evaluated_does_not_stop_an_update(topdown, write):
    run = topdown("update", write("v.dlp", ":- v(X), X > 1.\n"), "-u", "v(a).")
    assert run.status == 0
    assert "the search for conflicts was given up" in run.err


def test_a_second_update_is_not_dropped(topdown, write):
    run = topdown("update", write("v.dlp", "a.\n"), "-u", "b.", "-u", "c.")
    assert run.status == 2
    assert "takes one -u" in run.err
