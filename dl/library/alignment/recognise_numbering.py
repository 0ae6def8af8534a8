"""Telling which of a work's tabled numberings, such as the Vulgate's, a version follows."""

from functools import partial

from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.library.lookup.find_unit import find
from dl.model.labels import LabelPath
from dl.model.parts import Part
from dl.model.statements import iri_of


def recognise_numberings(library: LibraryContext, work: str) -> None:
    """Store which numbering each part of a work follows."""

    def has(part: Part, path: LabelPath) -> bool:
        return bool(part.schemes and find(library.lookup.table(part, 0), path))

    for part in library.parts.of_work(work) if library.concordances.numberings(work) else ():
        stated = CatalogueRecord(library, iri_of("version", part.version.id)).first("numbering")
        found = library.concordances.recognise(work, partial(has, part))
        is_valid = stated in library.concordances.numberings(work)
        library.parts.set_numbering(part.id, stated if is_valid else found or "")
