"""Witnesses are laid side by side by their words, wherever their folios break."""

import random
import re

import numpy as np
import pytest
from lxml import html

import dl
from dl.language.collation import collate
from dl.web.app import create_app


def codex(name, folios, language="la", work="Tale"):
    """`folios` are the labels and the lines of a transcription without images."""
    surfaces = "".join(
        f'<surface xml:id="s{at}" ulx="0" uly="0" lrx="80" lry="60"/>' for at in range(len(folios))
    )
    text = "".join(
        f'<pb n="{label}" facs="#s{at}"/>' + "".join(f"<lb/>{line}\n" for line in lines)
        for at, (label, lines) in enumerate(folios)
    )
    return edition(name, f"<ab>{text}</ab>", language, work, f"<facsimile>{surfaces}</facsimile>")


def edition(name, body, language="la", work="Tale", facsimile=""):
    return f"""<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt>
      <title>{work} ({name})</title></titleStmt></fileDesc></teiHeader>{facsimile}
      <text xml:lang="{language}"><body>{body}</body></text></TEI>"""


def folded(words, size):
    pages = (words[at : at + size] for at in range(0, len(words), size))
    return [(str(n), [" ".join(page)]) for n, page in enumerate(pages, 1)]


def tale(length, seed=1):
    """Words as unevenly common as a language's."""
    chance = random.Random(seed)
    known = ["".join(chance.choices("abcdefghlmnoprst", k=6)) for _ in range(3000)]
    return chance.choices(known, [1 / rank for rank in range(1, 3001)], k=length)


def column(client, **query):
    """What each version shows in the column in focus."""
    response = client.get("/wall", query_string=query)
    assert response.status_code == 200, response.text
    tiles = html.fromstring(response.text).xpath("//a[@data-across='0']")
    return {t.getparent().get("data-key"): t.find_class("tile-label")[0].text for t in tiles}


@pytest.fixture(scope="module")
def long(tmp_path_factory):
    """A has 2,000 folios of 20 words. B has 30 to a folio, errs, and lacks A's 1001 to 1300."""
    folder, words = tmp_path_factory.mktemp("long"), tale(40_000)
    copied = ["erratum" if at % 9 == 4 else word for at, word in enumerate(words)]
    (folder / "a.xml").write_text(codex("a", folded(words, 20)))
    (folder / "b.xml").write_text(codex("b", folded(copied[:20_000] + copied[26_000:], 30)))
    dl.Library(folder / "library").add(folder / "a.xml", folder / "b.xml")
    return create_app(folder / "library").test_client()


@pytest.mark.parametrize(
    ("folio", "other"),
    [
        ("1", "1.1"),
        ("2", "1.1-2.1"),
        ("3", "2.1"),
        ("998", "665.1-666.1"),
        ("2000", "1133.1-1134.1"),
    ],
)
def test_a_column_holds_the_same_text_and_not_the_same_number(long, folio, other):
    assert column(long, version="tale-a", folio=folio) == {"tale-a": folio, "tale-b": other}


def test_a_lacuna_is_shown_as_one(long):
    assert column(long, version="tale-a", folio="1100")["tale-b"] == "Not here"
    page = long.get("/wall?version=tale-a&folio=1100&row=tale-b").text
    assert "The text of 1100 was not found in" in page


def test_only_what_is_in_sight_is_sent(long):
    page = html.fromstring(long.get("/wall?version=tale-a&at=700").text)
    labels = page.xpath("//div[@data-key='tale-a']//*[@class='tile-label']/text()")
    assert labels == [str(number) for number in range(696, 705)]


def test_the_reader_offers_the_other_witness_at_the_same_words(long):
    found = long.get("/api/passage?q=Tale 900&version=tale-a").json["versions"]
    assert [(each["citation"], each["exact"]) for each in found] == [("Tale 600.1", False)]


@pytest.mark.parametrize(
    ("query", "status", "message"),
    [
        ("version=none", 404, "no version"),
        ("version=tale-a&folio=9999", 404, "no folio"),
        ("version=tale-a&at=0", 404, "has 2000 folios"),
        ("version=tale-a&at=2001", 404, "has 2000 folios"),
        ("version=tale-a&at=x", 400, "whole number"),
        ("version=tale-a&row=x", 404, "no version"),
    ],
)
def test_what_is_not_there_is_named(long, query, status, message):
    response = long.get(f"/wall?{query}")
    assert (response.status_code, message in response.text) == (status, True)


def test_a_number_of_an_edition_is_not_taken_for_a_folio(library, write, client):
    words = tale(120)
    chapters = (" ".join(words[at : at + 60]) for at in (0, 60))
    body = "".join(
        f'<div type="chapter" n="{n}"><p>{t}</p></div>' for n, t in enumerate(chapters, 1)
    )
    library.add(write("a.xml", codex("a", folded(words, 20))), write("e.xml", edition("e", body)))
    (found,) = client.get("/api/passage?q=Tale 2&version=tale-e").json["versions"]
    assert found["citation"] == "Tale 4.1-6.1"
    assert column(client, version="tale-a", folio="2")["tale-e"] == "1"


def test_a_translation_is_found_by_the_scheme_that_both_have(library, write, client):
    def body(seed, breaks):
        words = iter(tale(90, seed))
        return "".join(
            f'<div type="chapter" n="{n}"><p>{breaks.get(n, "")}'
            f"{' '.join(next(words) for _ in range(30))}</p></div>"
            for n in (1, 2, 3)
        )

    surfaces = '<facsimile><surface xml:id="r"/><surface xml:id="v"/></facsimile>'
    breaks = {1: '<pb n="1" facs="#r"/>', 3: '<pb n="2" facs="#v"/>'}
    library.add(
        write("a.xml", edition("a", body(1, breaks), facsimile=surfaces)),
        write("e.xml", edition("e", body(2, {}), "en")),
    )
    assert [column(client, version="tale-a", folio=n)["tale-e"] for n in "12"] == ["1-2", "3"]


def test_labels_serve_only_where_words_cannot_be_compared(library, write, client):
    for name, seed, language in (("a", 1, "la"), ("b", 2, "la"), ("c", 3, "en")):
        library.add(write(f"{name}.xml", codex(name, folded(tale(60, seed), 30), language)))
    assert column(client, version="tale-a", folio="2") == {
        "tale-a": "2",
        "tale-b": "Not here",
        "tale-c": "2",
    }


def test_a_label_that_is_only_near_does_not_serve(library, write, client):
    folios = folded(tale(90), 30)
    library.add(
        write("a.xml", codex("a", folios)),
        write("c.xml", codex("c", [("1", ["in"]), ("9", ["out"])], "en")),
    )
    assert column(client, version="tale-a", folio="2")["tale-c"] == "Not here"


def test_links_are_listed_and_stay_text(library, write, client):
    lines = [
        'vide <ref target="https://example.org/?a=&quot;b">&lt;b&gt;hic</ref>',
        'et <ref target="javascript:alert(1)">illic</ref><note>&lt;i&gt;in margine</note>',
        'et <ref cRef="Tale 2.1">infra</ref>',
    ]
    library.add(write("a.xml", codex("a", [("1", lines), ("2", ["finis"])])))

    def links(folio):
        page = html.fromstring(client.get(f"/wall?version=tale-a&folio={folio}").text)
        return page.find_class("wall-links")[0]

    assert [(a.text, a.get("href")) for a in links(1).iterfind(".//li/a")] == [
        ("Tale 2.1", "/read?q=Tale+2.1"),
        ("<b>hic", 'https://example.org/?a="b'),
    ]
    assert "<i>in margine" in links(1).text_content()
    assert re.search(r"Cited by\s+Tale 1.3", links(2).text_content())


def test_words_in_common_by_chance_are_no_match():
    own = np.arange(1, 201)
    assert collate(own, np.concatenate([own[::-1], own[10:14], own[::-1]])) == {}
    assert collate(own, np.concatenate([own[::-1], own[50:]]))[50] == 200
