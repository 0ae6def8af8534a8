"""Turns a version's folios back into sheets: regions of lines, with their words and glyphs."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from lxml import etree

from dl.facsimile.coupled_text.line_walker import TextLine
from dl.facsimile.coupled_text.surfaces import Place, Surface
from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.geometry import Box, Outline, box_of, rounded
from dl.facsimile.placement.line_placement import CoordinateFrame, measure_of
from dl.facsimile.rtree.folio import Folio, Scan
from dl.facsimile.rtree.lines import Character, Line, text_of, words_of
from dl.library.folios.document_coupling import coupling_of, parse_document
from dl.library.folios.manuscript import Manuscript
from dl.model.errors import LibraryError
from dl.structure.units.document import Document

_MAX_GLYPH_CHARACTERS = 3  # a ligature, or a letter with its accents


def sheets_of(manuscript: Manuscript, image_names: Mapping[str, str]) -> list[Sheet]:
    """A sheet for each folio, in its own pixels. `image_names` has file names by the scans' ids."""
    library = manuscript.library
    records = {record.id: record for record in library.documents.of_version(manuscript.version.id)}
    sheets: list[Sheet] = []
    for document_id, folios in groupby(manuscript.folios(), lambda folio: folio.document):
        record = records[document_id]
        mapping = library.mapping(record.mapping, record.recipe)
        markup = _Markup(parse_document(library.blobs.get(record.delivery), mapping))
        sheets += (_sheet(manuscript, folio, markup, image_names) for folio in folios)
    return sheets


class _Region(NamedTuple):
    outline: Outline = ()
    kind: str = ""


class _LineMarkup(NamedTuple):
    region: _Region = _Region()
    kind: str = ""
    continues_word: bool = False


class _Markup:
    """What a document says of its lines beyond what the folio R-tree keeps."""

    def __init__(self, document: Document) -> None:
        if (coupling := coupling_of(document)) is None:
            raise LibraryError(
                "the mapping has changed since the text was indexed; run `dl reindex`"
            )
        self._roles = document.flow.roles
        self._facsimile = coupling.facsimile
        self._surfaces = list(coupling.surfaces)
        self._places = dict(coupling.facsimile.declared())
        # Two zones may have one outline, so a place is known by its identity.
        self._zones = {id(place): element for element, place in self._places.items()}
        self._rows: dict[Surface | None, list[TextLine]] = {}
        for leaf in coupling.leaves:
            for row in leaf.rows:
                self._rows.setdefault(row.surface or leaf.surface, []).append(row)

    def of_lines(self, folio: Folio, scans: list[Scan]) -> dict[int, _LineMarkup]:
        """The markup of a folio's lines, by the offsets at which they start."""
        surface = self._surfaces[folio.position]
        frame = _frame(surface, folio, scans)
        return {_start(row): self._of_line(row, frame) for row in self._rows.get(surface, [])}

    def _of_line(self, row: TextLine, frame: CoordinateFrame) -> _LineMarkup:
        zone = self._zones.get(id(row.places[0])) if row.places else None
        region = _Region()
        if (place := self._place_around(zone) or row.region) and place.surface is row.surface:
            region = _Region(rounded(frame(place.outline)), self._kind(self._zones.get(id(place))))
        return _LineMarkup(region, self._kind(zone), self._roles.get(row.first) == "joined-break")

    def _place_around(self, zone: etree._Element | None) -> Place | None:
        places = map(self._places.get, () if zone is None else zone.iterancestors())
        return next((place for place in places if place and place.outline), None)

    def _kind(self, zone: etree._Element | None) -> str:
        return "" if zone is None else self._facsimile.kind(zone)


def _frame(surface: Surface, folio: Folio, scans: list[Scan]) -> CoordinateFrame:
    """The frame in which a folio was laid out. Its first image may show only a part of it."""
    first = scans[0].name if scans else ""
    covers = next((g.covers for g in surface.graphics if first and g.url.endswith(first)), None)
    size = folio.width, folio.height
    return CoordinateFrame(covers or measure_of(surface) or Box(0, 0, *size), size)


def _start(row: TextLine) -> int:
    """The offset of a line's first letter, or of the line itself if it has none."""
    for run in row.runs:
        if letters := run.text.lstrip():
            return run.offset + len(run.text) - len(letters)
    return row.offset


def _sheet(
    manuscript: Manuscript, folio: Folio, markup: _Markup, image_names: Mapping[str, str]
) -> Sheet:
    scans = [scan for scan in manuscript.records.scans(folio) if scan.name]
    lines = list(manuscript.tree.lines(folio).values())
    sheet = Sheet(
        list(_blocks(lines, markup.of_lines(folio, scans))),
        (folio.width, folio.height),
        label=folio.label.partition("~")[0],
        language=manuscript.version.language,
    )
    for scan in scans:
        name = image_names.get(scan.id, scan.name)
        sheet.images.append((name, scan.caption))
        if _is_detail(scan, folio):
            sheet.details[name] = scan.covers.outline
    return sheet


def _is_detail(scan: Scan, folio: Folio) -> bool:
    return any(
        abs(edge - folio_edge) > 1 for edge, folio_edge in zip(scan.covers, folio.box, strict=True)
    )


def _blocks(lines: list[Line], markup: dict[int, _LineMarkup]) -> Iterator[LayoutItem]:
    """A block for each run of lines in one region. A note within a region divides it."""

    def markup_of(line: Line) -> _LineMarkup:
        return markup.get(line.start, _LineMarkup())

    def block_of(line: Line) -> tuple[_Region, bool, bool]:
        region = markup_of(line).region
        # A line that an editor drew may lie far from the region of the paragraph that holds it.
        are_drawn = line.outline and region.outline
        is_inside = are_drawn and box_of(region.outline).meets(box_of(line.outline))
        return region if is_inside else _Region(), not line.label, bool(line.outline)

    for (region, is_aside, _), members in groupby(lines, block_of):
        parts = [_line(line, markup_of(line)) for line in members]
        yield LayoutItem("", region.outline, parts, region.kind, is_aside=is_aside)


def _line(line: Line, markup: _LineMarkup) -> LayoutItem:
    """A line with only the outlines that its source gave. Estimates are made again on reading."""
    words: list[LayoutItem] = []
    for word in (part for each in words_of(line.characters) for part in _words(each, line)):
        if words and word.outline and word.outline == words[-1].outline:
            words[-1].text += f" {word.text}"  # one zone holds several words
        else:
            words.append(word)
    item = LayoutItem(line.text, line.outline, words, markup.kind, line.baseline, line.label)
    item.continues_word = markup.continues_word
    return item


def _words(word: Sequence[Character], line: Line) -> Iterator[LayoutItem]:
    parts = [
        LayoutItem(text_of(group), () if zone.outline == line.outline else zone.outline)
        for zone, group in groupby(word, lambda character: character.zone)
    ]
    are_glyphs = all(part.outline and len(part.text) <= _MAX_GLYPH_CHARACTERS for part in parts)
    if len(parts) > 1 and are_glyphs:
        box = box_of(point for part in parts for point in part.outline)
        yield LayoutItem(text_of(word), box.outline, parts)
    else:
        yield from parts
