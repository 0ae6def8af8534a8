"""The citations that a stretch of text makes, ready to be shown as links."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.library.lookup.numbering.named_numberings import (
    assumed_numbering,
    locators_of,
    numberings_differ,
)
from dl.library.lookup.selection import Stretch, cite
from dl.model.spans import Span
from dl.model.statements import iri_of


class CitationLink(NamedTuple):
    span: Span
    citation: str
    """All its targets, as in "Matt 5:7; Luke 6:36"."""
    numbering: str
    """The numbering in which to read the citation, where its work has several."""
    is_detected: bool
    """Whether it was found in plain text, rather than tagged."""


def citation_links(
    library: LibraryContext, stretch: Stretch, with_detected: bool
) -> Iterator[CitationLink]:
    """Yield a link for each citation in a stretch that leads somewhere."""
    rows = library.citations.made_in(stretch.part.id, stretch.start.char, stretch.end.char)
    targets: dict[tuple[Span, bool], list[tuple[str, str]]] = {}
    for start, end, is_detected, work, place in rows:
        if with_detected or not is_detected:
            targets.setdefault((Span(start, end), bool(is_detected)), []).append((work, place))
    if not targets:
        return
    stated = CatalogueRecord(library, iri_of("version", stretch.part.version.id)).first("numbering")
    for (span, is_detected), places in targets.items():
        citation = "; ".join(_citation(library, work, place) for work, place in places)
        numberings = (_numbering(library, work, place, stated) for work, place in places)
        yield CitationLink(span, citation, next(filter(None, numberings), ""), is_detected)


def _numbering(library: LibraryContext, work_id: str, place: str, stated: str) -> str:
    """The name of the numbering that a place is in; empty where all numberings agree on it."""
    work = library.records.work(work_id)
    numbering = assumed_numbering(library, work, place, stated) if work else None
    if not (work and numbering):
        return ""
    differ = numberings_differ(library.concordances.of(work_id), locators_of(work, place))
    return numbering.name if differ else ""


def _citation(library: LibraryContext, work_id: str, place: str) -> str:
    if work := library.records.work(work_id):
        return cite(work, place)
    known = library.names.work(work_id)
    return f"{known.abbreviation if known else work_id} {place}"
