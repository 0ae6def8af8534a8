"""Scans running text for numbers that have the name of a work before them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from heapq import merge

from dl.citation.detection.back_references import read_back_reference
from dl.citation.detection.confidence import (
    CitationCandidate,
    NameInText,
    accept_candidates,
    rate_candidates,
)
from dl.citation.detection.place_extent import POINTERS, PlaceInText, read_follow_on
from dl.citation.mention import Mention
from dl.citation.names import Names
from dl.citation.names.candidates import AUTHOR_ONLY, NameCandidate, known_candidates
from dl.citation.names.normalise import WORD, fold

Found = tuple[int, int, Mention]

# Two scans, as each is quick only while it begins with a rare kind of character.
_ARABIC = re.compile(r"[0-9][0-9]*")
_ROMAN_END = re.compile(r"[.;)](?<=[\sivxlcIVXLC][ivxlcIVXLC].)")
# These read the text backwards from a number.
_NUMERAL_BEFORE = re.compile(r"[\s.,:§]{1,42}([ivxlc]{1,9}|[IVXLC]{1,9})(?![^\s.,])")
_WORD_BEFORE = re.compile(r"[\s.,§]{0,42}([^\W\d_]+)")
_INSIDE_NAME = re.compile(r"(?: ?\.)?,?\s*|['’]")
_LOOK_BACK = 160
_MAX_WORDS = 8


def detect(text: str, names: Names) -> Iterator[Found]:
    """Each citation with its offsets, in order.

    Give a whole document if you can: the citations around a doubtful one decide about it.
    """
    accepted = list(accept_candidates(list(_candidate_groups(text, names)), len(text)))
    limits = [*(candidate.start for candidate in accepted[1:]), len(text)]
    for candidate, limit in zip(accepted, limits, strict=False):
        yield from _with_continuations(text, candidate, limit, names)


def _with_continuations(
    text: str, candidate: CitationCandidate, limit: int, names: Names
) -> Iterator[Found]:
    """A citation, and those before `limit` that depend on it: "; 6, 2" and "ibid. 7, 1"."""
    start = candidate.start
    reading = candidate.reading
    mention = Mention((candidate.work.id,), reading.place, name=candidate.name)
    while True:
        yield start, reading.end, mention
        work = names.data.works[mention.works[0]]
        if further := read_follow_on(text, reading, work, names):
            start = further.start
            reading = further
            mention = replace(mention, place=reading.place)
        elif back_reference := read_back_reference(text, reading, work, limit, names):
            start, reading, mention = back_reference
        else:
            return


def follow_ons(text: str, position: int, after: Mention, style: str) -> Iterator[Found]:
    """The untagged continuations, such as "; 44,6", of a citation that ends at `position`."""
    reading = PlaceInText.of_tagged(after.place, style, position)
    names = Names.load()
    work = names.work(after.works[0]) if len(after.works) == 1 else None
    while reading and (reading := read_follow_on(text, reading, work, names)):
        mention = Mention(after.works, reading.place, after.version, after.name)
        yield reading.start, reading.end, mention


def _candidate_groups(text: str, names: Names) -> Iterator[list[CitationCandidate]]:
    """For each name with a place after it, the ways in which it can be read."""
    done = 0
    for number in merge((found.start() for found in _ARABIC.finditer(text)), _numerals(text)):
        if number >= done and (candidates := _candidates_at(text, number, done, names)):
            done = max(candidate.reading.end for candidate in candidates)
            yield candidates


def _numerals(text: str) -> Iterator[int]:
    """Where Roman numerals begin that close a citation, as in "Ps. xxiii."."""
    for found in _ROMAN_END.finditer(text):
        end = found.start()
        before = text[max(0, end - 10) : end]
        rest = before.rstrip("ivxlcIVXLC")
        if rest[-1:].isspace():
            yield end - len(before) + len(rest)


def _candidates_at(text: str, number: int, floor: int, names: Names) -> list[CitationCandidate]:
    """The readings of the citation whose place holds the number at this offset."""
    floor = max(floor, number - _LOOK_BACK)
    backwards = text[floor:number][::-1]
    for back in _place_starts(backwards):
        word = _WORD_BEFORE.match(backwards, back)
        if word and word[1][::-1].lower() in POINTERS:
            word = _WORD_BEFORE.match(backwards, word.end())
        if not word or not _may_end_name(word, names):
            continue
        end = number - word.start(1)
        for start, matches in _names_ending(text, floor, end, names):
            if all(match.rank == AUTHOR_ONLY for match in matches):
                break  # the "C." of "Hor. C. 1.1" is a title, and no numeral
            candidates = rate_candidates(
                NameInText(text, floor, start, end, number - back), matches, names
            )
            # The longest name holds, but in "1 John xiv. 6" the 1 can only number a note.
            if candidates or not text[start].isdigit():
                return candidates
    return []


def _may_end_name(word: re.Match[str], names: Names) -> bool:
    """The quick test that spares nearly every number a search for its name."""
    folded = fold(word[1][::-1])
    if folded.isdigit() and (before := _WORD_BEFORE.match(word.string, word.end())):
        folded = fold(before[1][::-1])
    return folded in names.index.last_words


def _place_starts(backwards: str) -> list[int]:
    """How far before a number its place may begin, farthest first: "V. i. 2"."""
    starts = [0]
    while len(starts) < 4 and (numeral := _NUMERAL_BEFORE.match(backwards, starts[0])):
        starts.insert(0, numeral.end())
    return starts


def _names_ending(
    text: str, floor: int, end: int, names: Names
) -> Iterator[tuple[int, list[NameCandidate]]]:
    """The names that end at `end`, longest first, each with its start."""
    found = list(WORD.finditer(text, floor, end))[-_MAX_WORDS:]
    words = [fold(word[0]) for word in found]
    for first, word in enumerate(found):
        if word[0][0].islower() or text[max(0, word.start() - 1) : word.start()].isalpha():
            continue
        if words[first] in names.data.fillers:
            continue
        matches = [
            match
            for match in known_candidates(words[first:], names)
            if match.words == len(words) - first
        ]
        gaps = zip(found[first:], found[first + 1 :], strict=False)
        if matches and all(_INSIDE_NAME.fullmatch(text, a.end(), b.start()) for a, b in gaps):
            yield word.start(), matches
