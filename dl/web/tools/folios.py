"""The images beside a coupled text: what ties its words to them, and what is marked on them."""

from collections.abc import Iterable, Iterator
from typing import Any

from flask import request

from dl.facsimile.geometry import spell_points
from dl.facsimile.rtree.folio import Folio
from dl.facsimile.rtree.lines import surrounds_of, words_of
from dl.library.folios.browse import (
    folio_labelled,
    folios_under,
    has_placed_text,
    lines_in,
)
from dl.library.folios.manuscript import Manuscript, folio_scheme
from dl.library.folios.queries import MAX_SPAN, regions_of
from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.library.search.hits import hit_spans
from dl.model.spans import Span
from dl.render.html import Overlay
from dl.structure.text.tokens import Token
from dl.web.current import argument
from dl.web.folios.image_map import image_map
from dl.web.tools import layers
from dl.web.urls import site_url
from dl.web.words.options import options

PARAMETERS: tuple[str, ...] = ()
_MAX_IMAGE_MAPS = 6


def _is_coupled(stretch: Stretch) -> bool:
    """Whether a stretch is shown with its images: it has some, is short, and stands alone."""
    fits = stretch.end.char - stretch.start.char <= MAX_SPAN
    return fits and folio_scheme(stretch.part) is not None and not request.args.get("with")


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> Iterator[Overlay]:
    if not _is_coupled(stretch):
        return
    for folio_id, line in lines_in(page.library, stretch):
        if line.characters:
            attributes = {"data-folio": str(folio_id), "data-line": str(line.start)}
            yield Overlay(line.start, line.end, "span", attributes)
        for word in words_of(line.characters):
            start = word[0].offset
            yield Overlay(start, word[-1].offset + 1, "span", {"data-zone": str(start)})


def panel(page: ReaderPage) -> dict[str, Any] | None:
    stretches = [section.stretch for section in page.sections if _is_coupled(section.stretch)]
    if not stretches:
        return None
    manuscript = Manuscript(page.library, page.selection.version.id)
    folios = _folios(page, manuscript, stretches)
    has_images = any(map(manuscript.scans, folios))
    if not has_images and not any(has_placed_text(manuscript, folio) for folio in folios):
        return None
    marks = _marks(page, manuscript, stretches)
    version = manuscript.version.id
    first = next((folio for folio in folios if folio in marks), folios[0])
    return {
        "folios": [
            _entry(version, folio, marks.get(folio, []), folio == first) for folio in folios
        ],
        "maps": [
            image_map(manuscript, folio) | {"marks": marks.get(folio, [])}
            for folio in folios[folios.index(first) :][:_MAX_IMAGE_MAPS]
        ],
        "has_images": has_images,
        "cited": (page.selection if page.cited else page.shown).citation,
    }


def _folios(page: ReaderPage, manuscript: Manuscript, stretches: list[Stretch]) -> list[Folio]:
    """Return the folios that the page's text lies on, after any blank ones that are cited."""
    written = [folio for stretch in stretches for folio in folios_under(manuscript, stretch)]
    # A blank folio may have no character at all to be found by.
    matches = (unit_range.first for unit_range in page.selection.pieces)
    labels = (match.path[0] for match in matches if match.start.char == match.end.char)
    blank = [folio for label in labels if (folio := folio_labelled(manuscript, label))]
    return list(dict.fromkeys([*blank, *written]))


def _entry(
    version: str, folio: Folio, marks: list[dict[str, Any]], is_first: bool
) -> dict[str, Any]:
    return {
        "key": str(folio.id),
        "label": folio.label,
        "source": site_url("api", "folio", version=version, folio=folio.label),
        "region": site_url("api", "region", version=version, folio=folio.label),
        "wall": site_url("wall", version=version, folio=folio.label),
        "marks": marks,
        "first": is_first,
    }


def _marks(
    page: ReaderPage, manuscript: Manuscript, stretches: list[Stretch]
) -> dict[Folio, list[dict[str, Any]]]:
    marks: dict[Folio, list[dict[str, Any]]] = {}
    for stretch in stretches:
        for span, kind, title in _marked_spans(page, stretch):
            for region in regions_of(manuscript, stretch.part.document, [span]):
                outlines = surrounds_of(region.run.characters)
                path = "".join(f"M{spell_points(outline)}Z" for outline in outlines)
                mark = {"kind": kind, "title": title, "path": path}
                marks.setdefault(region.folio, []).append(mark)
    return marks


def _marked_spans(page: ReaderPage, stretch: Stretch) -> Iterator[tuple[Span, str, str]]:
    """Yield the cited passage, the layers and the search hits, each with a class and a title."""
    for part, start, end in page.cited:
        if part.id == stretch.part.id and stretch.start.char <= start < stretch.end.char:
            yield Span(start, end), "cited", page.selection.citation
    for start, end, _, attributes in layers.overlays(page, stretch, []):
        yield Span(start, end), attributes["class"], attributes["title"]
    if query := argument("hit"):
        for span in _merge_adjacent(hit_spans(page.library, stretch, query, options())):
            yield span, "hit", query


def _merge_adjacent(spans: Iterable[tuple[int, int]]) -> list[Span]:
    """Join spans that touch. A word whose every glyph is an element has a span for each."""
    merged: list[Span] = []
    for start, end in spans:
        if merged and merged[-1].end == start:
            merged[-1] = Span(merged[-1].start, end)
        else:
            merged.append(Span(start, end))
    return merged
