"""Windows, as far as Linux can pretend to be it: what it lacks and what it refuses."""

import sys

import pytest
from scripting import python

from topdown.engine import discovery

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

# Libraries choose their code for Windows as they are imported, so they come first.
WINDOWS = """
    import asyncio, ctypes.util, os, select, shutil, sqlite3, subprocess, sys, threading
    import clingo, platformdirs, portalocker, psutil
    sys.platform = "win32"
    sys.modules["fcntl"] = sys.modules["resource"] = None
    del os.chown, os.geteuid, os.register_at_fork, select.poll

    def stack_size(size=0, usual=threading.stack_size):
        if size >= 1 << 28:
            raise ValueError(f"size not valid: {size} bytes")
        return usual(size)

    def replace(source, target, usual=os.replace):
        held = {os.path.realpath(f"/proc/self/fd/{number}") for number in os.listdir("/proc/self/fd")}
        if held & {os.path.realpath(source), os.path.realpath(target)}:
            raise PermissionError(13, "Access is denied")
        usual(source, target)

    threading.stack_size, os.replace = stack_size, replace
"""


def test_questions_timeouts_externals_and_saving(tmp_path):
    script = """
        from concurrent.futures import ThreadPoolExecutor
        from topdown import KnowledgeBase, LimitError, Limits
        from topdown.limits import NEVER
        from topdown.saving import append_update
        os.chdir(sys.argv[1])
        kb = KnowledgeBase.from_text("n(0). n(Y) :- n(X), Y is X + 1.", limits=Limits(steps=10**12))
        try:
            kb.query("n(X)", timeout=0.1)
        except LimitError as error:
            print(error.limit)
        kb.define("double(+,-)", lambda n: [(2 * n,)])
        print(kb.query("double(4, X)")[0])
        kb = KnowledgeBase.from_text("a.")
        for name in ("kb.dlp", "kb.dlp", "kb.db", "kb.db"):
            kb.update("b.")
            kb.save(name)
        options = dict(semantics="wf", encoding=None, limits=Limits(), deadline=NEVER)
        with ThreadPoolExecutor(4) as pool:
            print(sorted(pool.map(lambda n: append_update("kb.dlp", f"p({n}).", **options), range(6))))
        print(KnowledgeBase.load("kb.dlp").newest, KnowledgeBase.open("kb.db").update("c."))
    """
    library, home = discovery.find()
    outcome = python(script, tmp_path, before=WINDOWS, LIBSWIPL_PATH=library, SWI_HOME_DIR=home)
    assert outcome == (0, "time\nX = 8\n[4, 5, 6, 7, 8, 9]\n9 6\n", "")


def test_saving_waits_for_a_reader(tmp_path):
    script = """
        from topdown import KnowledgeBase
        os.chdir(sys.argv[1])
        kb = KnowledgeBase.from_text("a.")
        kb.save("kb.dlp")
        kb.update("b.")
        threading.Timer(0.3, open("kb.dlp").close).start()
        kb.save("kb.dlp")
        print(KnowledgeBase.load("kb.dlp").newest)
    """
    library, home = discovery.find()
    assert python(script, tmp_path, before=WINDOWS, LIBSWIPL_PATH=library, SWI_HOME_DIR=home) == (
        0,
        "2\n",
        "",
    )
