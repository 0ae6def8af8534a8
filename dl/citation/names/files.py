"""Reads and checks the TOML files of names. docs/names.md describes their format."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from dl.citation.datafiles import TomlTable, read_table
from dl.citation.names.normalise import WORD, folded_words, name_key
from dl.language.codes import language_code
from dl.model.errors import MappingError
from dl.support import toml_checks as checks

CODE_SYSTEMS = ("osis", "usfm", "ces", "number")
STYLES = ("bible", "classical")

_text_or_list = checks.of_type("text or a list", str, list)


def _check_names(value: Any, key: str) -> list[str]:
    """A list of names, or one text with `|` between them."""
    if isinstance(_text_or_list(value, key), str):
        value = value.split("|")
    names = [" ".join(name.split()) for name in checks.text_list(value, key)]
    for name in names:
        if not WORD.search(name):
            raise MappingError(f"the name {name!r} has no letter or digit", key=key)
    return names


def _check_work(value: Any, key: str) -> Any:
    """A table, or only the work's names."""
    return _check_work_table(value if isinstance(value, dict) else {"names": value}, key)


_INHERITED = {
    "collection": checks.text,
    "language": checks.text,
    "style": checks.one_of(*STYLES),
    "needs_author": checks.flag,
}
_check_edition = checks.table(
    {"title": checks.text, "language": checks.text, "credits": checks.regex}, required=["title"]
)
_check_work_table = checks.table(
    {
        **_INHERITED,
        "names": _check_names,
        "abbreviation": checks.text,
        "urns": checks.text_list,
        "parts": checks.regex,
        "editions": checks.table_of(_check_edition),
        "chapters": checks.integer,
        "osis": checks.text,
        "usfm": checks.text,
        "ces": checks.text,
        "number": checks.integer,
    }
)
_check_works = checks.table_of(_check_work)
_check_author = checks.table(
    {**_INHERITED, "names": _check_names, "default": checks.text, "works": _check_works}
)
_check_tradition = checks.table(
    {
        "names": _check_names,
        "language": checks.text,
        "numbering": checks.text,
        "books": checks.table_of(_check_names),
    }
)
_check_file = checks.table(
    {
        **_INHERITED,
        "fillers": checks.text,
        "common_titles": checks.text,
        "doubtful": checks.text,
        "introducers": checks.text,
        "authors": checks.table_of(_check_author),
        "works": _check_works,
        "traditions": checks.table_of(_check_tradition),
    }
)


@dataclass(frozen=True)
class KnownEdition:
    """An edition of a work that comes in pieces. `name` is the last component of its URN."""

    name: str
    title: str
    language: str = ""
    credits: str = ""
    """A regular expression for a name in the header of each of its pieces, such as the editor's."""


@dataclass(frozen=True)
class KnownWork:
    """A work that has names, whether or not a library holds it."""

    id: str
    title: str
    author: str | None
    author_name: str | None
    abbreviation: str
    style: str
    collection: str
    order: int
    language: str
    single_chapter: bool = False
    urns: tuple[str, ...] = ()
    parts: str | None = None
    editions: tuple[KnownEdition, ...] = ()
    chapters: int | None = None
    needs_author: bool = False
    """Whether its abbreviations name it, and its title identifies a file, only with the author."""


@dataclass(frozen=True)
class Tradition:
    """A form of the Bible that citations name before the book, such as the Vulgate."""

    language: str
    numbering: str
    books: dict[str, str] = field(hash=False)
    """Work ids by the keys of the names that mean another book here: "Jn." is Jonah in the LXX."""


@dataclass
class NameData:
    """The combined content of files of names. Dictionaries of None are ordered sets."""

    works: dict[str, KnownWork] = field(default_factory=dict)
    work_names: dict[str, tuple[str, ...]] = field(default_factory=dict)
    author_names: dict[str, tuple[str, ...]] = field(default_factory=dict)
    default_works: dict[str, str] = field(default_factory=dict)
    codes: dict[tuple[str, str], str] = field(default_factory=dict)
    fillers: dict[str, None] = field(default_factory=dict)
    common_titles: dict[str, None] = field(default_factory=dict)
    doubtful: dict[str, None] = field(default_factory=dict)
    introducers: dict[str, None] = field(default_factory=dict)
    traditions: dict[str, Tradition] = field(default_factory=dict)
    sources: dict[str, TomlTable] = field(default_factory=dict)


def read_names(paths: Iterable[Path], base: NameData | None = None) -> NameData:
    """Return a copy of `base` with the files' content added. Later files add to earlier ones."""
    data = NameData()
    if base:
        data = NameData(**{key: dict(value) for key, value in vars(base).items()})
    for path in paths:
        file = read_table(path, _check_file)
        settings = _inherit({}, file)
        _add_words(data, file.values)
        authors = file.child("authors")
        for author in authors.values:
            _add_author(data, author, authors.child(author), settings)
        _add_works(data, file.child("works"), None, settings)
        traditions = file.child("traditions")
        for tradition in traditions.values:
            _add_tradition(data, traditions.child(tradition))
    return data


def is_abbreviation(name: str) -> bool:
    """Whether a name is abbreviated, which the files show by a final full stop."""
    return name.endswith(".")


def _add_words(data: NameData, values: dict[str, Any]) -> None:
    def keys(name: str) -> dict[str, None]:
        return dict.fromkeys(map(name_key, values.get(name, "").split("|")))

    data.fillers |= dict.fromkeys(folded_words(values.get("fillers", "")))
    data.introducers |= dict.fromkeys(folded_words(values.get("introducers", "")))
    data.common_titles |= keys("common_titles")
    data.doubtful |= keys("doubtful")


def _add_tradition(data: NameData, table: TomlTable) -> None:
    books = table.child("books")
    works: dict[str, str] = {}
    for work in books.values:
        if work not in data.works:
            raise books.fault(work, "is not the id of a work")
        works |= dict.fromkeys(map(name_key, books.texts(work)), work)
    stated = table.values.get("language", "")
    language = language_code(stated)
    if stated and not language:
        raise table.fault("language", f"{stated!r} is not a language; give a code such as la")
    tradition = Tradition(language, table.values.get("numbering", ""), works)
    data.traditions |= dict.fromkeys(map(name_key, _names(table, ())), tradition)


def _short_name(names: tuple[str, ...]) -> str:
    return next(filter(is_abbreviation, names), names[0])


def _inherit(settings: dict[str, Any], table: TomlTable) -> dict[str, Any]:
    return settings | {key: table.values[key] for key in _INHERITED if key in table.values}


def _names(table: TomlTable, earlier: tuple[str, ...]) -> tuple[str, ...]:
    names = (*earlier, *table.texts("names"))
    if not names:
        raise table.fault("names", "is missing, and no earlier file has this id")
    return names


def _add_author(data: NameData, author: str, table: TomlTable, settings: dict[str, Any]) -> None:
    data.author_names[author] = _names(table, data.author_names.get(author, ()))
    if "default" in table.values:
        data.default_works[author] = f"{author}.{table.values['default']}"
    _add_works(data, table.child("works"), author, _inherit(settings, table))
    if "default" in table.values and data.default_works[author] not in data.works:
        raise table.fault("default", f"{table.values['default']!r} is not a work of this author")


def _add_works(
    data: NameData, works: TomlTable, author: str | None, settings: dict[str, Any]
) -> None:
    for key, values in works.values.items():
        table = works.child(key)
        work_id = f"{author}.{key}" if author else key
        if work_id not in data.works and work_id.lower() in data.works:
            raise works.fault(key, f"ids keep their case; this work is {work_id.lower()}")
        data.work_names[work_id] = _names(table, data.work_names.get(work_id, ()))
        if work_id in data.works:
            work = replace(data.works[work_id], **_inherit({}, table))
        else:
            work = _new_work(data, work_id, author, _inherit(settings, table))
        has_details = values.keys() != {"names"}
        data.works[work_id] = _with_details(work, table) if has_details else work
        data.sources[work_id] = table
        for system in CODE_SYSTEMS:
            if system in values:
                data.codes[system, str(values[system]).lower()] = work_id


def _new_work(
    data: NameData, work_id: str, author: str | None, settings: dict[str, Any]
) -> KnownWork:
    names = data.work_names[work_id]
    abbreviation = _short_name(names)
    if author:
        short_author = _short_name(data.author_names[author])
        is_default = data.default_works.get(author) == work_id
        abbreviation = short_author if is_default else f"{short_author} {abbreviation}"
    return KnownWork(
        id=work_id,
        title=names[0],
        author=author,
        author_name=data.author_names[author][0] if author else None,
        abbreviation=abbreviation,
        style=settings.get("style", "classical"),
        collection=settings.get("collection", ""),
        order=len(data.works),
        language=settings.get("language", ""),
        needs_author=settings.get("needs_author", False),
        urns=(work_id,) if work_id.startswith("urn:cts:") else (),
    )


def _with_details(work: KnownWork, table: TomlTable) -> KnownWork:
    values = table.values
    chapters = values.get("chapters", work.chapters)
    if chapters is not None and chapters < 1:
        raise table.fault("chapters", f"must be at least 1, not {chapters}")
    if not WORD.search(values.get("abbreviation", work.abbreviation)):
        raise table.fault("abbreviation", "has no letter or digit")
    for urn in table.texts("urns"):
        if not re.fullmatch(r"urn:cts:[^:\s]+:[^:.\s]+\.[^:.\s]+", urn):
            raise table.fault("urns", f"{urn!r} is not the CTS URN of a work")
    return replace(
        work,
        abbreviation=values.get("abbreviation", work.abbreviation),
        urns=(*work.urns, *table.texts("urns")),
        parts=values.get("parts", work.parts),
        editions=(*_editions(table), *work.editions),
        chapters=chapters,
        single_chapter=chapters == 1,
    )


def _editions(work: TomlTable) -> list[KnownEdition]:
    editions = work.child("editions")
    for name in editions.values:
        if not re.fullmatch(r"[\w-]+", name):
            raise editions.fault(name, "ends a URN, so it has only letters, digits and hyphens")
    return [KnownEdition(name, **values) for name, values in editions.values.items()]
