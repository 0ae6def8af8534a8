import pytest

import dl
from tests.documents import osis_around, tei
from tests.facsimile import builders
from tests.stock import put

ENGLISH = {
    (5, 7): "Blessed are the merciful, for they shall obtain mercy",
    (5, 8): "Blessed are the pure &amp; meek",
    (6, 1): "Take heed",
}
LATIN = {(5, 7): "Beati misericordes", (6, 1): "Attendite"}
POEMS = (
    '<div type="poem" n="1"><head>Love</head><l n="1">odi et amo<note>secretum</note></l>'
    '<l n="2">amat puella</l></div>'
    '<div type="poem" n="2"><l n="1">vide <bibl n="Matt 5:7">Matt 5:7</bibl></l></div>'
)


def matthew(verses, edition, lang):
    chapters = ""
    for chapter in (5, 6):
        own = "".join(
            f'<verse osisID="Matt.{chapter}.{verse}">{text}</verse>'
            for (in_chapter, verse), text in verses.items()
            if in_chapter == chapter
        )
        chapters += f'<chapter osisID="Matt.{chapter}">{own}</chapter>'
    return osis_around(f'<div type="book" osisID="Matt">{chapters}</div>', edition, lang)


@pytest.fixture(scope="session")
def small_library(tmp_path_factory):
    """Two Bibles, some poems and a manuscript. Tests must not change it."""
    folder = tmp_path_factory.mktemp("sources")
    put(folder / "english.xml", matthew(ENGLISH, "english", "en"))
    put(folder / "latin.xml", matthew(LATIN, "latin", "la"))
    put(folder / "poems.xml", tei(POEMS, "Poems", lang="la", author="Lesbia"))
    put(folder / "codex" / "1r.xml", builders.alto())
    put(folder / "codex" / "1r.png", builders.image())
    with dl.Library(tmp_path_factory.mktemp("library")) as library:
        assert library.add(folder).refused == []
        yield library
