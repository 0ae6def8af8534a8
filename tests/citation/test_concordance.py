import re

import pytest

from dl.citation.concordance import Concordances
from dl.model.errors import MappingError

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
    found = Concordances.load(folders).convert(work, source, target, tuple(place.split(":")))
    return found and "-".join(dict.fromkeys(":".join(path) for path in found))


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
        ("english", "vulgate", "10", "9:22-9:39"),
        ("english", "vulgate", "116", "114-115"),
        ("english", "vulgate", "116:10", "115:1"),
        ("english", "stuttgart", "116:10", "115:10"),
        ("english", "vulgate", "2:12", "2:12-2:13"),
        ("english", "hebrew", "3:1", "3:2"),
        ("vulgate", "english", "9", "9-10"),
        ("vulgate", "english", "114", "116:1-116:9"),
        ("vulgate", "english", "50:1", None),
        ("vulgate", "hebrew", "50:1", "51:1"),
        ("stuttgart", "vulgate", "147:12", "147:1"),
        ("english", "vulgate", "xxiii", None),
        ("english", "syriac", "23", None),
    ],
)
def test_conversion(source, target, place, expected):
    assert convert(source, target, place) == expected


def test_most_works_have_no_numberings():
    assert Concordances.load().numberings("ps")[:3] == ("english", "hebrew", "vulgate")
    assert Concordances.load().numberings("matt") == ()
    assert Concordances.load().recognise("ps", lambda path: path == ("1", "1")) is None


@pytest.mark.parametrize("pattern, numbering", PSALTERS.items())
def test_real_psalters_are_recognised_and_agree_verse_by_verse(data, pattern, numbering):
    tables, own = Concordances.load(), verses(data, pattern)
    kjv = verses(data, next(iter(PSALTERS)))
    assert tables.recognise("ps", own.__contains__) == numbering
    reached = set()
    for verse in kjv:
        ends = tables.convert("ps", "english", numbering, verse)
        reached |= set(ends)
        assert verse in tables.convert("ps", numbering, "english", ends[0])
    assert reached <= own
    # What is left over can only be titles.
    assert all(verse in ("1", "2") for _, verse in own - reached)
    assert not any(tables.convert("ps", numbering, "english", verse) for verse in own - reached)


def test_a_librarian_adds_a_table(tmp_path):
    (tmp_path / "joel.toml").write_text(
        'work = "Joel"\n[numberings.english]\n[numberings.hebrew]\nhas = ["4:1"]\n'
        'rows = ["2:1-27 = 2:1-27", "3:1-5 = 2:28-32", "4 = 3"]'
    )
    assert convert("english", "hebrew", "2:28", "joel", [tmp_path]) == "3:1"
    assert convert("hebrew", "english", "4:2", "joel", [tmp_path]) == "3:2"
    assert convert("english", "hebrew", "4", "joel", [tmp_path]) is None
    assert convert("english", "vulgate", "23", "ps", [tmp_path]) == "22"


@pytest.mark.parametrize(
    "line, message",
    [
        ('rows = ["1 to 2"]', "is not like"),
        ('rows = ["1:1-3 = 2:1-2"]', "sets 3 units against 2"),
        ('rows = ["3-1 = 3-1"]', "runs backwards"),
        ('rows = ["1 = 2", "1:1 = 3:1"]', "both whole and by verse"),
        ('like = "other"', "no earlier numbering"),
        ('has = [""]', "is not a unit"),
        ("row = []", "unknown key"),
    ],
)
def test_a_faulty_table_is_named(tmp_path, line, message):
    (tmp_path / "bad.toml").write_text(f'work = "x"\n[numberings.a]\n{line}')
    with pytest.raises(MappingError, match=rf"bad\.toml: numberings\.a\..*{message}"):
        Concordances.load([tmp_path])
