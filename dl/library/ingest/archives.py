"""Unpacking ZIP and tar archives. Nothing in one can be written outside its folder."""

import lzma
import re
import shutil
import stat
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from dl.model.errors import LibraryError, RequestError

_SUFFIX = re.compile(r"(?i)\.(zip|tar|tar\.(gz|bz2|xz)|t(gz|bz2?|xz))$")
_HIDDEN = re.compile(r"(^|/)(\.[^./]|__MACOSX/)")
_DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    RuntimeError,
    EOFError,
    NotImplementedError,
    OSError,
)


class _Entry(NamedTuple):
    name: str
    size: int
    """An entry is never read beyond the size that it states."""
    open: Callable[[], IO[bytes] | None] | None
    """None for a link or a device."""


def is_archive(path: Path) -> bool:
    """Whether a file's name is that of a ZIP or tar archive."""
    return bool(_SUFFIX.search(path.name))


def stem_of_archive(path: Path) -> str:
    """An archive's name without its ending: "texts" for texts.tar.gz."""
    return _SUFFIX.sub("", path.name).lstrip(".") or "archive"


def unpack(archive: Path, folder: Path, max_files: int, max_bytes: int) -> list[str]:
    """Write an archive's files into a folder, and return the names of the links left out.

    Raises RequestError if the archive is damaged, too large, or has a name that leads elsewhere.
    """
    links = []
    size = 0
    try:
        for number, entry in enumerate(_entries(archive), 1):
            size += entry.size
            if number > max_files or size > max_bytes:
                limits = f"{max_files} files or {max_bytes / 2**30:.3g} GB"
                raise RequestError(f"{archive.name} holds over {limits}")
            if _HIDDEN.search(entry.name):
                continue
            stream = entry.open() if entry.open else None
            if stream is None:
                links.append(entry.name)
                continue
            with stream:
                write_inside(folder, entry.name, stream)
    except _DAMAGE as error:
        cause = "it is no tar archive, or is damaged" if type(error) is tarfile.ReadError else error
        raise RequestError(f"{archive.name} cannot be unpacked: {cause}") from None
    return links


def _entries(archive: Path) -> Iterator[_Entry]:
    if archive.suffix.lower() == ".zip":
        with zipfile.ZipFile(archive) as zipped:
            for info in zipped.infolist():
                is_link = stat.S_ISLNK(info.external_attr >> 16)
                opener = None if is_link else partial(zipped.open, info)
                if not info.is_dir():
                    yield _Entry(info.filename, info.file_size, opener)
        return
    with tarfile.open(archive) as tar:
        for member in tar:
            if member.isfile():
                yield _Entry(member.name, member.size, partial(tar.extractfile, member))
            elif not member.isdir():
                yield _Entry(member.name, 0, None)


def write_inside(folder: Path, name: str, stream: IO[bytes]) -> None:
    """Write a stream to a new file below a folder, under a name that somebody else has chosen."""
    path = folder.joinpath(*checked_path_segments(name))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            shutil.copyfileobj(stream, file)
    except (FileExistsError, NotADirectoryError):
        raise RequestError(f"two of the files are named {name!r}") from None
    except OSError as error:
        if error.errno is None:
            raise  # the stream is damaged, and not the disk
        raise LibraryError(f"{path} cannot be written: {error.strerror}") from None


def checked_path_segments(name: str) -> list[str]:
    """The parts of a relative path. Raises RequestError if it is hidden or could lead upwards."""
    segments = re.split(r"[/\\]", unicodedata.normalize("NFC", name).removeprefix("./"))
    is_plain = all(s and s[0] != "." and len(s.encode(errors="replace")) < 250 for s in segments)
    if not (is_plain and name.isprintable() and len(name) < 500):
        raise RequestError(f"{name!r} cannot be the name of a file or a folder here")
    return segments
