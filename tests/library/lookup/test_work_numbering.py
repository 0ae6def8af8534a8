"""A citation by name means the original's line, whatever a translation counts."""

import pytest

from dl import NotFoundError
from tests.documents import tei

LATIN_LINES = 40
CARDS = {1: 12, 10: 20, 25: 22}
"""The Latin line at which each card begins, and how many English lines it has."""
FILLER = "and some more words to fill the line"


def aeneid(body, lang, edition):
    return tei(body, f"Aeneid ({edition})", lang=lang, author="Virgil")


def book(content, number=1):
    return f'<div type="book" n="{number}">{content}</div>'


def verse(word, first, last, numbered=True):
    label = ' n="{}"' if numbered else ""
    return "".join(f"<l{label.format(n)}>{word}{n} {FILLER}</l>" for n in range(first, last + 1))


def cards(as_milestones=False):
    content, line = "", 1
    for number, length in CARDS.items():
        lines = verse("english", line, line + length - 1)
        line += length
        if as_milestones:
            content += f'<milestone unit="card" n="{number}"/>{lines}'
        else:
            content += f'<div type="card" n="{number}">{lines}</div>'
    return content


def ends(passage):
    words = [word for word in passage.text.split() if word[-1].isdigit()]
    return words[0], words[-1]


@pytest.fixture
def hold(library, write):
    def add(english, latin=LATIN_LINES):
        if latin:
            library.add(write("la.xml", aeneid(book(verse("latin", 1, latin)), "la", "Latin")))
        library.add(write("en.xml", aeneid(english, "en", "English")))

    return add


@pytest.mark.parametrize("latin", [LATIN_LINES, 0], ids=["with the original", "without it"])
@pytest.mark.parametrize("as_milestones", [False, True])
def test_a_line_is_answered_by_the_card_that_holds_it(library, hold, latin, as_milestones):
    hold(book(cards(as_milestones)), latin)
    passage = library.passage("Verg. Aen. 1.11", lang="en")
    assert (ends(passage), passage.exact) == (("english13", "english32"), False)
    assert passage.citation == "Verg. Aen. 1.11"
    assert "lines 10 to 24" in passage.note
    assert ends(library.passage("Verg. Aen. 1.30", lang="en")) == ("english33", "english54")


def test_a_range_is_exact_where_cards_begin_and_end_with_it(library, hold):
    hold(book(cards()))
    assert library.passage("Verg. Aen. 1.10-24", lang="en").exact
    assert library.passage("Verg. Aen. 1.10-40", lang="en").exact
    assert not library.passage("Verg. Aen. 1.10", lang="en").exact
    assert not library.passage("Verg. Aen. 1.10-25", lang="en").exact


def test_a_line_that_only_the_translation_counts_is_no_line_of_the_work(library, hold):
    hold(book(cards()))
    with pytest.raises(NotFoundError, match="no line 50"):
        library.passage("Verg. Aen. 1.50", lang="en")


def test_a_translations_own_line_is_cited_as_such(library, hold):
    hold(book(cards()))
    passage = library.passage("Verg. Aen. trans. 1.50")
    assert (ends(passage)[0], passage.citation) == ("english50", "Verg. Aen. trans. 1.50")


def test_a_card_is_cited_by_its_lines(library, hold):
    hold(book(cards()))
    assert library.passage("Verg. Aen. card 1.10", lang="en").citation == "Verg. Aen. 1.10-24"
    assert library.passage("Verg. Aen. card 1.25", lang="en").citation == "Verg. Aen. 1.25-40"


def test_the_last_card_is_open_ended_without_the_original(library, hold):
    hold(book(cards()), latin=0)
    last = library.passage("Verg. Aen. card 1.25")
    assert last.citation == "Verg. Aen. 1.25ff"
    assert library.passage(last.citation).text == last.text


def test_without_anchors_the_shared_level_answers(library, hold):
    hold(book(verse("english", 1, 54)))
    passage = library.passage("Verg. Aen. 1.11", lang="en")
    assert (ends(passage), passage.exact) == (("english1", "english54"), False)
    assert "all of book 1" in passage.note


def test_a_translation_line_for_line_shares_the_numbers(library, hold):
    hold(book(verse("english", 1, LATIN_LINES)))
    passage = library.passage("Verg. Aen. 1.11", lang="en")
    assert (ends(passage), passage.exact, passage.note) == (("english11",) * 2, True, "")


def test_equal_counts_are_no_evidence_until_the_original_is_there(library, hold, write):
    hold(book(verse("english", 1, LATIN_LINES)), latin=0)
    assert not library.passage("Verg. Aen. 1.11").exact
    library.add(write("la.xml", aeneid(book(verse("latin", 1, LATIN_LINES)), "la", "Latin")))
    assert library.passage("Verg. Aen. 1.11", lang="en").exact
    library.remove(library.passage("Verg. Aen. 1.11", lang="la").version)
    assert not library.passage("Verg. Aen. 1.11").exact


def test_prose_that_states_some_line_numbers_is_anchored_by_them(library, hold):
    hold(book("".join(f'<l n="{n}">english{n} {FILLER}</l>' for n in (1, 2, 6, 11, 20, 33))))
    assert library.passage("Verg. Aen. 1.1", lang="en").exact
    six = library.passage("Verg. Aen. 1.6", lang="en")
    assert (ends(six), six.exact) == (("english6",) * 2, False)
    assert library.passage("Verg. Aen. 1.6-10", lang="en").exact


def test_one_mistyped_card_misleads_no_other(library, hold):
    numbers = (1, 5, 38, 15, 20, 25)
    hold(
        book("".join(f'<div type="card" n="{n}"><p>english{n} {FILLER}</p></div>' for n in numbers))
    )
    assert ends(library.passage("Verg. Aen. 1.21", lang="en")) == ("english20",) * 2
    assert ends(library.passage("Verg. Aen. 1.39", lang="en")) == ("english25",) * 2


def test_a_permanent_address_keeps_the_versions_own_labels(library, client, hold):
    hold(book(cards()))
    version = library.passage("Verg. Aen. 1.1", lang="en").version
    resource = f"/api/dts/document/?resource={version}&ref=1.11&mediaType=text/plain"
    assert client.get(resource).text.split()[0] == "english11"
    assert marked(client.get(f"/read/{version}/1.11").text) == ["english11"]


def marked(page):
    from lxml import html

    words = html.fromstring(page).xpath("//mark//text()")
    return [word for word in " ".join(words).split() if word.startswith("english")]


def test_the_page_marks_the_likeliest_lines_of_the_card(client, hold):
    hold(book(cards()))
    page = client.get("/read?q=Verg. Aen. 1.17&lang=en", follow_redirects=True).text
    # Line 17 is the middle of the lines 10 to 24, which are the English 13 to 32.
    assert {"english22", "english23"} <= set(marked(page)) <= {f"english{n}" for n in range(19, 27)}
    assert "lines 10 to 24" in page
    assert "1.17 (not exact)" in page  # in the running head, as the notice may be scrolled away


def test_other_versions_search_and_citations_use_the_same_relation(library, client, hold, write):
    hold(book(cards()))
    [english] = client.get("/api/passage?q=Verg. Aen. 1.11").json["versions"]
    assert (english["citation"], english["exact"]) == ("Verg. Aen. 1.11", False)
    [latin] = client.get("/api/passage?q=Verg. Aen. trans. 1.11").json["versions"]
    assert (latin["citation"], latin["exact"]) == ("Verg. Aen. 1.1-9", False)
    [hit] = client.get("/api/search?q=english30").json["results"]
    assert hit["citation"] == "Verg. Aen. 1.10-24"
    library.add(
        write("notes.xml", tei('<p>See <bibl n="Verg. Aen. 1.11">this</bibl>.</p>', "Notes"))
    )
    assert len(library.cited_by("Verg. Aen. trans. 1.14")) == 1
    assert library.cited_by("Verg. Aen. trans. 1.11") == []


def test_side_by_side_has_a_row_for_each_card(library, client, hold):
    from lxml import html

    hold(book(cards()))
    latin, english = (library.passage("Aen. 1.1", lang=lang).version for lang in ("la", "en"))
    for first, second in ((latin, english), (english, latin)):
        page = html.fromstring(client.get(f"/read/{first}/1?with={second}").text)
        [row] = [text for tr in page.iter("tr") if "latin11 " in (text := tr.text_content())]
        assert all(word in row for word in ("latin10 ", "latin24 ", "english13 ", "english32 "))
        assert not any(word in row for word in ("latin9 ", "english12 ", "english33 "))


def test_a_hit_in_a_translation_that_shares_no_level_cites_the_work(library, client, write):
    for lang, count in (("la", 3), ("en", 5)):
        divisions = "".join(f"<div><p>{lang}word{n}</p></div>" for n in range(count))
        library.add(write(f"{lang}.xml", aeneid(divisions, lang, lang)))
    [hit] = client.get("/api/search?q=enword3").json["results"]
    assert hit["citation"] == "Verg. Aen."


NAMES = [
    "Galba",
    "Otho",
    "Piso",
    "Vinius",
    "Laco",
    "Celsus",
    "Marius",
    "Fabius",
    "Titus",
    "Rufus",
    "Nero",
    "Sabinus",
]
LENGTHS = [30, 90, 45, 120, 20, 75, 150, 35, 100, 25, 130, 60]


def annals(lang, joined=None):
    """Twelve chapters, of which the one at index `joined` has been run into the one before it."""
    chapters = []
    for index, (name, length) in enumerate(zip(NAMES, LENGTHS, strict=True)):
        words = f"{lang}{index + 1} {name} {'word ' * length}"
        if index == joined:
            chapters[-1] += words
        else:
            chapters.append(words)
    body = "".join(
        f'<div type="chapter" n="{n}"><p>{text}</p></div>' for n, text in enumerate(chapters, 1)
    )
    return tei(
        book(body) + book(body.replace("word", "verb"), 2),
        f"Annals ({lang})",
        lang=lang,
        author="Tacitus",
    )


def chapters_in(passage):
    return [word for word in passage.text.split() if word[-1].isdigit()]


@pytest.fixture
def out_of_step(library, write):
    library.add(write("la.xml", annals("la")), write("en.xml", annals("en", joined=3)))
    return library


def test_versions_that_fall_out_of_step_are_paired_by_their_words(out_of_step):
    before = out_of_step.passage("Tac. Ann. 1.2", lang="en")
    assert (chapters_in(before), before.exact, before.note) == (["en2"], True, "")
    latin = out_of_step.passage("Tac. Ann. 1.8", lang="la")
    assert (chapters_in(latin), latin.exact) == (["la8"], True)
    assert "another calls this chapter 7" in latin.note
    [english] = latin.other_versions()
    assert (chapters_in(english), english.exact) == (["en8"], False)
    [back] = out_of_step.passage("Tac. Ann. trans. 1.7").other_versions()
    assert chapters_in(back) == ["la8"]


def test_a_disputed_chapter_is_given_in_both_readings_until_the_librarian_decides(out_of_step, run):
    english = out_of_step.passage("Tac. Ann. 1.8", lang="en")
    assert (chapters_in(english), english.exact) == (["en8", "en9"], False)
    latin = out_of_step.passage("Tac. Ann. 1.8", lang="la").version
    assert run("catalog", "set", latin, "numbering", "work").exit_code == 0
    assert chapters_in(out_of_step.passage("Tac. Ann. 1.8", lang="en")) == ["en8"]
    assert out_of_step.passage("Tac. Ann. 1.8", lang="la").note == ""


def test_the_librarian_may_say_that_the_translation_has_the_right_numbers(out_of_step, run):
    english = out_of_step.passage("Tac. Ann. 1.8", lang="en").version
    assert run("catalog", "set", english, "numbering", "work").exit_code == 0
    assert out_of_step.passage("Tac. Ann. 1.8", lang="en").exact
    assert chapters_in(out_of_step.passage("Tac. Ann. 1.8", lang="la")) == ["la9"]


def test_a_translation_that_only_stops_early_keeps_its_numbers(library, write):
    english = annals("en").replace('n="12"', 'n="appendix"')
    library.add(write("la.xml", annals("la")), write("en.xml", english))
    assert library.passage("Tac. Ann. 1.8", lang="en").exact


@pytest.mark.parametrize(("english", "exact"), [((20, 150), True), ((85, 85), False)])
def test_sections_that_are_marked_by_proportion_are_not_exact(library, write, english, exact):
    for lang, lengths in (("la", (20, 150)), ("en", english)):
        sections = "".join(
            f'<milestone unit="section" n="{n}"/>{"word " * lengths[n % 2]}' for n in range(1, 31)
        )
        chapter = f'<div type="chapter" n="1"><p>{sections}</p></div>'
        library.add(
            write(
                f"{lang}.xml",
                tei(
                    chapter + chapter.replace('"chapter" n="1"', '"chapter" n="2"'),
                    f"Annals ({lang})",
                    lang=lang,
                    author="Tacitus",
                ),
            )
        )
    section = library.passage("Tac. Ann. 1.8", lang="en")
    assert (section.exact, "only roughly" in section.note) == (exact, not exact)
    assert library.passage("Tac. Ann. 1.8", lang="la").other_versions()[0].exact == exact
    assert library.passage("Tac. Ann. 1", lang="en").exact


def test_a_lettered_label_that_both_versions_have_is_not_widened(library, write):
    def play(lang, numbers):
        body = "".join(f'<l n="{n}">{lang}{n} {FILLER}</l>' for n in numbers)
        return write(f"{lang}.xml", aeneid(book(body), lang, lang))

    library.add(play("la", [*range(1, 7), "6b", *range(7, 21)]), play("en", [1, 6, "6b", 11, 16]))
    assert library.passage("Verg. Aen. 1.6b", lang="en").text == f"en6b {FILLER}"
