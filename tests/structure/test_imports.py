"""Imports point one way, and make no cycle."""

from pathlib import Path

import pytest
from import_graphs import cycles, prolog_imports, python_imports, wrong_way

ROOT = Path(__file__).resolve().parents[2]

# Each may import those before it.
PYTHON_LAYERS = """
    version.py places.py errors.py limits.py locations.py syntax/ tables/ engine/ updates/ stable/
    results/ checks/ core/ drawing/ explanation/ abduction/ saving/ translate/ parallel/ knowledge_base.py
    expectations.py agent/ __init__.py cli/ __main__.py
""".split()  # noqa: SIM905
# The bridge only carries text to and from Python, and externals and hosted agents need that.
PROLOG_FOLDERS = """
    language/ python/bridge.pl store/ checks/ analysis/ compile/ eval/ stable/ update/ explain/
    narrate/ abduction/ api/
"""
PROLOG_LAYERS = [*(f"topdown/{each}" for each in PROLOG_FOLDERS.split()), "topdown.pl", "topdown/python/"]


@pytest.fixture(scope="module")
def python():
    return python_imports(ROOT / "topdown")


def test_python_imports_point_one_way(python):
    assert wrong_way(python, PYTHON_LAYERS) == []


def test_python_imports_make_no_cycle(python):
    assert cycles(python) == []


@pytest.fixture(scope="module")
def prolog():
    return prolog_imports(ROOT / "prolog")


def test_prolog_imports_point_one_way(prolog):
    assert wrong_way(prolog, PROLOG_LAYERS) == []


def test_prolog_imports_make_no_cycle(prolog):
    assert cycles(prolog) == []


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.mark.parametrize(
    "hidden",
    [
        "def f():\n    from sample.high import b",
        "def f():\n    import sample.high.b",
        "if TYPE_CHECKING:\n    from ..high.b import B",
    ],
)
def test_a_hidden_python_import_is_found(tmp_path, hidden):
    write(tmp_path / "sample", {"low/a.py": hidden, "high/b.py": "import os\nfrom sample.low.a import f"})
    graph = python_imports(tmp_path / "sample")
    assert wrong_way(graph, ["low/", "high/"]) == ["low/a.py -> high/b.py"]
    assert cycles(graph) == ["high/b.py -> low/a.py -> high/b.py"]


@pytest.mark.parametrize(
    "hidden", [":- autoload('../high/b', [q/0]).", "p :- b:q.", "p(Code) :- Code = (true, b:q)."]
)
def test_a_hidden_prolog_import_is_found(tmp_path, hidden):
    files = {
        "low/a.pl": f":- module(a, []).\n{hidden}",
        "high/b.pl": ":- module(b, [q/0]).\n:- use_module(library(lists)).\n:- use_module('../low/a').\nq.",
    }
    write(tmp_path, files)
    graph = prolog_imports(tmp_path)
    assert wrong_way(graph, ["low/", "high/"]) == ["low/a.pl -> high/b.pl"]
    assert cycles(graph) == ["high/b.pl -> low/a.pl -> high/b.pl"]
