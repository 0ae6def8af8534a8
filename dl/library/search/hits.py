"""Where a query's words stand in a stretch of a document."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from dl.language.interruptions import Interruptions
from dl.language.positions import Numbers, distinct
from dl.language.query import Query, SearchOptions, Word, has_conditions, parse, phrases
from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Stretch
from dl.library.search.evaluate import Evaluation
from dl.library.search.index import part_and_unit
from dl.library.search.source_spellings import source_spellings
from dl.library.search.tagged_words import TagSieve
from dl.library.search.tokenized_text import TokenizedText
from dl.library.search.vocabulary import forms_in_orthography, matching_forms
from dl.model.errors import NotFoundError, RequestError
from dl.model.spans import Span
from dl.store.blocks import Blocks
from dl.store.lookup import UnitTable
from dl.structure.text.tokens import Token

_MARGIN = 1000
"""How many characters beyond a stretch are read, for a phrase that runs over its end."""


def hit_spans(
    library: LibraryContext,
    stretch: Stretch,
    query: str,
    options: SearchOptions | None = None,
    tokens: list[Token] | None = None,
) -> list[Span]:
    """The spans in the document of the matching words; none if the query is malformed.

    A broken word has a span for each piece. `tokens` are the stretch's, if they are at hand.
    """
    options = options or SearchOptions()
    try:
        spans = set(_spans(library, stretch, parse(query, options.beta), options, tokens))
    except (RequestError, NotFoundError):
        return []
    return sorted(span for span in spans if stretch.start.char <= span.start < stretch.end.char)


def _spans(
    library: LibraryContext,
    stretch: Stretch,
    query: Query,
    options: SearchOptions,
    tokens: list[Token] | None,
) -> Iterator[Span]:
    if not (streams := Blocks(library.database).streams([stretch.part.id])):
        return
    table = library.lookup.table(stretch.part, streams[0].scheme) if stretch.part.schemes else None
    if table and (tokens is None or any(len(each.words) > 1 for each in phrases(query))):
        tokens = tokens_of(library, _widened(stretch, table))
    tokenized = TokenizedText.of(
        tokens or tokens_of(library, stretch), streams[0].language, options.notes
    )
    units = _matching_units(library, stretch, query, options)
    respelled = source_spellings(tokenized)

    @cache
    def places_of(word: Word) -> Numbers:
        rows = matching_forms(library, word, options)
        local = forms_in_orthography(library, word, options, streams[0].orthography)
        forms = {row[2:] for row in (*rows, *local)}
        read = tokenized.places_of([n for n, form in enumerate(tokenized.forms) if form in forms])
        written = np.array([at for at, form in respelled if form in forms], np.intp)
        found = distinct(np.concatenate([read, written]))
        sieve = TagSieve(library, word, rows)
        return found[sieve.passes_in(stretch.part.id, tokenized.offsets[found])]

    interruptions = Interruptions(tokenized.interruptions())
    for words, reach in set(phrases(query)):
        places = list(map(places_of, words))
        for match in interruptions.phrase_matches(places, reach).tolist():
            if units is None or unit_at(table, int(tokenized.offsets[match[0]])) in units:
                yield from (span for word in match for span in tokenized.spans(word, word))


def _widened(stretch: Stretch, table: UnitTable) -> Stretch:
    before = table.starting_between(stretch.start.char - _MARGIN, stretch.start.char)
    previous = table.last_starting_by(stretch.start.char - 1)
    following = table.last_starting_by(stretch.end.char + _MARGIN)
    starts = [unit.start for unit in (*before[:1], previous) if unit and unit.child_level < 0]
    ends = [following.end if following.child_level < 0 else following.start] if following else []
    return Stretch(stretch.part, min([stretch.start, *starts]), max([stretch.end, *ends]))


def _matching_units(
    library: LibraryContext, stretch: Stretch, query: Query, options: SearchOptions
) -> set[int] | None:
    """The units that match the whole query; None if any one of its phrases is enough."""
    if not has_conditions(query):
        return None
    found = Evaluation(library, query, options, part=stretch.part.id)
    return {part_and_unit(passage)[1] for passage in found.passages.tolist()}


def unit_at(table: UnitTable | None, offset: int) -> int:
    """The `seq` of the innermost unit that holds a character; -1 if none does."""
    unit = table.last_starting_by(offset) if table else None
    while table and unit and unit.end.char <= offset:
        unit = table.get(unit.parent)
    return unit.seq if unit else -1
