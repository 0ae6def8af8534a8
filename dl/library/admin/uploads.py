"""Files uploaded over HTTP. Each upload is kept in its own folder, and can reach no other."""

import logging
import re
import secrets
import shutil
import time
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from dl.library.context import LibraryContext
from dl.library.ingest.add import AddReport, Notice, Progress, add
from dl.library.ingest.discover import SUFFIXES
from dl.library.ingest.image_paths import is_image
from dl.model.errors import LibraryError, NotFoundError, RequestError
from dl.support.files import hash_of

_log = logging.getLogger(__name__)

MOST_BYTES = 2**31
MOST_FILES = 10_000
_KEPT_SECONDS = 7 * 24 * 3600
_ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, NotImplementedError)


class UploadBatch:
    """The files of one request, waiting to be previewed or added."""

    def __init__(self, library_folder: Path, name: str) -> None:
        self.name = name
        self.folder = library_folder / "desk" / "parcels" / name
        if not re.fullmatch("[0-9a-f]{24}", name) or not self.folder.is_dir():
            raise NotFoundError("that sample is no longer kept; send the file again")

    @classmethod
    def received(
        cls, library_folder: Path, files: Iterable[tuple[str, IO[bytes]]]
    ) -> "UploadBatch":
        """Save a request's files as a new batch, and delete the batches that have expired."""
        folder = library_folder / "desk" / "parcels" / secrets.token_hex(12)
        for old in folder.parent.glob("*"):
            if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(old, ignore_errors=True)
        try:
            for name, stream in files:
                _write(folder, name, stream)
            if not folder.is_dir():
                raise RequestError("choose a file to send")
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        return cls(library_folder, folder.name)

    @property
    def files(self) -> list[Path]:
        return _files_in(self.folder)

    @property
    def sample(self) -> Path:
        """The document to preview, as opposed to a DTD or entity file sent with it."""
        return min(self.files, key=lambda path: path.suffix.lower() not in SUFFIXES)

    def unpack(self) -> None:
        """Replace each ZIP archive by its files."""
        for path in (path for path in self.files if path.suffix.lower() == ".zip"):
            try:
                with zipfile.ZipFile(path) as archive:
                    self._extract(archive, path.name)
            except _ARCHIVE_ERRORS as error:
                raise RequestError(f"{path.name} cannot be unpacked: {error}") from None
            path.unlink()

    def _extract(self, archive: zipfile.ZipFile, name: str) -> None:
        # An entry is never read beyond the size that it states.
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
        if len(entries) > MOST_FILES or sum(entry.file_size for entry in entries) > MOST_BYTES:
            raise RequestError(f"{name} holds over {MOST_FILES} files or {MOST_BYTES >> 30} GB")
        for entry in entries:
            if not re.search(r"(^|/)(\.[^./]|__MACOSX/)", entry.filename):
                with archive.open(entry) as stream:
                    _write(self.folder, entry.filename, stream)


def _write(folder: Path, name: str, stream: IO[bytes]) -> None:
    path = folder.joinpath(*_checked_path_segments(name))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            shutil.copyfileobj(stream, file)
    except (FileExistsError, NotADirectoryError):
        raise RequestError(f"two of the files are named {name!r}") from None
    except OSError as error:
        raise LibraryError(f"{path} cannot be written: {error.strerror}") from None


def _checked_path_segments(name: str) -> list[str]:
    segments = re.split(r"[/\\]", unicodedata.normalize("NFC", name).removeprefix("./"))
    is_plain = all(s and s[0] != "." and len(s.encode(errors="replace")) < 250 for s in segments)
    if not (is_plain and name.isprintable() and len(name) < 500):
        raise RequestError(f"{name!r} cannot be the name of a file or a folder here")
    return segments


def folder_for(batch: UploadBatch, chosen: str) -> str:
    """The name of the folder to keep a batch in: the chosen one, or else one after its document.

    Files in one folder may make up one edition, and may include one another.
    """
    first = batch.sample.relative_to(batch.folder).parts[0]
    return "-".join(_checked_path_segments(chosen or first.split(".")[0]))


def upload(
    library: LibraryContext,
    name: str,
    folder: str,
    mapping: str,
    replace: bool,
    discard_edits: bool,
    progress: Progress | None,
) -> AddReport:
    """Move the batch called `name` into a folder of uploads, and add that folder."""
    batch = UploadBatch(library.folder, name)
    # Two levels: a transcription looks for images one folder up, and must not find another's.
    home = library.folder / "uploads" / folder / folder
    try:
        batch.unpack()
        tidy(library, home)
        moves = {path: home / path.relative_to(batch.folder) for path in batch.files}
        _check_targets(moves, replace)
        for source, target in moves.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
        _log.info("uploaded files moved to %s: %d", home, len(moves))
        paths = _paths_to_add(home, list(moves.values()))
        report = add(library, paths, mapping, progress, discard_edits=discard_edits)
    finally:
        shutil.rmtree(batch.folder)
        unused = tidy(library, home)
    reported = {path for path, _ in (*report.refused, *report.unchanged)}
    unused = [path for path in unused if str(path) not in reported]
    report.warnings += (Notice(str(p), "no document uses it, so it was not kept") for p in unused)
    return report


def _check_targets(moves: dict[Path, Path], replace: bool) -> None:
    for source, target in moves.items():
        if target.is_dir() or any(parent.is_file() for parent in target.parents):
            raise RequestError(f"{target.name}: a file and a folder would have one name")
        if not replace and target.exists() and target.read_bytes() != source.read_bytes():
            raise RequestError(
                f"the folder {target.parent.name} already has another {target.name};"
                " say that it is to be replaced, or name another folder"
            )


def _paths_to_add(home: Path, uploaded: list[Path]) -> list[Path]:
    """The folder to search by suffix; or a single file, which is added whatever its suffix."""
    is_searchable = any(path.suffix.lower() in SUFFIXES for path in _files_in(home))
    return uploaded if len(uploaded) == 1 and not is_searchable else [home]


def tidy(library: LibraryContext, folder: Path) -> list[Path]:
    """Delete the files of an upload folder that no document uses, and return them.

    Images stay while the folder has any document. A file whose replacement was refused is restored.
    """
    hashes = {
        path: content
        for document in library.documents.all()
        if document.path.is_relative_to(folder)
        for path, content in library.documents.sources(document.id).items()
        if content
    }
    deleted = []
    for path in _files_in(folder):
        if content := hashes.get(path):
            if hash_of(path.read_bytes()) != content and library.blobs.exists(content):
                path.write_bytes(library.blobs.get(content))
        elif not (hashes and is_image(path)):
            path.unlink()
            deleted.append(path)
    return deleted


def _files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())
