"""The archives that `dl add` is given, which are unpacked inside the library while it runs.

An archive is always unpacked to the same place, which mirrors its own path. So when it is added
again, it is compared with what it held before, as a folder is.
"""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from dl.library.ingest.archives import is_archive, stem_of_archive, unpack
from dl.library.ingest.report import AddReport, Notice, Refused
from dl.model.errors import RequestError

_FOLDER = "archives"
_MAX_FILES = 200_000


@contextmanager
def archives_unpacked(
    library_folder: Path, paths: Iterable[Path], report: AddReport
) -> Iterator[list[Path]]:
    """Yield the paths with a folder in place of each archive. The caller holds the write lock.

    Afterwards the folders are deleted, and `report` names their files as in texts.zip/ode.xml.
    """
    archives: dict[Path, Path] = {}
    others = []
    shutil.rmtree(library_folder / _FOLDER, ignore_errors=True)  # an add that was killed
    try:
        for path in paths:
            if not (is_archive(path) and path.is_file()):
                others.append(path)
                continue
            archive = Path(os.path.realpath(path.parent), path.name)
            folder = _folder_for(library_folder, archive)
            if folder in archives or _unpack(archive, folder, report):
                archives[folder] = archive
        yield [*others, *archives]
    finally:
        shutil.rmtree(library_folder / _FOLDER, ignore_errors=True)
    for folder, archive in archives.items():
        report.replace_in_paths(str(folder), str(archive))


def _unpack(archive: Path, folder: Path, report: AddReport) -> bool:
    """Unpack an archive, or else report why it is refused."""
    folder.mkdir(parents=True)
    try:
        links = unpack(archive, folder, _MAX_FILES, shutil.disk_usage(folder).free // 2)
    except RequestError as error:
        shutil.rmtree(folder.parent)
        report.refused.append(Refused(str(archive), str(error)))
        return False
    message = "it is a link in an archive, so it was passed over"
    report.warnings += (Notice(f"{archive}/{name}", message) for name in links)
    return True


def _folder_for(library_folder: Path, archive: Path) -> Path:
    # The last level may name the edition, as a folder's name does.
    return library_folder.joinpath(_FOLDER, *archive.parts[1:], stem_of_archive(archive))


def stored_path(library_folder: Path, path: Path) -> Path:
    """The path that the library knows a file by, which differs for one inside an archive."""
    for parent in reversed(path.parents):
        if is_archive(parent) and not parent.is_dir():
            return _folder_for(library_folder, parent) / path.relative_to(parent)
    return path


def source_of(library_folder: Path, path: Path) -> Path:
    """What must exist for a stored file to be there still: itself, or the archive that holds it."""
    if not path.is_relative_to(library_folder / _FOLDER):
        return path
    original = Path(path.anchor, path.relative_to(library_folder / _FOLDER))
    for parent in reversed(original.parents):
        if is_archive(parent) and not parent.is_dir():
            return path if _folder_for(library_folder, parent).is_dir() else parent
    return path
