"""Writing and reading the small files that a library keeps beside its database."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from dl.model.errors import LibraryError


def write_whole(path: Path, content: bytes, mode: int = 0o666) -> None:
    """Write a file atomically: a reader sees the old content or the new, and never a part."""
    temporary = path.with_name(f".{os.urandom(8).hex()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with os.fdopen(os.open(temporary, os.O_WRONLY | os.O_CREAT, mode), "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        if temporary.exists():
            temporary.unlink()
        raise LibraryError(f"{path} cannot be written: {error.strerror}") from None


def write_json(path: Path, value: object) -> None:
    write_whole(path, json.dumps(value).encode())


def read_json(path: Path, default: Any = None) -> Any:
    """Return a file's value, or `default` if the file is missing or is not JSON."""
    try:
        return json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return default


def temporary_cache() -> Path:
    """Return the cache folder for read-only libraries, which only this user may open."""
    import tempfile

    try:
        folder = Path(tempfile.gettempdir()) / f"dl-cache-{os.geteuid()}"
        folder.mkdir(0o700, exist_ok=True)
        status = folder.lstat()
    except OSError as error:
        raise LibraryError(f"a read-only library needs a TMPDIR for its cache: {error}") from None
    if status.st_uid != os.geteuid() or status.st_mode & 0o077:
        raise LibraryError(f"{folder} is open to other users; remove it, or set TMPDIR")
    return folder


def hash_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
