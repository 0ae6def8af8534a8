"""Which files a `dl add` means."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from dl.facsimile.labels import natural_key
from dl.library.ingest.assemblers import gather
from dl.library.ingest.assemblers.pages import format_at
from dl.library.ingest.image_paths import is_image
from dl.library.ingest.input_document import InputDocument
from dl.structure.source.cts_inventory import INVENTORY
from dl.structure.source.files import MAX_BYTES, Files
from dl.structure.source.read import included_files

SUFFIXES = frozenset({".xml", ".tei", ".osis", ".usx", ".usfx", ".nxml", ".jats", ".dbk"})
SUFFIXES |= {".alto", ".page", ".hocr"}
_WEB_PAGES = (".html", ".xhtml", ".htm")


def discover(
    paths: Iterable[Path], mapping: str, library_folder: Path
) -> tuple[list[InputDocument], dict[Path, str]]:
    """A job for each document, and why each other path is refused."""
    jobs: dict[Path, InputDocument] = {}
    refused: dict[Path, str] = {}
    for given in paths:
        path = _real(given)
        if path.is_dir():
            found = sorted(_walk(path, library_folder), key=lambda file: natural_key(str(file)))
            for file, real in zip(found, map(_real, found), strict=True):
                if not real.is_relative_to(path):
                    refused[file] = f"{file.name}: it links to a file outside the folder"
                elif fault := _fault_of(real):
                    refused[file] = f"{file.name}: {fault}"
                else:
                    jobs[real] = InputDocument(real, path, mapping, is_walked=True)
            if not found:
                refused[path] = f"{given}: the folder has no XML files"
        elif not path.exists():
            refused[path] = f"{given}: no such file or folder"
        elif is_image(path):
            refused[path] = f"{given}: an image is added with the transcription that names it"
        elif fault := _fault_of(path):
            refused[path] = f"{given}: {fault}"
        elif path.name != INVENTORY:
            jobs.setdefault(path, InputDocument(path, path.parent, mapping))
    if jobs:  # `dl add codex/*` names the images too, and the pages will find them
        refused = {path: why for path, why in refused.items() if not _is_pictures(path)}
    printable = {Path(_printable(str(path))): _printable(why) for path, why in refused.items()}
    return gather(_without_included(jobs)), printable


def _real(path: Path) -> Path:
    """Unlike `resolve`, this does not raise at a loop of links."""
    return Path(os.path.realpath(path))


def _fault_of(path: Path) -> str:
    if _printable(str(path)) != str(path):
        return "its path is not UTF-8; rename it"
    if not path.is_file():
        return "it is not a regular file" if path.exists() else "the link leads to no file"
    return f"larger than {MAX_BYTES >> 20} MB" if path.stat().st_size > MAX_BYTES else ""


def _printable(text: str) -> str:
    return os.fsencode(text).decode(errors="backslashreplace")


def _is_pictures(path: Path) -> bool:
    return any(map(is_image, path.glob("*"))) if path.is_dir() else is_image(path) and path.exists()


def _walk(folder: Path, library_folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [f for f in folders if f[0] != "." and Path(parent, f) != library_folder]
        for name in names:
            if name[0] != "." and name != INVENTORY and _is_document(Path(parent, name)):
                yield Path(parent, name)


def _is_document(path: Path) -> bool:
    suffix = path.suffix.lower()
    return suffix in SUFFIXES or (suffix in _WEB_PAGES and format_at(path) == "hOCR")


def _without_included(jobs: dict[Path, InputDocument]) -> list[InputDocument]:
    """A file that another includes is a part of that one, so that no text appears twice."""
    includes = {path: included_files(path, Files(job.folder)) for path, job in jobs.items()}
    included = set().union(*includes.values())
    reached: set[Path] = set()
    waiting = [path for path in jobs if path not in included]
    while waiting:
        fresh = includes.get(waiting.pop(), set()) - reached
        reached |= fresh
        waiting += fresh
    # Files that only include one another are kept, to be refused as a loop.
    return [job for path, job in jobs.items() if path not in reached]
