"""Folios, and the two ways between a manuscript's text and its images."""

from collections.abc import Iterable
from dataclasses import dataclass

from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript
from dl.library.folios.queries import Region, parse_box, regions_cited, text_in
from dl.library.lookup.hierarchies import FoundElement
from dl.library.lookup.selection import Selection
from dl.model.errors import RequestError
from dl.model.spans import Span
from dl.render.hierarchies import source_attributes


@dataclass(frozen=True, kw_only=True)
class FolioInfo:
    """A page of a manuscript, and its size in pixels."""

    label: str
    width: int
    height: int


@dataclass(frozen=True, kw_only=True)
class LineRegion:
    """Where some characters of one line stand on a folio."""

    folio: str
    line: str | None
    span: Span
    """In the text content of the document."""
    text: str
    xywh: tuple[int, int, int, int]
    estimated: bool
    """Whether the places of letters within the line or a word are estimates."""


@dataclass(frozen=True, kw_only=True)
class RegionElement:
    """An element of the markup that covers some of a region's text."""

    name: str
    hierarchy: str
    span: Span
    attributes: tuple[tuple[str, str], ...]
    text: str


@dataclass(frozen=True, kw_only=True)
class RegionContents:
    """What a box on a folio holds. `citation` is None if it holds no text."""

    folio: str
    citation: str | None
    text: str
    estimated: bool
    regions: tuple[LineRegion, ...]
    markup: tuple[RegionElement, ...]


def list_folios(library: LibraryContext, version: str) -> list[FolioInfo]:
    return [
        FolioInfo(label=folio.label, width=folio.width, height=folio.height)
        for folio in Manuscript(library, version).folios()
    ]


def read_region(library: LibraryContext, version: str, folio: str, xywh: object) -> RegionContents:
    if not isinstance(xywh, Iterable) or isinstance(xywh, bytes):
        raise RequestError(f"xywh must be four numbers, as in (10, 20, 300, 40), not {xywh!r}")
    box = parse_box(xywh if isinstance(xywh, str) else ",".join(map(str, xywh)))
    manuscript = Manuscript(library, version)
    contents = text_in(manuscript, manuscript.folio(folio), box)
    regions = tuple(map(_line_region, contents.regions))
    return RegionContents(
        folio=contents.folio.label,
        citation=contents.selection.citation if contents.selection else None,
        text=contents.text,
        estimated=any(region.estimated for region in regions),
        regions=regions,
        markup=tuple(map(_element, contents.markup)),
    )


def list_regions(library: LibraryContext, selections: list[Selection]) -> list[LineRegion]:
    return [
        _line_region(region)
        for selection in selections
        for region in regions_cited(Manuscript(library, selection.version.id), selection)
    ]


def _line_region(region: Region) -> LineRegion:
    x, y, width, height = region.box.xywh
    return LineRegion(
        folio=region.folio.label,
        line=region.run.line.label or None,
        span=Span(*region.run.span),
        text=region.text,
        xywh=(x, y, width, height),
        estimated=region.run.is_estimate,
    )


def _element(found: FoundElement) -> RegionElement:
    element = found.element
    return RegionElement(
        name=element.name,
        hierarchy=element.hierarchy,
        span=Span(element.start, element.end),
        attributes=tuple(source_attributes(element).items()),
        text=found.text,
    )
