"""Writing `site.toml`, the logo and the site's pages, as the desk does."""

import re
from collections.abc import Mapping
from pathlib import Path, PurePath
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from dl.library.folder import SITE_FILES, SITE_SETTINGS
from dl.library.site.settings import IMAGE_TYPES, check_settings, site_of
from dl.model.errors import MappingError, RequestError
from dl.support.decoding import DecodingError, decode_text
from dl.support.files import write_whole

MAX_LOGO_BYTES = 1 << 20
_NEW_PAGE_NAME = re.compile(r"[^\W_][\w-]{0,59}")


def save_settings(
    folder: Path, values: Mapping[str, Any], logo: tuple[str, bytes] | None = None
) -> None:
    """Set keys of `site.toml`, and keep its other keys and comments. An empty value unsets a key.

    `logo` is the name and content of a new image. Nothing is written if a value is faulty.
    """
    if logo:
        values = {**values, "logo": _logo_name(*logo)}
    document = _present_document(folder)
    try:
        for key, value in check_settings(dict(values), "").items():
            if not value:
                document.pop(key, None)
            elif document.get(key) != value:
                document[key] = value
    except MappingError as error:
        raise RequestError(str(error)) from None
    if logo:
        write_whole(folder / SITE_FILES / values["logo"], logo[1])
    write_whole(folder / SITE_SETTINGS, tomlkit.dumps(document).encode())


def _present_document(folder: Path) -> tomlkit.TOMLDocument:
    try:
        document = tomlkit.parse(decode_text((folder / SITE_SETTINGS).read_bytes()))
        # A form cannot have shown faulty collections, so saving it would lose them.
        check_settings({"collections": document.unwrap().get("collections", [])}, "")
    except FileNotFoundError:
        return tomlkit.document()
    except (TOMLKitError, DecodingError, MappingError) as error:
        raise RequestError(f"{SITE_SETTINGS} must first be mended by hand: {error}") from None
    return document


def _logo_name(uploaded_name: str, content: bytes) -> str:
    suffix = PurePath(uploaded_name).suffix.lower()
    if suffix not in IMAGE_TYPES or not 0 < len(content) <= MAX_LOGO_BYTES:
        raise RequestError(
            f"{uploaded_name!r} cannot be the logo, which is a PNG, JPEG, GIF, WebP or SVG file"
            f" of up to {MAX_LOGO_BYTES >> 20} MB"
        )
    return f"logo{suffix}"


def save_page(folder: Path, name: str, title: str, markdown: str) -> None:
    """Store a page as `site/NAME.md`, in place of any of that name."""
    if not (title := " ".join(title.split())):
        raise RequestError("a page needs a title")
    text = f"# {title}\n\n{markdown.strip()}\n"
    write_whole(_page_path(folder, name), text.encode(errors="replace"))


def delete_page(folder: Path, name: str) -> None:
    """Delete a page, if there is one of this name."""
    _page_path(folder, name).unlink(missing_ok=True)


def _page_path(folder: Path, name: str) -> Path:
    is_present = any(page.name == name for page in site_of(folder).pages)
    if not (is_present or _NEW_PAGE_NAME.fullmatch(name)):
        raise RequestError(f"a page's name has letters, digits and hyphens, and {name!r} does not")
    return folder / SITE_FILES / f"{name}.md"
