"""Subject terms: where a text has them, and what the library has on each."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.language import folding
from dl.language.query import MAX_LENGTH, MAX_WORDS
from dl.language.words import first_key, words_of
from dl.library.context import LibraryContext
from dl.library.words.dictionary import DictionaryEntry, located
from dl.library.words.name_spotting import NameOccurrence, NameSpotter
from dl.model.errors import NotFoundError
from dl.model.words import Subject
from dl.store.entries import Entries
from dl.store.lists import Lists

KINDS = frozenset({"terms", "headwords"})
"""The lists that give terms."""


class Topic(NamedTuple):
    """A term with its names, and what lists and reference works say of it."""

    title: str
    names: list[str]
    listed: list[Subject]
    entries: list[DictionaryEntry]


def terms_in(library: LibraryContext, spotter: NameSpotter) -> Iterator[NameOccurrence[str]]:
    """Yield each occurrence of a term in a text, with the titles of the terms that it may be."""
    lists = Lists(library.database)
    listed = lists.named("terms", spotter.keys)
    keys = spotter.keys if "headwords" in lists.kinds() else ()
    entries = Entries(library.database).starting(keys, terms_only=True)
    names = [(name, term.title) for _, name, term in listed]
    # Reference works print headwords in capitals, which say nothing of how a text writes them.
    names += (
        (e.headword.lower() if e.headword.isupper() else e.headword, e.headword) for e in entries
    )
    return spotter.find(names)


def find_topic(library: LibraryContext, title: str) -> Topic:
    """Look a term up. Raises NotFoundError if no list or reference work has it."""
    lists = Lists(library.database)
    key = folding.index_key(title)
    first = first_key(title)
    named = (
        term for _, name, term in lists.named("terms", first) if folding.index_key(name) == key
    )
    listed = list(dict.fromkeys(named))
    rows = [
        e for e in Entries(library.database).starting(first) if folding.index_key(e.headword) == key
    ]
    if not listed and not rows:
        raise NotFoundError(f"no list or reference work of the library has the term {title!r}")
    title = listed[0].title if listed else rows[0].headword
    names = [title, *(name for term in listed for name in lists.names_of("terms", term))]
    entries = located(library, rows)
    return Topic(title, list(dict.fromkeys(names)), listed, entries)


def query_for_names(names: list[str]) -> str:
    """A query for any of these names, inflected or not, within the limits of a query's size."""
    spelled = {folding.index_key(name): words for name in names if (words := words_of(name))}
    alternatives: list[str] = []
    size = 0
    for field in ("", "lemma:"):
        for words in spelled.values():
            longer = [*alternatives, f'{field}"{" ".join(words)}"']
            if size + len(words) <= MAX_WORDS and len(" OR ".join(longer)) <= MAX_LENGTH:
                alternatives = longer
                size = size + len(words)
    return " OR ".join(alternatives)
