"""The documents that have entries: looking lemmas up in them, and listing them from A to Z."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Generic, NamedTuple, TypeVar

from dl.language import folding
from dl.language.greek import from_beta_code, has_greek, transliterate
from dl.library.context import LibraryContext
from dl.library.lookup.find_entry import entry_selection
from dl.library.lookup.selection import Selection
from dl.library.search.analyses import same_spelling
from dl.model.errors import NotFoundError
from dl.model.parts import Version
from dl.store.entries import Entries, EntryRow

T = TypeVar("T")
ENTRIES_PER_PAGE = 100


class DictionaryEntry(NamedTuple):
    """An entry in one of the library's dictionaries, with the opening of its definition."""

    selection: Selection
    headword: str
    brief: str


class HeadwordPage(NamedTuple, Generic[T]):
    """One page of a dictionary's entries, with the headwords that begin the pages beside it."""

    entries: list[T]
    initials: list[str]
    previous: str
    following: str


def entries_of(
    library: LibraryContext, lemmas: Collection[str], language: str
) -> dict[str, list[EntryRow]]:
    """Each lemma's dictionary entries: those with the same accents, or else the same letters."""
    by_key = defaultdict(list)
    keys = folding.map_words(folding.index_key, list(lemmas))
    for entry in Entries(library.database).starting(set(keys)):
        by_key[folding.index_key(entry.headword)].append(entry)
    return {
        lemma: [e for e in by_key[key] if same_spelling(e.headword, lemma, language)] or by_key[key]
        for lemma, key in zip(lemmas, keys, strict=True)
    }


def located(library: LibraryContext, rows: Sequence[EntryRow]) -> list[DictionaryEntry]:
    """Entries with the passages that hold them."""
    return [DictionaryEntry(entry_selection(library, row), row.headword, row.brief) for row in rows]


def dictionaries(library: LibraryContext) -> list[Version]:
    """The versions that have entries."""
    held = Entries(library.database).dictionaries()
    return [version for name, _ in held if (version := library.records.version(name))]


def dictionary(library: LibraryContext, name: str) -> Version:
    """The version with an id. Raises NotFoundError unless it has entries."""
    for version in dictionaries(library):
        if version.id == name:
            return version
    raise NotFoundError(f"the library has no dictionary {name!r}")


def headwords_from(
    library: LibraryContext, version: str, typed: str
) -> HeadwordPage[DictionaryEntry]:
    """The page of a dictionary's entries that begins where some typed letters would stand."""
    entries = Entries(library.database)
    initials = [each for each in entries.initials(version) if each.isalpha()]
    is_greek = sum(map(has_greek, initials)) * 2 > len(initials)
    key = folding.fold(_in_greek(typed) if is_greek and typed.isascii() else typed)
    rows = entries.listed_from(version, key, ENTRIES_PER_PAGE + 1)
    before = entries.listed_before(version, key, ENTRIES_PER_PAGE)
    return HeadwordPage(
        located(library, rows[:ENTRIES_PER_PAGE]),
        initials,
        before[0].headword if before else "",
        rows[-1].headword if rows[ENTRIES_PER_PAGE:] else "",
    )


def _in_greek(typed: str) -> str:
    """Latin letters as Beta Code, in which th, ph, ch and ps are also understood."""
    letters = typed.lower()
    for greek in "θφχψ":
        letters = letters.replace(transliterate(greek), greek)
    return from_beta_code(letters)
