"""Finding the documents among the files and folders that `dl add` is given."""

import logging
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from dl.facsimile.labels import natural_key
from dl.library.ingest.assemblers import gather
from dl.library.ingest.assemblers.pages import format_at
from dl.library.ingest.binary_files import describe_binary
from dl.library.ingest.image_paths import is_image
from dl.library.ingest.input_document import InputDocument
from dl.structure.source.cts_inventory import INVENTORY
from dl.structure.source.files import MAX_BYTES, Files
from dl.structure.source.read import included_files
from dl.structure.source.usfm.reader import USFM_SUFFIXES

_log = logging.getLogger(__name__)

SUFFIXES = frozenset({".xml", ".tei", ".osis", ".usx", ".usfx", ".nxml", ".jats", ".dbk"})
SUFFIXES |= {".alto", ".page", ".hocr", *USFM_SUFFIXES}
_HTML_SUFFIXES = (".html", ".xhtml", ".htm")


@dataclass
class Discovery:
    """The documents that were found, and what must be said of the other paths."""

    documents: list[InputDocument] = field(default_factory=list)
    refused: dict[Path, str] = field(default_factory=dict)
    passed_over: dict[Path, str] = field(default_factory=dict)
    """The linked folders that were not followed."""


def discover(
    paths: Sequence[Path], mapping: str, library_folder: Path, may_be_empty: bool = False
) -> Discovery:
    """Find the documents. A folder without any is refused, unless it `may_be_empty`."""
    documents: dict[Path, InputDocument] = {}
    refused: dict[Path, str] = {}
    linked_folders: list[Path] = []
    for given in paths:
        path = real_path(given)
        if path.is_dir():
            walk = _walk(path, library_folder, linked_folders, refused)
            files = sorted(walk, key=lambda file: natural_key(str(file)))
            for file, real in zip(files, map(real_path, files), strict=True):
                if not real.is_relative_to(path):
                    refused[file] = f"{file.name}: it links to a file outside the folder"
                elif problem := _problem_with(real):
                    refused[file] = f"{file.name}: {problem}"
                else:
                    documents[real] = InputDocument(real, path, mapping, found_in_folder=True)
            if not files and not may_be_empty:
                refused.setdefault(path, f"{given}: the folder has no XML files")
        elif not path.exists():
            refused[path] = f"{given}: no such file or folder"
        elif is_image(path):
            refused[path] = f"{given}: an image is added with the transcription that names it"
        elif problem := _problem_with(path):
            refused[path] = f"{given}: {problem}"
        elif path.name != INVENTORY:
            documents.setdefault(path, InputDocument(path, path.parent, mapping))
    _log.info("files found: %d", len(documents))
    if documents:  # `dl add codex/*` names the images too, and the pages will find them
        refused = {path: why for path, why in refused.items() if not _is_or_holds_images(path)}
    for reason in refused.values():
        _log.info("refused %s", _printable(reason))
    return Discovery(
        gather(_without_included(documents)),
        _all_printable(refused),
        _all_printable(_passed_over(linked_folders, paths)),
    )


def _passed_over(links: list[Path], paths: Sequence[Path]) -> dict[Path, str]:
    """A message for each link to a folder that is not being added anyway."""
    added = set(map(real_path, paths)) if links else set()
    targets = {link: real_path(link) for link in links}
    return {
        link: f"this linked folder was passed over; to add its files, name {target}"
        for link, target in targets.items()
        if added.isdisjoint([target, *target.parents])
    }


def _all_printable(messages: dict[Path, str]) -> dict[Path, str]:
    return {Path(_printable(str(path))): _printable(text) for path, text in messages.items()}


def real_path(path: Path) -> Path:
    """Unlike `resolve`, this does not raise at a loop of links."""
    return Path(os.path.realpath(path))


def _problem_with(path: Path) -> str:
    """Why a file cannot be added; empty if it can."""
    if _printable(str(path)) != str(path):
        return "its path is not UTF-8; rename it"
    if not path.is_file():
        return "it is not a regular file" if path.exists() else "the link leads to no file"
    if path.stat().st_size > MAX_BYTES:
        return f"larger than {MAX_BYTES >> 20} MB"
    return describe_binary(path)


def _printable(text: str) -> str:
    return os.fsencode(text).decode(errors="backslashreplace")


def _is_or_holds_images(path: Path) -> bool:
    return any(map(is_image, path.glob("*"))) if path.is_dir() else is_image(path) and path.exists()


def _walk(
    folder: Path, library_folder: Path, links: list[Path], refused: dict[Path, str]
) -> Iterator[Path]:
    """Yield a folder's documents. Note linked folders in `links`, unreadable ones in `refused`."""

    def refuse(error: OSError) -> None:
        refused[Path(error.filename)] = f"{error.filename} cannot be read: {error.strerror}"

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [
            name for name in folders if name[0] != "." and Path(parent, name) != library_folder
        ]
        links += (Path(parent, name) for name in folders if Path(parent, name).is_symlink())
        for name in names:
            if name[0] != "." and name != INVENTORY and _is_document(Path(parent, name)):
                yield Path(parent, name)


def _is_document(path: Path) -> bool:
    suffix = path.suffix.lower()
    return suffix in SUFFIXES or (suffix in _HTML_SUFFIXES and format_at(path) == "hOCR")


def _without_included(documents: dict[Path, InputDocument]) -> list[InputDocument]:
    """Drop the files that other files include, so that no text is added twice."""
    includes = {
        path: included_files(path, Files(document.folder)) for path, document in documents.items()
    }
    included = set().union(*includes.values())
    reached: set[Path] = set()
    pending = [path for path in documents if path not in included]
    while pending:
        newly_reached = includes.get(pending.pop(), set()) - reached
        reached |= newly_reached
        pending += newly_reached
    # Files that only include one another are kept, to be refused as a loop.
    return [document for path, document in documents.items() if path not in reached]
