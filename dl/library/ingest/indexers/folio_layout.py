"""From a document's coupling to the records of its folios."""

import marshal
from collections import Counter

from dl.facsimile.coupling import Coupling
from dl.facsimile.folio import Scan
from dl.facsimile.geometry import Box, box_of
from dl.facsimile.labels import stem_of
from dl.facsimile.layout import CoordinateFrame, frame_of, lay_out, measure_of
from dl.facsimile.lines import Line
from dl.facsimile.surfaces import Graphic, Place, Surface
from dl.facsimile.walk import Leaf, TextLine
from dl.library.ingest.folio_scheme import extents
from dl.library.ingest.image_paths import ImageFinder
from dl.library.ingest.indexers.folio_images import SurfaceImages
from dl.library.ingest.input_document import InputDocument
from dl.store.folio_rtree import line_row
from dl.store.folios import LaidOut, NewFolio
from dl.structure.source.files import Files
from dl.structure.units.document import Document
from dl.support.files import hash_of

_EXAMPLES = 5
_NO_IMAGE = "no image was found, so there is only the text"
_DISTORTED = "the image has another shape than the one measured, so zones may miss their text"
_OUTSIDE = "lines lie outside the image, which may be smaller than the one measured"


def index_folios(
    document: Document, coupling: Coupling, job: InputDocument, files: Files
) -> list[LaidOut]:
    indexer = _Indexer(document, coupling, job, files)
    found = [indexer.folio(surface, label) for surface, label in coupling.surfaces.items()]
    document.warnings += map(_summary, indexer.troubles.items())
    return found


def _summary(trouble: tuple[str, list[str]]) -> str:
    cause, folios = trouble
    more = f" and {len(folios) - _EXAMPLES} more" if len(folios) > _EXAMPLES else ""
    return f"{cause}: {'folios' if folios[1:] else 'folio'} {', '.join(folios[:_EXAMPLES])}{more}"


class _Indexer:
    def __init__(
        self, document: Document, coupling: Coupling, job: InputDocument, files: Files
    ) -> None:
        path = job.path
        self._earlier = job.edited.laid_out if job.edited else {}
        self._pictures = SurfaceImages(ImageFinder(files, path.parent), document.warnings)
        self._own_names = [path.stem, path.name.split(".")[0]] * (len(coupling.surfaces) == 1)
        self._leaves: dict[Surface | None, list[tuple[Leaf, tuple[int, int]]]] = {}
        self._rows: dict[Surface | None, list[TextLine]] = {}
        for leaf, ends in zip(coupling.leaves, extents(document, coupling.leaves), strict=True):
            self._leaves.setdefault(leaf.surface, []).append((leaf, (ends[0].char, ends[1].char)))
            for row in leaf.rows:
                self._rows.setdefault(row.surface or leaf.surface, []).append(row)
        self._labels = Counter[str]()
        self.troubles: dict[str, list[str]] = {}

    def folio(self, surface: Surface, label: str) -> LaidOut:
        self._labels[label] += 1
        label += f"~{self._labels[label]}" if self._labels[label] > 1 else ""
        rows = self._rows.get(surface, [])
        leaves = self._leaves.get(surface, [])
        names = [leaf.label for leaf, _ in leaves]
        origin = rows[0].offset if rows else 0
        digest = _digest(surface, [label, *names], rows, origin)
        if digest in self._earlier:
            new, lines = self._earlier[digest]
            self._pictures.pass_over(new.scans)
            shift = origin - new.origin
            lines = [(own, start + shift, end + shift, *rest) for own, start, end, *rest in lines]
        else:
            new, lines = self._lay_out(surface, label, names, rows)
        if new.trouble:
            is_named = new.trouble == _NO_IMAGE and new.scans and new.scans[0].name
            shown = f"{label} ({new.scans[0].name})" if is_named else label
            self.troubles.setdefault(new.trouble, []).append(shown)
        return new._replace(leaves=[s for _, s in leaves], digest=digest, origin=origin), lines

    def _lay_out(
        self, surface: Surface, label: str, names: list[str], rows: list[TextLine]
    ) -> LaidOut:
        pictures = self._pictures.of(surface, self._own_names)
        first, graphic = pictures[0] if pictures else (Scan("", "", ""), Graphic(""))
        frame = frame_of(surface, rows, first.size if first.id else None, graphic.covers)
        lines = lay_out(surface, rows, frame)
        scans = [scan._replace(covers=_covered(surface, each, frame)) for scan, each in pictures]
        stems = [stem_of(name) for scan, each in pictures for name in (scan.name, each.url)]
        names = list(dict.fromkeys(filter(None, [*names, *stems, surface.label, surface.id])))
        new = NewFolio(label, frame.size, names, scans, [], trouble=_trouble(first, frame, lines))
        return new, list(map(line_row, lines))


def _digest(surface: Surface, labels: list[str], rows: list[TextLine], origin: int) -> str:
    def plain(place: Place | None) -> object:
        return place and (place.surface is surface, place.outline, place.baseline)

    lines = [
        (
            (row.offset - origin, row.label, row.is_aside, row.is_paragraph),
            [plain(place) for place in (row.region, *row.places)],
            [(run.offset - origin, run.text, run.is_written, plain(run.place)) for run in row.runs],
        )
        for row in rows
    ]
    # Later versions of marshal write equal values differently if they are shared.
    return hash_of(marshal.dumps((repr(surface), labels, lines), 2))[:32]


def _trouble(scan: Scan, frame: CoordinateFrame, lines: list[Line]) -> str:
    whole = Box(0, 0, *frame.size)
    if not scan.id:
        return _NO_IMAGE
    if frame.is_distorted and lines:
        return _DISTORTED
    is_outside = any(line.outline and not whole.meets(box_of(line.outline)) for line in lines)
    return _OUTSIDE if is_outside else ""


def _covered(surface: Surface, graphic: Graphic, frame: CoordinateFrame) -> Box:
    part = graphic.covers or measure_of(surface) or frame.measured
    return box_of(frame(part.outline) or Box(0, 0, *frame.size).outline)
