"""The values that let a text keep its ids while its files change, and old ids lead to it."""

from dataclasses import dataclass
from typing import NamedTuple

MERGED = "merged"
SPLIT = "split"


@dataclass(frozen=True)
class Fingerprint:
    """What is kept of a document to recognise it after it has been moved or corrected."""

    file_name: str = ""
    title: str = ""
    author: str = ""
    language: str = ""
    states_language: bool = False
    """False if the language is a guess."""
    declares_id: bool = False
    is_piece: bool = False
    """Whether the names say that it is a piece of a longer work."""
    scheme: str = ""
    """The name of the usual scheme of its first part."""
    labels: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """For each part, its book (empty if the file is one work) and its top-level units' labels."""
    sketch: tuple[int, ...] = ()
    """The lowest hashes of its runs of words, in ascending order."""

    @property
    def units(self) -> set[tuple[str, str]]:
        """Each top-level unit, as its book and its label. A part with no units counts as one."""
        return {(book, label) for book, labels in self.labels for label in labels or ("",)}


class Claim(NamedTuple):
    """The work that one part of a document asks for, and the one that it was given to."""

    label: str
    claimed: str
    work: str
    placement: str = ""
    """MERGED or SPLIT if the librarian chose the work."""


class TopLevel(NamedTuple):
    """The place of a piece in its work: Livy's book 45 is `TopLevel("book", "45", "")`."""

    unit: str
    label: str
    former_label: str
    """What the piece's own file calls that unit; empty if it does not mark it."""


class FormerId(NamedTuple):
    """A version's text of a work under the ids that it once had, and what became of it."""

    version: str
    """Empty where only the work is concerned."""
    work: str
    new_version: str = ""
    new_work: str = ""
    title: str = ""
    """The work's title at that time."""
    author: str = ""
    labels: tuple[str, ...] = ()
    """Those of the top-level units in the file, which may have been one of several."""
    top_level: TopLevel | None = None
    claimed_version: str = ""
    claimed_work: str = ""
    fingerprint: Fingerprint | None = None

    @property
    def is_removed(self) -> bool:
        return not (self.new_version or self.new_work)
