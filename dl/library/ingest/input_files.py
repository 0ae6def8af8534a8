"""The files of one job. Images are stored as they are read, so that none stays in memory."""

from collections.abc import Callable
from pathlib import Path

from dl.library.ingest.image_paths import LISTING, is_image, listing
from dl.library.ingest.input_document import InputDocument
from dl.store.blobs import Blobs
from dl.structure.source.files import Files
from dl.support.files import hash_of


class InputFiles(Files):
    def __init__(self, job: InputDocument, blobs: Blobs, stores: bool = False) -> None:
        """Unless it `stores`, the library is left as it is."""
        on_disk = job.stored is None
        super().__init__(job.folder, self._from_disk if on_disk else self._from_store, on_disk)
        self._kept = job.edited.files if job.edited else {}
        self._stored = (job.stored or {}) | self._kept
        self._blobs = blobs
        self._keep: Callable[[bytes], str] = blobs.put if stores else hash_of
        self._images: dict[Path, str | None] = {}

    def read(self, path: Path) -> bytes | None:
        if not is_image(path):
            return super().read(path)
        data = self._load(path)
        if path not in self._images:
            self._images[path] = None if data is None else self._keep(data)
        return data

    def hashes(self) -> dict[Path, str | None]:
        """Of every file that was asked for; None for one that is absent."""
        others = {p: None if data is None else self._keep(data) for p, data in self.seen.items()}
        return others | self._images | self._kept

    def stored(self, name: str) -> bytes:
        return self._blobs.get(name)

    def _from_store(self, path: Path) -> bytes | None:
        return self._blobs.get(name) if (name := self._stored.get(path)) else None

    def _from_disk(self, path: Path) -> bytes | None:
        if path in self._kept:
            return self._from_store(path)
        if path.name == LISTING:
            return listing(path.parent, self.folder)
        try:
            real = self.real(path)
        except (OSError, ValueError):
            return None
        # Images and an author's inventory may lie outside the folder, but no link may lead away.
        reach = self.folder.parent if is_image(path) else self.folder
        is_in_reach = real.is_relative_to(reach) or (real == path and not is_image(path))
        return Files(self.folder).read(path) if is_in_reach else None
