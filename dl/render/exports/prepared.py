"""Long exports for the web. One is made at a time, apart from any request, and then kept."""

import os
import time
from functools import cache, partial
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.reader.export_contents import ExportContents, ExportRequest, volume_of
from dl.model.errors import DlError, RequestError
from dl.render.exports import Format
from dl.support.files import hash_of, write_whole
from dl.support.locks import is_locked, try_lock
from dl.support.shipped import TEMPLATES
from dl.support.subprocesses import (
    run_in_background,
)

_AT_ONCE = {"pdf": 60_000, "xml": 20_000_000}  # characters
_USUALLY_AT_ONCE = 500_000
_BYTES_AT_ONCE = 8 << 20
MAX_BYTES = 128 << 20  # of the source
_KEPT_BYTES = 2**30
PATIENCE = 20


def is_long(volume: ExportContents, form: Format) -> bool:
    """Raises RequestError for what is too long even to be made apart."""
    source = sum(stretch.end.byte - stretch.start.byte for stretch in volume.stretches)
    if source > MAX_BYTES and not (form.name == "xml" and volume.is_whole_version):
        raise RequestError(f"an export holds up to {MAX_BYTES >> 20} MB of XML; ask for a part")
    return source > _BYTES_AT_ONCE or volume.size > _AT_ONCE.get(form.name, _USUALLY_AT_ONCE)


def place_of(library: LibraryContext, volume: ExportContents, form: Format) -> Path:
    """Named after all that goes into it."""
    stretches = [(s.part.delivery, s.part.recipe, s.part.version, *s[1:]) for s in volume.stretches]
    titles = [(s.work.title, s.scheme) for s in volume.selections]
    key = repr((_program(), volume._replace(selections=[]), stretches, titles))
    return library.cache / "exports" / f"{hash_of(key.encode())}{form.suffix}"


def awaited(library: LibraryContext, place: Path, order: ExportRequest, form: Format) -> bool:
    """Whether the file is there. Only the request that starts the work waits for it."""
    turn = place.with_name("making.lock")
    failure = place.with_suffix(".failed")
    place.parent.mkdir(parents=True, exist_ok=True)
    if not place.exists() and not failure.exists() and (lock := try_lock(turn)):
        run_in_background(partial(_make, library.folder, place, order, form), lock)
        deadline = time.monotonic() + PATIENCE
        while not place.exists() and is_locked(turn) and time.monotonic() < deadline:
            time.sleep(0.1)
    if failure.exists():
        message = failure.read_text("utf-8")
        failure.unlink(missing_ok=True)
        raise RequestError(message)
    return place.exists()


def _make(folder: Path, asked_at: Path, order: ExportRequest, form: Format) -> None:
    os.nice(10)
    library = LibraryContext(folder)

    def make() -> None:
        volume = volume_of(library, order)  # the library may have changed meanwhile
        write_whole(place_of(library, volume, form), form.written(library, volume))

    _make_room(asked_at.parent)
    try:
        library.read(make)
    except Exception as error:
        cause = str(error) if isinstance(error, RequestError) else "the export could not be made"
        write_whole(asked_at.with_suffix(".failed"), cause.encode())
        if not isinstance(error, DlError):
            raise


def _make_room(folder: Path) -> None:
    room = _KEPT_BYTES
    for path in sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime):
        if (room := room - path.stat().st_size) < 0 and path.suffix != ".lock":
            path.unlink(missing_ok=True)


@cache
def _program() -> str:
    files = [*Path(__file__).parents[2].rglob("*.py"), *(TEMPLATES / "exports").rglob("*.*")]
    return hash_of(b"".join(path.read_bytes() for path in sorted(files)))
