import re

import pytest

from dl.citation.concordance import Concordances
from dl.citation.recognition import recognise

KJV = "bible-eng-kjv-osis"
VULGATE = "bible-lat-clementine-osis"


def lengths(data, bible, work):
    book = {}
    text = next(data.glob(f"{bible}/*/{work}.xml")).read_text()
    for chapter, verse, words in re.findall(r"<verse osisID=.\w+\.(\d+)\.(\d+).>([^<]*)", text):
        book.setdefault(int(chapter), {})[int(verse)] = len(words)
    return book


def recognised(work, book, language=""):
    return recognise(Concordances.load().of(work), book, language)


def numbered(*counts):
    return {at: dict.fromkeys(range(1, count + 1), 50) for at, count in enumerate(counts, 1)}


@pytest.mark.parametrize("work", ["exod", "job", "dan", "mark"])
def test_real_bibles_are_recognised_without_their_language(data, work):
    for bible, name in ((KJV, "english"), (VULGATE, "vulgate")):
        found = recognised(work, lengths(data, bible, work))
        assert (found.name, found.chapter_numberings, found.unsure) == (name, {}, {})


def test_a_book_may_mix_numberings():
    found = recognised("hos", numbered(9, 25, 5, 19, 15, 11, 16, 14, 17, 15, 12, 14, 16, 9), "en")
    assert (found.name, found.chapter_numberings) == ("english", {1: "hebrew", 2: "hebrew"})
    assert not found.unsure


def test_verses_out_of_step_are_found_by_their_lengths_though_the_count_is_right(data):
    book = lengths(data, KJV, "ruth")
    verses = list(book[2].values())
    verses[2:4] = [verses[2] + verses[3]]
    verses[-1:] = [verses[-1] // 2] * 2
    book[2] = dict(enumerate(verses, 1))
    found = recognised("ruth", book, "en")
    assert list(found.unsure) == [2]
    assert [found.estimates[2][own][0].number for own in (2, 4, 10, 20)] == [2, 5, 11, 21]


def test_an_excerpt_is_not_taken_for_another_numbering(data):
    chapter = lengths(data, KJV, "john")[6]
    found = recognised("john", {6: {number: chapter[number] for number in range(48, 60)}}, "la")
    assert (found.name, found.unsure) == ("english", {})


def test_what_the_evidence_leaves_open_is_unsure():
    assert recognised("jonah", {2: {1: 50, 2: 50}}, "de").unsure == {2: {1, 2}}
    assert recognised("jonah", {2: {1: 50, 2: 50}}, "en").unsure == {}
    assert recognised("ruth", numbered(22, 25), "en").unsure == {2: set(range(1, 26))}
