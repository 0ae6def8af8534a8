"""The same words in another witness. Folios are numbered by the binder, so labels say nothing."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from dl.language.collation import collate
from dl.language.positions import Numbers
from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import UnitMatch, match_of
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.library.search.index import BlockBatch, part_and_unit
from dl.library.search.tokenized_text import TokenizedText
from dl.model.parts import Part
from dl.store.blocks import Blocks
from dl.store.forms import Forms

_LEAST_WORDS = 12
_CONTEXT = 200  # a shorter passage is sought with so many characters around it
_MOST_WORDS = 400  # of a longer passage, only so many at either end are sought
_LONGEST_READ = 100_000
_read: "WeakKeyDictionary[PlaceFinder, Witness]" = WeakKeyDictionary()


class WordPosition(NamedTuple):
    part: Part
    offset: int


class Witness:
    """The words of one version of a work, as the search index has them."""

    def __init__(self, library: LibraryContext, parts: list[Part]) -> None:
        self._library = library
        self._parts = {part.id: part for part in parts}
        blocks = Blocks(library.database)
        streams = [each for each in blocks.streams(self._parts) if not each.is_notes]
        self._schemes = {stream.part: stream.scheme for stream in streams}
        streams.sort(key=lambda stream: list(self._parts).index(stream.part))
        ids = [n for each in streams for n in range(each.first_block, each.last_block + 1)]
        self._forms: Numbers = np.zeros(0, np.int32)
        self._owners: Numbers = self._forms
        if ids:
            batch = BlockBatch(blocks.read(ids))
            self._forms = batch.forms
            self._owners = batch.passages(np.arange(len(batch.forms)))[0]

    def find(self, stretch: Stretch) -> tuple[WordPosition, WordPosition] | None:
        """Where the first and the last of those words of a stretch stand that this witness has."""
        keys, own = _words(self._library, stretch, stretch)
        if 0 < len(own) < _LEAST_WORDS:
            keys, own = _words(self._library, _widened(self._library, stretch), stretch)
        ends = dict.fromkeys([0, max(len(keys) - _MOST_WORDS, 0)])
        places = [
            place
            for first in ends
            for word, place in self._collated(keys[first : first + _MOST_WORDS]).items()
            if first + word in own
        ]
        return (self._spot(min(places)), self._spot(max(places))) if places else None

    def _collated(self, keys: list[str]) -> dict[int, int]:
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys), 1)}
        forms = Forms(self._library.database).with_keys(numbers)
        if not forms:
            return {}
        table = np.zeros(max(form.id for form in forms) + 2, np.int32)
        table[[form.id for form in forms]] = [numbers[form.key] for form in forms]
        passage = np.array([numbers[key] for key in keys])
        return collate(passage, table.take(self._forms, mode="clip"))

    def _spot(self, place: int) -> WordPosition:
        """The index knows a word's unit. Its offset is found by reading that unit."""
        owner = int(self._owners[place])
        part_id, seq = part_and_unit(owner)
        part = self._parts[part_id]
        unit = (
            self._library.lookup.table(part, self._schemes[part_id]).get(seq) if seq >= 0 else None
        )
        if unit is None:  # it stands before or between the units
            after = self._owners[place:]
            later = np.flatnonzero(after != owner)[:1].tolist()
            return self._spot(place + later[0]) if later else WordPosition(part, part.end.char - 1)
        if unit.child_level >= 0 or unit.end.char - unit.start.char > _LONGEST_READ:
            return WordPosition(part, unit.start.char)
        offsets = _tokenized(self._library, Stretch(part, unit.start, unit.end)).offsets.tolist()
        nth = int(np.count_nonzero(self._owners[:place] == owner))
        return WordPosition(part, [unit.start.char, *offsets[: nth + 1]][-1])


def same_words(
    library: LibraryContext, selection: Selection, place_finder: PlaceFinder
) -> Selection | None:
    """The lines, or the units, in which another version has the words of a selection."""
    if place_finder not in _read:  # once for all the lookups of a request
        _read[place_finder] = Witness(library, place_finder.selection([]).parts)
    pieces = []
    for ends in filter(None, map(_read[place_finder].find, selection.stretches)):
        first, last = (_holder(library, spot) for spot in ends)
        if first and last and first.table.scheme.name == last.table.scheme.name:
            pieces.append(UnitRange(first, last))
    return place_finder.selection(pieces) if pieces else None


def _holder(library: LibraryContext, spot: WordPosition) -> UnitMatch | None:
    """The line of a folio that holds a character, or in a text without folios, the usual unit."""
    if not spot.part.schemes:
        return None
    of_folios = (at for at, scheme in enumerate(spot.part.schemes) if scheme.is_of_folios)
    table = library.lookup.table(spot.part, next(of_folios, 0))
    unit = table.last_starting_by(spot.offset) or table.get(0)
    return match_of(table, unit) if unit else None


def has_words(library: LibraryContext, parts: list[Part]) -> bool:
    return any(not each.is_notes for each in Blocks(library.database).streams(p.id for p in parts))


def _tokenized(library: LibraryContext, stretch: Stretch) -> TokenizedText:
    return TokenizedText.of(tokens_of(library, stretch), stretch.part.version.language)


def _words(library: LibraryContext, context: Stretch, stretch: Stretch) -> tuple[list[str], range]:
    """The keys of a context's words, and which of those words begin in the stretch."""
    tokenized = _tokenized(library, context)
    first, end = tokenized.offsets.searchsorted([stretch.start.char, stretch.end.char]).tolist()
    return [tokenized.keys[number] for number in tokenized.numbers], range(first, end)


def _widened(library: LibraryContext, stretch: Stretch) -> Stretch:
    part, start, end = stretch
    if not part.schemes:
        return stretch
    table = library.lookup.table(part, 0)
    around = table.starting_between(start.char - _CONTEXT, end.char + _CONTEXT)
    leaves = [unit for unit in around if unit.child_level < 0]
    return Stretch(
        part, min([start, *(u.start for u in leaves)]), max([end, *(u.end for u in leaves)])
    )
