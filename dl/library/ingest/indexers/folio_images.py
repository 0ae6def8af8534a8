"""Finding and measuring the images of a document's surfaces."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from dl.facsimile.coupled_text.surfaces import Graphic, Surface
from dl.facsimile.geometry import Box
from dl.facsimile.labels import stem_of
from dl.facsimile.placement.line_placement import measure_of
from dl.facsimile.rtree.folio import Scan
from dl.library.ingest.image_paths import ImageFinder
from dl.model.errors import DocumentError
from dl.support.files import hash_of

_ID_PREFIX = re.compile(r"(?i)^(?:facs|img|surface|page|[a-z_])[_.-]?")


class SurfaceImages:
    """Finds and measures the images of a document's surfaces. Ask for the surfaces in order."""

    def __init__(self, finder: ImageFinder, warnings: list[str]) -> None:
        self._finder = finder
        self._warnings = warnings
        self._uses = Counter[str]()
        """How often each file has been used. Each use of a multi-page TIFF takes its next page."""

    def skip(self, scans: list[Scan]) -> None:
        """Count the images of a reused folio as used, without measuring them again."""
        self._uses.update(scan.name + scan.file for scan in scans)

    def of(self, surface: Surface, other_names: list[str]) -> list[tuple[Scan, Graphic]]:
        """A surface's images. The first gives the folio its coordinates; missing ones are last."""
        files = self._files(surface, other_names)
        scans = [(self._scan(path, graphic, surface), graphic) for path, graphic in files]
        return sorted(scans, key=lambda pair: (not pair[0].id, _largest_first(pair[1].covers)))

    def _files(self, surface: Surface, other_names: list[str]) -> list[tuple[Path | None, Graphic]]:
        """The file of each graphic, or None, and then the same page in other lights."""
        files = [(self._finder.find(graphic.url), graphic) for graphic in surface.graphics]
        first_path, first_graphic = files[0] if files else (None, Graphic(""))
        if first_path is None:
            for name in _likely_stems(surface, other_names):
                if guess := self._finder.find(name):
                    files[:1] = [(guess, first_graphic)]
                    break
        if main_path := next((path for path, _ in files if path), None):
            for variant, light in self._finder.under_other_light(main_path):
                files.append((variant, Graphic(variant.name, light)))
        unique: dict[Path | str, tuple[Path | None, Graphic]] = {}
        for path, graphic in files:
            unique.setdefault(path or graphic.url, (path, graphic))
        return list(unique.values())

    def _scan(self, path: Path | None, graphic: Graphic, surface: Surface) -> Scan:
        from dl.facsimile.images.scans import measure

        if path is None or (data := self._finder.read(path)) is None:
            return Scan("", graphic.url, graphic.caption)
        file = hash_of(data)
        use_key = path.name + file
        try:
            measured = measure(data, path.name, self._uses[use_key])
        except DocumentError as error:
            self._warnings.append(str(error))
            return Scan("", graphic.url or path.name, graphic.caption)
        frame = min(self._uses[use_key], measured.frames - 1)
        self._uses[use_key] += 1
        box = graphic.covers or measure_of(surface)
        # Some programs ignore the EXIF orientation. Only the surface's shape can show that.
        is_ignored = _has_shape(box, measured.size) and not _has_shape(box, measured.upright_size)
        is_turned = measured.orientation != 1 and not is_ignored
        size = measured.upright_size if is_turned else measured.size
        identifier = hash_of(f"{file} {frame} {is_turned}".encode())[:24]
        return Scan(identifier, path.name, graphic.caption, file, frame, is_turned, *size)


def _has_shape(box: Box | None, size: tuple[int, int]) -> bool:
    """Whether a box and an image are both wider than high, or both not."""
    return box is not None and (box.width > box.height) == (size[0] > size[1])


def _largest_first(covers: Box | None) -> float:
    """A sort key: images of the whole surface first, then details from the largest down."""
    return -covers.width * covers.height if covers else float("-inf")


def _likely_stems(surface: Surface, others: list[str]) -> Iterator[str]:
    """The stems that a surface's image file may have.

    An XML id cannot begin with a digit, so it is often the file's name with a letter before it.
    """
    ids = [] if surface.graphics else [surface.id, _ID_PREFIX.sub("", surface.id), surface.id[1:]]
    stems = (stem_of(name) for name in [surface.label, *ids, *others])
    return (stem for stem in stems if stem)
