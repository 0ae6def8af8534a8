"""The index of folios: their images, and the R-tree of their lines and characters."""

from dl.library.context import LibraryContext
from dl.library.folios.document_coupling import coupling_of
from dl.library.ingest.indexers.indexer_input import IndexerInput
from dl.store.folio_rtree import FolioTree
from dl.store.folios import Folios, LaidOut

FolioRows = list[LaidOut]


def analyse(indexed: IndexerInput) -> FolioRows:
    """A document's folios with their lines, ready to be stored. Most documents have none."""
    coupling = coupling_of(indexed.document) if indexed.parts else None
    if coupling is None:
        return []
    # Imported here because it loads NumPy, which other documents do without.
    from dl.library.ingest.indexers.folio_layout import index_folios

    laid_out = index_folios(indexed.document, coupling, indexed.job, indexed.files)
    if (edited := indexed.job.edited) and edited.on_read:
        edited.on_read(indexed.document)
    return laid_out


def insert(library: LibraryContext, document: int, laid_out: FolioRows) -> None:
    """Store a document's folios, and insert their lines into the R-tree."""
    folios = Folios(library.database)
    tree = FolioTree(library.database)
    for position, (folio, lines) in enumerate(laid_out):
        tree.insert(folios.insert(document, position, folio), lines)


def delete(library: LibraryContext, document: int) -> None:
    """Delete a document's lines from the R-tree, before the document is removed or replaced."""
    tree = FolioTree(library.database)
    for folio in Folios(library.database).of_document(document):
        tree.delete(folio.id)
