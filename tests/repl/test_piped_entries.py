import io
from typing import NamedTuple

import pytest

from topdown import KnowledgeBase
from topdown.cli.app import run
from topdown.cli.repl.commands import COMMANDS

CHOICE = ":update p :- not q. q :- not p. r :- p. r :- q.\n"


class Result(NamedTuple):
    status: int
    out: list
    err: str


@pytest.fixture
def repl(monkeypatch, capsys):
    def follow(text, *arguments):
        data = text if isinstance(text, bytes) else text.encode()
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = run(["repl", *arguments])
        out, err = capsys.readouterr()
        return Result(status, out.splitlines(), err)

    return follow


def test_goals_print_only_their_answers(repl):
    text = "sleep\n\n% a comment\n?- watch_tv.\nholds sleep at outage?\nX is 1+2"
    assert repl(text, "tv.dlp") == (0, ["false", "true", "true", "X = 3"], "")


LAW = "#state '2017-budget' on 2017-03-08. a. #state on 2019-04-06T09:30:00Z. b. #state reform. c."


def test_times_and_names_like_dates_are_states(repl):
    text = ":at 2017-budget\n:at 2019-04-06.\n:diff 2017-budget 2019-04-06T10:00:00+02:00 a, b\n:states\n"
    assert repl(text, "-u", LAW).out == [
        "at state 1 ('2017-budget', 2017-03-08); an update here starts a branch",
        "at state 3 (reform)",
        "state 1 ('2017-budget', 2017-03-08) → state 1 ('2017-budget', 2017-03-08)",
        "  no change",
        "  1  '2017-budget'  2017-03-08",
        "  2                 2019-04-06T09:30:00Z",
        "* 3  reform",
    ]


def test_what_is_given_lasts_until_it_is_ended(repl):
    text = ":given not tv_on\nsleep\n:at 1\nsleep\n:given retract a\nsleep\n:given\nsleep\n"
    _, out, err = repl(text, "tv.dlp")
    assert [line for line in out if line in ("true", "false")] == ["true", "true", "true", "false"]
    assert "a command cannot be given" in err
    assert "not saved" not in err
    assert repl("sleep\n:models\n", "tv.dlp", "--given", "not tv_on.").out == ["true", "model 1: {sleep}"]


def test_what_the_command_line_gave_stays(repl):
    _, out, _ = repl(":given b\na, b\n:given\na, not b\n", "-u", ":- dynamic a/0, b/0.", "--given", "a.")
    assert out[1:] == ["true", "nothing is given but what the command line gave", "true"]


def test_how_repair_and_depth(repl):
    rules = "a(X) :- b(X, y), not c(X). c(1). #state. :- d, c(1). d."
    text = ":how a(1) changing b(_, y), c/1\n:how changing c/1\n:repair 1\n:why depth 0\n"
    _, out, err = repl(text, "-u", rules)
    assert out[0] == "b(1,y). not c(1)."
    assert out[1].startswith("no proposal")
    assert out[2:] == ["repair 1: remove 1 rule", "    d  (<update>:1, state 2)"]
    assert "write it as :why [GOAL] [depth N]" in err
    assert "last" not in "".join(repl(":why a depth 1", "-u", "a :- b. b :- c. c :- last. last.").out)


def test_a_database_is_saved_and_loaded(repl):
    text = ":save tv.db\n:update not tv_on\n:save\n:load tv.dlp\nsleep\n:load tv.db\nsleep\n"
    assert repl(text, "tv.dlp").out[-3:] == ["false", "loaded 4 states from tv.db", "true"]
    assert repl(":update tv_on\n:save\n:load\nsleep\n", "tv.db").out[-1] == "false"


def test_an_expectation_goes_on_after_given(repl):
    assert repl(":update #expect a given\n b\n:save x.dlp\n").out == [
        "added state 1",
        "saved 1 state to x.dlp",
    ]


def test_compound_bodies_go_on_over_lines(repl):
    text = ":update p(X) :- tv_on ->\n X = 1 ;\n X = 2\naggregate_all(sum(X),\n p(X), N)\n"
    assert repl(text, "tv.dlp").out[-1] == "N = 1"


def test_windows_text(repl):
    assert repl(b"\xef\xbb\xbf:at 2\r\nsleep\r\n", "tv.dlp").out[-1] == "true"


@pytest.mark.parametrize(
    "goal", ["tv_on,\nwatch_tv", "tv_on, not\nsleep", "tv_on /* a\nb */", "f(\n1) = f(1)"]
)
def test_a_goal_goes_on_while_it_is_open(repl, goal):
    assert repl(goal + "\nsleep\n", "tv.dlp") == (0, ["true", "false"], "")


@pytest.mark.parametrize(
    "update",
    [
        ":update a.",
        ":update a % no stop",
        ":up a",
        ":update a :-\n  tv_on.",
        ":update assert a when\n  tv_on.",
        ":update\nb.\na :- b.\n",
        ":update\nb.\na :- b.\n:at",
    ],
)
def test_ways_to_write_an_update(repl, update):
    result = repl(f"{update}\na\n", "tv.dlp")
    assert (result.out[0], result.out[-1]) == ("added state 4", "true")


def test_an_update_at_an_older_state_is_a_branch(repl):
    result = repl(":at start\n:update -tv_on.\nsleep\n:at 3\nsleep\n:states\n", "tv.dlp")
    assert result.out == [
        "at state 1 (start); an update here starts a branch",
        "added state 4, branching from state 1 (start)",
        "true",
        "at state 3 (restored); an update here starts a branch",
        "false",
        "  1  start",
        "  2  outage",
        "* 3  restored",
        "  4            after 1",
    ]


def test_an_update_may_name_its_own_parents(repl):
    result = repl(
        ":at 1\n:update #state 'what if'. a.\n:at 1\n:update #state after 3, 'what if'.\na\n", "tv.dlp"
    )
    assert result.out[-2:] == ["added state 5, joining state 3 (restored) and state 4 ('what if')", "true"]


def test_undo_returns_to_where_the_update_was_made(repl):
    result = repl(":update a. #state. b.\n:undo\nsleep\n:undo\n", "tv.dlp", "--at", "outage")
    assert result.out[1:] == ["removed states 4 to 5; at state 2 (outage)", "true"]
    assert result.err == "error: there is no update to undo\n"


def test_why_and_history_take_the_last_goal(repl):
    result = repl(":at 2\nsleep\n:why\n:history\n", "tv.dlp")
    assert result.out[2:] == [
        *str(KnowledgeBase.load("tv.dlp").why("sleep", at=2)).split("\n"),
        "state 2 (outage)",
        "  + sleep",
    ]


def test_why_names_the_update(repl):
    assert "[<update 4>:1, state 4]" in repl(":update not tv_on.\n:why tv_on\n", "tv.dlp").out[-1]


@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        (
            "",
            [
                "state 2 (outage) → state 3 (restored)",
                "  + tv_on",
                "  + watch_tv",
                "  - power_failure",
                "  - sleep",
            ],
        ),
        ("start", ["state 1 (start) → state 3 (restored)", "  no change"]),
        ("1 outage not tv_on.", ["state 1 (start) → state 2 (outage)", "  + not tv_on"]),
    ],
)
def test_diff(repl, argument, expected):
    assert repl(f":diff {argument}\n", "tv.dlp").out == expected


def test_rules(repl):
    assert len(repl(":rules\n", "tv.dlp").out) == 6
    for entry in (":rules sleep\n", ":rules sleep/0\n"):
        assert repl(entry, "tv.dlp").out == ["sleep :- not tv_on  (tv.dlp:3, state 1)"]


def test_models(repl):
    assert {line.split(": ")[1] for line in repl(CHOICE + ":models\n").out[1:]} == {"{p, r}", "{q, r}"}
    assert repl(CHOICE + ":models 1\n").out[2:] == ["there are more; :models 0 lists all"]
    assert "this rule leaves none" in repl(":update a :- not a.\n:models\n").err


def test_check(repl):
    assert repl(":update a. not a.\n:check\n").out[-1] == "1 error, 0 warnings"


def test_a_new_semantics_asks_the_conditions_again(repl):
    result = repl(CHOICE + ":update assert s when r.\ns\n:semantics refined\ns\n:undo\n:undo\n")
    assert result.out[2:5] == ["false", "the semantics is refined", "true"]
    assert result.out[-1] == "removed state 1; at state 0"


def test_a_semantics_that_cannot_make_the_states_is_refused(repl):
    result = repl(":update a :- not a. b.\n:update assert c when b.\n:semantics refined\nc\n:semantics\n")
    assert "has no refined model" in result.err
    assert result.out[2] == "true"
    assert result.out[3].startswith("the semantics is wf;")


def test_save_keeps_the_file_and_its_branches(repl, folder):
    before = (folder / "tv.dlp").read_text()
    result = repl(":at 1\n:update a.\n:save\n:semantics dynamic\n:update b.\n:save\n", "tv.dlp")
    assert (result.status, result.err, result.out[-1]) == (0, "", "saved 5 states to tv.dlp")
    assert (folder / "tv.dlp").read_text().startswith(before)
    assert [state.parents for state in KnowledgeBase.load("tv.dlp").states[3:]] == [(1,), (4,)]


def test_load_starts_again(repl, folder):
    result = repl(
        ":update a.\n:save '~/my rules.dlp'\n:load tv.dlp\n:load 'my rules.dlp'\na\n:update b.\n:load\n"
    )
    assert result.out[2:5] == ["loaded 3 states from tv.dlp", "loaded 1 state from my rules.dlp", "true"]
    assert result.out[-1] == "loaded 1 state from my rules.dlp"
    assert result.err.count("1 state is not saved") == 1


@pytest.mark.parametrize("ending", ["", ":quit\nsleep\n"])
def test_unsaved_states_are_reported_once(repl, ending):
    result = repl(f":update a.\n:update b.\n{ending}", "tv.dlp")
    assert (result.status, len(result.out)) == (0, 2)
    assert result.err.count("warning: 2 states are not saved") == 1


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ("sleep sleep", "<goal>:1:7: "),
        ("p(\n", "<goal>:1:"),
        ("a :- b.", "put :update before it"),
        (":- a.", "put :update before it"),
        ("X is 1/0", "division by zero"),
        ("halt.", "the command is :quit"),
        (":", ":help lists them"),
        (":wy sleep", "did you mean :why?"),
        (":s", "did you mean :states or :semantics or :save?"),
        (":\x1b[2J", r"there is no command :\x1b[2J"),
        (":update b. c d.", "<update 5>:1:"),
        (":update\n", "the update is empty"),
        (":update #state outage.", "is taken"),
        (":update #drop_conflicts.", "cannot be in an update"),
        (":update b. #state. assert c when X is 1/0.", "division by zero"),
        (":at 9", "there is no state 9"),
        (":at outgae", "did you mean outage?"),
        (":at '\\z'", "no state"),
        (":diff (", "write it as :diff"),
        (":undo 2", "write it as :undo"),
        (":models many", "write it as :models"),
        (":rules p(X)", "write it as :rules"),
        (":why", "no goal has been asked"),
        (":semantics stable", "there is no semantics"),
        (":load missing.dlp", "cannot read missing.dlp"),
        (":load -", "already being read"),
        (":load it's", "quote that is not closed"),
        (":save no/such/folder.dlp", "cannot write"),
        (":save a b", "takes one file"),
    ],
)
def test_a_mistake_changes_nothing(repl, mistake, message):
    result = repl(f":update a.\n{mistake}\n:at\na\n", "tv.dlp")
    assert message in result.err
    assert "internal error" not in result.err
    assert result.out[-2:] == ["at state 4", "true"]


def test_bytes_that_are_not_text(repl):
    result = repl(b"p('\xff')\ntrue\n")
    assert "not valid Unicode" in result.err
    assert result.out == ["true"]


def test_the_status_is_that_of_the_last_mistake(repl):
    assert repl(":at 9\ntrue\n").status == 2
    assert repl(":update a.\n:save no/such/folder.dlp\n").status == 2


def test_the_timeout_is_for_each_entry(repl):
    result = repl(
        ":update n(0). n(X) :- n(Y), X is Y+1.\nn(X)\ntrue\n", "--timeout", "0.5", "--max-steps", "1000000000"
    )
    assert "the time limit of 0.5 s" in result.err
    assert result.out[-1] == "true"


def test_help_lists_every_command(repl):
    listed = {line.split()[0] for line in repl(":help\n").out if line}
    assert listed >= {f":{name}" for name in COMMANDS}
    assert len(repl(":help :why\n").out) == 1
