"""Concordances: the tables that link the numberings of a work, such as those of the Bible.

The shipped tables are read one book at a time, when a lookup first needs them.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TypeVar

from dl.citation.concordance_rows import read_chapters, read_rows, read_verses
from dl.citation.datafiles import TomlTable, read_table
from dl.citation.names.normalise import name_key
from dl.citation.numbering import EVERY_VERSE, ChapterLinks, Numbering, Verse
from dl.citation.verse_lengths import base_lengths
from dl.model.labels import LabelPath
from dl.support import toml_checks as checks
from dl.support.shipped import CORPUS
from dl.support.toml_files import toml_files

T = TypeVar("T")
_SHIPPED = CORPUS / "concordances"
_PROBE = re.compile(r"[^\s:]+(?::[^\s:]+)*")
_EXTENDED_BY_DEFAULT = ("ps",)
"""Librarians' files for the Psalms have always been written against the shipped base."""


@dataclass(frozen=True)
class NumberingDefinition:
    """What a file says of one numbering of one work."""

    work: str
    name: str
    title: str
    rows: dict[int, ChapterLinks]
    has_shipped_base: bool
    languages: tuple[str, ...] = ()
    """The languages whose versions usually follow it; with "*", it is no surprise in any."""
    has: tuple[LabelPath, ...] = ()
    lacks: tuple[LabelPath, ...] = ()
    absent: frozenset[Verse] = frozenset()
    uncertain: frozenset[int] = frozenset()
    """The chapters for which no reliable table is known."""

    @cached_property
    def numbering(self) -> Numbering:
        """The numbering, with every verse spelled out if the base's chapters are known."""
        chapters = _every_verse(self.work, self.rows) if self.has_shipped_base else self.rows
        unsure = {chapter: frozenset(chapters.get(chapter, ())) for chapter in self.uncertain}
        title = f"the {self.title} numbering"
        return Numbering(self.work, self.name, title, chapters, unsure, self.absent)


@dataclass(frozen=True)
class Concordance:
    """The numberings of one work, the default first. Most works have none."""

    definitions: dict[str, NumberingDefinition] = field(default_factory=dict)
    has_shipped_base: bool = False
    """Whether its rows lead to the base numbering of the shipped tables and verse lengths."""
    shares_verses_with: tuple[str, ...] = ()
    """Works that hold some of its verses in some numbering, as Daniel does Susanna's."""

    def numbering(self, name: str) -> Numbering:
        """The numbering of a name that is in `definitions`."""
        return self.definitions[name].numbering


class Concordances:
    """The concordance of each work: the librarian's if there is one, or else the shipped one."""

    def __init__(self, own: dict[str, Concordance]) -> None:
        self._own = own

    @classmethod
    def load(cls, folders: Sequence[Path] = ()) -> "Concordances":
        """The shipped tables with those in `folders`. Raises MappingError for a faulty file."""
        own: dict[str, Concordance] = {}
        for path in toml_files(folders):
            file = read_table(path, _check_file)
            work = name_key(file.values["work"])
            if work not in own:
                extends = file.values.get("extends", work in _EXTENDED_BY_DEFAULT)
                own[work] = _shipped(work) if extends else Concordance()
            own[work] = _extended(own[work], work, file)
        return cls(own)

    def of(self, work_id: str) -> Concordance:
        """A work's concordance, which is empty if the work has only one numbering."""
        work = name_key(work_id)
        return self._own.get(work) or _shipped(work)

    def numberings(self, work_id: str) -> tuple[str, ...]:
        """The names of a work's numberings, the default first."""
        return tuple(self.of(work_id).definitions)

    def all_names(self) -> list[str]:
        """The name of every numbering of any work."""
        own = (name for concordance in self._own.values() for name in concordance.definitions)
        return list(dict.fromkeys((*_bible().child("numberings").values, *own)))


_LIST_KEYS = ("rows", "absent", "uncertain", "has", "lacks", "languages")
_check_numberings = checks.table_of(
    checks.table(
        {
            "like": checks.text,
            "title": checks.text,
            **dict.fromkeys(_LIST_KEYS, checks.text_list),
        }
    )
)
_check_file = checks.table(
    {
        "work": checks.text,
        "extends": checks.flag,
        "shares_verses_with": checks.text_list,
        "numberings": _check_numberings,
    },
    required=("work", "numberings"),
)
_check_bible = checks.table({"works": checks.text_list, "numberings": _check_numberings})


@cache
def _bible() -> TomlTable:
    return read_table(_SHIPPED / "bible.toml", _check_bible)


def _shipped(work: str) -> Concordance:
    return _shipped_book(work) if work in _bible().values["works"] else Concordance()


@cache
def _shipped_book(work: str) -> Concordance:
    """Every book has all the Bible's numberings; its own file, if any, has the rows."""
    common = _extended(Concordance(has_shipped_base=True), work, _bible())
    path = _SHIPPED / "bible" / f"{work}.toml"
    return _extended(common, work, read_table(path, _check_file)) if path.exists() else common


def _extended(concordance: Concordance, work: str, file: TomlTable) -> Concordance:
    """A concordance with the numberings of a file, which replace any of the same names."""
    definitions = dict(concordance.definitions)
    tables = file.child("numberings")
    for name in tables.values:
        blank = NumberingDefinition(work, name, name, {}, concordance.has_shipped_base)
        definitions[name] = _read_definition(
            tables.child(name), definitions.get(name, blank), definitions
        )
    shared = (*concordance.shares_verses_with, *map(name_key, file.texts("shares_verses_with")))
    return Concordance(definitions, concordance.has_shipped_base, shared)


def _read_definition(
    table: TomlTable, former: NumberingDefinition, earlier: dict[str, NumberingDefinition]
) -> NumberingDefinition:
    rows = _read_list(table, "rows", partial(read_rows, former.work))
    absent = _read_list(table, "absent", partial(read_verses, former.work))
    uncertain = _read_list(table, "uncertain", read_chapters)
    if (like := table.values.get("like")) is not None:
        if like not in earlier:
            raise table.fault("like", f"no earlier numbering is called {like!r}")
        uncertain |= earlier[like].uncertain - set(rows)
        absent |= {verse for verse in earlier[like].absent if verse.chapter not in rows}
        rows = earlier[like].rows | rows
    return replace(
        former,
        title=table.values.get("title") or former.title,
        languages=tuple(table.texts("languages")) or former.languages,
        rows=rows,
        has=_read_probes(table, "has"),
        lacks=_read_probes(table, "lacks"),
        absent=absent,
        uncertain=uncertain,
    )


def _read_probes(table: TomlTable, key: str) -> tuple[LabelPath, ...]:
    for probe in table.texts(key):
        if not _PROBE.fullmatch(probe):
            raise table.fault(key, f'{probe!r} is not a unit such as "118:176"')
    return tuple(tuple(probe.split(":")) for probe in table.texts(key))


def _read_list(table: TomlTable, key: str, read: Callable[[list[str]], T]) -> T:
    try:
        return read(table.texts(key))
    except ValueError as error:
        raise table.fault(key, str(error)) from None


def _every_verse(work: str, rows: dict[int, ChapterLinks]) -> dict[int, ChapterLinks]:
    """Rows, with whole chapters spelled out by verse, and the chapters that keep their numbers."""
    reached = {base[:2] for links in rows.values() for bases in links.values() for base in bases}
    chapters = {
        chapter: _whole_chapter(work, chapter)
        for chapter in base_lengths(work)
        if (work, chapter) not in reached
    }
    for chapter, links in rows.items():
        whole = links.get(EVERY_VERSE)
        chapters[chapter] = (_whole_chapter(*whole[0][:2]) or links) if whole else links
    return chapters


@cache
def _whole_chapter(work: str, chapter: int) -> ChapterLinks:
    count = len(base_lengths(work).get(chapter, ()))
    return {number: (Verse(work, chapter, number),) for number in range(1, count + 1)}
