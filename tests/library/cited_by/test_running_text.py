"""What counts as a citation of a passage, and which words are shown with it."""

from itertools import permutations

import pytest
from lxml.html import fromstring

from tests.documents import lines, osis, osis_around, tei

GENESIS = osis({"Gen": {1: [1, 2]}})
GLOSS = tei(f'<div n="1">{lines(1)}</div>', "Miller on Genesis")
ESSAY = tei("<p>See Miller on Genesis 1:1.</p><p>And Miller on Genesis 1:2.</p>", "Essay")


def citers(library, citation):
    return [each.citation for each in library.cited_by(citation)]


@pytest.mark.parametrize("order", list(permutations([GLOSS, ESSAY])), ids=range(2))
def test_a_title_that_ends_in_another_name_is_cited_where_it_has_the_place(add, library, order):
    for at, document in enumerate([GENESIS, *order]):
        add(document, f"{at}.xml")
    assert citers(library, "Miller on Genesis 1.1") == ["Essay 1"]
    assert citers(library, "Gen 1") == ["Essay 2"]
    library.remove("miller-on-genesis")
    assert citers(library, "Gen 1") == ["Essay 1", "Essay 2"]


def test_a_heading_cites_other_chapters_but_not_its_own(add, library):
    chapters = "".join(
        f'<chapter osisID="Ps.{n}"><title>{title}</title><verse osisID="Ps.{n}.1">a</verse></chapter>'
        for n, title in ((14, "Psalm 14"), (53, "Psalm 53, like Psalm 14"))
    )
    add(osis_around(f'<div type="book" osisID="Ps">{chapters}</div>'))
    assert citers(library, "Ps 53") == []
    assert citers(library, "Ps 14") == ["Ps 53"]


def test_a_short_comment_is_its_own_snippet(add, library):
    add(GENESIS)
    sections = '<div annotateRef="Gen.1.1"><p>Light.</p></div><div><p>Maps.</p></div>'
    add(osis_around(f'<div type="book" osisID="Gen">{sections}</div>', "notes"), "notes.xml")
    assert [each.snippet for each in library.cited_by("Gen 1:1")] == ["Light."]


def test_pointers_are_expanded_by_the_first_prefix_definition_that_matches(add, library):
    definitions = "".join(
        f'<prefixDef ident="g" matchPattern="{pattern}"'
        f' replacementPattern="urn:cts:greekLit:tlg0527.tlg001:{place}"/>'
        for pattern, place in (("(", "$1"), (r"v(\d)", "1.$1"), ("(.+)", "$1"))
    )
    body = '<p><ref target="g:v2">a</ref></p><p>b <ptr target="g:1.1 g:1.2"/>.</p>'
    add(GENESIS)
    add(tei(body, "Essay", f"<listPrefixDef>{definitions}</listPrefixDef>"), "essay.xml")
    assert citers(library, "Gen 1:1") == ["Essay 2"]
    assert citers(library, "Gen 1:2") == ["Essay 1", "Essay 2"]


def test_every_web_address_of_a_pointer_is_a_link(add, client):
    targets = "https://a.example javascript:x() https://b.example"
    add(
        tei(
            f'<p>See <ref target="{targets}">two</ref> <ptr target="https://c.example/?a&lt;b"/></p>'
        )
    )
    page = fromstring(client.get("/read/sample/1", follow_redirects=True).text)
    assert [(link.get("href"), link.text_content()) for link in page.find_class("link")] == [
        ("https://a.example", "two"),
        ("https://b.example", "[2]"),
        ("https://c.example/?a<b", "https://c.example/?a<b"),
    ]
