"""Finds a transcription's image files: beside it, one folder up, or in a folder of images."""

import os
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from dl.facsimile.labels import IMAGE_SUFFIXES, stem_of
from dl.structure.source.files import Files

LISTING = ".images"
"""A virtual file in each folder, which lists the nearby images. It is stored like any source, so
a reindex finds the same images, and a new image makes the document count as changed."""

_IMAGE_FOLDER_NAME = re.compile(
    r"(?i)(ocr-d-|gt-)?(im(a?g(es?|s)?|agenes|magini)|jpe?gs?|pngs?|tiff?s?|jp2|scans?|photos?"
    r"|facs(imiles?)?|pictures?|graphics?|bilder|media|masters?|max)([ _-]?(\d+(dpi)?|full|hires))?"
)
_LIGHTS = {"uv": "ultraviolet", "ir": "infrared", "msi": "multispectral", "raking": "raking light"}
_LIGHTS |= {name: name for name in ("ultraviolet", "infrared", "multispectral", "transmitted")}
_LIGHTS |= {"daylight": "daylight", "day": "daylight", "vis": "daylight", "visible": "daylight"}
_STEM_WITH_LIGHT = re.compile(rf"(?i)(.+)[ ._-]({'|'.join(_LIGHTS)})")


def is_image(path: Path) -> bool:
    return path.suffix.lower() in IMAGE_SUFFIXES


def light_of(stem: str) -> tuple[str, str]:
    """The folio and the light in an image's name: "38v_uv" gives ("38v", "ultraviolet")."""
    match = _STEM_WITH_LIGHT.fullmatch(stem)
    return (match[1], _LIGHTS[match[2].lower()]) if match else (stem, "")


def listing(folder: Path, top: Path) -> bytes:
    """The content of LISTING for a folder in `top`: one relative path a line, nearest first."""
    names = (
        os.fsencode(os.path.relpath(path, folder))
        for image_folder in dict.fromkeys(_image_folders(folder, top))
        for path in sorted(filter(is_image, _entries(image_folder)), key=_by_stem_and_format)
    )
    return b"\n".join(name for name in names if b"\n" not in name and _is_utf8(name))


def _is_utf8(name: bytes) -> bool:
    return name.decode(errors="replace").encode() == name


def _by_stem_and_format(path: Path) -> tuple[str, int]:
    return path.stem, IMAGE_SUFFIXES.index(path.suffix.lower())


def _folder_and_ancestors(folder: Path, top: Path) -> list[Path]:
    """A folder and its ancestors, as far up as the parent of `top`."""
    return [
        ancestor for ancestor in (folder, *folder.parents) if ancestor.is_relative_to(top.parent)
    ]


def _image_folders(folder: Path, top: Path) -> Iterator[Path]:
    """The folders that may hold a folder's images, the nearest first.

    Another manuscript's folder is never among them, since its pages may have the same names.
    """
    for levels_up, base in enumerate(_folder_and_ancestors(folder, top)):
        subfolders = [
            path for path in _entries(base) if not path.suffix[1:].isalpha() and path.is_dir()
        ]
        if levels_up < 2:
            yield base
        for image_folder in (
            path for path in subfolders if _is_image_folder_name(path.name, folder.name)
        ):
            yield image_folder
            yield from (
                p for p in _entries(image_folder) if p.name == folder.name or _is_named_for_light(p)
            )
        if levels_up < 2:
            yield from filter(_is_named_for_light, subfolders)
        if levels_up == 0:
            yield from filter(_has_only_images, subfolders)


def _is_image_folder_name(name: str, text_folder_name: str) -> bool:
    """Whether a folder is named like "images", "OCR-D-IMG" or, for "codex", "codex-scans"."""
    return any(
        map(
            _IMAGE_FOLDER_NAME.fullmatch, (name, name.removeprefix(text_folder_name).lstrip(" ._-"))
        )
    )


def _is_named_for_light(folder: Path) -> bool:
    return folder.name.lower() in _LIGHTS


def _has_only_images(folder: Path) -> bool:
    return not any(path.suffix.lower() in (".xml", ".hocr", ".html") for path in _entries(folder))


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if path.name[0] != ".")
    except OSError:
        return []


class _ListedImage(NamedTuple):
    path: Path
    light: str


class ImageFinder:
    """Finds the image files that the transcriptions in one folder refer to."""

    def __init__(self, files: Files, folder: Path) -> None:
        self._files = files
        self._folder = folder
        self._last: tuple[Path, bytes | None] | None = None

    def read(self, path: Path) -> bytes | None:
        """A file's bytes. The last file is kept, as a TIFF is asked for once for each page."""
        if self._last is None or self._last[0] != path:
            self._last = path, self._files.read(path)
        return self._last[1]

    def find(self, reference: str) -> Path | None:
        """The image at a reference's path, or else a nearby one with the same stem."""
        spellings = dict.fromkeys(s.replace("\\", "/") for s in (unquote(reference), reference))
        bases = _folder_and_ancestors(self._folder, self._files.folder)
        for path in (Path(os.path.normpath(base / s)) for base in bases[:2] for s in spellings):
            if is_image(path) and path.is_relative_to(bases[-1]) and self.read(path) is not None:
                return path
        name = Path(next(iter(spellings))).name.casefold()
        images = self._by_stem.get(stem_of(reference).casefold(), [])
        if not images:
            return None
        return min(
            images, key=lambda image: (bool(image.light), image.path.name.casefold() != name)
        ).path

    def under_other_light(self, image: Path) -> list[tuple[Path, str]]:
        """The same page in other lights, with captions: 38v_uv.jpg or uv/38v.jpg for 38v.jpg."""
        folio, _ = light_of(image.stem)
        images = self._by_stem.get(folio.casefold(), [])
        nearest = {light: path for path, light in reversed(images) if light}
        return [(path, light) for light, path in reversed(nearest.items())]

    @cached_property
    def _by_stem(self) -> dict[str, list[_ListedImage]]:
        """The listed images by stem, each with the light that its name or its folder states."""
        by_stem: dict[str, list[_ListedImage]] = {}
        for name in filter(None, (self._files.read(self._folder / LISTING) or b"").split(b"\n")):
            path = Path(os.path.normpath(self._folder / name.decode()))
            folder_light = _LIGHTS.get(path.parent.name.lower(), "")
            by_stem.setdefault(path.stem.casefold(), []).append(_ListedImage(path, folder_light))
            folio, light = light_of(path.stem)
            if light:
                by_stem.setdefault(folio.casefold(), []).append(_ListedImage(path, light))
        for images in by_stem.values():
            images.sort(key=lambda image: image.light not in ("", "daylight"))
        return by_stem
