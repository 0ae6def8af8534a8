"""The two range queries: from a box to text and markup, and from text or markup to regions."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dl.facsimile.geometry import Box, Outline, parse_numbers, union
from dl.facsimile.rtree.folio import Folio
from dl.facsimile.rtree.lines import outlines_of, text_of
from dl.library.folios.manuscript import Manuscript
from dl.library.lookup.hierarchies import FoundElement, markup_of
from dl.library.lookup.selection import Selection, Stretch
from dl.markup import Element
from dl.markup.segment_tree import SegmentTree
from dl.markup.standoff import has_name
from dl.model.errors import NotFoundError, RequestError
from dl.model.spans import Span
from dl.store.folio_rtree import CharacterRun

MAX_SPAN = 200_000
"""The most characters whose regions one request may ask for."""


class Region(NamedTuple):
    """Where some characters of one line stand."""

    folio: Folio
    run: CharacterRun

    @property
    def box(self) -> Box:
        return union(character.box for character in self.run.characters)

    @property
    def outlines(self) -> list[Outline]:
        return list(filter(None, outlines_of(self.run.characters)))

    @property
    def text(self) -> str:
        return text_of(self.run.characters)


class Contents(NamedTuple):
    """The text, the markup and the citation of what lies in a box on a folio."""

    folio: Folio
    box: Box
    regions: list[Region]
    markup: list[FoundElement]
    selection: Selection | None

    @property
    def text(self) -> str:
        lines: dict[object, list[str]] = {}
        for region in self.regions:
            lines.setdefault(region.run.key, []).append(region.text)
        return "\n".join(map(" ".join, lines.values()))


def parse_box(xywh: str) -> Box:
    """The box for "x,y,width,height", as in a media fragment. Raises RequestError."""
    try:
        x, y, width, height = parse_numbers(xywh.removeprefix("pixel:"))
    except ValueError:
        raise RequestError(f"xywh must be four numbers, as in 10,20,300,40, not {xywh!r}") from None
    if width <= 0 or height <= 0:
        raise RequestError(f"the box {xywh} has no area; a point is a box of 1 by 1")
    return Box(x, y, x + width, y + height)


def text_in(manuscript: Manuscript, folio: Folio, box: Box) -> Contents:
    """The text range query: what lies in a box on a folio."""
    runs = manuscript.tree.text_range(folio, box)
    markup = list(_markup_over(manuscript, folio, [run.span for run in runs]))
    shown = box.within(folio.box) if box.meets(folio.box) else box
    regions = [Region(folio, run) for run in runs]
    return Contents(folio, shown, regions, markup, manuscript.cite_runs(folio.document, runs))


def _markup_over(manuscript: Manuscript, folio: Folio, spans: list[Span]) -> Iterator[FoundElement]:
    """The elements of every hierarchy that overlap some spans, in the document's order."""
    by_stretch: dict[Stretch, list[Span]] = {}
    stretch = None
    for start, end in spans:
        if not (stretch and stretch.start.char <= start < stretch.end.char):
            stretch = manuscript.stretch_at(folio.document, start)
        if stretch:
            by_stretch.setdefault(stretch, []).append(Span(start, end))
    for stretch, stretch_spans in by_stretch.items():
        document = markup_of(manuscript.library, stretch)
        tree = SegmentTree(document.elements)
        overlapping_ids = {
            id(e) for span in stretch_spans for e in tree.overlapping(*span) if _touches(e, *span)
        }
        for element in document.elements:
            if id(element) in overlapping_ids and not element.name.startswith("#"):
                yield FoundElement(stretch.part, element, document.text_of(element))


def _touches(element: Element, start: int, end: int) -> bool:
    """Whether a span meets an element's own text, and not only a gap between its parts."""
    return not element.parts or any(p.start < end and start < p.end for p in element.parts)


def regions_of(
    manuscript: Manuscript, document: int, spans: Iterable[tuple[int, int]]
) -> list[Region]:
    """The image range query: where some spans of a document lie on its folios."""
    spans = list(spans)
    if (size := sum(end - start for start, end in spans)) > MAX_SPAN:
        raise RequestError(f"that is {size} characters; regions are served for {MAX_SPAN}")
    runs = [run for span in spans for run in manuscript.tree.image_range(document, *span)]
    folios = {key: manuscript.records.get(key) for key in {run.key.folio for run in runs}}
    return [Region(folios[run.key.folio], run) for run in runs]


def regions_cited(manuscript: Manuscript, selection: Selection) -> list[Region]:
    """Where a passage lies on its folios."""
    return [
        region
        for part, start, end in selection.stretches
        for region in regions_of(manuscript, part.document, [(start.char, end.char)])
    ]


def regions_between(manuscript: Manuscript, folio: str, start: int, end: int) -> list[Region]:
    """Where a range of offsets lies. In a version of several files, `folio` says which file."""
    if start >= end:
        raise RequestError(f"the span from {start} to {end} is empty or runs backwards")
    if len(manuscript.documents) > 1 and not folio:
        raise RequestError(f"{manuscript.version.id} is several files; name a folio of one")
    document = manuscript.folio(folio).document if folio else manuscript.documents[0]
    return regions_of(manuscript, document, [(start, end)])


def regions_of_elements(
    manuscript: Manuscript, selection: Selection, wanted: str
) -> Iterator[tuple[FoundElement, list[Region]]]:
    """Each element of a passage that `wanted` names ("damage", or "#id"), with its regions."""
    is_found = False
    for stretch in selection.stretches:
        markup = markup_of(manuscript.library, stretch)
        for element in (e for e in markup.elements if _is_named(e, wanted)):
            spans = [(part.start, part.end) for part in element.parts or [element]]
            found = FoundElement(stretch.part, element, markup.text_of(element))
            is_found = True
            yield found, regions_of(manuscript, stretch.part.document, spans)
    if not is_found and wanted.startswith("#"):
        raise NotFoundError(f"{selection.citation} has no element with the id {wanted[1:]!r}")


def _is_named(element: Element, wanted: str) -> bool:
    if wanted.startswith("#"):
        return wanted[1:] in (element.get("xml:id"), element.get("id"))
    return has_name(element.name, [wanted])
