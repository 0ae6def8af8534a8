"""The catalogue's statements about a document and the works that it holds."""

import re
from collections.abc import Iterable, Iterator, Sequence

from dl.citation.names import KnownWork, Names
from dl.citation.parser import split_mentions
from dl.language.slugs import slug
from dl.library.catalogue.records import author_id
from dl.library.ingest.analyse import AnalysedDocument, AnalysedPart
from dl.library.ingest.identity.claims import work_title
from dl.library.ingest.verse_headings import book_in_title
from dl.model.errors import DlError
from dl.model.identity import Claim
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
_ORIGIN_FIELDS = ("origin_date", "origin_place", "material")


class Describer:
    """Turns an analysed document's header, inventory and headings into statements."""

    def __init__(
        self, analysis: AnalysedDocument, names: Names, version: str, claims: Sequence[Claim]
    ) -> None:
        """`claims` gives the work of each part."""
        self._analysis = analysis
        self._names = names
        self._inventory = analysis.inventory
        self._title = analysis.title
        self._author = analysis.author
        self._iri = iri_of("version", version)
        self.claims = claims

    def subject(self, claim: Claim) -> str:
        """A part's IRI, which is the version's own unless the file holds several works."""
        return iri_within(self._iri, claim.work) if claim.label else self._iri

    def statements(self) -> Iterator[Statement]:
        """Every statement about the version, its parts, their works and their authors."""
        yield from self._about_version(self._iri)
        for part, claim in zip(self._analysis.parts, self.claims, strict=True):
            yield from _about_part(self.subject(claim), self._iri, part, claim.work)
            yield from self._about_work(claim, part)

    def _about_version(self, iri: str) -> Iterator[Statement]:
        analysis = self._analysis
        inventory = self._inventory
        yield Statement(iri, TYPE, VERSION, is_resource=True, rank=HEADER)
        yield from _literals(iri, HEADER, title=[self._title], language=[analysis.language])
        yield from _literals(iri, HEADER, mapping=[analysis.mapping])
        yield from _literals(iri, HEADER, identifier=analysis.metadata.get("id", ()))
        yield from _literals(iri, HEADER, identifier=analysis.metadata.get("identifier", ()))
        yield from _literals(
            iri, HEADER, **{field: analysis.metadata.get(field, ()) for field in _VERSION_FIELDS}
        )
        for field in _ORIGIN_FIELDS:
            values = analysis.metadata.get(field, ())
            yield from _literals(iri, HEADER, **{field.replace("_", "-"): values})
        yield from _literals(
            iri, INVENTORY, title=[inventory.label], description=[inventory.description]
        )
        for work in self._commented_works():
            yield Statement(
                iri, PROPERTIES["comments-on"], iri_of("work", work), is_resource=True, rank=HEADER
            )

    def _commented_works(self) -> Iterator[str]:
        titled = COMMENTARY.search(self._title)
        stated = self._analysis.metadata.get("comments_on", [titled[1] if titled else ""])[0]
        name = self._inventory.comments_on or stated
        citations = (citation for part in self._analysis.parts for citation in part.citations)
        has_verse_headings = any(citation.is_verse_heading for citation in citations)
        if has_verse_headings and (book := book_in_title(name or self._title, self._names)):
            yield book
            return
        try:
            mentions = split_mentions(re.sub("(?i)^the ", "", name), self._names) if name else []
        except DlError:
            return
        yield from (mention.works[0] for mention in mentions if len(mention.works) == 1)

    def _about_work(self, claim: Claim, part: AnalysedPart) -> Iterator[Statement]:
        iri = iri_of("work", claim.work)
        inventory = self._inventory
        known = self._names.work(claim.work)
        yield Statement(iri, TYPE, WORK, is_resource=True, rank=HEADER)
        if claim.placement:  # the file speaks of the work that the librarian took it from
            yield from _about_known_work(iri, known) if known else ()
            return
        titles = [inventory.label] if inventory.comments_on else inventory.work_titles
        yield from _literals(iri, INVENTORY, title=titles, language=[inventory.work_language])
        if known:
            yield from _about_known_work(iri, known)
        elif not any(titles):
            yield from _literals(iri, HEADER, title=[work_title(self._analysis, part)])
        if not known and not part.label:
            yield from _literals(iri, HEADER, identifier=self._analysis.metadata.get("id", ()))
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
            yield from _literals(iri, NAMES, name=[known_name])
            yield from _literals(
                iri, INVENTORY, name=() if inventory.comments_on else inventory.author_names
            )
            yield from _literals(iri, HEADER, name=[self._author])


def _about_known_work(iri: str, known: KnownWork) -> Iterator[Statement]:
    yield from _literals(iri, NAMES, title=[known.title], language=[known.language])
    yield from _literals(
        iri, NAMES, collection=[known.collection], abbreviation=[known.abbreviation]
    )
    if known.author:
        yield from _authorship(iri, iri_of("author", known.author), NAMES)
        yield from _literals(iri_of("author", known.author), NAMES, name=[known.author_name or ""])


def _authorship(work: str, author: str, rank: int) -> Iterator[Statement]:
    yield Statement(work, PROPERTIES["author"], author, is_resource=True, rank=rank)
    yield Statement(author, TYPE, AUTHOR, is_resource=True, rank=HEADER)


def _about_part(iri: str, version: str, part: AnalysedPart, work: str) -> Iterator[Statement]:
    yield Statement(iri, PROPERTIES["work"], iri_of("work", work), is_resource=True, rank=HEADER)
    yield from _literals(
        iri, HEADER, scheme=[s.name for s in part.schemes], chunking=[part.chunking]
    )
    if iri != version:
        yield from _part_of(iri, version)
        yield from _literals(iri, HEADER, title=[part.heading])
    for unit in part.described_units:
        resource = iri_within(iri, ".".join(unit.unique_path))
        yield from _part_of(resource, iri)
        yield from _literals(resource, HEADER, title=[unit.heading])
        for name, value in unit.data:
            is_iri = re.fullmatch(r"[a-z]+:[^\s<>\"{}|\\^`]+[/#][A-Za-z_][\w.-]*", name)
            predicate = name if is_iri else PROPERTIES.get(name, f"{DL}unit-{slug(name)}")
            yield Statement(resource, predicate, value, rank=HEADER)


def _part_of(resource: str, whole: str) -> Iterator[Statement]:
    yield Statement(resource, TYPE, PART, is_resource=True, rank=HEADER)
    yield Statement(resource, PROPERTIES["part-of"], whole, is_resource=True, rank=HEADER)


def _literals(subject: str, rank: int, **properties: Iterable[str]) -> Iterator[Statement]:
    """A statement for each value that is not empty, of each property given by short name."""
    for name, values in properties.items():
        for value in values:
            if value:
                yield Statement(subject, PROPERTIES[name], value, rank=rank)
