import re

import pytest

from dl.citation.names import Names, author_keys, name_key, title_keys
from dl.citation.parser import split_mentions
from dl.model.errors import MappingError

AENEID = "urn:cts:latinLit:phi0690.phi003"
VIRGIL = "urn:cts:latinLit:phi0690"


@pytest.mark.parametrize(
    "spellings",
    [
        ["1 Cor", "1Cor.", "I Cor", "First Cor", "1st cor", "1. COR", "Erster Cor"],
        ["Julius Cæsar", "julius caesar"],
        ["Römer", "Ro\u0308mer", "Romer"],
        ["Ἰλιάς", "ΙΛΙΑΣ"],
        ["Romeo & Juliet", "Romeo and Juliet"],
    ],
)
def test_spellings_share_a_key(spellings):
    assert len(set(map(name_key, spellings))) == 1


@pytest.mark.parametrize("one, other", [("Fast. i", "Fasti"), ("Book 1.2", "Book 12")])
def test_keys_keep_numbers_apart(one, other):
    assert name_key(one) != name_key(other)


@pytest.mark.parametrize(
    "title, short",
    [
        ("The Tragedy of Julius Caesar", "Julius Caesar"),
        ("The Tragedy of Hamlet, Prince of Denmark", "Hamlet"),
        ("A Shakespearean Grammar", "Shakespearean Grammar"),
        ("Frankenstein; or, The Modern Prometheus", "Frankenstein"),
        ("Iliad (Greek). Machine readable text", "Iliad"),
    ],
)
def test_a_title_is_citable_in_short(title, short):
    assert title_keys(title)[0] == name_key(title)
    assert name_key(short) in title_keys(title)


def test_an_initial_does_not_end_a_title():
    assert title_keys("Pro M. Tullio") == ["promtullio"]


@pytest.mark.parametrize(
    "name, keys",
    [
        ("P. Vergilius Maro (Virgil)", {"pvergiliusmaro", "maro", "virgil"}),
        ("Calvin, Jean, 1509-1564", {"calvin", "jeancalvin"}),
        ("E. A. Abbott", {"eaabbott", "abbott"}),
        ("Bede the Venerable", {"bede"}),
    ],
)
def test_author_keys(name, keys):
    assert keys <= set(author_keys(name))


def test_every_abbreviation_parses_back_to_its_work_alone(names):
    for work in names.data.works.values():
        for place in ("", "1", "2:3" if work.style == "bible" else "2.3.4", "10.200"):
            (mention,) = split_mentions(f"{work.abbreviation} {place}", names)
            assert (mention.works, mention.place) == ((work.id,), place)


@pytest.mark.parametrize(
    "label, codes, work",
    [
        ("Matt", "osis", "matt"),
        ("JUD", "usfm", "jude"),
        ("PS2", "usfm", "addps"),
        ("40", "number", "matt"),
        ("070", "number", "sir"),
        ("Jes", "osis", "isa"),
        ("Matthew", None, "matt"),
        ("The Gospel According to St. Mark", None, "mark"),
        ("Amores", None, "urn:cts:latinLit:phi0959.phi001"),
        ("Jud", None, None),
        ("40", None, None),
        ("FRT", "usfm", None),
        ("", "number", None),
    ],
)
def test_labels(names, label, codes, work):
    found = names.by_label(label, codes)
    assert (found and found.id) == work


@pytest.mark.parametrize(
    "title, author, work",
    [
        ("Aeneid", "P. Vergilius Maro (Virgil)", AENEID),
        ("The Tragedy of Julius Caesar", None, "shakespeare.jc"),
        ("Julius Cæsar", "Shakespeare, William, 1564-1616", "shakespeare.jc"),
        ("Sonnets", "William Shakespeare", "shakespeare.son"),
        ("Letters", "Pliny, the Younger", "urn:cts:latinLit:phi1318.phi001"),
        ("Sonnets", None, None),
        ("Sonnets", "John Milton", None),
        ("Hamlet", "Nicholas Shakespeare", None),
        ("Ruth", "Elizabeth Gaskell", None),
        ("Metamorphoses", None, None),
        ("Hamlet: a study of the sources", None, None),
        ("Ham", None, None),
    ],
)
def test_identify(names, title, author, work):
    found = names.identify(title, author)
    assert (found and found.id) == work


def test_authors(names):
    assert names.author_id("Vergil") == VIRGIL
    assert names.author_name(VIRGIL) == "Virgil"
    assert names.author_id("Pliny") is None


def test_urns(names):
    assert names.by_urn("urn:cts:greekLit:tlg0031.tlg001").id == "matt"
    livy = names.by_urn("urn:cts:latinLit:phi0914.phi001")
    assert re.fullmatch(livy.parts, "urn:cts:latinLit:phi0914.phi00121")
    assert not re.fullmatch(livy.parts, livy.id)


@pytest.mark.parametrize(
    "prefix, first", [("Matt", "matt"), ("1 co", "1cor"), ("Verg. Ae", AENEID), ("aenei", AENEID)]
)
def test_completion(names, prefix, first):
    assert names.complete(prefix)[0] == first


def test_an_unfinished_word_is_not_a_numeral(names):
    assert AENEID in names.complete("Vi")
    assert names.complete(" ") == []


EXTENSION = """
works.matt = "Matteo | Evangelo di Matteo"
[authors.dante]
names = ["Dante Alighieri", "Dante"]
language = "it"
works.inferno = "Inferno | Inf."
[authors."urn:cts:latinLit:phi0690"]
works.phi003 = "Eneide"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_librarian_adds_works_and_names(tmp_path, encoding):
    (tmp_path / "italian.toml").write_text(EXTENSION, encoding=encoding)
    names = Names.load([tmp_path, tmp_path / "absent"])
    cited = split_mentions("Matteo 5,7; Dante, Inf. 3.9; Verg. Eneide 1.1", names)
    assert [each.works for each in cited] == [("matt",), ("dante.inferno",), (AENEID,)]
    assert names.work("matt") == Names.load().work("matt")
    assert names.work("dante.inferno").language == "it"
    assert Names.load().by_label("Matteo") is None


@pytest.mark.parametrize(
    "text, message",
    [
        ("works = [", "not valid TOML"),
        ('works.a = { name = "A" }', "works.a.name: unknown key"),
        ("works.a = 3", "works.a.names: must be text or a list"),
        ("works.a = [3]", "works.a.names: must be a list of texts"),
        ('works.a = "Alpha | "', "has no letter or digit"),
        ("works.a = { chapters = 3 }", "works.a.names: is missing"),
        ('style = "modern"', "style: unknown value 'modern'; expected one of bible, classical"),
        ('works.a = { names = "Alpha", parts = "(" }', "not a regular expression"),
        ('works.a = { names = "Alpha", urns = ["x"] }', "not the CTS URN"),
        ('works.Matt = "Matteo"', "works.Matt: ids keep their case"),
        ('works.a = "Matt"', "also the canonical name of matt"),
        ('works.a = { names = "Alpha", abbreviation = "" }', "has no letter or digit"),
        ('authors.a = { names = "A", default = "b" }', "not a work of this author"),
        ('authors.a = "A"', "authors.a: must be a table"),
    ],
)
def test_a_faulty_file_is_named_with_key_and_cause(tmp_path, text, message):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(MappingError, match=rf"bad\.toml.*{message}"):
        Names.load([tmp_path])


@pytest.mark.parametrize("author", ["X", "S.", "1st Baron (X)"])
def test_an_author_who_signs_with_an_initial_is_no_classic(author):
    assert Names.load().author_id(author) is None
