"""Reading the files of one document, from the disk or from the library's copies."""

from collections.abc import Callable, Iterable
from pathlib import Path

from dl.library.ingest.image_paths import LISTING, is_image, listing
from dl.library.ingest.input_document import InputDocument
from dl.store.blobs import Blobs
from dl.structure.source.files import Files
from dl.support.files import hash_of


class InputFiles(Files):
    """Reads a document's files, and remembers which were asked for.

    Images are hashed, and stored if need be, as they are read, so that none stays in memory.
    """

    def __init__(self, document: InputDocument, blobs: Blobs, stores: bool = False) -> None:
        """With `stores`, each file that is hashed is also put into the library."""
        on_disk = document.stored is None
        super().__init__(document.folder, self._from_disk if on_disk else self._from_store, on_disk)
        self._edited_sources = document.edited.files if document.edited else {}
        self._stored = (document.stored or {}) | self._edited_sources
        self._blobs = blobs
        self._hash: Callable[[bytes], str] = blobs.put if stores else hash_of
        self._image_hashes: dict[Path, str | None] = {}

    def read(self, path: Path) -> bytes | None:
        if not is_image(path):
            return super().read(path)
        data = self._load(path)
        if path not in self._image_hashes:
            self._image_hashes[path] = None if data is None else self._hash(data)
        return data

    def hashes(self) -> dict[Path, str | None]:
        """The hash of every file that was asked for; None for one that is absent."""
        others = {
            path: None if data is None else self._hash(data) for path, data in self.seen.items()
        }
        return others | self._image_hashes | self._edited_sources

    def stored(self, name: str) -> bytes:
        """The content of the stored file that has this hash."""
        return self._blobs.get(name)

    def _from_store(self, path: Path) -> bytes | None:
        return self._blobs.get(name) if (name := self._stored.get(path)) else None

    def _from_disk(self, path: Path) -> bytes | None:
        if path in self._edited_sources:
            return self._from_store(path)
        if path.name == LISTING:
            return listing(path.parent, self.folder)
        try:
            real = self.real(path)
        except (OSError, ValueError):
            return None
        # Images and an author's inventory may lie outside the folder, but no link may lead away.
        allowed_folder = self.folder.parent if is_image(path) else self.folder
        is_allowed = real.is_relative_to(allowed_folder) or (real == path and not is_image(path))
        return Files(self.folder).read(path) if is_allowed else None


def current_hashes(
    document: InputDocument, blobs: Blobs, paths: Iterable[Path]
) -> dict[Path, str | None]:
    """The hashes that these files of a document have now, to compare with the stored ones."""
    files = InputFiles(document, blobs)
    for path in paths:
        files.read(path)
    return files.hashes()
