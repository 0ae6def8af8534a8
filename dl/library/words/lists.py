"""Importing parses, gazetteers, terms and cross-references. They apply to every document."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path

from dl.citation.cross_reference_files import credit_in, read_cross_references
from dl.citation.parser import split_mentions
from dl.language import folding
from dl.language.codes import guess_language, language_code
from dl.language.gazetteer_files import Gazetteer
from dl.language.parse_files import read_parses
from dl.language.perseus_parses import read_xml_parses
from dl.language.tables import read_text_file
from dl.language.term_files import read_terms
from dl.language.words import first_key, language_of, words_of
from dl.library.context import LibraryContext
from dl.library.lookup.former_ids import present_version
from dl.model.citations import CrossReference
from dl.model.errors import DocumentError, NotFoundError, RequestError
from dl.model.words import NamedSubject, Parse
from dl.store.cross_references import CrossReferences
from dl.store.database import Row
from dl.store.entries import Entries
from dl.store.gazetteers import Gazetteers
from dl.store.lists import Imported, Lists
from dl.support.messages import count_of

PassageRows = dict[str, list[tuple[str, str]]]
"""For a citation as a gazetteer has it, each work's id with a citation of that work alone."""

MAX_BYTES = 2**29
_NO_TEXT = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_XML_START = re.compile(rb"[\xef\xbb\xbf\xfe\xff\0\s]*<")
_FAIR_SAMPLE = 200
_SUFFIXES = {
    "parses": (".txt", ".conllu", ".conll", ".xml"),
    "places": (".csv", ".tsv", ".json", ".geojson", ".jsonl"),
    "terms": (".csv", ".tsv", ".txt"),
    "cross-references": (".csv", ".tsv", ".txt"),
}


def import_parses(
    library: LibraryContext, paths: Sequence[Path], name: str = "", language: str = ""
) -> Imported:
    """Import tables of parses as one list, replacing any list of the same name."""
    if language and not language_code(language):
        raise RequestError(f"{language!r} is not a language; give a code such as grc or la")
    counted = Counter[tuple[str, Parse]]()
    for data, file in _read_bytes(paths, "parses"):
        parses = Counter(_read_parses(data, file))
        stated = next((parse.language for parse in parses), "")
        code = language_code(language) or stated or _guess_language(parses, file)
        counted.update({(code, parse): count for parse, count in parses.items()})
    rows = list(_parse_rows(counted))
    imported = Imported("parses", name or _default_name(paths), len(rows))
    return _store(library, imported, lambda lists, number: lists.insert_parses(number, rows))


def import_places(
    library: LibraryContext,
    paths: Sequence[Path],
    name: str = "",
    credit: str = "",
    warn: Callable[[str], None] = warnings.warn,
) -> Imported:
    """Import gazetteer files as one list, replacing any list of the same name."""
    gazetteer = Gazetteer()
    for text, file in _read_files(paths, "places"):
        gazetteer.read(text, file)
    if _NO_TEXT.search(credit):
        raise RequestError(f"{credit!r} cannot be shown as a credit")
    credit = credit or "; ".join(sorted(gazetteer.credits))
    name = name or _default_name(paths)
    places = gazetteer.places()
    passages, unread = _read_passages(library, places)
    if unread:
        warn(f"{name}: left out {count_of(len(unread), 'passage')}, as in {unread[0]}")
    return _store_subjects(library, "places", name, places, credit, passages)


def import_terms(library: LibraryContext, paths: Sequence[Path], name: str = "") -> Imported:
    """Import files of terms as one list, replacing any list of the same name."""
    terms = [term for text, file in _read_files(paths, "terms") for term in read_terms(text, file)]
    return _store_subjects(library, "terms", name or _default_name(paths), terms)


def import_cross_references(
    library: LibraryContext, paths: Sequence[Path], name: str = ""
) -> tuple[Imported, int]:
    """Import tables of cross-references as one list. Also return how many were voted down.

    Those are left out. The list is named by the credit in its header, if it has one.
    """
    references: dict[tuple[object, ...], CrossReference] = {}
    for text, file in _read_files(paths, "cross-references"):
        name = name or credit_in(text)
        for reference in read_cross_references(text, file, library.names):
            references.setdefault(reference[:-1], reference)
    kept = [reference for reference in references.values() if reference.votes >= 0]
    imported = Imported("cross-references", name or _default_name(paths), len(kept))
    table = CrossReferences(library.database)
    _store(library, imported, lambda lists, number: table.insert(number, kept))
    return imported, len(references) - len(kept)


def import_headwords(library: LibraryContext, version: str) -> Imported:
    """Make terms of a reference work's headwords. They follow the work when it is replaced."""
    version = present_version(library, version)
    if library.records.version(version) is None:
        raise NotFoundError(f"the library has no version {version!r}; see `dl list`")
    if not (size := Entries(library.database).count(version)):
        raise RequestError(f"{version} has no units named `entry`, and so no headwords")
    return _store(library, Imported("headwords", version, size), lambda lists, number: None)


def remove_list(library: LibraryContext, kind: str, name: str) -> None:
    lists = Lists(library.database)
    with library.writing(), library.database.transaction(write=True):
        if (kind, name) not in [each[:2] for each in lists.all()]:
            raise NotFoundError(f"the library has no {kind} named {name!r}; see `dl import list`")
        lists.delete(Imported(kind, name, 0))


def tag_key(tag: str) -> str:
    """The key of a place's identifier in markup, without its URL scheme or ending."""
    tag = re.sub(r"^pleiades:", "pleiades.stoa.org/places/", tag.strip().lower())
    return "#" + re.sub(r"^(https?://(www\.)?|#)|(/|#this)$", "", tag)


def _default_name(paths: Sequence[Path]) -> str:
    return paths[0].resolve().stem if len(paths) == 1 else paths[0].resolve().parent.name


def _read_parses(data: bytes, file: str) -> Iterator[Parse]:
    if _XML_START.match(data):
        return read_xml_parses(data, file)
    # The formats in plain text are UTF-8 by definition.
    return read_parses(read_text_file(data, file, False), file)


def _read_files(paths: Sequence[Path], kind: str) -> Iterator[tuple[str, str]]:
    return ((read_text_file(data, file, True), file) for data, file in _read_bytes(paths, kind))


def _read_bytes(paths: Sequence[Path], kind: str) -> Iterator[tuple[bytes, str]]:
    for path in paths:
        inside = (each for each in path.rglob("[!.]*") if each.suffix.lower() in _SUFFIXES[kind])
        for file in sorted(inside) if path.is_dir() else [path]:
            try:
                if file.stat().st_size > MAX_BYTES:
                    raise DocumentError(f"{file.name}: larger than {MAX_BYTES >> 20} MB")
                yield file.read_bytes(), file.name
            except OSError as error:
                raise DocumentError(f"{file} cannot be read: {error.strerror}") from None


def _guess_language(parses: Counter[Parse], file: str) -> str:
    """The language of a table's forms. Raises if the sample does not make it clear."""
    common = parses.most_common(2000)
    code = guess_language(" ".join(f"{parse.form} " * min(n, 500) for parse, n in common))
    if parses and code != "grc" and (not code or parses.total() < _FAIR_SAMPLE):
        raise DocumentError(f"{file}: its language is not clear; give it with --lang")
    return code


def _parse_rows(counted: Counter[tuple[str, Parse]]) -> Iterator[Row]:
    merged = Counter[tuple[str, ...]]()
    key_of = cache(folding.index_key)
    for (language, parse), count in counted.items():
        if len(words := words_of(parse.form)) == 1:
            language = language_of(words[0], language)
            form = (language, folding.index_key(words[0]), folding.spelling(words[0], language))
            analysis = (parse.lemma, key_of(parse.lemma), parse.description, parse.meaning)
            merged[*form, *analysis] += count * parse.is_attested
    return ((*row[:-1], count, row[-1]) for row, count in merged.items())


def _store_subjects(
    library: LibraryContext,
    kind: str,
    name: str,
    subjects: list[NamedSubject],
    credit: str = "",
    passages: PassageRows | None = None,
) -> Imported:
    gazetteers = Gazetteers(library.database)

    def insert(lists: Lists, number: int) -> None:
        taken = Counter[str]()
        for named in subjects:
            base = named.subject.identifier or named.subject.title
            taken[base] += 1
            subject = named.subject._replace(identifier=f"{base}~{taken[base]}".removesuffix("~1"))
            names = _name_rows(named._replace(subject=subject), name)
            subject_id = lists.insert_subject(number, subject, names)
            for citation in named.passages:
                gazetteers.insert_passages(subject_id, (passages or {}).get(citation, ()))
        if credit:
            gazetteers.insert_credit(number, credit)

    return _store(library, Imported(kind, name, len(subjects)), insert)


def _read_passages(
    library: LibraryContext, places: list[NamedSubject]
) -> tuple[PassageRows, list[str]]:
    """The rows for the places' listed passages, and a message for each that cannot be read."""
    rows: PassageRows = {}
    unread = []
    for place in places:
        for citation in place.passages:
            try:
                mentions = split_mentions(citation, library.names)
            except (NotFoundError, RequestError) as error:
                unread.append(f"the record of {place.subject.title!r}: {error}")
                continue
            rows[citation] = [
                (work, f"{each.name} {each.place}") for each in mentions for work in each.works
            ]
    return rows, unread


def _name_rows(named: NamedSubject, source: str) -> list[Row]:
    subject, names, tags, _ = named
    if _NO_TEXT.search("".join((*subject[:3], *names, *tags))):
        raise DocumentError(f"{source}: the record of {subject.title!r} has control characters")
    rows = [(name, key) for name in dict.fromkeys(names) for key in first_key(name)]
    if not rows:
        raise DocumentError(f"{source}: the name {subject.title!r} has no word in it")
    return [*rows, *((tag, tag_key(tag)) for tag in dict.fromkeys([subject.identifier, *tags]))]


def _store(
    library: LibraryContext, imported: Imported, insert: Callable[[Lists, int], None]
) -> Imported:
    """A list takes the place of an earlier one of its kind and name."""
    if _NO_TEXT.search(imported.name):
        raise RequestError(f"{imported.name!r} cannot be shown as a name; give one with --name")
    if not imported.size:
        raise DocumentError(f"{imported.name}: no {imported.kind} were found in it")
    lists = Lists(library.database)
    with library.writing(), library.database.transaction(write=True):
        insert(lists, lists.replace(imported))
    return imported
