"""Marks search hits, and links words to their analyses, places and terms."""

from collections.abc import Iterator
from typing import Any

from flask import request

from dl.language.homonyms import DOUBTFUL
from dl.library.lookup.selection import Selection, Stretch
from dl.library.reader.page import ReaderPage
from dl.library.reader.page_units import enclosing_units
from dl.library.search.hits import hit_spans
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words import lewis_short
from dl.library.words.available import has_tagged_words, indexed_language, list_kinds
from dl.library.words.dictionary import dictionaries
from dl.library.words.name_spotting import NameSpotter
from dl.library.words.places.mentions import mentions_in, tags_in
from dl.library.words.places.parallel import evidence_for
from dl.library.words.terms import KINDS, terms_in
from dl.render.html import Overlay
from dl.structure.text.tokens import Token
from dl.web.current import argument
from dl.web.unit_names import unit_name
from dl.web.urls import site_url
from dl.web.words.options import given, options

PARAMETERS: tuple[str, ...] = ("hit", "exact", "notes", "beta", "romanised", "links")
_DEFAULT_LINK_KINDS = ("citations", "places", "terms")
_ANALYSED_LANGUAGES = ("la", "grc")
_MAX_LINKED_CHARS = 300_000
"""A page of more characters than this, as a whole epic is, gets no automatic links."""

Link = tuple[int, int, dict[str, str]]
"""The first and the last word, and the attributes."""


def link_kinds() -> set[str]:
    """Return the kinds of link that the reader has chosen.

    Greek in Latin letters can be clicked only as links, so transliteration turns on `words`.
    """
    chosen = set(request.args.getlist("links") or _DEFAULT_LINK_KINDS)
    return chosen | {"words"} if argument("translit") else chosen


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> Iterator[Overlay]:
    kinds = link_kinds() & {"words", *_kinds_with_lists(page)}
    if kinds or has_tagged_words(page.library, stretch.part):
        yield from _links(page, stretch, tokens, kinds)
    if argument("hit"):
        for span in hit_spans(page.library, stretch, argument("hit"), options(), tokens):
            yield Overlay(*span, "mark", {"class": "hit"})


def _kinds_with_lists(page: ReaderPage) -> set[str]:
    """The kinds of link that the library has lists for."""
    kinds = list_kinds(page.library)
    return (kinds & {"places"}) | ({"terms"} if kinds & KINDS else set())


def _links(
    page: ReaderPage, stretch: Stretch, tokens: list[Token], kinds: set[str]
) -> Iterator[Overlay]:
    if stretch.end.char - stretch.start.char > _MAX_LINKED_CHARS:
        return
    tokenized = TokenizedText.of(tokens, indexed_language(page.library, stretch.part), notes=True)
    spotter = NameSpotter(page.library, tokenized)
    linked_words = set[int]()
    links: list[Link] = []  # where two overlap, the earlier in this list wins
    if "places" in kinds:
        links += _places(page, stretch, spotter, tokens)
    if "terms" in kinds:
        links += _terms(page, spotter)
    is_tagged = has_tagged_words(page.library, stretch.part)
    if "words" in kinds:
        links += _words(page, tokenized, is_tagged)
    elif is_tagged:
        yield from _word_offsets(tokenized)
    for first, last, attributes in links:
        if linked_words.isdisjoint(words := range(first, last + 1)):
            linked_words.update(words)
            yield from (Overlay(*span, "a", attributes) for span in tokenized.spans(first, last))


def _places(
    page: ReaderPage, stretch: Stretch, spotter: NameSpotter, tokens: list[Token]
) -> Iterator[Link]:
    evidence = evidence_for(page.library, stretch)
    mentions = mentions_in(page.library, spotter, tags_in(tokens), evidence)
    for first, last, (place, basis, rivals) in mentions:
        why = f"{len(rivals) + 1} places have this name" if rivals else "it may not be a place here"
        doubt = f" (perhaps; {why})" if basis == DOUBTFUL else ""
        attributes = {
            "class": "to-place doubtful" if doubt else "to-place",
            "href": site_url("place", gazetteer=place.source, id=place.identifier),
            "title": f"Place: {place.title}{doubt}",
        }
        yield first, last, attributes


def _terms(page: ReaderPage, spotter: NameSpotter) -> Iterator[Link]:
    for first, last, (title, *_) in terms_in(page.library, spotter):
        href = site_url("term", q=title)
        yield first, last, {"class": "to-term", "href": href, "title": f"Term: {title}"}


def _words(page: ReaderPage, tokenized: TokenizedText, is_tagged: bool) -> Iterator[Link]:
    place = {"version": page.selection.version.id, "work": page.selection.work.id}
    urls = [
        site_url("word", q=text, lang=language, **place)
        if (is_tagged or language in _ANALYSED_LANGUAGES) and text[0].isalpha()
        else ""
        for language, text in tokenized.forms
    ]
    for index, number in enumerate(tokenized.numbers.tolist()):
        if url := urls[number]:
            href = f"{url}&at={tokenized.offsets[index]}" if is_tagged else url
            yield index, index, {"class": "to-word", "href": href, "rel": "nofollow"}


def _word_offsets(tokenized: TokenizedText) -> Iterator[Overlay]:
    """Marks each word with its offset, by which a click asks what the document says of it."""
    words = zip(tokenized.numbers.tolist(), tokenized.offsets.tolist(), strict=True)
    for index, (number, offset) in enumerate(words):
        if tokenized.spellings[number][0].isalpha():
            attributes = {"data-word-at": str(offset)}
            yield from (
                Overlay(*span, "span", attributes) for span in tokenized.spans(index, index)
            )


def panel(page: ReaderPage) -> dict[str, Any]:
    listed = _kinds_with_lists(page)
    is_tagged = has_tagged_words(page.library, page.selection.parts[0])
    is_analysed = is_tagged or page.selection.version.language in _ANALYSED_LANGUAGES
    is_cited = bool(page.selection.pieces) and lewis_short.may_be_cited(page.selection)
    return {
        "hit": given("hit", "exact", "notes", "beta", "romanised") if argument("hit") else {},
        "links": link_kinds(),
        "listed": listed,
        "is_analysed": is_analysed,
        "is_dictionary": page.selection.version in dictionaries(page.library),
        "cited_in_lewis_short": page.selection.citation if is_cited else "",
        "extents": _extents(page) if is_analysed or "places" in listed else [],
    }


def _extents(page: ReaderPage) -> list[tuple[str, str]]:
    """The title and citation of the passage, of each unit around it, and of the work."""
    selections = (page.selection, page.shown, *enclosing_units(page))
    extents = {_title(selection): selection.citation for selection in selections if selection.place}
    return [*extents.items(), ("the whole work", page.selection.work.cited_as)]


def _title(selection: Selection) -> str:
    """Return a selection's place, with its kind of unit before a bare number: "chapter 2"."""
    unit = selection.pieces[0].first.first
    is_outer = selection.is_named and len(selection.pieces) == len(unit.path) == 1
    place = selection.reference if is_outer else selection.place  # not "book-card 1"
    return f"{unit_name(unit.kind)} {place}" if place.isalnum() else selection.place
