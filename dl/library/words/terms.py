"""Subject terms: where a text has them, and what the library has on each."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.language import folding
from dl.language.query import MAX_LENGTH, MAX_WORDS
from dl.language.words import first_key, words_of
from dl.library.context import LibraryContext
from dl.library.words.dictionary import selection_of
from dl.library.words.name_spotting import NameOccurrence, NameSpotter
from dl.library.words.study import DictionaryEntry
from dl.model.errors import NotFoundError
from dl.model.words import Subject
from dl.store.lists import Entries, Lists

KINDS = frozenset({"terms", "headwords"})
"""The lists that give terms."""


class Topic(NamedTuple):
    title: str
    names: list[str]
    listed: list[Subject]
    entries: list[DictionaryEntry]


def terms_in(library: LibraryContext, spotter: NameSpotter) -> Iterator[NameOccurrence[str]]:
    """Each with the titles of its terms."""
    lists = Lists(library.database)
    listed = lists.named("terms", spotter.keys)
    keys = spotter.keys if "headwords" in lists.kinds() else ()
    entries = Entries(library.database).starting(keys, terms_only=True)
    names = [(name, term.title) for _, name, term in listed]
    # Reference works print headwords in capitals, which say nothing of how a text writes them.
    names += (
        (e.headword.lower() if e.headword.isupper() else e.headword, e.headword) for e in entries
    )
    return spotter.spots(names)


def topic(library: LibraryContext, title: str) -> Topic:
    lists = Lists(library.database)
    key = folding.key(title)
    first = first_key(title)
    named = (term for _, name, term in lists.named("terms", first) if folding.key(name) == key)
    listed = list(dict.fromkeys(named))
    rows = [e for e in Entries(library.database).starting(first) if folding.key(e.headword) == key]
    if not listed and not rows:
        raise NotFoundError(f"no list or reference work of the library has the term {title!r}")
    title = listed[0].title if listed else rows[0].headword
    names = [title, *(name for term in listed for name in lists.names_of("terms", term))]
    entries = [DictionaryEntry(selection_of(library, row), *row[3:]) for row in rows]
    return Topic(title, list(dict.fromkeys(names)), listed, entries)


def query_for(names: list[str]) -> str:
    """The passages that have any of these names, as it stands or inflected."""
    spelled = {folding.key(name): words for name in names if (words := words_of(name))}
    alternatives: list[str] = []
    size = 0
    for field in ("", "lemma:"):
        for words in spelled.values():
            longer = [*alternatives, f'{field}"{" ".join(words)}"']
            if size + len(words) <= MAX_WORDS and len(" OR ".join(longer)) <= MAX_LENGTH:
                alternatives = longer
                size = size + len(words)
    return " OR ".join(alternatives)
