"""Lewis and Short's dictionary, which the extra `latin` brings: its entries, and what they cite.

It is no document of the library. Its citations are matched with the texts when they are asked for.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from string import ascii_lowercase
from typing import NamedTuple

from dl.language import folding
from dl.language.latin.lewis_short import Article, Reference
from dl.language.latin.spellings import latin_key
from dl.library.context import LibraryContext
from dl.library.lookup.find_entry import dictionaries_named, known_dictionary, read_entry_citation
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.selection import Selection, Stretch
from dl.library.search.analyses import text_languages
from dl.library.search.lexicons import latin
from dl.library.words.dictionary import ENTRIES_PER_PAGE, HeadwordPage
from dl.model.errors import NotFoundError, RequestError
from dl.store.latin_lexicon import ArticleRow, LatinLexicon

ID = "lewis-short"
TITLE = "Lewis and Short"
_INITIALS = [letter for letter in ascii_lowercase if letter not in "jvw"]
_MAX_CHARACTERS = 100_000
_MAX_PLACES_TRIED = 1500


class CitingEntry(NamedTuple):
    """An entry that cites a place, with the words that it quotes."""

    entry: ArticleRow
    cited: Selection
    quotation: str


def is_offered(library: LibraryContext) -> bool:
    """Whether the dictionary is installed, and the library has Latin to use it on."""
    return latin() is not None and "la" in text_languages(library)


def _lexicon() -> LatinLexicon:
    if lexicon := latin():
        return lexicon
    raise NotFoundError("This library does not have Lewis and Short; its librarian can add it")


def articles_of(lemma: str) -> list[ArticleRow]:
    """The entries for a Latin lemma. Names are left out unless it is one, or they are all."""
    rows = lexicon.articles(lemma) if (lexicon := latin()) else []
    return [row for row in rows if row.name[0].isupper() == lemma[:1].isupper()] or rows


def citation_of(entry: ArticleRow) -> str:
    """An entry's citation, such as "L&S s.v. os 1"."""
    return f"L&S s.v. {entry.headword} {entry.homonym}".rstrip()


def article(name: str) -> Article:
    """The entry with a name such as "os1". Raises NotFoundError if there is none."""
    if found := _lexicon().article(name):
        return found
    raise NotFoundError(f"{TITLE} has no entry {name!r}")


def articles_from(typed: str) -> HeadwordPage[ArticleRow]:
    """The page of entries that begins where some typed letters would stand. I is J, and U is V."""
    key = latin_key(folding.fold(typed))
    rows = _lexicon().articles_from(key, ENTRIES_PER_PAGE + 1)
    before = _lexicon().articles_before(key, ENTRIES_PER_PAGE)
    following = rows[-1].headword if rows[ENTRIES_PER_PAGE:] else ""
    previous = before[0].headword if before else ""
    return HeadwordPage(rows[:ENTRIES_PER_PAGE], _INITIALS, previous, following)


def cited_articles(library: LibraryContext, citation: str) -> list[ArticleRow]:
    """The entries that "L&S s.v. os" means, unless a document of the library is meant."""
    cited = read_entry_citation(citation)
    if cited is None or (cited.dictionary and known_dictionary(cited.dictionary) != ID):
        return []
    if dictionaries_named(library, cited.dictionary) or not is_offered(library):
        return []
    rows = articles_of(cited.headword)
    rows = [row for row in rows if not cited.homonym or row.homonym in (str(cited.homonym), "")]
    if not rows:
        raise NotFoundError(f"There is no entry {cited.headword} in {TITLE}")
    return rows


def citation_in_library(library: LibraryContext, reference: Reference) -> str:
    """A citation that leads to a reference's passage; "" if the library lacks the work."""
    work = library.records.work(reference.work) if reference.work else None
    if work is None or not library.records.is_held(work.id):
        return ""
    return f"{work.cited_as} {reference.place}"


def is_cited(selection: Selection) -> bool:
    """Whether any entry cites a selection's work."""
    lexicon = latin()
    return bool(selection.work.language == "la" and lexicon and lexicon.cites(selection.work.id))


def entries_citing(library: LibraryContext, selection: Selection) -> list[CitingEntry]:
    """The entries that cite some of a passage, in the order of the text."""
    stretches = selection.stretches
    if sum(each.end.char - each.start.char for each in stretches) > _MAX_CHARACTERS:
        raise RequestError(f"{selection.citation} is too long for this list; ask for a part of it")
    lexicon = _lexicon()
    work = selection.work.id
    versions = WorkVersions(library, selection.work, selection.version.id)
    found: list[CitingEntry] = []
    for place in list(_likely_places(library, selection, lexicon))[:_MAX_PLACES_TRIED]:
        with suppress(NotFoundError, RequestError):
            cited = versions.cited(selection.version.id, place)
            if any(_overlap(one, other) for one in cited.stretches for other in stretches):
                found += (CitingEntry(e, cited, q) for e, q in lexicon.citing(work, place))
    distinct = {(each.entry, each.cited.citation): each for each in found}
    return sorted(distinct.values(), key=lambda each: (_start(each.cited), each.entry.name.lower()))


def _start(selection: Selection) -> tuple[int, int]:
    first = selection.stretches[0]
    return selection.parts.index(first.part), first.start.char


def _overlap(one: Stretch, other: Stretch) -> bool:
    is_apart = one.end.char <= other.start.char or other.end.char <= one.start.char
    return one.part.id == other.part.id and not is_apart


def _likely_places(
    library: LibraryContext, selection: Selection, lexicon: LatinLexicon
) -> Iterator[str]:
    """The cited places whose numbers suit one of the passage's units. Only a lookup can decide.

    A citation may have more numbers than the unit (a chapter and a section), or fewer.
    """
    paths = set(_unit_numbers(library, selection))
    finest = {path[-1] for path in paths}
    outermost = {path[0] for path in paths if len(path) > 1}
    for place in lexicon.cited_places(selection.work.id):
        numbers = tuple(re.findall("[0-9]+", place))
        if not numbers or (outermost and numbers[0] not in outermost and len(numbers) > 1):
            continue
        if numbers in paths or (len(numbers) > 1 and not finest.isdisjoint(numbers[1:])):
            yield place


def _unit_numbers(library: LibraryContext, selection: Selection) -> Iterator[tuple[str, ...]]:
    """The numbers of each unit in or just around the passage, in all its schemes."""
    for part, start, end in selection.stretches:
        for position in range(len(part.schemes)):
            table = library.lookup.table(part, position)
            around = filter(None, [table.last_starting_by(start.char)])
            for unit in (*around, *table.starting_between(start.char, end.char)):
                if numbers := tuple(re.findall("[0-9]+", ".".join(unit.path))):
                    yield numbers
