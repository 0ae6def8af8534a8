"""Finds the longest name of a work with which a text begins."""

import re
from collections.abc import Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from dl.citation.names.candidates import (
    CANONICAL,
    SHORT_TITLE,
    TITLE,
    NameCandidate,
    catalogue_candidates,
    known_candidates,
    opening_words_candidate,
    titles_by,
)
from dl.citation.names.normalise import WORD, fold
from dl.citation.names.preference import preferred_works, style_of, style_of_place
from dl.citation.names.registry import Names
from dl.citation.place_tokens import is_place_word
from dl.language.numerals import from_roman

_MAX_WORDS = 48
_PLACE_BEGUN = re.compile(r"(?<![^\W\d])\d+[.:]\d")


class NameMatch(NamedTuple):
    """The works that a text names, and where the name ends."""

    end: int
    rank: int
    works: tuple[str, ...]


def longest_name(
    text: str, start: int, names: Names, author: str | None = None
) -> NameMatch | None:
    """The name at `start`. Titles by `author`, who was named just before, come first."""
    found = list(islice(WORD.finditer(text, start), _MAX_WORDS))
    candidates = _candidates([word[0] for word in found], names, author)
    if not candidates:
        return None
    length = _name_length(candidates, found, names)
    end = found[length - 1].end()
    name = text[found[0].start() : end]
    if coded := _by_usfm_code(name, names):
        return NameMatch(end, CANONICAL, (coded,))
    longest = [each for each in candidates if each.words == length]
    if len(found[0][0]) == 1:  # "E. Ph." is Euripides, though it has the letters of "Eph."
        longest = [each for each in longest if each.author and not each.is_alone] or longest
    has_more_words = length < len(found) and not _begins_place(found[length][0])
    if has_more_words and any(each.is_alone for each in longest):
        # In "Sen. Xyz. 3" the title is unknown. It is not Cicero's "Sen." with a strange place.
        longest = [each for each in longest if each.rank != SHORT_TITLE]
    return NameMatch(end, *preferred_works(longest, name, text[end:], names))


def _candidates(written: Sequence[str], names: Names, author: str | None) -> list[NameCandidate]:
    words = list(map(fold, written))
    candidates = list(known_candidates(words, names))
    if author:
        candidates += titles_by(author, words, 0, names)
    if catalogue := names.catalogued:
        candidates += catalogue_candidates(words, names, catalogue)
        before_place = list(takewhile(lambda word: not word.isdigit(), words))
        while before_place and is_place_word(before_place[-1]):
            before_place.pop()
        if len(before_place) > max((each.words for each in candidates), default=1):
            candidates += filter(None, [opening_words_candidate(before_place, names, catalogue)])
    return candidates


def _begins_place(word: str) -> bool:
    return word.isdigit() or from_roman(word) is not None or is_place_word(word)


def _name_length(
    candidates: Sequence[NameCandidate], words: Sequence[re.Match[str]], names: Names
) -> int:
    """The length of the longest candidate, unless its last word is rather part of the place."""
    length = max(each.words for each in candidates)
    last = words[length - 1]
    shorter = [each for each in candidates if each.words == length - 1 and each.rank <= TITLE]
    if not shorter or not fold(last[0]).isdigit():
        return length
    numbered = [each for each in candidates if each.words == length and each.author]
    if all(each.rank == SHORT_TITLE for each in candidates if each.words == length):
        return length - 1  # without its author, "Ac. 2" is in Acts
    if not numbered:  # "Psalm 23:1" is not in a poem called "Psalm 23"
        return length - 1 if _PLACE_BEGUN.match(last.string, last.start()) else length
    if style_of(shorter[0].works[0], names) != "bible":
        return length  # "Cic. Ac. 2" is the Lucullus
    # "Is. 5, 3" is Isaiah, unless the library has only that speech of Isaeus.
    is_verse = style_of_place(last.string[last.start() :]) == "bible"
    is_speech = _is_held(numbered, names) and not _is_held(shorter, names) and not is_verse
    return length if is_speech else length - 1


def _is_held(candidates: Sequence[NameCandidate], names: Names) -> bool:
    return any(names.is_in_library(id) for each in candidates for id in each.works)


def _by_usfm_code(name: str, names: Names) -> str | None:
    """In capitals, "JUD" is the code for Jude, whatever "Jud" may be."""
    is_code = len(name) == 3 and name.isupper()
    return names.data.codes.get(("usfm", name.lower())) if is_code else None
