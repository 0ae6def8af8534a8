"""Tables that link the numberings of a work, such as those of the Psalms."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from dl.citation.datafiles import TomlTable, read_table
from dl.citation.names.normalise import name_key
from dl.support import toml_checks as checks
from dl.support.shipped import CORPUS
from dl.support.toml_files import toml_files

UnitPath = tuple[str, ...]
_Verse = tuple[int, int]

_SIDE = r"([0-9]{1,6})(?:-([0-9]{1,6})|:([0-9]{1,6})(?:-([0-9]{1,6}))?)?"
_ROW = re.compile(rf"\s*{_SIDE}\s*=\s*{_SIDE}\s*")
_PROBE = re.compile(r"[^\s:]+(?::[^\s:]+)*")
_LONGEST_ROW = 2000
# Stands for the verse in links that hold for every verse of a chapter.
_ANY = -1


class _Links:
    """Which verses of one numbering answer to which of another. The rest are numbered alike."""

    def __init__(self, pairs: Sequence[tuple[_Verse, _Verse]]) -> None:
        self.chapters: dict[int, dict[int, list[_Verse]]] = {}
        self.reached = {target[0] for _, target in pairs}
        for (chapter, verse), target in pairs:
            self.chapters.setdefault(chapter, {}).setdefault(verse, []).append(target)

    def follow(self, chapter: int, verse: int) -> list[_Verse]:
        verses = self.chapters.get(chapter)
        if verses is None:
            return [] if chapter in self.reached else [(chapter, verse)]
        if _ANY in verses:
            return [(target, verse) for target, _ in verses[_ANY]]
        if verse == _ANY:
            return [target for targets in verses.values() for target in targets]
        return verses.get(verse, [])


@dataclass(frozen=True)
class _Numbering:
    has: tuple[UnitPath, ...]
    lacks: tuple[UnitPath, ...]
    pairs: Sequence[tuple[_Verse, _Verse]]
    to_base: _Links
    from_base: _Links


_Works = dict[str, dict[str, _Numbering]]


class Concordances:
    """The numberings of the works that have several. Shipped files are read on first use."""

    def __init__(self, extended: _Works | None) -> None:
        self._extended = extended

    @classmethod
    def load(cls, folders: Sequence[Path] = ()) -> "Concordances":
        """The shipped tables with those in `folders`. Raises MappingError for a faulty file."""
        files = toml_files(folders)
        return cls(_read(files, _shipped()) if files else None)

    @property
    def _works(self) -> _Works:
        return self._extended or _shipped()

    def numberings(self, work_id: str) -> tuple[str, ...]:
        """The names of a work's numberings, the default first."""
        return tuple(self._works.get(name_key(work_id), ()))

    def convert(
        self, work_id: str, source: str, target: str, path: UnitPath
    ) -> tuple[UnitPath, UnitPath] | None:
        """The first and last unit in `target` for a chapter or verse in `source`, if any."""
        numberings = self._works.get(name_key(work_id), {})
        if source not in numberings or target not in numberings:
            return None
        if source == target:
            return path, path
        if len(path) not in (1, 2) or not all(re.fullmatch("[0-9]{1,6}", each) for each in path):
            return None
        origin = numberings[source]
        goal = numberings[target]
        found = _follow(origin, goal, (int(path[0]), int(path[1]) if path[1:] else _ANY))
        if not found:
            return None
        first, last = min(found), max(found)
        if len(path) == 1 and _are_whole(found, int(path[0]), goal, origin):
            return (str(first[0]),), (str(last[0]),)
        return _path(first), _path(last)

    def recognise(self, work_id: str, has: Callable[[UnitPath], bool]) -> str | None:
        """The numbering of a version, given a test of whether it has a unit. None if in doubt."""
        fitting = [
            name
            for name, numbering in self._works.get(name_key(work_id), {}).items()
            if any(map(has, numbering.has)) and not any(map(has, numbering.lacks))
        ]
        return fitting[0] if len(fitting) == 1 else None


def _follow(source: _Numbering, target: _Numbering, verse: _Verse) -> list[_Verse]:
    bases = source.to_base.follow(*verse)
    return [found for base in bases for found in target.from_base.follow(*base)]


def _are_whole(found: list[_Verse], chapter: int, target: _Numbering, source: _Numbering) -> bool:
    """Whether the chapters that were reached hold nothing but the chapter that led to them."""
    reached = {each for each, _ in found}
    return all(
        back == chapter for each in reached for back, _ in _follow(target, source, (each, _ANY))
    )


def _path(verse: _Verse) -> UnitPath:
    return tuple(str(number) for number in verse if number != _ANY)


@cache
def _shipped() -> _Works:
    return _read(toml_files([CORPUS / "concordances"]), {})


_check_numbering = checks.table(
    {"like": checks.text, **dict.fromkeys(("has", "lacks", "rows"), checks.text_list)}
)
_check_file = checks.table(
    {"work": checks.text, "numberings": checks.table_of(_check_numbering)},
    required=("work", "numberings"),
)


def _read(paths: Sequence[Path], base: _Works) -> _Works:
    works = {id: dict(numberings) for id, numberings in base.items()}
    for path in paths:
        file = read_table(path, _check_file)
        tables = file.child("numberings")
        numberings = works.setdefault(name_key(file.values["work"]), {})
        for name in tables.values:
            numberings[name] = _read_numbering(tables.child(name), numberings)
    return works


def _read_numbering(table: TomlTable, earlier: dict[str, _Numbering]) -> _Numbering:
    pairs = [pair for row in table.texts("rows") for pair in _pairs(row, table)]
    if "like" in table.values:
        if table.values["like"] not in earlier:
            raise table.fault("like", f"no earlier numbering is called {table.values['like']!r}")
        own = {source[0] for source, _ in pairs}
        pairs += [pair for pair in earlier[table.values["like"]].pairs if pair[0][0] not in own]
    to_base = _Links(pairs)
    from_base = _Links([(base, verse) for verse, base in pairs])
    for chapter, verses in [*to_base.chapters.items(), *from_base.chapters.items()]:
        if _ANY in verses and len(verses) > 1:
            raise table.fault("rows", f"chapter {chapter} is linked both whole and by verse")
    return _Numbering(_probes(table, "has"), _probes(table, "lacks"), pairs, to_base, from_base)


def _probes(table: TomlTable, key: str) -> tuple[UnitPath, ...]:
    for probe in table.texts(key):
        if not _PROBE.fullmatch(probe):
            raise table.fault(key, f'{probe!r} is not a unit such as "118:176"')
    return tuple(tuple(probe.split(":")) for probe in table.texts(key))


def _pairs(row: str, table: TomlTable) -> list[tuple[_Verse, _Verse]]:
    found = _ROW.fullmatch(row)
    if not found or bool(found[3]) != bool(found[7]):
        raise table.fault("rows", f'{row!r} is not like "10-112 = 11-113" or "9:22-39 = 10:1-18"')
    own = _units(found.groups()[:4])
    base = _units(found.groups()[4:])
    if not own or not base:
        raise table.fault("rows", f"{row!r} runs backwards or over more than {_LONGEST_ROW} units")
    if len(own) == len(base):
        return list(zip(own, base, strict=True))
    if found[3] and 1 in (len(own), len(base)):
        return [(one, other) for one in own for other in base]
    raise table.fault("rows", f"{row!r} sets {len(own)} units against {len(base)}")


def _units(side: Sequence[str | None]) -> list[_Verse]:
    chapter, last_chapter, verse, last_verse = side
    first = int(verse or chapter or 0)
    numbers = range(first, int(last_verse or last_chapter or first) + 1)
    if len(numbers) > _LONGEST_ROW:
        return []
    return [(int(chapter or 0), number) if verse else (number, _ANY) for number in numbers]
