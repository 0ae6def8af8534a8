"""Builds the records of a document's folios: their names, their images and their placed lines."""

import logging
import marshal
from collections import Counter

from dl.facsimile.coupled_text.coupling import Coupling
from dl.facsimile.coupled_text.line_walker import Leaf, TextLine
from dl.facsimile.coupled_text.surfaces import Graphic, Place, Surface
from dl.facsimile.geometry import Box, box_of
from dl.facsimile.labels import stem_of
from dl.facsimile.placement.line_placement import CoordinateFrame, frame_of, lay_out, measure_of
from dl.facsimile.rtree.folio import Scan
from dl.facsimile.rtree.lines import Line
from dl.library.ingest.folio_scheme import extents
from dl.library.ingest.image_paths import ImageFinder
from dl.library.ingest.indexers.folio_images import SurfaceImages
from dl.library.ingest.input_document import InputDocument
from dl.model.spans import Span
from dl.store.folio_rtree import line_row, shifted_row
from dl.store.folios import LaidOut, NewFolio
from dl.structure.source.files import Files
from dl.structure.units.document import Document
from dl.support.files import hash_of

logger = logging.getLogger(__name__)

_MAX_LISTED_FOLIOS = 5
_NO_IMAGE = "no image was found, so there is only the text"
_DISTORTED = "the image has another shape than the one measured, so zones may miss their text"
_OUTSIDE = "lines lie outside the image, which may be smaller than the one measured"


def index_folios(
    document: Document, coupling: Coupling, input_document: InputDocument, files: Files
) -> list[LaidOut]:
    """Lay out every folio, and add a warning to the document for each kind of faulty image."""
    logger.debug("laying out %d folios of %s", len(coupling.surfaces), input_document.path)
    builder = _FolioBuilder(document, coupling, input_document, files)
    folios = [builder.folio(surface, label) for surface, label in coupling.surfaces.items()]
    for warning, labels in builder.labels_by_warning.items():
        document.warnings.append(_summary(warning, labels))
    return folios


def _summary(warning: str, labels: list[str]) -> str:
    noun = "folios" if len(labels) > 1 else "folio"
    more = (
        f" and {len(labels) - _MAX_LISTED_FOLIOS} more" if len(labels) > _MAX_LISTED_FOLIOS else ""
    )
    return f"{warning}: {noun} {', '.join(labels[:_MAX_LISTED_FOLIOS])}{more}"


class _FolioBuilder:
    def __init__(
        self, document: Document, coupling: Coupling, input_document: InputDocument, files: Files
    ) -> None:
        path = input_document.path
        self._before_edit = input_document.edited.laid_out if input_document.edited else {}
        self._images = SurfaceImages(ImageFinder(files, path.parent), document.warnings)
        # The image of a document's only folio may be named after the document.
        is_single = len(coupling.surfaces) == 1
        self._document_names = [path.stem, path.name.split(".")[0]] if is_single else []
        self._leaves: dict[Surface | None, list[tuple[Leaf, Span]]] = {}
        self._text_lines: dict[Surface | None, list[TextLine]] = {}
        bounds = extents(document, coupling.leaves)
        for leaf, (start, end) in zip(coupling.leaves, bounds, strict=True):
            self._leaves.setdefault(leaf.surface, []).append((leaf, Span(start.char, end.char)))
            for text_line in leaf.rows:
                self._text_lines.setdefault(text_line.surface or leaf.surface, []).append(text_line)
        self._label_counts = Counter[str]()
        self.labels_by_warning: dict[str, list[str]] = {}

    def folio(self, surface: Surface, label: str) -> LaidOut:
        """A surface's folio. After an edit, one that has not changed is reused."""
        self._label_counts[label] += 1
        if self._label_counts[label] > 1:
            label += f"~{self._label_counts[label]}"
        text_lines = self._text_lines.get(surface, [])
        leaves = self._leaves.get(surface, [])
        names = [leaf.label for leaf, _ in leaves]
        origin = text_lines[0].offset if text_lines else 0
        digest = _digest(surface, [label, *names], text_lines, origin)
        if digest in self._before_edit:
            new, lines = self._before_edit[digest]
            self._images.skip(new.scans)
            lines = [shifted_row(line, origin - new.origin) for line in lines]
        else:
            new, lines = self._lay_out(surface, label, names, text_lines)
        if new.warning:
            missing_file = new.scans[0].name if new.scans and not new.scans[0].id else ""
            shown = f"{label} ({missing_file})" if missing_file else label
            self.labels_by_warning.setdefault(new.warning, []).append(shown)
        spans = [span for _, span in leaves]
        return new._replace(leaves=spans, digest=digest, origin=origin), lines

    def _lay_out(
        self, surface: Surface, label: str, names: list[str], text_lines: list[TextLine]
    ) -> LaidOut:
        images = self._images.of(surface, self._document_names)
        main_scan, main_graphic = images[0] if images else (Scan("", "", ""), Graphic(""))
        image_size = main_scan.size if main_scan.id else None
        frame = frame_of(surface, text_lines, image_size, main_graphic.covers)
        lines = lay_out(surface, text_lines, frame)
        scans = [
            scan._replace(covers=_covered(surface, graphic, frame)) for scan, graphic in images
        ]
        stems = [stem_of(name) for scan, graphic in images for name in (scan.name, graphic.url)]
        names = [
            name for name in dict.fromkeys([*names, *stems, surface.label, surface.id]) if name
        ]
        warning = _image_warning(main_scan, frame, lines)
        new = NewFolio(label, frame.size, names, scans, leaves=[], warning=warning)
        return new, [line_row(line) for line in lines]


def _digest(surface: Surface, labels: list[str], text_lines: list[TextLine], origin: int) -> str:
    """A hash of all that a folio's layout depends on.

    Libraries store it. It includes `repr(surface)`, and so the names of `Surface`, `Graphic`, `Box`
    and their fields: renaming one makes every stored digest stale.
    """

    def plain(place: Place | None) -> object:
        return place and (place.surface is surface, place.outline, place.baseline)

    lines = [
        (
            (
                text_line.offset - origin,
                text_line.label,
                text_line.is_aside,
                text_line.is_paragraph,
            ),
            [plain(place) for place in (text_line.region, *text_line.places)],
            [
                (run.offset - origin, run.text, run.is_written, plain(run.place))
                for run in text_line.runs
            ],
        )
        for text_line in text_lines
    ]
    # Later versions of marshal write equal values differently if they are shared.
    return hash_of(marshal.dumps((repr(surface), labels, lines), 2))[:32]


def _image_warning(scan: Scan, frame: CoordinateFrame, lines: list[Line]) -> str:
    page = Box(0, 0, *frame.size)
    if not scan.id:
        return _NO_IMAGE
    if frame.is_distorted and lines:
        return _DISTORTED
    is_outside = any(line.outline and not page.meets(box_of(line.outline)) for line in lines)
    return _OUTSIDE if is_outside else ""


def _covered(surface: Surface, graphic: Graphic, frame: CoordinateFrame) -> Box:
    """The part of its folio that an image shows, in the folio's pixels."""
    part = graphic.covers or measure_of(surface) or frame.measured
    return box_of(frame(part.outline) or Box(0, 0, *frame.size).outline)
