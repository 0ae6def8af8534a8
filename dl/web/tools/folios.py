"""The images beside a coupled text: what ties its words to them, and what is marked on them."""

from collections.abc import Iterator
from typing import Any

from flask import request

from dl.facsimile.folio import Folio
from dl.facsimile.geometry import spell_points
from dl.facsimile.lines import surrounds_of, words_of
from dl.library.folios.manuscript import Manuscript, folio_scheme
from dl.library.folios.queries import MAX_SPAN, regions_of
from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.library.search.hits import hit_spans
from dl.render.html import Overlay
from dl.store.folio_rtree import FolioTree
from dl.structure.text.tokens import Token
from dl.web.current import argument
from dl.web.folios.image_map import image_map
from dl.web.tools import layers
from dl.web.urls import site_url
from dl.web.words.options import options

PARAMETERS: tuple[str, ...] = ()
_MOST_MAPS = 6


def _is_coupled(stretch: Stretch) -> bool:
    fits = stretch.end.char - stretch.start.char <= MAX_SPAN
    return fits and folio_scheme(stretch.part) is not None and not request.args.get("with")


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> Iterator[Overlay]:
    if not _is_coupled(stretch):
        return
    part, start, end = stretch
    lines = FolioTree(page.library.database).lines_over(part.document, start.char, end.char)
    for key, line in lines.items():
        if line.characters:
            names = {"data-folio": str(key.folio), "data-line": str(line.start)}
            yield Overlay(line.start, line.end, "span", names)
        for first, *rest in words_of(line.characters):
            last = rest[-1] if rest else first
            yield Overlay(first.offset, last.offset + 1, "span", {"data-zone": str(first.offset)})


def panel(page: ReaderPage) -> dict[str, Any] | None:
    stretches = [section.stretch for section in page.sections if _is_coupled(section.stretch)]
    if not stretches:
        return None
    manuscript = Manuscript(page.library, page.selection.version.id)
    folios = _folios(page, manuscript, stretches)
    has_images = any(map(manuscript.scans, folios))
    if not has_images and not any(map(manuscript.tree.has_characters, folios)):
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
            for folio in folios[folios.index(first) :][:_MOST_MAPS]
        ],
        "has_images": has_images,
        "cited": (page.selection if page.cited else page.shown).citation,
    }


def _folios(page: ReaderPage, manuscript: Manuscript, stretches: list[Stretch]) -> list[Folio]:
    under = manuscript.records.under
    found = [
        f for part, start, end in stretches for f in under(part.document, start.char, end.char)
    ]
    # A blank folio may have no character at all to be found by.
    hits = (piece.first for piece in page.selection.pieces)
    blank = (hit.path[0] for hit in hits if hit.start.char == hit.end.char)
    named = (manuscript.records.named(manuscript.version.id, label) for label in blank)
    return list(dict.fromkeys([*filter(None, named), *found]))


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
        for start, end, kind, title in _marked_spans(page, stretch):
            for region in regions_of(manuscript, stretch.part.document, [(start, end)]):
                outlines = surrounds_of(region.run.characters)
                path = "".join(f"M{spell_points(outline)}Z" for outline in outlines)
                mark = {"kind": kind, "title": title, "path": path}
                marks.setdefault(region.folio, []).append(mark)
    return marks


def _marked_spans(page: ReaderPage, stretch: Stretch) -> Iterator[tuple[int, int, str, str]]:
    for part, start, end in page.cited:
        if part.id == stretch.part.id and stretch.start.char <= start < stretch.end.char:
            yield start, end, "cited", page.selection.citation
    for start, end, _, attributes in layers.overlays(page, stretch, []):
        yield start, end, attributes["class"], attributes["title"]
    if query := argument("hit"):
        for start, end in _joined(hit_spans(page.library, stretch, query, options())):
            yield start, end, "hit", query


def _joined(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """A word whose every glyph is an element comes in as many pieces."""
    joined: list[tuple[int, int]] = []
    for start, end in spans:
        joined.append((joined.pop()[0] if joined and joined[-1][1] == start else start, end))
    return joined
