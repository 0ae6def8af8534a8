"""The index of folios: their images, and the R-tree of their lines and characters."""

from dl.library.context import LibraryContext
from dl.library.ingest.folio_scheme import coupling_of
from dl.library.ingest.indexers.indexer_input import IndexerInput
from dl.store.folio_rtree import FolioTree
from dl.store.folios import Folios, LaidOut

FolioRows = list[LaidOut]


def analyse(indexed: IndexerInput) -> FolioRows:
    coupling = coupling_of(indexed.document) if indexed.parts else None
    if coupling is None:
        return []
    from dl.library.ingest.indexers.folio_layout import (
        index_folios,  # NumPy, which other documents do without
    )

    found = index_folios(indexed.document, coupling, indexed.job, indexed.files)
    if (edited := indexed.job.edited) and edited.on_read:
        edited.on_read(indexed.document)
    return found


def insert(library: LibraryContext, document: int, found: FolioRows) -> None:
    folios = Folios(library.database)
    tree = FolioTree(library.database)
    for position, (folio, lines) in enumerate(found):
        tree.insert_rows(folios.insert(document, position, folio), lines)
