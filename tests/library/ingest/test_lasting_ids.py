"""Ids and links outlast corrections, removals and the librarian's changes of identity."""

import pytest

from dl import NotFoundError
from tests.documents import messages, osis, tei

URN = "urn:cts:latinLit:demo.songs.ed1"


def poem(title, words, author="Ann Weller", book=1, urn="", lang="en"):
    body = f'<div type="book" n="{book}"><l n="1">{words}</l></div>'
    body = f'<div type="edition" n="{urn}">{body}</div>' if urn else body
    return tei(body, title, author=author, lang=lang)


def page(client, address):
    response = client.get(address, follow_redirects=True)
    assert response.status_code == 200, address
    return response.text


def test_a_corrected_title_and_author_change_no_id(add, run, library, client, text):
    add(poem("Alpah", "one fish", "Ann Weler"))
    run("catalog", "set", "work:weler.alpah", "abbreviation", "Alp.")
    add(tei('<p><bibl n="Alpah 1.1">see there</bibl></p>', "Notes"), "notes.xml")
    add(poem("Alpha", "one fish"))
    run("reindex")
    assert "one fish" in client.get("/read/alpah/weler.alpah/1.1").text
    assert text("Alp. 1.1") == text("Alpha 1.1") == text("Alpah 1.1") == "one fish"
    assert len(library.cited_by("Alpha 1.1")) == 1
    assert client.get("/authors/ann-weler").location == "/authors/ann-weller"


def test_later_files_join_a_retitled_work_by_its_present_title(add, library, text):
    add(poem("Beta", "one fish"), "1.xml")
    add(poem("Gamma", "one fish"), "1.xml")
    add(poem("Gamma", "two birds", book=2), "2.xml")
    add(poem("Beta", "three cats"), "3.xml")
    assert library.passage("Gamma 2.1").version == "beta"
    assert (text("Gamma 1.1"), text("Beta 1.1")) == ("one fish", "three cats")


def test_a_title_corrected_to_a_known_works_takes_its_links_along(add, run, client, library):
    add(poem("Aenied", "arma virumque", "Virgil", lang="la"))
    run("catalog", "set", "work:virgil.aenied", "collection", "Epics")
    add(poem("Aeneid", "arma virumque", "Virgil", lang="la"))
    assert library.passage("Verg. Aen. 1.1").version == "aenied"
    assert client.get("/read/aenied/virgil.aenied/1.1").status_code == 301
    assert "arma virumque" in page(client, "/read/aenied/virgil.aenied/1.1")
    assert "Aeneid" in page(client, "/works/virgil.aenied")
    assert "Aeneid" in page(client, "/collections/Epics")


def test_a_corrected_urn_is_followed(add, text, client):
    add(poem("Songs", "one fish", urn=URN))
    add(poem("Songs", "one fish", urn="urn:cts:latinLit:demo.odes.ed2"))
    assert text(f"{URN}:1.1") == text("urn:cts:latinLit:demo.songs:1.1") == "one fish"
    assert "one fish" in page(client, f"/api/cts?request=GetPassage&urn={URN}:1.1")


def test_a_removed_text_is_gone_with_a_way_onward_and_can_come_back(add, library, client):
    add(poem("Alpha", "one fish"), "a.xml")
    add(poem("Alpha", "unus piscis", lang="la"), "b.xml")
    library.remove("alpha")
    for address in (
        "/read/alpha/weller.alpha/1.1",
        "/versions/alpha",
        "/api/passage?q=Alpha 1.1&version=alpha",
        "/api/dts/document/?resource=urn:dl:version:alpha",
        "/api/cts?request=GetPassage&urn=urn:cts:dl:ann-weller.weller_alpha.alpha:1.1",
    ):
        assert client.get(address).status_code == 410, address
    assert 'href="/read?q=Alpha"' in client.get("/read/alpha/weller.alpha/1.1").text
    assert add(poem("Alpha", "red hens", "Bob Stone"), "c.xml").added[0].version == "alpha-3"
    assert client.get("/read/alpha/weller.alpha/1.1").status_code == 410
    add(poem("Alpha", "one fish"), "moved/a.xml")
    assert "one fish" in client.get("/read/alpha/weller.alpha/1.1").text
    assert client.get("/read/alpha/weller.alpha/1.9").status_code == 404


def test_one_file_of_a_version_can_be_removed(library, write, client, text):
    paths = [write(f"{n}.xml", poem("Epic", f"line {n}", book=n)) for n in (1, 2)]
    books = [write(f"b/{book}.xml", osis({book: {1: [1]}})) for book in ("Matt", "Mark")]
    library.add(paths[0].parent)
    library.remove(paths[1], books[0])
    assert text("Epic 1.1") == "line 1"
    statuses = [client.get(f"/read/epic/weller.epic/{n}.1").status_code for n in (1, 2, 3)]
    assert statuses == [200, 410, 404]
    assert [client.get(f"/read/ed/{book}/1.1").status_code for book in ("matt", "mark")] == [
        410,
        200,
    ]


def test_a_work_follows_its_versions_record_until_it_has_its_own(add, run, library, client):
    add(poem("Moorlnd Songs", "the heather burns", "A. Thron"))
    run("catalog", "set", "version:moorlnd-songs", "title", "Moorland Songs")
    run("catalog", "set", "version:moorlnd-songs", "author", "Ada Thorne")
    run("reindex")
    assert library.passage("Ada Thorne, Moorland Songs 1.1").citation == "Moorland Songs 1.1"
    for address in ("/", "/read/moorlnd-songs/thron.moorlnd-songs/1.1"):
        assert "Moorlnd" not in page(client, address)
        assert "Thron" not in page(client, address)
    run("catalog", "set", "work:thron.moorlnd-songs", "title", "Songs of the Moor")
    assert [work.title for work in library.works()] == ["Songs of the Moor"]


def test_a_work_may_be_in_several_collections(add, run, client):
    add(poem("Alpha", "one fish"))
    run("catalog", "set", "work:weller.alpha", "collection", "Poetry", "Whitby")
    assert "Alpha" in page(client, "/collections/Poetry")
    assert "Alpha" in page(client, "/collections/Whitby")


def test_a_copied_urn_does_not_outweigh_title_author_and_words(library, write, text, run):
    write("a.xml", poem("Harbour Songs", "boats lie at rest", urn=URN))
    copy = write("b.xml", poem("Mountain Letters", "snow on the pass", "Bob Stone", urn=URN))
    assert "belongs to a.xml" in messages(library.add(copy.parent))
    run("reindex")
    assert text("Mountain Letters 1.1") == "snow on the pass"
    assert text(f"{URN}:1.1") == text("Harbour Songs 1.1") == "boats lie at rest"


def test_a_copied_urn_goes_to_the_file_that_is_named_after_it(library, write, text):
    urn = "urn:cts:latinLit:phi0690.phi003.ed-lat1"
    write("phi0690.phi002.ed-lat1.xml", poem("Poem", "quid faciat", urn=urn, lang="la"))
    path = write("phi0690.phi003.ed-lat1.xml", poem("Poem", "arma cano", urn=urn, lang="la"))
    library.add(path.parent)
    assert (text("Verg. G. 1.1"), text("Verg. Aen. 1.1")) == ("quid faciat", "arma cano")


@pytest.fixture
def two_works(add):
    add(poem("Carmen", "unus piscis", lang="la"), "a.xml")
    add(poem("The Song", "one fish"), "b.xml")


def test_merged_works_stay_one(two_works, add, run, library, client):
    run("catalog", "set", "work:weller.the-song", "abbreviation", "Sg.")
    assert run("catalog", "merge", "The Song", "Carmen").exit_code == 0
    add(poem("The Song", "one red fish"), "b.xml")
    run("reindex")
    assert [work.title for work in library.works()] == ["Carmen"]
    assert library.passage("Sg. 1", lang="la").text == "unus piscis"
    assert library.passage("Carmen 1", lang="en").text == "one red fish"
    assert "one red fish" in page(client, "/read/the-song/weller.the-song/1.1")
    assert client.get("/works/weller.the-song").location == "/works/weller.carmen"


def test_a_version_that_is_split_off_stays_apart(two_works, add, run, library, client, text):
    run("catalog", "merge", "The Song", "Carmen")
    assert run("catalog", "split", "the-song", "lay").exit_code == 0
    run("reindex")
    assert {work.id: work.title for work in library.works()} == {
        "lay": "The Song",
        "weller.carmen": "Carmen",
    }
    assert (text("The Song 1"), text("Carmen 1", lang="en")) == ("one fish", "unus piscis")
    for work in ("weller.the-song", "weller.carmen"):
        assert "one fish" in page(client, f"/read/the-song/{work}/1.1")


def test_renamed_ids_keep_their_statements_and_their_old_addresses(
    two_works, add, run, library, client
):
    run("catalog", "set", "version:carmen", "date", "1890")
    run("catalog", "set", "work:weller.carmen", "abbreviation", "Crm.")
    assert run("catalog", "rename", "version:carmen", "latin").exit_code == 0
    assert run("catalog", "rename", "work:weller.carmen", "ode").exit_code == 0
    add(poem("Carmen", "unus piscis ruber", lang="la"), "a.xml")
    assert client.get("/read/carmen/weller.carmen/1.1").location == "/read/latin/ode/1.1"
    assert library.passage("Crm. 1.1", version="carmen").version == "latin"
    assert [unit.text for unit in library.units("carmen")] == ["unus piscis ruber"]
    assert library.search("piscis", version="carmen").total == 1
    assert "1890" in run("catalog", "show", "carmen").output
    assert run("catalog", "rename", "version:latin", "carmen").exit_code == 0
    assert "unus piscis" in page(client, "/read/latin/ode/1.1")


@pytest.mark.parametrize(
    "arguments",
    [
        ("rename", "version:carmen", "the-song"),
        ("rename", "version:carmen", "two words"),
        ("rename", "work:weller.carmen", "matt"),
        ("rename", "nothing", "something"),
        ("merge", "Carmen", "work:weller.carmen"),
        ("split", "carmen"),
    ],
)
def test_an_impossible_change_of_identity_changes_nothing(two_works, run, library, arguments):
    before = (library.versions(), library.works())
    assert run("catalog", *arguments).exit_code == 1
    assert (library.versions(), library.works()) == before


def test_an_overwritten_text_leaves_no_link_to_the_new_one(add, client, text):
    add(poem("Alpha", "one fish"))
    assert "has lost its old one" in messages(add(poem("Hymns", "two birds")))
    assert client.get("/read/alpha/weller.alpha/1.1").status_code == 410
    with pytest.raises(NotFoundError):
        text("Alpha 1.1")


def test_a_volume_that_is_overwritten_by_another_is_gone(add, client):
    add(poem("Epic", "one fish"))
    add(poem("Epic", "two birds", book=2))
    assert [client.get(f"/read/epic/weller.epic/{n}.1").status_code for n in (1, 2)] == [410, 200]
