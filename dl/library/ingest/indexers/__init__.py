"""Further indexes of a document. Each is made on any core, and stored in its transaction.

Their rows refer to the document or its parts with ON DELETE CASCADE, and so go when it goes.
"""

from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.indexers import folios, words
from dl.library.ingest.indexers.indexer_input import IndexerInput
from dl.library.search.form_ids import FormIds

__all__ = ["Extras", "IndexerInput", "Indexes", "analyse_all"]


class Extras(NamedTuple):
    """What is to be stored, as values that can be pickled."""

    folios: folios.FolioRows
    words: words.WordIndexRows


def analyse_all(indexed: IndexerInput) -> Extras:
    return Extras(folios.analyse(indexed), words.analyse(indexed))


class Indexes:
    """It remembers what it has stored, so it must not be used after a transaction has failed."""

    def __init__(self, library: LibraryContext) -> None:
        self._library = library
        self._form_ids = FormIds(library.database)

    def insert(self, document: int, parts: list[int], extras: Extras) -> None:
        folios.insert(self._library, document, extras.folios)
        words.insert(self._library, parts, extras.words, self._form_ids)
