"""Commentaries with verse headings, imported cross-references, and their marks in the margin."""

import pytest
from lxml.html import fromstring as parse

from dl.library.ingest.verse_headings import book_in_title
from dl.web.app import create_app
from tests.documents import osis, tei

HEADER = "From Verse\tTo Verse\tVotes\t#www.example.org CC-BY 2020-01-31\n"
PHILIPPIANS = {"Phil": {1: range(1, 15), 2: range(1, 9)}}


def commentary(title, *chapters):
    divisions = (
        f"<div><head>{head}</head>{''.join(f'<p>{each}</p>' for each in paragraphs)}</div>"
        for head, *paragraphs in chapters
    )
    return tei("".join(divisions), title)


def marks(client, url):
    page = parse(client.get(url).text)
    return [mark.get("aria-label") for mark in page.find_class("margin-mark")]


def comments(library, citation):
    return [each.snippet for each in library.cited_by(citation) if each.commentary]


def test_a_comment_appears_at_the_verses_of_its_heading(add, library, client):
    add(osis(PHILIPPIANS), "bible.xml")
    first = ("Kapitel 1.", "V. 1. Gruß.", "Mehr dazu, v. 9 nicht.", "V. 3-4.<hi>Dank</hi>.")
    second = ("CHAPTER II: Humility", "Ver. 5 and 7. Mind.")
    unknown = ("Das dritte Kapitel", "V. 1. Freude.", "V. 8. Schaden.")
    add(commentary("Meier, Anna - Der Brief an die Philipper", first, second, unknown))
    assert comments(library, "Phil 1:1") == ["Gruß. Mehr dazu, v. 9 nicht."]
    assert comments(library, "Phil 1:4") == ["Dank."]
    assert [len(comments(library, f"Phil 2:{n}")) for n in (1, 5, 6, 7, 8)] == [0, 1, 0, 1, 0]
    expected = [f"1 comment for {label}" for label in ("1.1", "3", "4", "5", "7")]
    assert marks(client, "/read/ed/phil/1?chunk=whole") == expected


def test_a_librarian_can_say_what_the_headings_are_verses_of(add, library, run):
    add(osis(PHILIPPIANS), "bible.xml")
    add(commentary("Lectures", ("Chapter 2", "Verse 1. One.", "Verse 2. Two.", "Verse 3. Three.")))
    assert library.cited_by("Phil 2") == []
    assert "comments-on does not say" in run("check", "lectures").output
    run("catalog", "set", "lectures", "comments-on", "phil")
    assert comments(library, "Phil 2:2") == ["Two."]


def test_chapters_may_be_units_without_headings(add, library):
    add(osis(PHILIPPIANS), "bible.xml")
    chapter = '<div type="chapter" n="{0}"><p>V. 1. A{0}.</p><p>V. 2. B{0}.</p></div>'.format
    add(tei(chapter(1) + chapter(2), "Notes on Philippians"))
    assert [comments(library, f"Phil {n}:2") for n in (1, 2)] == [["B1."], ["B2."]]


@pytest.mark.parametrize(
    ("title", "book"),
    [
        ("Lectures on the First Epistle of John", "1john"),
        ("Smith: The Gospel according to St. Mark", "mark"),
        ("Auslegung des ersten Briefes des Johannes", ""),
        ("The Life of John", ""),
    ],
)
def test_a_title_names_a_book_only_by_a_whole_clause(context, title, book):
    assert book_in_title(title, context.names) == book


def test_calvin_is_at_the_verses_that_he_quotes(data, real_library):
    library = real_library("cites-bible-osis", "bible-eng-kjv-osis/kjv/phil.xml")
    assert "Sintemal aber im Fleisch leben" in comments(library, "Phil 1:22")[0]
    assert "Ich vermag alles durch Christus" in comments(library, "Phil 4:13")[0]


def test_a_long_citation_marks_only_where_it_begins(add, client):
    add(osis(PHILIPPIANS), "bible.xml")
    add(tei('<p><ref cRef="Phil.1.2-Phil.1.14">a</ref><ref cRef="Phil.1.2-Phil.1.3">b</ref></p>'))
    assert marks(client, "/read/ed/phil/1") == ["2 citations for 2", "1 citation for 3"]


@pytest.fixture
def import_table(run, write):
    return lambda rows: run("import", "cross-references", write("table.txt", HEADER + rows))


def related(client, url):
    return parse(client.get(url).text).xpath("//*[@id='cross-references']//a/text()")


def test_cross_references_follow_the_numbering_and_outlast_a_reindex_and_a_backup(
    add, import_table, client, run, tmp_path
):
    done = import_table(
        "Ps.23.1\tPhil.1.2\t3\nPs.23.1\tPhil.1.14-Phil.2.2\t9\nPs.23.1\tPhil.2.8\t-4\n"
        "Ps.23.1\tGen.1.1\t50\nPs.22.1\tEph.6.24-Phil.1.3\t1\nPhil.1.2\tPs.23.1\t0\n"
    )
    assert done.output.splitlines() == [
        "cross-references www.example.org CC-BY: 6 cross-references",
        "1 with more votes against than for left out",
    ]
    add(osis(PHILIPPIANS), "bible.xml")
    add(osis({"Ps": {21: [2], 22: [1], 115: [1], 118: [176]}}, "vulgate", "la"), "psalter.xml")
    assert related(client, "/read/vulgate/ps/21.2") == ["Phil 1:1-3"]
    assert related(client, "/read/ed/phil/1.2") == ["Ps 22:1"]
    assert marks(client, "/read/ed/phil/1") == ["1 cross-reference for 2"]
    assert run("reindex").exit_code == run("backup", tmp_path / "copy").exit_code == 0
    copy = create_app(tmp_path / "copy").test_client()
    assert related(copy, "/read/vulgate/ps/22.1") == ["Phil 1:14-2:2", "Phil 1:2"]
    run("import", "remove", "cross-references", "www.example.org CC-BY")
    assert marks(client, "/read/ed/phil/1") == []


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Gen.1.1\tZork.1.1\t1", "no book of the Bible is called 'Zork'"),
        ("Gen.1.1-Gen.1.2\tPs.1.1\t1", "'Gen.1.1-Gen.1.2' is not one verse"),
        ("Gen.1.1\tPs.2.1-Ps.1.1\t1", "the range 'Ps.2.1-Ps.1.1' ends before it begins"),
        ("Gen.1.1\tPs.1.1\tmany", "the votes must be a whole number"),
        ("Gen.1.1", "'' is not one verse"),
    ],
)
def test_a_faulty_row_is_named_and_nothing_is_imported(import_table, run, row, cause):
    done = import_table(f"Gen.1.1\tPs.1.1\t1\n{row}\n")
    assert (done.exit_code, f"table.txt: line 3: {cause}" in done.output) == (1, True)
    assert run("import", "list").output == ""
