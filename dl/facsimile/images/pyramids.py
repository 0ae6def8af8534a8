"""A disk cache of decoded scans, each at its full size and at every halving of it.

Any region at any scale is then a slice of one memory-mapped file.
"""

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
from PIL import Image

from dl.facsimile.geometry import Box
from dl.facsimile.images.iiif import level_count
from dl.facsimile.images.scans import strips_of
from dl.support.locks import locked

_MAX_CONCURRENT_DECODES = 2  # each takes several times its scan's size in memory


class Pyramids:
    """The cache in one folder, which several processes may share."""

    def __init__(self, folder: Path, limit: int) -> None:
        """`limit` is in bytes. The scan that was decoded last is kept even if it is larger."""
        self._folder = folder
        self._limit = limit

    def read(
        self,
        key: str,
        size: tuple[int, int],
        decode: Callable[[], Image.Image],
        region: Box,
        wanted: tuple[int, int],
    ) -> Image.Image:
        """A region of the scan `key`, which has `size`, scaled to `wanted`."""
        reduction = min(region.width / wanted[0], region.height / wanted[1])
        # A little tolerance lets a tile at the edge, whose size was rounded up, use its level.
        tolerance = 1 + 0.999 / max(min(wanted) - 1, 16)
        level = min(int(math.log2(max(reduction * tolerance, 1))), level_count(size) - 1)
        pixels = self._cached(key, level)
        if pixels is None:
            pixels = self._build(key, level, decode)
        box = Box(*(edge / 2**level for edge in region))
        x, y, width, height = box.xywh
        cropped = Image.fromarray(np.ascontiguousarray(pixels[y : y + height, x : x + width]))
        source_box = (box.left - x, box.top - y, box.right - x, box.bottom - y)
        return cropped.resize(wanted, Image.Resampling.LANCZOS, source_box)

    def _path(self, key: str, level: int) -> Path:
        return self._folder / f"{key}-{level}.npy"

    def _cached(self, key: str, level: int) -> np.ndarray | None:
        try:
            pixels: np.ndarray = np.load(self._path(key, level), mmap_mode="r")
        except (OSError, ValueError, EOFError):  # not there, or cut short
            return None
        with suppress(OSError):
            os.utime(self._path(key, level))
        return pixels

    def _build(self, key: str, level: int, decode: Callable[[], Image.Image]) -> np.ndarray:
        """Decode a scan and store all its levels. Returns the pixels of one."""
        self._folder.mkdir(parents=True, exist_ok=True)
        lock = sum(key.encode()) % _MAX_CONCURRENT_DECODES
        with locked(self._folder / f"{lock}.lock"):
            if (pixels := self._cached(key, level)) is not None:  # made while we waited
                return pixels
            levels = list(_halvings(decode()))
            self._make_room(sum(math.prod(_shape(image)) for image in levels))
            draft = self._folder / f"{lock}.draft"
            for number, image in enumerate(levels):
                _save(image, draft)
                if number == level:  # mapped first, as another process may soon want its room
                    wanted: np.ndarray = np.load(draft, mmap_mode="r")
                draft.replace(self._path(key, number))
        return wanted

    def _make_room(self, needed: int) -> None:
        """Evict large, long unused files first, so that thumbnails outlast full scans."""
        files = []
        now = time.time()
        for path in self._folder.glob("*.npy"):
            with suppress(FileNotFoundError):
                status = path.stat()
                files.append(((now - status.st_mtime) * status.st_size, status.st_size, path))
        total = sum(size for _, size, _ in files) + needed
        for _, size, path in sorted(files, reverse=True):
            if total <= self._limit:
                return
            path.unlink(missing_ok=True)
            total -= size


def _shape(image: Image.Image) -> tuple[int, ...]:
    return (image.height, image.width, 3) if image.mode == "RGB" else (image.height, image.width)


def _save(image: Image.Image, path: Path) -> None:
    header = {"descr": "|u1", "fortran_order": False, "shape": _shape(image)}
    try:
        with path.open("wb") as file:
            np.lib.format.write_array_header_1_0(file, header)
            file.writelines(strip.tobytes() for _, strip in strips_of(image))
    except OSError:
        path.unlink(missing_ok=True)  # or it would keep a full disk full
        raise


def _halvings(image: Image.Image) -> Iterator[Image.Image]:
    yield image
    for _ in range(level_count(image.size) - 1):
        image = image.reduce(2)
        yield image
