"""Files uploaded over HTTP. Each upload is kept in its own folder, and can reach no other."""

import logging
import re
import secrets
import shutil
import time
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from dl.library.context import LibraryContext
from dl.library.folder import UPLOADS
from dl.library.ingest.add import add
from dl.library.ingest.archives import checked_path_segments, is_archive, unpack, write_inside
from dl.library.ingest.discover import SUFFIXES
from dl.library.ingest.image_paths import is_image
from dl.library.ingest.report import AddReport, Notice, Progress
from dl.model.errors import NotFoundError, RequestError
from dl.support.files import hash_of

_log = logging.getLogger(__name__)

MOST_BYTES = 2**31
MOST_FILES = 10_000
_KEPT_SECONDS = 7 * 24 * 3600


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
                write_inside(folder, name, stream)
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
        """Replace each archive by its files."""
        for path in filter(is_archive, self.files):
            unpack(path, self.folder, MOST_FILES, MOST_BYTES)
            path.unlink()


def folder_for(batch: UploadBatch, chosen: str) -> str:
    """The name of the folder to keep a batch in: the chosen one, or else one after its document.

    Files in one folder may make up one edition, and may include one another.
    """
    first = batch.sample.relative_to(batch.folder).parts[0]
    return "-".join(checked_path_segments(chosen or first.split(".")[0]))


def upload(
    library: LibraryContext,
    name: str,
    folder: str,
    mapping: str,
    replace: bool,
    discard_edits: bool,
    progress: Progress | None,
    as_draft: bool = False,
) -> AddReport:
    """Move the batch called `name` into a folder of uploads, and add that folder.

    With no `folder`, a replacement goes where the earlier file is, and anything else to its own.
    """
    batch = UploadBatch(library.folder, name)
    # Two levels: a transcription looks for images one folder up, and must not find another's.
    own_folder = folder_for(batch, folder)
    home = library.folder / UPLOADS / own_folder / own_folder
    try:
        batch.unpack()
        earlier = _earlier_files(library, batch, home, is_chosen=bool(folder)) if replace else {}
        home = _home_of(library, next(iter(earlier.values()))) if earlier else home
        tidy(library, home)
        moves = {path: home / path.relative_to(batch.folder) for path in batch.files} | earlier
        _check_targets(moves, replace)
        for source, target in moves.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
        _log.info("uploaded files moved to %s: %d", home, len(moves))
        paths = _paths_to_add(home, list(moves.values()))
        report = add(
            library, paths, mapping, progress, discard_edits=discard_edits, as_draft=as_draft
        )
    finally:
        shutil.rmtree(batch.folder)
        unused = tidy(library, home)
    reported = {path for path, _ in (*report.refused, *report.unchanged)}
    unused = [path for path in unused if str(path) not in reported]
    report.warnings += (Notice(str(p), "no document uses it, so it was not kept") for p in unused)
    return report


def _earlier_files(
    library: LibraryContext, batch: UploadBatch, home: Path, is_chosen: bool
) -> dict[Path, Path]:
    """For each document that was sent on its own, the earlier upload that has its name."""
    sent = {path.name: path for path in batch.files if path.parent == batch.folder}
    namesakes: dict[str, list[Path]] = {}
    for document in library.documents.under(home if is_chosen else library.folder / UPLOADS):
        for path in document.members or (document.path,):
            if path.name in sent:
                namesakes.setdefault(path.name, []).append(path)
    if any(home / name in paths for name, paths in namesakes.items()):
        return {}
    homes = {_home_of(library, path) for paths in namesakes.values() for path in paths}
    if len(homes) > 1 or any(len(paths) > 1 for paths in namesakes.values()):
        raise RequestError(
            f"several earlier uploads are named {' or '.join(sorted(namesakes))};"
            " use “Replace this file” on the page of the one that you mean"
        )
    return {sent[name]: paths[0] for name, paths in namesakes.items()}


def _home_of(library: LibraryContext, path: Path) -> Path:
    """The folder of uploads that a file lies in."""
    return library.folder.joinpath(*path.relative_to(library.folder).parts[:3])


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
        for document in library.documents.under(folder)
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
