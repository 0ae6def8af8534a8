"""The indexes beside the lookup tables: folios, words, dictionary entries and milestone pairs.

Each is computed in a worker by `analyse_all`, and stored in the document's transaction by
`Indexes`. When a document is removed or replaced, its lines are deleted from the folio R-tree; the
other rows go with it by ON DELETE CASCADE.
"""

from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.indexers import folios, words
from dl.library.ingest.indexers.indexer_input import IndexerInput
from dl.library.search.form_ids import FormIds
from dl.model.pairs import MilestonePair

__all__ = ["IndexRows", "IndexerInput", "Indexes", "analyse_all"]


class IndexRows(NamedTuple):
    """The rows of each index for one document, as values that can be pickled."""

    folios: folios.FolioRows
    words: words.WordIndexRows
    pairs: list[MilestonePair]


def analyse_all(indexer_input: IndexerInput) -> IndexRows:
    return IndexRows(
        folios.analyse(indexer_input), words.analyse(indexer_input), indexer_input.texts.pairs
    )


class Indexes:
    """Stores `IndexRows`. It caches ids, so it must not be used after a failed transaction."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._form_ids = FormIds(library.database)

    def insert(self, document_id: int, part_ids: list[int], rows: IndexRows) -> None:
        folios.insert(self._library, document_id, rows.folios)
        self._library.milestone_pairs.insert(document_id, rows.pairs)
        words.insert(self._library, part_ids, rows.words, self._form_ids)
