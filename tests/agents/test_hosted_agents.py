"""`topdown agent`: library(topdown) with Python behind it."""

import pytest
from running import ROOT, topdown

from topdown import KnowledgeBase


@pytest.fixture
def agent(tmp_path):
    def run(source, *arguments, knowledge=None):
        (tmp_path / "agent.pl").write_text(f":- use_module(library(topdown)).\n{source}\n", encoding="utf-8")
        if knowledge:
            (tmp_path / "kb.dlp").write_text(knowledge, encoding="utf-8")
        return topdown("agent", "agent.pl", *["kb.dlp"] * bool(knowledge), *arguments, cwd=tmp_path)

    return run


@pytest.mark.parametrize(
    "suite",
    [
        "library.plt",
        "library_commands.plt",
        "library_exports.plt",
        "library_language.plt",
        "library_states.plt",
        "../agents/hosted.plt",
    ],
)
def test_prolog_suite(suite):
    path = ROOT / "tests/prolog" / suite
    status, output, errors = topdown("agent", ROOT / "tests/agents/run_suite.pl", "--arg", path)
    assert status == 0, errors
    assert int(output) > 5


def test_the_files_options_and_arguments_reach_the_agent(agent):
    source = """
        main(Arguments) :-
            kb_current(KB), kb_truth(KB, in(a), start, Before), kb_truth(KB, a, Now),
            kb_update(KB, [in(c)], State), kb_holds(KB, c), print([Before, Now, State|Arguments]).
    """
    knowledge = "#dialect revision.\n#state start.\nin(a) <- out(b). in(b) <- out(a)."
    options = ["-s", "refined", "-u", ":- b.", "--arg", "-x"]
    assert agent(source, *options, knowledge=knowledge) == (0, "[undefined,true,3,'-x']", "")


def test_persistent_commands_of_the_files_fire_and_explanations_name_them(agent):
    source = (
        "main :- kb_current(K), kb_update(K, [a], _), kb_update(K, [], _), kb_why(K, b, E), kb_print_why(E)."
    )
    status, output, _ = agent(source, knowledge="\nalways assert b when a.")
    assert status == 0
    assert "by the fact `b`  [kb.dlp:2, state 3]\n│    asserted by `always assert b when a`" in output
    assert "which fired because a is true at state 2" in output


ENDLESS = "kb_current(KB), kb_update(KB, [n(0), (n(Y) :- n(X), Y is X+1)], _), kb_holds(KB, n(_))"


@pytest.mark.parametrize(
    ("source", "options", "status", "message"),
    [
        ("main :- halt(7).", [], 7, ""),
        ("main :- fail.", [], 1, "ERROR: the agent's main failed\n"),
        ("main :- missing.", [], 2, "ERROR: Unknown procedure: missing/0\n"),
        ("main :- kb_current(KB), kb_holds(KB, a, 4).", [], 2, "ERROR: there is no state 4\n"),
        ("main :- a b.", [], 2, "agent.pl:2:11: syntax error: operator expected\n"),
        ("start.", [], 2, "error: agent.pl defines neither main/0 nor main/1\n"),
        ("main :- kb_current(KB), kb_update(KB, [retract(a)], _).", [], 0, "<update>:1:1: warning: no rule"),
        (f"main :- {ENDLESS}.", ["--max-steps", "100"], 3, "ERROR: <update>:2:1: "),
        (
            f"main :- {ENDLESS}.",
            ["--max-steps", "999999999", "--timeout", "1"],
            3,
            "error: the time limit of 1 s",
        ),
    ],
)
def test_how_an_agent_ends(agent, source, options, status, message):
    outcome = agent(source, *options)
    assert outcome[:2] == (status, "")
    assert outcome[2].startswith(message)
    assert "Traceback" not in outcome[2]


def test_updates_are_committed_to_a_database(agent, tmp_path):
    KnowledgeBase.from_text(":- a, b.").save(tmp_path / "kb.db")
    source = """
        main :-
            kb_current(KB), kb_update(KB, [a], _),
            catch(kb_update(KB, [b], _), error(Refusal, _), true), print(Refusal).
    """
    assert agent(source, "kb.db") == (0, "permission_error(store,update,constraint)", "")
    status, _, errors = agent(source, "kb.db", "-u", "c.")
    assert status == 2
    assert "would not reach the database" in errors
    kb = KnowledgeBase.load(tmp_path / "kb.db")
    assert (kb.newest, kb.holds("a").value) == (2, "true")


@pytest.mark.parametrize("source", ["kb_current(KB)", "kb_load('secret.pl', KB)"])
def test_an_export_stays_private_and_replaces_only_an_export(agent, tmp_path, source):
    (tmp_path / "secret.pl").write_text(KnowledgeBase.from_text("a.").translate("prolog"))
    (tmp_path / "secret.dlp").write_text("a.")
    for name in ("secret.pl", "secret.dlp"):
        (tmp_path / name).chmod(0o640)
    saves = ", ".join(f"kb_save(KB, '{name}')" for name in ("copy.pl", "secret.pl", "secret.dlp"))
    status, _, errors = agent(f"main :- {source}, {saves}.", "secret.dlp")
    assert status == 2
    assert "is not an export" in errors
    assert (tmp_path / "secret.dlp").read_text() == "a."
    assert [(tmp_path / name).stat().st_mode & 0o777 for name in ("copy.pl", "secret.pl")] == [0o600, 0o640]


def test_an_update_that_brings_a_doubt_raises_the_error_of_plain_prolog(agent):
    source = """
        main :-
            kb_create(KB), kb_update(KB, [editor(bob)], _),
            catch(kb_update(KB, [not(editr(bob))], _), error(evaluation_error(doubt(_)), _), write(refused)).
    """
    assert agent(source) == (0, "refused", "")
