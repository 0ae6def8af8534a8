"""Decides whether a name and a number are a citation: "Mark 5:7" is, "Mark, 12" is not."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from dl.citation.detection.place_extent import PlaceInText, read_place
from dl.citation.names import Names
from dl.citation.names.candidates import AUTHOR_ONLY, SHORT_TITLE, NameCandidate
from dl.citation.names.files import KnownWork
from dl.citation.names.normalise import WORD, fold, name_key
from dl.citation.names.preference import best_candidates
from dl.citation.place_tokens import is_place_word

_NEIGHBOURS = 5
_LONGEST_NOTE = 5000
# "Hist. Eccl." and "Eusebius, Life", but not a word that only ends a sentence.
_QUALIFIER = re.compile(r"(?<![^\W_])(?:(\w{1,7})\.,?|(\w+)(?:,|['’]s)?)\s*$")
_TITLE_BEGUN = re.compile(r"(?:\bthe|\.['’]s)\s+$")
_LATIN_PREPOSITIONS = ("de", "ad", "adv", "c", "contra")


class Confidence(Enum):
    """When a candidate is accepted as a citation."""

    CERTAIN = "on its own evidence"
    LIKELY = "unless the citations around it are of the other style"
    CONTESTED = "as LIKELY in a note, but a long text must cite something else of its style"
    WEAK = "only if the citations around it are of its style"


@dataclass(frozen=True)
class NameInText:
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
    """One reading of a name and a number as a citation of one work."""

    start: int
    name: str
    work: KnownWork
    reading: PlaceInText
    confidence: Confidence


def rate_candidates(
    cited: NameInText, matches: Sequence[NameCandidate], names: Names
) -> list[CitationCandidate]:
    """The works that a name may mean here, each with its place and a confidence."""
    rank, ids = best_candidates(matches, cited.text[cited.place : cited.place + 30], names)
    if rank == AUTHOR_ONLY:
        return []
    candidates = []
    for work in (names.data.works[id] for id in ids):
        reading = read_place(cited.text, cited.place, work.style, work, names)
        if reading is None:
            continue
        if work.style == "bible":
            confidence = _bible_confidence(cited, reading, work, matches, names)
        else:
            confidence = _classical_confidence(cited, reading, work, rank, names)
        if confidence:
            confidence = Confidence.WEAK if len(ids) > 1 else confidence
            candidates.append(CitationCandidate(cited.start, cited.name, work, reading, confidence))
    rivals = [id for id in ids if names.data.works[id].style != "bible"]
    return candidates if len(rivals) < 2 else [c for c in candidates if c.work.style == "bible"]


def accept_candidates(
    groups: Sequence[Sequence[CitationCandidate]], length: int
) -> Iterator[CitationCandidate]:
    """Yield each group's candidate if the certain citations nearby support exactly one.

    `length` is that of the whole text.
    """
    certain = [each[0] for each in groups if each[0].confidence is Confidence.CERTAIN]
    starts = [candidate.start for candidate in certain]
    for candidates in groups:
        middle = bisect_left(starts, candidates[0].start)
        near = certain[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]
        styles = [each.work.style for each in near]
        supported = [each for each in candidates if _is_supported(each, styles, length)]
        if len(supported) == 1:
            yield supported[0]


def _is_supported(candidate: CitationCandidate, styles: Sequence[str], length: int) -> bool:
    alike = styles.count(candidate.work.style)
    if candidate.confidence is Confidence.WEAK:
        return alike > len(styles) * 2 / 3
    if candidate.confidence is Confidence.CONTESTED and length > _LONGEST_NOTE and not alike:
        return False
    return candidate.confidence is Confidence.CERTAIN or len(styles) < 3 or alike >= len(styles) / 4


def _bible_confidence(
    cited: NameInText,
    reading: PlaceInText,
    work: KnownWork,
    matches: Sequence[NameCandidate],
    names: Names,
) -> Confidence | None:
    word = cited.last_word
    if reading.divider == ":" and (word.istitle() or len(word) > 2):
        return Confidence.CERTAIN if word.istitle() else Confidence.LIKELY
    dotted = cited.gap.startswith(".")
    if _is_siglum(cited) or (is_place_word(word) and not dotted) or (dotted and reading.pointed):
        return None  # "DA 3", "Act v. 2", "Matthew. Chapter I. 1"
    if len(reading.locators[0].start) == 1:
        return _chapter_confidence(cited, reading, work.single_chapter, names)
    return _verse_confidence(cited, reading, matches, names)


def _verse_confidence(
    cited: NameInText, reading: PlaceInText, matches: Sequence[NameCandidate], names: Names
) -> Confidence | None:
    in_full = name_key(cited.name) in names.index.full_titles
    if not in_full and _TITLE_BEGUN.search(cited.text, max(0, cited.start - 40), cited.start):
        return None  # "Sermon on the Mt. i. 9", "Cy.'s Rev. v. 1"
    comma = cited.gap.strip() == ","
    if comma and not (in_full and reading.roman and cited.text[cited.place] != "v"):
        return None  # "Mark, 12, 14" is an index, and "the Psalm, v. 12" a verse.
    is_contested = len({id for match in matches for id in match.works}) > 1
    if qualifier := _qualifier(cited, names, by_name=False):
        return None if is_contested and qualifier in names.index.last_words else Confidence.WEAK
    if name_key(cited.name) in names.data.doubtful:
        return Confidence.WEAK
    if is_contested or comma:
        return Confidence.CONTESTED
    return (
        Confidence.CERTAIN if len(cited.last_word) > 2 or cited.gap[0] == "." else Confidence.LIKELY
    )


def _chapter_confidence(
    cited: NameInText, reading: PlaceInText, single_chapter: bool, names: Names
) -> Confidence | None:
    """A name with one number may be a person and an age, or a heading and a count."""
    written = cited.text[reading.start : reading.end]
    in_full = name_key(cited.name) in names.index.full_titles
    if reading.continues or "," in cited.gap or (in_full and cited.gap.startswith(".")):
        return None
    if name_key(cited.name) in names.data.doubtful or _qualifier(cited, names, by_name=False):
        return None
    if written.isupper() and (in_full or len(written) == 1):  # "John XXIII", "Act. I"
        return None
    is_long = len(cited.name) > 4 or single_chapter
    telling = is_long and name_key(cited.name) not in names.data.common_titles
    return Confidence.LIKELY if telling or written.islower() else Confidence.WEAK


def _classical_confidence(
    cited: NameInText, reading: PlaceInText, work: KnownWork, rank: int, names: Names
) -> Confidence | None:
    key = name_key(cited.name)
    deep = len(reading.locators[0].start) > 1
    authors = names.index.authors.get(key, ())
    if not authors and key not in names.index.titles and key not in names.index.short_titles:
        return Confidence.CERTAIN  # An author and a title.
    if _is_siglum(cited) or key in names.data.doubtful:
        return None
    abbreviated = cited.gap.startswith(".")
    if work.author in authors:
        if deep:
            return Confidence.CERTAIN
        titled = key in names.index.short_titles or key in names.index.titles
        return Confidence.LIKELY if abbreviated and len(authors) == 1 and not titled else None
    if authors or key in names.data.common_titles or _qualifier(cited, names, by_name=True):
        return None
    if rank == SHORT_TITLE:
        return Confidence.WEAK if deep and abbreviated else None
    heading = cited.gap.strip().istitle()  # "Coriolanus Chapter 1"
    return (
        Confidence.LIKELY
        if (deep or (reading.pointed and not heading)) and not abbreviated
        else None
    )


def _is_siglum(cited: NameInText) -> bool:
    """An apparatus is full of the likes of "NB1" and "DA 3"."""
    return not cited.gap or (len(cited.last_word) < 4 and not cited.last_word.istitle())


def _qualifier(cited: NameInText, names: Names, by_name: bool) -> str | None:
    """The word before, folded, if it may be an unknown author or part of a longer title."""
    found = _QUALIFIER.search(cited.text, max(cited.floor, cited.start - 60), cited.start)
    if not found:
        return None
    word = found[1] or found[2]
    key = fold(word)
    if key.isdigit() or key in names.data.introducers:
        return None
    named = word[0].isupper() and (by_name or bool(found[1]) or key in names.index.authors)
    return key if named or word in _LATIN_PREPOSITIONS else None
