"""The links that are anchored in a page, and those that lead to it."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.library.cited_by.incoming import Citer, Citers
from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Selection, Stretch, cite
from dl.structure.text.reading_text import ReadingText, side_readings
from dl.structure.text.tokens import Close, Open, Token

MAX_CITERS = 20


class PageLinks(NamedTuple):
    """A page's citations, web links and notes, and the passages that cite it."""

    cites: list[str]
    """The citations that the page makes of works that the catalogue knows."""
    addresses: dict[str, str]
    """For each address that it links to, the words that do."""
    notes: list[str]
    citers: list[Citer]
    citer_count: int


def page_links(library: LibraryContext, selection: Selection) -> PageLinks:
    stretches = selection.stretches
    citers = Citers(library, selection.work.id)
    tokens = [token for stretch in stretches for token in tokens_of(library, stretch)]
    citings = citers.of(stretches)
    return PageLinks(
        list(dict.fromkeys(target for stretch in stretches for target in _cites(library, stretch))),
        dict(_addresses(tokens)),
        [reading.text for reading in side_readings(tokens) if reading.text],
        list(map(citers.described, citings[:MAX_CITERS])),
        len(citings),
    )


def _cites(library: LibraryContext, stretch: Stretch) -> Iterator[str]:
    part, start, end = stretch
    for *_, work_id, place in library.citations.made_in(part.id, start.char, end.char):
        if work := library.records.work(work_id):
            yield cite(work, place)


def _addresses(tokens: list[Token]) -> Iterator[tuple[str, str]]:
    opened: list[tuple[int, str]] = []
    for at, token in enumerate(tokens):
        if isinstance(token, Open) and token.role == "link":
            opened.append((at, token.href))
        elif isinstance(token, Close) and token.role == "link" and opened:
            start, target = opened.pop()
            words = ReadingText(tokens[start + 1 : at]).text
            yield from ((address, words or address) for address in target.split())
