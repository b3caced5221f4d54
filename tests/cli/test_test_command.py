import json

RULES = """\
:- dynamic banned/1, user/1.
may(U) :- user(U), not banned(U).
#expect may(ann) given user(ann).
#state audit.
banned(ann).
#expect not may(ann) given user(ann).
"""
WRONG = "#expect may(ann) given\n  user(ann).\n"


def test_each_expectation_is_asked_at_its_own_state(topdown, write):
    assert topdown("test", write("kb.dlp", RULES)).lines == ["2 expectations: 2 passed, 0 failed"]


def test_a_failure_has_its_place_and_its_why(topdown, write):
    status, out, err = topdown("test", write("kb.dlp", RULES), write("tests.dlp", WRONG))
    first, *why, last = out.splitlines()
    assert (status, err) == (1, "")
    assert first == "tests.dlp:1:1: expected may(ann), which is false at state 2 (audit)"
    assert any("banned(ann)" in line and "kb.dlp:5" in line for line in why)
    assert last == "3 expectations: 2 passed, 1 failed"


def test_a_given_fact_is_cited_where_it_is_written(topdown, write):
    assert "kb.dlp:3" in topdown("test", write("kb.dlp", "a :- b.\n#expect not a given\n b.\n")).out


def test_only_a_true_goal_passes_and_an_error_does_not_stop_the_rest(topdown, write):
    rules = "a :- not a. n(0).\n#expect a.\n#expect n(N), _ is 1/N.\n#expect n(_).\n"
    status, out, _ = topdown("test", write("kb.dlp", rules))
    assert status == 1
    assert "kb.dlp:2:1: expected a, which is undefined" in out
    assert "by zero" in out
    assert out.endswith("3 expectations: 1 passed, 2 failed\n")


def test_outcomes_as_json(topdown, write):
    status, out, _ = topdown("test", write("kb.dlp", RULES + WRONG), "--json")
    record = json.loads(out)
    assert (status, record["passed"], record["failed"]) == (1, 2, 1)
    assert record["expectations"][0] == {
        "query": "may(ann)",
        "given": ["user(ann)"],
        "place": {"file": "kb.dlp", "line": 3, "column": 1},
        "state": 1,
        "passed": True,
        "truth": "true",
        "why": None,
        "error": None,
    }
    assert record["expectations"][2]["why"]["truth"] == "false"


def test_an_option_gives_to_every_expectation_and_an_update_to_none(topdown, write):
    rules = write("kb.dlp", RULES)
    assert topdown("test", rules, "--given", "not banned(ann).").status == 1
    assert "-u would have no effect" in topdown("test", rules, "-u", "not banned(ann).").refusal()


def test_an_update_may_bring_the_expectation(topdown):
    assert topdown("test", "tv.dlp", "-u", "#expect watch_tv.").lines == ["1 expectation: 1 passed, 0 failed"]
    failed = topdown("test", "tv.dlp", "-u", "#expect sleep given not tv_onn.")
    assert failed.status == 1 and "<update>:1:25: this head overrides nothing" in failed.out


def test_no_expectation_is_an_error(topdown):
    assert "there is no expectation" in topdown("test", "tv.dlp").refusal()
