"""Dictionary entries cited by their headwords: "LSJ s.v. ναῦς"."""

import re
import tomllib
from functools import cache
from typing import NamedTuple

from dl.language import folding
from dl.language.greek import from_beta_code, looks_like_beta_code
from dl.language.words import first_key
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.errors import NotFoundError
from dl.store.entries import Entries, EntryRow
from dl.support.shipped import CORPUS

_SUB_VOCE = re.compile(r"(?i)(?:^|[\s,]+)(?:s\.\s?v\.?|s\.?v\.|sub (?:voce|verbo))\s+")
_HEADWORD = re.compile(r"(.+?)\s*(?:\(?([1-9])\)?)?(?:[\s,]+((?:[IVX]+|[A-F])\b[\w. ]*))?\.?")
_MAX_CITATION_CHARS = 200


class EntryCitation(NamedTuple):
    """A citation of an entry. `dictionary` is empty for any, and `homonym` 0 for all."""

    dictionary: str
    headword: str
    homonym: int
    sense: str


class _KnownDictionary(NamedTuple):
    id: str
    names: list[str]
    titles: list[str]
    author: str = ""


def read_entry_citation(citation: str) -> EntryCitation | None:
    """The parts of "LSJ s.v. νέω 2"; None if it is no such citation. "LSJ νέω" needs no "s.v."."""
    if len(citation) > _MAX_CITATION_CHARS:
        return None
    name, *rest = _SUB_VOCE.split(citation.strip(), maxsplit=1)
    if not rest:
        name, _, headword = name.rpartition(" ")
        if not (headword[:1].isalpha() and known_dictionary(name)):
            return None
        rest = [headword]
    if not (found := _HEADWORD.fullmatch(rest[0].strip("\"'“” "))):
        return None
    return EntryCitation(name.strip(), found[1], int(found[2] or 0), found[3] or "")


def known_dictionary(name: str) -> str:
    """The id in corpus/dictionaries.toml of the dictionary with this usual name; "" if none."""
    known = _known_dictionaries().get(folding.fold(name))
    return known.id if known else ""


@cache
def _known_dictionaries() -> dict[str, _KnownDictionary]:
    tables = tomllib.loads((CORPUS / "dictionaries.toml").read_text("utf-8"))
    known = (_KnownDictionary(key, **table) for key, table in tables.items())
    return {folding.fold(name): each for each in known for name in each.names}


def entries_cited(library: LibraryContext, citation: str) -> list[Selection]:
    """The entries that a citation names, homonyms too; none if it is not of this kind."""
    if not (cited := read_entry_citation(citation)):
        return []
    versions = dictionaries_named(library, cited.dictionary)
    if not versions:
        called = f" called {cited.dictionary!r}" if cited.dictionary else ""
        raise NotFoundError(f"The library's documents include no dictionary{called}")
    rows = entries_headed(library, versions, cited.headword)
    if cited.homonym:
        rows = rows[cited.homonym - 1 : cited.homonym]
    if not rows:
        number = f" {cited.homonym}" if cited.homonym else ""
        where = cited.dictionary or "the library's dictionaries"
        raise NotFoundError(f"There is no entry {cited.headword}{number} in {where}")
    selections = [entry_selection(library, row) for row in rows]
    remark = f"This is the whole entry, and not only its sense {cited.sense}."
    return [each.as_inexact(remark) for each in selections] if cited.sense else selections


def dictionaries_named(library: LibraryContext, name: str) -> set[str]:
    """The ids of the versions with entries that answer to a name; of all, if it is empty."""
    wanted = folding.fold(name)
    known = _known_dictionaries().get(wanted)
    found = set()
    for version_id, work_id in Entries(library.database).dictionaries():
        work = library.records.work(work_id)
        version = library.records.version(version_id)
        assert work is not None and version is not None
        titles = folding.fold(f"{work.title}\n{version.title}")
        author = folding.fold(work.author_name)
        if known:
            has_title = any(folding.fold(title) in titles for title in known.titles)
            is_named = has_title and (not author or folding.fold(known.author) in author)
        else:
            is_named = any(wanted in each for each in (titles, author, folding.fold(version_id)))
        if is_named or wanted == folding.fold(version_id):
            found.add(version_id)
    return found


def entries_headed(library: LibraryContext, versions: set[str], headword: str) -> list[EntryRow]:
    """The entries spelled just so; or else with the same accents; or else the same letters."""
    if looks_like_beta_code(headword):
        headword = from_beta_code(headword)
    rows = [
        row
        for row in Entries(library.database).starting(first_key(headword))
        if library.parts.get(row.part).version.id in versions
    ]
    for normal in (folding.exact_form, lambda word: folding.spelling(word, "grc")):
        if alike := [row for row in rows if normal(row.headword) == normal(headword)]:
            return alike
    return [row for row in rows if folding.index_key(row.headword) == folding.index_key(headword)]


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
