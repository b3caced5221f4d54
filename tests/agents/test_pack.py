"""The ways to get library(topdown) in plain swipl, and what loading it leaves alone."""

import os
import shutil

import pytest
from running import ROOT, goals, process, topdown

from topdown.syntax import canonical

LOAD = "use_module(library(topdown))"
USE = f"""
    kb_load({canonical(str(ROOT / "tests/fixtures/exported-1.pl"))}, KB),
    kb_update(KB, [bird(zed), (sings(B) :- fly(B), not(hoarse(B, _)))], _), kb_holds(KB, sings(Singer)),
    kb_why(KB, sings(Singer), Why), with_output_to(string(_), kb_print_why(Why)),
    kb_destroy(KB), write(Singer)
"""


@pytest.fixture
def without_python(tmp_path):
    """An environment with a home of its own, whose PATH has only swipl and git."""
    (tmp_path / "bin").mkdir()
    for name in ("swipl", "git"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    return {"PATH": str(tmp_path / "bin"), "HOME": str(tmp_path), "LANG": os.environ.get("LANG", "C")}


@pytest.mark.parametrize("cloned", [False, True])
def test_pack_install_from_a_local_repository(tmp_path, without_python, cloned):
    repository, packs = tmp_path / "topdown.git", tmp_path / "packs"
    shutil.copytree(ROOT / "prolog", repository / "prolog")
    for file in ROOT.iterdir():  # a Makefile among them would start a build
        if file.is_file() and file.name != ".git":  # in a worktree, that file leads to the real repository
            shutil.copy(file, repository)
    packs.mkdir()
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], [*identity, "commit", "-m", "Pack"]):
        assert process("git", *step, cwd=repository, env=without_python)[0] == 0
    folder = canonical(str(packs))
    # Each of two options has one name up to SWI-Prolog 9.0, and another from 9.2 on.
    renamed = f"inquiry(false), register(false), package_directory({folder}), pack_directory({folder})"
    options = f"[interactive(false), {renamed}]"
    install = f"pack_install({canonical(repository.as_uri())}, {options})"
    if cloned:  # which SWI-Prolog does not do for a file URL
        source = f"pack(topdown), git(true), url({canonical(str(repository))})"
        install = f"pack_install(topdown, [{source}|{options}])"
    offline = ["use_module(library(prolog_pack))", "set_setting(prolog_pack:server, '')"]
    status, _, errors = goals(*offline, install, library=None, env=without_python)
    assert status == 0, errors
    assert (packs / "topdown/.git").is_dir()
    shutil.rmtree(repository)
    assert goals(f"attach_packs({folder})", LOAD, USE, library=None, env=without_python) == (0, "zed", "")


def test_pack_attach(without_python):
    attach = f"pack_attach({canonical(str(ROOT))}, [])"
    assert goals(attach, LOAD, USE, library=None, env=without_python) == (0, "zed", "")


def test_the_folder_that_topdown_library_prints():
    assert goals(LOAD, USE, library=topdown("library")[1].removesuffix("\n")) == (0, "zed", "")


def test_no_flag_or_operator_changes():
    look = """
        assertz((seen(Sorted) :- findall(F-V, current_prolog_flag(F, V), Flags),
                                 findall(op(P, T, N), current_op(P, T, user:N), Operators),
                                 append(Flags, Operators, All), msort(All, Sorted))),
        seen(Before), assertz(before(Before))
    """
    compare = "seen(After), before(Before), ord_symdiff(Before, After, Changed), print(Changed)"
    # SWI-Prolog sets `xref`, `message_language` and `res_keep_foreign` as it loads its own libraries.
    settle = "use_module([library(prolog_xref), library(solution_sequences), library(filesex)])"
    assert goals(settle, look, LOAD, USE, compare) == (0, "zed[]", "")


@pytest.mark.parametrize(
    "setting",
    [
        "set_prolog_flag(double_quotes, codes)",
        "set_prolog_flag(iso, true)",
        "set_prolog_flag(table_incremental, true)",
        # Without autoloading, 9.2.9 cannot load even library(lists) unless library(debug) comes first.
        "set_prolog_flag(verbose, silent), set_prolog_flag(autoload, false), use_module(library(debug))",
        "op(900, fy, not), use_module(library(clpfd))",
    ],
)
def test_it_loads_under_the_agents_settings(setting):
    assert goals(setting, LOAD, USE) == (0, "zed", "")


def test_every_export_is_documented():
    check = """
        module_property(topdown, exports(Exports)), length(Exports, Count), Count > 10,
        findall(E, ( member(E, Exports), \\+ doc_comment(topdown:E, _, _, _) ), Missing), print(Missing)
    """
    collect = "use_module(library(pldoc)), use_module(library(pldoc/doc_process)), doc_collect(true)"
    assert goals(collect, LOAD, check) == (0, "[]", "")
