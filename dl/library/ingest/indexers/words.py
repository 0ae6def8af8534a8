"""The index of words, and of the entries of dictionaries."""

from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.indexers.headwords import entry_rows
from dl.library.ingest.indexers.indexer_input import IndexerInput
from dl.library.search.form_ids import FormIds
from dl.library.search.indexing import PendingStreams, draft, store
from dl.library.search.tokenized_text import TokenizedText
from dl.store.database import Row
from dl.store.lists import Entries


class WordIndexRows(NamedTuple):
    drafts: list[PendingStreams]
    entries: list[list[Row]]
    """Of each part."""


def analyse(indexed: IndexerInput) -> WordIndexRows:
    texts = indexed.texts
    parts = indexed.parts
    language = indexed.language
    drafts = [
        draft(TokenizedText(readings, language, texts.languages), parts, language, is_notes)
        for is_notes, readings in ((False, texts.main), (True, texts.notes))
        if readings
    ]
    return WordIndexRows(drafts, [list(entry_rows(part, texts)) for part in parts])


def insert(
    library: LibraryContext, parts: list[int], found: WordIndexRows, form_ids: FormIds
) -> None:
    for drafts in found.drafts:
        store(library, parts, drafts, form_ids)
    for part, rows in zip(parts, found.entries, strict=True):
        Entries(library.database).insert(part, rows)
