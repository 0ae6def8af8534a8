"""Writing a version's transcription and images into a folder."""

from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.folios.export import export
from dl.library.folios.manuscript import Manuscript


def export_version(library: LibraryContext, version: str, form: str, folder: Path) -> list[Path]:
    """Write one state of a version, and return the files written."""
    # Not `library.read`: a second attempt would fail on the files of the first.
    with library.database.transaction():
        return export(Manuscript(library, version), form, folder)
