import pytest

import dl
from dl.web.app import create_app
from tests.documents import lines, osis, p4, tei

EPIC = "urn:cts:demo:poet.epic.ed1"
DECLARED = """<refsDecl>
<citeStructure unit="book" match="/TEI/text/body/div" use="@n">
  <citeData property="http://purl.org/dc/terms/creator" use="byline"/>
  <citeData property="http://example.org/terms#mood" use="@ana"/>
  <citeStructure unit="section" match="p" use="@n" delim="-"/>
</citeStructure></refsDecl>"""

DOCUMENTS = {
    "epic.xml": tei(
        f'<div type="edition" n="{EPIC}">'
        '<div type="textpart" subtype="book" n="1"><head>The storm</head><pb n="1"/>'
        '<l n="1">arma in <hi>armis</hi> canō, in<note>in a note</note> altum</l>'
        '<l n="2">μῆνιν ἄειδε θεά</l><pb n="2"/><l n="3">third</l></div>'
        f'<div type="textpart" subtype="book" n="2">{lines(1, 2, 7, 2, "8-9", "x:y z")}</div>'
        f'<div type="textpart" subtype="book" n="3"><pb n="3"/>{lines(1, 2)}</div></div>',
        "Epic",
        lang="la",
        author="Poet",
    ),
    "letters.xml": tei(
        '<div n="1" ana="glad"><head>To Ann</head><byline>Bea</byline>'
        '<p n="1">one</p><p n="2">two</p></div><div n="2"><p n="1">three</p></div>',
        "Letters",
        DECLARED,
    ),
    "old.xml": p4(f"<text><body>{lines(1, 2)}</body></text>", '<state unit="line"/>', "Old"),
    "kjv.xml": osis({"Matt": {5: [6, 7], 6: [1]}, "Mark": {1: [1, 2]}}, "kjv"),
    "whole.xml": tei("Only words.", "Whole"),
    **{
        f"annals-{book}.xml": tei(
            f'<div type="book" n="{book}">{lines(1, 2)}</div>'
            f'<div type="book" n="{book + 1}">{lines(1, 2)}</div>',
            "Annals",
        )
        for book in (1, 3)
    },
}


@pytest.fixture(scope="session")
def held(tmp_path_factory):
    """The folder of a small library, which tests must not change."""
    folder = tmp_path_factory.mktemp("standards")
    (folder / "in").mkdir()
    for name, content in DOCUMENTS.items():
        (folder / "in" / name).write_text(content, "utf-8")
    with dl.Library(folder / "library") as library:
        assert not library.add(folder / "in").refused
    return folder / "library"


@pytest.fixture(scope="session")
def site(held):
    return create_app(held).test_client()
