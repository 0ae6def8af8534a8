"""The files that a document may include or refer to. No other file is ever read."""

import os
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote, urlsplit

MAX_BYTES = 2**29
"""The largest document. An image, which is not parsed, may be four times as large."""


class Files:
    """Reads files below one folder, and remembers every one that was asked for."""

    def __init__(
        self, folder: Path, load: Callable[[Path], bytes | None] | None = None, on_disk: bool = True
    ) -> None:
        """Unless they are `on_disk`, paths are only names, and no link is followed."""
        self._on_disk = on_disk
        self.folder = self.real(folder)
        self.seen: dict[Path, bytes | None] = {}
        self._load = load or _from_disk

    def real(self, path: Path) -> Path:
        """Return a path with its symbolic links resolved."""
        return Path(os.path.realpath(path)) if self._on_disk else path

    def read(self, path: Path) -> bytes | None:
        """A file's bytes, or None if it is absent. A document's paths need `locate` first."""
        if path not in self.seen:
            self.seen[path] = self._load(path)
        return self.seen[path]

    def locate(self, href: str, beside: Path) -> Path | None:
        """Return the path that a reference means; None if it is a URL or outside the folder."""
        try:
            url = urlsplit(href)
            # A link keeps its own name, by which the stored copy is found when the link is gone.
            path = Path(os.path.normpath(beside.parent / unquote(url.path)))
            is_inside = self.real(path).is_relative_to(self.folder)
        except (ValueError, OSError):
            return None
        return path if is_inside and not (url.scheme or url.netloc) else None


def _from_disk(path: Path) -> bytes | None:
    try:
        is_readable = path.is_file() and path.stat().st_size <= 4 * MAX_BYTES
        return path.read_bytes() if is_readable else None
    except (OSError, ValueError):
        return None
