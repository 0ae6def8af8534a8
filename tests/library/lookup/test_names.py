"""Which work and which version the name in a citation leads to."""

import pytest

from dl import AmbiguousError, NotFoundError
from tests.documents import lines, osis, tei


def books(title, author, *sizes):
    """A work with a book of so many lines for each size."""
    body = "".join(
        f'<div type="book" n="{n}">{lines(*range(1, size + 1))}</div>'
        for n, size in enumerate(sizes, 1)
    )
    return tei(body, title, lang="la", author=author)


COLUMELLA = books("De Re Rustica", "Columella", 2, 30, 2, 2, 2)
COLOSSIANS = osis({"Col": {1: [1, 2, 3], 2: [1, 2]}})


def offered(library, citation):
    with pytest.raises(AmbiguousError) as raised:
        library.passage(citation)
    return raised.value.candidates


def test_a_held_work_beats_an_absent_one(add, library):
    add(COLUMELLA)
    assert library.passage("Col. 1, 2").citation == "Colum. 1.2"
    with pytest.raises(NotFoundError, match="no text of Colossians"):
        library.passage("Col 1:2")


def test_of_two_held_works_the_place_decides_or_both_are_offered(add, library):
    add(COLUMELLA, "a.xml")
    add(COLOSSIANS, "b.xml")
    assert library.passage("Col. 2, 30").citation == "Colum. 2.30"
    assert library.passage("Col. 1, 3").citation == "Col 1:3"
    assert offered(library, "Col. 1, 2") == ("Col 1, 2", "Colum. 1, 2")
    assert library.passage("Col 1, 2").citation == "Col 1:2"


def test_an_abbreviation_without_its_author_is_only_suggested(add, library):
    add(tei(lines(22, 23), "Pseudolus", author="Plautus"))
    with pytest.raises(NotFoundError, match="no text of Psalms") as raised:
        library.passage("Ps. 23")
    assert raised.value.suggestions == ("Plaut. Pseud. 23",)


def test_an_author_beats_a_title_unless_only_the_title_is_held(add, library):
    add(books("Tacitus", "Historia Augusta", 2, 9), "a.xml")
    assert library.passage("Tacitus").citation == "SHA. Tac."
    add(books("Annales", "Tacitus", 2, 2), "b.xml")
    assert library.passage("Tacitus").citation == "Tac. Ann."
    assert offered(library, "Tacitus 1.1") == ("Tac. Ann. 1.1", "SHA. Tac. 1.1")
    assert library.passage("Tacitus 2.9").citation == "SHA. Tac. 2.9"


def test_an_unknown_title_is_not_read_as_a_place_in_another_work(add, library):
    add(books("De Senectute", "Cicero", 2))
    with pytest.raises(NotFoundError, match="No work or author is called"):
        library.passage("Sen. Xyz. 1")


def test_a_speech_is_cited_by_its_number(add, library):
    add(books("On the Estate of Dicaeogenes", "Isaeus", 2, 2))
    assert library.passage("Is. 5.2").citation == "Isae. 5.2"
    assert library.passage("Isae. 5.2").citation == "Isae. 5.2"


@pytest.fixture
def bibles(add, library):
    add(osis({"John": {1: [1, 2]}}, "ABC"), "abc.xml")
    add(osis({"John": {1: [1, 2]}, "Acts": {1: [1]}}, "KJV"), "kjv.xml")
    add(osis({"John": {1: [1, 2]}}, "Clem", "la"), "clem.xml")
    return library


def test_a_version_may_be_named_beside_the_citation(bibles):
    assert bibles.passage("John 1:1").version == "abc"
    for citation in (
        "John 1:1 KJV",
        "John 1:1-2, kjv.",
        "John 1:1 (KJV)",
        "John 1 [Kjv]",
        "KJV John 1:1",
        "KJV:John.1.1",
        "John 1:1; Acts 1:1 KJV",
    ):
        assert bibles.passage(citation).version == "kjv", citation
    assert bibles.passage("John 1:1", version="KJV").version == "kjv"
    assert bibles.passage("Vulg. Joan. 1, 1").version == "clem"


def test_a_named_version_is_never_replaced_by_another(bibles):
    for citation in ("Acts 1:1 ABC", "ABC Acts 1:1", "ABC Acts 1.1"):
        with pytest.raises(NotFoundError, match="abc does not hold Acts"):
            bibles.passage(citation)
    with pytest.raises(NotFoundError, match="no version 'NIV'"):
        bibles.passage("John 1:1 NIV")
    with pytest.raises(NotFoundError, match="is called 'Jhon'"):
        bibles.passage("KJV Jhon 1:1")


def test_a_version_id_is_accepted_in_any_case(bibles, run, client):
    assert client.get("/read/KJV/john/1.1", follow_redirects=True).status_code == 200
    for command in (["export"], ["check"], ["catalog", "show"], ["remove"]):
        assert run(*command, "KJV").exit_code == 0, command
    assert bibles.versions() == ["abc", "clem"]


def test_a_version_is_named_by_its_id_and_by_its_identifiers(add, library):
    idno = (
        "<publicationStmt><idno>A99001</idno><idno>7</idno><idno>10.9/x.1</idno></publicationStmt>"
    )
    document = tei(lines(1, 2), "The Miller: a tale of the north country", author="Anna Verney")
    add(document.replace("</titleStmt>", f"</titleStmt>{idno}"))
    [version] = library.versions()
    for name in (version, "a99001", "doi:10.9/x.1", "https://doi.org/10.9/X.1"):
        assert library.passage(f"{name} 2").citation == "The Miller 2", name
    with pytest.raises(NotFoundError):
        library.passage("7 2")


@pytest.mark.parametrize(
    ("title", "typed", "printed"),
    [
        (
            "Harvest home a poem in two books / by Anna Verney",
            "Verney, Harvest Home",
            "Harvest home",
        ),
        ("Verney, Anna, 1608-1674. - Odes", "Verney, Anna, 1608-1674. - Odes", None),
        ("Notes for a Novel", "Notes for a Novel", "Notes for a Novel"),
        ("The long road from here to there", "Long Road", "The long road from here to there"),
        ("The long road from here to there", "Verney, The Long Road", None),
    ],
)
def test_a_long_title_is_cited_by_its_opening_words(add, library, title, typed, printed):
    add(tei(lines(1, 2), title, author="Verney, Anna, 1608-1674."))
    assert library.passage(f"{typed} 2").citation == f"{printed or title} 2"
    for wrong in ("Long Roa 2", "The Long 2", "Harvest 2"):
        with pytest.raises(NotFoundError):
            library.passage(wrong)
