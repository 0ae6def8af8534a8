"""A work in many files: order, ranges, neighbours, and pieces that have URNs of their own."""

import pytest

from dl import NotFoundError
from tests.documents import osis, tei

LIVY = "urn:cts:latinLit:phi0914."


def book(number, label=None):
    """Two chapters of two sections, each with its own place as its text."""
    chapters = "".join(
        f'<div type="chapter" n="{c}">'
        + "".join(f'<div type="section" n="{s}"><p>at {number}.{c}.{s}</p></div>' for s in (1, 2))
        + "</div>"
        for c in (1, 2)
    )
    return chapters if label == "" else f'<div type="book" n="{label or number}">{chapters}</div>'


def edited_by(editor, body):
    return tei(body, "Livy", lang="la").replace("</title>", f"</title><editor>{editor}</editor>")


@pytest.fixture
def livy(library, write):
    files = {
        "phi0011.perseus-lat2": edited_by("B. O. Foster", book(1)),
        "phi0011.perseus-lat3": edited_by("R. S. Conway", book(1).replace("at", "oct")),
        "phi0012.perseus-lat2": edited_by("R. S. Conway", book(2).replace("at", "oct")),
        "phi0013.perseus-lat2": edited_by("R. S. Conway", book(3).replace("at", "oct")),
        "phi0013.perseus-lat3": edited_by("B. O. Foster", book(3)),
        "phi00145.perseus-lat1": edited_by("W. Weissenborn", book(45, label="")),
        "phi00111s.perseus-lat2": edited_by("B. O. Foster", book("summary", label="11s")),
    }
    for name, content in files.items():
        path = write(f"phi0914.{name}.xml", content)
    assert not library.add(path.parent).refused
    return library


def test_files_are_read_in_the_order_of_their_own_numbers(library, write, text):
    for name, number in (("iv", 4), ("ix", 9), ("v", 5)):
        write(f"liber-{name}.xml", tei(book(number), "Epic"))
    preface = write("a.xml", tei(book("pr"), "Epic"))
    library.add(preface.parent, write("z.xml", tei(book("index"), "Epic")))
    firsts = [line for line in text("Epic").split("\n") if line.endswith(".1.1")]
    assert firsts == [f"at {label}.1.1" for label in ("pr", 4, 5, 9, "index")]
    across = library.passage("Epic 4.2.2-5.1.1")
    assert (across.text, across.exact) == ("at 4.2.2\nat 5.1.1", True)
    assert library.passage("Epic 4.2.2").next().text == "at 5.1.1"
    assert library.passage("Epic 5.1").previous().citation == "Epic 4.2"


def test_pieces_are_grouped_by_their_editors_and_not_by_their_urns(livy):
    assert [version.removeprefix(LIVY) for version in livy.versions()] == [
        "phi001.loeb-lat1",
        "phi001.oxford-lat1",
        "phi001.weissenborn-lat1",
        "phi002.loeb-lat1",
    ]
    assert livy.passage("Liv. 3.1.1", version=LIVY + "phi001.loeb-lat1").text == "at 3.1.1"


def test_a_piece_without_its_top_level_answers_for_its_own_book_only(livy, text):
    assert (text("Liv. 45.2.1"), text("Liv. 2.2.1")) == ("at 45.2.1", "oct 2.2.1")
    with pytest.raises(NotFoundError):
        text("Liv. 2.1", version=LIVY + "phi001.weissenborn-lat1")


def test_the_summaries_are_not_the_books(livy, text):
    assert text("Liv. Per. 11.1.1") == "at summary.1.1"
    with pytest.raises(NotFoundError):
        text("Liv. 11.1.1")


def test_a_range_prefers_the_edition_that_has_all_its_books(livy):
    assert livy.passage("Liv. 1.2.2-3.1.1").version == LIVY + "phi001.oxford-lat1"
    with_gap = livy.passage("Liv. 1.2.2-3.1.1", version=LIVY + "phi001.loeb-lat1")
    assert (with_gap.exact, "no book 2" in with_gap.note) == (False, True)


@pytest.mark.parametrize(
    ("piece", "place", "words"),
    [
        ("phi0011.perseus-lat3", "1.2.1", "oct 1.2.1"),
        ("phi0013.perseus-lat3", "3.1.2", "at 3.1.2"),
        ("phi00145.perseus-lat1", "2.1", "at 45.2.1"),
        ("phi00145.perseus-lat1", "1.2-2.1", "at 45.2.1"),
        ("phi00111s.perseus-lat2", "11s.1.2", "at summary.1.2"),
    ],
)
def test_a_pieces_own_ids_lead_to_the_same_words(livy, client, text, piece, place, words):
    urn = LIVY + piece
    work = urn.rpartition(".")[0]
    start, _, end = place.partition("-")
    assert text(f"{urn}:{place}").endswith(words)
    assert text(f"{work}:{place}", version=urn).endswith(words)
    assert client.get(f"/read/{urn}/{place}").status_code == 301
    for address in (
        f"/read/{urn}/{place}",
        f"/api/passage?q={urn}:{place}",
        f"/api/cts?request=GetPassage&urn={urn}:{place}",
        f"/api/dts/document/?resource={urn}&start={start}&end={end or start}",
        f"/api/dts/document/?resource={urn}",
    ):
        assert words in client.get(address, follow_redirects=True).text, address
    for address in (f"/works/{work}", f"/versions/{urn}", f"/api/dts/collection/?id={work}"):
        assert client.get(address, follow_redirects=True).status_code == 200, address


def test_a_pieces_id_alone_means_its_book(livy, text):
    assert text(LIVY + "phi0013.perseus-lat3") == text("Liv. 3")
    assert text(LIVY + "phi0012") == text("Liv. 2")
    assert text("Liv. 3.1.1", version=LIVY + "phi0013.perseus-lat2") == "oct 3.1.1"


def test_turning_back_from_a_book_opens_the_last_page_of_the_one_before(add, client):
    verses = range(1, 30)
    add(osis({"John": {1: verses, 2: verses}, "Acts": {1: verses, 2: verses}}))
    assert 'href="/read/ed/john/2"' in client.get("/read/ed/acts/1").text


def test_a_pieces_old_title_and_abbreviation_still_mean_its_book(
    library, write, run, text, tmp_path
):
    names = tmp_path / "library" / "names" / "no-pieces.toml"
    names.parent.mkdir()
    names.write_text("[authors.'urn:cts:latinLit:phi0914'.works.phi001]\nparts = 'none'")
    write("phi0914.phi0012.perseus-lat1.xml", tei(book(2), "Second Book"))
    library.add(write("phi0914.phi00145.perseus-lat1.xml", tei(book(45, ""), "Last Book")).parent)
    run("catalog", "set", LIVY + "phi00145", "abbreviation", "Ult.")
    names.unlink()
    run("reindex")
    assert library.passage("Ult. 2.1").citation == "Liv. 45.2.1"
    assert text("Last Book 2.1") == "at 45.2.1"


def test_a_piece_that_is_mislabelled_as_english_joins_the_latin(library, write):
    latin = "<p>et in urbe cum legatis non est ad senatum ut qui sed</p>" * 9
    body = f'<div type="book" n="31"><div type="chapter" n="1">{latin}</div></div>'
    report = library.add(write("phi0914.phi00131.perseus-eng1.xml", edited_by("E. T. Sage", body)))
    assert library.versions() == [LIVY + "phi001.loeb-lat1"]
    assert library.passage("Liv. 31.1").lang == "la"
    assert "its words are in 'la'" in report.warnings[0].message
