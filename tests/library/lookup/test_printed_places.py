"""Places as dictionaries and commentaries print them."""

import random

import pytest

from dl import Library, NotFoundError, RequestError
from tests.documents import osis_around, tei

CHAPTERS = {1: 1, 4: 2, 6: 3}
"""The section at which each chapter begins."""


def div(kind, label, *content):
    return f'<div type="{kind}" n="{label}">{"".join(content)}</div>'


def verses(*labels, prefix="v"):
    return "".join(f'<l n="{label}">{prefix}{label}</l>' for label in labels)


def sections(count, chapters=()):
    mark = '<milestone unit="chapter" n="{}"/>'.format
    return "".join(
        div("section", n, mark(chapters[n]) if n in chapters else "", f"<p>s{n}</p>")
        for n in range(1, count + 1)
    )


def declared(*kinds):
    patterns = ""
    for depth in range(len(kinds), 0, -1):
        steps = "".join(f"/tei:div[@n='${at}']" for at in range(1, depth + 1))
        match = ".".join(["(\\w+)"] * depth)
        patterns += (
            f'<cRefPattern n="{kinds[depth - 1]}" matchPattern="{match}"'
            f' replacementPattern="#xpath(/tei:TEI/tei:text/tei:body{steps})"/>'
        )
    return f"<refsDecl>{patterns}</refsDecl>"


def cicero(title, body, lang="la", kinds=("book", "section")):
    return tei(body, title, declared(*kinds), lang, author="Cicero")


def in_english(number):
    mark = '<milestone unit="section" n="{0}"/>e{0} '.format
    starts = [*CHAPTERS, 9]
    return div("chapter", number, "<p>", *map(mark, range(*starts[number - 1 :][:2])), "</p>")


DOCUMENTS = [
    cicero(
        "De Officiis", div("book", 1, sections(8, CHAPTERS)) + div("book", 2, sections(8, CHAPTERS))
    ),
    cicero(
        "De Officiis",
        "".join(div("book", n, *map(in_english, (1, 2, 3))) for n in (1, 2)),
        "en",
        ("book", "chapter"),
    ),
    cicero("Tusculanae Disputationes", div("book", 1, sections(8)) + div("book", 2, sections(8))),
    tei(sections(24), "Novel"),
    tei(
        div("book", 1, div("poem", "pr", verses(1, 2, prefix="p")), div("poem", 1, verses(1, 2)))
        + div("book", 2, div("poem", 1, verses(1, 2, 3, prefix="w")))
        + div(
            "book",
            3,
            div("poem", 1, verses(1, prefix="x")),
            div("poem", "1b", verses(2, 3, prefix="x")),
            div("poem", "2a", verses(1, 2, prefix="a")),
            div("poem", "2b", verses(2, 3, prefix="b")),
        ),
        "Elegy",
    ),
    tei(
        div("act", "prologue", div("scene", "pr", verses(1, 2, 3)))
        + div(
            "act",
            1,
            div("scene", 1, verses(*range(4, 20))),
            div("scene", 2, verses(*range(20, 40))),
        )
        + div("act", 2, div("scene", 1, verses(*range(40, 60)))),
        "Comedy",
    ),
    tei(div("book", 1, verses(358, 359, "359.1", 360, 361)), "Dotted"),
    tei('<pb n="53"/><p>one</p><pb n="54"/><p>two<lb/>three</p><pb n="55"/><p>four</p>', "Paged"),
    tei(
        div("chapter", 1, '<pb n="p.4"/><p>c1</p>') + div("chapter", 2, '<pb n="p.6"/><p>c2</p>'),
        "Essay",
    ),
    osis_around(
        '<div type="book" osisID="Josh"><chapter osisID="Josh.9">'
        + "".join(f'<verse osisID="Josh.9.{n}">j{n}</verse>' for n in ("2", "2e", "2f", "3"))
        + "</chapter></div>"
    ),
]


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sources")
    for number, document in enumerate(DOCUMENTS):
        (folder / f"{number}.xml").write_text(document, "utf-8")
    with Library(tmp_path_factory.mktemp("library")) as library:
        assert not library.add(folder).refused
        yield library


@pytest.mark.parametrize(
    ("citation", "words", "exact", "note"),
    [
        ("Cic. Off. 1, 2, 5", "s5", True, ""),
        ("Cic. Off. 1, 2, 5-7", "s5 s6 s7", True, ""),
        ("Cic. Off. 1.2", "s2", True, ""),
        ("Cic. Off. 1, § 2", "s2", True, ""),
        ("Cic. Off. 1, c. 2", "s4 s5", True, ""),
        ("Cic. Off. 1, 2", "s2 s4 s5", False, "both section 2 and chapter 2"),
        ("Cic. Off. 1, 1", "s1 s2 s3", False, "both section 1 and chapter 1"),
        ("Cic. Off. 1, 2 fin.", "s4 s5", False, "hold chapter 2"),
        ("Cic. Off. 1, 2, 8", "s8 s4 s5", False, "does not lie in chapter 2"),
        ("Cic. Tusc. 2, 3, 7", "s7", True, "does not mark chapters"),
        ("Cic. Tusc. 2, 3, § 7 sq.", "s7 s8", True, "does not mark chapters"),
        ("Cic. Tusc. 2, 3", "s3", False, "may mean chapter 3"),
        ("Novel 2, 7", "s7 s2", False, "both are given"),
        ("Novel 7, 2", "s7", False, "nothing smaller than section 7"),
        ("Elegy 1, 1, 2 al.", "v2", True, ""),
        ("Elegy 1, 1 ad fin.", "v1 v2", False, "points to its end"),
        ("Elegy 1, prooëm. 2.", "p2", True, ""),
        ("Elegy 2, 3", "w3", True, "only one poem"),
        ("Elegy 2, 2-3", "w2 w3", True, "only one poem"),
        ("Elegy 3, 1, 3", "x3", True, "has this in 1b"),
        ("Elegy 3, 2, 3", "b3", True, "has this in 2b"),
        ("Elegy 3, 2, 2", "a2 b2", False, "3.2a.2 and 3.2b.2"),
        ("Elegy 4 (2), 1, 3", "w3", True, ""),
        ("Elegy 1 (2), 1, 2", "v2 w2", False, "both are given"),
        ("Elegy II/1/3", "w3", True, ""),
        ("Elegy ٢،١،٣", "w3", True, ""),
        ("Elegy ב:א:ג׳", "w3", True, ""),
        ("Elegy book 2, poem 1, v. 3", "w3", True, ""),
        ("Comedy prol. 2", "v2", True, ""),
        ("Comedy 1.1.10", "v10", True, ""),
        ("Comedy 1, 2, 5", "v21 v22 v23 v24 v25 v26 v27", False, "start of the scene"),
        ("Comedy 2, 1, 21", "v56 v57 v58 v59", False, "start of the scene"),
        ("Comedy 1, 1, 14", "v14 v15 v16 v17 v18 v19", False, "both line 14"),
        ("Dotted 1.359.1-1.360", "v359.1 v360", True, ""),
        ("Dotted 1.359-359.1", "v359 v359.1", True, ""),
        ("Josh 9:2e-2f", "j2e j2f", True, ""),
        ("Josh 9:2e-f", "j2e j2f", True, ""),
        ("Paged p. 54", "two three", True, ""),
        ("Paged S. 54f.", "two three four", True, ""),
        ("Essay page 6", "c2", True, ""),
    ],
)
def test_a_printed_place_gives_its_words_and_says_how(printed, citation, words, exact, note):
    passage = printed.passage(citation)
    assert (" ".join(passage.text.split()), passage.exact) == (words, exact)
    assert note in passage.note and bool(note) == bool(passage.note)
    assert printed.passage(passage.citation).text == passage.text


@pytest.mark.parametrize(
    ("citation", "message"),
    [
        ("Cic. Tusc. 2, 3, 99", "no section 99"),
        ("Cic. Tusc. 2, c. 3", "has no chapters"),
        ("Essay paragraph 2", "has no paragraphs"),
        ("Essay § 2", "has no sections"),
        ("Elegy line 2", "a line is cited by book, poem and line"),
        ("Elegy 5 (6), 1, 1", "no book 5"),
        ("Comedy 1, 2, 90", "no line 90"),
    ],
)
def test_a_number_or_word_that_does_not_fit_is_not_dropped(printed, citation, message):
    with pytest.raises(NotFoundError, match=message):
        printed.passage(citation)


def test_a_bare_path_means_the_same_in_a_translation_that_declares_other_units(printed):
    section = printed.passage("Cic. Off. 2.2", lang="en")
    chapter = printed.passage("Cic. Off. chapter 2.2", lang="en")
    assert (section.text, section.citation) == ("e2", "Cic. Off. 2.2")
    assert (chapter.text, chapter.citation) == ("e4 e5", "Cic. Off. chapter 2.2")


def test_any_place_is_answered_or_refused_and_its_citation_leads_back(printed):
    chance = random.Random(1)
    works = ["Cic. Off.", "Cic. Tusc.", "Novel", "Elegy", "Comedy", "Paged", "Essay", "Josh"]
    words = ["1", "2", "3", "0", "9", "54", "2b", "ii", "(2)", "§", "p.", "ch.", "book", "line"]
    words += ["1", "2", "prol.", "fin.", "al.", "sq.", "ff"]
    answered = 0
    for _ in range(400):
        place = chance.choice(words)
        for _ in range(chance.randrange(4)):
            place += chance.choice([", ", ", ", ".", " ", "-", "; "]) + chance.choice(words)
        try:
            passage = printed.passage(f"{chance.choice(works)} {place}")
        except (NotFoundError, RequestError):
            continue
        answered += 1
        assert printed.passage(passage.citation, version=passage.version).text == passage.text, (
            place
        )
    assert answered > 20
