import pytest

UPDATED = "a.\nb :- a.\n#state.\nnot a.\nc.\n"


def test_models_are_the_refined_ones_unless_others_are_named(topdown):
    assert topdown("models", "sky.dlp").lines == ["model 1: {day}"]
    records = topdown("models", "sky.dlp", "-s", "dynamic", "--json").records
    assert sorted(records, key=lambda record: record["atoms"]) == [
        {"state": 2, "semantics": "dynamic", "atoms": ["day"]},
        {"state": 2, "semantics": "dynamic", "atoms": ["night", "stars"]},
    ]
    assert topdown("models", "tv.dlp", "--at", "outage").lines == ["model 1: {power_failure, sleep}"]


def test_a_count_stops_the_search(topdown):
    choices = " ".join(f"a{i} :- not b{i}. b{i} :- not a{i}." for i in range(60))
    records = topdown("models", "-u", choices, "-n", "3", "--json").records
    assert [len(atoms) for atoms in {tuple(record["atoms"]) for record in records}] == [60, 60, 60]


def test_models_side_by_side(topdown):
    assert topdown("models", "sky.dlp", "-u", "moon.", "--compare").lines == [
        "in every model: {moon}",
        "",
        "model            1    2",
        "  day            ●    ·",
        "  night          ·    ●",
        "  stars          ·    ●",
        "accepted by",
        "  refined      yes   no",
        "  dynamic      yes  yes",
        "  justified    yes  yes",
        "  update       yes  yes",
        "  minimal      yes   no",
        "  strict       yes   no",
    ]


def test_a_comparison_leaves_out_the_semantics_that_a_graph_lacks(topdown):
    (record,) = topdown("models", "birds.dlp", "-u", "fly(tweety).", "--compare", "--json").records
    assert record["accepted"] == dict.fromkeys(("refined", "dynamic", "justified", "update", "minimal"), True)


def test_rejected_rules_and_the_residue(topdown, write):
    assert topdown("models", write("kb.dlp", UPDATED), "--rejected", "--residue").lines == [
        "model 1: {c}",
        "  rejected:",
        "    a  (kb.dlp:1, state 1)",
        "      by not a  (kb.dlp:4, state 2)",
        "  residue:",
        "    b :- a  (kb.dlp:2, state 1)",
        "    not a  (kb.dlp:4, state 2)",
        "    c  (kb.dlp:5, state 2)",
    ]


def test_a_rejection_as_json(topdown):
    (record,) = topdown("models", "birds.dlp", "--at", "2", "--rejected", "--json").records
    (rejection,) = record["rejected"]
    assert rejection["rule"] == {
        "text": "fly(X) :- bird(X)",
        "instance": "fly(tweety) :- bird(tweety)",
        "state": 1,
        "place": {"file": "birds.dlp", "line": 2, "column": 1},
        "command": None,
    }
    assert rejection["by"]["instance"] == "not fly(tweety) :- penguin(tweety)"


@pytest.fixture
def kripke(write):
    return write("k.dlp", "a :- not b.\nc :- d.\n#state.\nd :- not a.\n")


def test_a_path_as_text(topdown, kripke):
    assert topdown("models", kripke, "--paths").lines == [
        "model 1: {a}",
        "  path:",
        "    assume               {not b}",
        "    by rule (kind 1)     {a}",
        "      a :- not b  (k.dlp:1, state 1)",
        "    by default (kind 2)  {not c, not d}",
    ]


def test_a_path_as_json(topdown, kripke):
    (record,) = topdown("models", kripke, "--paths", "--json").records
    edges = [(edge["kind"], edge["literals"], len(edge["rules"])) for edge in record["path"]["edges"]]
    assert (record["semantics"], record["path"]["root"]) == ("kripke", ["not b"])
    assert edges == [(1, ["a"], 1), (2, ["not c", "not d"], 0)]


def test_a_path_as_dot(topdown, kripke):
    assert [line for line in topdown("models", kripke, "--paths", "--dot").lines if "->" in line] == [
        '  w1_0 -> w1_1 [label="  by rule (kind 1)  \\n  a :- not b  ", style=solid];',
        '  w1_1 -> w1_2 [label="  by default (kind 2)  ", style=dashed];',
    ]


@pytest.mark.parametrize("command", [("models",), ("query", "-q", "other", "-s", "refined")])
def test_no_model_names_the_rules_that_cause_it(topdown, write, command):
    message = topdown(*command, write("kb.dlp", "other.\n#state.\nodd :- not odd.\n")).refusal(1)
    assert message.startswith("error: state 2 has no refined model")
    assert "kb.dlp:3:1: odd :- not odd  (state 2)" in message
    assert "kb.dlp:1" not in message


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("birds.dlp", "-s", "strict"), "needs a sequence; state 4 is a join"),
        (("tv.dlp", "-s", "kripke"), "state 3 sees more than two states"),
        (("tv.dlp", "--paths"), "state 3 sees more than two states"),
        (("sky.dlp", "--paths", "-s", "dynamic"), "only kripke models have paths"),
        (("sky.dlp", "--paths", "--compare"), "--compare and --paths cannot be used together"),
        (("sky.dlp", "--dot", "--json"), "--json and --dot cannot be used together"),
        (("sky.dlp", "-n", "-1"), "expected a whole number from 0 up"),
    ],
)
def test_refusals(topdown, arguments, reason):
    assert reason in topdown("models", *arguments).refusal()
