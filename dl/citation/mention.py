"""`Mention`, the value that both the parser and the detector return."""

from dataclasses import dataclass

from dl.citation.names.files import Tradition


@dataclass(frozen=True)
class Mention:
    """The works that a name may mean, and the place in them as it was written."""

    works: tuple[str, ...]
    place: str
    version: str | None = None
    name: str = ""
    is_address: bool = False
    """Whether it is a version's URN, whose place is in that version's own labels."""
    tradition: Tradition | None = None
    """The form of the Bible that was named before the book, as in "Vulg. Psa. 22, 1"."""
