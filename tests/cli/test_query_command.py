import pytest

CHOICE = "a :- not b. b :- not a. c :- a. c :- b."


@pytest.mark.parametrize(
    ("options", "answer"),
    [
        ((), "false"),
        (("--at", "0"), "false"),
        (("--at", "2"), "true"),
        (("--at", "outage"), "true"),
        (("-u", "not tv_on."), "true"),
        (("-u", "not tv_on.", "-u", "tv_on."), "false"),
        (("-u", "tv_on.", "-u", "not tv_on.", "--at", "5"), "true"),
    ],
)
def test_a_goal_at_a_state(topdown, options, answer):
    assert topdown("query", "tv.dlp", "-q", "sleep", *options)[:2] == (0, f"{answer}\n")


def test_each_file_starts_a_state(topdown, write):
    files = "tv.dlp", write("off.dlp", "not tv_on.")
    (record,) = topdown("query", *files, "-q", "sleep", "--json").records
    assert (record["state"], record["answers"]) == (4, [{"bindings": {}, "truth": "true"}])


def test_bindings_are_aligned_by_their_width_on_a_terminal(topdown):
    assert topdown("query", "-u", "age(bo, 3). age(東京, 12).", "-q", "age(X, Y)").lines == [
        "X = bo,   Y = 3",
        "X = 東京, Y = 12",
    ]


def test_an_answer_that_is_not_true_is_marked(topdown):
    assert topdown("query", "birds.dlp", "-q", "fly(X)").lines == ["X = duffy", "X = tweety  (contradictory)"]


def test_json_has_a_line_for_each_goal(topdown):
    assert topdown(
        "query", "birds.dlp", "-q", "fly(X)", "-q", "fly(tweety)", "--at", "2", "--json"
    ).lines == [
        '{"query": "fly(X)", "state": 2, "semantics": "wf", '
        '"answers": [{"bindings": {"X": "duffy"}, "truth": "true"}]}',
        '{"query": "fly(tweety)", "state": 2, "semantics": "wf", "answers": []}',
    ]


@pytest.mark.parametrize("semantics", ["wf", "refined"])
def test_values_are_source_text_in_the_standard_order(topdown, semantics):
    values = ["1.5", str(10**30), "'\\U000D8000'", "f('A b')", "[1,x]"]
    program = "".join(f"p({value})." + " " for value in reversed(values))
    (record,) = topdown("query", "-u", program, "-q", "p(X)", "-s", semantics, "--json").records
    assert [answer["bindings"]["X"] for answer in record["answers"]] == values


def test_a_file_of_goals_follows_the_other_goals(topdown, write):
    goals = write("goals", "% at the outage\nholds sleep at outage?\n\nwatch_tv")
    assert topdown("query", "tv.dlp", "--goals", goals, "-q", "sleep").lines == [
        *("?- sleep", "false", ""),
        *("?- sleep  (at state 2)", "true", ""),
        *("?- watch_tv", "true"),
    ]


@pytest.mark.parametrize(
    ("options", "goal", "answer"),
    [
        ((), "c", "undefined"),
        (("-s", "refined"), "c", "true"),
        (("-s", "refined"), "a", "undefined"),
        (("-s", "refined", "--brave"), "a", "true"),
        (("-s", "refined", "--brave"), "a, b", "false"),
    ],
)
def test_cautious_and_brave_answers(topdown, options, goal, answer):
    assert topdown("query", "-u", CHOICE, "-q", goal, *options).lines == [answer]


def test_the_semantics_decides(topdown):
    assert topdown("query", "sky.dlp", "-q", "day", "-s", "refined").lines == ["true"]
    assert topdown("query", "sky.dlp", "-q", "day", "-s", "dynamic").lines == ["undefined"]


def test_with_no_goal_all_that_holds_is_listed(topdown):
    assert topdown("query", "tv.dlp").lines == ["tv_on", "watch_tv"]
    assert topdown("query", "-u", "a :- not a. -p(1).").lines == ["a  (undefined)", "-p(1)"]
    assert topdown("query", "-u", "not a.").lines == []
    assert [r["query"] for r in topdown("query", "-u", "p(1, 2). q.", "--json").records] == ["p(A,B)", "q"]


def test_standard_input_gives_rules_goals_or_facts(topdown):
    assert topdown("query", "tv.dlp", "-", "-q", "sleep", stdin="not tv_on.").lines == ["true"]
    assert topdown("query", "tv.dlp", "--goals", "-", stdin="tv_on").lines == ["?- tv_on", "true"]
    assert topdown("query", "--facts", "p=-", stdin="a,1").lines == ["p(a,1)"]
    assert topdown("query", "-", stdin="a").refusal().startswith("<stdin>:1:2: missing full stop")


def test_facts_are_a_state_between_the_files_and_the_updates(topdown, write):
    table = write("birds.csv", "name\nrio\nopus\n")
    arguments = "query", "birds.dlp", "-u", "penguin(opus).", "--facts", f"bird={table}", "--header"
    (record,) = topdown("history", *arguments[1:], "-q", "fly(opus)", "--json").records
    assert [(each["state"], bool(each["gained"])) for each in record["changes"]] == [(5, True), (6, False)]


def test_a_header_and_numbers_are_told_apart(topdown, write):
    table = write("staff.csv", 'name,code,age\n"Bond, James",007,37.5\n')
    assert topdown("query", "--facts", f"agent={table}").lines == ["agent('Bond, James','007',37.5)"]
    assert "agent(name,code,age)" in topdown("query", "--facts", f"agent={table}", "--no-header").lines


def test_cells_and_predicate_names_are_data(topdown, write):
    table = write("t.csv", "x'). evil. p('y,1\n")
    assert topdown("query", "--facts", f"a. b={table}").lines == ["'a. b'('x\\'). evil. p(\\'y',1)"]


def test_history(topdown):
    assert topdown("history", "tv.dlp", "-q", "sleep").lines == [
        *("state 2 (outage)", "  + sleep"),
        *("state 3 (restored)", "  - sleep"),
    ]
    assert topdown("history", "tv.dlp", "-q", "sleep", "--at", "1").lines == ["false at every state"]


def test_history_names_the_state_that_a_branch_or_a_join_is_compared_with(topdown):
    assert topdown("history", "birds.dlp", "-q", "fly(tweety)").lines[-4:] == [
        *("state 3 (partner), compared with state 0", "  + fly(tweety)"),
        *("state 4 (joint), compared with state 3 (partner)", "  ~ fly(tweety)  true → contradictory"),
    ]


def test_history_passes_through_a_state_with_no_model(topdown):
    lines = topdown("history", "-u", "a. #state. :- a. #state. not a.", "-q", "a", "-s", "refined").lines
    assert lines[2:] == ["state 2", "  no model", "  - a", "state 3", "  a model again, with no answer"]


def test_history_as_json(topdown):
    (record,) = topdown("history", "birds.dlp", "-q", "penguin(X)", "--at", "2", "--json").records
    gained = [{"instance": "penguin(tweety)", "bindings": {"X": "tweety"}, "truth": "true"}]
    change = {"state": 2, "name": "penguins", "previous": 1, "has_model": True, "gained": gained, "lost": []}
    assert record == {"query": "penguin(X)", "state": 2, "semantics": "wf", "changes": [change]}


def test_diff(topdown):
    assert topdown("diff", "tv.dlp", "--from", "start", "--to", "2").lines == [
        "state 1 (start) → state 2 (outage)",
        *("  + power_failure", "  + sleep", "  - tv_on", "  - watch_tv"),
    ]
    assert topdown("diff", "tv.dlp", "--from", "1", "--to", "3").lines[1:] == ["  no change"]


def test_diff_is_by_default_of_the_newest_update(topdown):
    lost = [{"instance": "sleep", "bindings": {}, "truth": "true"}]
    assert topdown("diff", "tv.dlp", "-q", "sleep", "--json").records == [
        {"query": "sleep", "from": 2, "to": 3, "semantics": "wf", "gained": [], "lost": lost}
    ]
