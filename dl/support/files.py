"""The small files of a library that lie beside its database."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from dl.model.errors import LibraryError


def write_whole(path: Path, content: bytes, mode: int = 0o666) -> None:
    """A reader sees the old content or the new, and never a part."""
    draft = path.with_name(f".{os.urandom(8).hex()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT, mode), "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        if draft.exists():
            draft.unlink()
        raise LibraryError(f"{path} cannot be written: {error.strerror}") from None


def write_json(path: Path, value: object) -> None:
    write_whole(path, json.dumps(value).encode())


def read_json(path: Path, default: Any = None) -> Any:
    try:
        return json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return default


def temporary_cache() -> Path:
    """One folder for all of a user's processes, and for nobody else."""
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
