"""Citations: those that the library's texts make of a passage, and those in a caller's text."""

from dataclasses import dataclass

from dl.library.cited_by.incoming import cited_by
from dl.library.cited_by.pasted_text import citations_in
from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions
from dl.model.spans import Span


@dataclass(frozen=True)
class Citing:
    """A place in the library that cites a passage. `detected` means that it was not tagged."""

    citation: str
    version: str
    commentary: bool
    detected: bool
    snippet: str


@dataclass(frozen=True, kw_only=True)
class FoundCitation:
    """A citation in a string: `text` as it is written at `span`, and `citation` to look up."""

    span: Span
    text: str
    citation: str
    work: str


def list_citing(library: LibraryContext, citation: str) -> list[Citing]:
    _, citers = cited_by(library, citation, LookupOptions())
    return [
        Citing(
            citation=citer.source.citation,
            version=citer.source.version.id,
            commentary=citer.is_commentary,
            detected=citer.citing.citation.detected,
            snippet=citer.citing.citation.snippet,
        )
        for citer in citers
    ]


def find_in_text(library: LibraryContext, text: str) -> list[FoundCitation]:
    return [
        FoundCitation(span=span, text=text[span.start : span.end], citation=citation, work=work)
        for span, work, citation in citations_in(library, text)
    ]
