"""Telling, chapter by chapter, which numbering a version of a book of the Bible follows.

Real Bibles mix numberings, so each chapter is judged by the verses that it has and by their
lengths. Evidence is counted in the units of `verse_lengths`: logarithms of odds.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

from dl.citation.concordance import Concordance, NumberingDefinition
from dl.citation.numbering import ChapterLinks, Numbering, Verse
from dl.citation.verse_lengths import align, expected_lengths, verse_scores, worst_run

Lengths = Mapping[int, int]
"""The length of each verse of a chapter; 0 for one that is marked but has no words of its own."""

_SAME_LAST_VERSE = 4.0
_EXTRA_VERSE = -5.0
_SKIPPED_VERSE = -1.0
_USUAL_IN_LANGUAGE = 1.5
_FOLLOWED_BY_THE_BOOK = 1.0
_CLEAR_LEAD = 0.5
_TELLING_FIT = 0.15
"""The mean score from which lengths count as evidence. A paraphrase or an excerpt stays below."""
_BAD_RUN = -5.0
_REFUTING_RUN = -11.0
_CLEAR_GAIN = 4.0
"""How much better than the table a free pairing must fit, for the table to be given up."""
_REACH = 10


@dataclass
class RecognisedNumbering:
    """The numbering that a version of a book follows, and the chapters that depart from it."""

    name: str
    chapter_numberings: dict[int, str] = field(default_factory=dict)
    estimates: dict[int, ChapterLinks] = field(default_factory=dict)
    """The links of the chapters that no table fits."""
    unsure: dict[int, set[int]] = field(default_factory=dict)
    """The verses whose links the evidence leaves in doubt."""


@dataclass
class _Fit:
    """How well one chapter of a version fits one numbering."""

    links: ChapterLinks
    usual: set[int]
    """The verses that a version in this numbering prints."""
    own: Lengths
    verse_scores: dict[int, float]

    @property
    def extra(self) -> set[int]:
        return {number for number in self.own.keys() - self.links.keys() if self.own[number]}

    @property
    def ends_early(self) -> bool:
        return max(self.own) < max(self.usual, default=0)

    @cached_property
    def of_lengths(self) -> float:
        return sum(self.verse_scores.values())

    @cached_property
    def of_numbers(self) -> float:
        first = min(self.own)
        last = max(self.own)
        skipped = sum(first < number < last for number in self.usual - self.own.keys())
        score = _EXTRA_VERSE * min(len(self.extra), 4) + _SKIPPED_VERSE * min(skipped, 2)
        if last in self.links and not self.ends_early:
            score += _SAME_LAST_VERSE
        return score

    def score(self, with_lengths: bool) -> float:
        return self.of_numbers + (self.of_lengths if with_lengths else 0)

    def is_confirmed(self) -> bool:
        return self.of_lengths > max(_TELLING_FIT * len(self.verse_scores), 2)


def recognise(
    concordance: Concordance, book: Mapping[int, Lengths], language: str
) -> RecognisedNumbering:
    """Which numberings the chapters of a book follow. The concordance has the shipped base."""
    return _Recogniser(concordance, book, language).recognition()


class _Recogniser:
    def __init__(
        self, concordance: Concordance, book: Mapping[int, Lengths], language: str
    ) -> None:
        self._concordance = concordance
        self._book = book
        self._fits = {chapter: self._fits_of(chapter) for chapter in book}
        self._lengths_tell = self._do_lengths_tell()
        self._priors = {
            name: _prior(definition, language)
            for name, definition in concordance.definitions.items()
        }

    def recognition(self) -> RecognisedNumbering:
        result = RecognisedNumbering(max(self._priors, key=self._score_of_book))
        links: dict[int, ChapterLinks] = {}
        for chapter in self._book:
            links[chapter] = self._judge(chapter, result)
        for verse in _claimed_twice(self._book, links, result):
            result.unsure.setdefault(verse[0], set()).add(verse[1])
        return result

    def _fits_of(self, chapter: int) -> dict[str, _Fit]:
        own = self._book[chapter]
        fits: dict[str, _Fit] = {}
        for name in self._concordance.definitions:
            numbering = self._concordance.numbering(name)
            links = numbering.chapters.get(chapter, {})
            same = next((fit for fit in fits.values() if fit.links == links), None)
            scores = same.verse_scores if same else verse_scores(own, expected_lengths(links))
            absent = {verse.number for verse in numbering.absent if verse.chapter == chapter}
            fits[name] = _Fit(links, links.keys() - absent, own, scores)
        return fits

    def _do_lengths_tell(self) -> bool:
        best = [max(fits.values(), key=lambda fit: fit.of_lengths) for fits in self._fits.values()]
        count = sum(len(fit.verse_scores) for fit in best)
        lengths = [length for own in self._book.values() for length in own.values() if length]
        do_vary = max(lengths, default=0) > 1.5 * min(lengths, default=0)
        return do_vary and count >= 8 and sum(fit.of_lengths for fit in best) > _TELLING_FIT * count

    def _score_of_book(self, name: str) -> float:
        scores = (fits[name].score(self._lengths_tell) for fits in self._fits.values())
        return self._priors[name] + sum(scores)

    def _judge(self, chapter: int, result: RecognisedNumbering) -> ChapterLinks:
        """Record in `result` what a chapter follows, and return its links."""
        own = self._book[chapter]
        fits = self._fits[chapter]
        scores = {name: self._score_of_chapter(chapter, name, result.name) for name in fits}
        name = max(scores, key=scores.__getitem__)
        if fits[name].links == fits[result.name].links:
            name = result.name
        else:
            result.chapter_numberings[chapter] = name
        estimate = self._estimate(chapter, name)
        if estimate is not None:
            estimate = dict.fromkeys(own, ()) | dict(estimate)
            result.estimates[chapter] = estimate
            result.unsure[chapter] = set(own)
            return estimate
        links = fits[name].links
        unsure: set[int] = set()
        for rival in self._rivals(scores, name, result.name):
            unsure |= {n for n in own if own[n] and fits[rival].links.get(n) != links.get(n)}
        score, run = worst_run(fits[name].verse_scores)
        if self._lengths_tell and score < _REFUTING_RUN:
            unsure |= own.keys() & set(run)
        if unsure:
            result.unsure[chapter] = unsure
        return links

    def _score_of_chapter(self, chapter: int, name: str, of_book: str) -> float:
        fit = self._fits[chapter][name]
        score = fit.score(self._lengths_tell) + self._priors[name]
        book_fit = self._fits[chapter][of_book]
        if name == of_book:
            return score + _FOLLOWED_BY_THE_BOOK
        if not (_bases(fit.links) & _bases(book_fit.links) or not book_fit.links):
            return score - 2 * _SAME_LAST_VERSE  # another psalm of that length is a coincidence
        return score

    def _rivals(self, scores: dict[str, float], name: str, of_book: str) -> list[str]:
        """The numberings that fit a chapter about as well, or the whole book if it chose."""
        close = [each for each in scores if scores[name] - scores[each] < _CLEAR_LEAD]
        if name != of_book:
            return close
        least = self._score_of_book(name) - _CLEAR_LEAD
        tied = (each for each in scores if scores[name] - scores[each] <= _FOLLOWED_BY_THE_BOOK)
        return close + [each for each in tied if self._score_of_book(each) > least]

    def _estimate(self, chapter: int, name: str) -> ChapterLinks | None:
        """The likeliest links of a chapter that its best numbering does not fit; else None."""
        own = self._book[chapter]
        fit = self._fits[chapter][name]
        numbering = self._concordance.numbering(name)
        has_extra = bool(fit.extra)
        ends_early = fit.ends_early and self._looks_whole(chapter, fit)
        by_number = fit.links or {n: (Verse(numbering.work, chapter, n),) for n in own}
        if not self._lengths_tell:
            return by_number if has_extra or ends_early else None
        if not (has_extra or ends_early or worst_run(fit.verse_scores)[0] < _BAD_RUN):
            return None
        score, aligned = _aligned(own, numbering, chapter)
        gain = score - fit.of_lengths
        needed_gain = 0 if has_extra or ends_early else _CLEAR_GAIN
        departs = any(aligned[number] != fit.links.get(number) for number in aligned)
        if departs and score > _TELLING_FIT * len(aligned) and gain > needed_gain:
            return aligned
        is_refuted = fit.of_lengths < _REFUTING_RUN
        if has_extra or is_refuted or (ends_early and not fit.is_confirmed()):
            return by_number
        return None

    def _looks_whole(self, chapter: int, fit: _Fit) -> bool:
        """Whether a short chapter is numbered differently, rather than an excerpt."""
        has_neighbour = chapter + 1 in self._book or chapter - 1 in self._book
        count = len(self._book[chapter])
        return (has_neighbour or self._lengths_tell) and count >= max(0.7 * len(fit.usual), 5)


def _prior(definition: NumberingDefinition, language: str) -> float:
    """How likely a numbering is in a language, before the verses are seen."""
    if language in definition.languages:
        return _USUAL_IN_LANGUAGE
    return 0.0 if "*" in definition.languages or not definition.languages else -_USUAL_IN_LANGUAGE


def _bases(links: ChapterLinks) -> set[Verse]:
    return {base for bases in links.values() for base in bases}


def _aligned(own: Lengths, numbering: Numbering, chapter: int) -> tuple[float, ChapterLinks]:
    """Pair a chapter's verses by length with a numbering's in and around that chapter."""
    before, within, after = (
        [
            (length, links[number], number)
            for links in [numbering.chapters.get(each, {})]
            for number, length in sorted(expected_lengths(links).items())
        ]
        for each in (chapter - 1, chapter, chapter + 1)
    )
    numbers = sorted(number for number in own if own[number])
    if not (numbers and within):
        return 0.0, {}
    # A verse that the version skips by number, as Greek editions do Matt 17:21, is not sought.
    within = [each for each in within if own.get(each[2]) or not numbers[0] < each[2] < numbers[-1]]
    start = len(before[-_REACH:]) + sum(number < numbers[0] for _, _, number in within)
    end = len(before[-_REACH:]) + len(within) if within and within[-1][2] == numbers[-1] else None
    window = [*before[-_REACH:], *within, *after[:_REACH]]
    lengths = [length for length, _, _ in window]
    scale = median(own[n] for n in numbers) / median(lengths[start : start + len(numbers)] or [1])
    score, paired = align([own[n] / scale for n in numbers], lengths, start, end, _REACH)
    if paired:
        # Once verses are paired, their ratios give a truer scale than the medians did.
        ratios = [own[n] / lengths[at[0]] for n, at in zip(numbers, paired, strict=True) if at]
        scale = median(ratios or [scale])
        score, paired = align([own[n] / scale for n in numbers], lengths, start, end, _REACH)
    return score, {
        number: tuple(dict.fromkeys(base for index in indexes for base in window[index][1]))
        for number, indexes in zip(numbers, paired, strict=False)
    }


def _claimed_twice(
    book: Mapping[int, Lengths], links: dict[int, ChapterLinks], result: RecognisedNumbering
) -> list[tuple[int, int]]:
    """The verses of chapters that were judged differently and lead to the same base verse."""
    if not (result.chapter_numberings or result.estimates):
        return []
    claims: dict[Verse, list[tuple[int, int]]] = defaultdict(list)
    for chapter, own in book.items():
        for number in own:
            for base in links[chapter].get(number, ()):
                claims[base].append((chapter, number))
    doubtful = []
    for verses in claims.values():
        tabled = {chapter for chapter, _ in verses if chapter not in result.estimates}
        if len({result.chapter_numberings.get(chapter) for chapter in tabled}) > 1:
            doubtful += verses
    return doubtful
