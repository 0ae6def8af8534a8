"""Which images a transcription can mean: beside it, one folder up, or in a folder of images."""

import os
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from urllib.parse import unquote

from dl.facsimile.labels import IMAGE_SUFFIXES, stem_of
from dl.structure.source.files import Files

LISTING = ".images"
"""A made-up file in each folder, which lists the images in reach. It is stored like any source, so
a reindex finds the same images, and a new image makes the document count as changed."""

_PICTURES = re.compile(
    r"(?i)(ocr-d-|gt-)?(im(a?g(es?|s)?|agenes|magini)|jpe?gs?|pngs?|tiff?s?|jp2|scans?|photos?"
    r"|facs(imiles?)?|pictures?|graphics?|bilder|media|masters?|max)([ _-]?(\d+(dpi)?|full|hires))?"
)
_LIGHTS = {"uv": "ultraviolet", "ir": "infrared", "msi": "multispectral", "raking": "raking light"}
_LIGHTS |= {name: name for name in ("ultraviolet", "infrared", "multispectral", "transmitted")}
_LIGHTS |= {"daylight": "daylight", "day": "daylight", "vis": "daylight", "visible": "daylight"}
_IN_LIGHT = re.compile(rf"(?i)(.+)[ ._-]({'|'.join(_LIGHTS)})")


def is_image(path: Path) -> bool:
    return path.suffix.lower() in IMAGE_SUFFIXES


def light_of(stem: str) -> tuple[str, str]:
    """The folio and the light that an image is named for, as in 38v_uv."""
    return (lit[1], _LIGHTS[lit[2].lower()]) if (lit := _IN_LIGHT.fullmatch(stem)) else (stem, "")


def listing(folder: Path, top: Path) -> bytes:
    """The images in reach of a folder that lies in `top`, the nearest first."""
    names = (
        os.fsencode(os.path.relpath(path, folder))
        for place in dict.fromkeys(_places(folder, top))
        for path in sorted(filter(is_image, _entries(place)), key=_by_kind)
    )
    return b"\n".join(name for name in names if b"\n" not in name and _is_utf8(name))


def _is_utf8(name: bytes) -> bool:
    return name.decode(errors="replace").encode() == name


def _by_kind(path: Path) -> tuple[str, int]:
    return path.stem, IMAGE_SUFFIXES.index(path.suffix.lower())


def _bases(folder: Path, top: Path) -> list[Path]:
    return [each for each in (folder, *folder.parents) if each.is_relative_to(top.parent)]


def _places(folder: Path, top: Path) -> Iterator[Path]:
    """Never the folder of another manuscript, whose pages may have the same names."""
    for height, base in enumerate(_bases(folder, top)):
        below = [path for path in _entries(base) if not path.suffix[1:].isalpha() and path.is_dir()]
        yield from [base] if height < 2 else []
        for each in (path for path in below if _is_of_images(path.name, folder.name)):
            inner = (p for p in _entries(each) if p.name == folder.name or _is_a_light(p))
            yield from (each, *inner)
        yield from filter(_is_a_light, below) if height < 2 else ()
        yield from (path for path in below if not height and _has_only_images(path))


def _is_of_images(name: str, own: str) -> bool:
    """Such as "images" and "OCR-D-IMG"; and for the folder "codex", "codex-scans"."""
    return any(map(_PICTURES.fullmatch, (name, name.removeprefix(own).lstrip(" ._-"))))


def _is_a_light(folder: Path) -> bool:
    return folder.name.lower() in _LIGHTS


def _has_only_images(folder: Path) -> bool:
    return not any(path.suffix.lower() in (".xml", ".hocr", ".html") for path in _entries(folder))


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if path.name[0] != ".")
    except OSError:
        return []


class ImageFinder:
    def __init__(self, files: Files, folder: Path) -> None:
        self._files = files
        self._folder = folder
        self._last: tuple[Path, bytes | None] | None = None

    def read(self, path: Path) -> bytes | None:
        """The pages of one TIFF file ask for it one after another."""
        if self._last is None or self._last[0] != path:
            self._last = path, self._files.read(path)
        return self._last[1]

    def find(self, reference: str) -> Path | None:
        """Where the reference says, or else by its name, with this extension or another."""
        spellings = dict.fromkeys(s.replace("\\", "/") for s in (unquote(reference), reference))
        bases = _bases(self._folder, self._files.folder)
        for path in (Path(os.path.normpath(base / s)) for base in bases[:2] for s in spellings):
            if is_image(path) and path.is_relative_to(bases[-1]) and self.read(path) is not None:
                return path
        name = Path(next(iter(spellings))).name.casefold()
        found = self._by_stem.get(stem_of(reference).casefold(), [])
        ranked = sorted(found, key=lambda each: (bool(each[1]), each[0].name.casefold() != name))
        return ranked[0][0] if ranked else None

    def under_other_light(self, image: Path) -> list[tuple[Path, str]]:
        """Such as 38v_uv.jpg and uv/38v.jpg for 38v.jpg, each with its caption."""
        lit = _IN_LIGHT.fullmatch(image.stem)
        found = self._by_stem.get((lit[1] if lit else image.stem).casefold(), [])
        nearest = {light: path for path, light in reversed(found) if light}
        return [(path, light) for light, path in reversed(nearest.items())]

    @cached_property
    def _by_stem(self) -> dict[str, list[tuple[Path, str]]]:
        """Each image with the light that it was taken in, if its name or its folder's says."""
        found: dict[str, list[tuple[Path, str]]] = {}
        for name in filter(None, (self._files.read(self._folder / LISTING) or b"").split(b"\n")):
            path = Path(os.path.normpath(self._folder / name.decode()))
            light = _LIGHTS.get(path.parent.name.lower(), "")
            found.setdefault(path.stem.casefold(), []).append((path, light))
            if lit := _IN_LIGHT.fullmatch(path.stem):
                found.setdefault(lit[1].casefold(), []).append((path, _LIGHTS[lit[2].lower()]))
        return {
            stem: sorted(own, key=lambda e: e[1] not in ("", "daylight"))
            for stem, own in found.items()
        }
