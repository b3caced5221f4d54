import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

needs_graphviz = pytest.mark.skipif(shutil.which("dot") is None, reason="Graphviz is not installed")


def edges(lines):
    return [line.strip(" ;") for line in lines if "->" in line]


def texts(svg):
    return [element.text for element in ElementTree.parse(svg).iterfind(".//{*}text")]


def test_dot_has_the_states_and_their_names(topdown):
    lines = topdown("graph", "birds.dlp").lines
    assert edges(lines) == ["1 -> 2", "2 -> 4", "3 -> 4"]
    assert '  3 [label="3\\npartner"];' in lines


def test_json_at_a_state_has_the_states_that_it_sees(topdown):
    assert topdown("graph", "birds.dlp", "--at", "partner", "--json").records == [
        {"states": [{"number": 3, "name": "partner", "parents": [0]}]}
    ]


def test_a_long_run_of_nameless_states_is_one_box(topdown):
    lines = topdown("graph", "tv.dlp", "-u", "#state.\n" * 200).lines
    assert edges(lines) == ["1 -> 2", "2 -> 3", "3 -> 203"]
    assert '  203 [label="4 to 203"];' in lines


@needs_graphviz
def test_a_name_stays_text_in_a_picture(topdown):
    assert topdown("graph", "-u", """#state '"]; <b>&amp; \\\\N 東京'.""", "-o", "g.svg").lines == []
    assert texts("g.svg") == ["1", '"]; <b>&amp; \\N 東京']


@needs_graphviz
def test_png_and_paths(topdown):
    assert topdown("graph", "tv.dlp", "-o", "g.PNG").lines == []
    assert Path("g.PNG").read_bytes().startswith(b"\x89PNG")
    assert topdown("models", "sky.dlp", "--paths", "-o", "p.svg").lines == []
    assert {"model 1:", "model 2:", "+ stars"} <= set(texts("p.svg"))


def test_without_graphviz_there_is_still_dot(topdown, monkeypatch, tmp_path):
    expected = topdown("graph", "tv.dlp").out
    monkeypatch.setenv("PATH", str(tmp_path))
    message = topdown("graph", "tv.dlp", "-o", "g.svg").refusal()
    assert "SVG needs Graphviz" in message
    assert "install graphviz" in message
    assert not Path("g.svg").exists()
    assert topdown("graph", "tv.dlp", "-o", "g.dot").lines == []
    assert Path("g.dot").read_text() == expected


def test_a_picture_that_cannot_be_written(topdown):
    assert "end it in .dot, .svg or .png" in topdown("graph", "tv.dlp", "-o", "tv.dlp").refusal()
    assert "cannot write no/g.dot: no such file" in topdown("graph", "tv.dlp", "-o", "no/g.dot").refusal()
