"""Finds the imported cross-references of verses, in whatever numbering their version has."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.numbering.usual_numbers import UsualNumbers, default_numbering
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.selection import Selection, Stretch
from dl.model.citations import CrossReference
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath, leading_number
from dl.model.parts import Part, Version, Work
from dl.model.units import Unit
from dl.store.cross_references import CrossReferences


class RelatedPassage(NamedTuple):
    """Where a cross-reference leads: a place in a work that the library has."""

    work: Work
    place: str
    """In the default numbering."""
    source: str
    """The name of its list."""


def count_cross_references(
    library: LibraryContext, part: Part, units: Sequence[Unit]
) -> dict[Unit, int]:
    """Return how many passages each verse leads to, for those that lead to any."""
    return {
        unit: len({(each.target_work, each.target_place) for _, each in references})
        for unit, references in _references_by_verse(library, part, units)
    }


def related_passages(library: LibraryContext, stretches: Sequence[Stretch]) -> list[RelatedPassage]:
    """Return the passages that the verses of some stretches lead to, the most voted for first."""
    found = []
    for part, start, end in stretches:
        if part.schemes:
            units = library.lookup.table(part, 0).starting_between(start.char, end.char)
            found += [row for _, rows in _references_by_verse(library, part, units) for row in rows]
    passages: dict[tuple[str, str], RelatedPassage] = {}
    for source, reference in sorted(found, key=lambda row: -row[1].votes):
        if work := library.records.work(reference.target_work):
            place = reference.target_place
            passages.setdefault((work.id, place), RelatedPassage(work, place, source))
    return list(passages.values())


def look_up_related(
    library: LibraryContext, related: RelatedPassage, version: Version
) -> Selection | None:
    """Return a related passage in this version, or else in another; None if none has it."""
    numbering = default_numbering(library, related.work.id)
    options = LookupOptions(
        preferred=(version.id, version.language), numbering=numbering.name if numbering else ""
    )
    try:
        return versions_of(library, related.work).first(related.place, options)
    except (NotFoundError, RequestError):
        return None


def _references_by_verse(
    library: LibraryContext, part: Part, units: Sequence[Unit]
) -> Iterator[tuple[Unit, list[tuple[str, CrossReference]]]]:
    """Yield each verse that has cross-references to works of the library, with them."""
    store = CrossReferences(library.database)
    if not store.has_any(part.work):
        return
    is_held = cache(library.records.is_held)

    @cache
    def of_chapter(work: str, chapter: int) -> dict[int, list[tuple[str, CrossReference]]]:
        by_verse: dict[int, list[tuple[str, CrossReference]]] = {}
        for source, reference in store.of_chapter(work, chapter):
            if is_held(reference.target_work):
                by_verse.setdefault(reference.verse, []).append((source, reference))
        return by_verse

    numbers = UsualNumbers(library, part)
    for unit in units:
        if unit.kind == "verse" and len(unit.path) == 2:
            usual = numbers.of(unit.path)
            verses = (verse for each in usual.locators for verse in _verses(each.start, each.end))
            rows = [
                row
                for chapter, verse in verses
                for row in of_chapter(usual.work, chapter).get(verse, ())
            ]
            if rows:
                yield unit, rows


def _verses(first: LabelPath, last: LabelPath) -> Iterator[tuple[int, int]]:
    """Yield the chapter and number of each verse of a short range, or of a label such as "1-2"."""
    if len(first) != 2:
        return
    chapter = leading_number(first[0]) or 0
    low = leading_number(first[1]) or 0
    if last and last[0] != first[0]:
        yield chapter, low
        yield leading_number(last[0]) or 0, leading_number(last[-1]) or 0
        return
    high = leading_number((last or first)[-1].rpartition("-")[2]) or low
    yield from ((chapter, number) for number in range(low, max(low, min(high, low + 20)) + 1))
