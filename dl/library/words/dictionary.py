"""Looking lemmas up in the documents that have entries."""

from collections import defaultdict
from collections.abc import Collection

from dl.language import folding
from dl.library.context import LibraryContext
from dl.library.lookup.find_unit import match_of
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.selection import Selection, UnitRange
from dl.library.search.analyses import same_spelling
from dl.store.lists import Entries, EntryRow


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


def entry_selection(library: LibraryContext, entry: EntryRow) -> Selection:
    """The passage that holds a dictionary entry."""
    part = library.parts.get(entry.part)
    table = library.lookup.table(part, entry.scheme)
    work = library.records.work(part.work)
    unit = table.get(entry.seq)
    assert work is not None and unit is not None
    hit = match_of(table, unit)
    place_finder = WorkVersions(library, work, part.version.id).place_finder(part.version.id)
    return place_finder.selection([UnitRange(hit, hit)])
