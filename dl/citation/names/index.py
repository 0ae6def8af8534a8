"""`NameIndex`: dictionaries from the key of a name to the works or authors that have it."""

from collections.abc import Iterator
from functools import cached_property

from dl.citation.names.files import NameData, is_abbreviation
from dl.citation.names.normalise import folded_words, name_key

# Sets of ids that keep the order of the files.
Ids = dict[str, None]


class NameIndex:
    """The ids that each key stands for."""

    def __init__(self, data: NameData) -> None:
        self.data = data
        self.authors: dict[str, Ids] = {}
        self.works_by: dict[str, Ids] = {}
        self.canonical: dict[str, str] = {}
        # Without an author, a title outranks an abbreviation that is meant to follow one.
        self.titles: dict[str, Ids] = {}
        self.short_titles: dict[str, Ids] = {}
        self.titles_by: dict[tuple[str, str], Ids] = {}
        for author, names in data.author_names.items():
            for name in names:
                self.authors.setdefault(name_key(name), {})[author] = None
        for work in data.works.values():
            self._add_work(work.id, work.author)
        for (system, code), work_id in data.codes.items():
            if system in ("osis", "usfm") and not code[-1:].isdigit():  # USFM's PS2 is not Ps 2.
                self.titles.setdefault(name_key(code), {})[work_id] = None
        self.longest = max(map(len, [*self.titles, *self.authors, *self.canonical]), default=0)

    def _add_work(self, work_id: str, author: str | None) -> None:
        work = self.data.works[work_id]
        if self.canonical.setdefault(name_key(work.abbreviation), work_id) != work_id:
            self._refuse_shared_abbreviation(work_id)
        if author:
            self.works_by.setdefault(author, {})[work_id] = None
        for name in self.data.work_names[work_id]:
            key = name_key(name)
            if author:
                self.titles_by.setdefault((author, key), {})[work_id] = None
            if not author or not is_abbreviation(name):
                self.titles.setdefault(key, {})[work_id] = None
            elif not work.needs_author and self._can_stand_alone(key):
                self.short_titles.setdefault(key, {})[work_id] = None

    def _can_stand_alone(self, key: str) -> bool:
        """Without its author "Il." is still the Iliad, but "Ib." is not the Ibis."""
        too_short = len(key) < (3 if key in self.data.doubtful else 2)
        return not too_short and not key.isdigit()

    def _refuse_shared_abbreviation(self, work_id: str) -> None:
        abbreviation = self.data.works[work_id].abbreviation
        other = self.canonical[name_key(abbreviation)]
        raise self.data.sources[work_id].fault(
            "abbreviation", f"{abbreviation!r} is also the canonical name of {other}"
        )

    def spellings(self, work_id: str) -> Iterator[str]:
        """Every way to name a work, the canonical one first."""
        work = self.data.works[work_id]
        yield work.abbreviation
        titles = self.data.work_names[work_id]
        yield from (title for title in titles if not work.author or len(title) > 2)
        for author in self.data.author_names.get(work.author or "", ()):
            if self.data.default_works.get(work.author or "") == work_id:
                yield author
            yield from (f"{author} {title}" for title in titles)

    @cached_property
    def all_spellings(self) -> list[tuple[str, str, str]]:
        """Key, spelling and work for every spelling of every work."""
        works = self.data.works
        return [(name_key(name), name, work) for work in works for name in self.spellings(work)]

    @cached_property
    def full_titles(self) -> frozenset[str]:
        """The keys of the titles that are not abbreviations."""
        names = (name for group in self.data.work_names.values() for name in group)
        return frozenset(name_key(name) for name in names if not is_abbreviation(name))

    @cached_property
    def last_words(self) -> frozenset[str]:
        """The folded words in which a name can end, numbers aside: "henry" for Henry V."""
        data = self.data
        groups = [*data.work_names.values(), *data.author_names.values()]
        names = [name for group in groups for name in group]
        names += [work.abbreviation for work in data.works.values()]
        worded = ([word for word in folded_words(name) if not word.isdigit()] for name in names)
        return frozenset(words[-1] for words in worded if words)
