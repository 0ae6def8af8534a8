"""A description of one document to be indexed: where its files are, and how to read them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from dl.store.documents import DocumentRecord
from dl.store.folios import LaidOut
from dl.structure.units.document import Document


@dataclass(frozen=True)
class EditedCopy:
    """The text that an editor has saved, which is read in place of the document's own files."""

    copy: str
    """The hash of the stored file that holds it."""
    files: dict[Path, str | None]
    """The hashes of the source files that stay with the document even if they are not read."""
    warnings: tuple[str, ...]
    """Warnings about the original files, carried over because those are not read again."""
    laid_out: dict[str, LaidOut] = field(default_factory=dict)
    """The folios' earlier layouts by digest, to be reused for those that have not changed."""
    on_read: Callable[[Document], None] | None = None
    """Called with the parsed document, so that the caller need not parse it again."""


class WorkChange(NamedTuple):
    """A librarian's order that the parts of one work be given to another."""

    work: str
    new_work: str
    placement: str = ""
    """MERGED or SPLIT; empty for a change of id."""


@dataclass(frozen=True)
class InputDocument:
    """One file, or several that make up one document, waiting to be indexed."""

    path: Path
    """The file, or the first of `members`."""
    folder: Path
    """The folder that its includes and entities must stay within."""
    mapping: str = ""
    """The mapping that the user chose; empty to have one recognised."""
    assembler: str = ""
    """The name of the assembler that joins `members`; empty for one ordinary XML file."""
    members: tuple[Path, ...] = ()
    stored: dict[Path, str | None] | None = None
    """The hash of each file, if they are to be read from the library's copies and not the disk."""
    found_in_folder: bool = False
    """Whether it was found by searching a folder, and not named itself."""
    edited: EditedCopy | None = None
    discards_edits: bool = False
    """Whether it may replace a document that has been edited."""
    as_draft: bool = False
    """Whether its version is to be hidden from the public."""
    new_version: str = ""
    """The id that the librarian is giving its version, if any."""
    work_change: WorkChange | None = None

    @classmethod
    def from_record(cls, record: DocumentRecord) -> "InputDocument":
        """The input that a stored document was added from."""
        return cls(
            path=record.path,
            folder=record.folder,
            mapping=record.chosen_mapping,
            assembler=record.assembler,
            members=record.members,
        )
