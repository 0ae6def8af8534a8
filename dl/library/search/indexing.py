"""Writes the index: `build_streams` runs in a worker process, and `store_streams` in the writer."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from dl.language import folding
from dl.language.orthography import orthography_of
from dl.language.positions import Numbers
from dl.language.words import SEPARATOR, Form
from dl.library.context import LibraryContext
from dl.library.search.form_ids import FormIds
from dl.library.search.source_spellings import source_spellings
from dl.library.search.tagged_words import PendingTag, SpannedTags, tag_rows, tags_of_stream
from dl.library.search.tokenized_text import TokenizedText
from dl.model.units import Scheme, Unit
from dl.model.words import BLOCK, SEGMENT
from dl.store.blocks import Blocks, WordStream
from dl.store.tagged_words import TaggedWords
from dl.structure.units.parts import IndexedPart


class TextFacts(NamedTuple):
    """What the index needs to know of a document's text, or of its notes, besides the words."""

    language: str
    date: str
    is_notes: bool


class LanguageForms(NamedTuple):
    """A document's forms in one language, joined into one string, which pickles faster."""

    language: str
    numbers: Numbers
    texts: str


class PendingStream(NamedTuple):
    """The words of one part, numbered within their document, before they have library ids."""

    part: int
    """Which of the document's parts."""
    scheme: int
    numbers: Numbers
    passages: int
    segments: list[bytes]
    texts: list[str]
    keys: list[str]
    tags: list[PendingTag]
    interruptions: Numbers
    source_spellings: dict[Form, list[int]]
    """These two count positions from the stream's first word."""


class PendingStreams(NamedTuple):
    """The streams of a document's text, or of its notes, ready to be stored."""

    about: TextFacts
    orthography: str
    form_count: int
    vocabularies: list[LanguageForms]
    streams: list[PendingStream]


def build_streams(
    tokenized: TokenizedText, parts: list[IndexedPart], about: TextFacts, tagged: SpannedTags
) -> PendingStreams:
    """Divide a document's words into a stream of blocks for each part."""
    offsets = np.maximum.accumulate(tokenized.offsets)
    keys = np.array(tokenized.keys, object)
    interruptions = tokenized.interruptions()
    respelled = source_spellings(tokenized)
    streams = []
    for at, part in enumerate(parts):
        first, end = offsets.searchsorted([part.start.char, part.end.char]).tolist()
        if first >= end:
            continue
        scheme = _finest_scheme([scheme for scheme, _ in part.tables])
        owners = _innermost_units(offsets[first:end], part.tables[scheme][1] if part.tables else [])
        numbers = tokenized.numbers[first:end]
        runs = interruptions.clip(first, end) - first
        stream = PendingStream(
            part=at,
            scheme=scheme,
            numbers=numbers,
            passages=int(np.count_nonzero(np.bincount(owners + 1))),
            segments=_segments(owners),
            texts=_texts(tokenized, first, end),
            keys=_keys_by_block(keys, numbers),
            tags=tags_of_stream(tokenized, first, end, tagged),
            interruptions=runs[runs[:, 0] < runs[:, 1]],
            source_spellings=defaultdict(list),
        )
        _add_source_spellings(stream, respelled, range(first, end))
        streams.append(stream)
    orthography = orthography_of(tokenized.spellings, tokenized.numbers, about.language, about.date)
    return PendingStreams(about, orthography, len(keys), list(_vocabularies(tokenized)), streams)


def _add_source_spellings(
    stream: PendingStream, respelled: list[tuple[int, Form]], words: range
) -> None:
    low, high = (bisect_left(respelled, at, key=itemgetter(0)) for at in (words.start, words.stop))
    for position, form in respelled[low:high]:
        place = position - words.start
        stream.source_spellings[form].append(place)
        stream.keys[place // BLOCK] += f" {folding.index_key(form.text)}"


def _keys_by_block(keys: Numbers, numbers: Numbers) -> list[str]:
    """The keys of each block's distinct forms."""
    blocks = np.sort(np.pad(numbers, (0, -len(numbers) % BLOCK), "edge").reshape(-1, BLOCK))
    is_new = np.diff(blocks, prepend=-1) != 0
    listed = keys[blocks[is_new]].tolist()
    ends = is_new.sum(axis=1).cumsum().tolist()
    return [" ".join(listed[start:end]) for start, end in pairwise([0, *ends])]


def _finest_scheme(schemes: Sequence[Scheme]) -> int:
    """The index of the usual scheme, or of another that divides its units further."""
    best = 0
    for at, scheme in enumerate(schemes):
        own, usual = ([level.unit for level in each.levels] for each in (scheme, schemes[best]))
        is_finer = scheme.levels[-1].count > schemes[best].levels[-1].count
        if own[: len(usual)] == usual and is_finer and not scheme.named_only:
            best = at
    return best


def _innermost_units(offsets: Numbers, units: Sequence[Unit]) -> Numbers:
    """For each word, the innermost unit that holds it. Parents come before their children."""
    owners = np.full(len(offsets), -1, np.int32)
    starts = offsets.searchsorted([unit.start.char for unit in units]).tolist()
    ends = offsets.searchsorted([unit.end.char for unit in units]).tolist()
    for seq, (start, end) in enumerate(zip(starts, ends, strict=True)):
        owners[start:end] = seq
    return owners


def _segments(owners: Numbers) -> list[bytes]:
    begins = np.concatenate([[True], owners[1:] != owners[:-1]])
    begins[::BLOCK] = True
    places = np.flatnonzero(begins)
    segments = np.zeros(len(places), SEGMENT)
    segments["place"] = places % BLOCK
    segments["unit"] = owners[places]
    segments["size"] = np.bincount(owners + 1).clip(max=0xFFFF)[owners[places] + 1]
    data = segments.tobytes()
    borders = np.flatnonzero(places % BLOCK == 0) * segments.itemsize
    return [data[start:end] for start, end in pairwise([*borders.tolist(), len(data)])]


def _texts(tokenized: TokenizedText, first: int, end: int) -> list[str]:
    last = tokenized.starts[end] if end < len(tokenized.starts) else len(tokenized.text)
    borders = [*tokenized.starts[first:end:BLOCK].tolist(), last]
    borders[0] = borders[0] if first else 0
    return [tokenized.text[start:stop] for start, stop in pairwise(borders)]


def _vocabularies(tokenized: TokenizedText) -> Iterator[LanguageForms]:
    languages = np.array(tokenized.languages, object)
    texts = np.array(tokenized.spellings, object)
    for language in sorted(set(tokenized.languages)):
        numbers = np.flatnonzero((languages == language) & (texts != SEPARATOR))
        if len(numbers):
            yield LanguageForms(language, numbers, "\n".join(texts[numbers].tolist()))


def store_streams(
    library: LibraryContext, parts: list[int], drafts: PendingStreams, form_ids: FormIds
) -> None:
    """Give the forms their library ids, and insert the streams. `parts` are the parts' ids."""
    ids = np.zeros(drafts.form_count, "<u4")
    for language, numbers, texts in drafts.vocabularies:
        ids[numbers] = form_ids.of(language, texts.split("\n"))
    blocks = Blocks(library.database)
    for each in drafts.streams:
        forms = np.pad(ids[each.numbers], (0, -len(each.numbers) % BLOCK)).reshape(-1, BLOCK)
        first = blocks.next_id()
        owner = (parts[each.part], drafts.about.is_notes, drafts.about.language, each.scheme)
        sizes = (int(np.count_nonzero(forms)), each.passages)
        stream = WordStream(*owner, first, first + len(forms) - 1, *sizes, drafts.orthography)
        blocks.insert(stream, each.segments, map(bytes, forms), each.texts, each.keys)
        TaggedWords(library.database).insert(stream.part, tag_rows(each.tags, ids, first * BLOCK))
        if len(each.interruptions):
            blocks.insert_interruptions(stream, _packed(each.interruptions, stream))
        rows = [
            (form_ids.of(form.language, [form.text])[0], _packed(np.array(places), stream))
            for form, places in each.source_spellings.items()
        ]
        blocks.insert_source_spellings(stream.part, rows)


def _packed(places: Numbers, stream: WordStream) -> bytes:
    """Places in a stream as they are stored: positions in the whole index."""
    positions: Numbers = places.astype("<i8") + stream.first_block * BLOCK
    return positions.tobytes()
