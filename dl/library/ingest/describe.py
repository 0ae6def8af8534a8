"""What the catalogue learns from a document: which works it holds, and statements about them."""

import re
from collections.abc import Iterable, Iterator

from dl.citation.names import KnownWork, Names
from dl.citation.parser import split_mentions
from dl.language.slugs import slug
from dl.library.catalogue.records import author_id
from dl.library.ingest.analyse import AnalysedDocument, AnalysedPart
from dl.model.errors import DlError
from dl.model.statements import (
    AUTHOR,
    DL,
    HEADER,
    INVENTORY,
    NAMES,
    PART,
    PROPERTIES,
    TYPE,
    VERSION,
    WORK,
    Statement,
    iri_of,
    iri_within,
)
from dl.structure.mapping.metadata import COMMENTARY

_VERSION_FIELDS = ("author", "editor", "translator", "date", "publisher", "source", "licence")
_REMARK = re.compile(r"\s*\([^()]*\)$")


class Describer:
    def __init__(self, analysis: AnalysedDocument, names: Names) -> None:
        self._analysis = analysis
        self._names = names
        self._inventory = analysis.inventory
        stem = re.sub(r"\.(osis|usfx|zefania|tei)$", "", analysis.job.path.stem)
        self._title = analysis.metadata.get("title", [stem])[0]
        self._author = analysis.metadata.get("author", [""])[0]
        self.works = [self._work_of(part) for part in analysis.parts]
        """The work of each part."""

    def subject(self, version: str, at: int) -> str:
        """A part's resource: the version itself, unless the file holds several works."""
        iri = iri_of("version", version)
        return iri_within(iri, self.works[at]) if self._analysis.parts[at].label else iri

    def statements(self, version: str) -> Iterator[Statement]:
        iri = iri_of("version", version)
        yield from self._about_version(iri)
        for at, (part, work) in enumerate(zip(self._analysis.parts, self.works, strict=True)):
            yield from _about_part(self.subject(version, at), iri, part, work)
            yield from self._about_work(work, part)

    def _work_of(self, part: AnalysedPart) -> str:
        names = self._names
        urn = self._inventory.work
        if urn and self._inventory.comments_on:
            return (
                self._inventory.version or urn
            )  # it shares its work's URN, and is no version of it
        if urn:
            return known.id if (known := names.by_urn(urn)) else urn
        if part.label:
            return part.known_work or self._new_id(self._title_of(part))
        if known := names.identify(self._title, self._author or None):
            return known.id
        declared = self._analysis.metadata.get("id", [""])[0]
        return slug(declared) if slug(declared) and not self._author else self._new_id(self._title)

    def _new_id(self, title: str) -> str:
        own = slug(_REMARK.sub("", title) or title) or "untitled"
        surname = slug(self._author.split(",")[0]).rpartition("-")[2]
        name = f"{surname}.{own}" if surname and not own.startswith(surname) else own
        return f"{name}-work" if self._names.work(name) else name

    def _title_of(self, part: AnalysedPart) -> str:
        if part.label and not self._inventory.work:
            is_code = part.label.isupper() or part.label.isdecimal()
            return part.heading if part.heading and is_code else part.label
        return _REMARK.sub("", self._title) or self._title

    def _about_version(self, iri: str) -> Iterator[Statement]:
        analysis = self._analysis
        inventory = self._inventory
        yield Statement(iri, TYPE, VERSION, True, rank=HEADER)
        yield from _say(iri, HEADER, title=[self._title], language=[analysis.language])
        yield from _say(iri, HEADER, mapping=[analysis.mapping])
        yield from _say(iri, HEADER, identifier=analysis.metadata.get("id", ()))
        yield from _say(iri, HEADER, **{f: analysis.metadata.get(f, ()) for f in _VERSION_FIELDS})
        yield from _say(
            iri, INVENTORY, title=[inventory.label], description=[inventory.description]
        )
        for work in self._commented_works():
            yield Statement(iri, PROPERTIES["comments-on"], iri_of("work", work), True, rank=HEADER)

    def _commented_works(self) -> Iterator[str]:
        titled = COMMENTARY.search(self._title)
        stated = self._analysis.metadata.get("comments_on", [titled[1] if titled else ""])[0]
        name = self._inventory.comments_on or stated
        try:
            mentions = split_mentions(re.sub("(?i)^the ", "", name), self._names) if name else []
        except DlError:
            return
        yield from (mention.works[0] for mention in mentions if len(mention.works) == 1)

    def _about_work(self, work: str, part: AnalysedPart) -> Iterator[Statement]:
        iri = iri_of("work", work)
        inventory = self._inventory
        known = self._names.work(work)
        yield Statement(iri, TYPE, WORK, True, rank=HEADER)
        titles = [inventory.label] if inventory.comments_on else inventory.work_titles
        yield from _say(iri, INVENTORY, title=titles, language=[inventory.work_language])
        if known:
            yield from _about_known_work(iri, known)
        elif not any(titles):
            yield from _say(iri, HEADER, title=[self._title_of(part)])
        if not known and not part.label:
            yield from _say(iri, HEADER, identifier=self._analysis.metadata.get("id", ()))
        if not known:
            yield from self._about_author(iri)

    def _about_author(self, work: str) -> Iterator[Statement]:
        inventory = self._inventory
        if inventory.work and not inventory.comments_on:
            author = inventory.author
        else:
            author = author_id(self._names, self._author)
        known_name = self._names.author_name(author) or ""
        if known_name or inventory.author_names or self._author:
            iri = iri_of("author", author)
            yield from _authorship(work, iri, HEADER)
            yield from _say(iri, NAMES, name=[known_name])
            yield from _say(
                iri, INVENTORY, name=() if inventory.comments_on else inventory.author_names
            )
            yield from _say(iri, HEADER, name=[self._author])


def _about_known_work(iri: str, known: KnownWork) -> Iterator[Statement]:
    yield from _say(iri, NAMES, title=[known.title], language=[known.language])
    yield from _say(iri, NAMES, collection=[known.collection], abbreviation=[known.abbreviation])
    if known.author:
        yield from _authorship(iri, iri_of("author", known.author), NAMES)
        yield from _say(iri_of("author", known.author), NAMES, name=[known.author_name or ""])


def _authorship(work: str, author: str, rank: int) -> Iterator[Statement]:
    yield Statement(work, PROPERTIES["author"], author, True, rank=rank)
    yield Statement(author, TYPE, AUTHOR, True, rank=HEADER)


def _about_part(iri: str, version: str, part: AnalysedPart, work: str) -> Iterator[Statement]:
    yield Statement(iri, PROPERTIES["work"], iri_of("work", work), True, rank=HEADER)
    yield from _say(iri, HEADER, scheme=[s.name for s in part.schemes], chunking=[part.chunking])
    if iri != version:
        yield from _piece_of(iri, version)
        yield from _say(iri, HEADER, title=[part.heading])
    for unit in part.described:
        piece = iri_within(iri, ".".join(unit.unique_path))
        yield from _piece_of(piece, iri)
        yield from _say(piece, HEADER, title=[unit.heading])
        for name, value in unit.data:
            is_iri = re.fullmatch(r"[a-z]+:[^\s<>\"{}|\\^`]+[/#][A-Za-z_][\w.-]*", name)
            predicate = name if is_iri else PROPERTIES.get(name, f"{DL}unit-{slug(name)}")
            yield Statement(piece, predicate, value, rank=HEADER)


def _piece_of(piece: str, whole: str) -> Iterator[Statement]:
    yield Statement(piece, TYPE, PART, True, rank=HEADER)
    yield Statement(piece, PROPERTIES["part-of"], whole, True, rank=HEADER)


def _say(subject: str, rank: int, **properties: Iterable[str]) -> Iterator[Statement]:
    for name, values in properties.items():
        for value in filter(None, values):
            yield Statement(subject, PROPERTIES[name], value, rank=rank)
