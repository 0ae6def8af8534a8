"""Lists every way to read the first words of a text as the name of a work."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dl.citation.names.normalise import opening_keys, prefix_keys
from dl.citation.names.registry import CatalogueNames, Names

# How well a name fits, best first: "Verg. Aen.", "Aeneid", "Aen.", "Virgil".
CANONICAL, TITLE, SHORT_TITLE, AUTHOR_ONLY = range(4)

_MAX_TITLES = 50


class NameCandidate(NamedTuple):
    """One way to read the first `words` words of a text as the name of some works."""

    words: int
    rank: int
    works: tuple[str, ...]
    author: str = ""
    """The id of the author with whose name the words begin, if they do."""
    is_alone: bool = False
    """Whether the author's name has no title after it."""


def known_candidates(words: Sequence[str], names: Names) -> Iterator[NameCandidate]:
    """Every reading of the first folded words by the shipped and the librarian's names."""
    index = names.index
    for length, key in enumerate(prefix_keys(words), 1):
        if len(key) > index.longest:
            break
        if key in index.canonical:
            yield NameCandidate(length, CANONICAL, (index.canonical[key],))
        if key in index.titles:
            yield NameCandidate(length, TITLE, tuple(index.titles[key]))
        if key in index.short_titles:
            yield NameCandidate(length, SHORT_TITLE, tuple(index.short_titles[key]))
        for author in index.authors.get(key, ()):
            if not _is_initial(key):
                yield _author_alone(author, length, names, index.works_by.get(author, ()))
            yield from titles_by(author, words, length, names)
    if any(word in names.data.fillers for word in words[:2]):
        yield from _books_in_full(words, names)


def titles_by(
    author: str, words: Sequence[str], start: int, names: Names
) -> Iterator[NameCandidate]:
    """The known titles by an author that begin at the word with the index `start`."""
    for length, key in enumerate(prefix_keys(words[start:]), start + 1):
        if works := names.index.titles_by.get((author, key)):
            yield NameCandidate(length, TITLE, tuple(works), author)


def catalogue_candidates(
    words: Sequence[str], names: Names, catalogue: CatalogueNames
) -> Iterator[NameCandidate]:
    """Every reading of the first folded words by the titles and authors of a library."""
    for length, key in enumerate(prefix_keys(words), 1):
        if works := catalogue.works_named(key):
            yield NameCandidate(length, TITLE, tuple(id for id, _ in works))
        if authors := _authors_named(key, names, catalogue):
            yield from _catalogue_candidates_by(authors, words, length, names, catalogue)


def opening_words_candidate(
    words: Sequence[str], names: Names, catalogue: CatalogueNames
) -> NameCandidate | None:
    """Read all of the words as the opening of a title, which may follow its author's name."""
    for start, key in enumerate(["", *prefix_keys(words[:-2])]):
        authors = _authors_named(key, names, catalogue) if start else ()
        if start and not authors:
            continue
        opening = prefix_keys(words[start:])[-1]
        works = tuple(
            work.id
            for work in catalogue.works_starting(opening, _MAX_TITLES)
            if opening in opening_keys(work.title) and (not start or work.author in authors)
        )
        if works:
            return NameCandidate(len(words), TITLE, works)
    return None


def distinct(ids: Iterable[str]) -> tuple[str, ...]:
    """The ids in their order, each once."""
    return tuple(dict.fromkeys(ids))


def _is_initial(key: str) -> bool:
    """LSJ's "S." and "X." name an author only before a title. `fold` makes "X" a number."""
    return len(key) == 1 or key.isdigit()


def _authors_named(key: str, names: Names, catalogue: CatalogueNames) -> tuple[str, ...]:
    if _is_initial(key) and key.isascii():
        return ()
    return distinct([*names.index.authors.get(key, ()), *catalogue.authors_named(key)])


def _author_alone(author: str, length: int, names: Names, works: Iterable[str]) -> NameCandidate:
    if default := names.data.default_works.get(author):
        return NameCandidate(length, TITLE, (default,), author, is_alone=True)
    return NameCandidate(length, AUTHOR_ONLY, tuple(works), author, is_alone=True)


def _books_in_full(words: Sequence[str], names: Names) -> Iterator[NameCandidate]:
    for length in range(2, min(len(words), 14) + 1):
        if words[length - 1] in names.data.fillers:
            continue
        if books := names.books_in_full(words[:length]):
            yield NameCandidate(length, TITLE, tuple(books))


def _catalogue_candidates_by(
    authors: Sequence[str],
    words: Sequence[str],
    start: int,
    names: Names,
    catalogue: CatalogueNames,
) -> list[NameCandidate]:
    titles = [each for author in authors for each in titles_by(author, words, start, names)]
    for length, key in enumerate(prefix_keys(words[start:]), start + 1):
        if works := tuple(id for id, by in catalogue.works_named(key) if by in authors):
            titles.append(NameCandidate(length, TITLE, works))
    if titles:
        return titles
    alone = (_author_alone(author, start, names, catalogue.works_by(author)) for author in authors)
    return [each for each in alone if each.works]
