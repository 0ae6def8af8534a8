"""Opening a library for a command, a server or a program, whichever release wrote it."""

from pathlib import Path

from dl.library.context import LibraryContext, OutdatedFormatError


def open_library(folder: Path) -> LibraryContext:
    """Return the library in a folder, after upgrading it if it has an older format."""
    try:
        return LibraryContext(folder)
    except OutdatedFormatError:
        pass
    from dl.library.admin.upgrade import upgrade  # slow to import, and seldom needed

    upgrade(folder.expanduser().resolve())
    return LibraryContext(folder)
