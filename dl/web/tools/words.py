"""Hits, and the automatic links: to analyses, places and terms."""

from collections.abc import Iterator
from typing import Any

from flask import request

from dl.language.homonyms import DOUBTFUL
from dl.library.lookup.find_unit import match_of
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.library.reader.page import ReaderPage
from dl.library.search.hits import hit_spans
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.name_spotting import NameSpotter
from dl.library.words.places.mentions import mentions_in, tags_in
from dl.library.words.terms import KINDS, terms_in
from dl.render.html import Overlay
from dl.store.blocks import Blocks
from dl.store.lists import Lists
from dl.structure.text.tokens import Token
from dl.web.current import argument
from dl.web.urls import site_url
from dl.web.words.options import given, options

PARAMETERS: tuple[str, ...] = ("hit", "exact", "notes", "beta", "links")
_USUAL_LINKS = ("citations", "places", "terms")
_ANALYSED = ("la", "grc")
_MOST_LINKED = 300_000
"""A page of more characters than this, as a whole epic is, gets no automatic links."""

Link = tuple[int, int, dict[str, str]]
"""The first and the last word, and the attributes."""


def link_kinds() -> set[str]:
    """Those that the reader has chosen. Greek in Latin letters can be clicked only as links."""
    chosen = set(request.args.getlist("links") or _USUAL_LINKS)
    return chosen | {"words"} if argument("translit") else chosen


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> Iterator[Overlay]:
    if kinds := link_kinds() & {"words", *_listed(page)}:
        yield from _links(page, stretch, tokens, kinds)
    if argument("hit"):
        for span in hit_spans(page.library, stretch, argument("hit"), options(), tokens):
            yield Overlay(*span, "mark", {"class": "hit"})


def _listed(page: ReaderPage) -> set[str]:
    """The kinds of link that the library has lists for."""
    kinds = Lists(page.library.database).kinds()
    return (kinds & {"places"}) | ({"terms"} if kinds & KINDS else set())


def _links(
    page: ReaderPage, stretch: Stretch, tokens: list[Token], kinds: set[str]
) -> Iterator[Overlay]:
    if stretch.end.char - stretch.start.char > _MOST_LINKED:
        return
    tokenized = TokenizedText.of(
        tokens, Blocks(page.library.database).language(stretch.part), notes=True
    )
    spotter = NameSpotter(page.library, tokenized)
    taken = set[int]()
    found = (
        *(_places(page, spotter, tokens) if "places" in kinds else ()),
        *(_terms(page, spotter) if "terms" in kinds else ()),
        *(_words(tokenized) if "words" in kinds else ()),
    )
    for first, last, attributes in found:
        if taken.isdisjoint(words := range(first, last + 1)):
            taken.update(words)
            yield from (Overlay(*span, "a", attributes) for span in tokenized.spans(first, last))


def _places(page: ReaderPage, spotter: NameSpotter, tokens: list[Token]) -> Iterator[Link]:
    for first, last, (place, basis, rivals) in mentions_in(page.library, spotter, tags_in(tokens)):
        doubt = f" (perhaps; {len(rivals) + 1} places have this name)" * (basis == DOUBTFUL)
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


def _words(tokenized: TokenizedText) -> Iterator[Link]:
    links = [
        {"class": "to-word", "href": site_url("word", q=text, lang=language), "rel": "nofollow"}
        if language in _ANALYSED and text[0].isalpha()
        else None
        for language, text in tokenized.forms
    ]
    for at, number in enumerate(tokenized.numbers.tolist()):
        if attributes := links[number]:
            yield at, at, attributes


def panel(page: ReaderPage) -> dict[str, Any]:
    listed = _listed(page)
    is_analysed = page.selection.version.language in _ANALYSED
    return {
        "hit": given("hit", "exact", "notes", "beta") if argument("hit") else {},
        "links": link_kinds(),
        "listed": listed,
        "is_analysed": is_analysed,
        "extents": _extents(page) if is_analysed or "places" in listed else [],
    }


def _extents(page: ReaderPage) -> list[tuple[str, str]]:
    """The title and citation of the passage, of each unit around it, and of the work."""
    chunker, chunk, _ = page.sections[0]
    table = chunker.table
    around = list[Selection]()
    for unit in table.ancestors(chunk.unit)[::-1] if table and chunk.unit else ():
        assert table is not None
        around.append(page.place_finder.selection([UnitRange(*[match_of(table, unit)] * 2)]))
    every = (page.selection, page.shown, *around)
    extents = {_title(each): each.citation for each in every if each.place}
    return [*extents.items(), ("the whole work", page.selection.work.cited_as)]


def _title(selection: Selection) -> str:
    """A bare number is told what it counts: "chapter 2"."""
    unit = selection.pieces[0].first.first
    is_outer = selection.is_named and len(selection.pieces) == len(unit.path) == 1
    place = selection.reference if is_outer else selection.place  # not "book-card 1"
    return f"{unit.kind.replace('-', ' ')} {place}" if place.isalnum() else selection.place
