"""Lewis and Short's dictionary, which the extra `latin` brings: its entries, and what they cite.

It is no document of the library. Its citations are matched with the texts when they are asked for.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from string import ascii_lowercase
from typing import NamedTuple

from dl.citation.names.preference import style_of
from dl.citation.parser import split_mentions
from dl.language import folding
from dl.language.latin.lewis_short import Article, QuotedCitation
from dl.language.latin.spellings import latin_key
from dl.library.context import LibraryContext
from dl.library.lookup.find_entry import dictionaries_named, known_dictionary, read_entry_citation
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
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


def citation_in_library(library: LibraryContext, reference: QuotedCitation) -> str:
    """A citation that leads to a reference's passage; "" if the library lacks the work."""
    if reference.place and _works_called(library, reference.work):
        return f"{reference.work} {reference.place}"
    return ""


def _works_called(library: LibraryContext, name: str) -> list[str]:
    """The ids of the library's works that a name of the dictionary's may mean."""

    def find() -> list[str]:
        with suppress(NotFoundError, RequestError):
            mention, *others = split_mentions(f"{name} 1", library.names)
            # The dictionary writes "Vulg." before a book of the Bible, so "Luc." is Lucan.
            meant = [w for w in mention.works if style_of(w, library.names) != "bible"]
            meant = meant or list(mention.works)
            # "Plin." is not the Letters just because the library lacks the Natural History.
            if mention.place == "1" and not others and all(map(library.records.is_held, meant)):
                return meant
        return []

    return library.database.state_cache.one("works called", name, find)


def may_be_cited(selection: Selection) -> bool:
    """Whether a passage is of a Latin work that scholars have an abbreviation for."""
    is_known = selection.work.language == "la" and selection.work.id.startswith("urn:cts:")
    return is_known and latin() is not None


def entries_citing(library: LibraryContext, selection: Selection) -> list[CitingEntry]:
    """The entries that cite some of a passage, in the order of the text."""
    stretches = selection.stretches
    if sum(each.end.char - each.start.char for each in stretches) > _MAX_CHARACTERS:
        raise RequestError(f"{selection.citation} is too long for this list; ask for a part of it")
    lexicon = _lexicon()
    options = LookupOptions(version=selection.version.id)
    found: list[CitingEntry] = []
    for name, place in islice(_likely_places(library, selection, lexicon), _MAX_PLACES_TRIED):
        with suppress(NotFoundError, RequestError):
            cited = resolve(library, f"{name} {place}", options)[0]
            if any(_overlap(one, other) for one in cited.stretches for other in stretches):
                found += (CitingEntry(e, cited, q) for e, q in lexicon.citing(name, place))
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
) -> Iterator[tuple[str, str]]:
    """The names and places cited whose numbers suit one of the passage's units. A lookup decides.

    A citation may have more numbers than the unit (a chapter and a section), or fewer. In a play
    it may count the lines of each scene anew.
    """
    paths = set(_unit_numbers(library, selection))
    finest = {path[-1] for path in paths}
    outermost = {path[0] for path in paths if len(path) > 1}
    holders = {path[:depth] for path in paths for depth in range(2, len(path) + 1)}
    for name in _names_by_work(library, lexicon).get(selection.work.id, ()):
        for place in lexicon.cited_places(name):
            first, *rest = re.findall("[0-9]+", place) or [""]
            if not rest:
                is_likely = first in finest
            elif outermost and first not in outermost:
                is_likely = False
            else:
                is_likely = (first, rest[0]) in holders or not finest.isdisjoint(rest)
            if is_likely:
                yield name, place


def _names_by_work(library: LibraryContext, lexicon: LatinLexicon) -> dict[str, list[str]]:
    def find() -> dict[str, list[str]]:
        names = defaultdict(list)
        for name in lexicon.cited_works():
            for work in _works_called(library, name):
                names[work].append(name)
        return names

    return library.database.state_cache.one("names of cited works", "", find)


def _unit_numbers(library: LibraryContext, selection: Selection) -> Iterator[tuple[str, ...]]:
    """The numbers of each unit in or just around the passage, in all its schemes."""
    for part, start, end in selection.stretches:
        for position in range(len(part.schemes)):
            table = library.lookup.table(part, position)
            around = filter(None, [table.last_starting_by(start.char)])
            for unit in (*around, *table.starting_between(start.char, end.char)):
                if numbers := tuple(re.findall("[0-9]+", ".".join(unit.path))):
                    yield numbers
