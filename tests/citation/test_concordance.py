import re

import pytest

from dl.citation import conversion
from dl.citation.concordance import Concordances
from dl.citation.concordance_rows import read_rows, write_rows
from dl.citation.places import parse_place, spell_place
from dl.citation.recognition import recognise
from dl.citation.verse_lengths import base_lengths
from dl.model.errors import MappingError
from dl.support.shipped import CORPUS

OSIS = r"""osisID=["']Ps\.(\d+)\.(\d+)"""
PSALTERS = {
    "bible-eng-kjv-osis/*/ps.xml": "english",
    "bible-eng-oeb-osis/*.xml": "english",
    "bible-eng-web-usx/*PSA*": "english",
    "bible-perseus-tei/tlg0527*eng1.xml": "english",
    "bible-lat-clementine-osis/*/ps.xml": "vulgate",
    "bible-perseus-tei/tlg0527*lat1.xml": "stuttgart",
}


def convert(source, target, place, work="ps", folders=()):
    """The place in `target`, after "~" if it is not exact; None if it has no counterpart."""
    tables = Concordances.load(folders)
    works = (work, *tables.of(work).shares_verses_with)
    (locator,) = parse_place(place, "bible")
    targets = [
        tables.of(each).numbering(target) for each in works if target in tables.numberings(each)
    ]
    found = conversion.convert(locator, tables.of(work).numbering(source), targets)
    other_work = f"{found.work} " if found.work != work else ""
    spelled = "~" * (not found.is_exact) + other_work + spell_place(found.locators, "bible")
    return spelled if found.locators else None


def verses(data, pattern):
    text = next(data.glob(pattern)).read_text()
    found = re.findall(OSIS, text) or re.findall(r'sid="PSA (\d+):(\d+)', text)
    marks = r'<(?:div[^>]*type="chapter"|milestone[^>]*unit="verse")[^>]*>'
    for tag in [] if found else re.findall(marks, text):
        number = re.search(r'\bn="(\d+)', tag)[1]
        if tag.startswith("<div"):
            chapter = number
        else:
            found.append((chapter, number))
    return set(found)


@pytest.mark.parametrize(
    "source, target, place, expected",
    [
        ("english", "vulgate", "1:1", "1:1"),
        ("english", "vulgate", "23", "22"),
        ("english", "vulgate", "51", "50"),
        ("english", "vulgate", "51:1", "50:3"),
        ("english", "vulgate", "10", "9:22-39"),
        ("english", "vulgate", "116", "114-115"),
        ("english", "vulgate", "116:10", "115:1"),
        ("english", "stuttgart", "116:10", "115:10"),
        ("english", "vulgate", "2:12", "2:12-13"),
        ("english", "hebrew", "3:1", "3:2"),
        ("vulgate", "english", "9", "9-10"),
        ("vulgate", "english", "114", "116:1-9"),
        ("vulgate", "english", "50:1", None),
        ("vulgate", "hebrew", "50:1", "51:1"),
        ("stuttgart", "vulgate", "147:12", "147:1"),
        ("english", "vulgate", "xxiii", "22"),
        ("english", "vulgate", "23:3a", "22:3a"),
        ("english", "vulgate", "23:1-3a", "22:1-3a"),
        ("english", "vulgate", "23:7", None),
        ("english", "vulgate", "9:19ff", "9:20-21"),
        ("english", "vulgate", "9:20f", "9:21-22"),
        ("vulgate", "english", "50:1-4", "51:1-2"),
        ("vulgate", "english", "2:13", "~2:12"),
        ("septuagint", "english", "151:1", "addps 1:1"),
    ],
)
def test_conversion(source, target, place, expected):
    assert convert(source, target, place) == expected


@pytest.mark.parametrize(
    "work, source, target, place, expected",
    [
        ("mal", "english", "hebrew", "4", "3:19-24"),
        ("mal", "hebrew", "english", "3", "3-4"),
        ("mal", "english", "septuagint", "4:4", "3:24"),
        ("jonah", "english", "vulgate", "1:17", "2:1"),
        ("exod", "english", "vulgate", "39:22", "39:20"),
        ("exod", "english", "septuagint", "20:13", "20:15"),
        ("isa", "english", "hebrew", "64:1", "~63:19"),
        ("isa", "english", "synodal", "63:19-64:1", "63:19-64:1"),
        ("isa", "english", "vulgate", "64:1", "64:1"),
        ("neh", "english", "vulgate", "7:68", "7:68"),
        ("neh", "english", "hebrew", "7:68", None),
        ("jer", "english", "septuagint", "31:31", "38:31"),
        ("dan", "vulgate", "english", "13:5", "sus 1:5"),
        ("dan", "vulgate", "english", "3:91", "3:24"),
        ("dan", "english", "vulgate", "3:23-24", "3:23, 91"),
        ("dan", "vulgate", "english", "3", "~3:1-4:3"),
        ("sus", "english", "vulgate", "1:5", "1:5"),
        ("tob", "english", "vulgate", "3:5", "~3:5"),
        ("matt", "english", "vulgate", "5:4", "5:5"),
        ("matt", "english", "vulgate", "5:3-4", "5:3, 5"),
        ("matt", "english", "vulgate", "5:3-12", "5:3-12"),
        ("rom", "english", "synodal", "16:25-27", "14:24-26"),
        ("2cor", "english", "greek", "13:14", "13:13"),
        ("2cor", "english", "greek", "13:13", "~13:12"),
        ("2cor", "vulgate", "english", "13:12", "13:12-13"),
        ("phil", "english", "greek", "1:16", "1:17"),
    ],
)
def test_conversion_beyond_the_psalms(work, source, target, place, expected):
    assert convert(source, target, place, work) == expected


def test_only_the_bible_has_numberings():
    assert Concordances.load().numberings("ps")[:3] == ("english", "hebrew", "vulgate")
    assert Concordances.load().numberings("jude") == Concordances.load().numberings("ps")
    assert Concordances.load().numberings("hamlet") == ()


def test_every_shipped_table_leads_to_verses_that_the_base_has():
    files = (CORPUS / "concordances" / "bible").glob("*.toml")
    for concordance in (Concordances.load().of(file.stem) for file in files):
        assert concordance.definitions
        for definition in concordance.definitions.values():
            for chapter in definition.rows:
                links = definition.numbering.chapters[chapter]
                for work, at, number in (base for bases in links.values() for base in bases):
                    assert 0 < number <= len(base_lengths(work)[at])
                rows = write_rows(definition.work, chapter, links)
                assert read_rows(definition.work, rows) == {chapter: links}


@pytest.mark.parametrize("pattern, numbering", PSALTERS.items())
def test_real_psalters_are_recognised_and_agree_verse_by_verse(data, pattern, numbering):
    own = {(int(chapter), int(verse)) for chapter, verse in verses(data, pattern)}
    book = {}
    for chapter, verse in own:
        book.setdefault(chapter, {})[verse] = 50
    psalms = Concordances.load().of("ps")
    found = recognise(psalms, book, "")
    assert (found.name, found.estimates) == (numbering, {})
    chapters = psalms.numbering(numbering).chapters
    assert own == {(chapter, verse) for chapter in chapters for verse in chapters[chapter]}


def test_a_librarian_adds_a_table(tmp_path):
    (tmp_path / "joel.toml").write_text(
        'work = "Joel"\n[numberings.english]\n[numberings.hebrew]\nhas = ["4:1"]\n'
        'rows = ["2:1-27 = 2:1-27", "3:1-5 = 2:28-32", "4 = 3"]'
    )
    assert convert("english", "hebrew", "2:28", "joel", [tmp_path]) == "3:1"
    assert convert("hebrew", "english", "4:2", "joel", [tmp_path]) == "3:2"
    assert convert("english", "hebrew", "4", "joel", [tmp_path]) is None
    assert convert("english", "hebrew", "2:27-29", "joel", [tmp_path]) == "2:27-3:2"
    assert convert("english", "vulgate", "23", "ps", [tmp_path]) == "22"
    assert Concordances.load([tmp_path]).numberings("joel") == ("english", "hebrew")


@pytest.mark.parametrize("work, extends", [("ps", ""), ("job", "extends = true")])
def test_a_librarian_extends_a_shipped_table(tmp_path, work, extends):
    (tmp_path / "own.toml").write_text(
        f'work = "{work}"\n{extends}\n[numberings.own]\nlike = "vulgate"\nrows = ["1:1-2 = 1:1"]'
    )
    assert convert("english", "own", "1:1", work, [tmp_path]) == "1:1-2"
    assert convert("vulgate", "own", "40:1", work, [tmp_path]) == "40:1"


@pytest.mark.parametrize(
    "line, message",
    [
        ('rows = ["1 to 2"]', "is not like"),
        ('rows = ["1:1-3 = 2:1-2"]', "sets 3 units against 2"),
        ('rows = ["3-1 = 3-1"]', "runs backwards"),
        ('rows = ["1 = 2", "1:1 = 3:1"]', "both whole and by verse"),
        ('like = "other"', "no earlier numbering"),
        ('has = [""]', "is not a unit"),
        ('absent = ["3"]', "is not like"),
        ('uncertain = ["3:1"]', "is not like"),
        ("row = []", "unknown key"),
    ],
)
def test_a_faulty_table_is_named(tmp_path, line, message):
    (tmp_path / "bad.toml").write_text(f'work = "x"\n[numberings.a]\n{line}')
    with pytest.raises(MappingError, match=rf"bad\.toml: numberings\.a\..*{message}"):
        Concordances.load([tmp_path])
