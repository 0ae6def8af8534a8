"""Real editions, as their publishers ship them."""

import pytest
from lxml import etree

from benchmarks.declared_units import compare

BIBLES = (
    "bible-eng-kjv-osis",
    "bible-lat-clementine-osis",
    "bible-eng-oeb-osis",
    "bible-grc-nestle1904-osis",
)


@pytest.fixture(scope="module")
def bibles(real_library):
    return real_library(*BIBLES, "cites-bible-plain", "cites-bible-osis")


def test_matthew_is_one_work_with_four_versions(bibles):
    assert not bibles.report.refused
    versions = {
        bibles.passage("Matt 5:7", version=v).work
        for v in ("kjv", "clvul", "open-english-bible", "nestle1904")
    }
    assert (versions, len(bibles.versions())) == ({"matt"}, 6)
    assert (
        bibles.passage("Matt 5:7", lang="grc").text
        == "μακάριοι οἱ ἐλεήμονες, ὅτι αὐτοὶ ἐλεηθήσονται."
    )


def test_augustine_and_calvin_cite_the_beatitudes(bibles):
    assert any(
        "Matt. v. 7" in each.snippet and each.detected for each in bibles.cited_by("Matt 5:7")
    )
    assert any(each.version == "calvinjean-phil" for each in bibles.cited_by("Matt 5:11"))


@pytest.mark.parametrize(
    ("path", "citation", "begins"),
    [
        ("docbook-nix-pills", "Nix Pills 4.1", "Value types"),
        ("jats-elife", "10.7554/eLife.00013 1.1", "Eukaryotes evolved"),
        ("epidoc-isicily", "ISic000001 3", "vixit · annis · VI"),
        ("epidoc-isicily", "ISic030073 a.8", "εροτο"),
        ("lexicon-dodson", "dodson Ἀαρών", "Ἀαρών, ὁ\nAaron"),
        ("bible-grc-sblgnt", "3 John 2", "Ἀγαπητέ,"),
        ("overlap-part-imf", "Ter. Eun. 1.1.46", "Quid igitur faciam"),
    ],
)
def test_books_articles_and_inscriptions(real_library, path, citation, begins):
    library = real_library(path)
    assert not library.report.refused
    assert library.passage(citation).text.removeprefix("PHAEDRIA\n").startswith(begins)


def test_units_equal_what_the_files_own_xpath_selects(real_library):
    library = real_library("perseus-latin/data/phi0472")
    for path, version in library.report.added:
        outcomes = {kind for kind, _ in compare(library, version, etree.parse(path).getroot())}
        assert "equal" in outcomes
        assert not outcomes & {"different", "not found"}
