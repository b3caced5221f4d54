"""Files as editors and spreadsheets save them."""

import codecs
import os
import sys
import unicodedata
from pathlib import Path

import pytest

RULES = "% Cafés\nopen(X) :- café(X).\ncafé('Chez Zoë').\n"
GOALS = "open('Chez Zoë')\nopen(X), café(X)\n"
TABLE = "name,seats\nChez Zoë,12\n"

SAVED = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "no final newline": str.rstrip,
}
KINDS = {
    "rules": (RULES, ("file", "-q", "open('Chez Zoë')"), ["true"]),
    "goals": (
        GOALS,
        ("-u", RULES, "--goals", "file"),
        ["?- open('Chez Zoë')", "true", "", "?- open(X), café(X)", "X = 'Chez Zoë'"],
    ),
    "table": (TABLE, ("--facts", "café=file"), ["café('Chez Zoë',12)"]),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("kind", KINDS)
def test_the_same_answers_however_the_file_was_saved(topdown, write, kind, saved):
    text, arguments, answers = KINDS[kind]
    write("file", SAVED[saved](text))
    assert topdown("query", *arguments).lines == answers


def test_an_update_of_a_file_in_windows_1252_loses_nothing(topdown, write):
    saved = RULES.replace("\n", "\r\n").encode("cp1252")
    path = Path(write("kb.dlp", saved))
    assert "has no character 東" in topdown("update", "kb.dlp", "-u", "café('東').").refusal()
    assert path.read_bytes() == saved
    assert topdown("update", "kb.dlp", "-u", "café('€ à gogo').").status == 0
    assert path.read_bytes().startswith(saved)
    assert topdown("query", "kb.dlp", "-q", "open(X)").lines == ["X = 'Chez Zoë'", "X = '€ à gogo'"]


def test_an_encoding_named_for_one_file_does_not_garble_another(topdown, write):
    files = write("kb.dlp", RULES), "--facts", "seats=" + write("t.csv", TABLE.encode("cp1252"))
    status, out, err = topdown("query", *files, "--encoding", "cp1252", "-q", "open(X), seats(X, 12)")
    assert (status, out, err) == (0, "X = 'Chez Zoë'\n", "")


@pytest.mark.parametrize("options", [(), ("tv.dlp", "--goals")])
def test_curly_quotes_are_named(topdown, write, options):
    message = topdown("query", *options, write("file", "p(\u2018a b\u2019).")).refusal()
    assert message.startswith("file:1:3: \u2018 is a curly quote")
    assert "straight quote" in message


@pytest.mark.parametrize(
    "text",
    [
        "name;age\nann;3\nbo;45\n",
        "name\tage\nann\t3\nbo\t45\n",
        "\nname,age\n,\nann,3\n\nbo,45\n\n",
        ' name , age \n "ann" , 3 \nbo,\xa045\n',
        "sep=;\nname;age\nann;3\nbo;45\n",
        "ann,3\nbo,45\n",
    ],
)
def test_tables(topdown, write, text):
    assert topdown("query", "--facts", "age=" + write("t.csv", text)).lines == ["age(ann,3)", "age(bo,45)"]


@pytest.mark.parametrize(
    ("text", "status", "message", "cure"),
    [
        ("name;age\nann;3,5\n", 2, "2:5: row 2, column age: `3,5` has a comma", "1234.5"),
        ("Staff\nname,age\nann,3\n", 2, "1:1: this line has one cell, and looks like a title", "delete"),
        ('name,age\n"ann,3\nbo,4\n', 2, "2:1: a quote in this row is not closed", 'end the cell with "'),
        ("name,age\nann,3\nbo,4,5\n", 2, "3:1: this row has 3 cells, and the first has 2", "double quotes"),
        (
            "name,age\n\u201cann\u201d,3\n",
            2,
            "2:1: row 2, column name: `\u201cann\u201d` is in curly",
            "straight quotes",
        ),
        ("name,town\nann,oslo\n", 2, "1:1: cannot tell whether the first row", "--header"),
        ("", 0, "1:1: warning: the table is empty", "no facts"),
    ],
)
def test_a_doubtful_table_is_never_read_in_silence(topdown, write, text, status, message, cure):
    outcome = topdown("query", "--facts", "p=" + write("t.csv", text))
    assert outcome.status == status
    assert outcome.err.startswith(f"t.csv:{message}")
    assert cure in outcome.err.splitlines()[-1]


@pytest.mark.parametrize(
    "locale", [{}, {"LC_ALL": "C"}, {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}]
)
def test_odd_paths_in_any_locale(spawn, write, locale):
    name = 'it\'s "東京" = $é'
    files = write(f"{name}.dlp", RULES), write(f"{name}.txt", "seats(X, _), open(X)"), write(name, TABLE)
    arguments = files[0], "--goals", files[1], "--facts", f"seats={files[2]}", "-u", "café(zoë)."
    status, out, err = spawn("query", *arguments, "-q", "open(zoë)", **locale)
    assert (status, err) == (0, "")
    assert out.splitlines() == ["?- open(zoë)", "true", "", "?- seats(X,_), open(X)", "X = 'Chez Zoë'"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_path_that_is_not_utf8(spawn, write):
    assert spawn("query", write(os.fsdecode(b"caf\xe9.dlp"), "a.")).lines == ["a"]


def test_an_update_that_is_not_utf8(topdown):
    assert topdown("query", "-u", "p(\udce9).").refusal().startswith("<update>:1:3: the text is not valid")


def test_json_names_a_file_in_an_ascii_locale(spawn, write):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    (record,) = spawn("check", write("東京.dlp", "a :- b."), "--json", **locale).records
    assert record["findings"][0]["place"]["file"] == "東京.dlp"


def test_names_in_options_may_have_decomposed_accents(topdown, write):
    rules, table = write("k.dlp", "#state \u00e9t\u00e9. a."), write("t.csv", "1\n")
    assert topdown("query", rules, "--at", "e\u0301te\u0301", "-q", "a").lines == ["true"]
    assert topdown("query", "--facts", f"cafe\u0301={table}", "-q", "caf\u00e9(1)").lines == ["true"]
