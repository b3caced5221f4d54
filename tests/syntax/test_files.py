import codecs
import io
import unicodedata

import pytest
from syntax_support import position, refusal

from topdown.errors import FileError, LimitError, UsageError
from topdown.limits import Limits
from topdown.syntax import decode, encode, make_source, read_source

TEXT = "% Café\nname(zoé, 'Zoé Müller').\n"
SAVED = {
    "utf-8": TEXT.encode(),
    "mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16-be": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "cp1252": TEXT.encode("cp1252"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "non-breaking spaces": TEXT.replace(" ", "\u00a0").encode(),
    "decomposed": unicodedata.normalize("NFD", TEXT).encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_every_ordinary_form_gives_the_same_text(tmp_path, form):
    path = tmp_path / "it's a file.dlp"
    path.write_bytes(SAVED[form])
    assert read_source(path).text == TEXT


@pytest.mark.parametrize("form", SAVED)
def test_a_layout_writes_the_same_bytes_and_can_append(form):
    text, layout = decode(SAVED[form], "kb")
    assert layout.bom + encode(text, layout) == SAVED[form]
    assert decode(SAVED[form] + encode("é.\n", layout), "kb") == (text + "é.\n", layout)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("frame", ["{}", "p('{}').", "name,pay\n{0}{0},10\n", "% coding: koi8-r\n{}"])
def test_short_western_texts_are_read_right(frame, encoding):
    for word in [
        "é",
        "£",
        "€",
        "ñ",
        "ß",
        "£5",
        "café",
        "Straße",
        "Þór",
        "½",
        "…",
        "\u201ca\u201d",
        "O\u2019Hara",
    ]:
        assert decode(frame.format(word).encode(encoding), "kb")[0] == frame.format(word)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le"])
def test_wide_text_with_no_mark_needs_its_name(encoding):
    error = refusal(decode, TEXT.encode(encoding), "kb")
    assert "UTF-16 with no byte-order mark" in error.message
    assert decode(TEXT.encode(encoding), "kb", encoding)[0] == TEXT


@pytest.mark.parametrize("encoding", ["cp1251", "shift_jis", "iso2022_jp", "koi8-r"])
def test_another_code_page_is_read_by_its_name(encoding):
    assert decode("p('Да').".encode(encoding), "kb", encoding)[0] == "p('Да')."
    assert decode("p('Да').".encode(), "kb", encoding)[0] == "p('Да')."


def test_a_file_keeps_its_code_page():
    assert decode(b"a.", "kb", "cp1251")[1].encoding == "cp1251"
    assert "not text in UTF-8 or Windows-1252" in refusal(decode, b"\x81", "kb").message
    _, layout = decode(TEXT.encode("cp1252"), "kb")
    with pytest.raises(FileError, match="cp1252, has no character 東"):
        encode("東", layout)


def test_a_mark_outranks_the_named_encoding():
    assert decode(SAVED["mark"], "kb", "cp1252")[0] == TEXT


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(UsageError, match="unknown encoding"):
        decode(b"a.", "kb", encoding)


def test_what_is_not_text_is_refused():
    assert "not text" in refusal(decode, b"PK\x03\x04\0\0\0\0", "kb").message
    assert position(refusal(make_source, "kb", "a.\np(\udce9).")) == (2, 3)


def test_a_pile_of_accents_is_refused():
    assert "100 accents" in refusal(make_source, "kb", "a" + "\u0301\u0316" * 500_000).message


def test_files_that_cannot_be_read(tmp_path):
    with pytest.raises(FileError, match=r"gone\.dlp: no such file"):
        read_source(tmp_path / "gone.dlp")
    with pytest.raises(FileError, match="is a directory"):
        read_source(tmp_path)


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SAVED["utf-16"])))
    source = read_source("-")
    assert (source.name, source.text) == ("<stdin>", TEXT)


def test_an_endless_file_meets_the_limit():
    with pytest.raises(LimitError, match="--max-file-size"):
        read_source("/dev/zero", limits=Limits(file_size=1))
