"""USFM is read as the USX that means the same."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from dl.model.errors import DocumentError
from dl.structure.source.usfm.reader import read_usfm

RUTH = r"""\id RUT Sample Bible
\h Ruth
\c 1
\s1 The Road
\p
\v 1 A woman walked
to the \w town|strong="H5892"\w*.
\v 2-3 She carried a basket\f + \fr 1:2 \ft Or a sack.\f* to the \nd Lord\nd*.
\s1 The Field
\q1
\v 4 The field was wide,
\q2 and the day was long.
"""


def usx(body, warnings=None):
    data = f"\\id RUT\n\\c 1\n{body}".encode()
    root = read_usfm(data, "ruth.usfm", [] if warnings is None else warnings)
    etree.strip_attributes(root, "sid", "vid")
    return "".join(etree.tostring(e, encoding=str, with_tail=False) for e in root[2:-1])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_book_is_cited_by_verse_and_its_original_is_kept(library, write, text, encoding):
    path = write("08RUT.SFM", RUTH.replace("\n", "\r\n").encode(encoding))
    report = library.add(path.parent)
    assert (report.refused, report.warnings) == ([], [])
    assert text("Ruth 1:1") == "A woman walked to the town."
    assert text("Ruth 1:3") == "She carried a basket to the LORD."
    assert text("Ruth 1:4") == "The field was wide,\nand the day was long."
    assert '<char style="w" strong="H5892">town</char>' in library.passage("Ruth 1:1").xml
    stored = (file for file in (path.parents[1] / "library").rglob("*") if file.is_file())
    assert any(file.read_bytes() == path.read_bytes() for file in stored)


@pytest.mark.parametrize(
    ("usfm", "expected"),
    [
        (r"\w a|b\w* c", '<char style="w" lemma="b">a</char> c'),
        ("\\nd\u00a0a\\nd*", '<char style="nd">a</char>'),
        (r"आया | गया |", "आया | गया |"),
        (r"\wj a | b\wj*", '<char style="wj">a | b</char>'),
        (r"\add a \+nd b\+nd*\add*", '<char style="add">a <char style="nd">b</char></char>'),
        (r"a~b // c \\ http://d", "a\u00a0b <optbreak/> c \\ http://d"),
        (r'\zaln-s |x-a="1"\*b\zaln-e\*', '<ms x-a="1" style="zaln-s"/>b<ms style="zaln-e"/>'),
        (r"\qt-s |Pilate\*a", '<ms who="Pilate" style="qt-s"/>a'),
        (
            r"\fig |a.png|col|||Well|1:1\fig*",
            '<figure style="fig" file="a.png" size="col" ref="1:1">Well</figure>',
        ),
        (
            r"\x - \xo 1 \xt Gen 2\x*",
            '<note caller="-" style="x"><char style="xo">1 </char><char style="xt">Gen 2</char></note>',
        ),
    ],
)
def test_markers_in_a_paragraph(usfm, expected):
    assert usx(f"\\p {usfm}") == f'<para style="p">{expected}</para>'


def test_a_verse_ends_before_the_next_heading_and_keeps_its_printed_number():
    assert usx(r"\p \v 1 \vp 1b\vp* a \q b \s c \v 2 d") == (
        '<para style="p"><verse number="1" style="v" pubnumber="1b"/>a</para>'
        '<para style="q">b<verse eid="RUT 1:1"/></para><para style="s">c</para>'
        '<para style="p"><verse number="2" style="v"/>d<verse eid="RUT 1:2"/></para>'
    )


def test_rows_make_one_table():
    assert usx(r"\tr \th1 a\tr \tcr1 b") == (
        '<table><row style="tr"><cell style="th1" align="start">a</cell></row>'
        '<row style="tr"><cell style="tcr1" align="end">b</cell></row></table>'
    )


def test_a_note_without_its_end_swallows_no_verse():
    warnings = []
    result = usx("\\p \\v 1 a\\f + \\ft note\n\\v 2 b \\odd c", warnings)
    assert '</note><verse eid="RUT 1:1"/><verse number="2" style="v"/>b' in result
    assert warnings == [
        "line 4: a note has no \\f*, and was ended here",
        "line 4: \\odd is not a marker of USFM",
    ]


def test_a_declared_code_page_is_read():
    root = read_usfm("\\id RUT\n\\ide CP-1252\n\\p café".encode("cp1252"), "ruth.usfm", [])
    assert root[-1].text == "café"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\\lx word", r"line 1: USFM must begin with \\id"),
        (b"\\id RUT\n\\c 1\n\\v text", r"line 3: \\v has no number"),
        (b"\\id RUT\n\\id EST", "line 2: a second book begins"),
        (b"\\id RUT\n\\p caf\xe9", "line 2 is not UTF-8"),
        (b"\\id RUT\n\\p a\x01", r"line 2: the character U\+0001"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(data, message):
    with pytest.raises(DocumentError, match=f"ruth.usfm.*{message}"):
        read_usfm(data, "ruth.usfm", [])


MARKERS = r"\p \s \tr \tc1 \esb \esbe \f_+ \f* \ft \x_- \w \w* \qt-s \* \c_2 \v_3 \zz \b //"


@given(st.lists(st.sampled_from([*MARKERS.split(), "word"]), max_size=25))
def test_no_order_of_markers_loses_a_word(pieces):
    body = " ".join(pieces).replace("_", " ")
    root = read_usfm(f"\\id RUT\n\\c 1\n{body}".encode(), "ruth.usfm", [])
    assert "".join(root.itertext()).count("word") == pieces.count("word")
