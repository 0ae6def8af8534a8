"""Finds the longest name of a work with which a text begins."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from dl.citation.names.normalise import WORD, extend_key, fold, name_key
from dl.citation.names.registry import CatalogueNames, Names
from dl.language.numerals import from_roman

# How well a name matches. Among names of one length, only those of the best rank count.
CANONICAL, TITLE, SHORT_TITLE, AUTHOR_ONLY = range(4)

_MAX_WORDS = 48
LONGEST_PSALM = 176
_THREE_LEVELS = re.compile(r"\W*\w+\.\w+\.\w")
_TWO_LEVELS = re.compile(r"\W*([0-9]{1,4}|[ivxlcIVXLC]+)\s*([.,:])\s*([0-9]{1,4})")
_PLACE_BEGUN = re.compile(r"(?<![^\W\d])\d+[.:]\d")


class NameCandidate(NamedTuple):
    """One way to read the first `words` words of a text as the name of some works."""

    words: int
    rank: int
    works: tuple[str, ...]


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
    words = [fold(word[0]) for word in found]
    matches = list(known_candidates(words, names))
    if names.catalogued:
        matches += _catalogue_candidates(words, names, names.catalogued)
    if author:
        own = _titles_by(author, _prefix_keys(words), names)
        matches += [NameCandidate(match.words, TITLE, match.works) for match in own]
    if not matches:
        return None
    length = _name_length(matches, found)
    end = found[length - 1].end()
    if coded := _by_usfm_code(text[found[0].start() : end], names):
        return NameMatch(end, CANONICAL, (coded,))
    longest = [match for match in matches if match.words == length]
    rank, works = best_candidates(longest, text[end:], names)
    return NameMatch(end, rank, _with_namesakes(works, longest, names))


def _name_length(matches: Sequence[NameCandidate], words: Sequence[re.Match[str]]) -> int:
    """The longest match, unless its last word begins a place: "Psalm 23:1" is not in "Psalm 23"."""
    length = max(match.words for match in matches)
    last = words[length - 1]
    shorter = any(match.words == length - 1 and match.rank <= TITLE for match in matches)
    return length - 1 if shorter and _PLACE_BEGUN.match(last.string, last.start()) else length


def _with_namesakes(
    works: tuple[str, ...], matches: Sequence[NameCandidate], names: Names
) -> tuple[str, ...]:
    """Add a novel called "Ruth" to the works, unless the library holds the book of the Bible."""
    titled = (id for match in matches if match.rank == TITLE for id in match.works)
    namesakes = [id for id in titled if id not in works and not names.work(id)]
    catalogue = names.catalogued
    if not namesakes or not catalogue or any(_is_catalogued(id, catalogue) for id in works):
        return works
    return _distinct([*works, *namesakes])


def known_candidates(words: Sequence[str], names: Names) -> Iterator[NameCandidate]:
    """Every reading of the first folded words by the shipped and the librarian's names."""
    index = names.index
    for length, key in enumerate(_prefix_keys(words), 1):
        if len(key) > index.longest:
            break
        if key in index.canonical:
            yield NameCandidate(length, CANONICAL, (index.canonical[key],))
        if key in index.titles:
            yield NameCandidate(length, TITLE, tuple(index.titles[key]))
        if key in index.short_titles:
            yield NameCandidate(length, SHORT_TITLE, tuple(index.short_titles[key]))
        for author in index.authors.get(key, ()):
            yield _author_alone(author, length, names, index.works_by.get(author, ()))
            for match in _titles_by(author, _prefix_keys(words[length:]), names):
                yield NameCandidate(length + match.words, TITLE, match.works)
    if any(word in names.data.fillers for word in words[:2]):
        yield from _books_in_full(words, names)


def best_candidates(
    matches: Sequence[NameCandidate], place: str, names: Names
) -> tuple[int, tuple[str, ...]]:
    """The best rank among equally long matches that can have such a place, and its works."""
    if len(matches) > 1 and (style := _style_of_place(place)):
        matches = _of_style(matches, style, names) or matches
    rank = min(match.rank for match in matches)
    works = _distinct(id for match in matches if match.rank == rank for id in match.works)
    if rank == TITLE and len(works) > 1:
        works = tuple(id for id in works if _can_have(id, place, names)) or works
    return rank, works


def style_of(work_id: str, names: Names) -> str:
    """How a work is cited: "bible" or "classical"."""
    work = names.work(work_id)
    return work.style if work else "classical"


def _style_of_place(place: str) -> str | None:
    """The style that a place betrays: no verse is "2.2.33", and "5:7" is one."""
    if _THREE_LEVELS.match(place):
        return "classical"
    numbers = _TWO_LEVELS.match(place)
    return "bible" if numbers and numbers[2] == ":" else None


def _of_style(matches: Sequence[NameCandidate], style: str, names: Names) -> list[NameCandidate]:
    kept = (
        match._replace(works=tuple(id for id in match.works if style_of(id, names) == style))
        for match in matches
    )
    return [match for match in kept if match.works]


def _can_have(work_id: str, place: str, names: Names) -> bool:
    """Lucan has no book 11, and Luke no verse 546."""
    work = names.work(work_id)
    numbers = _TWO_LEVELS.match(place)
    if not work or not numbers:
        return True
    chapter = int(numbers[1]) if numbers[1].isdigit() else from_roman(numbers[1]) or 0
    if work.chapters and chapter > work.chapters and not work.single_chapter:
        return False
    return work.style != "bible" or int(numbers[3]) <= LONGEST_PSALM


def _prefix_keys(words: Sequence[str]) -> list[str]:
    """The keys of the first word, the first two words, and so on."""
    keys = [""]
    for word in words:
        keys.append(extend_key(keys[-1], word))
    return keys[1:]


def _titles_by(author: str, keys: Sequence[str], names: Names) -> Iterator[NameCandidate]:
    for length, key in enumerate(keys, 1):
        if works := names.index.titles_by.get((author, key)):
            yield NameCandidate(length, TITLE, tuple(works))


def _author_alone(author: str, length: int, names: Names, works: Iterable[str]) -> NameCandidate:
    default = names.data.default_works.get(author)
    return (
        NameCandidate(length, TITLE, (default,))
        if default
        else NameCandidate(length, AUTHOR_ONLY, tuple(works))
    )


def _books_in_full(words: Sequence[str], names: Names) -> Iterator[NameCandidate]:
    for length in range(2, min(len(words), 14) + 1):
        if words[length - 1] in names.data.fillers:
            continue
        if books := names.books_in_full(words[:length]):
            yield NameCandidate(length, TITLE, tuple(books))


def _catalogue_candidates(
    words: Sequence[str], names: Names, catalogue: CatalogueNames
) -> Iterator[NameCandidate]:
    for length, key in enumerate(_prefix_keys(words), 1):
        if works := catalogue.works_named(key):
            yield NameCandidate(length, TITLE, tuple(id for id, _ in works))
        authors = _distinct([*names.index.authors.get(key, ()), *catalogue.authors_named(key)])
        if authors:
            yield from _catalogue_candidates_by_author(authors, words, length, names, catalogue)


def _catalogue_candidates_by_author(
    authors: Sequence[str],
    words: Sequence[str],
    start: int,
    names: Names,
    catalogue: CatalogueNames,
) -> Iterator[NameCandidate]:
    keys = _prefix_keys(words[start:])
    matches = [match for author in authors for match in _titles_by(author, keys, names)]
    for length, key in enumerate(keys, 1):
        if works := tuple(id for id, by in catalogue.works_named(key) if by in authors):
            matches.append(NameCandidate(length, TITLE, works))
    yield from (match._replace(words=start + match.words) for match in matches)
    if not matches:
        alone = (_author_alone(by, start, names, catalogue.works_by(by)) for by in authors)
        yield from (match for match in alone if match.works)


def _by_usfm_code(name: str, names: Names) -> str | None:
    """In capitals, "JUD" is the code for Jude, whatever "Jud" may be."""
    is_code = len(name) == 3 and name.isupper()
    return names.data.codes.get(("usfm", name.lower())) if is_code else None


def _is_catalogued(work_id: str, catalogue: CatalogueNames) -> bool:
    return any(id == work_id for id, _ in catalogue.works_named(name_key(work_id)))


def _distinct(ids: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(ids))
