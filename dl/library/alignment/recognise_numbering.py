"""Storing which of a work's numberings, such as the Vulgate's, each of its versions follows."""

import re

from dl.citation.concordance import Concordance
from dl.citation.concordance_rows import write_rows
from dl.citation.recognition import recognise
from dl.language.numerals import from_roman
from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.library.lookup.places.find_unit import find
from dl.model.labels import LabelPath
from dl.model.parts import Part
from dl.model.relations import SAME_NUMBERS, Relation
from dl.model.statements import iri_of

_VERSES = re.compile(r"([0-9]{1,4})(?:[-–]([0-9]{1,4}))?")
_LONGEST_PLACEHOLDER = 3
"""Some files fill a verse that they lack with a dash or with dots."""


def recognise_numberings(library: LibraryContext, work: str) -> None:
    """Store the numbering of each version of a work, and the chapters that depart from it."""
    concordance = library.concordances.of(work)
    versions: dict[str, list[Part]] = {}
    for part in library.parts.of_work(work):
        versions.setdefault(part.version.id, []).append(part)
    for parts in versions.values():
        name, relation = _recognised(library, concordance, parts)
        for part in parts:
            if name != part.numbering:
                library.parts.set_numbering(part.id, name)
            if concordance.definitions and relation != part.relation:
                library.parts.set_relation(part.id, relation)


def _recognised(
    library: LibraryContext, concordance: Concordance, parts: list[Part]
) -> tuple[str, Relation]:
    """The librarian's statement decides; then a table's `has` and `lacks`; then the verses."""
    if not concordance.definitions:
        return "", SAME_NUMBERS
    version = parts[0].version
    stated = CatalogueRecord(library, iri_of("version", version.id)).first("numbering")
    if stated in concordance.definitions:
        return stated, SAME_NUMBERS
    probed = _by_probes(library, concordance, parts)
    if probed or not concordance.has_shipped_base:
        return probed, SAME_NUMBERS
    book = _verse_lengths(library, parts)
    if not book:
        return "", SAME_NUMBERS
    found = recognise(concordance, book, version.language)
    return found.name, Relation(
        chapter_numberings={str(at): name for at, name in found.chapter_numberings.items()},
        estimated_rows={
            str(chapter): write_rows(parts[0].work, chapter, links)
            for chapter, links in found.estimates.items()
        },
        unsure_verses={str(chapter): sorted(verses) for chapter, verses in found.unsure.items()},
    )


def _by_probes(library: LibraryContext, concordance: Concordance, parts: list[Part]) -> str:
    """The one numbering whose `has` and `lacks` fit; empty if there is none, or several."""
    tables = [library.lookup.table(part, 0) for part in parts if part.schemes]

    def has(path: LabelPath) -> bool:
        return any(find(table, path) for table in tables)

    fitting = [
        name
        for name, definition in concordance.definitions.items()
        if any(map(has, definition.has)) and not any(map(has, definition.lacks))
    ]
    return fitting[0] if len(fitting) == 1 else ""


def _verse_lengths(library: LibraryContext, parts: list[Part]) -> dict[int, dict[int, int]]:
    """The length of each verse of each chapter. Those of a bridge such as "7-9" are unknown."""
    book: dict[int, dict[int, int]] = {}
    for part in parts:
        for labels, length in library.lookup.table(part, 0).lengths_at(1) if part.schemes else ():
            chapter = _numbers(labels[0])
            verses = _numbers(labels[-1])
            if len(labels) != 2 or len(chapter) != 1:
                continue
            is_measured = len(verses) == 1 and length > _LONGEST_PLACEHOLDER
            for number in verses:
                book.setdefault(chapter[0], {})[number] = length if is_measured else 0
    return book


def _numbers(label: str) -> range:
    """The numbers that a label stands for; none for a title, verse 0 or an addition such as 35a."""
    found = _VERSES.fullmatch(label if label[:1].isdigit() else str(from_roman(label)))
    return range(max(int(found[1]), 1), int(found[2] or found[1]) + 1) if found else range(0)
