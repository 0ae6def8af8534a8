import re

import pytest

from dl.model.errors import NotFoundError, RequestError
from tests.documents import osis, tei


def through(last):
    return range(1, last + 1)


@pytest.fixture
def bibles(add):
    english = {
        "Ps": {23: through(6), 51: through(19), 119: [105, 176]},
        "Mal": {3: through(18), 4: through(6)},
        "Ruth": {1: through(22)},
        "Dan": {3: through(30)},
        "Sus": {1: through(64)},
        "Matt": {5: through(7)},
        "2Cor": {13: through(14)},
    }
    latin = {
        "Ps": {22: through(6), 23: through(10), 50: through(21), 118: [105, 176], 119: through(7)},
        "Ruth": {1: through(24)},
        "Dan": {3: through(100), 13: through(65)},
        "Matt": {5: through(7)},
        "2Cor": {13: through(13)},
    }
    add(osis(english, "kjv"), "a.xml")
    add(osis(latin, "vul", "la"), "b.xml")


def test_a_bible_answers_in_its_own_numbers_unless_it_has_no_such_place(bibles, library):
    own = library.passage("Ps 119:1", lang="la")
    assert (own.text, own.note) == ("vul Ps@119.1", "")
    other = library.passage("Ps 119:105", lang="la")
    assert (other.text, other.exact) == ("vul Ps@118.105", True)
    assert other.note == "Ps 119:105 in the English numbering is Ps 118:105 in this version."
    assert library.passage("Mal 3:19").text == "kjv Mal@4.1"
    assert library.passage("Dan 3:57").text == "vul Dan@3.57"
    assert library.passage("Ps 23:3a").text == "kjv Ps@23.3"
    with pytest.raises(NotFoundError, match="no verse 7"):
        library.passage("Ps 23:7")


def test_what_is_merged_or_fits_no_table_is_not_exact(bibles, library):
    merged = library.passage("2 Cor 13:13", version="vul", numbering="english")
    assert (merged.text, merged.exact) == ("vul 2Cor@13.12", False)
    assert "is part of 2 Cor 13:12" in merged.note
    (guess,) = library.passage("Ruth 1:5", version="kjv").other_versions()
    assert not guess.exact
    assert guess.note.startswith("No table fits here")
    assert library.passage("Ruth 1:5", version="vul").exact


def test_verses_are_followed_into_another_book(bibles, library, client):
    def others(citation, version):
        passage = library.passage(citation, version=version)
        return [other.text for other in passage.other_versions()]

    assert others("Dan 13:5", "vul") == ["kjv Sus@1.5"]
    assert others("Sus 5", "kjv") == ["vul Dan@13.5"]
    assert library.passage("Sus 5", lang="la").text == "vul Dan@13.5"
    assert "kjv Sus@1.5" in client.get("/read/vul/dan/13.5?with=kjv").text
    assert "vul Dan@13.5" in client.get("/read/kjv/sus/1.5?with=vul").text
    assert "/kjv/sus/1.5" in client.get("/read/kjv/dan/13.5?numbering=vulgate").location


def test_the_page_and_json_say_what_others_call_the_verse(bibles, client):
    answer = client.get("/api/passage?q=Ps 51:1&version=kjv").json
    assert {"numbering": "hebrew", "citation": "Ps 51:3", "exact": True} in answer["numberings"]
    assert client.get("/api/passage?q=Matt 5:7").json["numberings"] == []
    assert "In the English numbering this is Ps 51:1." in client.get("/read/vul/ps/50.3").text
    page = client.get("/read?q=Mal 3:19", follow_redirects=True)
    assert "In the Hebrew numbering this is Mal 3:19." in page.text


def test_swapped_verses_stand_once_in_the_parallel_view(bibles, client):
    page = client.get("/read/kjv/matt/5?with=vul").text
    assert re.findall(r"vul Matt@5\.(\d)", page) == list("1235467")


def test_a_numbering_is_never_ignored(bibles, add, library, client):
    add(tei('<div type="section" n="1"><p>Words</p></div>'), "c.xml")
    for citation, numbering in (("Ruth 1:1", "syriac"), ("Ps", "syriac"), ("Sample 1", "hebrew")):
        with pytest.raises(RequestError, match=numbering):
            library.passage(citation, numbering=numbering)
    assert client.get("/read/kjv/ps/23?numbering=syriac").status_code == 400
    assert "Ps 50:3 in the Vulgate" in client.get("/read/kjv/ps/50.3?numbering=vulgate").text


def test_the_librarians_statement_wins(bibles, library, run):
    run("catalog", "set", "vul", "numbering", "english")
    assert (
        run("get", "Matt 5:4", "--lang", "la", "--numbering", "english").stdout == "vul Matt@5.4\n"
    )
    assert library.passage("Ruth 1:5", version="vul", numbering="english").exact
