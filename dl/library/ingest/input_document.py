"""One document to be added."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from dl.store.folios import LaidOut
from dl.structure.units.document import Document


@dataclass(frozen=True)
class EditedCopy:
    copy: str
    """The stored file that is read in place of the document's own."""
    files: dict[Path, str | None]
    """The sources that it keeps, whether or not they are asked for."""
    warnings: tuple[str, ...]
    """What was said of its own files, which are not read again."""
    laid_out: dict[str, LaidOut] = field(default_factory=dict)
    """Its folios as they were, by digest."""
    on_read: Callable[[Document], None] | None = None
    """Shown the document once its folios are indexed, so that it need not be read again."""


@dataclass(frozen=True)
class InputDocument:
    path: Path
    """The file, or the first of its members."""
    folder: Path
    """What its includes and entities may reach."""
    mapping: str = ""
    assembler: str = ""
    """What makes one document of `members`, where it is not one XML file read as it stands."""
    members: tuple[Path, ...] = ()
    stored: dict[Path, str | None] | None = None
    """To reindex: the files as the library holds them."""
    is_walked: bool = False
    """Whether it was found in a folder that was given, and not named itself."""
    edited: EditedCopy | None = None
    discards_edits: bool = False
    """Whether it may take the place of a document that has been edited."""
