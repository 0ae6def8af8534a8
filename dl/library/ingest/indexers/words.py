"""The index of words, and of the entries of dictionaries."""

from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.ingest.indexers.headwords import entry_rows
from dl.library.ingest.indexers.indexer_input import IndexerInput
from dl.library.search.form_ids import FormIds
from dl.library.search.indexing import PendingStreams, TextFacts, build_streams, store_streams
from dl.library.search.tokenized_text import TokenizedText
from dl.store.database import Row
from dl.store.entries import Entries
from dl.structure.units.word_tags import word_tags


class WordIndexRows(NamedTuple):
    """A document's words, in the main text and in the notes, and its dictionary entries."""

    streams: list[PendingStreams]
    entries: list[list[Row]]
    """One list for each part."""


def analyse(indexer_input: IndexerInput) -> WordIndexRows:
    texts = indexer_input.texts
    parts = indexer_input.parts
    language = indexer_input.language
    tagged = list(word_tags(indexer_input.document))
    streams = []
    for is_notes, readings in ((False, texts.main), (True, texts.notes)):
        if readings:
            tokenized = TokenizedText(readings, language, texts.languages)
            about = TextFacts(language, indexer_input.date, is_notes)
            streams.append(build_streams(tokenized, parts, about, tagged))
    return WordIndexRows(streams, [list(entry_rows(part, texts)) for part in parts])


def insert(
    library: LibraryContext, part_ids: list[int], rows: WordIndexRows, form_ids: FormIds
) -> None:
    for streams in rows.streams:
        store_streams(library, part_ids, streams, form_ids)
    for part_id, entries in zip(part_ids, rows.entries, strict=True):
        Entries(library.database).insert(part_id, entries)
