"""The image files of an export, each under a name of its own."""

from collections.abc import Iterator
from io import BytesIO
from pathlib import PurePosixPath

from dl.facsimile.rtree.folio import Scan
from dl.library.folios.manuscript import Manuscript


class ExportedImages:
    """A version's images. With `splits_pages`, each page of a multi-page TIFF becomes a PNG."""

    def __init__(self, manuscript: Manuscript, splits_pages: bool = False) -> None:
        self._blobs = manuscript.library.blobs
        scans = [scan for folio in manuscript.folios() for scan in manuscript.scans(folio)]
        self._split_files = {scan.file for scan in scans if scan.frame and splits_pages}
        self._scans: dict[str, Scan] = {}
        self.names: dict[str, str] = {}
        """The file name of each scan, by its id."""
        names: dict[tuple[str, int], str] = {}
        taken: set[str] = set()
        for scan in scans:
            content = scan.file, scan.frame if scan.file in self._split_files else 0
            if content not in names:
                names[content] = self._new_name(scan, taken)
                taken.add(names[content].lower())
                self._scans[names[content]] = scan
            self.names[scan.id] = names[content]

    def _new_name(self, scan: Scan, taken: set[str]) -> str:
        """A name that is not taken: uv/1r.jpg must not overwrite 1r.jpg."""
        path = PurePosixPath(scan.name)
        if scan.file in self._split_files:
            path = path.with_name(f"{path.stem}-{scan.frame + 1}.png")
        if path.name.lower() in taken:
            return f"{path.stem}-{scan.id[:8]}{path.suffix}"
        return path.name

    def files(self) -> Iterator[tuple[str, bytes]]:
        """The name and the content of each file."""
        for name, scan in self._scans.items():
            content = self._blobs.get(scan.file)
            yield name, _as_png(scan, content) if scan.file in self._split_files else content


def _as_png(scan: Scan, content: bytes) -> bytes:
    from dl.facsimile.images.scans import decode

    output = BytesIO()
    decode(content, scan.name, scan.frame, scan.is_turned).save(output, "PNG", icc_profile=None)
    return output.getvalue()
