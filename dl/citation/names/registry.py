"""`Names`: the shipped names, the librarian's and the catalogue's, behind one object."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Protocol

from dl.citation.names.files import KnownWork, NameData, is_abbreviation, read_names
from dl.citation.names.index import NameIndex
from dl.citation.names.normalise import (
    WORD,
    author_keys,
    extend_key,
    folded_words,
    has_subtitle,
    join_key,
    name_key,
    strip_accents_and_case,
    title_keys,
)
from dl.model.parts import Work
from dl.support.shipped import CORPUS
from dl.support.toml_files import toml_files


class CatalogueNames(Protocol):
    """The questions about names that only a library's catalogue can answer."""

    def works_named(self, key: str) -> Sequence[tuple[str, str | None]]:
        """Work and author wherever a title, the id or the abbreviation has this key."""

    def authors_named(self, key: str) -> Sequence[str]:
        """The authors whose `author_keys` hold this key."""

    def works_by(self, author: str) -> Sequence[str]:
        """The works of an author."""

    def names_starting(self, key_prefix: str, limit: int) -> Sequence[str]:
        """Display titles, for suggestions."""

    def works_starting(self, key_prefix: str, limit: int) -> Sequence[Work]:
        """The works that have a name whose key begins so."""

    def work(self, work: str) -> Work | None:
        """The library's record of the work with this id."""

    def version_named(self, name: str) -> str | None:
        """The id of the one version that has this id or identifier, in any case."""

    def works_in(self, version: str) -> Sequence[str]:
        """The ids of the works that a version holds."""


@cache
def _shipped_data() -> NameData:
    return read_names(toml_files([CORPUS / "names"]))


@cache
def _shipped_index() -> NameIndex:
    return NameIndex(_shipped_data())


class Names:
    """What works and authors are called. The shipped files are read on first use."""

    def __init__(self, extended: NameIndex | None, catalogued: CatalogueNames | None) -> None:
        self._extended = extended
        self.catalogued = catalogued

    @classmethod
    def load(
        cls, folders: Sequence[Path] = (), catalogued: CatalogueNames | None = None
    ) -> "Names":
        """The shipped names with those in `folders`. Raises MappingError for a faulty file."""
        files = toml_files(folders)
        return cls(NameIndex(read_names(files, _shipped_data())) if files else None, catalogued)

    @cached_property
    def data(self) -> NameData:
        """The content of the names files."""
        return self._extended.data if self._extended else _shipped_data()

    @cached_property
    def index(self) -> NameIndex:
        """The names by key."""
        return self._extended or _shipped_index()

    @cached_property
    def _urns(self) -> dict[str, KnownWork]:
        return {urn.lower(): work for work in self.data.works.values() for urn in work.urns}

    def work(self, id: str) -> KnownWork | None:
        """The known work with this id, such as "matt"."""
        return self.data.works.get(id)

    def is_in_library(self, work_id: str) -> bool:
        """Whether the library's catalogue has this work."""
        return bool(self.catalogued and self.catalogued.work(work_id))

    def version_named(self, name: str) -> str | None:
        """The id of the library's version that a name such as "KJV" means."""
        return self.catalogued.version_named(name) if self.catalogued else None

    def works_in(self, version: str) -> Sequence[str]:
        """The ids of the works that one of the library's versions holds."""
        return self.catalogued.works_in(version) if self.catalogued else ()

    def by_urn(self, work_urn: str) -> KnownWork | None:
        """The known work with this CTS URN, in any case."""
        return self._urns.get(work_urn.lower())

    @cached_property
    def _works_in_pieces(self) -> list[KnownWork]:
        return [work for work in self.data.works.values() if work.parts]

    def whole_of(self, work_id: str) -> KnownWork | None:
        """The known work that the work with this id is a piece of, as Livy's books are."""
        for work in self._works_in_pieces:
            if work_id and work_id != work.id and re.fullmatch(work.parts or "", work_id):
                return work
        return None

    def by_label(self, label: str, codes: str | None = None) -> KnownWork | None:
        """The work that a file's label for a book means. `codes` is the system to try first."""
        code = label.strip().lower()
        coded = self.data.codes.get((codes or "", code.lstrip("0")))
        if coded or not (key := name_key(label)):
            return self.work(coded or "")
        if key in self.index.canonical:
            return self.work(self.index.canonical[key])
        return self._only(
            self._titled_without_author(key) or self.books_in_full(folded_words(label))
        )

    def books_in_full(self, words: Sequence[str]) -> list[str]:
        """The books that folded words name once "The Gospel according to" is left out."""
        key = join_key(word for word in words if word not in self.data.fillers)
        return [id for id in self.index.titles.get(key, ()) if self.data.works[id].style == "bible"]

    def identify(self, title: str, author: str | None) -> KnownWork | None:
        """The work that a document with this header is, or None if there is any doubt."""
        if author and name_key(author):
            authors = self._authors(author)
            for key in title_keys(title):
                found = [id for by in authors for id in self.index.titles_by.get((by, key), ())]
                if found:
                    return self._only(found)
            return None
        # Without an author, "Hamlet: a study" may be anyone's.
        for key in () if has_subtitle(title) else title_keys(title):
            if key in self.index.titles:
                work = self._only(self._titled_without_author(key))
                return work if work and self._is_distinctive(work, key) else None
        return None

    def _titled_without_author(self, key: str) -> list[str]:
        return [id for id in self.index.titles.get(key, ()) if not self.data.works[id].needs_author]

    def _is_distinctive(self, work: KnownWork, key: str) -> bool:
        """Anyone may write "Letters" or "Poems": such a title needs its author."""
        titles = [name for name in self.data.work_names[work.id] if not is_abbreviation(name)]
        return key in map(name_key, titles) and key not in self.data.common_titles

    def _authors(self, name: str) -> list[str]:
        """The known authors of this name. A shared surname is not enough: Frank Horace."""
        for key in author_keys(name):
            if len(key) <= 2:
                continue  # "X." is Xenophon only in a citation
            fitting = [id for id in self.index.authors.get(key, ()) if self._may_be(id, name)]
            if fitting:
                return fitting
        return []

    def _may_be(self, author: str, name: str) -> bool:
        """Whether every word of `name`, dates aside, is or begins a word of the author's names."""
        spellings = " ".join(self.data.author_names[author])
        known = [strip_accents_and_case(word) for word in WORD.findall(spellings)]
        words = [strip_accents_and_case(word) for word in WORD.findall(re.split(r"\d", name)[0])]
        return all(
            word in known
            or word in self.data.fillers
            or (len(word) < 3 and any(each.startswith(word) for each in known))
            for word in words
        )

    def author_id(self, name: str) -> str | None:
        """The author of this name. One who has two textgroups (Seneca) gets the first."""
        authors = self._authors(name)
        return authors[0] if len({self.author_name(author) for author in authors}) == 1 else None

    def author_name(self, id: str) -> str | None:
        """The name under which readers see a known author."""
        names = self.data.author_names.get(id)
        return names[0] if names else None

    def complete(self, prefix: str) -> list[str]:
        """The works that have a name which starts so, best first."""
        words = WORD.findall(prefix)
        if not words:
            return []
        # The last word may be unfinished: "V" begins "Virgil" as well as "5 Moses".
        stems = (
            name_key(prefix),
            extend_key(name_key(" ".join(words[:-1])), strip_accents_and_case(words[-1])),
        )
        ranked = []
        for key, spelling, id in self.index.all_spellings:
            if key.startswith(stems):
                work = self.data.works[id]
                usual = spelling in (work.title, work.abbreviation)
                exact = key in stems and len(key) > 1
                ranked.append((not exact, not usual, work.order, id))
        return list(dict.fromkeys(entry[-1] for entry in sorted(ranked)))

    def _only(self, ids: Iterable[str]) -> KnownWork | None:
        found = set(ids)
        return self.work(found.pop()) if len(found) == 1 else None
