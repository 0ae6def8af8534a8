"""What a library's folder holds, and how changes to the librarian's own files are noticed."""

import os
from contextlib import suppress
from pathlib import Path

from dl.support.files import hash_of
from dl.support.toml_files import toml_files

DATABASE = "library.sqlite"
SETTINGS = ("mappings", "names", "concordances")
"""The folders that hold a librarian's own TOML files."""
SITE_SETTINGS = "site.toml"
SITE_FILES = "site"
"""The folder of the site's own pages and images."""
PUBLIC_PATHS = (*SETTINGS, "layouts", SITE_SETTINGS, SITE_FILES)
"""With the database and the stored files, all that is needed to serve a library."""
UPLOADS = "uploads"
CREDENTIAL = "desk/credential"
NAMED_CREDENTIALS = "desk/people.json"
STAGING = ".staging"
"""The folder in which the holder of the write lock prepares a whole new state of the library."""
RESTORING = ".restoring"
"""What a restore renames the staging folder to once it is complete. See `replacement`."""


def holds_library(folder: Path) -> bool:
    """Whether a folder holds a library, or what is left of one."""
    folder = folder.expanduser()
    return (folder / DATABASE).exists() or (folder / RESTORING).exists() or has_stored_files(folder)


def has_stored_files(folder: Path) -> bool:
    """Whether a library's file store holds anything."""
    return any(folder.glob("files/??/[!.]*"))


def names_digest(folder: Path) -> str:
    """A digest of a library's own names and concordances; empty if it has none."""
    files = toml_files([folder / "names", folder / "concordances"])
    return hash_of(b"\0".join(path.read_bytes() for path in files))[:16] if files else ""


def settings_state(folder: Path) -> set[tuple[str, int, int]]:
    """A value that changes whenever a file of settings does. Cheap enough for each request."""
    state = set()
    for name in SETTINGS:
        with suppress(OSError), os.scandir(f"{folder}/{name}") as entries:
            for entry in entries:
                if not entry.name.startswith("."):
                    status = entry.stat()
                    state.add((entry.path, status.st_size, status.st_ctime_ns))
    return state
