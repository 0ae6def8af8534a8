"""What each reading method of the Python API returns."""

import dataclasses
import io
import pickle
import zipfile

import pytest

import dl
from tests.documents import tei, text_content

MERCIFUL = "Blessed are the merciful, for they shall obtain mercy"


def test_a_passage(small_library):
    passage = small_library.passage("Mt 5.8", lang="en")
    assert (passage.citation, passage.work, passage.version) == ("Matt 5:8", "matt", "english")
    assert (passage.lang, passage.exact, passage.note) == ("en", True, "")
    assert passage.text == text_content(passage.xml) == "Blessed are the pure & meek"
    assert "pure &amp; meek" in passage.html
    assert "Matt 5:8" in passage._repr_html_()
    assert "pure &amp; meek" in passage._repr_html_()


def test_neighbours_cross_chapters_and_stop_at_the_ends(small_library):
    passage = small_library.passage("Matt 5:8", version="english")
    assert passage.next().text == "Take heed"
    assert passage.previous().text == MERCIFUL
    assert passage.next().next() is None
    assert passage.previous().previous() is None


def test_other_versions_are_those_that_have_the_passage(small_library):
    [latin] = small_library.passage("Matt 5:7", version="english").other_versions()
    assert (latin.version, latin.text, latin.exact) == ("latin", "Beati misericordes", True)
    assert small_library.passage("Matt 5:8", version="english").other_versions() == []


def test_works_and_versions(small_library):
    assert small_library.versions() == ["codex", "english", "latin", "poems"]
    works = {work.title: work for work in small_library.works()}
    assert works["Matthew"].cited_as == "Matt"
    assert set(works["Matthew"].versions) == {"english", "latin"}
    assert works["Poems"].author == "Lesbia"
    poems = small_library.version("poems")
    assert (poems.title, poems.lang, poems.authors) == ("Poems", "la", ("Lesbia",))
    assert (poems.works, poems.editors, poems.licence) == ((works["Poems"].id,), (), "")


def test_contents(small_library):
    entries = small_library.contents("poems")
    assert [(entry.kind, entry.path, entry.heading) for entry in entries] == [
        ("poem", ("1",), "Love"),
        ("poem", ("2",), ""),
    ]
    entries = small_library.contents("latin", work="Matthew", depth=None)
    assert [entry.citation for entry in entries] == ["Matt 5", "Matt 5:7", "Matt 6", "Matt 6:1"]


def test_units_have_their_reading_text_and_a_citation_that_leads_back(small_library):
    units = list(small_library.units("poems"))
    assert [unit.text for unit in units] == ["odi et amo", "amat puella", "vide Matt 5:7"]
    for unit in units:
        assert small_library.passage(unit.citation, version=unit.version).text == unit.text
    chapters = small_library.units("latin", depth=1)
    assert [(unit.citation, unit.text) for unit in chapters] == [
        ("Matt 5", "Beati misericordes"),
        ("Matt 6", "Attendite"),
    ]


def test_search_counts_everything_and_returns_one_page(small_library):
    found = small_library.search("blessed", order="text", offset=1, limit=1)
    assert (found.total, found.occurrences) == (2, 2)
    [hit] = found
    assert (hit.citation, hit.version, hit.work, hit.lang) == ("Matt 5:8", "english", "matt", "en")
    assert [hit.snippet[start:end] for start, end in hit.highlights] == ["Blessed"]
    assert len(small_library.search("blessed", limit=None).hits) == 2


@pytest.mark.parametrize(
    ("query", "options", "total"),
    [
        ("blessed", {"lang": "la"}, 0),
        ("blessed", {"version": "latin"}, 0),
        ("blessed", {"exact": True}, 0),
        ("et", {}, 2),
        ("et", {"author": "Lesbia"}, 1),
        ("et", {"work": "Matt"}, 0),
        ("secretum", {}, 0),
        ("secretum", {"notes": True}, 1),
        ("Matt 6:1", {}, 1),
    ],
)
def test_the_options_of_a_search(small_library, query, options, total):
    found = small_library.search(query, **options)
    assert found.total == total
    assert bool(found) == (total > 0)


def test_a_misspelt_query_gets_a_suggestion(small_library):
    assert small_library.search("mercifull").suggestions == ("merciful",)


def test_keyword_in_context(small_library):
    [line] = small_library.kwic('"they shall"')
    assert (line.citation, line.match) == ("Matt 5:7", "they shall")
    assert line.before == "Blessed are the merciful, for "
    assert line.after.startswith(" obtain mercy")


def test_a_word_counts_its_form_and_its_lemma(small_library):
    word = small_library.word("amat", lang="Latin")
    assert (word.word, word.lang, word.frequency) == ("amat", "la", 1)
    assert (word.lemmas[0].lemma, word.lemmas[0].frequency) == ("amo", 2)


def test_a_word_has_the_definitions_of_the_librarys_dictionary(library, write):
    entries = "".join(
        f'<entry n="{word}"><orth>{word}</orth><def>{meaning}</def></entry>'
        for word, meaning in (("amo", "to love"), ("odi", "to hate"))
    )
    library.add(write("lexicon.xml", tei(entries, "Lexicon", lang="la")))
    library.add(write("poem.xml", tei('<l n="1">amat</l>', lang="la")))
    [definition] = library.word("amat", lang="la").lemmas[0].definitions
    assert (definition.headword, definition.version) == ("amo", "lexicon")
    assert "to love" in definition.text
    assert "to love" in library.passage(definition.citation).text


def test_citations_in_a_string_and_in_the_library(small_library):
    [found] = small_library.find_citations("🙂 See Mt 5:7, he said.")
    assert found == dl.FoundCitation(
        span=dl.Span(6, 12), text="Mt 5:7", citation="Matt 5:7", work="matt"
    )
    [citing] = small_library.cited_by("Matt 5")
    assert (citing.version, citing.detected) == ("poems", False)
    assert small_library.cited_by("Matt 6") == []


def test_exports(small_library):
    whole = small_library.export("english").decode()
    assert MERCIFUL in whole
    assert "Take heed" in whole
    verse = small_library.passage("Matt 6:1", version="english").export().decode()
    assert "Take heed" in verse
    assert MERCIFUL not in verse
    epub = zipfile.ZipFile(io.BytesIO(small_library.export("latin", "epub")))
    assert b"Attendite" in epub.read("book/section-2.xhtml")


def test_from_a_box_to_its_text_and_back(small_library):
    assert small_library.folios("codex") == [dl.FolioInfo(label="1r", width=800, height=600)]
    contents = small_library.region("codex", "1r", (0, 180, 800, 100))
    assert contents.text == "uerbum et uerbum"
    [line] = small_library.passage(contents.citation).regions()
    assert (line.folio, line.line, line.xywh) == ("1r", "2", (100, 200, 600, 60))
    assert contents.regions == (line,)
    empty = small_library.region("codex", "1r", (0, 0, 5, 5))
    assert (empty.citation, empty.text, empty.regions) == (None, "", ())


def test_results_are_frozen_hashable_and_can_be_pickled(small_library):
    results = [
        small_library.works()[0],
        small_library.version("latin"),
        next(small_library.units("latin")),
        small_library.search("blessed"),
        small_library.word("amat"),
        small_library.region("codex", "1r", (0, 0, 800, 600)),
    ]
    assert set(pickle.loads(pickle.dumps(results))) == set(results)
    for result in results:
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, dataclasses.fields(result)[0].name, None)
