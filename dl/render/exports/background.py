"""Makes long exports for the web in the background, one at a time, and caches them."""

import os
import time
from functools import cache, partial
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.reader.export_contents import ExportContents, ExportRequest, contents_for_request
from dl.model.errors import DlError, RequestError
from dl.render.exports import ExportFormat
from dl.support.files import hash_of, write_whole
from dl.support.locks import is_locked, try_lock
from dl.support.shipped import TEMPLATES
from dl.support.subprocesses import run_in_background

_MAX_DIRECT_CHARACTERS = {"pdf": 60_000, "xml": 20_000_000}  # characters
_DEFAULT_MAX_DIRECT_CHARACTERS = 500_000
_MAX_DIRECT_BYTES = 8 << 20
MAX_BYTES = 128 << 20  # of the source
_CACHE_BYTES = 2**30
WAIT_SECONDS = 20


def is_long(contents: ExportContents, file_format: ExportFormat) -> bool:
    """Whether an export needs the background. Raises RequestError if it is too long even so."""
    source = sum(stretch.end.byte - stretch.start.byte for stretch in contents.stretches)
    if source > MAX_BYTES and not (file_format.name == "xml" and contents.is_whole_version):
        raise RequestError(f"an export holds up to {MAX_BYTES >> 20} MB of XML; ask for a part")
    return source > _MAX_DIRECT_BYTES or contents.size > _MAX_DIRECT_CHARACTERS.get(
        file_format.name, _DEFAULT_MAX_DIRECT_CHARACTERS
    )


def cache_path(
    library: LibraryContext, contents: ExportContents, file_format: ExportFormat
) -> Path:
    """The path of a cached export, named by a hash of everything that affects its bytes."""
    stretches = [
        (s.part.delivery, s.part.recipe, s.part.version, *s[1:]) for s in contents.stretches
    ]
    titles = [(s.work.title, s.scheme) for s in contents.selections]
    key = repr((_code_digest(), contents._replace(selections=[]), stretches, titles))
    return library.cache / "exports" / f"{hash_of(key.encode())}{file_format.suffix}"


def prepare_export(
    library: LibraryContext, path: Path, request: ExportRequest, file_format: ExportFormat
) -> bool:
    """Start an export if none is running, wait a while for it, and return whether it is ready."""
    lock_path = path.with_name("making.lock")
    failure = path.with_suffix(".failed")
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists() and not failure.exists() and (lock := try_lock(lock_path)):
        make = partial(_make, library.folder, library.is_public, path, request, file_format)
        run_in_background(make, lock)
        deadline = time.monotonic() + WAIT_SECONDS
        while not path.exists() and is_locked(lock_path) and time.monotonic() < deadline:
            time.sleep(0.1)
    if failure.exists():
        message = failure.read_text("utf-8")
        failure.unlink(missing_ok=True)
        raise RequestError(message)
    return path.exists()


def _make(
    folder: Path,
    is_public: bool,
    requested_path: Path,
    request: ExportRequest,
    file_format: ExportFormat,
) -> None:
    os.nice(10)
    library = LibraryContext(folder, is_public=is_public)

    def make() -> None:
        contents = contents_for_request(library, request)  # the library may have changed meanwhile
        write_whole(
            cache_path(library, contents, file_format), file_format.write(library, contents)
        )

    _evict_oldest(requested_path.parent)
    try:
        library.read(make)
    except Exception as error:
        cause = str(error) if isinstance(error, RequestError) else "the export could not be made"
        write_whole(requested_path.with_suffix(".failed"), cause.encode())
        if not isinstance(error, DlError):
            raise


def _evict_oldest(folder: Path) -> None:
    room = _CACHE_BYTES
    for path in sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime):
        if (room := room - path.stat().st_size) < 0 and path.suffix != ".lock":
            path.unlink(missing_ok=True)


@cache
def _code_digest() -> str:
    files = [*Path(__file__).parents[2].rglob("*.py"), *(TEMPLATES / "exports").rglob("*.*")]
    return hash_of(b"".join(path.read_bytes() for path in sorted(files)))
