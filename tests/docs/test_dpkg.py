import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from pages import ROOT

from topdown import KnowledgeBase, Term

SCRIPT = ROOT / "examples/dpkg.py"
SYSTEM = Path("/var/lib/dpkg/status")
PACKAGES = [
    ("libc", "Depends: libgcc (>= 1:3.0)"),
    ("libgcc", "Pre-Depends: libc:any"),
    ("g++", "Depends: libc,\n libgcc"),
    ("gawk", "Provides: awk (= 1), pager\nDepends: libc"),
    ("mawk", "Provides: awk"),
    ("script", "Depends: perl | awk"),
]


def load(status):
    text = subprocess.run([sys.executable, SCRIPT, status], capture_output=True, check=True, text=True).stdout
    return KnowledgeBase.from_text(text)


def broken(kb, at=None):
    return {answer.bindings["P"] for answer in kb.query("broken(P)", at=at)}


def test_alternatives_virtual_packages_and_cycles(tmp_path):
    stanzas = [f"Package: {name}\nStatus: install ok installed\n{fields}\n" for name, fields in PACKAGES]
    stanzas.append("Package: perl\nStatus: deinstall ok config-files\nDescription: gone\n .\n Depends: x\n")
    (tmp_path / "status").write_text("\n".join(stanzas))
    kb = load(tmp_path / "status")
    for update in ("not installed(libgcc).", "not installed(mawk).", "installed(libgcc)."):
        kb.update(update)
    dependants = {"libc", "g++", "gawk"}
    assert [broken(kb, at) for at in (1, 2, 3, 4)] == [set(), dependants, dependants | {"script"}, set()]


@pytest.mark.skipif(not SYSTEM.exists(), reason="this is not a Debian system")
def test_this_system_without_zlib():
    script = runpy.run_path(str(SCRIPT))
    facts = script["facts"](script["installed"](SYSTEM.read_text(encoding="utf-8")))
    usable = {fact.args[0] for fact in facts if fact.name == "installed"} - {"zlib1g"}
    present, needs = set(usable), [fact.args for fact in facts if fact.name == "needs"]
    while lost := {name for name, options in needs if name in usable and usable.isdisjoint(options)}:
        usable -= lost
    kb = load(SYSTEM)
    kb.update("not installed(zlib1g).")
    assert broken(kb) == present - usable
    assert kb.holds(Term("broken", "dpkg"))
