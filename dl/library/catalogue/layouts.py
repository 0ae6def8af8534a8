"""The layouts that a version's record can choose: the shipped ones and the librarian's."""

from pathlib import Path

from dl.library.context import LibraryContext
from dl.support.shipped import TEMPLATES

DEFAULT_LAYOUT = "book"


def layout_folders(library: LibraryContext) -> list[Path]:
    """Where layouts are looked for, the library's own folder first."""
    return [library.folder / "layouts", TEMPLATES / "layouts"]


def layout_names(library: LibraryContext) -> list[str]:
    return sorted(
        {path.stem for folder in layout_folders(library) for path in folder.glob("[!.]*.html")}
    )
