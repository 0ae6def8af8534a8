"""The citations that a document makes."""

from typing import NamedTuple


class Citation(NamedTuple):
    """A citation in a document's text."""

    start: int
    end: int
    """Its span in the citing document's text."""
    target: str
    """What it cites, in a form that the citation parser reads."""
    detected: bool
    """Whether it was found in running text, and not tagged."""
    comments: bool
    """Whether the text here is a comment on the target."""
    snippet: str
    longer_name: str = ""
    """A detected name with the words before it, if they may be one title: "Miller on Genesis"."""

    @property
    def is_verse_heading(self) -> bool:
        """Whether its target is a bare place in whichever work its document comments on."""
        return self.detected and self.comments


class CitationTarget(NamedTuple):
    """One place in one work that a citation points at."""

    work: str
    """Empty where the name is unknown or ambiguous."""
    place: str
    problem: str
    """Empty where it resolves."""
    spans: list[tuple[int, int, int]]
    """In each part that has the place: the part, and a span of its text."""
    has_rivals: bool = False
    """Whether its name also fits works that the library lacks."""


class CrossReference(NamedTuple):
    """A row of an imported list, which leads from one verse to a passage."""

    work: str
    chapter: int
    verse: int
    target_work: str
    target_place: str
    votes: int
    """How many more readers found it helpful than did not."""
