"""A timeout that lands while Prolog autoloads a file must not leave it half loaded."""

import subprocess
import sys

from topdown.engine import discovery

PYTHON = """
import warnings
from itertools import count
from topdown import KnowledgeBase, LimitError

warnings.simplefilter("ignore")
kb = KnowledgeBase.from_text("p(1). q(X) :- p(X).")
kb.query("q(X), p(X)")
for ask in (
    lambda timeout: kb.update("retract nothing.", timeout=timeout),
    lambda timeout: kb.why("q(1)", timeout=timeout).truth.value,
    lambda timeout: kb.holds("q(1)", semantics="refined", timeout=timeout),
    lambda timeout: kb.holds("date_weekday('2024-02-29', _)", timeout=timeout),
):
    for tries in count(1):
        try:
            print(ask(tries / 5000))
            break
        except LimitError:
            pass
"""
PROLOG = """
use_module(library(topdown)), use_module(library(time)),
kb_create(KB), kb_update(KB, [p(1), (q(X) :- p(X))], _), kb_holds(KB, q(1)),
between(1, inf, Tries), Seconds is Tries/5000,
catch(call_with_time_limit(Seconds, kb_holds(KB, date_weekday('2024-02-29', _))), time_limit_exceeded, fail),
kb_holds(KB, date_parts('2024-02-29', Year, _, _)), !, print(Year)
"""


def output(*command):
    run = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert run.stderr == ""
    return run.stdout.split()


def test_in_python():
    assert output(sys.executable, "-c", PYTHON) == ["2", "true", "true", "true"]


def test_in_prolog():
    library = f"library={discovery.library_folder()}"
    assert output("swipl", "-f", "none", "-p", library, "-g", PROLOG, "-t", "halt") == ["2024"]
