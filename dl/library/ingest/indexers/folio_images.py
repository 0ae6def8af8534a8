"""Finding and measuring the images of a document's surfaces."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from dl.facsimile.folio import Scan
from dl.facsimile.geometry import Box
from dl.facsimile.labels import stem_of
from dl.facsimile.layout import measure_of
from dl.facsimile.surfaces import Graphic, Surface
from dl.library.ingest.image_paths import ImageFinder
from dl.model.errors import DocumentError
from dl.support.files import hash_of

_ID_PREFIX = re.compile(r"(?i)^(?:facs|img|surface|page|[a-z_])[_.-]?")


class SurfaceImages:
    def __init__(self, reach: ImageFinder, warnings: list[str]) -> None:
        self._reach = reach
        self._warnings = warnings
        self._uses = Counter[str]()
        """The pages of a TIFF are dealt out in turn."""

    def pass_over(self, scans: list[Scan]) -> None:
        """Those of a folio that need not be measured again."""
        self._uses.update(scan.name + scan.file for scan in scans)

    def of(self, surface: Surface, other_names: list[str]) -> list[tuple[Scan, Graphic]]:
        """The image that the coordinates are to be those of comes first, and missing ones last."""
        found = self._files(surface, other_names)
        scans = [(self._scan(path, graphic, surface), graphic) for path, graphic in found]
        return sorted(scans, key=lambda pair: (not pair[0].id, _smallness(pair[1].covers)))

    def _files(self, surface: Surface, other_names: list[str]) -> list[tuple[Path | None, Graphic]]:
        found = [(self._reach.find(graphic.url), graphic) for graphic in surface.graphics]
        first = found[0] if found else (None, Graphic(""))
        guesses = (self._reach.find(name) for name in _names(surface, other_names))
        if first[0] is None and (guess := next(filter(None, guesses), None)):
            found[:1] = [(guess, first[1])]
        if path := next((path for path, _ in found if path), None):
            found += [
                (p, Graphic(p.name, light)) for p, light in self._reach.under_other_light(path)
            ]
        unique: dict[object, tuple[Path | None, Graphic]] = {}
        for pair in found:
            unique.setdefault(pair[0] or pair[1].url, pair)
        return list(unique.values())

    def _scan(self, path: Path | None, graphic: Graphic, surface: Surface) -> Scan:
        from dl.facsimile.images.scans import measure

        if path is None or (data := self._reach.read(path)) is None:
            return Scan("", graphic.url, graphic.caption)
        used = path.name + (file := hash_of(data))
        try:
            (width, height), is_on_its_side, frames, _ = measure(data, path.name, self._uses[used])
        except DocumentError as error:
            self._warnings.append(str(error))
            return Scan("", graphic.url or path.name, graphic.caption)
        frame = min(self._uses[used], frames - 1)
        self._uses[used] += 1
        # Some programs heed the camera's note and some do not; the measured shape says which.
        box = graphic.covers or measure_of(surface)
        is_turned = is_on_its_side and (box is None or (box.width > box.height) != (width > height))
        size = (height, width) if is_turned else (width, height)
        identifier = hash_of(f"{file} {frame} {is_turned}".encode())[:24]
        return Scan(identifier, path.name, graphic.caption, file, frame, is_turned, *size)


def _smallness(covers: Box | None) -> float:
    return -covers.width * covers.height if covers else float("-inf")


def _names(surface: Surface, others: list[str]) -> Iterator[str]:
    """An id cannot begin with a digit, so it is often the file's name with a letter before it."""
    own = [] if surface.graphics else [surface.id, _ID_PREFIX.sub("", surface.id), surface.id[1:]]
    return filter(None, map(stem_of, [surface.label, *own, *others]))
