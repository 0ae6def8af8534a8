"""Reading `site.toml`, and the pages and images in the folder `site/`."""

import logging
import os
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from dl.language.codes import language_code
from dl.library.folder import SITE_FILES, SITE_SETTINGS
from dl.model.errors import MappingError
from dl.support import toml_checks
from dl.support.decoding import DecodingError, decode_text
from dl.support.files import visible_files
from dl.support.messages import printable
from dl.support.toml_checks import Check, invalid, table, tables
from dl.support.toml_files import read_toml

_log = logging.getLogger(__name__)

IMAGE_TYPES = {
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
    ".webp": "image/webp",
    ".svg": "image/svg+xml",
}
_HEADING = re.compile(r"\s*# +(.+?)[ #]*(?:\n|$)")
_CONTROL_CHARACTER = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class SitePage(NamedTuple):
    """A page that the librarian has written, such as `site/about.md`."""

    name: str
    title: str
    markdown: str
    """Its text below the title."""


class CollectionEntry(NamedTuple):
    """What `site.toml` says of a collection."""

    name: str
    description: str = ""


class Site(NamedTuple):
    """The site's settings. `description` and `footer` are Markdown."""

    name: str = "dl"
    description: str = ""
    logo: str = ""
    """The name of an image in `site/`."""
    accent: str = ""
    """A colour, as `#rrggbb`."""
    language: str = "en"
    """The language of the description, the footer and the pages."""
    contact: str = ""
    """An email address."""
    rights: str = ""
    """The licence of the versions that state none."""
    footer: str = ""
    collections: tuple[CollectionEntry, ...] = ()
    """Those that come first, in their order."""
    pages: tuple[SitePage, ...] = ()
    faults: tuple[str, ...] = ()
    """What could not be read, and so was left out."""

    @property
    def is_named(self) -> bool:
        """Whether the librarian has given the site a name."""
        return self.name != Site().name


def _text(value: Any, key: str) -> str:
    if _CONTROL_CHARACTER.search(toml_checks.text(value, key)):
        raise invalid(key, value, "has control characters")
    return str(value.strip())


def _line(value: Any, key: str) -> str:
    return " ".join(_text(value, key).split())


def _matching(pattern: str, expected: str) -> Check:
    def check(value: Any, key: str) -> str:
        if (line := _line(value, key)) and not re.fullmatch(pattern, line, re.IGNORECASE):
            raise invalid(key, value, f"is not {expected}")
        return line

    return check


def _language(value: Any, key: str) -> str:
    if (line := _line(value, key)) and not language_code(line):
        raise invalid(key, value, "is not a language; give a code such as en or de")
    return language_code(line)


_IMAGE_NAME = rf"[^./\\][^/\\]*({'|'.join(map(re.escape, IMAGE_TYPES))})"
_any_table = toml_checks.of_type("a table", dict)
check_settings = table(
    {
        "name": _line,
        "description": _text,
        "logo": _matching(_IMAGE_NAME, f"the name of an image in {SITE_FILES}/, such as logo.png"),
        "accent": _matching("#[0-9a-f]{6}", "a colour such as #1d4e89"),
        "language": _language,
        "contact": _matching(r"[^\s@:<>?]+@[\w-]+(\.[\w-]+)+", "an email address"),
        "rights": _line,
        "footer": _text,
        "collections": tables(table({"name": _line, "description": _text}, required=["name"])),
    }
)


def site_of(folder: Path) -> Site:
    """Return the present settings of the library in a folder. This never raises."""
    return _read_site(folder, _files_state(folder))


def site_image(folder: Path, name: str) -> Path | None:
    """Return the path of an image in `site/`, if there is one of this name."""
    path = folder / SITE_FILES / name
    with suppress(OSError):  # such as a name that is too long
        if re.fullmatch(_IMAGE_NAME, name, re.IGNORECASE) and path.is_file():
            return path
    return None


def _files_state(folder: Path) -> tuple[object, ...]:
    """A value that changes whenever one of the files does. Cheap enough for each page."""
    state: list[object] = []
    with suppress(OSError):
        status = os.stat(f"{folder}/{SITE_SETTINGS}")  # noqa: PTH116
        state.append((status.st_ino, status.st_size, status.st_ctime_ns))
    with suppress(OSError), os.scandir(f"{folder}/{SITE_FILES}") as entries:
        for entry in entries:
            status = entry.stat()
            state.append((entry.name, status.st_ino, status.st_size, status.st_ctime_ns))
    return tuple(state)


@lru_cache(maxsize=8)
def _read_site(folder: Path, state: object) -> Site:
    """Read the files. `state` serves only as the cache's key."""
    faults: list[str] = []
    site = _read_settings(folder, faults)
    if site.logo and not site_image(folder, site.logo):
        faults.append(f"{SITE_SETTINGS}: logo: there is no file {SITE_FILES}/{site.logo}")
        site = site._replace(logo="")
    pages = []
    for path in visible_files(folder / SITE_FILES, ".md"):
        try:
            pages.append(_read_page(path))
        except (DecodingError, OSError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            faults.append(f"{SITE_FILES}/{path.name}: {cause}")
    for fault in faults:
        _log.warning("%s", printable(fault))
    return site._replace(pages=tuple(pages), faults=tuple(faults))


def _read_settings(folder: Path, faults: list[str]) -> Site:
    """Read the keys that are sound, and add a message to `faults` for each other."""
    path = folder / SITE_SETTINGS
    try:
        stated = read_toml(path, _any_table, SITE_SETTINGS) if path.exists() else {}
    except MappingError as error:
        faults.append(str(error))
        return Site()
    values: dict[str, Any] = {}
    for key, value in stated.items():
        try:
            values |= check_settings({key: value}, "")
        except MappingError as error:
            faults.append(str(error.in_file(SITE_SETTINGS)))
    values["collections"] = tuple(CollectionEntry(**each) for each in values.get("collections", ()))
    return Site(**{key: value for key, value in values.items() if value})


def _read_page(path: Path) -> SitePage:
    text = decode_text(path.read_bytes()).replace("\r\n", "\n")
    if heading := _HEADING.match(text):
        return SitePage(path.stem, heading[1], text[heading.end() :].strip("\n"))
    return SitePage(path.stem, path.stem.replace("-", " ").capitalize(), text)
