"""Whether a name with a number after it is really a citation."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from dl.citation.keys import WORD, fold, name_key
from dl.citation.matching import AUTHOR_ONLY, SHORT_TITLE, Fit, best_fit
from dl.citation.name_files import KnownWork
from dl.citation.names import Names
from dl.citation.place_tokens import is_place_word
from dl.citation.running_text import PlaceInText, read_place

_NEIGHBOURS = 5
_LONGEST_NOTE = 5000
# "Hist. Eccl." and "Eusebius, Life", but not a word that only ends a sentence.
_QUALIFIER = re.compile(r"(?<![^\W_])(?:(\w{1,7})\.,?|(\w+)(?:,|['’]s)?)\s*$")
_TITLE_BEGUN = re.compile(r"(?:\bthe|\.['’]s)\s+$")
_LATIN_PREPOSITIONS = ("de", "ad", "adv", "c", "contra")


class Belief(Enum):
    CERTAIN = "on its own evidence"
    USUAL = "unless the citations around it are of the other style"
    RIVALLED = "as USUAL in a note, but a long text must cite something else of its style"
    WEAK = "only if the citations around it are of its style"


@dataclass(frozen=True)
class Sighting:
    """Where a name and its place stand. The text before `floor` belongs to something else."""

    text: str
    floor: int
    start: int
    end: int
    place: int

    @property
    def name(self) -> str:
        return self.text[self.start : self.end]

    @property
    def last_word(self) -> str:
        return str(WORD.findall(self.name)[-1])

    @property
    def gap(self) -> str:
        return self.text[self.end : self.place]


@dataclass(frozen=True)
class CitationCandidate:
    start: int
    name: str
    work: KnownWork
    reading: PlaceInText
    belief: Belief


def weigh(seen: Sighting, fits: Sequence[Fit], names: Names) -> list[CitationCandidate]:
    """The works that a name may mean here, each with its place and how far to believe it."""
    rank, ids = best_fit(fits, seen.text[seen.place : seen.place + 30], names)
    if rank == AUTHOR_ONLY:
        return []
    candidates = []
    for work in (names.data.works[id] for id in ids):
        reading = read_place(seen.text, seen.place, work.style, work, names)
        if reading is None:
            continue
        if work.style == "bible":
            belief = _bible_belief(seen, reading, work, fits, names)
        else:
            belief = _classical_belief(seen, reading, work, rank, names)
        if belief:
            belief = Belief.WEAK if len(ids) > 1 else belief
            candidates.append(CitationCandidate(seen.start, seen.name, work, reading, belief))
    rivals = [id for id in ids if names.data.works[id].style != "bible"]
    return candidates if len(rivals) < 2 else [c for c in candidates if c.work.style == "bible"]


def believed(
    sightings: Sequence[Sequence[CitationCandidate]], length: int
) -> Iterator[CitationCandidate]:
    """The candidates that stand alone once the certain ones around them have been heard."""
    certain = [each[0] for each in sightings if each[0].belief is Belief.CERTAIN]
    starts = [candidate.start for candidate in certain]
    for candidates in sightings:
        middle = bisect_left(starts, candidates[0].start)
        near = certain[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]
        styles = [each.work.style for each in near]
        standing = [each for each in candidates if _stands(each, styles, length)]
        if len(standing) == 1:
            yield standing[0]


def _stands(candidate: CitationCandidate, styles: Sequence[str], length: int) -> bool:
    alike = styles.count(candidate.work.style)
    if candidate.belief is Belief.WEAK:
        return alike > len(styles) * 2 / 3
    if candidate.belief is Belief.RIVALLED and length > _LONGEST_NOTE and not alike:
        return False
    return candidate.belief is Belief.CERTAIN or len(styles) < 3 or alike >= len(styles) / 4


def _bible_belief(
    seen: Sighting, reading: PlaceInText, work: KnownWork, fits: Sequence[Fit], names: Names
) -> Belief | None:
    word = seen.last_word
    if reading.divider == ":" and (word.istitle() or len(word) > 2):
        return Belief.CERTAIN if word.istitle() else Belief.USUAL
    dotted = seen.gap.startswith(".")
    if _is_siglum(seen) or (is_place_word(word) and not dotted) or (dotted and reading.pointed):
        return None  # "DA 3", "Act v. 2", "Matthew. Chapter I. 1"
    if len(reading.locators[0].start) == 1:
        return _chapter_belief(seen, reading, work.single_chapter, names)
    return _verse_belief(seen, reading, fits, names)


def _verse_belief(
    seen: Sighting, reading: PlaceInText, fits: Sequence[Fit], names: Names
) -> Belief | None:
    in_full = name_key(seen.name) in names.index.full_titles
    if not in_full and _TITLE_BEGUN.search(seen.text, max(0, seen.start - 40), seen.start):
        return None  # "Sermon on the Mt. i. 9", "Cy.'s Rev. v. 1"
    comma = seen.gap.strip() == ","
    if comma and not (in_full and reading.roman and seen.text[seen.place] != "v"):
        return None  # "Mark, 12, 14" is an index, and "the Psalm, v. 12" a verse.
    rivalled = len({id for fit in fits for id in fit.works}) > 1
    if qualifier := _qualifier(seen, names, by_name=False):
        return None if rivalled and qualifier in names.index.last_words else Belief.WEAK
    if name_key(seen.name) in names.data.doubtful:
        return Belief.WEAK
    if rivalled or comma:
        return Belief.RIVALLED
    return Belief.CERTAIN if len(seen.last_word) > 2 or seen.gap[0] == "." else Belief.USUAL


def _chapter_belief(
    seen: Sighting, reading: PlaceInText, single_chapter: bool, names: Names
) -> Belief | None:
    """A name with one number may be a person and an age, or a heading and a count."""
    written = seen.text[reading.start : reading.end]
    in_full = name_key(seen.name) in names.index.full_titles
    if reading.continues or "," in seen.gap or (in_full and seen.gap.startswith(".")):
        return None
    if name_key(seen.name) in names.data.doubtful or _qualifier(seen, names, by_name=False):
        return None
    if written.isupper() and (in_full or len(written) == 1):  # "John XXIII", "Act. I"
        return None
    is_long = len(seen.name) > 4 or single_chapter
    telling = is_long and name_key(seen.name) not in names.data.common_titles
    return Belief.USUAL if telling or written.islower() else Belief.WEAK


def _classical_belief(
    seen: Sighting, reading: PlaceInText, work: KnownWork, rank: int, names: Names
) -> Belief | None:
    key = name_key(seen.name)
    deep = len(reading.locators[0].start) > 1
    authors = names.index.authors.get(key, ())
    if not authors and key not in names.index.titles and key not in names.index.short_titles:
        return Belief.CERTAIN  # An author and a title.
    if _is_siglum(seen) or key in names.data.doubtful:
        return None
    abbreviated = seen.gap.startswith(".")
    if work.author in authors:
        if deep:
            return Belief.CERTAIN
        titled = key in names.index.short_titles or key in names.index.titles
        return Belief.USUAL if abbreviated and len(authors) == 1 and not titled else None
    if authors or key in names.data.common_titles or _qualifier(seen, names, by_name=True):
        return None
    if rank == SHORT_TITLE:
        return Belief.WEAK if deep and abbreviated else None
    heading = seen.gap.strip().istitle()  # "Coriolanus Chapter 1"
    return Belief.USUAL if (deep or (reading.pointed and not heading)) and not abbreviated else None


def _is_siglum(seen: Sighting) -> bool:
    """An apparatus is full of the likes of "NB1" and "DA 3"."""
    return not seen.gap or (len(seen.last_word) < 4 and not seen.last_word.istitle())


def _qualifier(seen: Sighting, names: Names, by_name: bool) -> str | None:
    """The word before, folded, if it may be an unknown author or part of a longer title."""
    found = _QUALIFIER.search(seen.text, max(seen.floor, seen.start - 60), seen.start)
    if not found:
        return None
    word = found[1] or found[2]
    key = fold(word)
    if key.isdigit() or key in names.data.introducers:
        return None
    named = word[0].isupper() and (by_name or bool(found[1]) or key in names.index.authors)
    return key if named or word in _LATIN_PREPOSITIONS else None
