"""Writing and reading the small files that a library keeps beside its database."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from dl.model.errors import LibraryError


def write_whole(path: Path, content: bytes, mode: int = 0o666) -> None:
    """Write a file atomically: a reader sees the old content or the new, and never a part."""
    temporary = _draft_beside(path)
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


def files_under(path: Path) -> list[Path]:
    """The files in a folder and below it, hidden ones aside; or the path itself, if it is one."""
    if path.is_dir():
        return [file for child in path.glob("[!.]*") for file in files_under(child)]
    return [path] if path.is_file() else []


def link_or_copy(source: Path, target: Path) -> None:
    """Put a file at `target` atomically, as a hard link where the file system allows one."""
    import shutil

    temporary = _draft_beside(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        try:
            os.link(source, temporary)
        except OSError:
            shutil.copy2(source, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)  # a rename does nothing if both are already one file


def visible_files(folder: Path, suffix: str) -> list[Path]:
    """A folder's files with a suffix, by name. Hidden ones, such as `._x.toml`, are left out."""
    if not folder.is_dir():
        return []
    return [
        path
        for path in sorted(folder.iterdir())
        if path.suffix.lower() == suffix and not path.name.startswith(".")
    ]


def _draft_beside(path: Path) -> Path:
    return path.with_name(f".{os.urandom(8).hex()}.draft")
