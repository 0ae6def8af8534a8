"""Finding the longest name with which a text begins."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from dl.citation.keys import WORD, extend_key, fold, name_key
from dl.citation.names import Catalogued, Names
from dl.language.numerals import from_roman

# How well a name fits. Among names of one length, only those of the best rank count.
CANONICAL, TITLE, SHORT_TITLE, AUTHOR_ONLY = range(4)

_MOST_WORDS = 48
LONGEST_PSALM = 176
_THREE_LEVELS = re.compile(r"\W*\w+\.\w+\.\w")
_TWO_LEVELS = re.compile(r"\W*([0-9]{1,4}|[ivxlcIVXLC]+)\s*([.,:])\s*([0-9]{1,4})")
_PLACE_BEGUN = re.compile(r"(?<![^\W\d])\d+[.:]\d")


class Fit(NamedTuple):
    """A reading of the first `words` words of a text as the name of some works."""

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
    found = list(islice(WORD.finditer(text, start), _MOST_WORDS))
    words = [fold(word[0]) for word in found]
    fits = list(known_fits(words, names))
    if names.catalogued:
        fits += _catalogued_fits(words, names, names.catalogued)
    if author:
        own = _titles_by(author, _keys(words), names)
        fits += [Fit(fit.words, TITLE, fit.works) for fit in own]
    if not fits:
        return None
    length = _name_length(fits, found)
    end = found[length - 1].end()
    if coded := _by_usfm_code(text[found[0].start() : end], names):
        return NameMatch(end, CANONICAL, (coded,))
    longest = [fit for fit in fits if fit.words == length]
    rank, works = best_fit(longest, text[end:], names)
    return NameMatch(end, rank, _with_namesakes(works, longest, names))


def _name_length(fits: Sequence[Fit], words: Sequence[re.Match[str]]) -> int:
    """The longest fit, unless its last word begins a place: "Psalm 23:1" is not in "Psalm 23"."""
    length = max(fit.words for fit in fits)
    last = words[length - 1]
    shorter = any(fit.words == length - 1 and fit.rank <= TITLE for fit in fits)
    return length - 1 if shorter and _PLACE_BEGUN.match(last.string, last.start()) else length


def _with_namesakes(works: tuple[str, ...], fits: Sequence[Fit], names: Names) -> tuple[str, ...]:
    """A novel called "Ruth" yields to the book of the Bible only where the library has both."""
    titled = (id for fit in fits if fit.rank == TITLE for id in fit.works)
    namesakes = [id for id in titled if id not in works and not names.work(id)]
    catalogue = names.catalogued
    if not namesakes or not catalogue or any(_is_catalogued(id, catalogue) for id in works):
        return works
    return _distinct([*works, *namesakes])


def known_fits(words: Sequence[str], names: Names) -> Iterator[Fit]:
    """Every reading of the first folded words by the shipped and the librarian's names."""
    index = names.index
    for length, key in enumerate(_keys(words), 1):
        if len(key) > index.longest:
            break
        if key in index.canonical:
            yield Fit(length, CANONICAL, (index.canonical[key],))
        if key in index.titles:
            yield Fit(length, TITLE, tuple(index.titles[key]))
        if key in index.short_titles:
            yield Fit(length, SHORT_TITLE, tuple(index.short_titles[key]))
        for author in index.authors.get(key, ()):
            yield _author_alone(author, length, names, index.works_by.get(author, ()))
            for fit in _titles_by(author, _keys(words[length:]), names):
                yield Fit(length + fit.words, TITLE, fit.works)
    if any(word in names.data.fillers for word in words[:2]):
        yield from _books_in_full(words, names)


def best_fit(fits: Sequence[Fit], place: str, names: Names) -> tuple[int, tuple[str, ...]]:
    """The rank and works of the best among equally long fits that can have such a place."""
    if len(fits) > 1 and (style := _style_of_place(place)):
        fits = _of_style(fits, style, names) or fits
    rank = min(fit.rank for fit in fits)
    works = _distinct(id for fit in fits if fit.rank == rank for id in fit.works)
    if rank == TITLE and len(works) > 1:
        works = tuple(id for id in works if _can_have(id, place, names)) or works
    return rank, works


def style_of(work_id: str, names: Names) -> str:
    work = names.work(work_id)
    return work.style if work else "classical"


def _style_of_place(place: str) -> str | None:
    """The style that a place betrays: no verse is "2.2.33", and "5:7" is one."""
    if _THREE_LEVELS.match(place):
        return "classical"
    numbers = _TWO_LEVELS.match(place)
    return "bible" if numbers and numbers[2] == ":" else None


def _of_style(fits: Sequence[Fit], style: str, names: Names) -> list[Fit]:
    kept = (
        fit._replace(works=tuple(id for id in fit.works if style_of(id, names) == style))
        for fit in fits
    )
    return [fit for fit in kept if fit.works]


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


def _keys(words: Sequence[str]) -> list[str]:
    """The keys of the first word, the first two words, and so on."""
    keys = [""]
    for word in words:
        keys.append(extend_key(keys[-1], word))
    return keys[1:]


def _titles_by(author: str, keys: Sequence[str], names: Names) -> Iterator[Fit]:
    for length, key in enumerate(keys, 1):
        if works := names.index.titles_by.get((author, key)):
            yield Fit(length, TITLE, tuple(works))


def _author_alone(author: str, length: int, names: Names, works: Iterable[str]) -> Fit:
    default = names.data.default_works.get(author)
    return Fit(length, TITLE, (default,)) if default else Fit(length, AUTHOR_ONLY, tuple(works))


def _books_in_full(words: Sequence[str], names: Names) -> Iterator[Fit]:
    for length in range(2, min(len(words), 14) + 1):
        if words[length - 1] in names.data.fillers:
            continue
        if books := names.books_in_full(words[:length]):
            yield Fit(length, TITLE, tuple(books))


def _catalogued_fits(words: Sequence[str], names: Names, catalogue: Catalogued) -> Iterator[Fit]:
    for length, key in enumerate(_keys(words), 1):
        if works := catalogue.works_named(key):
            yield Fit(length, TITLE, tuple(id for id, _ in works))
        authors = _distinct([*names.index.authors.get(key, ()), *catalogue.authors_named(key)])
        if authors:
            yield from _catalogued_by(authors, words, length, names, catalogue)


def _catalogued_by(
    authors: Sequence[str], words: Sequence[str], start: int, names: Names, catalogue: Catalogued
) -> Iterator[Fit]:
    keys = _keys(words[start:])
    fits = [fit for author in authors for fit in _titles_by(author, keys, names)]
    for length, key in enumerate(keys, 1):
        if works := tuple(id for id, by in catalogue.works_named(key) if by in authors):
            fits.append(Fit(length, TITLE, works))
    yield from (fit._replace(words=start + fit.words) for fit in fits)
    if not fits:
        alone = (_author_alone(by, start, names, catalogue.works_by(by)) for by in authors)
        yield from (fit for fit in alone if fit.works)


def _by_usfm_code(name: str, names: Names) -> str | None:
    """In capitals, "JUD" is the code for Jude, whatever "Jud" may be."""
    is_code = len(name) == 3 and name.isupper()
    return names.data.codes.get(("usfm", name.lower())) if is_code else None


def _is_catalogued(work_id: str, catalogue: Catalogued) -> bool:
    return any(id == work_id for id, _ in catalogue.works_named(name_key(work_id)))


def _distinct(ids: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(ids))
